"""A Word or PDF report's tables, each with its titles and notes, and joined again where a page broke it."""

import re

from labmpe.exposure.technologies import technology_of
from labmpe.tabular.files.sheets import SheetLine, SourceSheet
from labmpe.tabular.shapes.blocks import Known, has_figures, is_figure, is_header
from labmpe.tabular.vocabulary import bands, titles, units
from labmpe.tabular.vocabulary.headings import chain_in

_MAX_TITLES = 4
_MAX_NOTES = 12
_CONTINUED = re.compile(r"cont(inued|\.|'d)|forts|[续續続]|계속", re.IGNORECASE)
_SECTION_HEADING = re.compile(r"\d+(\.\d+)+\.? \S|(table|tabelle|表|표) ?\d", re.IGNORECASE)


def gather_tables(parts: list[SourceSheet], known: Known) -> list[SourceSheet]:
    """The tables, named and numbered in order, and then the text that belongs to none of them."""
    tables: list[SourceSheet] = []
    last_pages: dict[SourceSheet, int | None] = {}
    text: dict[int | None, list[SheetLine]] = {}
    waiting: list[tuple[int | None, SheetLine]] = []
    for part in (*parts, None):
        if part and part.is_prose:
            waiting += [(part.page, line) for line in part.lines]
            continue
        notes = _take_notes(waiting) if tables else []
        if tables:
            tables[-1].lines += notes
        if part:
            earlier = next(
                (table for table in tables[::-1][:3] if _continues(part, table, last_pages[table], known)), None
            )
            if any(
                _SECTION_HEADING.match(line.text) and not _CONTINUED.search(line.text)
                for _, line in waiting[-_MAX_TITLES:]
            ):
                earlier = earlier if not any(is_header(line, known) for line in part.lines) else None
            above = _take_titles(waiting, part.page, telling_only=bool(earlier))
            table = earlier or SourceSheet(page=part.page)
            tables += [] if earlier else [table]
            table.lines += [*above, *part.lines]
            table.clipped |= part.clipped
            last_pages[table] = part.page
        for page, line in waiting:
            text.setdefault(page, []).append(line)
        waiting = []
    for number, table in enumerate(tables, 1):
        table.name = f"Table {number}" + (f" (page {table.page})" if table.page else "")
    prose = [
        SourceSheet(f"Text of page {page}" if page else "Text", lines, is_prose=True, page=page)
        for page, lines in text.items()
    ]
    for sheet in (*tables, *prose):
        sheet.lines = [SheetLine(number, line.cells) for number, line in enumerate(sheet.lines, 1)]
    return [*tables, *prose]


def _take_notes(waiting: list[tuple[int | None, SheetLine]]) -> list[SheetLine]:
    """The lines right under a table, if the first is marked as a note, down to the next heading."""
    if not waiting or not (titles.is_footnote(waiting[0][1].text) or waiting[0][1].text.startswith(("*", "※"))):
        return []
    notes: list[SheetLine] = []
    page = waiting[0][0]
    while waiting and waiting[0][0] == page and len(notes) < _MAX_NOTES:
        text = waiting[0][1].text
        if notes and (_SECTION_HEADING.match(text) or titles.mode_in(text) or not titles.is_note(text)):
            break
        notes.append(waiting.pop(0)[1])
    return notes


def _take_titles(
    waiting: list[tuple[int | None, SheetLine]], page: int | None, *, telling_only: bool
) -> list[SheetLine]:
    """Where a table goes on, the lines between its parts are mostly the page's header and footer."""
    start = len(waiting)
    while start and len(waiting) - start < _MAX_TITLES and waiting[start - 1][0] == page:
        start -= 1
        if _SECTION_HEADING.match(waiting[start][1].text):
            break
    taken = [entry for entry in waiting[start:] if not telling_only or _is_telling(entry[1].text)]
    waiting[start:] = [entry for entry in waiting[start:] if entry not in taken]
    return [line for _, line in taken]


def _is_telling(text: str) -> bool:
    plain = units.plain(text)
    return bool(technology_of(text) or bands.band_in(text) or chain_in(plain) or re.search(r"\d ?(db|mm|cm)", plain))


def _continues(part: SourceSheet, table: SourceSheet, last_page: int | None, known: Known) -> bool:
    """Whether it has the table's columns, and either no header or, at the top of the next page, the same one."""
    if (part.page or 0) - (last_page or 0) > 1 or not any(map(has_figures, part.lines)):
        return False
    header = next((line for line in table.lines if is_header(line, known)), None)
    first_line = next((line for line in part.lines if len(line.filled()) > 1), None)
    if header is None or first_line is None:
        return False
    if first_line.cells == header.cells:
        return part.page != last_page
    if not has_figures(first_line) or any(is_header(line, known) for line in part.lines):
        return False
    widths = [max(len(line.cells) for line in sheet.lines[:50]) for sheet in (part, table)]
    # A cell that is merged down over the page break has no text on the new page, so the last columns may be missing.
    last = next((line for line in reversed(table.lines) if has_figures(line)), header)
    is_alike = all(
        is_figure(cell) == is_figure(last.cell(n)) and abs(len(cell) - len(last.cell(n))) < 2
        for n, cell in first_line.filled()
    )
    return widths[0] == widths[1] or (widths[0] < widths[1] and part.page != last_page and is_alike)
