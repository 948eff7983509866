"""Distances that do not fit the way in which the device is used."""

from collections.abc import Iterator

from labmpe.exposure import display
from labmpe.exposure.evaluation.schema import Evaluation
from labmpe.exposure.findings import Finding, Place
from labmpe.exposure.result import RegimeResult
from labmpe.messages import say


def use_findings(evaluation: Evaluation, regimes: list[RegimeResult]) -> Iterator[Finding]:
    if evaluation.body_part == "limb":
        yield from _limb_far_away(regimes)
    yield from _measured_further_away(evaluation)


def _limb_far_away(regimes: list[RegimeResult]) -> Iterator[Finding]:
    if far := [regime_result for regime_result in regimes if regime_result.rows and not regime_result.is_close]:
        place = far[0].rows[0].radiated.place
        fact, advice = say("findings.limb-at-20-cm.fact"), say("findings.limb-at-20-cm.advice")
        radio, regime_ids = Place(place.path.partition(".")[0], place.radio), tuple(each.regime.id for each in far)
        yield Finding("limb-at-20-cm", "warning", radio, fact, regime_ids, field="distance_cm", advice=advice)


def _measured_further_away(evaluation: Evaluation) -> Iterator[Finding]:
    for path, radio, mode in evaluation.modes():
        if not any(each.measured_keys for each in mode.measurements):
            continue
        distances_cm = {regime: evaluation.distance_for(regime) for regime in evaluation.regimes_with(mode)}
        # One value cannot have been measured at each market's distance, so the greatest is assumed.
        measured_cm = mode.distance_cm or max(distances_cm.values(), default=0)
        if nearer := tuple(regime for regime, cm in distances_cm.items() if cm < measured_cm):
            measured, used = (display.separation(cm) for cm in (measured_cm, min(distances_cm.values())))
            fact = say(
                "findings.measured-further-away.fact.known"
                if mode.distance_cm
                else "findings.measured-further-away.fact.possible",
                measured_at=measured,
                evaluated_at=used,
            )
            advice = say("findings.measured-further-away.advice", evaluated_at=used)
            place = Place(path, radio, mode)
            yield Finding("measured-further-away", "warning", place, fact, nearer, field="distance_cm", advice=advice)
