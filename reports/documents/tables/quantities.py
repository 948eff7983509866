"""On request: every quantity that a standard limits, each beside its own limit."""

from collections.abc import Sequence

from labmpe.exposure.display import NOTHING
from labmpe.exposure.regimes.limits import QUANTITY_NAMES, Limit
from labmpe.exposure.result import RegimeResult, Row
from reports.documents.model import Block, Column
from reports.documents.tables.comparisons import compare, unit_of
from reports.documents.tables.measures import Measure, Measures
from reports.documents.tables.notes import field_formulas, note
from reports.documents.tables.report import PrintedReport, short_name
from reports.documents.tables.results import quantity_heading, row_table


def quantity_table(report: PrintedReport, regime_result: RegimeResult, rows: Sequence[Row]) -> list[Block]:
    rows, regime = [row for row in rows if row.limit], regime_result.regime
    if "all_quantities" not in report.settings.extras:
        return []
    limits = {id(row): _lowest_limits(regime_result, row) for row in rows}
    quantities = [name for name in QUANTITY_NAMES if any(name in of_row for of_row in limits.values())]
    if len(quantities) < 2:
        return []

    def measure(quantity: str, part: str) -> Measure:
        def cell(row: Row) -> str:
            limit = limits[id(row)].get(quantity)
            return str(getattr(compare(report, regime, row, limit), part)) if limit else NOTHING

        group = quantity_heading(quantity, unit_of(report, regime, quantity))
        return Measure(Column(report.heading(part), group=group), cell)

    of = Measures(report, rows)
    columns = [of.radio(), of.mode_and_configuration(), of.frequency()]
    columns += (measure(quantity, part) for quantity in quantities for part in ("value", "limit"))
    title = report.words("results.quantity_table", standard=short_name(regime))
    return [row_table(report, title, rows, columns), *note(field_formulas(report, quantities))]


def _lowest_limits(regime_result: RegimeResult, row: Row) -> dict[str, Limit]:
    highest_first = sorted(regime_result.table.candidates(row.radiated.span), key=lambda limit: -limit.mw_cm2)
    return {limit.quantity: limit for limit in highest_first}
