"""What would pass: the distance, or the gains, or the powers, that mend a fail or a thin margin.

This file has the arithmetic for rows that MPE judges. `close` has the search for all others.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from labmpe.exposure import display
from labmpe.exposure.advice.close import CloseRemedies
from labmpe.exposure.advice.remedy import ModeRemedy as ModeRemedy
from labmpe.exposure.advice.remedy import Reason as Reason
from labmpe.exposure.advice.remedy import Remedy as Remedy
from labmpe.exposure.advice.remedy import distance_paths
from labmpe.exposure.advice.ways import missing_gain_remedies
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM
from labmpe.exposure.evaluation.quantities import DISTANCE
from labmpe.exposure.evaluation.schema import Evaluation
from labmpe.exposure.findings import GroupPlace, Place
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.methods import loop
from labmpe.exposure.methods.assessment import NOISE
from labmpe.exposure.physics import from_db
from labmpe.exposure.result import THIN_RATIO, RadioWorst, RegimeResult, Result, Row


class _Mode(NamedTuple):
    """A mode's rows that have a limit. They share one distance."""

    place: Place
    rows: list[Row]
    ratio: float
    """The highest, with the excess of unequal chains and a loop's field counted."""

    @property
    def distance_cm(self) -> float:
        return self.rows[0].distance_cm

    @property
    def mpe_applies(self) -> bool:
        return self.rows[0].mpe_applies


def remedies(result: Result, regime_result: RegimeResult) -> list[Remedy]:
    """One for each group or lone radio that does not pass or has a thin margin. The worst comes first."""
    return [*remedies_in_turn(result, regime_result), *missing_gain_remedies(result, regime_result)]


def remedies_in_turn(result: Result, regime_result: RegimeResult) -> Iterator[Remedy]:
    """Those that are not about a missing gain. Each is searched for only when it is asked for."""
    evaluation = result.evaluation
    most_excess_db = max((row.radiated.excess_db for row in regime_result.rows), default=0)
    has_room = (regime_result.ratio or 0) * from_db(most_excess_db) <= THIN_RATIO
    if has_room and regime_result.mpe_applies and not regime_result.needs_measured_field:
        return
    modes_of, close = _modes_by_radio(regime_result), CloseRemedies(result, regime_result)
    places = [
        (math.fsum(regime_result.radios[name].mpe_ratio for name in names), place, names, has_loop)
        for place, names, has_loop in _places(evaluation, regime_result)
    ]
    for ratio, place, names, has_loop in sorted(places, key=itemgetter(0), reverse=True):
        members = [regime_result.radios[name] for name in names]
        if not all(member.mpe_applies for member in members) or _has_close_mpe_row(members):
            if remedy := close.remedy(place, members):
                yield remedy
            if remedy or ratio <= THIN_RATIO or _has_close_mpe_row(members):
                continue
        radios = [modes_of[name] for name in names if name in modes_of]
        if reason := _reason(ratio, radios, has_loop=has_loop):
            goal = (THIN_RATIO if reason == "thin" else 1) * (1 - NOISE)
            distance_cm = _distance_cm(radios, goal)
            first_rows = (mode.rows[0] for modes in radios for mode in modes)
            paths = distance_paths(evaluation, first_rows, distance_cm) if distance_cm else {}
            shown = display.fixed(distance_cm, 1) if distance_cm else None
            yield Remedy(place, reason, shown, paths, *_over_budget(radios, goal))


def _has_close_mpe_row(members: list[RadioWorst]) -> bool:
    """MPE judges such a row only on conditions, so a lower gain or ratio does not always help it."""
    return any(
        member.shortest_distance_cm < SHORTEST_MPE_DISTANCE_CM
        and any(row.mpe_applies and row.is_close for row in member.rows)
        for member in members
    )


def _modes_by_radio(regime_result: RegimeResult) -> dict[str, list[_Mode]]:
    modes = defaultdict(list)
    for _, mode_rows in groupby(
        (row for row in regime_result.rows if row.ratio), key=lambda row: id(row.radiated.mode)
    ):
        rows = list(mode_rows)
        place = rows[0].radiated.place.of_mode()
        ratio = max(_with_excess(row) * row.loop_factor for row in rows)
        modes[place.radio.name].append(_Mode(place, rows, ratio))
    return dict(modes)


def _with_excess(row: Row) -> float:
    return (row.ratio or 0) * from_db(row.radiated.excess_db)


def _places(
    evaluation: Evaluation, regime_result: RegimeResult
) -> Iterator[tuple[Place | GroupPlace, list[str], bool]]:
    """Each group and each lone radio: its radios' names, and whether a loop could be too strong."""
    groups = {frozenset(group.radios): group for group in regime_result.groups}
    loops = {row.radiated.radio.name for row in regime_result.rows if row.needs_measured_field}
    for group in groups.values():
        yield group.place, group.radios, group.needs_measured_field or not loops.isdisjoint(group.radios)
    grouped = frozenset[str]().union(*groups)
    for n, radio in enumerate(evaluation.radios):
        if radio.name in regime_result.radios and radio.name not in grouped:
            yield Place(f"radios[{n}]", radio), [radio.name], radio.name in loops


def _mpe_ratio(modes: list[_Mode]) -> float:
    return max((mode.ratio for mode in modes if mode.mpe_applies), default=0)


def _reason(ratio: float, radios: list[list[_Mode]], *, has_loop: bool) -> Reason | None:
    if ratio > 1:
        return "fail"
    if has_loop:
        return "loop"
    if ratio > THIN_RATIO:
        return "thin"
    return "understated" if math.fsum(map(_mpe_ratio, radios)) > 1 else None


def _highest_ratios(modes: list[_Mode]) -> dict[tuple[float, float], float]:
    """One radio's, by distance and by the reach of a loop's field. Rows that share these two fall off alike."""
    highest: dict[tuple[float, float], float] = defaultdict(float)
    for row in (row for mode in modes for row in mode.rows):
        at = row.distance_cm, loop.reach_cm(row.radiated)
        highest[at] = max(highest[at], _with_excess(row))
    return highest


def _distance_cm(radios: list[list[_Mode]], goal: float) -> float | None:
    """The least, in whole millimetres, that is enough once every shorter distance is raised to it."""
    ratios_at = list(map(_highest_ratios, radios))

    def ratio_from(mm: int, distance_cm: float, reach_cm: float, ratio: float) -> float:
        return ratio * min(10 * distance_cm / mm, 1) ** 2 * loop.ratio_factor(reach_cm, max(distance_cm, mm / 10))

    def enough(mm: int) -> bool:
        return goal >= math.fsum(
            max(ratio_from(mm, *at, ratio) for at, ratio in radio_ratios.items()) for radio_ratios in ratios_at
        )

    steps = range(int(SHORTEST_MPE_DISTANCE_CM * 10), int(DISTANCE.high * 10) + 1)
    index = bisect_left(steps, True, key=enough)
    return steps[index] / 10 if index < len(steps) else None


def _over_budget(radios: list[list[_Mode]], goal: float) -> tuple[list[ModeRemedy], bool]:
    radios = sorted(radios, key=_mpe_ratio, reverse=True)
    ratios = [_mpe_ratio(modes) for modes in radios]
    total, besides_worst = math.fsum(ratios), math.fsum(ratios[1:])
    if every_radio := besides_worst >= goal:
        shares = [goal * ratio / total for ratio in ratios]
    else:
        shares = [goal - besides_worst, *(goal - (total - ratio) for ratio in ratios[1:])]
    over = [
        ModeRemedy(mode.place, mode.ratio, share, mode.rows)
        for modes, share in zip(radios, shares, strict=True)
        for mode in sorted(modes, key=lambda mode: -mode.ratio)
        if mode.mpe_applies and mode.ratio > share > 0
    ]
    return over, every_radio


keep_former_names(__name__)
