"""An expected figure beside the one that this version computes."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from labmpe.exposure import display

DB_TOLERANCE = 0.015
RELATIVE_TOLERANCE = 0.0035
COLUMNS = ("Row", "Figure", "Unit", "Expected", "Computed", "Difference", "Tolerance", "Result")

Basis = Literal["exact", "rounded", "from readings"]


@dataclass(frozen=True)
class PublishedComparison:
    place: str
    figure: str
    unit: str
    published: str
    """The expected figure, with the digits that its source prints."""
    computed: float | None
    basis: Basis

    @property
    def _places(self) -> int:
        return -int(Decimal(self.published).as_tuple().exponent)

    @property
    def difference(self) -> float | None:
        return None if self.computed is None else self.computed - float(self.published)

    @property
    def tolerance(self) -> float:
        if self.basis == "exact":
            return 0.0
        rounding = 0.5 * 10.0**-self._places
        if self.basis == "rounded":
            return rounding
        return rounding + (DB_TOLERANCE if self.unit.startswith("dB") else RELATIVE_TOLERANCE * float(self.published))

    @property
    def agrees(self) -> bool:
        return self.difference is not None and abs(self.difference) <= self.tolerance

    @property
    def cells(self) -> tuple[str, ...]:
        """Its line of the record, under COLUMNS."""
        figures = (display.fixed(value, self._places + 2) for value in (self.computed, self.difference, self.tolerance))
        return self.place, self.figure, self.unit, self.published, *figures, "agrees" if self.agrees else "DIFFERS"


@dataclass(frozen=True)
class Case:
    title: str
    about: str
    source: str
    comparisons: tuple[PublishedComparison, ...]
    is_published: bool = True
    """Otherwise its figures were worked out from the rule."""

    @property
    def differing(self) -> int:
        return sum(not comparison.agrees for comparison in self.comparisons)
