"""The geometry of the plot of limit against frequency. Both axes are logarithmic."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from labmpe.exposure.physics import Span
from labmpe.exposure.regimes import ENVIRONMENT_NAMES, Regime
from labmpe.exposure.regimes.limits import LimitTable

WIDTH, HEIGHT = 1160, 340
LEFT, RIGHT, TOP, BOTTOM = 66, 1128, 24, 292
NARROWEST_BAND = 3
LABEL_SPACING = 26
STEPS_PER_RANGE = 12


class Tick(NamedTuple):
    at: float
    label: str
    """Empty between the decades."""


class Curve(NamedTuple):
    environment: str
    name: str
    points: str


class Strip(NamedTuple):
    x: float
    width: float


class Plot(NamedTuple):
    x_ticks: list[Tick]
    y_ticks: list[Tick]
    curves: list[Curve]
    strips: list[Strip]
    strip_labels: list[Tick]
    """The bands' numbers, run together where they stand too close to read."""


FRAME = {
    "width": WIDTH,
    "height": HEIGHT,
    "left": LEFT,
    "right": RIGHT,
    "top": TOP,
    "bottom": BOTTOM,
    "inner_height": BOTTOM - TOP,
    "centre": (LEFT + RIGHT) // 2,
    "middle": (TOP + BOTTOM) // 2,
}


class _Axis(NamedTuple):
    low: float
    high: float
    start: float
    end: float

    def at(self, value: float) -> float:
        share = math.log(min(max(value, self.low), self.high) / self.low) / math.log(self.high / self.low)
        return round(self.start + share * (self.end - self.start), 1)

    def ticks(self) -> list[Tick]:
        decades = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
        values = ((digit, float(f"{digit}e{decade}")) for decade in decades for digit in range(1, 10))
        return [
            Tick(self.at(value), f"{value:,g}" if digit in (1, 3) else "")
            for digit, value in values
            if self.low <= value <= self.high
        ]


def limit_plot(regime: Regime, bands: Sequence[Span] = ()) -> Plot:
    limits = {environment: _limits(table) for environment, table in regime.tables.items()}
    heights = [math.log10(limit) for points in limits.values() for _, limit in points]
    x = _Axis(*regime.tables["general"].span, LEFT, RIGHT)
    y = _Axis(10.0 ** (math.ceil(min(heights)) - 1), 10.0 ** (math.floor(max(heights)) + 1), BOTTOM, TOP)
    curves = [
        Curve(environment, ENVIRONMENT_NAMES[environment], " ".join(f"{x.at(f)},{y.at(s)}" for f, s in points))
        for environment, points in limits.items()
    ]
    strips = {n: _strip(x, band) for n, band in enumerate(bands, 1) if band[1] >= x.low and band[0] <= x.high}
    return Plot(x.ticks(), y.ticks(), curves, list(strips.values()), _labels(strips))


def _limits(table: LimitTable) -> list[tuple[float, float]]:
    """Sampled within each range, since the strictest quantity can change there."""
    edges = {table.span[0], *(line.high_mhz for line in table.ranges if line.high_mhz > table.span[0])}
    points = []
    for low, high in pairwise(sorted(edges)):
        for step in range(STEPS_PER_RANGE + 1):
            mhz = min(low * (high / low) ** (step / STEPS_PER_RANGE), high)
            if limit := table.lowest((mhz, mhz)):
                points.append((mhz, limit.mw_cm2 * table.units_per_mw_cm2))
    return points


def _strip(x: _Axis, band: Span) -> Strip:
    start, end = map(x.at, band)
    width = max(end - start, NARROWEST_BAND)
    return Strip(round((start + end - width) / 2, 1), round(width, 1))


def _labels(strips: dict[int, Strip]) -> list[Tick]:
    runs: list[list[tuple[int, float]]] = []
    for number, strip in strips.items():
        centre = strip.x + strip.width / 2
        if not runs or centre - runs[-1][-1][1] > LABEL_SPACING:
            runs.append([])
        runs[-1].append((number, centre))
    return [
        Tick(round((run[0][1] + run[-1][1]) / 2, 1), f"{run[0][0]}–{run[-1][0]}" if run[1:] else str(run[0][0]))
        for run in runs
    ]
