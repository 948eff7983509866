"""One regime's judgement of the rows, alone and with their radios transmitting together."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Literal

from labmpe.exposure import physics
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM
from labmpe.exposure.emissions import Emission
from labmpe.exposure.exemptions import NOISE, SCHEMES
from labmpe.exposure.places import GroupPlace
from labmpe.exposure.regimes import Regime
from labmpe.exposure.regimes.limits import LimitTable
from labmpe.exposure.result import Group, RadioWorst, RegimeResult, Row, Verdict, worst_verdict
from labmpe.exposure.schema import Evaluation


def judge(
    evaluation: Evaluation, regime: Regime, emissions: Sequence[Emission], *, with_excess: bool = False
) -> RegimeResult:
    """The verdict here is that of the rows and groups; the engine then lets error findings bear on it."""
    table = regime.tables[evaluation.environment]
    rows: list[Row] = []
    mode = None
    indexes: dict[str, list[int]] = defaultdict(list)
    for emission in emissions:
        if regime.id in emission.regimes:
            if emission.mode is not mode:
                mode = emission.mode
                distance_cm = float(evaluation.distance_for(regime.id, mode))
            indexes[emission.place.radio.name].append(len(rows))
            rows.append(_row(regime, table, emission, distance_cm, emission.excess_db if with_excess else 0))

    radios = {name: _radio_worst(regime, rows, own) for name, own in indexes.items()}
    groups = [_group(regime, place, radios) for place in _group_places(evaluation, radios)]
    _set_max_gains(rows, share_of_others(groups))
    everything: list[RadioWorst | Group] = [*radios.values(), *groups]
    return RegimeResult(
        regime=regime,
        table=table,
        rows=rows,
        radios=radios,
        groups=groups,
        ratio=_highest(part.ratio for part in everything),
        min_distance_cm=_highest(part.min_distance_cm for part in everything),
        verdict=worst_verdict({row.verdict for row in rows} | {group.verdict for group in groups}),
    )


def share_of_others(groups: Iterable[Group]) -> dict[str, float]:
    """By radio: how much of the limit the other radios take, in the tightest group that holds it."""
    others: dict[str, float] = {}
    for group in groups:
        for name, member in zip(group.radios, group.members, strict=True):
            others[name] = max(others.get(name, 0), (group.ratio or 0) - (member.ratio or 0))
    return others


def _row(regime: Regime, table: LimitTable, emission: Emission, distance_cm: float, excess_db: float) -> Row:
    eirp_mw = physics.from_db(emission.eirp_dbm + excess_db)
    power_mw = None if emission.power_dbm is None else physics.from_db(emission.power_dbm + emission.duty_db)
    density = physics.density_mw_cm2(eirp_mw, distance_cm)
    limit = table.lowest(emission.span)
    ratio = density / limit.mw_cm2 if limit else None
    tests = SCHEMES[regime.exemptions](power_mw, eirp_mw, emission.span, distance_cm)
    exemption = next((test for test in tests if test.holds), None)

    judged = ratio is not None and distance_cm >= SHORTEST_MPE_DISTANCE_CM
    verdict: Verdict
    if ratio is not None and judged:
        verdict = "pass" if ratio <= 1 else "fail"
    else:
        verdict = "pass" if limit and exemption and regime.exemptions == "fcc" else "inconclusive"
    return Row(emission, distance_cm, power_mw, density, limit, ratio, judged, tests, exemption, verdict)


def _radio_worst(regime: Regime, rows: list[Row], indexes: list[int]) -> RadioWorst:
    own = [rows[index] for index in indexes]
    worst = max(indexes, key=lambda index: rows[index].ratio or 0)
    return RadioWorst(
        row=worst,
        ratio=rows[worst].ratio,
        judged_ratio=_highest(row.ratio for row in own if row.judged) or 0.0,
        min_distance_cm=_highest(row.min_distance_cm for row in own),
        shortest_distance_cm=min(row.distance_cm for row in own),
        all_judged=all(row.judged for row in own),
        fraction=_highest_of_all([row.fraction for row in own]) if regime.exemptions == "fcc" else None,
        average_power_mw=_highest_of_all([row.average_power_mw for row in own]),
    )


def _group_places(evaluation: Evaluation, present: dict[str, RadioWorst]) -> Iterable[GroupPlace]:
    by_name = {radio.name: radio for radio in evaluation.radios}
    if evaluation.simultaneous is None:
        stated = {"simultaneous": tuple(by_name)}
    else:
        stated = {f"simultaneous[{n}]": names for n, names in enumerate(evaluation.simultaneous)}
    for path, names in stated.items():
        if len(radios := tuple(by_name[name] for name in names if name in present)) > 1:
            yield GroupPlace(path, radios)


def _group(regime: Regime, place: GroupPlace, radios: dict[str, RadioWorst]) -> Group:
    members = [radios[radio.name] for radio in place.radios]
    judged_ratio = math.fsum(member.judged_ratio for member in members)
    fraction_sum = _sum_of_all([member.fraction for member in members])
    power_sum_mw = _sum_of_all([member.average_power_mw for member in members])

    # 47 CFR 1.1307(b)(3)(ii)
    exemption: Literal["fractions", "1mw"] | None = None
    if fraction_sum is not None and fraction_sum <= 1 + NOISE:
        exemption = "fractions"
    elif regime.exemptions == "fcc" and power_sum_mw is not None and power_sum_mw < 1 - NOISE:
        exemption = "1mw"

    verdict: Verdict = "inconclusive"
    if judged_ratio > 1:
        verdict = "fail"
    elif exemption or all(member.all_judged for member in members):
        verdict = "pass"
    return Group(
        place=place,
        members=members,
        ratio=math.fsum(member.ratio or 0 for member in members) or None,
        judged_ratio=judged_ratio,
        min_distance_cm=math.sqrt(math.fsum((member.min_distance_cm or 0) ** 2 for member in members)) or None,
        fraction_sum=fraction_sum,
        power_sum_mw=power_sum_mw,
        exemption=exemption,
        verdict=verdict,
    )


def _set_max_gains(rows: list[Row], others: dict[str, float]) -> None:
    for row in rows:
        room = 1 - others.get(row.emission.place.radio.name, 0)
        if room > 0 and row.ratio and row.emission.gain_dbi is not None:
            row.max_gain_dbi = row.emission.gain_dbi + physics.to_db(room / row.ratio)


def _highest(values: Iterable[float | None]) -> float | None:
    return max((value for value in values if value is not None), default=None)


def _highest_of_all(values: list[float | None]) -> float | None:
    return None if None in values else _highest(values)


def _sum_of_all(values: list[float | None]) -> float | None:
    return None if None in values else math.fsum(value or 0 for value in values)
