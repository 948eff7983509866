"""The sheet of a permissive change. It has the report's own section, as text."""

from reports.documents.model import Facts, Paragraph, Table
from reports.documents.model.permissive_change import PermissiveChange
from reports.documents.model.text import plain
from reports.documents.sections.permissive_change import blocks
from reports.documents.tables.report import PrintedReport
from reports.documents.writers.excel.sheets import ExcelSheet


def write_permissive_change(sheet: ExcelSheet, report: PrintedReport, change: PermissiveChange) -> None:
    sheet.title(report.words("change.title"))
    for block in blocks(report, change):
        if isinstance(block, Paragraph):
            sheet.append([plain(block.text)], measure=False)
        elif isinstance(block, Facts):
            for label, value in block.entries:
                for number, line in enumerate(plain(value).splitlines()):
                    sheet.append(["" if number else plain(label), line], measure=False)
        elif isinstance(block, Table):
            sheet.skip()
            sheet.title(plain(block.title))
            sheet.headings([plain(column.heading) for column in block.columns])
            for row in block.lines:
                sheet.append([plain(cell).replace("\n", ", ") for cell in row.cells])
