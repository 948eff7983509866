"""One table for each standard, and the directional gains worked out in notes."""

from labmpe.exposure.result import Row
from reports.documents.model import Section
from reports.documents.sections.results import by_method, shared
from reports.documents.tables.measures import Measures
from reports.documents.tables.notes import reading_notes
from reports.documents.tables.quantities import quantity_table
from reports.documents.tables.report import PrintedReport
from reports.documents.tables.results import MpeResults
from reports.documents.tables.wide import ResultTables, TablePlan


def build(report: PrintedReport) -> Section:
    blocks = shared.information(report, report.bands)
    printed: list[Row] = []
    result_tables = ResultTables(report)
    for regime_result in report.result.regimes:
        if not (rows := report.printed_rows(regime_result)):
            continue
        of = Measures(report, rows)
        labels = [of.radio(), of.mode_and_configuration(), of.band()]
        mpe_results = MpeResults(report, regime_result, rows, at_distance=True)
        title = shared.table_title(report, regime_result)
        tables = result_tables.readable(TablePlan(title, mpe_results, labels, report.settings.columns))
        blocks += *tables, *reading_notes(report, regime_result, rows, tables)
        blocks += quantity_table(report, regime_result, rows)
        printed += rows
    if "gain_table" not in report.settings.extras:
        blocks += by_method.gain_notes(report, printed)
    return shared.results_section(report, blocks)
