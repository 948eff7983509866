"""The cell to which each finding leads."""

from typing import NamedTuple

from labmpe.devices.sheet import Item
from labmpe.devices.sheet.fields import ALL_FREQUENCIES, BAND_DASH, FIELDS
from labmpe.devices.sheet.items import CHAIN, GAIN, REGIME_DISTANCE
from labmpe.devices.workbench.bands import covering, ends_of
from labmpe.devices.workbench.state import WorkbenchState, row_key
from labmpe.exposure.evaluation.schema import MEASURED_KEYS
from labmpe.exposure.findings import Finding, GroupPlace, Place

_MODE_FIELDS = {"channels.mhz": "channel_mhz", "channels.numbers": "channel_numbers"}
_ROW_FIELDS = {"chains_dbm", *FIELDS["measurement"]}


class Target(NamedTuple):
    kind: str
    uid: str
    field: str


def target_of(workbench: WorkbenchState, finding: Finding) -> Target:
    place = finding.place
    field, _, index = (finding.field or "").rstrip("]").partition("[")
    if field == "distance_cm":
        return _distance(workbench, finding)
    if isinstance(place, GroupPlace):
        return group_target(workbench, place)
    if field == "simultaneous":
        return Target("group", workbench.sheet.children("group")[0].uid, "radios")
    if not place.mode:
        return Target("radio", place.radio.id or "", "name")
    mode = workbench.sheet.items["mode", place.mode.id or ""]
    if field == "antennas":
        antenna = workbench.sheet.items["antenna", mode.listed("antennas")[int(index)]]
        return Target("antenna", antenna.uid, f"{GAIN}{_band_to_fill(workbench, mode, place)}")
    if not field:
        return Target(*row_key(place), "ratio")
    if place.measurement and field in _ROW_FIELDS:
        return Target(*row_key(place), _reading_cell(workbench, mode, index) if field == "chains_dbm" else field)
    return Target("mode", mode.uid, "band_mhz" if field == "mhz" else _MODE_FIELDS.get(field, field))


def _reading_cell(workbench: WorkbenchState, mode: Item, chain: str) -> str:
    """A radio that is judged by measured values has no column for a chain."""
    columns = workbench.columns[mode.parent]
    if columns.chains:
        return f"{CHAIN}{chain or 0}"
    return "total_dbm" if columns.has_power else next(name for name in columns.occasional if name in MEASURED_KEYS)


def group_target(workbench: WorkbenchState, place: GroupPlace) -> Target:
    index = place.path.rstrip("]").partition("[")[2]
    return Target("group", workbench.sheet.children("group")[int(index)].uid if index else "", "radios")


def _distance(workbench: WorkbenchState, finding: Finding) -> Target:
    mode = finding.place.mode if isinstance(finding.place, Place) else None
    if mode and mode.distance_cm:
        return Target("mode", mode.id or "", "distance_cm")
    regime_field = f"{REGIME_DISTANCE}{finding.regime}"
    return Target("device", "", regime_field if regime_field in workbench.sheet.device.values else "distance_cm")


def antenna_gain_target(workbench: WorkbenchState, mode: Item) -> Target:
    """Where the gain of the mode's first antenna is set."""
    antenna, band = workbench.sheet.items["antenna", mode.listed("antennas")[0]], mode.values.get("band_mhz")
    antenna_gains = antenna.family(GAIN)
    column = band and (
        covering(antenna_gains, band)
        or (ALL_FREQUENCIES not in antenna_gains and covering(workbench.gain_columns, band))
    )
    return Target("antenna", antenna.uid, f"{GAIN}{column or ALL_FREQUENCIES}")


def _band_to_fill(workbench: WorkbenchState, mode: Item, place: Place) -> str:
    band = mode.values.get("band_mhz")
    mhz = place.measurement.mhz if place.measurement else None
    if mhz and (not band or not ends_of(band)[0] <= mhz <= ends_of(band)[1]):
        band = f"{mhz}{BAND_DASH}{mhz}"
    return (band and covering(workbench.gain_columns, band)) or ALL_FREQUENCIES
