"""Fits a table to the page: type size, column widths, merged cells and what must stay together.

HTML, PDF and Word all print this same grid, so that no writer's own guess can push a table past the margin.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from labmpe.exposure.display import NOTHING
from reports.documents.model import ALERT, Align, Closing, Emphasis, Line, Look, Table
from reports.documents.model.colours import BLACK, WHITE
from reports.documents.model.text import Text, plain
from reports.documents.model.widths import PADDING_EM, decimals_em, extents, fitted_widths

LINE_HEIGHT = 1.2
RULE_PT = 0.5
MAX_MERGED_LINES = 12
"""A merged cell never crosses a page, so a longer run starts again with its label."""
MAX_LINES_KEPT_WHOLE = 10
MAX_LINES_ON_A_PAGE = 30


@dataclass(slots=True)
class GridCell:
    text: Text
    column: int
    across: int = 1
    down: int = 1
    align: Align = "centre"
    inset_pt: float = 0.0
    """For a figure, the room to its right beyond the padding. It is what lines the decimal points up."""


@dataclass(slots=True)
class GridRow:
    role: Literal["title", "lead", "heading", "banner", "closing", "failing-total"] | Emphasis
    cells: list[GridCell]
    keep_with_next: bool = False


@dataclass
class Grid:
    size_pt: float
    """The size in Arial, by which all is measured."""
    type_pt: float
    """The size at which the look's own typeface is as wide."""
    widths_pt: list[float]
    head: list[GridRow]
    body: list[GridRow]


class Appearance(NamedTuple):
    bold: bool = False
    italic: bool = False
    fill: str = ""
    colour: str = BLACK


def appearance(row: GridRow, cell: GridCell, look: Look) -> Appearance:
    shade = "" if look.shading == "none" else look.shade
    match row.role:
        case "title" | "heading" if look.shading == "dark":
            return Appearance(bold=True, fill=look.accent, colour=WHITE)
        case "title":
            return Appearance(bold=True, fill=shade, colour=look.accent)
        case "heading" | "closing":
            return Appearance(bold=True, fill=shade)
        case "failing-total":
            return Appearance(bold=True, fill=shade, colour=ALERT)
        case "lead":
            return Appearance(bold=cell.column == 0)
        case "banner":
            return Appearance(italic=True)
        case "worst" | "fail" if cell.down == 1:
            return Appearance(bold=True, colour=ALERT if row.role == "fail" else BLACK)
    return Appearance()


def fit(table: Table, width_pt: float, look: Look) -> Grid:
    cell_extents = extents(table)
    size_pt, widths_pt = fitted_widths(table.columns, cell_extents, width_pt)

    def cell(text: Text, n: int) -> GridCell:
        kind, extent = table.columns[n].kind, cell_extents[n]
        if kind == "code" or text == NOTHING:
            return GridCell(text, n)
        if kind == "words":
            return GridCell(text, n, align="left")
        spare_em = widths_pt[n] / size_pt - 2 * PADDING_EM - extent.em
        inset_em = spare_em / 2 + extent.decimals_em - decimals_em(plain(text)) if spare_em >= 0 else 0
        return GridCell(text, n, align="right", inset_pt=round(inset_em * size_pt, 1))

    def cells(line: Line) -> list[GridCell]:
        each = [cell(text, n) for n, text in enumerate(line.cells)]
        if joined := line.joined:
            each[joined.start : joined.stop] = [GridCell(line.cells[joined.start], joined.start, across=len(joined))]
        return each

    def closing_cell(closing: Closing, n: int) -> GridCell:
        text = closing.values.get(n, "")
        return cell(text, n) if text and table.columns[n].kind == "figure" else GridCell(text, n)

    body = list(_body(table, list(map(cells, table.lines))))
    for closing in table.closing:
        body[-1].keep_with_next = True
        values = (closing_cell(closing, n) for n in range(min(closing.values), len(table.columns)))
        body.append(GridRow("failing-total" if closing.fails else "closing", [_closing_label(closing), *values]))
    whole = len(body) <= (MAX_LINES_ON_A_PAGE if table.whole else MAX_LINES_KEPT_WHOLE)
    for row in body[:-1] if whole else (*body[:2], *body[-3:-1]):
        row.keep_with_next = True
    return Grid(
        size_pt, round(size_pt / look.table_typeface.width, 2), widths_pt, list(_head(table, widths_pt, look)), body
    )


def _closing_label(closing: Closing) -> GridCell:
    return GridCell(closing.label, 0, across=min(closing.values), align="right")


def _head(table: Table, widths_pt: Sequence[float], look: Look) -> Iterator[GridRow]:
    count = len(table.columns)
    if table.title:
        yield GridRow("title", [GridCell(table.title, 0, count, align=look.table_titles)])
    split = next((n for n in range(1, count) if sum(widths_pt[:n]) > 115), count - 1)
    for label, value in table.lead:
        yield GridRow(
            "lead", [GridCell(label, 0, split, align="left"), GridCell(value, split, count - split, align="left")]
        )
    depth = 2 if any(column.group for column in table.columns) else 1
    upper, lower = [], []
    for group, members in groupby(enumerate(table.columns), lambda entry: entry[1].group):
        # Without a rule beside it, a centred heading would not seem to belong to words that are set left.
        cells = [
            GridCell(column.heading, n, align="left" if column.kind == "words" and not look.column_rules else "centre")
            for n, column in members
        ]
        if group:
            upper.append(GridCell(group, cells[0].column, len(cells)))
            lower += cells
        else:
            upper += (replace(cell, down=depth) for cell in cells)
    yield from (GridRow("heading", cells) for cells in (upper, lower) if cells)


def _body(table: Table, cells: Sequence[list[GridCell]]) -> Iterator[GridRow]:
    merged = [n for n, column in enumerate(table.columns) if column.merge]
    above: dict[int, GridCell] = {}
    previous = GridRow("", [])
    banner = ""
    for line, line_cells, shared in zip(table.lines, cells, _shared_depths(table.lines, merged), strict=True):
        if line.banner != banner:
            banner = line.banner
            yield GridRow("banner", [GridCell(banner, 0, len(table.columns), align="left")], keep_with_next=True)
        for n in merged[:shared]:
            above[n].down += 1
        above |= {cell.column: cell for cell in line_cells if cell.column in merged[shared:]}
        previous.keep_with_next = shared > 0
        previous = GridRow(line.emphasis, [cell for cell in line_cells if cell.column not in merged[:shared]])
        yield previous


def _shared_depths(lines: Sequence[Line], merged: Sequence[int]) -> list[int]:
    """For each line, how many of the merging columns, from the left, it shares with the line above."""
    depths = [0]
    for above, line in pairwise(lines):
        differs = (depth for depth, n in enumerate(merged) if above.cells[n] != line.cells[n])
        depths.append(next(differs, len(merged)) if above.banner == line.banner else 0)
    start = 0
    for n, depth in enumerate(depths):
        if depth == 0:
            start = n
        elif n - start >= MAX_MERGED_LINES:
            start = min(range(n, start + 3, -1), key=depths.__getitem__)
            depths[start] = 0
    return depths[: len(lines)]
