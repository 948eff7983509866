"""What engineers have said about headings, kept for the lab's next table."""

import json
from dataclasses import dataclass, replace
from hashlib import sha256

from labmpe.devices.importing.submission import ImportRequest
from labmpe.devices.models import RememberedHeader, RememberedHeading
from labmpe.tabular.columns.meanings import UNHEADED
from labmpe.tabular.ledger import COLUMN_QUESTION
from labmpe.tabular.table import ImportedTable, read_table
from labmpe.tabular.vocabulary.headings import UNREAD, Meaning

_ANSWER = "answer:"
_PER_CHAIN = "per-chain:"
_ABOUT_A_HEADING = ("loss:", "which:", "distance:", "radiated:", _PER_CHAIN)
"""The questions whose answer holds for another table with the same header. A unit or a gain rule may differ there."""


@dataclass
class Reading:
    table: ImportedTable
    header: str
    """A digest of its headings."""
    in_doubt: set[str]
    """The keys of the columns that are not understood without help."""
    remembered: dict[str, Meaning]
    remembered_answers: dict[str, str]


def read_remembering(submission: ImportRequest) -> Reading:
    """The table under the form's choices, or under remembered ones for what the form has not shown yet."""
    choices = submission.choices
    answers = {
        key: answer
        for key, answer in choices.answers.items()
        if not key.startswith(COLUMN_QUESTION) and answer != Meaning.IGNORED
    }
    unaided = read_table(submission.source, replace(choices, meanings={}, answers=answers))
    header = sha256(json.dumps(list(unaided.columns)).encode()).hexdigest()
    in_doubt = {
        key
        for key, column in unaided.columns.items()
        if column.recognised in UNREAD or COLUMN_QUESTION + key in unaided.ledger.questions
    }
    stored = dict(RememberedHeading.objects.filter(key__in=in_doubt).values_list("key", "meaning"))
    stored |= json.loads(
        RememberedHeader.objects.filter(digest=header).values_list("meanings", flat=True).first() or "{}"
    )
    earlier = {key.removeprefix(_ANSWER): stored.pop(key) for key in list(stored) if key.startswith(_ANSWER)}
    remembered = {key: Meaning(value) for key, value in stored.items() if value in set(Meaning)}
    meanings = {key: meaning for key, meaning in remembered.items() if key not in submission.columns_shown}
    aided = replace(choices, meanings=meanings | choices.column_meanings, answers=earlier | answers)
    table = read_table(submission.source, aided) if aided.meanings or aided.answers != answers else unaided
    if any(row.may_be_per_chain for row in table.rows) and any(key.startswith(_PER_CHAIN) for key in earlier):
        # This table's notes raise the doubt, and the earlier answer was not about them.
        earlier = {key: answer for key, answer in earlier.items() if not key.startswith(_PER_CHAIN)}
        table = read_table(submission.source, replace(aided, answers=earlier | answers))
    return Reading(table, header, in_doubt, remembered, earlier)


def remember(reading: Reading) -> None:
    """A heading that was not understood is remembered by itself. Anything else holds only for the same whole header."""
    ledger = reading.table.ledger
    chosen = ledger.choices.column_meanings
    # The next table's "SAR (W/kg)" may be over another mass.
    headed = (key for key, column in reading.table.columns.items() if column.recognised is not Meaning.SAR)
    meanings = {key: chosen[key].value for key in headed if key in chosen and not key.startswith(UNHEADED)}
    RememberedHeading.objects.filter(key__in=reading.in_doubt - set(meanings)).delete()
    for key in reading.in_doubt & set(meanings):
        RememberedHeading.objects.update_or_create(key=key, defaults={"meaning": meanings.pop(key)})
    asked = ledger.questions.values()
    meanings |= {_ANSWER + one.key: one.answer for one in asked if one.answer and one.key.startswith(_ABOUT_A_HEADING)}
    if meanings:
        RememberedHeader.objects.update_or_create(digest=reading.header, defaults={"meanings": json.dumps(meanings)})
    else:
        RememberedHeader.objects.filter(digest=reading.header).delete()
