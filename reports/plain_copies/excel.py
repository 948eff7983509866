"""A plain copy as a workbook, with a sheet for each section. Each formula is stored with the frozen figure."""

from collections.abc import Sequence
from datetime import datetime, time
from io import BytesIO
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from reports.plain_copies.parts import Copy, FrozenFigure, PlainCell, PlainSection
from reports.sheet_names import sheet_name

_FIRST_COLUMNS_WIDTH, _COLUMN_WIDTH = 30, 16


def write_excel(copy: Copy) -> bytes:
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        created = datetime.combine(copy.issued_on, time())
        workbook.set_properties({"title": copy.title, "author": copy.lab, "created": created})
        for section in copy.sections:
            _SheetWriter(workbook, sheet_name(section.title, workbook.sheetnames)).write(copy, section)
    return content.getvalue()


class _SheetWriter:
    def __init__(self, workbook: Any, name: str) -> None:
        self._workbook, self._sheet = workbook, workbook.add_worksheet(name)
        self._styles: dict[str, Any] = {}
        self._row = 0

    def write(self, copy: Copy, section: PlainSection) -> None:
        self._sheet.set_column(0, 1, _FIRST_COLUMNS_WIDTH)
        self._sheet.set_column(2, 30, _COLUMN_WIDTH)
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)
        self._append([copy.notice], italic=True)
        self._append([f"{copy.reference}: {section.title}"], bold=True, font_size=13)
        for label, text in section.facts:
            for n, line in enumerate(text.splitlines()):
                self._append(["" if n else label, line])
        for table in section.tables:
            self._row += 1
            self._append([table.title], bold=True)
            self._append(table.columns, bold=True, text_wrap=True, bg_color="#e4e4e4", valign="top")
            for row in table.rows:
                self._append(row, text_wrap=True, valign="top")
            self._append([table.note], italic=True)

    def _append(self, cells: Sequence[PlainCell], **style: object) -> None:
        addresses = [xl_rowcol_to_cell(self._row, column) for column in range(len(cells))]
        for address, cell in zip(addresses, cells, strict=True):
            if not isinstance(cell, FrozenFigure):
                self._write_text(address, cell, self._style(align="left", indent=1, **style))
                continue
            decimals = "0" * len(cell.text.partition(".")[2])
            shown = self._style(num_format=f"0.{decimals}".rstrip("."), valign="top")
            if cell.formula:
                self._sheet.write_formula(address, f"={cell.formula.format(*addresses)}", shown, cell.value)
            else:
                self._sheet.write_number(address, cell.value, shown)
        self._row += 1

    def _write_text(self, address: str, text: str, style: Any) -> None:
        if text.startswith("<r>"):
            # Written whole, XlsxWriter would take it for its own markup.
            self._sheet.write_rich_string(address, "<", self._style(), text[1:], style)
        elif text:
            self._sheet.write_string(address, text, style)

    def _style(self, **properties: object) -> Any:
        if (key := str(properties)) not in self._styles:
            self._styles[key] = self._workbook.add_format(properties)
        return self._styles[key]
