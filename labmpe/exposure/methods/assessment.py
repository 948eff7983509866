"""What every method is, and what it makes of a row."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

from labmpe.exposure import display, physics
from labmpe.exposure.evaluation.schema import BodyPart
from labmpe.exposure.findings import Finding, GroupPlace, Place
from labmpe.exposure.regimes import Environment
from labmpe.exposure.regimes.thresholds import Source, weakest
from labmpe.exposure.steps import Step
from labmpe.messages import say

if TYPE_CHECKING:
    from labmpe.exposure.methods.row import Row

Verdict = Literal["pass", "fail", "inconclusive"]
MethodKind = Literal["mpe", "exemption", "exclusion", "measured"]

NOISE = 1e-9
"""Equality passes, and must still do so after a round trip through decibels."""

BODY_PARTS_IN_WORDS = {"head-and-trunk": "the head and trunk", "limb": "a limb"}
"""For a `statement`."""


def is_within(value: float, threshold: float) -> bool:
    return value <= threshold * (1 + NOISE)


class Use(NamedTuple):
    """Who is exposed, and where on the body."""

    environment: Environment
    body_part: BodyPart


class Formulas(NamedTuple):
    """An assessment as spreadsheet formulas, without the "=".

    A name in braces stands for a cell: `power_mw` and `eirp_mw` (both time-averaged), `distance_cm`, `mhz` (the
    assessment's), a measured value's key in the file, and this assessment's own `value` and `threshold`.
    """

    value: str
    threshold: str
    share: str | None
    """None if the method gives no share."""
    valid: str = "TRUE"
    """Whether the method still applies at the distance."""
    passes: str = f"{{value}}<={{threshold}}*(1+{NOISE:.0E})"
    exclusion_value: str | None = None
    rounded_exclusion_value: str | None = None


class Method(ABC):
    """One way of showing that a row complies."""

    id: str
    name: str
    kind: MethodKind
    quantity: str
    """What it compares, in words."""
    unit: str
    clause: str
    standing: str
    """How well its main figures were checked. An assessment has the standing of those that it used."""
    covers_close_rows = True
    """False for one that is only stated beside MPE, and never decides."""
    statement: str = ""
    """The rule with its figures, for a report. `*P*` is italic, `_{a}` a subscript and `^{a}` a superscript."""
    limb_statement: str = ""
    """What to add to it for a limb, if it does not say that already."""
    share_statement: str = ""
    """The same for what a row adds to a sum."""

    @cached_property
    def title(self) -> str:
        """Its name where it stands alone, such as "SAR test exclusion"."""
        if self.kind in ("exemption", "exclusion"):
            return say(
                "methods.title.exemption" if self.kind == "exemption" else "methods.title.exclusion", method=self.name
            )
        return self.name

    def statement_for(self, used: Sequence[Assessment]) -> str:
        """Only the parts of the rule that these assessments used. They are all for one use of one device."""
        is_on_limb = used[0].row.conditions.use.body_part == "limb"
        return f"{self.statement} {self.limb_statement}".strip() if is_on_limb else self.statement

    def share_statement_for(self, counted: Sequence[Assessment]) -> str:
        """The same for the assessments that count in a sum."""
        return self.share_statement

    @abstractmethod
    def assess(self, row: Row) -> Assessment | None:
        """None where the method is not valid."""

    @abstractmethod
    def working(self, assessment: Assessment) -> list[Step]: ...

    def share_working(self, assessment: Assessment) -> Step | None:
        """None if the assessment has no share."""
        return None

    def formulas(self, assessment: Assessment) -> Formulas | None:
        """None for MPE, whose formulas every row has."""
        return None

    def findings(self, assessment: Assessment) -> Iterable[Finding]:
        return ()


class ExclusionValue(NamedTuple):
    """For a method that decides by a rounded figure, and not by its value and threshold."""

    unrounded: float
    rounded: float
    limit: float

    @property
    def text(self) -> str:
        sign = "≤" if self.rounded <= self.limit else ">"
        rounded, limit = display.fixed(self.rounded, 1), display.fixed(self.limit, 1)
        return say("methods.outcome.rounded-exclusion-value", rounded=rounded, sign=sign, limit=limit)


class Outcome(NamedTuple):
    """The figures that decide a row or a group, whatever the method."""

    place: Place | GroupPlace
    name: str
    """Of the method, or of the sum."""
    value: float
    threshold: float
    unit: str
    """Empty for a sum of shares."""
    usage: float
    """The value as a part of the highest that passes."""
    margin_db: float | None
    """Negative when over. None where the value is 0."""
    verdict: Verdict
    remark: str = ""
    """What else a reader needs in order to get the verdict from the figures."""

    @property
    def value_text(self) -> str:
        return display.compared(self.value, self.threshold, self.unit)[0]

    @property
    def threshold_text(self) -> str:
        return display.compared(self.value, self.threshold, self.unit)[1]

    @property
    def text(self) -> str:
        """Such as "2.512 of 2.717 mW". Where rounding turns the verdict, it gives the rounded figure instead."""
        if self.remark and is_within(self.value, self.threshold) != (self.verdict == "pass"):
            return self.remark
        value, threshold = display.compared(self.value, self.threshold, self.unit)
        return say("methods.outcome.value-of-threshold", figure=value, threshold=f"{threshold} {self.unit}".rstrip())

    @property
    def margin_text(self) -> str:
        """In dB, rounded down."""
        return display.margin(self.margin_db)


@dataclass(slots=True)
class Assessment:
    method: Method
    """It has the name and the clause."""
    row: Row = field(repr=False)
    value: float
    threshold: float
    verdict: Verdict
    share: float | None
    """What the row would add to a sum that MPE does not wholly judge. None if the method gives no share."""
    mhz: float
    """Where in the row's span the threshold is lowest."""
    distance_cm: float
    """The distance that the method used, which can be more than the row's."""
    quantity: str
    unit: str
    sources: tuple[Source, ...]
    """The figures behind the verdict."""
    share_sources: tuple[Source, ...] = ()
    """The further figures behind the share."""
    exclusion: ExclusionValue | None = None
    rounding_edge: float | None = None
    """With `exclusion`: the value from which rounding stops the row from passing."""

    @property
    def passes(self) -> bool:
        return self.verdict == "pass"

    @property
    def fraction(self) -> float:
        return self.value / self.threshold

    @property
    def usage(self) -> float:
        """The value as a part of the highest that passes."""
        return self.value / (self.rounding_edge or self.threshold)

    @property
    def margin_db(self) -> float | None:
        """How far the transmitter's power may rise. A field rises with the root of the power."""
        return -physics.to_db(self.usage) * (2 if self.unit in physics.FIELD_UNITS else 1) if self.usage else None

    @property
    def offset_mhz(self) -> float:
        """How far the row's own frequency is from `mhz`. Of rows that tie, the nearest is the one to name."""
        return abs((self.row.radiated.mhz or self.mhz) - self.mhz)

    @property
    def standing(self) -> str:
        return weakest(source.standing for source in self.sources)

    @property
    def outcome(self) -> Outcome:
        figures = self.value, self.threshold, self.unit, self.usage, self.margin_db
        remark = self.exclusion.text if self.exclusion else ""
        return Outcome(self.row.radiated.place, self.method.title, *figures, self.verdict, remark)

    @property
    def working(self) -> list[Step]:
        return self.method.working(self)

    @property
    def formulas(self) -> Formulas | None:
        return self.method.formulas(self)
