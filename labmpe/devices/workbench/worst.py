"""The worst figure of each mode, which the grid shows while the mode is collapsed."""

from typing import NamedTuple

from labmpe.devices.decisions import css_class, decision_of
from labmpe.devices.sheet import Item
from labmpe.devices.workbench.state import WorkbenchState
from labmpe.exposure import display, physics
from labmpe.exposure.findings import Place
from labmpe.exposure.result import VERDICT_RANK, Row
from labmpe.messages import say


class WorstFigure(NamedTuple):
    figure: str
    source: str
    """The method that decides, the frequency and the standard."""
    css_class: str


def worst_of_mode(workbench: WorkbenchState, mode: Item) -> WorstFigure | None:
    """By its rows alone. None if it has none."""
    rows = (row for rows in workbench.rows_by_mode.get(mode.uid, {}).values() for row in rows)
    worst = max(rows, key=_rank, default=None)
    return _figure(worst, worst.conditions.regime.name) if worst else None


def errors_by_mode(workbench: WorkbenchState) -> dict[str, WorstFigure]:
    """By the mode's uid. The page shows this in place of the worst figure, unless that does not pass either."""
    errors: dict[str, WorstFigure] = {}
    for finding in workbench.snapshot.result.findings:
        if finding.severity == "error" and isinstance(finding.place, Place) and (mode := finding.place.mode):
            errors.setdefault(mode.id or "", WorstFigure("Inconclusive", finding.title, "inconclusive"))
    return errors


def _rank(row: Row) -> tuple[int, float]:
    """The verdict, then the margin as a ratio of powers, by which the methods can be compared."""
    if row.mpe_applies:
        return VERDICT_RANK[row.verdict], row.ratio or 0
    margin_db = outcome.margin_db if (outcome := row.outcome) else None
    return VERDICT_RANK[row.verdict], 0 if margin_db is None else physics.from_db(-margin_db)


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
