"""Titles and notes that state no figure, and still change what the figures mean."""

import re

from labmpe.exposure.errors import quote
from labmpe.messages import say
from labmpe.tabular.ledger import Ledger, Spot
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.statements import says_per_chain
from labmpe.tabular.shapes.panes import Pane
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.terms import Term, says
from labmpe.tabular.vocabulary.titles import is_note
from labmpe.tabular.vocabulary.words import WordRole, Words, read_words

R = WordRole
Texts = list[tuple[Pane, Spot, str]]
_OVER_A_DIPOLE = re.compile(r"(?:referenced|referred|relative) to (?:an? )?(?:half.wave )?dipole", re.IGNORECASE)
_LARGER_UNITS = {"dBd": R.GAIN, "dBW": R.POWER, "W": R.POWER, "kW": R.POWER}


def mark_per_chain(texts: Texts, rows: list[Row]) -> None:
    """A note holds for its own sheet's rows, or for all if that has none."""
    said = {pane for pane, _, text in texts if says_per_chain(text)}
    # "Only chain 0 was measured" says as much of a table with one power in a row.
    noted = ((pane, read_words(text)) for pane, _, text in texts if is_note(text))
    hinted = {pane for pane, words in noted if _hints_at_chains(words)}
    hinted |= {pane for pane, _, text in texts if says_one_of_several(text)}
    is_said_of_all = bool(said - {row.pane for row in rows})
    for row in rows:
        row.may_be_per_chain = is_said_of_all or row.pane in said or (row.pane in hinted and not row.chains)
        row.may_be_per_chain |= not row.chains and _is_labelled_per_chain(row.labels)


def says_one_of_several(text: str) -> bool:
    """As "each transmitter" and "one of two ports" do."""
    words = read_words(text)
    is_one = says(text, Term.ONE_OF) and (words.has(R.CHAIN, R.ANTENNA) or says(text, Term.TRANSMITTER))
    is_of_readings = words.has(R.POWER, R.LEVEL, R.EIRP, R.ERP) or says(text, Term.FIGURES) or not says(text, Term.VERB)
    is_each = words.has(R.PER) and says(text, Term.TRANSMITTER) and is_of_readings
    is_each &= not words.has(R.TOGETHER, R.DENSITY, R.UNRELATED)
    return (is_one or is_each) and not words.has(R.TOTAL, R.GAIN, R.SINGLE, R.LIMIT)


def _is_labelled_per_chain(labels: str) -> bool:
    """In a label, "Ant 1/Ant 2" is a choice of antennas."""
    return (read_words(labels).has(R.PER) and says_per_chain(labels)) or says_one_of_several(labels)


def _hints_at_chains(words: Words) -> bool:
    is_of_antennas = words.has(R.ANTENNA) and words.has(R.ALL) and words.has(R.POWER, R.LEVEL)
    return (words.has(R.CHAIN) or is_of_antennas) and not words.has(R.TOTAL, R.GAIN, R.SINGLE, R.MIMO)


def doubt_units(texts: Texts, rows: list[Row], ledger: Ledger) -> None:
    """A note such as "gains are in dBd", where no heading has that unit. The legend of a formula is no such note."""
    blocks = {row.block: row.pane for row in rows}
    headed = {
        unit
        for block in blocks
        for found in block.headings
        for unit in units.heading_units(units.plain(" ".join(found)))
    }
    in_use = headed | {column.unit for row in rows for column in (row.power_column, row.tune_up_column) if column}
    for pane, spot, written in texts:
        text = _OVER_A_DIPOLE.sub("in dBd", written)
        words = read_words(text)
        if pane not in blocks.values() or "=" in text or words.has(R.LIMIT, R.DENSITY, R.UNRELATED) or words.unknown:
            continue
        named = (
            unit for unit in units.heading_units(units.plain(text)) if unit in _LARGER_UNITS and unit not in in_use
        )
        if (
            (unit := next(named, ""))
            and (words.has(_LARGER_UNITS[unit], R.UNIT) or text == unit)
            and not text.endswith((")", "]", ":"))
        ):
            question = say("table-notes.unused-unit", text=quote(written), unit=unit)
            ledger.ask(f"unit-note:{unit}", question, {"no": "The headings are right"}, spot)
