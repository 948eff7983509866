"""What the exemptions have in common: a time-averaged power with tune-up, compared with a threshold in mW."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from labmpe.exposure import display
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM, db, given, milliwatts
from labmpe.exposure.methods.assessment import NOISE, Assessment, Method, MethodKind, Use, is_within
from labmpe.exposure.physics import Span
from labmpe.exposure.regimes import Environment
from labmpe.exposure.regimes.limits import Cell
from labmpe.exposure.regimes.thresholds import Source
from labmpe.exposure.steps import Step, precise
from labmpe.messages import say

if TYPE_CHECKING:
    from labmpe.exposure.methods.row import Row

IS_CLOSE = f"{{distance_cm}}<{given(SHORTEST_MPE_DISTANCE_CM)}"
"""For `Formulas.valid`."""


class Threshold(NamedTuple):
    mw: float
    mhz: float
    """Where in the span it is lowest."""
    distance_cm: float
    """The distance that it is for."""
    sources: tuple[Source, ...]
    share_factor: float | None = 1.0
    """A row's share is this times value/threshold. None where there is no share."""


class Exemption(Method):
    kind: MethodKind = "exemption"
    unit = "mW"
    paragraph = ""
    """Its place within the rule's clause."""
    threshold_name = "threshold"
    shares_when_over = False
    """Whether a row that is over the threshold has a share too."""
    share_sources: tuple[Source, ...] = ()
    least_distance_cm = 0.0
    """It takes a shorter distance as this one."""
    uses: tuple[str, ...]
    """The powers that it compares: "power", "erp" or "eirp"."""
    where_valid: str

    def __init__(self, clause: str, standing: str) -> None:
        self.clause, self.standing = clause + self.paragraph, standing

    @abstractmethod
    def value_mw(self, power_mw: float | None, eirp_mw: float) -> float | None:
        """None if it needs a power that is not known."""

    @abstractmethod
    def threshold(self, span: Span, distance_cm: float, use: Use) -> Threshold | None:
        """The lowest over the span. None where the exemption is not valid."""

    def threshold_working(self, assessment: Assessment, threshold: str) -> Iterable[Step]:
        return ()

    def exclusion_working(self, assessment: Assessment) -> list[Step]:
        """The steps to the assessment's `exclusion`, if it has one."""
        return []

    def threshold_for(self, row: Row) -> Threshold | None:
        return _threshold(self, row.radiated.span, row.distance_cm, row.conditions.use)

    def assess(self, row: Row) -> Assessment | None:
        if row.eirp_mw is None or (threshold := self.threshold_for(row)) is None:
            return None
        if (value := self.value_mw(row.average_power_mw, row.eirp_mw)) is None:
            return None
        passes = is_within(value, threshold.mw)
        has_share = threshold.share_factor and (passes or self.shares_when_over)
        return Assessment(
            method=self,
            row=row,
            value=value,
            threshold=threshold.mw,
            # Over a threshold, only a measurement can tell.
            verdict="pass" if passes else "inconclusive",
            share=(threshold.share_factor or 0) * value / threshold.mw if has_share else None,
            mhz=threshold.mhz,
            distance_cm=threshold.distance_cm,
            quantity=self.quantity,
            unit=self.unit,
            sources=threshold.sources,
            share_sources=self.share_sources,
        )

    def outcome_word(self, *, passes: bool) -> str:
        if self.kind == "exclusion":
            return "excluded" if passes else "not excluded"
        return "exempt" if passes else "not exempt"

    def working(self, assessment: Assessment) -> list[Step]:
        value, threshold = display.compared(assessment.value, assessment.threshold, self.unit)
        formula = f"{self.quantity} ≤ {self.threshold_name}"
        numbers = f"{value} {'≤' if assessment.passes else '>'} {threshold}"
        return [
            *self.threshold_working(assessment, f"{milliwatts(assessment.threshold)} mW"),
            Step(self.title, formula, numbers, self.outcome_word(passes=assessment.passes), self.clause),
        ]

    def share_working(self, assessment: Assessment) -> Step | None:
        threshold = self.threshold_for(assessment.row)
        if assessment.share is None or threshold is None:
            return None
        times = "" if threshold.share_factor == 1 else f"{given(threshold.share_factor)} × "
        formula = say("methods.share.by-method", formula=f"share = {times}value / threshold", method=self.title)
        numbers = f"{times}{precise(assessment.value)} / {precise(assessment.threshold)}"
        return share_step(assessment, formula, numbers)

    def not_valid_step(self) -> Step:
        return Step(self.title, self.where_valid, "", "does not apply", self.clause)


@lru_cache(maxsize=16384)
def _threshold(exemption: Exemption, span: Span, distance_cm: float, use: Use) -> Threshold | None:
    return exemption.threshold(span, distance_cm, use)


def share_step(assessment: Assessment, formula: str, numbers: str) -> Step:
    title = say("methods.share.title", place=assessment.row.radiated.place.label)
    return Step(title, formula, numbers, display.ratio(assessment.share), assessment.method.clause)


def share_formula(quotient: str, environment: Environment) -> str:
    """For a share that is taken against the limit of an environment."""
    return say(
        "methods.share.general" if environment == "general" else "methods.share.occupational",
        formula=f"share = {quotient}",
    )


def power_steps(clause: str, row: Row) -> Iterator[Step]:
    radiated = row.radiated
    if row.average_power_mw is not None:
        duty = given(radiated.mode.duty_cycle_percent) if radiated.duty_db else "100"
        numbers = f"10^({db(radiated.power_dbm)}/10) × {duty}/100"
        value = f"{milliwatts(row.average_power_mw)} mW"
        yield Step("Time-averaged power", "P = evaluated power × duty cycle", numbers, value, clause)


def greater_of_power_and_eirp_steps(assessment: Assessment) -> Iterator[Step]:
    row, clause = assessment.row, assessment.method.clause
    yield from power_steps(clause, row)
    numbers = f"max({milliwatts(row.average_power_mw)}, {milliwatts(row.eirp_mw)})"
    yield Step("Power to compare", "The greater of P and EIRP", numbers, f"{milliwatts(assessment.value)} mW", clause)


def lies_within(span: Span, ends: Iterable[float]) -> bool:
    low, high = ends
    return low <= span[0] and span[1] <= high


def typeset_cell(cell: Cell) -> str:
    """For a `statement`."""
    base, _, exponent = cell.text.replace("f", "*f*").partition("^")
    return f"{base}^{{{exponent}}}" if exponent else base


class ExemptionTest(NamedTuple):
    """An exemption's assessment in the form that `Row.exemption` has always had."""

    route: str
    quantity: str
    value_mw: float
    threshold_mw: float

    @classmethod
    def of(cls, assessment: Assessment) -> ExemptionTest:
        """It gives the threshold from which rounding decides, where rounding does, so that `holds` is right."""
        method, threshold = assessment.method, assessment.threshold
        if assessment.rounding_edge and assessment.passes != is_within(assessment.value, threshold):
            threshold = assessment.rounding_edge * (1 if assessment.passes else 1 - 3 * NOISE)
        return cls(method.id, method.quantity, assessment.value, threshold)

    @property
    def fraction(self) -> float:
        return self.value_mw / self.threshold_mw

    @property
    def holds(self) -> bool:
        return is_within(self.value_mw, self.threshold_mw)
