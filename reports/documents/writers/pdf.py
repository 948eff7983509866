"""A document as PDF/A-3b, by WeasyPrint. Importing this takes seconds, so only a process that renders does it."""

import gc
import logging
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time
from functools import cache
from html import escape
from itertools import accumulate, groupby
from typing import Any

import weasyprint
from weasyprint.text.fonts import FontConfiguration

from reports.documents.content.closing import ATTACHMENT_NAME
from reports.documents.model import Document
from reports.documents.writers import fonts, grid
from reports.documents.writers.grid import Cell, Grid, GridRow
from reports.documents.writers.html import HtmlWriter
from reports.documents.writers.strips import SIMPLE_TEXT, Slot, Strip, Typesetter

_ONE_AT_A_TIME = threading.Lock()
_UNDATED = date(2000, 1, 1)

# It warns of each property that only the preview uses.
logging.getLogger("weasyprint").setLevel(logging.ERROR)


@cache
def _font_configuration() -> FontConfiguration:
    return FontConfiguration()


@contextmanager
def _rendering() -> Iterator[None]:
    """WeasyPrint is not thread-safe, and a third of its time would go to collecting garbage that is still in use."""
    with _ONE_AT_A_TIME:
        collecting = gc.isenabled()
        gc.disable()
        try:
            yield
        finally:
            if collecting:
                gc.enable()


def _lay_out(page: str, **options: Any) -> Any:
    """No file and no address can be read: `data:` is the only protocol allowed."""
    html = weasyprint.HTML(string=page, url_fetcher=weasyprint.URLFetcher(allowed_protocols={"data"}))
    return html.render(font_config=_font_configuration(), **options)


def write_pdf(document: Document, attachment: str | None = None, *, strips: bool = True) -> bytes:
    writer = _StripWriter(document)
    page = (writer if strips else HtmlWriter(document)).write()
    options = {"pdf_variant": "pdf/a-3b", "pdf_version": "1.7", "pdf_identifier": True, "output_intent": "srgb"}
    attachments = []
    if attachment is not None:
        when = datetime.combine(document.particulars.issued_on or _UNDATED, time())
        attachments.append(
            weasyprint.Attachment(
                string=attachment.encode(),
                name=ATTACHMENT_NAME,
                description="The evaluation that this report was calculated from",
                created=when,
                modified=when,
                relationship="Source",
            )
        )
    with _rendering():
        content: bytes = _lay_out(page, cache=writer.strips, **options).write_pdf(attachments=attachments, **options)
    return content


def unprintable(characters: str) -> list[str]:
    """Those of the characters for which WeasyPrint finds no glyph in any installed font."""
    sans, _ = fonts.css_families(fonts.east_asian_region(characters))
    with _rendering():
        laid_out = _lay_out(f'<p style="font-family: {sans}">{escape(" ".join(characters))}')
        laid_out.write_pdf()
    return sorted({chr(code) for font in laid_out.fonts.values() for code in font.missing})


class _StripWriter(HtmlWriter):
    """Writes runs of plain one-line cells as pictures, which WeasyPrint then finds ready in its image cache."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.strips: dict[str, Any] = {}
        self._typesetter = Typesetter()

    def body_cells(self, fitted: Grid) -> list[str]:
        edges = [0.0, *accumulate(fitted.widths_pt)]
        line_pt = fitted.size_pt * grid.LINE_HEIGHT
        padding_pt = 2 * self.document.look.cell_padding_pt
        heights = [line_pt + padding_pt] * len(fitted.body)
        written = []
        for n, row in enumerate(fitted.body):
            lines = {cell.column: fitted.lines_of(cell) for cell in row.cells}
            for cell in row.cells:
                # The last row of a merged cell grows to hold whatever the rows above it have no room for.
                last = n + cell.down - 1
                heights[last] = max(heights[last], lines[cell.column] * line_pt + padding_pt - sum(heights[n:last]))
            parts = []
            for simple, run in groupby(row.cells, lambda cell: lines[cell.column] == 1 and _is_simple(row, cell)):  # noqa: B023
                for cells in _adjacent(list(run)):
                    parts.append(
                        self._strip(fitted, edges, cells, heights[n]) if simple else "".join(map(self.cell, cells))
                    )
            written.append("".join(parts))
        return written

    def _strip(self, fitted: Grid, edges: Sequence[float], cells: Sequence[Cell], height_pt: float) -> str:
        start, padding_pt = edges[cells[0].column], grid.PADDING_EM * fitted.size_pt + 0.25
        slots = [
            Slot(str(c.text), edges[c.column] - start, edges[c.column + 1] - start, c.align, padding_pt + c.inset_pt)
            for c in cells
        ]
        address = f"strip:{len(self.strips)}"
        self.strips[address] = Strip(slots, height_pt, self.document.look, self._typesetter)
        return f'<td class="strip" colspan="{len(cells)}"><img src="{address}"></td>'


def _is_simple(row: GridRow, cell: Cell) -> bool:
    plain_cell = cell.across == cell.down == 1 and row.role != "banner"
    return plain_cell and isinstance(cell.text, str) and SIMPLE_TEXT.fullmatch(cell.text) is not None


def _adjacent(cells: list[Cell]) -> Iterator[list[Cell]]:
    """Cut wherever a merged cell from a row above stands between two of these."""
    for _, run in groupby(enumerate(cells), lambda entry: entry[1].column - entry[0]):
        yield [cell for _, cell in run]
