"""For each antenna configuration: the modes of each band, then a table of worst cases that the totals close."""

from labmpe.exposure import display
from labmpe.exposure.result import Row
from reports.documents.model import Column, Section, Table
from reports.documents.model.ordering import grouped
from reports.documents.sections.results import shared
from reports.documents.tables.chains import by_port
from reports.documents.tables.measures import Measure, Measures
from reports.documents.tables.notes import reading_notes
from reports.documents.tables.quantities import quantity_table
from reports.documents.tables.report import PrintedReport
from reports.documents.tables.results import MpeResults
from reports.documents.tables.rows import distances_cm, ratio_groups
from reports.documents.tables.totals import summed_rows, totals_tables
from reports.documents.tables.wide import ResultTables, TablePlan

MAX_ROWS_WITH_TOTALS = 12
"""A longer table may break across pages, so the totals get a table of their own with the rows that they sum."""


def build(report: PrintedReport) -> Section:
    configurations = grouped(report.bands, lambda band: band.configuration)
    parts = {
        name: shared.information(report, bands, with_note=n == 0)
        for n, (name, bands) in enumerate(configurations.items())
    }
    result_tables = ResultTables(report)
    for regime_result in report.result.regimes:
        rows = report.printed_rows(regime_result)
        if not rows:
            continue
        present = grouped(rows, lambda row: row.radiated.mode.configuration or "")
        names = [name for name in configurations if name in present]
        in_last = set(map(id, present[names[-1]]))
        closes = len(in_last) <= MAX_ROWS_WITH_TOTALS and in_last.issuperset(map(id, summed_rows(regime_result)))
        groups = ratio_groups(regime_result)
        tables: list[Table] = []
        for name in names:
            totals = groups if closes and name == names[-1] else ()
            new = _worst_cases(result_tables, MpeResults(report, regime_result, present[name], totals))
            tables += new
            parts[name] += new
        last = parts[names[-1]]
        last += reading_notes(report, regime_result, rows, tables)
        last += totals_tables(report, regime_result) if groups and not closes else []
        last += quantity_table(report, regime_result, rows)
    if set(parts) <= {""}:
        return shared.results_section(report, parts.get("", ()))
    subsections = [Section(_title(report, name), blocks) for name, blocks in parts.items()]
    return shared.results_section(report, (), subsections)


def _title(report: PrintedReport, configuration: str) -> str:
    return report.words(
        "results.configuration" if configuration else "results.no_configuration", configuration=configuration
    )


def _worst_cases(result_tables: ResultTables, mpe_results: MpeResults) -> list[Table]:
    report, regime_result, rows = result_tables.report, mpe_results.regime_result, mpe_results.rows
    chosen = report.settings.columns
    if all(id(row.radiated) in result_tables.explained for row in rows if by_port(row.radiated)):
        chosen = tuple(name for name in chosen if name != "chains")

    def band_name(row: Row) -> str:
        return report.band_of(row.radiated).name

    title, mode = shared.table_title(report, regime_result), Measures(report).mode()
    plans = [TablePlan(title, mpe_results, [mode], chosen, band_name)]
    # A band with one row is named in that row, unless a banner in place of that column keeps the table in one piece.
    if len(set(map(band_name, rows))) == len(rows):
        plans.insert(0, TablePlan(title, mpe_results, [_radio_and_band(report), mode], chosen))
    tables = result_tables.readable(*plans)
    tables[-1].lead = [
        (report.words("label.environment"), regime_result.table.title),
        (report.words("label.distance"), distances_cm(rows)),
    ]
    return tables


def _radio_and_band(report: PrintedReport) -> Measure:
    def name(row: Row) -> str:
        band = report.band_of(row.radiated)
        return f"{band.radio}\n{display.span(band.span)} MHz"

    return Measure(Column(report.heading("radio_and_band"), "words", merge=True), name)
