"""A declared gain replaces the gains of the mode's antennas. It must not hide that they have more."""

from collections.abc import Iterator
from dataclasses import replace

from labmpe.exposure import display
from labmpe.exposure.by_regime import evaluate_regime
from labmpe.exposure.evaluation.schema import Evaluation
from labmpe.exposure.findings import Finding, Place, about_mode, about_regime
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.physics import NOISE_DB
from labmpe.exposure.power.gain import least_directional_gain_dbi
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.result import RegimeResult
from labmpe.messages import say

CODE = "declared-gain-too-low"
WARNING_DB = 0.5
_FIELD = "directional_gain_dbi"


def declared_gains_too_low(
    evaluation: Evaluation, radiated_powers: list[RadiatedPower], regimes: list[RegimeResult]
) -> Iterator[Finding]:
    """An error where the regime passes only by the difference. Otherwise a warning, unless the difference is small."""
    if not (shortfalls := _shortfalls(radiated_powers)):
        return
    raised = [_raised(radiated, shortfalls) for radiated in radiated_powers]
    in_doubt = [
        regime_result.regime
        for regime_result in regimes
        if regime_result.verdict == "pass"
        and evaluate_regime(evaluation, regime_result.regime, raised).verdict != "pass"
    ]
    advice = say("findings.declared-gain-too-low.advice")
    for place, first, shortfall_db in shortfalls.values():
        fact = say(
            "findings.declared-gain-too-low.fact.gains",
            declared_dbi=display.db(first.gain_dbi),
            antennas_dbi=display.db((first.gain_dbi or 0) + shortfall_db),
        )
        doubted_regimes = [regime for regime in in_doubt if regime.id in first.regimes]
        for regime in doubted_regimes:
            deciding = f"{fact} {say('findings.declared-gain-too-low.fact.decides', standard=regime.name)}"
            yield about_regime(CODE, "error", place, regime.id, deciding, _FIELD, advice=advice)
        if not doubted_regimes and shortfall_db > WARNING_DB:
            yield about_mode(CODE, "warning", place, first.regimes, fact, _FIELD, advice=advice)


Shortfalls = dict[int, tuple[Place, RadiatedPower, float]]
"""By the mode's `id()`: its place, its first conducted row, and by how many dB the declared gain is too low."""


def _shortfalls(radiated_powers: list[RadiatedPower]) -> Shortfalls:
    found: Shortfalls = {}
    seen = set()
    for radiated in radiated_powers:
        if radiated.antenna_gains_dbi or not radiated.antennas or id(radiated.mode) in seen:
            continue
        if radiated.gain_dbi is not None and radiated.radiated_dbm is None:
            seen.add(id(radiated.mode))
            least_dbi = least_directional_gain_dbi(radiated.antennas, radiated.band)
            if least_dbi is not None and least_dbi > radiated.gain_dbi + NOISE_DB:
                found[id(radiated.mode)] = radiated.place.of_mode(), radiated, least_dbi - radiated.gain_dbi
    return found


def _raised(radiated: RadiatedPower, shortfalls: Shortfalls) -> RadiatedPower:
    """A radiated reading has its antenna in it already."""
    found = shortfalls.get(id(radiated.mode))
    if not found or radiated.eirp_dbm is None or radiated.radiated_dbm is not None:
        return radiated
    return replace(radiated, eirp_dbm=radiated.eirp_dbm + found[2])


keep_former_names(__name__)
