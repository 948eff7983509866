"""The result of an evaluation, unrounded, and its JSON form."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from labmpe.exposure import physics
from labmpe.exposure.emissions import Emission
from labmpe.exposure.exemptions import ExemptionTest
from labmpe.exposure.places import Finding, GroupPlace
from labmpe.exposure.regimes import Regime
from labmpe.exposure.regimes.limits import Limit, LimitTable
from labmpe.exposure.schema import Evaluation

FORMAT = "labmpe-result/1"

Verdict = Literal["pass", "fail", "inconclusive"]
VERDICT_RANK: dict[Verdict, int] = {"pass": 0, "inconclusive": 1, "fail": 2}

THIN_MARGIN_DB = 0.5
THIN_RATIO = physics.from_db(-THIN_MARGIN_DB)


def worst_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=VERDICT_RANK.__getitem__, default="inconclusive")


@dataclass(slots=True)
class Row:
    """An emission as one regime judges it."""

    emission: Emission
    distance_cm: float
    average_power_mw: float | None
    density_mw_cm2: float
    limit: Limit | None
    ratio: float | None
    judged: bool
    """Whether MPE can judge it: it has a limit, and stands at 20 cm or more."""
    exemption_tests: list[ExemptionTest]
    exemption: ExemptionTest | None
    verdict: Verdict
    max_gain_dbi: float | None = None

    @property
    def e_v_m(self) -> float:
        return physics.electric_field_v_m(self.density_mw_cm2)

    @property
    def min_distance_cm(self) -> float | None:
        return None if self.ratio is None else self.distance_cm * math.sqrt(self.ratio)

    @property
    def fraction(self) -> float | None:
        """Its share in the FCC's exemption for several sources. The 1 mW route gives none."""
        shares = [test.fraction for test in self.exemption_tests if test.route != "1mw"]
        if self.judged and self.ratio is not None:
            shares.append(self.ratio)
        return min(shares, default=None)

    def as_json(self) -> dict[str, Any]:
        emission = self.emission
        return {
            "path": emission.place.path,
            "radio": emission.radio.name,
            "mode": emission.mode.name,
            "configuration": emission.mode.configuration,
            "channel": emission.measurement and emission.measurement.channel,
            "mhz": emission.mhz,
            "limit_mhz": self.limit and self.limit.mhz,
            "power_dbm": emission.power_dbm,
            "gain_dbi": emission.gain_dbi,
            "eirp_dbm": emission.eirp_dbm,
            "distance_cm": self.distance_cm,
            "density_mw_cm2": self.density_mw_cm2,
            "e_v_m": self.e_v_m,
            "limit_mw_cm2": self.limit and self.limit.mw_cm2,
            "ratio": self.ratio,
            "min_distance_cm": self.min_distance_cm,
            "max_gain_dbi": self.max_gain_dbi,
            "exemption": self.exemption and self.exemption.route,
            "verdict": self.verdict,
        }


@dataclass(slots=True)
class RadioWorst:
    """One radio's highest figures under one regime. Each may come from a different row."""

    row: int
    """The index of the row with the highest ratio."""
    ratio: float | None
    judged_ratio: float
    min_distance_cm: float | None
    shortest_distance_cm: float
    all_judged: bool
    fraction: float | None
    """None unless every row has one; likewise the power."""
    average_power_mw: float | None


@dataclass(slots=True)
class Group:
    place: GroupPlace
    members: list[RadioWorst]
    ratio: float | None
    judged_ratio: float
    min_distance_cm: float | None
    fraction_sum: float | None
    power_sum_mw: float | None
    exemption: Literal["fractions", "1mw"] | None
    verdict: Verdict

    @property
    def radios(self) -> list[str]:
        return [radio.name for radio in self.place.radios]

    @property
    def worst_rows(self) -> list[int]:
        return [member.row for member in self.members]

    @property
    def judged(self) -> bool:
        return all(member.all_judged for member in self.members)

    def as_json(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("radios", "worst_rows", "ratio", "min_distance_cm", "verdict")}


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

    @property
    def judged(self) -> bool:
        return bool(self.rows) and all(radio.all_judged for radio in self.radios.values())

    def as_json(self) -> dict[str, Any]:
        return {
            "regime": self.regime.id,
            "verdict": self.verdict,
            "ratio": self.ratio,
            "min_distance_cm": self.min_distance_cm,
            "rows": [row.as_json() for row in self.rows],
            "groups": [group.as_json() for group in self.groups],
        }


@dataclass(slots=True)
class Result:
    evaluation: Evaluation
    emissions: list[Emission]
    regimes: list[RegimeResult]
    findings: list[Finding]
    """Errors, then warnings, then notes."""

    @property
    def verdict(self) -> Verdict:
        return worst_verdict(regime.verdict for regime in self.regimes)

    @property
    def governing(self) -> RegimeResult:
        """The regime with the worst verdict and, among those, the highest ratio."""
        return max(self.regimes, key=lambda regime: (VERDICT_RANK[regime.verdict], regime.ratio or 0))

    def as_json(self) -> dict[str, Any]:
        keys = ("id", "code", "severity", "path", "regime", "message")
        return {
            "format": FORMAT,
            "verdict": self.verdict,
            "regimes": [regime.as_json() for regime in self.regimes],
            "findings": [{key: getattr(finding, key) for key in keys} for finding in self.findings],
        }
