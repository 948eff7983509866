"""What the methods for an exposure that was measured elsewhere have in common. Such a value is final."""

from __future__ import annotations

from abc import abstractmethod
from typing import TYPE_CHECKING

from labmpe.exposure import display
from labmpe.exposure.findings import Finding, Severity, about_regime
from labmpe.exposure.methods.assessment import Assessment, Method, MethodKind
from labmpe.exposure.steps import Step

if TYPE_CHECKING:
    from labmpe.exposure.methods.row import Row


class Measured(Method):
    kind: MethodKind = "measured"
    keys: tuple[str, ...]
    """The keys of a measurement that it reads."""

    def reads(self, row: Row) -> bool:
        return any(reading(row, key) is not None for key in self.keys)

    @abstractmethod
    def obstacle(self, row: Row) -> Finding | None:
        """For a row that it reads: the error that says why it cannot judge that row. None if it can."""

    @abstractmethod
    def limit_working(self, assessment: Assessment) -> list[Step]:
        """The steps of its working that calculate a limit. A limit that is a plain figure has none."""

    def verdict_step(self, assessment: Assessment) -> Step:
        value, limit = display.compared(assessment.value, assessment.threshold, assessment.unit)
        numbers = f"{value} {'>' if assessment.verdict == 'fail' else '≤'} {limit}"
        return Step(
            self.name, f"{assessment.quantity} ≤ limit", numbers, assessment.verdict, self.clause_of(assessment)
        )

    def clause_of(self, assessment: Assessment) -> str:
        return self.clause


def reading(row: Row, key: str) -> float | None:
    value = getattr(row.radiated.measurement, key, None)
    return None if value is None else float(value)


def about_row(code: str, severity: Severity, row: Row, fact: str, field: str, advice: str) -> Finding:
    return about_regime(code, severity, row.radiated.place, row.conditions.regime.id, fact, field, advice=advice)
