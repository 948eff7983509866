"""Findings about the rows and groups that MPE does not judge."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Literal

from labmpe.exposure import display
from labmpe.exposure.findings import Finding, about_regime
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.methods.assessment import Assessment
from labmpe.exposure.result import Group, RegimeResult, Row
from labmpe.messages import say

_FIELDS_UP_TO_MHZ, _SAR_UP_TO_MHZ = 10, 6000

MeasurementKind = Literal["sar", "power-density", "fields"]
_MEASURE: dict[MeasurementKind, str] = {
    "sar": "findings.too-close.advice.measure-sar",
    "power-density": "findings.too-close.advice.measure-power-density",
    "fields": "findings.too-close.advice.measure-fields",
}
_MEASURE_OR_CHANGE: dict[MeasurementKind, str] = {
    "sar": "findings.too-close.advice.measure-sar-or-change",
    "power-density": "findings.too-close.advice.measure-power-density-or-change",
    "fields": "findings.too-close.advice.measure-fields-or-change",
}


def beyond_mpe(regime_result: RegimeResult) -> Iterator[Finding]:
    if regime_result.mpe_applies:
        return
    raised: dict[float, Assessment] = {}
    for row in (row for row in regime_result.rows if not row.mpe_applies):
        assessment = row.decided_by
        if assessment:
            yield from assessment.method.findings(assessment)
        if row.radiated.is_measured:
            yield from () if assessment else [_measurement_not_evaluated(row)]
            continue
        if row.verdict != "pass":
            yield from _row_not_shown(row, assessment)
        if row.distance_cm not in raised and (found := _with_raised_distance(row)):
            raised[row.distance_cm] = found
    yield from map(_distance_raised, raised.values())
    yield from (_group_not_shown(group) for group in regime_result.groups if _is_open(group))


def _measurement_not_evaluated(row: Row) -> Finding:
    for method in row.conditions.measured:
        if method.reads(row) and (obstacle := method.obstacle(row)):
            return obstacle
    regime = row.conditions.regime
    fact = say("findings.outside-regime.fact.kind-of-value", standard=regime.name)
    advice = say("findings.outside-regime.advice.enter-power")
    return about_regime("outside-regime", "error", row.radiated.place, regime.id, fact, advice=advice)


def _row_not_shown(row: Row, nearest: Assessment | None) -> Iterator[Finding]:
    conditions, place, span = row.conditions, row.radiated.place, row.radiated.span
    regime, known = conditions.regime, conditions.table.span
    if row.limit is None:
        fact = say(
            "findings.outside-regime.fact.mpe",
            standard=regime.name,
            covered_mhz=display.span(known),
            mhz=display.span(span),
        )
        advice = say(
            "findings.outside-regime.advice.enter-fields"
            if span[0] < known[0]
            else "findings.outside-regime.advice.does-not-apply"
        )
        yield about_regime("outside-regime", "error", place, regime.id, fact, "mhz", advice=advice)
    if row.is_close:
        advice = _advice(row, nearest)
        fact = f"{_why_not_mpe(row.distance_cm, is_implant=_is_implant(row))} {_why_not_exempt(row, nearest)}"
        yield about_regime("too-close", "error", place, regime.id, fact, "distance_cm", advice=advice)


def _advice(row: Row, nearest: Assessment | None) -> str:
    if nearest and _is_implant(row):
        return say("findings.too-close.advice.measure-sar-or-lower")
    if nearest:
        return say(_MEASURE_OR_CHANGE[measurement_for(row)])
    return say("findings.too-close.advice.enter-gain" if _lacks_only_the_power(row) else _MEASURE[measurement_for(row)])


def measurement_for(row: Row) -> MeasurementKind:
    top_mhz, is_implant = row.radiated.span[1], row.conditions.use.body_part == "implant"
    if is_implant or (row.is_close and _FIELDS_UP_TO_MHZ < top_mhz <= _SAR_UP_TO_MHZ):
        return "sar"
    return "power-density" if top_mhz > _SAR_UP_TO_MHZ else "fields"


def _lacks_only_the_power(row: Row) -> bool:
    return any(method.covers_close_rows and method.threshold_for(row) for method in row.conditions.exemptions)


def _is_implant(row: Row) -> bool:
    return row.conditions.use.body_part == "implant"


@lru_cache(maxsize=256)
def _why_not_mpe(distance_cm: float, *, is_implant: bool) -> str:
    if is_implant:
        return say("findings.too-close.fact.implant")
    return say("findings.too-close.fact.distance", distance=display.separation(distance_cm))


def _why_not_exempt(row: Row, nearest: Assessment | None) -> str:
    if nearest:
        figures = nearest.exclusion.text if nearest.exclusion else nearest.outcome.text
        return say("findings.too-close.fact.not-exempt", method=nearest.method.title, figures=figures)
    if not any(method.covers_close_rows for method in row.conditions.exemptions):
        return say("findings.too-close.fact.exemptions-not-assessed", standard=row.conditions.regime.name)
    if _lacks_only_the_power(row):
        return say("findings.too-close.fact.power-unknown")
    return say("findings.too-close.fact.no-exemption")


def _with_raised_distance(row: Row) -> Assessment | None:
    """An assessment that took the row's distance as its own least distance."""
    for method in row.conditions.exemptions:
        found = method.assess(row) if row.distance_cm < method.least_distance_cm else None
        if found and found.distance_cm > row.distance_cm:
            return found
    return None


def _distance_raised(assessment: Assessment) -> Finding:
    row, regime = assessment.row, assessment.row.conditions.regime
    entered, used = (display.given(10 * cm) for cm in (row.distance_cm, assessment.distance_cm))
    fact = say("findings.distance-raised.fact", entered_mm=entered, standard=regime.name, used_mm=used)
    return about_regime("distance-raised", "note", row.radiated.place.of_mode(), regime.id, fact, "distance_cm")


def _is_open(group: Group) -> bool:
    """A row with no share has its own finding. Where a row is close, its groups get one too."""
    if group.mpe_applies or group.passes_by_shares or group.exemption:
        return False
    return _nearest_row(group).is_close or (group.share is not None and group.verdict != "fail")


def _nearest_row(group: Group) -> Row:
    return min((row for member in group.members for row in member.rows), key=lambda row: row.distance_cm)


def _group_not_shown(group: Group) -> Finding:
    conditions, nearest = group.conditions, _nearest_row(group)
    if not nearest.is_close:
        code, opening, advice = (
            "sum-over-one",
            say("findings.sum-over-one.fact.together"),
            say("findings.sum-over-one.advice"),
        )
    else:
        code, opening, advice = "too-close", _why_not_mpe_together(nearest), say("findings.too-close.advice.group")
    fact = f"{opening} {_sum_of_shares(group)}"
    return about_regime(code, "error", group.place, conditions.regime.id, fact, "distance_cm", advice=advice)


def _why_not_mpe_together(nearest: Row) -> str:
    if _is_implant(nearest):
        return say("findings.too-close.fact.group-in-implant")
    return say("findings.too-close.fact.group-at-distance", distance=display.separation(nearest.distance_cm))


def _sum_of_shares(group: Group) -> str:
    if group.share is None:
        return say("findings.sum-over-one.fact.no-share")
    total = display.ratio(group.share)
    if not group.rows_against_other_limit:
        return say("findings.sum-over-one.fact.sum", total=total)
    is_general = group.conditions.share_environment == "general"
    return say(
        "findings.sum-over-one.fact.sum-general" if is_general else "findings.sum-over-one.fact.sum-occupational",
        total=total,
    )


keep_former_names(__name__)
