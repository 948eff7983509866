"""The sheets that hold for every regime: the antennas, and each row's way from its readings to its EIRP."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from labmpe.exposure import Result, display, physics
from labmpe.exposure.evaluation import quantities
from labmpe.exposure.evaluation.quantities import Quantity
from labmpe.exposure.evaluation.schema import SAR_KEYS, GainEntry, Measurement
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.messages import say
from reports.documents.writers.excel import inputs
from reports.documents.writers.excel.sheets import Copied, ExcelSheet, Formula, Value, places_for


class ReadingColumn(NamedTuple):
    heading: str
    range: Quantity


NAMES = ["Radio", "Mode", "Configuration", "Channel"]
LOW, HIGH, POWER, GAIN, DUTY = "Span from (MHz)", "Span to (MHz)", "Power (dBm)", "Gain (dBi)", "Duty cycle (%)"
AVERAGE_POWER, EIRP, EXCESS = "Time-averaged power (mW)", "EIRP (mW)", "Unequal chains add (dB)"
READINGS = {
    "total_dbm": ReadingColumn("Total reading (dBm)", quantities.POWER),
    "eirp_dbm": ReadingColumn("EIRP reading (dBm)", quantities.RADIATED_POWER),
    "erp_dbm": ReadingColumn("ERP reading (dBm)", quantities.RADIATED_POWER),
    "field_dbuv_m": ReadingColumn("Field strength (dBµV/m)", quantities.FIELD_STRENGTH),
    "field_distance_m": ReadingColumn("Measured at (m)", quantities.FIELD_DISTANCE),
    "sar_1g_w_kg": ReadingColumn("SAR over 1 g (W/kg)", quantities.SAR),
    "sar_10g_w_kg": ReadingColumn("SAR over 10 g (W/kg)", quantities.SAR),
    "e_v_m": ReadingColumn("Measured E (V/m)", quantities.ELECTRIC_FIELD),
    "h_a_m": ReadingColumn("Measured H (A/m)", quantities.MAGNETIC_FIELD),
}
"""By the key of a measurement."""

_FREQUENCY, _RULE, _STREAMS, _BANDWIDTH = "Frequency (MHz)", "Gain rule", "Streams", "Bandwidth (MHz)"
_MEASURED, _TARGET, _TOLERANCE = "Measured (dBm)", "Target (dBm)", "Tolerance (dB)"
_EIRP_DBM, _EVIDENCE = "EIRP (dBm)", "Evidence"
_RANGES = dict(READINGS.values()) | {
    _TARGET: quantities.POWER,
    _TOLERANCE: quantities.TOLERANCE,
    _STREAMS: quantities.CHAIN_COUNT,
    _BANDWIDTH: quantities.BANDWIDTH,
    GAIN: quantities.GAIN,
    DUTY: quantities.DUTY_CYCLE,
}
_NOT_WATCHED = {_FREQUENCY, LOW, HIGH, _RULE, _MEASURED, AVERAGE_POWER, EIRP, EXCESS}
_EXCESS_SCALES = {"correlated": 20, "uncorrelated": 10}
_NO_READING = Measurement()


class NetGain(NamedTuple):
    entry: GainEntry
    address: str


class Readings(NamedTuple):
    sheet: ExcelSheet
    rows: dict[int, int]
    """By the identity of a radiated power."""
    antennas: Sequence[str]
    """The headings of the antennas' gains."""
    excesses: str
    """The cells under EXCESS. Blank if there are none."""

    def address(self, heading: str, radiated: RadiatedPower) -> str:
        return self.sheet.address(heading, self.rows[id(radiated)])


def write_antennas(sheet: ExcelSheet, result: Result) -> dict[str, list[NetGain]]:
    gain, loss, net = "Gain (dBi)", "Cable loss (dB)", "Net gain (dBi)"
    sheet.headings(["Antenna", "From (MHz)", "To (MHz)", gain, loss, net], frozen_columns=1)
    found: dict[str, list[NetGain]] = {}
    for antenna in result.evaluation.antennas:
        for entry in antenna.gains:
            is_valid = inputs.in_range({sheet.here(gain): quantities.GAIN, sheet.here(loss): quantities.CABLE_LOSS})
            dbi = float(entry.dbi) - float(antenna.cable_loss_db)
            formula = Formula(f"IF({is_valid},{sheet.here(gain)}-{sheet.here(loss)},NA())", dbi)
            band = [Copied(float(mhz), 1) for mhz in entry.band_mhz] if entry.band_mhz else [None, None]
            row = sheet.append([antenna.name, *band, entry.dbi, antenna.cable_loss_db, formula])
            found.setdefault(antenna.name, []).append(NetGain(entry, sheet.address(net, row)))
    return found


def names(radiated: RadiatedPower) -> dict[str, Value]:
    channel = radiated.measurement.channel if radiated.measurement else None
    return dict(
        zip(NAMES, (radiated.radio.name, radiated.mode.name, radiated.mode.configuration, channel), strict=True)
    )


def write_readings(sheet: ExcelSheet, result: Result, gains: dict[str, list[NetGain]]) -> Readings:
    radiated_powers = result.radiated_powers
    readings = [radiated.measurement or _NO_READING for radiated in radiated_powers]
    chain_count = max((len(reading.chains_dbm or ()) for reading in readings), default=0)
    antenna_count = max((len(radiated.antenna_gains_dbi) for radiated in radiated_powers), default=0)
    chains = [say("workbook.chain-heading", number=n + 1) for n in range(chain_count)]
    antennas = [say("workbook.antenna-heading", number=n + 1) for n in range(antenna_count)]
    keys = [key for key in READINGS if any(getattr(reading, key) is not None for reading in readings)]
    figures = [_FREQUENCY, LOW, HIGH, *chains, *(READINGS[key].heading for key in keys)]
    if not radiated_powers or not all(radiated.is_measured for radiated in radiated_powers):
        figures += [_MEASURED, _TARGET, _TOLERANCE, POWER, *antennas, _RULE, _STREAMS, _BANDWIDTH, GAIN, DUTY]
        figures += [AVERAGE_POWER, _EIRP_DBM, EIRP, *([EXCESS] if any(map(_can_have_excess, radiated_powers)) else [])]
    evidence = [_EVIDENCE] if any(radiated.is_measured for radiated in radiated_powers) else []
    sheet.headings([*NAMES, *figures, *evidence, inputs.HEADING], frozen_columns=2)
    ranges = _RANGES | dict.fromkeys(chains, quantities.POWER)
    first, rows = sheet.row, {}
    for radiated, reading in zip(radiated_powers, readings, strict=True):
        cells: dict[str, Value] = {READINGS[key].heading: getattr(reading, key) for key in keys}
        cells |= _span(radiated)
        if not radiated.is_measured:
            cells |= dict(zip(chains, reading.chains_dbm or (), strict=False))
            cells |= _gain(sheet, radiated, antennas, gains) | _power(sheet, radiated, chains)
            cells |= _excess(sheet, radiated, chains, antennas)
        state = _state(sheet, radiated, cells, figures, ranges)
        evidence_text = radiated.mode.evidence if radiated.is_measured else None
        rows[id(radiated)] = sheet.append_under(
            names(radiated) | cells | {_EVIDENCE: evidence_text, inputs.HEADING: state}
        )
    return Readings(sheet, rows, antennas, sheet.address(EXCESS, first, sheet.row - 1) if sheet.has(EXCESS) else "")


def _state(
    sheet: ExcelSheet,
    radiated: RadiatedPower,
    cells: dict[str, Value],
    figures: Sequence[str],
    ranges: dict[str, Quantity],
) -> Formula:
    """The formulas were chosen for the row's frequencies, its gain rule and the cells that it fills."""
    here = sheet.here
    filled = {heading: value for heading, value in cells.items() if value is not None}
    entered = {heading: value for heading, value in filled.items() if not isinstance(value, Formula)}
    free = {heading: value for heading, value in entered.items() if heading in ranges}
    is_valid = [
        f"COUNTA({here(figures[0])}:{here(figures[-1])})={len(filled)}",
        inputs.in_range({here(heading): ranges[heading] for heading in free}),
        *(inputs.is_still(here(heading), value) for heading, value in entered.items() if heading not in free),
    ]
    if _STREAMS in filled:
        is_valid.append(f"{here(_STREAMS)}<={len(radiated.antennas)}")
    over_1_g, over_10_g = (READINGS[key].heading for key in SAR_KEYS)
    # The antennas' gains come from another sheet, and a figure can be typed over a formula.
    watched = {heading: value for heading, value in filled.items() if heading not in _NOT_WATCHED}
    is_unchanged = [inputs.is_still(here(heading), value) for heading, value in watched.items()]
    if over_1_g in filled and over_10_g in filled:
        is_valid.append(f"OR({here(over_10_g)}<={here(over_1_g)},AND({','.join(is_unchanged)}))")
    return inputs.state(is_valid, is_unchanged)


def _span(radiated: RadiatedPower) -> dict[str, Value]:
    frequencies = {_FREQUENCY: radiated.mhz, LOW: radiated.span[0], HIGH: radiated.span[1]}
    return {heading: frequency(mhz) for heading, mhz in frequencies.items() if mhz}


def frequency(mhz: float) -> Copied:
    return Copied(mhz, len(display.given(round(mhz, 6)).partition(".")[2]))


def _gain(
    sheet: ExcelSheet, radiated: RadiatedPower, headings: Sequence[str], gains: dict[str, list[NetGain]]
) -> dict[str, Value]:
    mode, count = radiated.mode, len(radiated.antenna_gains_dbi)
    if not count:
        return {_RULE: "declared" if radiated.gain_dbi is not None else None, GAIN: radiated.gain_dbi}
    cells: dict[str, Value] = {
        heading: Formula(_highest_entry(gains[antenna.name], radiated), dbi)
        for heading, antenna, dbi in zip(headings, radiated.antennas, radiated.antenna_gains_dbi, strict=False)
    }
    each = f"{sheet.here(headings[0])}:{sheet.here(headings[count - 1])}"
    spread = f"LOG10({count}/{sheet.here(_STREAMS)})"
    formulas = {
        "correlated": f"10*LOG10(SUMPRODUCT(10^({each}/20))^2/{count})",
        "uncorrelated": f"10*LOG10(SUMPRODUCT(10^({each}/10))/{count})",
        "beamforming": f"MAX({each})+10*{spread}",
        "cdd": f"MAX({each})" + (f"+IF({sheet.here(_BANDWIDTH)}<40,MIN(5*{spread},3),0)" if count >= 5 else ""),
        "highest": f"MAX({each})",
    }
    if count == 1:
        return cells | {GAIN: Formula(sheet.here(headings[0]), radiated.gain_dbi)}
    formula = Formula(formulas[mode.gain_rule], radiated.gain_dbi)
    return cells | {_RULE: mode.gain_rule, _STREAMS: mode.streams, _BANDWIDTH: mode.bandwidth_mhz, GAIN: formula}


def _highest_entry(entries: Sequence[NetGain], radiated: RadiatedPower) -> str:
    """Of those that overlap the mode's band or hold the row's frequency."""
    (low, high), addresses = radiated.band, []
    for entry, address in entries:
        start, end = map(float, entry.band_mhz or (0, math.inf))
        holds_frequency = radiated.mhz is not None and start <= radiated.mhz <= end
        if (start < high and end > low) or start <= low == high <= end or holds_frequency:
            addresses.append(address)
    return addresses[0] if len(addresses) == 1 else f"MAX({','.join(addresses)})"


def _can_have_excess(radiated: RadiatedPower) -> bool:
    has_chains = radiated.measurement is not None and bool(radiated.measurement.chains_dbm)
    return has_chains and len(radiated.antenna_gains_dbi) > 1 and radiated.mode.gain_rule in _EXCESS_SCALES


def _excess(
    sheet: ExcelSheet, radiated: RadiatedPower, chains: Sequence[str], antennas: Sequence[str]
) -> dict[str, Value]:
    if not _can_have_excess(radiated):
        return {}
    here, last, scale = sheet.here, len(radiated.antennas) - 1, _EXCESS_SCALES[radiated.mode.gain_rule]
    eirps = f"({here(chains[0])}:{here(chains[last])}+{here(antennas[0])}:{here(antennas[last])})"
    total = f"{scale}*LOG10(SUMPRODUCT(10^({eirps}/{scale})))"
    return {EXCESS: Formula(f"MAX({total}-{here(_MEASURED)}-{here(GAIN)},0)", radiated.excess_db)}


def _power(sheet: ExcelSheet, radiated: RadiatedPower, chains: Sequence[str]) -> dict[str, Value]:
    mode, here = radiated.mode, sheet.here
    assert radiated.eirp_dbm is not None
    eirp_mw = physics.from_db(radiated.eirp_dbm)
    cells: dict[str, Value] = {
        _TARGET: mode.target_dbm,
        _TOLERANCE: mode.tolerance_db,
        DUTY: 100 if mode.power_kind == "time-averaged" else mode.duty_cycle_percent,
        EIRP: Formula(f"10^({here(_EIRP_DBM)}/10)", eirp_mw, places_for(eirp_mw)),
    }
    duty = f"10*LOG10({here(DUTY)}/100)"
    reading = _reading(sheet, radiated.measurement or _NO_READING, chains)
    if radiated.power_dbm is None:
        return cells | {_EIRP_DBM: Formula(f"{reading}+{here(_TOLERANCE)}+{duty}", radiated.eirp_dbm)}
    if reading:
        less_gain = "" if radiated.radiated_dbm is None else f"-{here(GAIN)}"
        cells[_MEASURED] = Formula(reading + less_gain, radiated.measured_dbm)
    if mode.target_dbm is None:
        power = f"{here(_MEASURED)}+{here(_TOLERANCE)}"
    else:
        power = f"MAX({here(_MEASURED)},{here(_TARGET)}+{here(_TOLERANCE)})"
    eirp = Formula(f"{here(POWER)}+{here(GAIN)}+{duty}", radiated.eirp_dbm)
    average_mw = physics.from_db(radiated.power_dbm + radiated.duty_db)
    average = Formula(f"10^({here(POWER)}/10)*{here(DUTY)}/100", average_mw, places_for(average_mw))
    return cells | {POWER: Formula(power, radiated.power_dbm), AVERAGE_POWER: average, _EIRP_DBM: eirp}


def _reading(sheet: ExcelSheet, reading: Measurement, chains: Sequence[str]) -> str:
    """The conducted total or the radiated EIRP, in dBm. Blank where there is no reading."""
    key = reading.reading_key
    if key is None:
        return ""
    if key == "chains_dbm":
        last = chains[len(reading.chains_dbm or ()) - 1]
        return f"10*LOG10(SUMPRODUCT(10^({sheet.here(chains[0])}:{sheet.here(last)}/10)))"
    cell = sheet.here(READINGS[key].heading)
    if key == "field_dbuv_m":
        return f"10*LOG10((10^({cell}/20-6)*{sheet.here(READINGS['field_distance_m'].heading)})^2/30*1000)"
    return f"{cell}+{physics.DIPOLE_GAIN_DB}" if key == "erp_dbm" else cell
