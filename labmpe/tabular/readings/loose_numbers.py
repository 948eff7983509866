"""Numbers with no unit outside the tables, as in "Offset: 2". Each needs a label that shows it to be harmless."""

import math
import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from labmpe.exposure import display
from labmpe.exposure.evaluation import quantities as q
from labmpe.exposure.physics import to_db
from labmpe.exposure.technologies import technologies_in
from labmpe.messages import say
from labmpe.tabular.columns.unread import USUAL_DISTANCE_CM
from labmpe.tabular.readings.cross_checks import highest_eirp_dbm
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.statements import LooseCell, Statement
from labmpe.tabular.readings.weighing import Weigher
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.figures import Kind, StatedFigure, figures_in
from labmpe.tabular.vocabulary.terms import Term, says, without
from labmpe.tabular.vocabulary.words import WordRole, read_words

R = WordRole
# Longer numbers, and those with a leading zero, are serial numbers, frequencies and clauses of rules.
_DIGITS = r"(?:[1-9]\d{0,2}|0)(?:[.,]\d{1,2})?"
# It stands alone, and a word that follows is a preposition and so no unit.
_NUMBER = re.compile(
    rf"(?<![a-z\d.,/#+×-])(?<!\d:)(?P<mark>[+x×])?(?P<digits>{_DIGITS})(?P<times>[x×])?"
    r"(?=[.)\]]? ?$| (?:to|for|from|on|in|at|with|when|if|over|above|under) \D)"
)
_CLAUSE_END = re.compile(r"[;。、]|[.,] (?=\D)|(?<=\D),|\(|\) ")
_ARITHMETIC = re.compile(r"[<>≤≥]|\d ?[-+*/×x] ?\d|=.*[-+*/×].*=|[+*/×].*=")
_NOTE_LABEL = re.compile(r"^\W*(\w+) ?\d* ?[:.)] ?(?=\D)")
_HARMLESS = (
    *(R.RECORD, R.CONDITION, R.INDEX, R.SETTING, R.TIME, R.SIZE, R.PART, R.FREQUENCY, R.DETAIL, R.DENSITY, R.CHANNEL),
    *(R.BAND, R.MODE, R.MODULATION, R.RESULT, R.NOTE),
)
_CORRECTIONS = (R.SET_UP, R.FACTOR, R.LOSS, R.CABLE, R.ARRAY, R.BEAMFORMING, R.DEVIATION, R.MARGIN, R.SEPARATION)
_SAME_WITHIN = 0.06
_NEAR_DB = 10


class _Number(NamedTuple):
    value: Decimal
    label: str
    is_marked: bool
    """Whether it is written as something to add or to multiply by: "+2", "x2"."""
    is_factor: bool = False


class _RowFigures:
    """What the rows already have, and a number may only repeat."""

    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows

    @cached_property
    def gains_dbi(self) -> set[float]:
        return {float(row.gain_dbi) for row in self.rows if row.gain_dbi is not None}

    @cached_property
    def top_dbm(self) -> float:
        tops = (row.top_dbm if row.top_dbm is not None else row.radiated_dbm for row in self.rows)
        return max((top for top in tops if top is not None), default=math.inf)

    @cached_property
    def transmitters(self) -> float:
        """How many antennas or transmitters they allow for. Rows that speak of chains are taken at their word."""
        if any(row.gain_is_directional or row.chain_count for row in self.rows):
            return math.inf
        radios, antennas = {row.radio_name for row in self.rows}, {row.antenna for row in self.rows}
        return max(len(radios), len(antennas), *(max(row.count, row.chain_columns) for row in self.rows))

    @cached_property
    def of_a_formula(self) -> set[float]:
        """The values that a symbol may have, as in "R = 20"."""
        found: set[float | None] = set()
        for row in self.rows:
            cm = float(row.distance_cm or USUAL_DISTANCE_CM)
            found |= {cm, cm * 10, cm / 100, row.top_dbm, row.net_gain_dbi, row.count, highest_eirp_dbm(row)}
        return {round(figure, 2) for figure in found if figure is not None}


def weigh_loose_numbers(cells: list[LooseCell], stated: list[Statement], rows: list[Row], weigher: Weigher) -> None:
    weighed = {(spot, statement.figure.number) for statement in stated for spot in statement.spots}
    figures = _RowFigures(rows)
    for cell in cells if rows else ():
        for number in _numbers_in(cell):
            if (cell.spot, number.value) not in weighed and not _is_harmless(number, cell, figures):
                _ask(number, cell, rows, weigher)


def _numbers_in(cell: LooseCell) -> Iterator[_Number]:
    text = units.plain(cell.text)
    if re.fullmatch(rf"[-+]?{_DIGITS}", text):
        yield _Number(Decimal(text.lstrip("+-").replace(",", ".")), cell.label, text.startswith("+"))
        return
    if (start := _NOTE_LABEL.match(text)) and read_words(start[1]).has(R.NOTE):
        text = text[start.end() :]
    for clause in () if _ARITHMETIC.search(text) else _CLAUSE_END.split(text):
        for match in _NUMBER.finditer(clause.strip()):
            before = clause.strip()[: match.start()]
            label = " ".join(re.split(r"(?<![\w.])[\d.,]+ ", before)[-1].split()[-5:])
            is_factor = match["mark"] in ("x", "×") or bool(match["times"])
            if is_factor and match[0].upper() in cell.text and "X" in match[0].upper():
                continue  # a name, such as "Hub X2"
            is_marked = is_factor or (match["mark"] == "+" and not re.search(r"\d ?$", before))
            is_from_a_person = clause.strip()[match.end() :].startswith(" from") and _names_a_person(clause)
            is_value = is_from_a_person or (not cell.is_remark and _is_a_value(label, match["digits"]))
            if (is_marked or is_value) and not figures_in(match[0]):
                value = Decimal(match["digits"].replace(",", "."))
                yield _Number(value, f"{'' if cell.is_remark else cell.label} {label}".strip(), is_marked, is_factor)


def _names_a_person(text: str) -> bool:
    return read_words(text).has(R.PERSON) or says(text, Term.BODY)


def _is_a_value(label: str, digits: str) -> bool:
    """As in "Offset: 2", "raised by 2" and "Uplift 1.5". In "Smart Hub 2" and "USB 3.0", it is a part of a name."""
    last = "".join(label.split()[-1:])
    return bool(re.search(r"[^\W\d]", label)) and (
        bool(re.search(r"[:=]$|\b(?:by|is|are|was|gave|gives)$|[为為は]$", label))
        or (bool(re.search(r"[.,]\d*[1-9]", digits)) and len(last) > 3)
        or read_words(last).has(R.FACTOR, R.LOSS, R.DEVIATION, R.MARGIN)
        or says(" ".join(label.split()[-2:]), Term.ADD, Term.RAISED, Term.SPREAD)
        or last == "offset"
    )


def _is_harmless(number: _Number, cell: LooseCell, figures: _RowFigures) -> bool:
    label, value, words = number.label, number.value, read_words(number.label)
    if not value or words.has(R.LIMIT, R.UNCERTAINTY, R.UNRELATED, R.FREQUENCY) or units.has_other_unit(label):
        return True
    if words.has(R.DUTY) and value <= (1 if words.has(R.FACTOR) else 100):
        return True
    if words.has(R.INCLUDED) and says(label, Term.COUNTED) and not says(label, Term.DENIED, Term.LEFT_OUT):
        return True
    if read_words(cell.text).has(R.GAIN) and _is_among(to_db(float(value)), figures.gains_dbi):
        return True
    if _is_a_count(number):
        return value <= figures.transmitters or says(label, Term.PAPERWORK)
    # One harmless word does not outweigh one that is not, as in "Site offset".
    rest = without(label, Term.PAPERWORK)
    if read_words(rest).has(*_CORRECTIONS) or says(rest, Term.ADD, Term.RAISED, Term.AMPLIFIER, Term.SPREAD):
        return words.has(R.DENSITY, R.SETTING, R.SIZE, R.PART)
    if says(label, Term.PAPERWORK) or (words.has(*_HARMLESS) and not number.is_marked):
        return True
    if number.is_marked or words.unknown or not label:
        return False
    if _is_a_symbol(label):
        return _is_among(float(value), figures.of_a_formula)
    # A known label, such as "Maximum", may still be that of a reading.
    is_higher = 0 < float(value) - figures.top_dbm <= _NEAR_DB and not _is_among(float(value), figures.of_a_formula)
    return not is_higher or (bool(technologies_in(label)) and not value % 1) or words.has(R.NUMBER, R.LEVEL)


def _is_a_count(number: _Number) -> bool:
    words = read_words(number.label)
    is_named = words.has(R.CHAIN, R.CHAIN_COUNT, R.ANTENNA, R.MIMO) or says(number.label, Term.TRANSMITTER)
    return (is_named or number.is_factor) and not number.value % 1 and not words.has(R.PART, R.INDEX)


def _is_a_symbol(label: str) -> bool:
    return bool(re.fullmatch(r"(?:where )?[a-z] ?[:=]?", units.plain(label)))


def _is_among(value: float, figures: set[float]) -> bool:
    return any(abs(figure - value) < _SAME_WITHIN for figure in figures)


def _ask(number: _Number, cell: LooseCell, rows: list[Row], weigher: Weigher) -> None:
    text, words = f"{cell.label} {cell.text}".strip(), read_words(number.label)
    figure = StatedFigure(Kind.NUMBER, None, text, words, f"{number.label} {number.value}", words, number.value)
    statement = Statement(figure, text, [cell.spot], cell.pane, cell.spot.row, is_understood=False)
    may_be_decibels = not (number.is_factor or _is_a_count(number) or _is_a_symbol(number.label))
    can_add = may_be_decibels and number.value in q.TOLERANCE and not any(row.measured for row in rows)
    statement.offered = number.value if can_add else None
    options = {"add": say("table-notes.add-to-powers", db=display.given(number.value))}
    if weigher.ask(statement, say("table-notes.number-without-unit", text=statement.excerpt), options):
        own = [row for row in rows if row.pane is cell.pane and row.number == cell.spot.row]
        for row in own or rows:
            row.add_to_powers(number.value)
