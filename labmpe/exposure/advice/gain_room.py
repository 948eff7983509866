"""Under one regime: the room that the other radios leave to a mode, and the gain that fills it."""

import math
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple, TypeGuard

from labmpe.exposure import physics
from labmpe.exposure.advice.trials import Room, as_radio, counted_ratio, counted_share, highest_db, strongest, tried
from labmpe.exposure.by_regime import evaluate_regime
from labmpe.exposure.colocation import groups_of
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM
from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.quantities import GAIN
from labmpe.exposure.evaluation.schema import Evaluation
from labmpe.exposure.findings import Finding, Place
from labmpe.exposure.former import former_attributes, keep_former_names
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.regimes import Regime
from labmpe.exposure.result import Group, Row
from labmpe.messages import say

LOWEST_DBI, HIGHEST_DBI = float(GAIN.low), float(GAIN.high)


class MpeTerms(NamedTuple):
    """Where the gain is 10·log(room × limit × 4πd²) − power − duty cycle, with the last two in dB."""

    room: float
    """The part of the limit that the other radios leave."""
    limit_mw_cm2: float
    distance_cm: float
    power_dbm: float
    duty_db: float


class MarketGain(NamedTuple):
    """Unrounded. Print each with `display.db_down`."""

    by_exposure_dbi: float | None
    by_cap_dbi: float | None
    method: str
    """The name of the method that sets the gain by exposure."""
    reason: str = ""
    """Why there is no gain by exposure, as a sentence."""
    terms: MpeTerms | None = None
    """None unless the far-field formula alone gives the gain by exposure."""
    is_unlimited: bool = False
    """Whether the method ignores the gain, so that only the MPE limit at 20 cm ends the search."""

    @property
    def allowed_dbi(self) -> float | None:
        if self.by_exposure_dbi is None or self.by_cap_dbi is None:
            return self.by_exposure_dbi
        return min(self.by_exposure_dbi, self.by_cap_dbi)


@former_attributes(emissions="radiated_powers")
class Market:
    """A regime's rows, mode by mode. The modes whose gain is sought start with as little gain as passes."""

    def __init__(
        self,
        evaluation: Evaluation,
        regime: Regime,
        radiated_powers: list[RadiatedPower],
        gaps: list[Finding],
        sought: Collection[str],
    ) -> None:
        """In `evaluation`, the modes whose paths are in `sought` have 0 dBi. `gaps` are the findings of its rows."""
        regime_result = evaluate_regime(evaluation, regime, radiated_powers)
        self.evaluation, self.regime, self.conditions = evaluation, regime, regime_result.conditions
        self.unfinished = [gap.place for gap in gaps if regime.id in gap.regimes and isinstance(gap.place, Place)]
        by_mode = defaultdict(list)
        for row in regime_result.rows:
            by_mode[row.radiated.place.of_mode().path].append(row)
        self.rows = {path: strongest(rows) for path, rows in by_mode.items()}
        calculated = {path: [row for row in self.rows[path] if row.eirp_mw] for path in sought if path in self.rows}
        self.at_0_dbi = {path: rows for path, rows in calculated.items() if rows}
        self._groups: list[Group] | None = None
        for path, rows in self.at_0_dbi.items():
            self.set_gain(path, min(map(_least_gain_dbi, rows)))

    def set_gain(self, path: str, gain_dbi: float) -> None:
        if path in self.at_0_dbi:
            measured = [row for row in self.rows[path] if row.radiated.is_measured]
            self.rows[path] = [*measured, *(tried(row, gain_db=gain_dbi) for row in self.at_0_dbi[path])]
            self._groups = None

    def groups(self) -> list[Group]:
        if self._groups is None:
            by_radio: dict[str, list[Row]] = defaultdict(list)
            for rows in self.rows.values():
                by_radio[rows[0].radiated.radio.name] += rows
            radios = {name: as_radio(rows) for name, rows in by_radio.items()}
            self._groups = groups_of(self.evaluation, self.conditions, radios)
        return self._groups

    def room(self, radio: str, sharing_with: Collection[str]) -> Room:
        """In the tightest group. What is free there goes in equal parts to it and the radios in `sharing_with`."""
        ratio, share = 1.0, math.inf
        for group in (group for group in self.groups() if radio in group.radios):
            radio_index, parts = group.radios.index(radio), len({radio, *sharing_with} & set(group.radios))
            ratio = min(
                ratio, _part([max(map(counted_ratio, each.rows)) for each in group.members], radio_index, parts)
            )
            if not group.mpe_applies and not group.passes_by_powers:
                share = min(
                    share, _part([max(map(counted_share, each.rows)) for each in group.members], radio_index, parts)
                )
        return Room(ratio, None if share == math.inf else share)

    def gain(self, path: str, room: Room) -> MarketGain:
        rows = self.at_0_dbi[path]
        by_cap_dbi = min((row.cap_gain_dbi for row in rows if row.cap_gain_dbi is not None), default=None)
        if reason := self._unfinished(rows[0].radiated.place.of_mode()):
            return MarketGain(None, by_cap_dbi, "", reason)
        gains = [_highest_gain_dbi(row, room) for row in rows]
        if None in gains:
            row = rows[gains.index(None)]
            if _highest_gain_dbi(row, Room()) is None:
                return MarketGain(None, by_cap_dbi, "", say("advice.max-gain.none-alone"))
            return MarketGain(None, by_cap_dbi, "", say("advice.max-gain.none-together"))
        gain_dbi, row = min(zip(filter(_is_known, gains), rows, strict=True), key=lambda pair: pair[0])
        at_gain, radiated, terms = tried(row, gain_db=gain_dbi), row.radiated, None
        if row.limit and radiated.power_dbm is not None and not row.is_close and room.share is None:
            terms = MpeTerms(room.ratio, row.limit.mw_cm2, row.distance_cm, radiated.power_dbm, radiated.duty_db)
        method = found.method.title if (found := at_gain.decided_by) else ""
        if not row.mpe_applies and gain_dbi == _far_field_gain_dbi(row, 1, SHORTEST_MPE_DISTANCE_CM):
            method = say("advice.max-gain.method-at-20-cm", method=self.conditions.mpe.name)
            return MarketGain(gain_dbi, by_cap_dbi, method, is_unlimited=True)
        return MarketGain(gain_dbi, by_cap_dbi, method, terms=terms if gain_dbi < HIGHEST_DBI else None)

    def holds(self, path: str, room: Room, gain_dbi: float) -> bool:
        return all(room.holds(tried(row, gain_db=gain_dbi)) for row in self.at_0_dbi[path])

    def _unfinished(self, place: Place) -> str:
        """An unfinished row may be the strongest, in the mode itself or in a radio that transmits with it."""
        stated, radio = self.evaluation.simultaneous, place.radio.name
        for gap in self.unfinished:
            other = gap.radio.name
            if gap.of_mode().path == place.path:
                return say("advice.max-gain.mode-incomplete")
            if other != radio and (stated is None or any(radio in names and other in names for names in stated)):
                return say("advice.max-gain.other-radio-incomplete", radio=quote(other))
        return ""


def _is_known(gain_dbi: float | None) -> TypeGuard[float]:
    return gain_dbi is not None


def _part(terms: list[float], radio_index: int, parts: int) -> float:
    """One radio's part of a sum that may reach 1. Negative if there is none."""
    others = math.fsum(term for n, term in enumerate(terms) if n != radio_index)
    if math.inf in terms or others >= 1:
        return -1.0
    return 1 - others if parts == 1 else terms[radio_index] + (1 - others - terms[radio_index]) / parts


def _least_gain_dbi(row: Row) -> float:
    """Under 20 cm, MPE may need a gain of at least 0 dBi."""
    return 0.0 if row.mpe_applies and row.is_close else LOWEST_DBI


def _far_field_gain_dbi(row: Row, ratio: float, distance_cm: float) -> float:
    """For a row with 0 dBi: the gain that gives this ratio, at that distance if the row's own is less."""
    if not row.ratio:
        return HIGHEST_DBI
    at_distance = row.ratio * min(row.distance_cm / distance_cm, 1) ** 2
    return min(physics.to_db(ratio / at_distance) - physics.NOISE_DB, HIGHEST_DBI)


def _highest_gain_dbi(row: Row, room: Room) -> float | None:
    """An exemption that ignores the gain is not taken past the MPE limit at 20 cm."""
    if room.ratio <= 0:
        return None
    if row.mpe_applies:
        top_dbi = _far_field_gain_dbi(row, room.ratio, row.distance_cm)
    else:
        top_dbi = _far_field_gain_dbi(row, 1, SHORTEST_MPE_DISTANCE_CM)
    if top_dbi < (least_dbi := _least_gain_dbi(row)):
        return None
    return highest_db(top_dbi, least_dbi, lambda gain_dbi: room.holds(tried(row, gain_db=gain_dbi)))


keep_former_names(__name__)
