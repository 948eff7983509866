"""What a table says of the FCC procedure and the body part. Either could lower the exposure, so neither is applied."""

import re
from typing import NamedTuple

from labmpe.exposure import Evaluation, evaluate
from labmpe.exposure.evaluation.overrides import override
from labmpe.messages import say
from labmpe.tabular.columns.derived import LIMB_THRESHOLD, NUMERIC_THRESHOLDS
from labmpe.tabular.columns.numbers import number_meanings
from labmpe.tabular.columns.unread import USUAL_DISTANCE_CM
from labmpe.tabular.table import ImportedTable
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import Meaning
from labmpe.tabular.vocabulary.terms import Term, says

# KDB 447498 D04 is the guidance for the exemptions of 2021.
_KDB = re.compile(r"447498(?! ?d04)")
# By the settings that would change, and the verdict that they would give.
_OTHER_VERDICT = {
    ("fcc_procedure",): {
        "pass": "table-device.procedure-would-pass",
        "fail": "table-device.procedure-would-fail",
        "inconclusive": "table-device.procedure-would-be-inconclusive",
    },
    ("body_part",): {
        "pass": "table-device.body-part-would-pass",
        "fail": "table-device.body-part-would-fail",
        "inconclusive": "table-device.body-part-would-be-inconclusive",
    },
    ("fcc_procedure", "body_part"): {
        "pass": "table-device.settings-would-pass",
        "fail": "table-device.settings-would-fail",
        "inconclusive": "table-device.settings-would-be-inconclusive",
    },
}


class UseSuggestion(NamedTuple):
    key: str
    """That of the evaluation file."""
    value: str
    text: str

    @property
    def option(self) -> str:
        return f"--{self.key.replace('_', '-')} {self.value}"


def suggestions(table: ImportedTable, evaluation: Evaluation) -> list[UseSuggestion]:
    """For the settings that the table seems to assume and the device does not have, where they bear on its rows."""
    distances = (
        evaluation.distance_for(regime, mode) for _, _, mode in evaluation.modes() for regime in evaluation.regimes
    )
    is_close = any(cm < USUAL_DISTANCE_CM for cm in distances)
    if not is_close and not any(row.has_sar for row in table.rows):
        return []
    limits = [column for column in table.columns.values() if column.meaning is Meaning.LIMIT and not column.named_units]
    thresholds = {
        number for column in limits for cell in column.cells for number in number_meanings(cell.lstrip("≤< "))
    }
    thresholds = thresholds if thresholds <= NUMERIC_THRESHOLDS else set()
    texts = [
        *table.texts,
        *(column.heading for column in table.columns.values()),
        *{row.position for row in table.rows},
    ]
    has_values = any(column.meaning is Meaning.EXCLUSION_VALUE for column in table.columns.values())
    is_kdb = bool(thresholds) or (has_values and any(row.is_close for row in table.rows))
    is_kdb |= any(_KDB.search(units.plain(text)) for text in texts)
    # Many a letter recites the rule, with both of its thresholds.
    is_limb = thresholds == {LIMB_THRESHOLD} if thresholds else any(map(_names_only_a_limb, texts))
    found = []
    has_power = any(not row.measured for row in table.rows)
    if is_kdb and is_close and has_power and evaluation.fcc_procedure != "kdb-v06" and "fcc" in evaluation.regimes:
        text = say("table-device.table-follows-kdb")
        found.append(UseSuggestion("fcc_procedure", "kdb-v06", text))
    if is_limb and evaluation.body_part == "head-and-trunk":
        text = say("table-device.table-for-limb")
        found.append(UseSuggestion("body_part", "limb", text))
    if found:
        chosen = {one.key: one.value for one in found}
        other = override(evaluation, fcc_procedure=chosen.get("fcc_procedure"), body_part=chosen.get("body_part"))
        if (verdict := evaluate(other).verdict) != evaluate(evaluation).verdict:
            found[-1] = found[-1]._replace(text=f"{found[-1].text} {say(_OTHER_VERDICT[tuple(chosen)][verdict])}")
    if thresholds == NUMERIC_THRESHOLDS - {LIMB_THRESHOLD} and evaluation.body_part == "limb":
        text = say("table-device.table-for-head-and-trunk")
        found.append(UseSuggestion("body_part", "head-and-trunk", text))
    return found


def _names_only_a_limb(text: str) -> bool:
    plain = units.plain(text)
    return says(text, Term.LIMB) and not re.search(r"(?<![\d.,])(?:3[.,]0|1[ -]?g)(?![\dh])", plain)
