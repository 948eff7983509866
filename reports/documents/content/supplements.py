"""What follows a standard's results, where it applies."""

from labmpe.exposure.former import former_keywords
from labmpe.exposure.result import RegimeResult
from reports.documents.model import Block
from reports.documents.sections import exemptions, figures
from reports.documents.sections.results import by_method
from reports.documents.tables.notes import reading_notes
from reports.documents.tables.quantities import quantity_table
from reports.documents.tables.report import PrintedReport
from reports.documents.tables.shares import share_blocks


@former_keywords(judged="regime_result")
def blocks(report: PrintedReport, regime_result: RegimeResult) -> list[Block]:
    rows = report.printed_rows(regime_result)
    notes = [*reading_notes(report, regime_result, rows, []), *quantity_table(report, regime_result, rows)]
    others = [*by_method.blocks(report, [regime_result]), *share_blocks(report, regime_result)]
    return [*notes, *others, *exemptions.blocks(report, regime_result), *figures.blocks(report, regime_result)]


Report = PrintedReport
"""The former name, which layout files may use."""
