"""Titles, headings and labels that name less than the highest power or gain, such as "Minimum power" or "per RU".

They have no verb, so they are judged by their qualifier alone. It is harmless if the radio also has rows without one.
"""

import re
from collections.abc import Iterator

from labmpe.exposure.errors import quote
from labmpe.messages import say
from labmpe.tabular.ledger import Spot
from labmpe.tabular.readings.notes import Texts
from labmpe.tabular.readings.row import Row
from labmpe.tabular.shapes.panes import Pane
from labmpe.tabular.vocabulary.terms import Term, says
from labmpe.tabular.vocabulary.words import WordRole, read_words

R = WordRole
_MAX_MATCHED_TO_ROWS = 100
"""Each name is looked for in every row. Where there are more, the first is simply asked about."""
_OTHER_POWER_UNIT = re.compile(r"[(\[]\s*(?:[mk]?W|dBW)\s*[)\]]", re.IGNORECASE)


def doubtful_names(names: Texts, rows: list[Row]) -> Iterator[tuple[Pane, Spot, str, str]]:
    """Each with its question. `names` are the headings and labels; the titles are taken from the rows."""
    doubtful = [(pane, spot, name) for pane, spot, name in (*_titles(rows), *names) if _question_about(name)]
    if not doubtful:
        return
    if len(doubtful) > _MAX_MATCHED_TO_ROWS:
        yield *doubtful[0], _question_about(doubtful[0][2])
        return
    with_power = [row for row in rows if not row.measured]
    named = {name: {row for row in with_power if _is_named(row, name)} for *_, name in doubtful}
    qualified = set[Row]().union(*named.values())
    unqualified_radios = {row.radio_name for row in with_power if row not in qualified}
    for pane, spot, name in doubtful:
        radios = {row.radio_name for row in named[name]}
        if radios - unqualified_radios or (radios and _adds_to_other_rows(name)):
            yield pane, spot, name, _question_about(name)


def _titles(rows: list[Row]) -> Texts:
    return [
        (pane, block.sheet.spot(line, column), cell)
        for block, pane in {row.block: row.pane for row in rows}.items()
        for line in block.titles
        for column, cell in line.filled()
    ]


def _is_named(row: Row, name: str) -> bool:
    """The highest of a row's figures is used, so a power beside its maximum or its tune-up power names nothing."""
    if name in row.labels or (row.gain_column and name in row.gain_column.heading):
        return True
    powers = [column for column in (row.power_column, row.tune_up_column) if column]
    if len(powers) == 1 and name in powers[0].heading:
        headings = (read_words(" ".join(heading)) for heading in row.block.headings)
        others = (words for words in headings if words.has(R.POWER) and not words.has(R.LIMIT))
        return says(name, Term.PER_BANDWIDTH, Term.SPECTRAL) or not any(words.has(R.MAX) for words in others)
    return any(name in line.cells for line in row.block.titles[-1:])


def _adds_to_other_rows(name: str) -> bool:
    return says(name, Term.PART_OF_SIGNAL) or bool(_OTHER_POWER_UNIT.fullmatch(name))


def _question_about(name: str) -> str:
    """Empty if the name gives no cause for a question."""
    words = read_words(name)
    if _OTHER_POWER_UNIT.fullmatch(name):
        return say("table-notes.may-be-higher", text=quote(name))
    if words.has(R.LIMIT) or says(name, Term.DENIED, Term.VERB):
        return ""
    if says(name, Term.PART_OF_SIGNAL) and not words.has(R.TOTAL) and "+" not in re.sub(r"80 ?\+ ?80", "", name):
        return say("table-notes.may-be-one-of-several", text=quote(name))
    if says(name, Term.PER_BANDWIDTH) or (says(name, Term.SPECTRAL) and not _names_two_tests(name)):
        return say("table-notes.may-be-per-bandwidth", text=quote(name))
    if words.has(R.MAX, R.PEAK, R.WORST) or says(name, Term.FULL_POWER):
        return ""
    is_least = words.has(R.MIN) and words.has(R.POWER, R.EIRP, R.ERP, R.GAIN) and not words.has(R.CHANNEL, R.DISTANCE)
    is_average_gain = words.has(R.GAIN) and words.has(R.AVERAGE) and not words.has(R.POWER, R.EIRP, R.ERP)
    if is_least or is_average_gain or says(name, Term.REDUCED):
        return say("table-notes.may-not-be-highest", text=quote(name))
    return ""


def _names_two_tests(title: str) -> bool:
    """As "Output power and PSD" does."""
    return bool(re.search(r"\band\b|[&,/]", title))
