"""Sheets that are filled a row at a time. A `str` is always written as text, so no name can become a formula."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from labmpe.exposure import display
from reports.documents.model.facts import Paper
from reports.documents.model.metrics import width_em
from reports.sheet_names import sheet_name

NONE = "none"
"""What a formula gives where there is no figure."""

_PAPER_CODES = {"A4": 9, "Letter": 1}
_INPUT_COLOUR = "#1a4fb4"


class Formula(NamedTuple):
    source: str
    value: float | str | None
    places: int = 2
    array: bool = False


class Copied(NamedTuple):
    """A figure of the engine's, for comparison."""

    value: float | None
    places: int


Value = Formula | Copied | Decimal | float | str | None


def only_if(condition: str, formula: str) -> str:
    return f'IF({condition},{formula},"{NONE}")'


def places_for(value: float | None) -> int:
    """Enough decimals to show four digits of it, and at least two."""
    return len(display.significant(value or 1, 2, digits=4).partition(".")[2])


class Book:
    def __init__(self, workbook: Any, notice: str, paper: Paper) -> None:
        self.workbook, self.notice, self.paper = workbook, notice, paper
        self._formats: dict[str, Any] = {}

    def format(self, **properties: object) -> Any:
        key = repr(properties)
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(properties)
        return self._formats[key]

    def sheet(self, name: str) -> "ExcelSheet":
        return ExcelSheet(self, sheet_name(name, self.workbook.sheetnames))


class ExcelSheet:
    def __init__(self, book: Book, name: str) -> None:
        self._book, self._name = book, name
        self._sheet = book.workbook.add_worksheet(name)
        self._sheet.set_landscape()
        self._sheet.set_paper(_PAPER_CODES[book.paper])
        self._sheet.fit_to_pages(1, 0)
        self._sheet.set_header(f"&L&A&R{book.notice}")
        self._sheet.set_footer("&RPage &P of &N")
        self._sheet.write_string(0, 0, book.notice, book.format(italic=True, font_color="#b3261e"))
        self._widths: dict[int, float] = {}
        self._columns: dict[str, str] = {}
        self._lines: dict[int, Mapping[str, Value]] = {}
        self.row = 2
        """The next one to be written, counting from 1."""

    def title(self, words: str) -> None:
        self._sheet.write_string(self.row - 1, 0, words, self._book.format(bold=True, font_size=13))
        self.row += 1

    def skip(self) -> None:
        self.row += 1

    def headings(self, names: Sequence[str], *, frozen_columns: int | None = None) -> None:
        shaded = self._book.format(bold=True, bg_color="#e4e4e4", text_wrap=True, align="center", valign="vcenter")
        for n, name in enumerate(names):
            self._sheet.write_string(self.row - 1, n, name, shaded)
            self.widen(n, max(11, len(name) / 2 + 3, *(len(word) + 3 for word in name.split())))
        self._columns = {name: xl_col_to_name(n) for n, name in enumerate(names)}
        self._sheet.set_row(self.row - 1, 32)
        if frozen_columns is not None:
            self._sheet.freeze_panes(self.row, frozen_columns)
            self._sheet.repeat_rows(self.row - 1)
        self.row += 1

    def has(self, heading: str) -> bool:
        return heading in self._columns

    def here(self, heading: str, row: int | None = None) -> str:
        """The cell under a heading, by default in the row about to be written."""
        return f"{self._columns[heading]}{row or self.row}"

    def address(self, heading: str, first: int, last: int | None = None) -> str:
        """A cell or a run of cells under a heading, as any sheet can refer to it."""
        column = self._columns[heading]
        return f"'{self._name}'!${column}${first}" + (f":${column}${last}" if last else "")

    def runs(self, heading: str, rows: Iterable[int]) -> list[str]:
        """The cells of these rows in as few runs as hold them, since a formula's length is limited."""
        found = set(rows)
        firsts, lasts = (sorted(row for row in found if row + step not in found) for step in (-1, 1))
        return [self.address(heading, first, last) for first, last in zip(firsts, lasts, strict=True)]

    def append(self, values: Sequence[Value], *, measure: bool = True) -> int:
        for column, value in enumerate(values):
            self._write(self.row - 1, column, value)
            if measure and isinstance(words := value.value if isinstance(value, Formula) else value, str):
                self.widen(column, min(45, 2 * width_em(words) + 4))
        self.row += 1
        return self.row - 1

    def append_under(self, cells: Mapping[str, Value]) -> int:
        """By heading. A cell whose heading the sheet does not have is left out."""
        self._lines[self.row] = cells
        return self.append([cells.get(heading) for heading in self._columns])

    def written(self, heading: str, row: int) -> Value:
        """What `append_under` put there."""
        return self._lines[row].get(heading)

    def widen(self, column: int, characters: float) -> None:
        if characters > self._widths.get(column, 0):
            self._widths[column] = characters
            self._sheet.set_column(column, column, characters)

    def _write(self, row: int, column: int, value: Value) -> None:
        match value:
            case str() if value.startswith("<r>"):
                # XlsxWriter would take such a string for markup of its own, and write it unescaped.
                self._sheet.write_rich_string(row, column, value[0], self._book.format(), value[1:])
            case str() if value == NONE:
                self._sheet.write_string(row, column, value, self._book.format(align="right"))
            case str() if value:
                self._sheet.write_string(row, column, value, self._book.format(align="left", indent=1))
            case Formula(source, result, places, array):
                shown = self._book.format(num_format=_number_format(places), align="right", shrink=True)
                if array:
                    self._sheet.write_array_formula(row, column, row, column, f"{{={source}}}", shown, _stored(result))
                else:
                    self._sheet.write_formula(row, column, f"={source}", shown, _stored(result))
            case Copied(float() | int() as figure, places):
                shown = self._book.format(num_format=_number_format(places), font_color="#666666", italic=True)
                self._sheet.write_number(row, column, figure, shown)
            case Decimal() | float() | int():
                self._sheet.write_number(row, column, float(value), self._book.format(font_color=_INPUT_COLOUR))


def _number_format(places: int) -> str:
    return f"0.{'0' * places}".rstrip(".")


def _stored(result: float | str | None) -> float | str:
    return NONE if result is None else result
