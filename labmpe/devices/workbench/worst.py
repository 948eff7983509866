"""The worst figure of each mode, which the grid shows while the mode is collapsed."""

from heapq import nlargest
from typing import NamedTuple

from labmpe.devices.decisions import css_class, decision_of
from labmpe.devices.sheet import Item
from labmpe.devices.workbench.state import WorkbenchState
from labmpe.exposure import display
from labmpe.exposure.findings import Place
from labmpe.exposure.result import Row, badness
from labmpe.messages import say


class WorstFigure(NamedTuple):
    figure: str
    source: str
    """The method that decides, the frequency and the standard."""
    css_class: str


def worst_of_mode(workbench: WorkbenchState, mode: Item) -> WorstFigure | None:
    """By its rows alone. None if it has none."""
    rows = [row for rows in workbench.rows_by_mode.get(mode.uid, {}).values() for row in rows]
    # Of the rows that MPE decides, only the highest ratio can be the worst. The others need no assessment.
    by_mpe = nlargest(1, (row for row in rows if row.mpe_applies), key=lambda row: row.ratio or 0)
    worst = max([*by_mpe, *(row for row in rows if not row.mpe_applies)], key=badness, default=None)
    return _figure(worst, worst.conditions.regime.name) if worst else None


def errors_by_mode(workbench: WorkbenchState) -> dict[str, WorstFigure]:
    """By the mode's uid. The page shows this in place of the worst figure, unless that does not pass either."""
    errors: dict[str, WorstFigure] = {}
    for finding in workbench.snapshot.result.findings:
        if finding.severity == "error" and isinstance(finding.place, Place) and (mode := finding.place.mode):
            errors.setdefault(mode.id or "", WorstFigure("Inconclusive", finding.title, "inconclusive"))
    return errors


def _figure(row: Row, standard: str) -> WorstFigure:
    where = f"{display.given(mhz)} MHz · {standard}" if (mhz := row.radiated.mhz) else standard
    if row.mpe_applies and not row.needs_measured_field:
        return WorstFigure(
            say("workbench.decision.ratio", ratio=display.ratio(row.ratio)),
            f"MPE · {where}",
            css_class(row.verdict, row.ratio),
        )
    decision = decision_of(row)
    looks = css_class(row.verdict, decision.usage)
    return WorstFigure(decision.figures or display.NOTHING, f"{decision.method} · {where}", looks)
