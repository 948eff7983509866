"""Exemptions from routine evaluation. All compare time-averaged values that include tune-up."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from labmpe.exposure import physics
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM
from labmpe.exposure.physics import Span
from labmpe.exposure.regimes.limits import Cell

NOISE = 1e-12
"""Equality is exempt, and must stay so after a round trip through decibels."""

ROUTE_NAMES = {"1mw": "1 mW", "sar-based": "SAR-based", "erp-based": "ERP-based", "eirp": "EIRP"}
ROUTE_PARAGRAPHS = {"1mw": "(i)(A)", "sar-based": "(i)(B)", "erp-based": "(i)(C)", "eirp": ""}


class ExemptionTest(NamedTuple):
    route: str
    quantity: str
    value_mw: float
    threshold_mw: float

    @property
    def fraction(self) -> float:
        return self.value_mw / self.threshold_mw

    @property
    def holds(self) -> bool:
        return self.value_mw <= self.threshold_mw * (1 + NOISE)


def _table(*lines: tuple[float, float, str]) -> list[tuple[float, float, Cell]]:
    return [(low, high, Cell.parse(cell)) for low, high, cell in lines]


# 47 CFR 1.1307(b)(3)(i)(C), Table 1: threshold ERP in W at 1 m.
_FCC_ERP_W = _table(
    (0.3, 1.34, "1920"), (1.34, 30, "3450/f^2"), (30, 300, "3.83"), (300, 1500, "0.0128 f"), (1500, 100_000, "19.2")
)
# RSS-102 Issues 5 and 6: threshold EIRP in W. Each range owns its lower edge.
_ISED_EIRP_W = _table(
    (0, 20, "1"), (20, 48, "4.49/f^0.5"), (48, 300, "0.6"), (300, 6000, "0.0131 f^0.6834"), (6000, math.inf, "5")
)


class CellAt(NamedTuple):
    """A table's cell, at the frequency where it is lowest over a span."""

    value: float
    mhz: float
    cell: Cell


class SarTerms(NamedTuple):
    threshold_mw: float
    mhz: float
    erp_20cm_mw: float
    x: float


def _lowest(lines: list[tuple[float, float, Cell]], span: Span) -> CellAt:
    ends = ((mhz, cell) for low, high, cell in lines for mhz in (max(low, span[0]), min(high, span[1])))
    return min((CellAt(cell.at(mhz), mhz, cell) for mhz, cell in ends), key=lambda found: found.value)


def fcc_erp_cell(span: Span) -> CellAt:
    return _lowest([line for line in _FCC_ERP_W if line[0] <= span[1] and span[0] <= line[1]], span)


def ised_eirp_cell(span: Span) -> CellAt:
    return _lowest([line for line in _ISED_EIRP_W if line[0] <= span[1] and span[0] < line[1]], span)


def _sar_terms_at(mhz: float, distance_cm: float) -> SarTerms:
    ghz = mhz / 1000
    erp_20cm_mw = 2040 * ghz if ghz < 1.5 else 3060
    x = -math.log10(60 / (erp_20cm_mw * math.sqrt(ghz)))
    return SarTerms(erp_20cm_mw * math.pow(min(distance_cm, 20) / 20, x), mhz, erp_20cm_mw, x)


def sar_terms(span: Span, distance_cm: float) -> SarTerms:
    """Pth is monotonic on either side of 1,500 MHz, so its lowest value lies there or at an end."""
    corners = (*span, 1500) if span[0] < 1500 < span[1] else span
    return min(_sar_terms_at(mhz, distance_cm) for mhz in corners)


@lru_cache(maxsize=4096)
def sar_threshold_mw(span: Span, distance_cm: float) -> float | None:
    """Pth of 47 CFR 1.1307(b)(3)(i)(B), or None where it is not valid."""
    if not (span[0] >= 300 and span[1] <= 6000 and 0.5 <= distance_cm <= 40):
        return None
    return sar_terms(span, distance_cm).threshold_mw


@lru_cache(maxsize=4096)
def erp_threshold_mw(span: Span, distance_cm: float) -> float | None:
    """The threshold of 47 CFR 1.1307(b)(3)(i)(C), or None where it is not valid."""
    if span[0] < 0.3 or span[1] > 100_000 or distance_cm < physics.reactive_field_cm(span):
        return None
    return fcc_erp_cell(span).value * (distance_cm / 100) ** 2 * 1000


@lru_cache(maxsize=4096)
def ised_threshold_mw(span: Span) -> float:
    return ised_eirp_cell(span).value * 1000


def _fcc_tests(power_mw: float | None, eirp_mw: float, span: Span, distance_cm: float) -> list[ExemptionTest]:
    erp_mw = eirp_mw / physics.from_db(physics.DIPOLE_GAIN_DB)
    tests = []
    if power_mw is not None:
        tests.append(ExemptionTest("1mw", "P", power_mw, 1.0))
        if threshold := sar_threshold_mw(span, distance_cm):
            tests.append(ExemptionTest("sar-based", "greater of P and ERP", max(power_mw, erp_mw), threshold))
    if threshold := erp_threshold_mw(span, distance_cm):
        tests.append(ExemptionTest("erp-based", "ERP", erp_mw, threshold))
    return tests


def _ised_tests(power_mw: float | None, eirp_mw: float, span: Span, distance_cm: float) -> list[ExemptionTest]:
    if distance_cm < SHORTEST_MPE_DISTANCE_CM or span[1] > 300_000:
        return []
    return [ExemptionTest("eirp", "EIRP", eirp_mw, ised_threshold_mw(span))]


SCHEMES: dict[str | None, Callable[[float | None, float, Span, float], list[ExemptionTest]]] = {
    "fcc": _fcc_tests,
    "ised": _ised_tests,
    None: lambda *_: [],
}
"""By a regime's `exemptions` key: the tests that are valid for a row, in the order in which they are tried."""
