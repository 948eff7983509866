"""The stored antennas, modes and readings, as tables. A value is printed as it was entered."""

from decimal import Decimal
from itertools import zip_longest
from typing import Any

from reports.plain_copies.parts import FrozenFigure, PlainCell, PlainSection, PlainTable, tables
from reports.plain_copies.record import Data

_ANTENNA = {"name": "Antenna", "port": "Port", "type": "Type", "model": "Model", "size_cm": "Size (cm)"}
_ANTENNA |= {"cable_loss_db": "Cable loss (dB)", "band_mhz": "Band (MHz)", "dbi": "Gain (dBi)"}
_NAMES = {"radio": "Radio", "name": "Mode", "configuration": "Configuration"}
_GAIN = _NAMES | {
    "band_mhz": "Band (MHz)",
    "bandwidth_mhz": "Bandwidth (MHz)",
    "antennas": "Antennas",
    "gain_rule": "Gain rule",
    "streams": "Streams",
    "directional_gain_dbi": "Declared gain (dBi)",
}
_POWER = _NAMES | {
    "band_mhz": "Band (MHz)",
    "power_kind": "Kind of power",
    "target_dbm": "Target (dBm)",
    "tolerance_db": "Tolerance (dB)",
    "duty_cycle_percent": "Duty cycle (%)",
}
_READING = {
    "total_dbm": "Total (dBm)",
    "eirp_dbm": "EIRP (dBm)",
    "erp_dbm": "ERP (dBm)",
    "field_dbuv_m": "Field (dBµV/m)",
    "field_distance_m": "Measured at (m)",
}


def section(evaluation: Data) -> PlainSection:
    antennas = [each | gain for each in evaluation.get("antennas", ()) for gain in each.get("gains") or [{}]]
    modes = [
        _defaults(mode) | mode | {"radio": radio["name"]}
        for radio in evaluation.get("radios", ())
        for mode in radio.get("modes", ())
    ]
    parts = [
        *_listed("Antennas", _ANTENNA, antennas),
        *_listed("Gain of each mode", _GAIN, modes),
        *_listed("Power of each mode", _POWER, modes),
        *_readings(modes),
    ]
    return PlainSection("Readings", tables=parts)


def _defaults(mode: Data) -> Data:
    """What the file means where it says nothing."""
    several_chains = len(mode.get("antennas", ())) > 1
    return {"power_kind": "average"} | ({"gain_rule": "correlated"} if several_chains else {})


def _readings(modes: list[Data]) -> list[PlainTable]:
    readings = [mode | each for mode in modes for each in mode.get("measurements", ())]
    count = max((len(reading.get("chains_dbm", ())) for reading in readings), default=0)
    chains = {f"chain {n}": f"Chain {n} (dBm)" for n in range(1, count + 1)}
    for reading in readings:
        reading.update(zip_longest(chains, reading.get("chains_dbm", ())))
    columns = _NAMES | {"channel": "Channel", "mhz": "Frequency (MHz)"} | chains | _READING
    return _listed("Measured power", columns, readings)


def _listed(title: str, columns: dict[str, str], entries: list[Data]) -> list[PlainTable]:
    return tables(title, list(columns.values()), [[_cell(key, each.get(key)) for key in columns] for each in entries])


def _cell(key: str, value: Any) -> PlainCell:
    if isinstance(value, Decimal):
        return FrozenFigure(f"{value:f}", float(value))
    if isinstance(value, list):
        return ("–" if key == "band_mhz" else ", ").join(str(_cell("", each)) for each in value)
    return value or ""
