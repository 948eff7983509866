"""What passes by an exemption under 20 cm, although it would be over the limit at 20 cm."""

import math
from collections.abc import Iterator

from labmpe.exposure import display
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM
from labmpe.exposure.findings import Finding, about_regime
from labmpe.exposure.methods import loop
from labmpe.exposure.result import RegimeResult, Row
from labmpe.messages import say

CODE = "exempt-but-over-limit"


def exempt_but_over_limit(regime_result: RegimeResult) -> Iterator[Finding]:
    if regime_result.mpe_applies:
        return
    regime, said, advice = regime_result.regime, set(), say("findings.exempt-but-over-limit.advice")
    for row in regime_result.rows:
        if not row.mpe_applies and row.verdict == "pass" and (ratio := _ratio_from_20_cm(row)) > 1:
            said.add(row.radiated.radio.name)
            is_loop = loop.reach_cm(row.radiated) > SHORTEST_MPE_DISTANCE_CM
            fact = say(
                "findings.exempt-but-over-limit.fact.loop" if is_loop else "findings.exempt-but-over-limit.fact.row",
                distance=display.separation(row.distance_cm),
                standard=regime.name,
                ratio=display.ratio(ratio),
            )
            yield about_regime(CODE, "warning", row.radiated.place, regime.id, fact, advice=advice)
    for group in regime_result.groups:
        if not group.mpe_applies and group.verdict == "pass" and not group.needs_measured_field:
            total = math.fsum(max(map(_ratio_from_20_cm, member.rows)) for member in group.members)
            if total > 1 and said.isdisjoint(group.radios):
                fact = say(
                    "findings.exempt-but-over-limit.fact.group", standard=regime.name, total=display.ratio(total)
                )
                yield about_regime(CODE, "warning", group.place, regime.id, fact, advice=advice)


def _ratio_from_20_cm(row: Row) -> float:
    """At 20 cm, or at its own distance if that is greater. Closer in, the far-field formula says nothing."""
    distance_cm = max(row.distance_cm, SHORTEST_MPE_DISTANCE_CM)
    factor = loop.ratio_factor(loop.reach_cm(row.radiated), distance_cm)
    return (row.ratio or 0) * (row.distance_cm / distance_cm) ** 2 * factor
