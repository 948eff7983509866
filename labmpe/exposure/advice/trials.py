"""Judging rows again with another power, gain or distance.

Advice for the methods other than MPE searches with these, so it needs no formula of its own and holds for any method.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from labmpe.exposure.by_regime import evaluate_row
from labmpe.exposure.colocation import RadioWorst, radio_worst
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.methods import loop
from labmpe.exposure.result import Row

STEPS_PER_DB = 1000
MAX_CUT_DB = 200


class Room(NamedTuple):
    """What the rows of one radio may use, beside the other radios. None where that sum does not decide."""

    ratio: float = 1.0
    share: float | None = None
    power_mw: float | None = None

    def holds(self, row: Row) -> bool:
        if row.verdict != "pass" or (row.mpe_applies and counted_ratio(row) > self.ratio):
            return False
        if self.share is not None and counted_share(row) > self.share:
            return False
        return self.power_mw is None or (row.average_power_mw or math.inf) <= self.power_mw


def counted_ratio(row: Row) -> float:
    """What it adds to a sum of ratios, with a loop's field counted."""
    return (row.ratio or 0) * row.loop_factor if row.mpe_applies else 0.0


def counted_share(row: Row) -> float:
    """The same for a sum of shares. Infinite if it has no share."""
    return math.inf if (share := row.share) is None else share * row.loop_factor


def tried(row: Row, *, power_db: float = 0, gain_db: float = 0, distance_cm: float = 0) -> Row:
    """The row with so many dB more power and gain, at no less than that distance. A measured value stays as it is."""
    radiated = row.radiated
    if radiated.eirp_dbm is not None and (power_db or gain_db):
        radiated = replace(
            radiated,
            power_dbm=None if radiated.power_dbm is None else radiated.power_dbm + power_db,
            gain_dbi=None if radiated.gain_dbi is None else radiated.gain_dbi + gain_db,
            antenna_gains_dbi=tuple(gain + gain_db for gain in radiated.antenna_gains_dbi),
            eirp_dbm=radiated.eirp_dbm + power_db + gain_db,
        )
    return evaluate_row(row.conditions, radiated, max(row.distance_cm, distance_cm))


def strongest(rows: Iterable[Row]) -> list[Row]:
    """A few rows that pass only if all of these do, with the excess of unequal chains added to their EIRP."""
    alike: dict[object, list[Row]] = defaultdict(list)
    found = []
    for row in rows:
        radiated = row.radiated
        if radiated.is_measured:
            found.append(row)
        else:
            gains = radiated.gain_dbi, radiated.antenna_gains_dbi
            alike[row.distance_cm, radiated.span, gains, radiated.duty_db, loop.reach_cm(radiated)].append(row)
    for alike_rows in alike.values():
        row = max(alike_rows, key=lambda each: each.radiated.eirp_dbm or 0)
        eirp_dbm = max((each.radiated.eirp_dbm or 0) + each.radiated.excess_db for each in alike_rows)
        found.append(
            evaluate_row(row.conditions, replace(row.radiated, eirp_dbm=eirp_dbm, excess_db=0), row.distance_cm)
        )
    return found


def as_radio(rows: list[Row]) -> RadioWorst:
    return radio_worst(rows, list(range(len(rows))))


def first_passing(steps: range, passes: Callable[[int], bool]) -> int | None:
    """The first step from which `passes` is true. What it returns has always been tried, and has passed."""
    if not steps or not passes(steps[-1]):
        return None
    return steps[bisect_left(steps, True, hi=len(steps) - 1, key=passes)]


def highest_db(top_db: float, bottom_db: float, passes: Callable[[float], bool]) -> float | None:
    """The highest number of dB between the two that passes, to a thousandth."""
    if passes(top_db):
        return top_db
    steps = range(math.floor(top_db * STEPS_PER_DB), math.ceil(bottom_db * STEPS_PER_DB) - 1, -1)
    step = first_passing(steps, lambda each: passes(each / STEPS_PER_DB))
    return None if step is None else step / STEPS_PER_DB


keep_former_names(__name__)
