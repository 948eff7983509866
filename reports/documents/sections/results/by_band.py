"""For each standard, a table for each band."""

from collections.abc import Iterator
from dataclasses import replace

from labmpe.exposure.result import RegimeResult
from reports.documents.model import Block, Section, Table
from reports.documents.model.ordering import grouped
from reports.documents.sections.results import shared
from reports.documents.tables.measures import Measures
from reports.documents.tables.notes import reading_notes
from reports.documents.tables.quantities import quantity_table
from reports.documents.tables.report import PrintedReport, full_name
from reports.documents.tables.results import MpeResults
from reports.documents.tables.wide import ResultTables, TablePlan


def build(report: PrintedReport) -> Section:
    information = shared.information(report, report.bands)
    tables = ResultTables(report)
    parts = [Section(full_name(part.regime), list(_tables(report, part, tables))) for part in report.result.regimes]
    if len(parts) == 1:
        return shared.results_section(report, [*information, *parts[0].blocks])
    return shared.results_section(report, information, parts)


def _tables(report: PrintedReport, regime_result: RegimeResult, result_tables: ResultTables) -> Iterator[Block]:
    if not (printed := report.printed_rows(regime_result)):
        return
    tables: list[Table] = []
    for band, rows in grouped(printed, lambda row: report.band_of(row.radiated)).items():
        mpe_results = MpeResults(report, regime_result, rows, at_distance=True)
        plan = TablePlan(band.full_name, mpe_results, [Measures(report).mode()], report.settings.columns)
        *inputs, ratio_table = result_tables.readable(plan)
        tables += *(replace(table, title=(f"{band.full_name}: ", table.title)) for table in inputs), ratio_table
    yield from tables
    yield from reading_notes(report, regime_result, printed, tables)
    yield from quantity_table(report, regime_result, printed)
