"""What would pass where MPE does not judge every row: the least distance, and the highest powers and gains."""

from dataclasses import dataclass
from functools import cached_property, partial
from itertools import groupby

from labmpe.exposure import display
from labmpe.exposure.advice.ceilings import Ceiling, Headrooms, highest_gain, highest_powers
from labmpe.exposure.advice.remedy import ModeRemedy, Reason, Remedy, Way, distance_paths
from labmpe.exposure.advice.trials import (
    MAX_CUT_DB,
    Room,
    as_radio,
    counted_ratio,
    counted_share,
    first_passing,
    highest_db,
    strongest,
    tried,
)
from labmpe.exposure.advice.ways import gain_of_radiated_ways, measurement_way, procedure_ways
from labmpe.exposure.colocation import group_of
from labmpe.exposure.evaluation.quantities import DISTANCE
from labmpe.exposure.findings import GroupPlace, Place
from labmpe.exposure.result import Group, RadioWorst, RegimeResult, Result, Row

Radios = list[list[Row]]

# More distance never hurts within each of these, in mm. Methods and their shares change from one to the next.
_DISTANCES_MM = range(1, 51), range(51, 200), range(200, 401), range(401, int(DISTANCE.high * 10) + 1)
# A device that is this near, or on a limb, is worn or held. It cannot be kept 20 cm away.
_WORN_UNDER_CM = 5
# If the strongest radio alone would have to lose more than this, all the radios are lowered.
_MAX_CUT_OF_ONE_DB = 10


@dataclass
class _CloseMode(ModeRemedy):
    room: Room

    def _headrooms(self, key: str) -> Headrooms:
        """Empty if lowering that is not enough. Rows that differ in power alone need one search only."""
        found, highest_eirp = [], {}
        for row in self.rows:
            radiated, eirp_dbm = row.radiated, row.radiated.eirp_dbm or 0
            alike = radiated.place.path if key == "gain_db" else (radiated.span, radiated.gain_dbi, row.loop_factor)
            if alike not in highest_eirp:
                room_db = highest_db(MAX_CUT_DB, -MAX_CUT_DB, partial(self._holds, row, key))
                if room_db is None:
                    return []
                highest_eirp[alike] = eirp_dbm + room_db
            found.append((radiated, highest_eirp[alike] - eirp_dbm))
        return found

    def _holds(self, row: Row, key: str, change_db: float) -> bool:
        return self.room.holds(tried(row, **{key: change_db}))

    @cached_property
    def gain(self) -> Ceiling | None:
        """None behind a radiated reading, where less gain means more power, and where MPE needs a least gain."""
        first = tried(self.rows[0], power_db=-MAX_CUT_DB)
        if any(row.radiated.radiated_dbm is not None for row in self.rows) or (first.mpe_applies and first.is_close):
            return None
        rooms = self._headrooms("gain_db")
        return highest_gain(rooms) if rooms else None

    @cached_property
    def powers(self) -> tuple[Ceiling, ...]:
        rooms = self._headrooms("power_db")
        return highest_powers(rooms) if rooms else ()


class CloseRemedies:
    """Holds what the remedies of one regime share."""

    def __init__(self, result: Result, regime_result: RegimeResult) -> None:
        self.evaluation, self.mpe_applies = result.evaluation, regime_result

    @cached_property
    def _ways_for_the_regime(self) -> list[Way]:
        return [
            *procedure_ways(self.evaluation, self.mpe_applies),
            *gain_of_radiated_ways(self.evaluation, self.mpe_applies),
        ]

    def remedy(self, place: Place | GroupPlace, members: list[RadioWorst]) -> Remedy | None:
        """None if it passes, with unequal chains and a loop's field counted."""
        radios = [strongest(member.rows) for member in members]
        if _passes(place, radios):
            return None
        rows = [row for member in members for row in member.rows]
        distance_cm = _least_distance_cm(place, radios)
        rooms = _rooms(place, radios)
        modes = [mode for member, room in zip(members, rooms, strict=False) for mode in _modes_over(member, room)]
        return Remedy(
            place=place,
            reason=_reason(place, members),
            distance_cm=display.fixed(distance_cm, 1) if distance_cm else None,
            distance_paths=distance_paths(self.evaluation, rows, distance_cm) if distance_cm else {},
            modes=modes,
            every_radio=True,
            other_ways=[
                *self._ways_for_the_regime,
                measurement_way([row for radio_rows in radios for row in radio_rows]),
            ],
        )


def _reason(place: Place | GroupPlace, members: list[RadioWorst]) -> Reason:
    rows = [row for member in members for row in member.rows]
    group = _group(place, [member.rows for member in members])
    verdicts = {row.verdict for row in rows} | {group.verdict if group else "pass"}
    if verdicts == {"pass"}:
        return "loop" if any(row.loop_ratio for row in rows) else "understated"
    if "fail" in verdicts:
        return "fail"
    return "too-close" if any(row.is_close for row in rows) else "not-shown"


def _group(place: Place | GroupPlace, radios: Radios) -> Group | None:
    if isinstance(place, GroupPlace):
        return group_of(radios[0][0].conditions, place, list(map(as_radio, radios)))
    return None


def _passes(place: Place | GroupPlace, radios: Radios) -> bool:
    if not all(Room().holds(row) for rows in radios for row in rows):
        return False
    group = _group(place, radios)
    return group is None or (group.verdict == "pass" and not group.needs_measured_field)


def _least_distance_cm(place: Place | GroupPlace, radios: Radios) -> float | None:
    """In whole millimetres, and enough once every shorter distance is raised to it."""

    def passes(mm: int) -> bool:
        return _passes(place, [[tried(row, distance_cm=mm / 10) for row in rows] for rows in radios])

    rows = [row for radio_rows in radios for row in radio_rows]
    is_worn = rows[0].conditions.use.body_part == "limb" or min(row.distance_cm for row in rows) < _WORN_UNDER_CM
    found = (first_passing(steps, passes) for steps in _DISTANCES_MM[: 2 if is_worn else None])
    return next((mm / 10 for mm in found if mm), None)


def _rooms(place: Place | GroupPlace, radios: Radios) -> list[Room]:
    """One for each radio. Empty if less power is not enough."""
    alone = [[_lowered_to_pass(row) for row in rows] for rows in radios]
    if isinstance(place, Place) or not all(Room().holds(row) for rows in alone for row in rows):
        return [Room()] if _passes(place, alone) else []
    shares = [max((counted_share(row) for row in rows if row.eirp_mw), default=0) for rows in alone]

    def lowered(only: int | None, change_db: float) -> Radios:
        return [
            [tried(row, power_db=change_db) for row in rows] if only in (None, n) else rows
            for n, rows in enumerate(alone)
        ]

    def passes(only: int | None, change_db: float) -> bool:
        return _passes(place, lowered(only, change_db))

    for only, most_db in ((shares.index(max(shares)), _MAX_CUT_OF_ONE_DB), (None, MAX_CUT_DB / 2)):
        if (change_db := highest_db(0, -most_db, partial(passes, only))) is not None:
            return _rooms_used(place, lowered(only, change_db))
    return []


def _lowered_to_pass(row: Row) -> Row:
    change_db = highest_db(0, -MAX_CUT_DB / 2, lambda db: Room().holds(tried(row, power_db=db)))
    return tried(row, power_db=change_db) if change_db else row


def _rooms_used(place: GroupPlace, radios: Radios) -> list[Room]:
    """What each radio uses of the sums by which the group passes."""
    group = _group(place, radios)
    assert group
    by_powers = not group.mpe_applies and not group.passes_by_shares
    return [
        Room(
            ratio=max(map(counted_ratio, rows)),
            share=max(map(counted_share, rows)) if group.passes_by_shares else None,
            power_mw=member.average_power_mw if by_powers else None,
        )
        for rows, member in zip(radios, group.members, strict=True)
    ]


def _modes_over(member: RadioWorst, room: Room) -> list[ModeRemedy]:
    """The worst first."""
    found: list[ModeRemedy] = []
    calculated = (row for row in member.rows if not row.radiated.is_measured)
    for place, mode_rows in groupby(calculated, key=lambda row: row.radiated.place.of_mode()):
        rows = list(mode_rows)
        if over := [row for row in strongest(rows) if not room.holds(row)]:
            usage = max(outcome.usage if (outcome := row.outcome) else 0 for row in over)
            found.append(_CloseMode(place, usage, room.share or room.ratio, rows, room))
    return sorted(found, key=lambda mode: -mode.ratio)
