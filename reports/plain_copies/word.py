"""A plain copy as a Word file."""

from collections.abc import Sequence
from datetime import datetime, time
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.shared import Mm, Pt, RGBColor

from reports.plain_copies.parts import UNCONTROLLED, Copy, FrozenFigure, PlainCell, PlainTable

# On its side, for the widest tables.
_PAPER_MM = {"A4": (297, 210), "Letter": (279.4, 215.9)}
_MARGIN_MM = 18
_LOGO_PT = (110, 32)
# A column's width follows its longest text, within these numbers of characters.
_NARROWEST, _WIDEST = 9, 60


def write_word(copy: Copy) -> bytes:
    file = docx.Document()
    _set_styles(file)
    width_mm = _set_up_pages(file, copy)
    file.add_heading(copy.title, 0)
    file.add_paragraph().add_run(copy.notice).italic = True
    for section in copy.sections:
        file.add_heading(section.title, 1)
        if section.facts:
            _add_rows(file.add_table(0, 2), section.facts, [0.2 * width_mm, 0.8 * width_mm])
        for table in section.tables:
            _add_table(file, table, width_mm)
    properties = file.core_properties
    properties.title, properties.author, properties.comments = copy.title[:255], copy.lab[:255], UNCONTROLLED
    properties.created = properties.modified = datetime.combine(copy.issued_on, time())
    file.save(content := BytesIO())
    return _without_times(content)


def _set_styles(file: Any) -> None:
    for name, size_pt in (("Normal", 8.5), ("Title", 18), ("Heading 1", 13), ("Heading 2", 10)):
        font = file.styles[name].font
        font.element.get_or_add_rPr().get_or_add_rFonts().attrib.clear()
        font.name, font.size, font.color.rgb = "Arial", Pt(size_pt), RGBColor(0, 0, 0)
    spacing = file.styles["Normal"].paragraph_format
    spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(1.5), Pt(1.5), 1
    # python-docx's blank file has a second copy of its styles. Word offers a repair if the two differ.
    [key] = (key for key, link in file.part.rels.items() if link.reltype.endswith("stylesWithEffects"))
    file.part.drop_rel(key)


def _set_up_pages(file: Any, copy: Copy) -> float:
    """Gives the width of the text, in millimetres."""
    page, (width_mm, height_mm) = file.sections[0], _PAPER_MM[copy.paper]
    page.orientation, page.page_width, page.page_height = WD_ORIENT.LANDSCAPE, Mm(width_mm), Mm(height_mm)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(_MARGIN_MM)
    page.header_distance = page.footer_distance = Mm(_MARGIN_MM / 2)
    page.header.paragraphs[0].text = f"{copy.reference}. {UNCONTROLLED}"
    page.footer.paragraphs[0].text = copy.lab
    if copy.logo:
        logo = file.add_picture(BytesIO(copy.logo))
        scale = min(Pt(_LOGO_PT[0]) / logo.width, Pt(_LOGO_PT[1]) / logo.height)
        logo.width, logo.height = round(logo.width * scale), round(logo.height * scale)
    return width_mm - 2 * _MARGIN_MM


def _add_table(file: Any, table: PlainTable, width_mm: float) -> None:
    if table.title:
        file.add_heading(table.title, 2)
    longest = [max((len(str(row[n])) for row in table.rows), default=0) for n in range(len(table.columns))]
    shares = [min(max(length, _NARROWEST), _WIDEST) for length in longest]
    grid = file.add_table(0, len(table.columns), "Table Grid")
    _add_rows(grid, [table.columns, *table.rows], [width_mm * share / sum(shares) for share in shares])
    heading = grid.rows[0]
    heading._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
    for cell in heading.cells:
        cell.paragraphs[0].runs[0].bold = cell.paragraphs[0].paragraph_format.keep_with_next = True
    if table.note:
        file.add_paragraph(table.note)


def _add_rows(grid: Any, rows: Sequence[Sequence[PlainCell]], widths_mm: Sequence[float]) -> None:
    grid.autofit = False
    for column, width_mm in zip(grid.columns, widths_mm, strict=True):
        column.width = Mm(width_mm)
    for row in rows:
        for cell, value in zip(grid.add_row().cells, row, strict=True):
            paragraph = cell.paragraphs[0]
            paragraph.add_run(str(value))
            if isinstance(value, FrozenFigure):
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT


def _without_times(package: BytesIO) -> bytes:
    """Without the time of writing, two installations that restore one backup give the same bytes."""
    with ZipFile(package) as source, ZipFile(content := BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(ZipInfo(name), source.read(name), ZIP_DEFLATED)
    return content.getvalue()
