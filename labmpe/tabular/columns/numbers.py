"""A cell's one number, in the evaluation's unit. What reads two ways is settled by the table or asked about."""

import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property, lru_cache

from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation import quantities as q
from labmpe.exposure.evaluation.numbers import meanings
from labmpe.exposure.physics import sum_dbm, to_db
from labmpe.messages import say
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.files.sheets import MergedCellText, Stored
from labmpe.tabular.files.stored import UNCALCULATED
from labmpe.tabular.ledger import COLUMN_QUESTION, Ledger, Spot, Unanswered
from labmpe.tabular.shapes.blocks import Block, is_nothing
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import CAPS, FIELDS, GAINS, POWERS, SARS, Meaning
from labmpe.tabular.vocabulary.words import Words, read_words

M = Meaning
_QUANTITIES = {
    **dict.fromkeys((M.CHAIN, M.TOTAL, M.TUNE_UP), q.POWER),
    **dict.fromkeys((M.EIRP, M.ERP, *CAPS), q.RADIATED_POWER),
    **dict.fromkeys(SARS, q.SAR),
    M.E_FIELD: q.ELECTRIC_FIELD,
    M.H_FIELD: q.MAGNETIC_FIELD,
    M.SCALING: q.Quantity(Decimal("0.01"), Decimal(100), ""),
    **dict.fromkeys((M.BAND, M.FREQUENCY), q.FREQUENCY),
    **dict.fromkeys((*GAINS, M.ALLOWED_GAIN), q.GAIN),
    M.FIELD: q.FIELD_STRENGTH,
    **dict.fromkeys((M.CABLE_LOSS, M.SETUP_LOSS, M.ARRAY_GAIN), q.CABLE_LOSS),
    M.TOLERANCE: q.TOLERANCE,
    M.DUTY_CYCLE: q.DUTY_CYCLE,
    M.DISTANCE: q.DISTANCE,
    M.DENSITY: q.DENSITY,
}
_DECIMAL_COMMA = re.compile(r"(?<![\d,])(?:\d+,(?:\d{1,2}|\d{4,})|(?:0|\d{4,}),\d{3})(?![\d,])")
_DECIMAL_POINT = re.compile(r"(?<![\d.])(?:\d+\.(?:\d{1,2}|\d{4,})|(?:0|\d{4,}|\d+,\d{3})\.\d{3})(?![\d.])")
_POINT_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_ASIDE = re.compile(
    r" ?\((?:see )?note ?\d?\)$|(?:(?<=dBm)|(?<=dBW)|(?<=dBi)) ?\([\d.,]+ ?(?:m?W|numeric)?\)$", re.IGNORECASE
)
_ONE_IN = re.compile(r"([1-9]) ?[:/] ?([1-9]\d{0,2}(?:\.\d{1,3})?)")

LARGEST_USUAL_TOLERANCE_DB = 6
SAME_WITHIN_DB = 0.06
"""For two figures that are one, but for the rounding of their second decimals."""
_WHAT_A_COLUMN_MAY_BE = {
    M.TOLERANCE: "A tolerance: add it to the power",
    M.SETUP_LOSS: "A correction of the readings: add it to them",
    M.CABLE_LOSS: "The device's own cable loss: subtract it from the gain",
    M.GAIN: "The antenna gain",
    M.TUNE_UP: "The highest power that the device may transmit (tune-up)",
    M.TOTAL: "The conducted power",
    M.CHAIN: "The power of one chain",
    M.CHAIN_COUNT: "The number of chains",
    M.EIRP: "The EIRP",
    M.ERP: "The ERP",
    M.E_FIELD: "A measured electric field",
    M.H_FIELD: "A measured magnetic field",
    M.SAR_1G: "A measured SAR over 1 g",
    M.SAR_10G: "A measured SAR over 10 g",
    M.SCALING: "A factor: multiply the measured values by it",
    M.POSITION: "A position or a load",
    M.DIRECTIONAL_GAIN: "The directional gain",
    M.ALLOWED_GAIN: "The highest gain that is allowed: do not use it as the antenna's",
    M.DISTANCE: "The separation distance",
    M.DUTY_CYCLE: "The duty cycle: lower the exposure by it",
    M.IGNORED: "It does not affect the exposure: do not use it",
}

number_meanings = lru_cache(maxsize=8192)(meanings)


def meaning_options(*offered: Meaning) -> dict[str, str]:
    return {meaning.value: _WHAT_A_COLUMN_MAY_BE[meaning] for meaning in (*offered, M.IGNORED)}


class NumberReader:
    """Reads the figures of one table. A cell that cannot be read raises ValueError, or Unanswered."""

    def __init__(self, block: Block, columns: list[Column], ledger: Ledger) -> None:
        self.block, self.columns, self.ledger = block, columns, ledger
        self._read: dict[tuple[str, type, Column, str], Decimal] = {}
        self._marks: dict[Column, set[str]] = {}
        self._evident_units: dict[Column, str] = {}
        self._asked: set[tuple[str, Column]] = set()

    @cached_property
    def notes(self) -> list[Words]:
        """What the block's titles and notes say."""
        lines = (line for line in self.block.lines if len(line.filled()) == 1)
        return [read_words(line.text) for line in (*self.block.titles, *lines)]

    def spots(self, column: Column) -> list[Spot]:
        lines = (line for line in self.block.lines if not is_nothing(line.cell(column.index)))
        return [self.block.sheet.spot(line, column.index) for line in lines if len(line.filled()) > 1]

    def ask(self, column: Column, key: str, text: str, options: dict[str, str], remedy: str = "") -> str | None:
        """A question about a whole column."""
        spots = () if (key, column) in self._asked else self.spots(column)
        self._asked.add((key, column))
        return self.ledger.ask(key, text, options, *spots, remedy=remedy)

    def need(self, column: Column, key: str, text: str, options: dict[str, str], remedy: str) -> str:
        if (answer := self.ask(column, key, text, options, remedy)) is None:
            raise Unanswered
        return answer

    def ask_meaning(self, column: Column, text: str, offered: Sequence[Meaning]) -> None:
        """The answer comes back as a chosen meaning when the table is read again."""
        self.ask(column, COLUMN_QUESTION + column.key, text, meaning_options(*offered))

    def numbers(self, column: Column) -> list[Decimal]:
        """Its figures as they are written, whatever their unit."""
        figures = (units.split_unit(cell.removeprefix("±").strip())[0] for cell in column.cells)
        return [min(found) for figure in figures if (found := number_meanings(figure))]

    def peek(self, cell: str, column: Column, unit: str = "") -> Decimal | None:
        """The figure, if it can be read without a question."""
        with suppress(ValueError, Unanswered):
            return self.read(cell, column, ask=False, unit=unit)
        return None

    def rounding_db(self, cell: str, column: Column) -> float:
        figure, unit = units.split_unit(cell)
        return units.rounding_db(found[0], unit or column.unit) if (found := number_meanings(figure)) else 0

    def read(self, cell: str, column: Column, *, ask: bool = True, unit: str = "") -> Decimal:
        """With `ask` off, a doubt is no question: the figure is only wanted for a cross-check."""
        if (key := (cell, type(cell), column, unit)) not in self._read:
            self._read[key] = self._parse(cell, column, ask, unit)
        return self._read[key]

    def _parse(self, cell: str, column: Column, ask: bool, unit: str) -> Decimal:
        figure, own_unit = units.split_unit(_ASIDE.sub("", cell).rstrip("*"))
        if column.meaning is M.DUTY_CYCLE and (ratio := _ONE_IN.fullmatch(cell)):
            return q.DUTY_CYCLE.check(round(100 * Decimal(ratio[1]) / Decimal(ratio[2]), 4))
        if cell == UNCALCULATED:
            raise ValueError(say("table-columns.uncalculated-formula"))
        if not (candidates := self._candidates(cell, figure, column)):
            raise ValueError(say("table-columns.not-a-number", cell=quote(cell)))
        unit = self._unit(column, own_unit or unit, cell, ask)
        if unit == "mW" and column.meaning in POWERS and units.may_be_megawatts(cell if own_unit else column.heading):
            text = say("table-columns.megawatts", heading=quote(column.heading))
            options = {"mW": "Milliwatts", units.MEGAWATTS: "Megawatts"}
            unit = self.need(column, f"unit:{column.key}", text, options, say("table-columns.write-mw-or-kw"))
        if column.meaning is M.SETUP_LOSS:  # a loss is written with either sign
            candidates = list(map(abs, candidates))
        possible, faults = [], []
        for number in candidates:
            try:
                possible.append(_QUANTITIES[column.meaning].check(units.convert(number, unit, column.meaning.units)))
            except ValueError as fault:
                faults.append(f"{quote(cell)}: {fault}")
        if not possible:
            raise ValueError(faults[0])
        if len(possible) == 1:
            return possible[0]
        return max(possible) if self._is_thousands(figure, column, candidates, ask) else min(possible)

    def unit_that_adds_up(self, chains: list[Column], total: Column) -> str:
        """The one unit, of dBm and mW, in which a row's chains come to its total."""
        for line in self.block.lines[:200] if total.unit else ():
            cells = [line.cell(column.index) for column in (total, *chains)]
            stated, *parts = [number_meanings(units.split_unit(cell)[0]) for cell in cells]
            numbers = [float(found[0]) for found in parts if found]
            if len(stated) != 1 or not numbers or not all(-100 < number < 1000 for number in numbers):
                continue
            with suppress(ValueError):
                dbm = float(units.convert(stated[0], total.unit, units.POWER))
                sums = {"dBm": sum_dbm(numbers), "mW": to_db(sum(numbers)) if min(numbers) > 0 else math.inf}
                if len(fitting := [unit for unit, ours in sums.items() if abs(ours - dbm) < SAME_WITHIN_DB]) == 1:
                    return fitting[0]
        return ""

    def _candidates(self, cell: str, figure: str, column: Column) -> list[Decimal]:
        numbers = number_meanings(figure)
        is_stored = isinstance(cell.origin if isinstance(cell, MergedCellText) else cell, Stored)
        if not is_stored and _POINT_OR_THOUSANDS.fullmatch(figure) and "." not in self._column_marks(column):
            in_mhz = column.meaning in (M.FREQUENCY, M.BAND) and "GHz" not in (column.unit, units.split_unit(cell)[1])
            # 136.025 MHz is a channel, and no radio is at 136 GHz.
            if in_mhz and numbers[0] >= 100:
                return numbers
            if (in_mhz and column.unit) or self._table_marks == {","}:
                return [numbers[0], numbers[0] * 1000 // 1]
        return numbers

    def _is_thousands(self, figure: str, column: Column, candidates: list[Decimal], ask: bool) -> bool:
        mark = "," if "," in figure else "."
        is_frequency = column.meaning in (M.FREQUENCY, M.BAND)
        decimal_marks = self._column_marks(column)
        # No table is trusted to mean 2.412 MHz, nor one column's points to make another's comma a thousand.
        if not decimal_marks and (self._table_marks == {mark}) != is_frequency:
            decimal_marks = self._table_marks if is_frequency or mark == "," else set()
        if is_frequency and column.unit == "GHz":
            return False
        if len(decimal_marks) == 1:
            return mark not in decimal_marks
        if not ask:
            raise Unanswered
        low, high = map(q.as_text, sorted(candidates))
        text = say(
            "table-columns.decimal-or-thousands",
            heading=quote(column.heading),
            figure=quote(figure),
            low=low,
            high=high,
        )
        options = {
            "decimal": say("table-columns.marks-decimals", number=low, mark=mark),
            "thousands": say("table-columns.marks-thousands", number=high, mark=mark),
        }
        remedy = say("table-columns.write-without-separator")
        return self.need(column, f"mark{mark}:{column.key}", text, options, remedy) == "thousands"

    def _cells(self, column: Column) -> Iterable[str]:
        return (line.cell(column.index) for line in self.block.lines if len(line.cells) > 1)

    def _column_marks(self, column: Column) -> set[str]:
        """The decimal marks that the column's other cells show beyond doubt."""
        if column not in self._marks:
            typed = "|".join(cell for cell in self._cells(column) if not isinstance(cell, Stored) and len(cell) < 20)
            typed = typed.replace("802.11", "").replace("802,11", "")
            patterns = {",": _DECIMAL_COMMA, ".": _DECIMAL_POINT}
            self._marks[column] = {mark for mark, pattern in patterns.items() if pattern.search(typed)}
        return self._marks[column]

    @cached_property
    def _table_marks(self) -> set[str]:
        figures = (column for column in self.columns if column.meaning.units and column.meaning is not M.BAND)
        return {mark for column in figures for mark in self._column_marks(column)}

    def _unit(self, column: Column, own_unit: str, cell: str, ask: bool) -> str:
        family = column.meaning.units
        if own_unit == "dB" and family is units.GAIN:
            return "dBd" if column.unit == "dBd" else "dBi"
        if (own_unit, column.meaning) in (("dBi", M.ARRAY_GAIN), ("dBm", M.TOLERANCE)):
            return "dB"
        if own_unit == "mW" and family is units.GAIN:
            return "numeric"
        if own_unit and own_unit not in family:
            raise ValueError(say("table-columns.wrong-unit", cell=quote(cell), unit=own_unit, units=", ".join(family)))
        if unit := own_unit or column.unit or self._evident_unit(column):
            return unit
        key = f"unit:{column.key}"
        if not ask and self.ledger.choices.answers.get(key) not in family:
            raise Unanswered
        text = say("table-columns.no-unit", heading=quote(column.heading))
        options = {unit: unit for unit in family} | ({"numeric": "A numeric ratio"} if "numeric" in family else {})
        options[M.IGNORED] = _WHAT_A_COLUMN_MAY_BE[M.IGNORED]
        remedy = say("table-columns.write-unit-in-heading", example=quote(f"{column.name} ({family[0]})"))
        return self.need(column, key, text, options, remedy)

    def _has_only_watts(self) -> bool:
        named = {unit for column in self.columns if column.meaning in POWERS for unit in column.named_units}
        return bool(named) and "dBm" not in named

    def _evident_unit(self, column: Column) -> str:
        """The unit of a column that names none, where its figures make sense in one only."""
        if column not in self._evident_units:
            self._evident_units[column] = ""
            family = column.meaning.units
            numbers = [
                max(found)
                for cell in self._cells(column)
                for end in re.split("[~–-]", cell)
                if (found := number_meanings(end))
            ]
            if len(family) == 1 or (family is units.DUTY_CYCLE and set(numbers) == {100}):
                self._evident_units[column] = family[0]
            elif family is units.TOLERANCE:
                is_usual = all(abs(number) <= LARGEST_USUAL_TOLERANCE_DB for number in self.numbers(column))
                self._evident_units[column] = "dB" if is_usual and not self._has_only_watts() else ""
            elif column.meaning is M.CHAIN:
                chains = [other for other in self.columns if other.meaning is M.CHAIN]
                found_units = (self.unit_that_adds_up(chains, one) for one in self.columns if one.meaning is M.TOTAL)
                self._evident_units[column] = next(filter(None, found_units), "")
            elif family is units.SAR and numbers:  # W/kg and mW/g are the same
                self._evident_units[column] = family[0]
            elif any(other.meaning in FIELDS for other in self.columns):  # a charger's 360 is in kHz
                pass
            elif family is units.FREQUENCY and numbers and all(300 < number <= 7125 for number in numbers):
                self._evident_units[column] = "MHz"
                self.ledger.note("", say("table-columns.read-as-mhz", heading=quote(column.heading)))
        return self._evident_units[column]
