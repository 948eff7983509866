"""Which rows only sum up others. A row that could be the table's worst is never passed over unasked."""

import re
from decimal import Decimal

from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.numbers import meanings
from labmpe.exposure.physics import sum_dbm
from labmpe.exposure.technologies import CELLULAR, technology_of
from labmpe.messages import say
from labmpe.tabular.columns.competing import ColumnPlan
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.columns.numbers import SAME_WITHIN_DB
from labmpe.tabular.files.sheets import MergedCellText, SheetLine
from labmpe.tabular.ledger import Fate
from labmpe.tabular.readings.row import Row
from labmpe.tabular.shapes.blocks import is_figure
from labmpe.tabular.vocabulary import titles, units
from labmpe.tabular.vocabulary.headings import GAINS, MEASURED, SOURCES, Meaning, chain_in
from labmpe.tabular.vocabulary.terms import Term, says
from labmpe.tabular.vocabulary.words import RAISES_POWER, WordRole, read_words

M = Meaning
R = WordRole
_OF_A_LIMIT = (
    *(R.LIMIT, R.UNCERTAINTY, R.MARGIN, R.SPECIFICATION, R.RESULT, R.OCCUPATIONAL, R.MAX, R.TOTAL, R.UNIT),
    *(R.POWER, R.LEVEL, R.DENSITY, R.EIRP, R.ERP, R.GAIN, R.MEASURED, R.AVERAGE, R.PEAK, R.CALCULATED, R.FIELD),
)


class ClosingRows:
    def __init__(self, plan: ColumnPlan) -> None:
        self.plan, self.reader, self.ledger = plan, plan.reader, plan.ledger
        self.meanings = {column.index: column.meaning for column in plan.reader.columns}
        self.powers = [column for column in plan.reader.columns if column.meaning in SOURCES]
        self.places: set[tuple[str, ...]] = set()
        self.last_place: tuple[str, ...] = ()
        self.rows: list[tuple[SheetLine, Row]] = []
        self.since_closing = 0
        self.highest: dict[Column, Decimal] = {}
        self.weighed = 0

    def follow(self, line: SheetLine, row: Row) -> None:
        """Takes note of a line that is a row."""
        self.last_place = self.place(line) or self.last_place
        self.places.add(self.last_place)
        self.rows.append((line, row))

    def is_closing(self, line: SheetLine, filled: list[tuple[int, str]]) -> bool:
        """ "Total" may also be a choice of antenna, "Max" a mode, and "Worst case" the only row."""
        index, label = next((found for found in filled if not is_figure(found[1])), filled[0])
        meaning = self.meanings.get(index)
        if (
            not titles.is_closing(label)
            or meaning is M.ANTENNA
            or (index != filled[0][0] and meaning in (M.IGNORED, M.UNKNOWN))
        ):
            return False
        words = read_words(label)
        if meaning is M.CHANNEL and words.has(R.LOW_MID_HIGH):
            return False
        if self.plan.measured.columns and says(label, Term.SIDE, Term.LOAD):  # "Top" and "Max load" are positions
            return words.has(R.LIMIT) and self._closes_unless_higher(line, label)
        place, has_gain = self.place(line), bool(self._own(line, *GAINS))
        # A mode may be named for a limit that it lifts, as in "Power limit off".
        is_lifted = not words.has_only(*_OF_A_LIMIT) and not self.plan.measured.columns
        if words.has(R.LIMIT, R.UNCERTAINTY, R.MARGIN) and not words.has(*RAISES_POWER) and not is_lifted:
            return self._close(line, "A limit, or a comparison with one")
        if words.has(R.LIMIT, R.SPECIFICATION):
            return not (place and has_gain and is_lifted) and self._closes_unless_higher(line, label)
        if titles.is_aggregate(label):
            is_row = self._sums_chains(line, index) or (
                place and (not self.places or (meaning is not M.RADIO and place == self.last_place))
            )
            return not is_row and self._closes_unless_higher(line, label)
        if place:
            return (
                place in self.places
                and titles.is_selection(label)
                and not self._is_new_high(line)
                and self._checked(line)
            )
        if (
            self._is_new_high(line)
            and not words.has(R.TOTAL, R.TOGETHER)
            and (has_gain or self._own(line, M.BAND) or not self.places)
        ):
            return False
        return self._closes_unless_higher(line, label)

    def place(self, line: SheetLine) -> tuple[str, ...]:
        """The row's own frequency and channel, as written."""
        return self._own(line, M.FREQUENCY, M.CHANNEL)

    def _closes_unless_higher(self, line: SheetLine, label: str) -> bool:
        if not self._is_new_high(line):
            return self._checked(line)
        if not self.places:
            return False
        if self._is_idle_sum(line):
            return self._close(line, "A sum over rows that are evaluated one by one")
        text = say("table-readings.closing-row-is-higher", label=quote(label))
        options = {"reading": "Yes", "closing": "No: it is a limit, or a summary of the other rows"}
        answer = self.ledger.ask(f"closing:{label}", text, options, *self.reader.block.sheet.spots(line))
        return answer != "reading" and self._close(line, "You said that it is not a reading")

    def _close(self, line: SheetLine, reason: str) -> bool:
        self.since_closing = len(self.rows)
        self.ledger.enter_all(self.reader.block.sheet.spots(line), Fate.SET_ASIDE, reason)
        return True

    def _checked(self, line: SheetLine) -> bool:
        """Its other cells are left to be read as statements."""
        spots = (self.reader.block.sheet.spot(line, column.index) for column in self._powers(line))
        self.ledger.enter_all(spots, Fate.CHECKED, "No higher than the rows above it")
        return True

    def _own(self, line: SheetLine, *wanted: Meaning) -> tuple[str, ...]:
        cells = (line.cell(column.index) for meaning in wanted for column in self.plan[meaning])
        return tuple(cell for cell in cells if re.search(r"\d", cell) and not isinstance(cell, MergedCellText))

    def _sums_chains(self, line: SheetLine, index: int) -> bool:
        """As "Total" does under "Ant 1" and "Ant 2"."""
        above = self.rows[-1][0].cell(index) if self.rows else ""
        return self.meanings.get(index) is not M.RADIO and bool(chain_in(units.plain(above)) and self._powers(line))

    def _powers(self, line: SheetLine) -> dict[Column, Decimal]:
        found = (
            (column, self.reader.peek(line.cell(column.index).partition("±")[0].strip(), column))
            for column in self.powers
        )
        return {column: dbm for column, dbm in found if dbm is not None}

    def _is_new_high(self, line: SheetLine) -> bool:
        """Whether it has a power above all of those in its column so far, which no summary of them could have."""
        if not (line_powers := self._powers(line)):
            return False
        for earlier, _ in self.rows[self.weighed :]:
            for column, dbm in self._powers(earlier).items():
                self.highest[column] = max(dbm, self.highest.get(column, dbm))
        self.weighed = len(self.rows)
        overall = max(self.highest.values(), default=None)
        return overall is None or any(
            value > self.highest.get(column, 0)
            if column.meaning in MEASURED
            else value > self.highest.get(column, overall) + Decimal("0.05")
            for column, value in line_powers.items()
        )

    def _is_idle_sum(self, line: SheetLine) -> bool:
        """A spreadsheet's plain sum of decibels, or a sum over channels or over radios that are added up anyway."""
        line_powers = self._powers(line)
        if any(column.meaning in MEASURED for column in line_powers):
            return False
        for group in (self.rows[self.since_closing :], self.rows):
            parts = {
                column: [dbm for earlier, _ in group if (dbm := self._powers(earlier).get(column)) is not None]
                for column in line_powers
            }
            written = {column: meanings(line.cell(column.index)) for column in line_powers}
            if (
                all(column.unit == "dBm" and written[column] == [sum(parts[column])] for column in line_powers)
                and len(group) > 1
            ):
                return True
            is_power_sum = all(
                found and abs(sum_dbm(map(float, found)) - float(line_powers[column])) <= SAME_WITHIN_DB
                for column, found in parts.items()
            )
            if is_power_sum and _are_never_one_signal([row for _, row in group]):
                return True
        return False


def _are_never_one_signal(rows: list[Row]) -> bool:
    """Chains, or the carriers of a cellular radio, are."""
    technologies = [technology_of(f"{row.radio} {row.mode} {row.band_label}") for row in rows]
    if CELLULAR in technologies:
        return False
    if len({(row.radio, row.mode) for row in rows}) == 1:
        return len({(row.channel, row.mhz) for row in rows}) == len(rows)
    return len(
        {row.radio or (technology, row.family) for row, technology in zip(rows, technologies, strict=True)}
    ) == len(rows)
