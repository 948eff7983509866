"""A table of limits, and the lowest limit over a span of frequencies."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from labmpe.exposure.former import former_attributes
from labmpe.exposure.physics import IMPEDANCE_OHM, MU_0, W_M2_PER_MW_CM2, Span
from labmpe.messages import say

QUANTITY_NAMES = {"E": "Electric field", "H": "Magnetic field", "B": "Flux density", "S": "Power density"}
FIELD_UNITS = {"E": "V/m", "H": "A/m", "B": "µT"}

_NUMBER = r"[0-9.]+(?:e-?[0-9]+)?"
_CELL = re.compile(rf"f/(?P<divisor>{_NUMBER})|(?P<k>{_NUMBER})(?:(?P<joint>[ /])f(?:\^(?P<n>{_NUMBER}))?)?")


@dataclass(frozen=True)
class Cell:
    """k·fⁿ, written as the standard prints it: "614", "824/f", "180/f^2", "f/1500" or "3.142 f^0.3417"."""

    text: str
    k: float
    n: float
    divisor: float = 1.0

    @classmethod
    def parse(cls, text: str) -> "Cell":
        match = _CELL.fullmatch(text)
        if not match:
            raise ValueError(say("evaluation-errors.limit-cell", cell=repr(text)))
        if match["divisor"]:
            return cls(text, 1.0, 1.0, float(match["divisor"]))
        sign = {None: 0, " ": 1, "/": -1}[match["joint"]]
        return cls(text, float(match["k"]), sign * float(match["n"] or 1))

    def at(self, mhz: float) -> float:
        return self.k * math.pow(mhz, self.n) / self.divisor


@dataclass(frozen=True)
class LimitRange:
    """One printed line of a table. `cells` is keyed by quantity: E, H, B or S."""

    low_mhz: float
    high_mhz: float
    cells: dict[str, Cell]
    s_from_mhz: float | None
    plane_wave: bool
    minutes: str


class Limit(NamedTuple):
    mw_cm2: float
    mhz: float
    quantity: str
    cell: Cell


@former_attributes(judged_from_mhz="applies_from_mhz")
@dataclass(frozen=True, eq=False)
class LimitTable:
    title: str
    clause: str
    ranges: tuple[LimitRange, ...]
    applies_from_mhz: float
    lowest_of_all: bool
    units_per_mw_cm2: float
    standing: str | None = None
    """Of the figures that MPE uses, where that is better than the regime's weakest."""

    @property
    def span(self) -> Span:
        return self.applies_from_mhz, self.ranges[-1].high_mhz

    @property
    def quantities(self) -> list[str]:
        return [quantity for quantity in "EHBS" if any(quantity in line.cells for line in self.ranges)]

    def lowest(self, span: Span) -> Limit | None:
        """The lowest limit over the span as a power density. None if any of the span is outside the table."""
        return _lowest(self, span)

    def lowest_by_quantity(self, span: Span) -> dict[str, float]:
        """The lowest of each quantity that judges somewhere in the span, in the table's own units."""
        found: dict[str, float] = {}
        for limit in self.candidates(span):
            found[limit.quantity] = min(limit.cell.at(limit.mhz), found.get(limit.quantity, math.inf))
        return found

    def candidates(self, span: Span) -> Iterator[Limit]:
        """Every cell is monotonic, so its lowest value lies at an end of its overlap with the span."""
        for low, high, cells in self.pieces:
            if low <= span[1] and span[0] <= high:
                for mhz in sorted({max(low, span[0]), min(high, span[1])}):
                    for quantity, cell in cells.items():
                        yield Limit(self.as_density(quantity, cell.at(mhz)), mhz, quantity, cell)

    @cached_property
    def pieces(self) -> list[tuple[float, float, dict[str, Cell]]]:
        """The ranges that judge, cut where S starts to apply, each with the cells that judge in it."""
        pieces = []
        for line in self.ranges:
            low = max(line.low_mhz, self.applies_from_mhz)
            fields = {quantity: cell for quantity, cell in line.cells.items() if quantity != "S"}
            if line.s_from_mhz:
                pieces.append((low, line.s_from_mhz, fields))
                low = line.s_from_mhz
            only_s = "S" in line.cells and not self.lowest_of_all
            pieces.append((low, line.high_mhz, {"S": line.cells["S"]} if only_s else line.cells))
        return [(float(low), float(high), cells) for low, high, cells in pieces if low < high]

    def as_density(self, quantity: str, value: float) -> float:
        if quantity == "S":
            return value / self.units_per_mw_cm2
        if quantity == "E":
            return value**2 / IMPEDANCE_OHM / W_M2_PER_MW_CM2
        h_a_m = value if quantity == "H" else value * 1e-6 / MU_0
        return IMPEDANCE_OHM * h_a_m**2 / W_M2_PER_MW_CM2


@lru_cache(maxsize=4096)
def _lowest(table: LimitTable, span: Span) -> Limit | None:
    if span[0] < table.span[0] or span[1] > table.span[1]:
        return None
    # Candidates come in rising frequency, and min() keeps the first of equals.
    return min(table.candidates(span), key=lambda limit: limit.mw_cm2)
