"""The table of radios that transmit together and that MPE judges: each radio's worst row, then the totals."""

from labmpe.exposure.result import RegimeResult, Row
from reports.documents.model import Table
from reports.documents.tables.measures import Measures
from reports.documents.tables.report import PrintedReport, short_name
from reports.documents.tables.results import MpeResults
from reports.documents.tables.rows import ratio_groups
from reports.documents.tables.wide import ResultTables, TablePlan


def summed_rows(regime_result: RegimeResult) -> list[Row]:
    indexes = {index for group in ratio_groups(regime_result) for index in group.worst_rows}
    return [regime_result.rows[index] for index in sorted(indexes)]


def totals_tables(report: PrintedReport, regime_result: RegimeResult) -> list[Table]:
    rows, of = summed_rows(regime_result), Measures(report)
    # The readings behind each power are in the results. So is the way to each EIRP, if there is no room for it here.
    chosen = [name for name in report.settings.columns if name not in ("chains", "measured", "tune_up")]
    tables = ResultTables(report, explained={id(row.radiated) for row in rows})
    title = report.words("results.sum_table", standard=short_name(regime_result.regime))
    mpe_results = MpeResults(
        report, regime_result, rows, ratio_groups(regime_result), band_is_shown=False, at_distance=True
    )
    return tables.readable(TablePlan(title, mpe_results, [of.radio(), of.mode_and_configuration()], chosen))
