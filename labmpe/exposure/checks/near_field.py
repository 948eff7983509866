"""Findings about rows that MPE judged where the far-field formula may not hold."""

import math
from collections.abc import Iterator

from labmpe.exposure import display, physics
from labmpe.exposure.findings import Finding, about_mode, about_regime
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.result import RegimeResult, Row
from labmpe.messages import say


def near_field_edge(radiated: RadiatedPower) -> tuple[float, str]:
    """How far the near field reaches in cm, and by which formula."""
    edge_cm, formula = physics.reactive_field_cm(radiated.span), "λ/2π"
    for antenna in radiated.antennas:
        if antenna.size_cm and (far_cm := physics.far_field_cm(float(antenna.size_cm), radiated.span)) > edge_cm:
            edge_cm, formula = far_cm, "2D²/λ"
    return edge_cm, formula


def near_field_warnings(radiated: RadiatedPower, rows: list[Row]) -> Iterator[Finding]:
    edge_cm, formula = near_field_edge(radiated)
    near = {
        regime: say(
            "findings.near-field.fact.inside",
            distance_cm=display.given(row.distance_cm),
            formula=formula,
            edge_cm=display.distance(edge_cm),
        )
        for regime, row in zip(radiated.regimes, rows, strict=True)
        if row.mpe_applies and row.distance_cm < edge_cm and not row.needs_measured_field
    }
    if not near:
        return
    advice = say("findings.near-field.advice.confirm")
    if len(near) == len(rows) and len(facts := set(near.values())) == 1:
        yield about_mode(
            "near-field", "warning", radiated.place, radiated.regimes, facts.pop(), "distance_cm", advice=advice
        )
    else:
        for regime, fact in near.items():
            yield about_regime("near-field", "warning", radiated.place, regime, fact, "distance_cm", advice=advice)


def loop_errors(regime_result: RegimeResult) -> Iterator[Finding]:
    """For each row, or else group, that is over the limit if its field is that of a loop."""
    regime, said = regime_result.regime, set()
    advice = say("findings.near-field.advice.measure-h")
    for row in (row for row in regime_result.rows if row.needs_measured_field):
        radiated = row.radiated
        said.add(radiated.radio.name)
        fact = say(
            "findings.near-field.fact.loop",
            distance_cm=display.given(row.distance_cm),
            standard=regime.name,
            ratio=display.ratio(row.loop_ratio),
        )
        yield about_regime("near-field", "error", radiated.place, regime.id, fact, "distance_cm", advice=advice)
    for group in regime_result.groups:
        if group.needs_measured_field and said.isdisjoint(group.radios):
            total = display.ratio(math.fsum(group.loop_terms))
            fact = say("findings.near-field.fact.loop-in-group", standard=regime.name, total=total)
            yield about_regime("near-field", "error", group.place, regime.id, fact, "distance_cm", advice=advice)


keep_former_names(__name__)
