"""Results in as many tables as it takes to print them in readable type."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from labmpe.exposure.display import NOTHING
from labmpe.exposure.result import Row
from reports.documents.model import Table
from reports.documents.model.widths import is_readable
from reports.documents.tables.columns import input_columns, name_columns
from reports.documents.tables.measures import Measure, Measures
from reports.documents.tables.report import PrintedReport
from reports.documents.tables.results import Banner, MpeResults, row_table

FEWEST_INPUTS = 3
"""In one table, however much room the names take."""


class TablePlan(NamedTuple):
    """What a table of results is to hold."""

    title: str
    mpe_results: MpeResults
    labels: Sequence[Measure]
    """The first columns."""
    chosen: Sequence[str]
    """The ids of the columns that follow."""
    banner: Banner | None = None


@dataclass
class ResultTables:
    """The tables of one section."""

    report: PrintedReport
    explained: set[int] = field(default_factory=set)
    """By `id()`, the radiated powers that are worked out already. Another standard need not repeat that."""

    def readable(self, *plans: TablePlan) -> list[Table]:
        """The first plan that fits the page as one table. If none does, the first plan in several tables."""
        for plan in plans:
            of = Measures(self.report, plan.mpe_results.rows)
            columns = [*_names(plan, of, plan.chosen), *input_columns(of, plan.chosen)]
            if is_readable(table := plan.mpe_results.table(plan.title, columns, plan.banner)):
                self.explained.update(map(id, of.radiated_powers))
                return [table]
        return [*self._to_eirp(plans[0]), self._from_eirp(plans[0])]

    def _to_eirp(self, plan: TablePlan) -> list[Table]:
        of = Measures(self.report, [row for row in plan.mpe_results.rows if id(row.radiated) not in self.explained])
        self.explained.update(map(id, of.radiated_powers))
        inputs = input_columns(of, [*plan.chosen, "eirp"], with_distance=False)
        return list(in_parts(self.report, of.rows, _names(plan, of, plan.chosen), inputs, plan.banner))

    def _from_eirp(self, plan: TablePlan) -> Table:
        of = Measures(self.report, plan.mpe_results.rows)
        columns = _names(plan, of, ["frequency"] if "frequency" in plan.chosen else [])
        columns.append(of.eirp(self.report.settings.power_unit)[-1])
        columns += [of.distance()] if of.shows_distance else []
        return plan.mpe_results.table(plan.title, columns, plan.banner)


def _names(plan: TablePlan, of: Measures, chosen: Sequence[str]) -> list[Measure]:
    return [*plan.labels, *name_columns(of, chosen, band_is_shown=plan.mpe_results.band_is_shown)]


def in_parts(
    report: PrintedReport,
    rows: Sequence[Row],
    names: Sequence[Measure],
    inputs: Sequence[Measure],
    banner: Banner | None = None,
    title_key: str = "results.eirp_table",
) -> Iterator[Table]:
    """The way to the EIRP. Inputs that do not fit go on in another table, which repeats the names."""
    title = report.words(title_key)

    def table_of(part: Sequence[Measure]) -> Table:
        filled = [row for row in rows if any(measure.value(row) != NOTHING for measure in part)]
        return row_table(report, title, filled, [*names, *part], banner)

    while rows and inputs:
        count = len(inputs)
        while not is_readable(table := table_of(inputs[:count])) and count > FEWEST_INPUTS:
            count = _earlier_cut(inputs, count)
        if table.lines:
            yield table
        # What follows the chains is calculated from their sum, so that is printed again.
        carried = Measures(report, rows).reading() if _ends_chains(inputs, count) else []
        title, inputs = report.words(f"{title_key}_continued"), [*carried, *inputs[count:]]


def _ends_chains(inputs: Sequence[Measure], count: int) -> bool:
    return count < len(inputs) and bool(inputs[count - 1].column.group) and not inputs[count].column.group


def _earlier_cut(inputs: Sequence[Measure], count: int) -> int:
    """The end of the chains, if that lies before `count`. Otherwise the middle, so that no part is left very short."""
    ends = (n for n in range(FEWEST_INPUTS, count) if _ends_chains(inputs, n))
    return next(ends, max(FEWEST_INPUTS, (count + 1) // 2))
