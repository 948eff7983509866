"""A file's cells as text, before anything is known of their meaning, and the limits on their number."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from labmpe.exposure.errors import BadInput
from labmpe.exposure.evaluation.references import MAX_MEASUREMENTS
from labmpe.messages import say
from labmpe.tabular.ledger import Spot, place_of_row

MAX_LINES = MAX_MEASUREMENTS + 2_000
"""Leaves room for titles, headers and notes around the largest table."""
MAX_COLUMNS = 256
MAX_CELLS = 1_000_000
LONGEST_CELL = 1_000
CUT_SHORT = " (too long to read)"
"""Ends a cell whose figures do not all fit in."""
COMMENT = "Comment:"
MISALIGNED = "(not lined up)"
"""The last cell of a line whose cells could not be put under the headings."""


class Stored(str):
    """A number that a workbook holds as a number, so that its point can only be a decimal point."""


class MergedCellText(str):
    """What a merged cell shows in its second and later rows."""

    origin: str


class SheetLine(NamedTuple):
    number: int
    cells: list[str]
    origins: list[tuple[int, int]] | None = None
    """The row and column of the source that each cell came from, where a table was cut apart or turned."""

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def origin(self, column: int) -> tuple[int, int]:
        return self.origins[column] if self.origins and column < len(self.origins) else (self.number, column)

    def filled(self) -> list[tuple[int, str]]:
        """The cells that were written in this very row, with their columns."""
        return [(n, cell) for n, cell in enumerate(self.cells) if cell and not isinstance(cell, MergedCellText)]

    def part(self, columns: Sequence[int]) -> "SheetLine":
        return SheetLine(self.number, [self.cell(n) for n in columns], [self.origin(n) for n in columns])

    @property
    def text(self) -> str:
        return " · ".join(cell for _, cell in self.filled())


@dataclass(eq=False)
class SourceSheet:
    """A sheet of a workbook, a paste, or one table or stretch of text of a report."""

    name: str = ""
    lines: list[SheetLine] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    parted_by: Literal["cells", "separator", "spaces"] = "cells"
    clipped: bool = False
    """Whether it has cells beyond the last column that is read."""
    is_prose: bool = False
    page: int | None = None

    def place(self, line: SheetLine) -> str:
        return place_of_row(self.name, line.number)

    def spot(self, line: SheetLine, column: int) -> Spot:
        return Spot(self.name, *line.origin(column))

    def spots(self, line: SheetLine) -> list[Spot]:
        return [self.spot(line, column) for column, _ in line.filled()]


@dataclass
class SourceFile:
    sheets: list[SourceSheet]
    guessed_encoding: str | None = None
    is_report: bool = False
    """Whether it is a Word or PDF file, whose sheets are its tables and the text between them."""
    pages: int = 0
    scanned_pages: list[int] = field(default_factory=list)
    has_pictures: bool = False


def too_many_rows() -> BadInput:
    return BadInput.at("", say("table-files.too-many-rows", maximum=MAX_MEASUREMENTS))


_INVISIBLE = dict.fromkeys(
    [*range(9), *range(14, 28), *range(0x7F, 0xA0), *range(0x200B, 0x2010), 0xAD, 0x2060, 0xFEFF]
)


def tidy(text: str) -> str:
    """A cell's text on one line, without the characters that nobody sees."""
    if not text.isprintable():
        text = text.translate(_INVISIBLE).encode(errors="replace").decode()
    is_cut = len(text) > LONGEST_CELL and any(map(str.isdigit, text[LONGEST_CELL - 20 :]))
    return " ".join(text[:LONGEST_CELL].split()) + (CUT_SHORT if is_cut else "")


class Collector:
    """Gathers the lines of a file's sheets, and refuses the file as soon as they are too many."""

    def __init__(self) -> None:
        self.lines = self.cells = 0

    def add(self, sheet: SourceSheet, number: int, cells: dict[int, str]) -> None:
        columns = [column for column, cell in cells.items() if cell]
        kept = [column for column in columns if column < MAX_COLUMNS]
        sheet.clipped |= len(kept) < len(columns)
        if kept:
            self.add_line(sheet, SheetLine(number, [cells.get(column, "") for column in range(max(kept) + 1)]))

    def add_line(self, sheet: SourceSheet, line: SheetLine) -> None:
        self.lines += 1
        if self.lines > MAX_LINES:
            raise too_many_rows()
        self._spend(len(line.cells))
        sheet.lines.append(line)

    def add_notes(self, sheet: SourceSheet, notes: list[str]) -> None:
        """Comments, text boxes and print headers become notes under the last row."""
        for note in filter(None, map(tidy, notes)):
            self.add_line(sheet, SheetLine(sheet.lines[-1].number + 1 if sheet.lines else 1, [f"{COMMENT} {note}"]))

    def merge_down(self, sheet: SourceSheet, merges: list[tuple[int, int, int]]) -> None:
        """Repeats each merged cell, given as first row, last row and column, in the rows that it covers."""
        numbers = [line.number for line in sheet.lines]
        for first, last, column in merges:
            start, stop = bisect_left(numbers, first), bisect_right(numbers, last)
            if start >= stop or numbers[start] != first or not (origin := sheet.lines[start].cell(column)):
                continue
            copy = MergedCellText(origin)
            copy.origin = origin
            for _, cells, _ in sheet.lines[start + 1 : stop]:
                padding = [""] * (column + 1 - len(cells))
                self._spend(1 + len(padding))
                cells += padding
                cells[column] = copy

    def _spend(self, cells: int) -> None:
        self.cells += cells
        if self.cells > MAX_CELLS:
            raise BadInput.at("", say("table-files.too-many-cells", maximum=MAX_CELLS))
