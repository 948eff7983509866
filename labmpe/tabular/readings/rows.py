"""The lines under a header: which are rows, and what each takes from the rows and banners above it."""

import re

from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.schema import LONGEST_NAME
from labmpe.messages import say
from labmpe.tabular.columns.cells import CellReader
from labmpe.tabular.columns.competing import ColumnPlan
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.columns.unread import review_unread
from labmpe.tabular.files.sheets import MISALIGNED, SheetLine, SourceSheet
from labmpe.tabular.ledger import Fate, Ledger, Skipped
from labmpe.tabular.readings.closing import ClosingRows
from labmpe.tabular.readings.fill_down import FillDown
from labmpe.tabular.readings.leftovers import Leftovers
from labmpe.tabular.readings.measured import MeasuredValues
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.statements import Statements
from labmpe.tabular.readings.values import RowValues
from labmpe.tabular.shapes.blocks import Block, has_figures, is_figure, is_nothing
from labmpe.tabular.shapes.panes import Pane
from labmpe.tabular.shapes.quantities import quantity_in
from labmpe.tabular.vocabulary import bands, titles, units
from labmpe.tabular.vocabulary.headings import GAINS, LABELS, POWERS, SOURCES, UNREAD, Meaning, recognise
from labmpe.tabular.vocabulary.terms import Term, is_position, label_in, says
from labmpe.tabular.vocabulary.words import WordRole, read_words

M = Meaning
R = WordRole
_UNTESTED = "This row has no SAR, and its mode has a SAR at this power"
_FAR_BELOW_DB = 6
_LOWEST_CHANNEL_MHZ = 100
"""A lower figure in a line with no reading is more likely something else, and is left to the audit."""


def skip(ledger: Ledger, sheet: SourceSheet, line: SheetLine, reason: str) -> None:
    ledger.skipped.append(Skipped(sheet.place(line), line.text[:200], reason, has_figures(line)))


class RowReader:
    """Reads one table, or several in turn that repeat one header."""

    def __init__(self, pane: Pane, block: Block, columns: list[Column], statements: Statements) -> None:
        self.pane, self.block, self.sheet, self.columns = pane, block, block.sheet, columns
        self.statements, self.ledger = statements, statements.ledger
        reader = CellReader(block, columns, self.ledger)
        self.plan = ColumnPlan(reader)
        self.values = RowValues(self.plan)
        self.measured = MeasuredValues(self.values)
        review_unread(reader)
        self.leftovers = Leftovers(self.plan, statements)
        self.fill_down = FillDown(reader, self.leftovers.conditions)
        self.closing = ClosingRows(self.plan)
        self.powers = [column for column in columns if column.meaning in SOURCES]
        self.meanings = {column.index: column.meaning for column in columns}
        self.width = max((len(header.cells) for header in block.header), default=len(block.headings))
        self.width = max([self.width, *(n + 1 for n, found in enumerate(block.headings) if found)])  # if reshaped
        self.banners: list[str] = []
        self.unused_banners: list[SheetLine] = []
        self.banner_mode = ""
        self.run = 0
        self.last: Row | None = None
        self.titles = [line.text for line in reversed(block.titles[-6:]) if not titles.is_note(line.text)]

    def rows(self) -> list[Row]:
        rows, read = [], [(line, row) for line in self.block.lines for row in self._read(line)]
        for line, row in read:
            if self.measured.is_untested(row):
                self.ledger.withdraw(self.sheet.spots(line), _UNTESTED)
                skip(self.ledger, self.sheet, line, _UNTESTED)
            else:
                rows.append(row)
        for line in self.unused_banners:
            skip(self.ledger, self.sheet, line, "Text with no readings under it")
        for line in self.block.notes:
            self.statements.add_line(self.pane, line, {})
        self.statements.add_header(self.pane, self.block.header, self.block.lines, rows)
        return rows

    def _pass_over(self, line: SheetLine, reason: str, headings: dict[int, str], only: set[int] | None = None) -> None:
        skip(self.ledger, self.sheet, line, reason)
        self.statements.add_line(self.pane, line, headings, only=only)

    def _pass_over_in_columns(self, line: SheetLine, reason: str) -> None:
        """The cells that nothing has accounted for are read under their headings, unless they name their own unit."""
        cells, label = line.filled(), line.filled()[0][1]
        open_cells = {
            n for n, cell in cells if self.sheet.spot(line, n) not in self.ledger.entries or not is_figure(cell)
        }
        bare = {n for n, cell in cells if is_figure(cell) and not units.split_unit(cell)[1]}
        has_unit = not is_figure(label) and units.heading_units(units.plain(label))
        headings = {column.index: column.heading for column in self.columns if column.index in bare and not has_unit}
        self._pass_over(line, reason, headings, open_cells)

    def _read(self, line: SheetLine) -> list[Row]:
        if not (filled := [found for found in line.filled() if not is_nothing(found[1])]):
            return []
        readings = [cell for column in self.powers if not is_nothing(cell := line.cell(column.index))]
        has_number = any(re.search(r"\d|^#", cell) and len(cell) < 40 for cell in readings)
        telling = [found for found in filled if self.meanings.get(found[0]) not in UNREAD] or filled
        is_prose = len(filled) == 1 and filled[0][1].count(" ") > 3
        if (
            (is_prose or not has_number)
            and titles.is_note(filled[0][1])
            and not any(is_figure(cell) for _, cell in filled[1:])
        ):
            self._pass_over(line, "A note", {})
        elif self.plan.measured.columns and says(filled[0][1], Term.SCALING) and has_number:
            skip(self.ledger, self.sheet, line, "A factor, not a reading")  # Its figures are left to the audit.
        elif len(filled) > 1 and self._is_setting(filled[0][1], line, bool(readings)):
            chains = {column.index: f"Chain {column.chain}" for column in self.columns if column.chain}
            self._pass_over(line, "A setting, not a reading", chains)
        elif self.closing.is_closing(line, filled):
            self._pass_over_in_columns(line, "A summary row")
        elif len(telling) == 1 and self._is_banner(telling[0], bool(readings)):
            self._banner(line, *telling[0])
        elif len(filled) == 2 and re.fullmatch(r"(test )?mode ?[:：]?", filled[0][1], re.IGNORECASE):
            self._banner(line, -1, filled[1][1])
        elif not readings and not any(is_figure(cell) for _, cell in filled):
            self.fill_down.cells(line, is_row=False)
            self._pass_over(line, "No reading", {})
        elif self._is_aligned(line, bool(readings)):
            return self._rows(line)
        return []

    def _is_setting(self, label: str, line: SheetLine, has_readings: bool) -> bool:
        """As "Tolerance (dB) | 2" is, whichever column its figure falls in."""
        is_named = titles.is_setting(label) or (
            recognise(label).meaning in POWERS and bool(units.heading_units(units.plain(label)))
        )
        if has_readings and self.plan.measured.columns and not read_words(label).has(R.DISTANCE, R.TOLERANCE):
            return False  # "Receiver" and "Pad" are positions
        if has_readings:
            return titles.is_setting(label) and not self.closing.place(line)
        return is_named and not titles.mode_in(label)

    def _is_banner(self, only: tuple[int, str], in_power_column: bool) -> bool:
        index, cell = only
        if in_power_column:
            return bool(titles.mode_in(cell) or (index == 0 and bands.range_in(cell)))
        is_band = bands.range_in(cell) or bands.named_in(cell) or (self.plan.measured.columns and bands.span_in(cell))
        return bool(is_band) or not (is_figure(cell) or re.fullmatch(r"ch\w* ?\d+", cell, re.IGNORECASE))

    def _banner(self, line: SheetLine, index: int, text: str) -> None:
        is_band = bool(bands.range_in(text) or bands.named_in(text))
        column = next((column for column in self.plan[M.RADIO] if column.index == index), None)
        if not self.unused_banners:
            kept = [] if is_band else [old for old in self.banners if _is_only_a_band(old)]
            self.banners = kept[:1]
        self.banners = [text, *self.banners[:2]]
        self.unused_banners.append(line)
        self.run += 1
        self.statements.add_line(self.pane, line, {})
        self.fill_down.start_section(is_band=is_band)
        if column and not re.search("802", text):
            self.fill_down.start_radio(column, text)
        elif self.plan.measured.columns and quantity_in(text):
            self.banner_mode = label_in(text) if len(label_in(text)) > 1 else self.banner_mode
        elif not _is_only_a_band(text):
            self.banner_mode = re.sub(r"^(test )?mode ?[:：] ?", "", bands.without_range(text), flags=re.IGNORECASE)

    def _is_aligned(self, line: SheetLine, has_readings: bool) -> bool:
        """In text, a stray or missing separator moves figures under the wrong headings."""
        width = self.width
        if line.cells[-1] == MISALIGNED and has_figures(line):
            self.ledger.refuse(self.sheet.place(line), say("table-readings.misaligned"), *self.sheet.spots(line))
            return False
        if self.sheet.parted_by == "spaces" and len(line.cells) != width and has_figures(line):
            remedy = say("table-readings.separate-columns")
        elif self.sheet.parted_by == "separator" and has_readings and any(map(is_figure, line.cells[width:])):
            remedy = say("table-readings.head-every-column")
        else:
            return True
        fact = say("table-readings.wrong-cell-count", count=len(line.cells), headings=width, row=quote(line.text))
        self.ledger.refuse(self.sheet.place(line), f"{fact} {remedy}", *self.sheet.spots(line))
        return False

    def _rows(self, line: SheetLine) -> list[Row]:
        cells = self.fill_down.cells(line, is_row=any(line.cell(column.index) for column in self.powers))
        first = self.sheet.spot(
            line, next((one.index for one in self.powers if line.cell(one.index)), line.filled()[0][0])
        )
        row = Row(self.sheet.place(line), first, self.pane, self.block, line.number, self.run)
        self._label(row, cells)
        if not self.measured.columns_in(line, cells):
            return [row] if self._read_powers(row, line, cells) else []
        rows, self.unused_banners = self.measured.rows(row, line, cells), []
        for one in rows:
            self.leftovers.pass_on(one, line, cells, self.values.used)
        if rows:
            self.closing.follow(line, rows[0])
        return rows

    def _read_powers(self, row: Row, line: SheetLine, cells: dict[Column, str]) -> Row | None:
        if not self.values.read(row, line, cells):
            self.unused_banners = []
            return None
        has_own_power = any(self.meanings.get(n) in POWERS for n, _ in line.filled())
        if not row.has_power or (not has_own_power and not self.closing.place(line) and len(line.filled()) == 1):
            self._without_reading(row, line)
            return None
        if self._is_odd(row, line):
            return None
        self.closing.follow(line, row)
        if self._borrows_gain(row, line):
            self.fill_down.end(*GAINS)
            row.gain_dbi, row.gain_source, row.gain_is_directional, row.chain_gains = None, "", False, {}
        self.leftovers.pass_on(row, line, cells, self.values.used)
        if line.number in self.sheet.hidden_rows:
            self.ledger.note(row.place, say("table-readings.hidden-row"))
        self.unused_banners, self.last = [], row
        return row

    def _without_reading(self, row: Row, line: SheetLine) -> None:
        """A density with no power behind it means that a reading is missing or has slipped sideways."""
        if row.stated_mw_cm2 and len(line.filled()) > 1:
            self.ledger.refuse(row.place, say("table-readings.density-without-power", row=quote(line.text)), row.spot)
            return
        # With no label of its own, a gain or a tolerance may be meant for the whole table.
        is_placed = bool(self.closing.place(line)) and (
            not row.mhz or row.mhz > _LOWEST_CHANNEL_MHZ or bool(self.last and self.last.family == row.family)
        )
        is_labelled = is_placed or bool(titles.mode_in(line.filled()[0][1]))
        for n, _ in line.filled():
            if self.meanings.get(n) not in UNREAD:
                self.ledger.entries.pop(self.sheet.spot(line, n), None)
                if is_labelled:
                    self.ledger.enter(self.sheet.spot(line, n), Fate.SET_ASIDE, "The row has no reading")
        if is_labelled or not any(is_figure(cell) and self.meanings.get(n) in LABELS for n, cell in line.filled()):
            self._pass_over_in_columns(line, "No reading")

    def _is_odd(self, row: Row, line: SheetLine) -> bool:
        """A low figure under an unknown label, with no frequency of its own, may be an allowance and no reading."""
        label, last = line.filled()[0][1], self.last
        if (
            not last
            or self.closing.place(line)
            or not self.closing.last_place
            or is_figure(label)
            or not read_words(label).unknown
        ):
            return False
        row_dbm, above = (one.top_dbm if one.top_dbm is not None else one.radiated_dbm for one in (row, last))
        if row_dbm is None or above is None or row_dbm > above - _FAR_BELOW_DB:
            return False
        text = say("table-readings.is-it-a-reading", row=quote(line.text))
        options = {"reading": "Yes", "no": "No, and it does not affect the exposure"}
        answer = self.ledger.ask(f"row:{label}", text, options, *self.sheet.spots(line))
        for spot in self.sheet.spots(line) if answer == "no" else ():
            self.ledger.entries.pop(spot, None)
            self.ledger.enter(spot, Fate.SET_ASIDE, "You said that it is not a reading")
        return answer != "reading"

    def _borrows_gain(self, row: Row, line: SheetLine) -> bool:
        """A gain is filled down within one band only, and a directional gain over one number of chains."""
        if not self.last or any(line.cell(column.index) for meaning in GAINS for column in self.plan[meaning]):
            return False
        if row.gain_is_directional and row.count > self.last.count:
            return True
        if row.family and self.last.family:
            return row.family != self.last.family
        numbers = [bands.channel_number(found.channel) for found in (row, self.last)]
        return len({number > 14 for number in numbers if number}) > 1

    def _label(self, row: Row, cells: dict[Column, str]) -> None:
        def joined(meaning: Meaning) -> str:
            if not (columns := self.plan[meaning]):
                return ""
            found = [_with_unit(cells[column], column) for column in columns if column in cells]
            return " ".join(dict.fromkeys(found))[:LONGEST_NAME].strip()

        mode, row.mhz = (joined(M.MODE), None) if self.plan[M.FREQUENCY] else bands.split_frequency(joined(M.MODE))
        implied = self.banner_mode or self._title_mode()
        row.radio, row.antenna, row.channel = joined(M.RADIO), joined(M.ANTENNA), joined(M.CHANNEL)
        positions = (_as_position(cells[column], column) for column in self.plan[M.POSITION] if column in cells)
        row.position = ", ".join(positions)[:LONGEST_NAME].strip()
        row.is_headed_chain = any(column.has(R.CHAIN) and not column.has(R.ANTENNA) for column in self.plan[M.ANTENNA])
        row.radio_names_a_technology = all(
            one.has(R.TECHNOLOGY) and not one.is_chosen for one in self.plan[M.RADIO]
        ) and bool(row.radio)
        row.mode = f"{mode or implied} {joined(M.DETAIL)}"[:LONGEST_NAME].strip()
        row.section = self.banner_mode if mode and self.banner_mode != mode else ""
        row.surroundings = (*self.banners, *self.titles, self.sheet.name)

    def _title_mode(self) -> str:
        return next(filter(None, (titles.mode_in(bands.without_range(title)) for title in self.titles)), "")


def _is_only_a_band(text: str) -> bool:
    if bands.range_in(text):
        return not bands.without_range(text)
    return bool(bands.named_in(text)) and not titles.mode_in(text)


def _with_unit(cell: str, column: Column) -> str:
    return f"{cell} MHz" if column.meaning is M.DETAIL and "MHz" in column.named_units and cell[-1].isdigit() else cell


def _as_position(cell: str, column: Column) -> str:
    """A lone letter or number is given with its heading, as in "Position A" and "Battery 50 %"."""
    if len(cell) > 2 and not is_figure(cell):
        return cell
    unit = "" if units.split_unit(cell)[1] else min(column.named_units, default="")
    is_place = is_position(f"{column.name} {cell}") or (is_position(cell) and cell not in "XYZxyz")
    return f"{'Position' if is_place else column.name} {cell} {unit}".strip()
