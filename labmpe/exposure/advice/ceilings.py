"""The highest gain and the highest powers at which one mode keeps within a share of the limit.

Each ceiling holds for every row of the mode, with unequal chains and a loop's field counted, and is rounded down.
"""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from labmpe.exposure import display
from labmpe.exposure.evaluation import quantities as q
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.physics import NOISE_DB, sum_dbm, to_db
from labmpe.exposure.power.gain import directional_gain_dbi, least_directional_gain_dbi, unequal_chain_excess_db
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.result import Row
from labmpe.messages import say

_KINDS = {
    "dbi": ("antenna gain", q.GAIN),
    "directional_gain_dbi": ("directional gain", q.GAIN),
    "target_dbm": ("target power", q.POWER),
    "chains_dbm": ("each chain", q.POWER),
    "total_dbm": ("total power", q.POWER),
    "eirp_dbm": ("EIRP", q.RADIATED_POWER),
    "erp_dbm": ("ERP", q.RADIATED_POWER),
    "field_dbuv_m": ("field strength", q.FIELD_STRENGTH),
}

Headrooms = list[tuple[RadiatedPower, float]]
"""Rows, each with how many dB its EIRP may rise. Negative when it must fall."""


class Ceiling(NamedTuple):
    key: str
    """The key of the evaluation file that it caps."""
    value: str

    @property
    def text(self) -> str:
        name, quantity = _KINDS[self.key]
        return say("advice.ceiling.at-most", setting=name, highest=self.value, unit=quantity.unit)

    @property
    def possible(self) -> bool:
        return Decimal(self.value) in _KINDS[self.key][1]


def _ceiling(key: str, value: float) -> Ceiling:
    return Ceiling(key, display.db_down(value - NOISE_DB))


def headrooms(rows: list[Row], share: float) -> Headrooms:
    return [(row.radiated, to_db(share / (row.ratio * row.loop_factor))) for row in rows if row.ratio]


def highest_gain(rows: Headrooms) -> Ceiling | None:
    """None where a radiated reading is too high, since no gain enters it."""
    first = rows[0][0]
    mode, antennas = first.mode, first.antennas if first.antenna_gains_dbi else ()
    losses = [-float(antenna.cable_loss_db) for antenna in antennas]
    rule_db = directional_gain_dbi(mode, losses) if antennas else 0.0
    highest = []
    for radiated, room_db in rows:
        if radiated.radiated_dbm is not None:
            if _reading_room_db(radiated, room_db) < 0:
                return None
            if mode.target_dbm is None or radiated.power_dbm is None:
                continue
            room_db += radiated.power_dbm - float(mode.target_dbm + mode.tolerance_db)
        if radiated.gain_dbi is not None:
            excess_db = _excess_db(radiated, _chains(radiated), losses, rule_db) if any(losses) else 0
            highest.append(radiated.gain_dbi + room_db - rule_db - excess_db)
    ceiling = _ceiling("dbi" if antennas else "directional_gain_dbi", min(highest)) if highest else None
    # A declared gain cannot be less than what the mode's antennas give.
    least_dbi = None if antennas else least_directional_gain_dbi(first.antennas, first.band)
    is_possible = ceiling and ceiling.possible and (least_dbi is None or float(ceiling.value) >= least_dbi)
    return ceiling if is_possible else None


def highest_powers(rows: Headrooms) -> tuple[Ceiling, ...]:
    """The target and each kind of reading, as far as they are too high. All of them must be kept."""
    highest: dict[str, list[float]] = defaultdict(list)
    too_high = set()
    for radiated, room_db in rows:
        if (measurement := radiated.measurement) and (key := measurement.reading_key):
            room_db = _reading_room_db(radiated, room_db)
            if measurement.chains_dbm and radiated.measured_dbm is not None:
                highest[key].append(radiated.measured_dbm + room_db - to_db(len(measurement.chains_dbm)))
            else:
                highest[key].append(float(getattr(measurement, key)) + room_db)
            if room_db < radiated.excess_db:
                too_high.add(key)
    readings = {key: _ceiling(key, min(values)) for key, values in highest.items() if key in too_high}
    ceilings = (*_highest_target(rows, readings.get("chains_dbm")), *readings.values())
    return ceilings if all(ceiling.possible for ceiling in ceilings) else ()


def _highest_target(rows: Headrooms, chain_ceiling: Ceiling | None) -> tuple[Ceiling, ...]:
    mode = rows[0][0].mode
    if mode.target_dbm is None:
        return ()
    highest = []
    for radiated, room_db in rows:
        assert radiated.power_dbm is not None and radiated.gain_dbi is not None
        excess_db = radiated.excess_db
        if chain_ceiling:
            # Capping some chains changes their balance, and can raise the excess.
            capped = [min(chain, float(chain_ceiling.value)) for chain in _chains(radiated)]
            gains_dbi = list(radiated.antenna_gains_dbi)
            excess_db = max(excess_db, _excess_db(radiated, capped, gains_dbi, radiated.gain_dbi))
        highest.append(radiated.power_dbm + room_db - excess_db - float(mode.tolerance_db))
    return (_ceiling("target_dbm", min(highest)),) if min(highest) < mode.target_dbm else ()


def _reading_room_db(radiated: RadiatedPower, room_db: float) -> float:
    """A reading under the tune-up power has that much more room than its row."""
    if radiated.mode.target_dbm is None or radiated.power_dbm is None or radiated.measured_dbm is None:
        return room_db
    return room_db + radiated.power_dbm - radiated.measured_dbm


def _chains(radiated: RadiatedPower) -> list[float]:
    chains = radiated.measurement.chains_dbm if radiated.measurement else None
    return [float(chain) for chain in chains or () if chain is not None]


def _excess_db(radiated: RadiatedPower, chains_dbm: list[float], gains_dbi: list[float], rule_dbi: float) -> float:
    if not chains_dbm:
        return 0.0
    return unequal_chain_excess_db(radiated.mode.gain_rule, chains_dbm, gains_dbi, sum_dbm(chains_dbm) + rule_dbi)


keep_former_names(__name__)
