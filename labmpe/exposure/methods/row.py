"""A row under one regime, and what its assessments come to."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from labmpe.exposure import physics
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM
from labmpe.exposure.former import former_attributes, keep_former_names
from labmpe.exposure.methods import loop
from labmpe.exposure.methods.assessment import Assessment, Method, Outcome, Use, Verdict
from labmpe.exposure.methods.exemption import Exemption, ExemptionTest
from labmpe.exposure.methods.measured import Measured
from labmpe.exposure.methods.rule import CloseMpe, Rule, SumRule
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.regimes import Environment, Regime
from labmpe.exposure.regimes.limits import Limit, LimitTable


class Conditions(NamedTuple):
    """A regime for one use of a device, with the methods that apply there."""

    regime: Regime
    use: Use
    table: LimitTable
    mpe: Method
    rules: tuple[Rule, ...]
    exemptions: tuple[Exemption, ...]
    """Those of all the rules, in the order in which they are tried."""
    measured: tuple[Measured, ...]
    close_mpe: CloseMpe | None
    sum_rule: SumRule | None
    share_environment: Environment
    """Whose limits give a share in a sum that MPE does not wholly judge."""
    share_table: LimitTable


@former_attributes(emission="radiated", judged="mpe_applies")
@dataclass(slots=True)
class Row:
    """A radiated power under one regime. Most rows need no assessment but their ratio, so each is made on use.

    A measured SAR or field has none of the far-field figures: no EIRP, density, limit or ratio.
    """

    radiated: RadiatedPower
    distance_cm: float
    eirp_mw: float | None
    density_mw_cm2: float | None
    limit: Limit | None
    ratio: float | None
    mpe_applies: bool
    """Whether MPE judges it: it has a limit, and is not close or has a rule that lets MPE judge it there."""
    conditions: Conditions = field(repr=False, compare=False)
    verdict: Verdict = "inconclusive"
    max_gain_dbi: float | None = None
    _assessed: list[Assessment] | None = field(default=None, repr=False, compare=False)

    @property
    def is_close(self) -> bool:
        return self.distance_cm < SHORTEST_MPE_DISTANCE_CM or self.conditions.use.body_part == "implant"

    @property
    def assessments(self) -> list[Assessment]:
        """One for each method that is valid, with MPE last. They are kept where the verdict needs them."""
        if self._assessed is not None:
            return self._assessed
        conditions = self.conditions
        methods = conditions.measured if self.eirp_mw is None else (*conditions.exemptions, conditions.mpe)
        found = [assessment for method in methods if (assessment := method.assess(self))]
        self._assessed = None if self.mpe_applies else found
        return found

    @property
    def exemption_assessments(self) -> list[Assessment]:
        return [each for each in self.assessments if each.method in self.conditions.exemptions]

    @property
    def exempted_by(self) -> Assessment | None:
        for method in self.conditions.exemptions:
            if (found := method.assess(self)) and found.passes:
                return found
        return None

    @property
    def decided_by(self) -> Assessment | None:
        """MPE if it judges the row; else the first method that passes, or the nearest. None if none is valid."""
        if self.mpe_applies:
            return self.conditions.mpe.assess(self)
        nearest = None
        for found in self.assessments:
            if found.method.covers_close_rows:
                if found.passes:
                    return found
                nearest = nearest if nearest and nearest.fraction <= found.fraction else found
        return nearest

    @property
    def outcome(self) -> Outcome | None:
        return found.outcome if (found := self.decided_by) else None

    @property
    def counted_by(self) -> Assessment | None:
        """The assessment with the least share."""
        with_share = [each for each in self.assessments if each.share is not None]
        return min(with_share, key=lambda each: each.share or 0, default=None)

    @property
    def share(self) -> float | None:
        """What it adds to a sum that MPE does not wholly judge."""
        return counted.share if (counted := self.counted_by) else None

    @property
    def share_limit(self) -> Limit | None:
        return self.conditions.share_table.lowest(self.radiated.span)

    @property
    def is_shared_against_other_limit(self) -> bool:
        """Whether its share is a ratio to another environment's limit than its own."""
        conditions = self.conditions
        if conditions.share_table is conditions.table or (counted := self.counted_by) is None:
            return False
        return counted.method.kind in ("mpe", "measured")

    @property
    def loop_factor(self) -> float:
        """How many times higher the ratio that MPE judged is, if the antenna is a loop. For most rows it is 1."""
        reach_cm = loop.reach_cm(self.radiated)
        return loop.ratio_factor(reach_cm, self.distance_cm) if reach_cm and self.mpe_applies else 1.0

    @property
    def loop_ratio(self) -> float | None:
        """None unless a loop's field would raise the ratio."""
        return self.ratio * factor if (factor := self.loop_factor) > 1 and self.ratio else None

    @property
    def needs_measured_field(self) -> bool:
        return (self.loop_ratio or 0) > 1

    @property
    def average_power_mw(self) -> float | None:
        power_dbm = self.radiated.power_dbm
        return None if power_dbm is None else physics.from_db(power_dbm + self.radiated.duty_db)

    @property
    def e_v_m(self) -> float | None:
        """Of a plane wave with the row's density. A measured field is its assessment's `value`."""
        return None if self.density_mw_cm2 is None else physics.electric_field_v_m(self.density_mw_cm2)

    @property
    def cap_dbm(self) -> float | None:
        """The mode's cap on radiated power, if it applies under this regime."""
        cap_dbm = self.radiated.mode.fcc_eirp_cap_dbm
        return float(cap_dbm) if cap_dbm is not None and self.conditions.regime.eirp_caps else None

    @property
    def cap_gain_dbi(self) -> float | None:
        """The gain at which the row reaches its cap. A duty cycle does not relieve a cap."""
        if (cap_dbm := self.cap_dbm) is None or (power_dbm := self.radiated.power_dbm) is None:
            return None
        return cap_dbm - power_dbm - self.radiated.burst_db

    @property
    def allowed_gain_dbi(self) -> float | None:
        by_exposure = self.max_gain_dbi
        return by_exposure if by_exposure is None or (by_cap := self.cap_gain_dbi) is None else min(by_exposure, by_cap)

    @property
    def min_distance_cm(self) -> float | None:
        return None if self.ratio is None else self.distance_cm * math.sqrt(self.ratio)

    @property
    def fraction(self) -> float | None:
        """Its share, where the regime has an exemption for several sources."""
        return self.share if self.conditions.sum_rule else None

    @property
    def exemption_scheme(self) -> str | None:
        return self.conditions.regime.exemptions

    @property
    def exemption_tests(self) -> list[ExemptionTest]:
        return list(map(ExemptionTest.of, self.exemption_assessments))

    @property
    def exemption(self) -> ExemptionTest | None:
        return ExemptionTest.of(found) if (found := self.exempted_by) else None

    def as_json(self) -> dict[str, Any]:
        radiated, exemption, mpe = self.radiated, self.exempted_by, self.conditions.mpe
        method = value = threshold = unit = exclusion_value = None
        if self.mpe_applies and self.limit:
            method, value, threshold, unit = mpe.id, self.density_mw_cm2, self.limit.mw_cm2, mpe.unit
        elif found := self.decided_by:
            method, value, threshold, unit = found.method.id, found.value, found.threshold, found.unit
            exclusion_value = found.exclusion.unrounded if found.exclusion else None
        return {
            "path": radiated.place.path,
            "radio": radiated.radio.name,
            "mode": radiated.mode.name,
            "configuration": radiated.mode.configuration,
            "channel": radiated.measurement and radiated.measurement.channel,
            "mhz": radiated.mhz,
            "limit_mhz": self.limit and self.limit.mhz,
            "power_dbm": radiated.power_dbm,
            "gain_dbi": radiated.gain_dbi,
            "eirp_dbm": radiated.eirp_dbm,
            "distance_cm": self.distance_cm,
            "density_mw_cm2": self.density_mw_cm2,
            "e_v_m": self.e_v_m,
            "limit_mw_cm2": self.limit and self.limit.mw_cm2,
            "ratio": self.ratio,
            "min_distance_cm": self.min_distance_cm,
            "max_gain_dbi": self.max_gain_dbi,
            "allowed_gain_dbi": self.allowed_gain_dbi,
            "exemption": exemption and exemption.method.id,
            "method": method,
            "value": value,
            "threshold": threshold,
            "unit": unit,
            "exclusion_value": exclusion_value,
            "verdict": self.verdict,
        }


keep_former_names(__name__)
