"""The result of an evaluation, unrounded, and its JSON form."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from labmpe.exposure import physics
from labmpe.exposure.colocation import Group as Group
from labmpe.exposure.colocation import RadioWorst as RadioWorst
from labmpe.exposure.evaluation.schema import Evaluation
from labmpe.exposure.findings import Finding
from labmpe.exposure.former import former_attributes, keep_former_names
from labmpe.exposure.methods.assessment import Method, Outcome
from labmpe.exposure.methods.assessment import Verdict as Verdict
from labmpe.exposure.methods.row import Conditions
from labmpe.exposure.methods.row import Row as Row
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.regimes import Regime
from labmpe.exposure.regimes.limits import LimitTable

FORMAT = "labmpe-result/1"

VERDICT_RANK: dict[Verdict, int] = {"pass": 0, "inconclusive": 1, "fail": 2}

THIN_MARGIN_DB = 0.5
THIN_RATIO = physics.from_db(-THIN_MARGIN_DB)


def worst_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=VERDICT_RANK.__getitem__, default="inconclusive")


def badness(part: Group | Row) -> tuple[int, float, float]:
    """A key to find the worst by: the verdict, then the least margin, then the channel at the lowest threshold.

    A group that has no sum comes last among its equals, since one of its rows is the cause.
    """
    if (outcome := part.outcome) is None:
        return VERDICT_RANK[part.verdict], -1.0 if isinstance(part, Group) else math.inf, 0
    assessment = part.decided_by if isinstance(part, Row) else None
    return VERDICT_RANK[part.verdict], _power_ratio(outcome), -assessment.offset_mhz if assessment else 0


def _power_ratio(outcome: Outcome | None) -> float:
    """The less margin, the higher. A field's usage is not a ratio of powers, so usages cannot be compared."""
    return 0.0 if outcome is None or outcome.margin_db is None else physics.from_db(-outcome.margin_db)


@former_attributes(judged="mpe_applies")
@dataclass(slots=True)
class RegimeResult:
    regime: Regime
    table: LimitTable
    rows: list[Row]
    radios: dict[str, RadioWorst]
    """By name, for the radios that have a row here."""
    groups: list[Group]
    ratio: float | None
    min_distance_cm: float | None
    verdict: Verdict
    conditions: Conditions = field(repr=False, compare=False)
    _deciding: Group | Row | None = field(default=None, repr=False, compare=False)

    @property
    def mpe_applies(self) -> bool:
        return bool(self.rows) and all(radio.mpe_applies for radio in self.radios.values())

    @property
    def decided_by_ratio(self) -> bool:
        """Otherwise the ratio is for information: another method decides, or nothing does."""
        parts: list[Group | RadioWorst] = [*self.groups, *self.radios.values()]
        return any(part.mpe_ratio > 1 for part in parts) or (self.mpe_applies and not self.needs_measured_field)

    @property
    def is_close(self) -> bool:
        """Whether any row is under 20 cm, or in an implant."""
        return any(row.is_close for row in self.rows)

    @property
    def methods(self) -> list[Method]:
        """Those that decide a row, in the order of the rows."""
        if self.mpe_applies:
            return [self.conditions.mpe]
        return list(dict.fromkeys(found.method for row in self.rows if (found := row.decided_by)))

    @property
    def deciding(self) -> Group | Row | None:
        """What has the worst verdict and, among those, has the least margin by its own method."""
        if self.mpe_applies:
            return self.worst
        if self._deciding is None:
            parts: list[Group | Row] = [*self.groups, *self.rows]
            self._deciding = max(parts, key=badness, default=None)
        return self._deciding

    @property
    def outcome(self) -> Outcome | None:
        """The figures of `deciding`. None if there is no row, or if no method is valid for what decides."""
        return part.outcome if (part := self.deciding) else None

    @property
    def usage(self) -> float | None:
        """How much of its limit the deciding figure uses. Where MPE judges every row, this is the ratio."""
        if self.mpe_applies:
            return self.ratio
        return outcome.usage if (outcome := self.outcome) else None

    @property
    def needs_measured_field(self) -> bool:
        """Whether a loop's field could be over the limit. The margin and the minimum distance then do not hold."""
        parts: list[Group | Row] = [*self.groups, *(row for row in self.rows if row.radiated.radiated_dbm is not None)]
        return any(part.needs_measured_field for part in parts)

    @property
    def worst(self) -> Group | Row | None:
        """What has the highest ratio. A group comes before a row that equals it."""
        parts: list[Group | Row] = [*self.groups, *(self.rows[radio.row] for radio in self.radios.values())]
        return max(parts, key=lambda part: part.ratio or 0, default=None)

    @property
    def worst_case(self) -> list[Row]:
        """The rows that make up the highest ratio."""
        if isinstance(worst := self.worst, Group):
            return [self.rows[index] for index in worst.worst_rows]
        return [worst] if worst else []

    def as_json(self) -> dict[str, Any]:
        return {
            "regime": self.regime.id,
            "verdict": self.verdict,
            "ratio": self.ratio,
            "min_distance_cm": self.min_distance_cm,
            "rows": [row.as_json() for row in self.rows],
            "groups": [group.as_json() for group in self.groups],
        }


@former_attributes(emissions="radiated_powers")
@dataclass(slots=True)
class Result:
    evaluation: Evaluation
    radiated_powers: list[RadiatedPower]
    regimes: list[RegimeResult]
    findings: list[Finding]
    """Errors, then warnings, then notes."""

    @property
    def verdict(self) -> Verdict:
        return worst_verdict(regime.verdict for regime in self.regimes)

    @property
    def governing(self) -> RegimeResult:
        """The regime with the worst verdict and, among those, the least margin."""

        def rank(regime: RegimeResult) -> tuple[int, float]:
            return VERDICT_RANK[regime.verdict], (regime.ratio or 0) if regime.mpe_applies else _power_ratio(
                regime.outcome
            )

        return max(self.regimes, key=rank)

    def as_json(self) -> dict[str, Any]:
        keys = ("id", "code", "severity", "path", "regime", "message", "field")
        return {
            "format": FORMAT,
            "verdict": self.verdict,
            "regimes": [regime.as_json() for regime in self.regimes],
            "findings": [{key: getattr(finding, key) for key in keys} for finding in self.findings],
        }


keep_former_names(__name__, now_in=("exemptions", "findings", "regimes.limits"))
