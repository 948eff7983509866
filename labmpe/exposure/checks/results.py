"""Findings about a judgement: where it does not hold, and where it is closer than it looks."""

import math
from collections import defaultdict
from collections.abc import Iterator

from labmpe.exposure import display, physics
from labmpe.exposure.by_regime import evaluate_regime
from labmpe.exposure.checks.beyond_mpe import beyond_mpe
from labmpe.exposure.checks.caps import over_caps
from labmpe.exposure.checks.declared_gains import declared_gains_too_low
from labmpe.exposure.checks.exempt import exempt_but_over_limit
from labmpe.exposure.checks.near_field import loop_errors, near_field_edge, near_field_warnings
from labmpe.exposure.checks.unused_antennas import unused_antennas
from labmpe.exposure.checks.use import use_findings
from labmpe.exposure.evaluation.numbers import parse_number
from labmpe.exposure.evaluation.quantities import DENSITY
from labmpe.exposure.evaluation.schema import Evaluation
from labmpe.exposure.findings import Finding, GroupPlace, Place, about_mode, about_regime
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.methods import loop
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.result import THIN_RATIO, RegimeResult, Row
from labmpe.messages import say

EXCESS_WARNING_DB = 0.5
STATED_TOLERANCE = 0.005


def result_findings(
    evaluation: Evaluation, radiated_powers: list[RadiatedPower], regimes: list[RegimeResult]
) -> Iterator[Finding]:
    rows_of = _rows_to_check(radiated_powers, regimes)
    errors_of: dict[int, int] = defaultdict(int)
    has_loops = any(map(loop.reach_cm, radiated_powers))
    declare = say("findings.gain-understated.advice")
    for regime_result in regimes:
        yield from beyond_mpe(regime_result)
        yield from over_caps(regime_result)
        yield from exempt_but_over_limit(regime_result)
        yield from _thin_margins(regime_result)
        yield from loop_errors(regime_result) if has_loops else ()
        for radiated in _excess_decides(evaluation, radiated_powers, regime_result):
            errors_of[id(radiated)] += 1
            decides = say("findings.gain-understated.fact.decides", standard=regime_result.regime.name)
            fact = f"{_understated(radiated)} {decides}"
            yield about_regime(
                "gain-understated", "error", radiated.place, regime_result.regime.id, fact, "chains_dbm", advice=declare
            )
    for radiated in radiated_powers:
        if radiated.excess_db > EXCESS_WARNING_DB and errors_of[id(radiated)] < len(radiated.regimes):
            fact = _understated(radiated)
            yield about_mode(
                "gain-understated", "warning", radiated.place, radiated.regimes, fact, "chains_dbm", advice=declare
            )
        if rows := rows_of.get(id(radiated)):
            yield from near_field_warnings(radiated, rows)
            yield from _stated_differs(radiated, rows)
    yield from _ungrouped_radios(evaluation, regimes)
    yield from declared_gains_too_low(evaluation, radiated_powers, regimes)
    yield from unused_antennas(evaluation, radiated_powers)
    yield from use_findings(evaluation, regimes)


def _rows_to_check(radiated_powers: list[RadiatedPower], regimes: list[RegimeResult]) -> dict[int, list[Row]]:
    """By a radiated power's `id()`, its row in each regime. Few can be in a near field or have a stated density."""
    radios = [radio for regime_result in regimes for radio in regime_result.radios.values()]
    nearest_cm = min((radio.shortest_distance_cm for radio in radios), default=math.inf)
    rows_of: dict[int, list[Row]] = {
        id(radiated): []
        for radiated in radiated_powers
        if near_field_edge(radiated)[0] > nearest_cm
        or ((measurement := radiated.measurement) and measurement.stated_mw_cm2 is not None)
    }
    for row in (row for regime_result in regimes for row in regime_result.rows) if rows_of else ():
        if (rows := rows_of.get(id(row.radiated))) is not None:
            rows.append(row)
    return rows_of


def _thin_margins(regime_result: RegimeResult) -> Iterator[Finding]:
    parts: list[tuple[Place | GroupPlace, float | None]] = [
        *(
            (row.radiated.place, row.ratio)
            for row in regime_result.rows
            if row.mpe_applies and (row.ratio or 0) > THIN_RATIO
        ),
        *((group.place, group.ratio) for group in regime_result.groups if group.mpe_applies),
    ]
    for place, ratio in parts:
        if ratio and THIN_RATIO < ratio <= 1:
            fact = say("findings.thin-margin.fact", standard=regime_result.regime.name, ratio=display.ratio(ratio))
            advice = say("findings.thin-margin.advice")
            yield about_regime("thin-margin", "note", place, regime_result.regime.id, fact, advice=advice)


def _understated(radiated: RadiatedPower) -> str:
    return say("findings.gain-understated.fact.excess", excess_db=display.significant(radiated.excess_db, 2, digits=1))


def _excess_decides(
    evaluation: Evaluation, radiated_powers: list[RadiatedPower], regime_result: RegimeResult
) -> Iterator[RadiatedPower]:
    """The rows whose excess is part of something that does not pass once every excess is added.

    What fails as it is stays a fail, and its report can be issued.
    """
    most_db = max((row.radiated.excess_db for row in regime_result.rows), default=0)
    if not most_db or (regime_result.mpe_applies and (regime_result.ratio or 0) * physics.from_db(most_db) < 1):
        return
    corrected = evaluate_regime(evaluation, regime_result.regime, radiated_powers, with_excess=True)
    counts_from: dict[str, float] = {}
    for group, before in zip(corrected.groups, regime_result.groups, strict=True):
        if group.verdict != "pass" and before.verdict != "fail":
            for name in group.radios:
                worst_before = regime_result.radios[name].mpe_ratio if group.mpe_applies else 0
                counts_from[name] = min(worst_before, counts_from.get(name, math.inf))
    for row, row_before in zip(corrected.rows, regime_result.rows, strict=True):
        in_sum = (row.ratio or 0) >= counts_from.get(row.radiated.radio.name, math.inf)
        is_open = row.verdict != "pass" and row_before.verdict != "fail"
        if row.radiated.excess_db and (row.limit or row_before.verdict == "pass") and (is_open or in_sum):
            yield row.radiated


def _stated_differs(radiated: RadiatedPower, rows: list[Row]) -> Iterator[Finding]:
    measurement = radiated.place.measurement
    if measurement is None or (given := measurement.stated_mw_cm2) is None or radiated.is_measured:
        return
    stated = parse_number(given, DENSITY) if isinstance(given, str) else given
    last_digit = 10.0 ** min(int(stated.as_tuple().exponent), 0)
    # Regimes may differ in distance, and the earlier report stated its figure at one of them.
    ours = min((row.density_mw_cm2 or 0 for row in rows), key=lambda density: abs(density - float(stated)))
    if abs(ours - float(stated)) > max(STATED_TOLERANCE * ours, last_digit):
        fact = say(
            "findings.stated-differs.fact",
            stated=display.given(stated),
            calculated=display.significant(ours, 4, digits=4),
        )
        advice = say("findings.stated-differs.advice")
        yield about_mode(
            "stated-differs", "warning", radiated.place, radiated.regimes, fact, "stated_mw_cm2", advice=advice
        )


def _ungrouped_radios(evaluation: Evaluation, regimes: list[RegimeResult]) -> Iterator[Finding]:
    if not evaluation.simultaneous:
        return
    grouped = {name for names in evaluation.simultaneous for name in names}
    for n, radio in enumerate(evaluation.radios):
        if radio.name in grouped:
            continue
        sums = [
            (total, regime_result.regime.name)
            for regime_result in regimes
            for names in evaluation.simultaneous
            if radio.name in regime_result.radios
            and (total := _sum_of(regime_result, [*names, radio.name])) is not None
        ]
        fact = say("findings.radio-not-grouped.fact.no-group")
        if sums:
            total, regime = max(sums)
            fact += " " + say(
                "findings.radio-not-grouped.fact.sum-over-limit"
                if total > 1
                else "findings.radio-not-grouped.fact.sum",
                total=display.ratio(total),
                standard=regime,
            )
        advice = say("findings.radio-not-grouped.advice")
        place = Place(f"radios[{n}]", radio)
        yield Finding(
            "radio-not-grouped", "warning", place, fact, evaluation.regimes, field="simultaneous", advice=advice
        )


def _sum_of(regime_result: RegimeResult, names: list[str]) -> float | None:
    """The sum that would decide, if these radios were a group."""
    members = [regime_result.radios[name] for name in names if name in regime_result.radios]
    if all(member.mpe_applies for member in members):
        return math.fsum(member.mpe_ratio for member in members)
    shares = [member.share for member in members if member.share is not None]
    return math.fsum(shares) if len(shares) == len(members) else None


keep_former_names(__name__)
