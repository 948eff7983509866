"""The columns of a radio's table: those that its readings need, and those that the person asked for."""

from collections.abc import Collection
from typing import NamedTuple

from labmpe.devices.editing.cells import READINGS, chains_of
from labmpe.devices.editing.distances import is_used_close
from labmpe.devices.sheet import Item, Sheet
from labmpe.devices.sheet.differences import first_chain
from labmpe.devices.workbench.bands import ends_of
from labmpe.exposure.evaluation.quantities import MAX_CHAINS
from labmpe.exposure.evaluation.schema import FIELD_KEYS, MEASURED_KEYS, SAR_KEYS

OCCASIONAL_HEADINGS = {
    "eirp_dbm": ("Read EIRP", "dBm"),
    "erp_dbm": ("Read ERP", "dBm"),
    "field_dbuv_m": ("Field", "dBµV/m"),
    "field_distance_m": ("Field at", "m"),
    "sar_1g_w_kg": ("SAR 1 g", "W/kg"),
    "sar_10g_w_kg": ("SAR 10 g", "W/kg"),
    "e_v_m": ("E", "V/m"),
    "h_a_m": ("H", "A/m"),
    "stated_mw_cm2": ("Stated S", "mW/cm²"),
}
SPARE_CHAINS = 4
"""How many chain columns a mode offers before it has antennas."""
SPARE_CHAINS_IF_CLOSE = 2
"""A worn device seldom has more, and its figures need the room."""
LOOP_BELOW_MHZ = 30
"""A mode below this is offered E and H, since its antenna is usually a loop."""

_SHOWN_TOGETHER = (("field_dbuv_m", "field_distance_m"), SAR_KEYS, FIELD_KEYS)
_POWERS = READINGS.keys() - set(MEASURED_KEYS)


class Columns(NamedTuple):
    chains: int
    occasional: tuple[str, ...]
    has_power: bool = True
    """Whether the power, gain and EIRP are shown. A radio with only measured values has none."""
    by_method: bool = False
    """Whether each regime has a column for the method that decides. Otherwise MPE decides, and the ratio is shown."""
    first_chain: int = 1
    """The number over the first chain's column. It is 0 where the lab's own table began with "Chain 0"."""


NONE_SHOWN = Columns(0, ())


def columns_of(sheet: Sheet, radio: Item, shown: Columns, asked: Collection[str], *, every: bool) -> Columns:
    """Typing takes no column off the screen: whoever is counting Tabs would land in the wrong one."""
    entered = {mode: _entered(sheet, mode) for mode in sheet.children("mode", radio.uid)}
    needed = set(asked).union(*entered.values())
    if any(entered_keys.isdisjoint(READINGS) and _is_loop(sheet, mode) for mode, entered_keys in entered.items()):
        needed.update(FIELD_KEYS)
    used = needed.union(shown.occasional)
    for names in _SHOWN_TOGETHER:
        used.update(() if used.isdisjoint(names) else names)
    occasional = tuple(name for name in OCCASIONAL_HEADINGS if every or name in used)

    offers_measured = not used.isdisjoint(MEASURED_KEYS)
    chains = min(shown.chains, 1) if offers_measured else 1
    spare = SPARE_CHAINS_IF_CLOSE if is_used_close(sheet) and not every else SPARE_CHAINS
    for mode, entered_keys in entered.items():
        chains = max(chains, chains_of(sheet, mode))
        if "antennas" not in mode.values:
            is_blank = sheet.children("measurement", mode.uid) and entered_keys.isdisjoint(READINGS)
            by_chain = every or "chains" in entered_keys or (is_blank and not offers_measured)
            chains = max(chains, spare if by_chain else 0, min(shown.chains, MAX_CHAINS))

    has_target = any("target_dbm" in mode.values for mode in entered)
    has_power = needed.isdisjoint(MEASURED_KEYS) or has_target or not needed.isdisjoint(_POWERS)
    return Columns(chains, occasional, has_power, by_method=not has_power, first_chain=first_chain(sheet, radio.uid))


def _entered(sheet: Sheet, mode: Item) -> set[str]:
    """The fields that any of the mode's rows holds."""
    return set[str]().union(*(row.values for row in sheet.children("measurement", mode.uid)))


def _is_loop(sheet: Sheet, mode: Item) -> bool:
    if band := mode.values.get("band_mhz"):
        return ends_of(band)[1] < LOOP_BELOW_MHZ
    frequencies = [float(row.values["mhz"]) for row in sheet.children("measurement", mode.uid) if "mhz" in row.values]
    return max(frequencies, default=LOOP_BELOW_MHZ) < LOOP_BELOW_MHZ
