"""The densities and exclusion values that an old report printed, beside those that its own powers and gains give."""

import math
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from labmpe.exposure import Result, evaluate, result
from labmpe.exposure.evaluation.overrides import override
from labmpe.exposure.methods.assessment import ExclusionValue
from labmpe.exposure.physics import to_db
from labmpe.tabular.merge.merger import RowChange, new_evaluation
from labmpe.tabular.table import ImportedTable

# A row needs a frequency to be worked out, though its density does not depend on it. No verdict is shown for it.
_ANY_BAND = (Decimal(2400), Decimal(2400))
_AGREES_WITHIN = 0.005


class RecheckedRow(NamedTuple):
    change: RowChange
    ours: result.Row | None
    """None where the table gives too little, as when it has no gain."""
    density_differs: bool

    @property
    def printed_mw_cm2(self) -> Decimal | None:
        return self.change.row.stated_mw_cm2

    @property
    def exclusion(self) -> ExclusionValue | None:
        """Ours at the row's own frequency, where the report printed one. The verdict takes the top of the band."""
        row = self.change.row
        decided = self.ours.decided_by if self.ours and row.stated_exclusion_value is not None and row.span else None
        if not decided or not decided.exclusion:
            return None
        per_mw = decided.exclusion.unrounded / decided.value * math.sqrt(float(row.mhz or decided.mhz) / decided.mhz)
        of_whole_mw = per_mw * math.floor(decided.value + 0.5)
        return decided.exclusion._replace(unrounded=per_mw * decided.value, rounded=of_whole_mw)

    @property
    def figures(self) -> tuple[Decimal, float] | None:
        """The printed figure and ours."""
        if self.exclusion and (printed := self.change.row.stated_exclusion_value) is not None:
            return printed, self.exclusion.unrounded
        density = self.ours.density_mw_cm2 if self.ours else None
        return None if self.printed_mw_cm2 is None or density is None else (self.printed_mw_cm2, density)

    @property
    def differs(self) -> bool:
        """An exclusion value may be that of the power in whole mW, as the rule has it, or of the exact power."""
        if not self.exclusion or not self.figures:
            return self.density_differs
        printed, ours = self.figures
        slack = max(ours * _AGREES_WITHIN, 10.0 ** min(int(printed.as_tuple().exponent), 0))
        return all(abs(float(printed) - figure) > slack for figure in (ours, self.exclusion.rounded))

    @property
    def difference_db(self) -> float | None:
        """Negative where the report understates the figure."""
        return to_db(float(self.figures[0]) / self.figures[1]) if self.figures and all(self.figures) else None


class Recheck(NamedTuple):
    comparisons: list[RecheckedRow]
    result: Result
    has_verdict: bool
    """Whether every row has its own frequency, and could be worked out."""


def recheck(table: ImportedTable, *, fcc_procedure: str | None = None, body_part: str | None = None) -> Recheck:
    """BadInput while a cell is bad or a question is open."""
    rows = [row if row.span else replace(row, band=_ANY_BAND) for row in table.rows]
    merged = new_evaluation(replace(table, rows=rows), "Report check")
    distance_cm = table.ledger.choices.distance_cm
    found = evaluate(
        override(merged.evaluation, distance_cm=distance_cm, fcc_procedure=fcc_procedure, body_part=body_part)
    )
    ours = {row.radiated.place.path: row for row in found.regimes[0].rows}
    differing = {finding.place.path for finding in found.findings if finding.code == "stated-differs"}
    comparisons = [
        RecheckedRow(change._replace(row=row), ours.get(path), path in differing)
        for row, change, path in zip(table.rows, merged.changes, merged.paths, strict=True)
    ]
    return Recheck(comparisons, found, all(one.ours and one.change.row.span for one in comparisons))
