"""The columns that say which row this is and what goes into its power density."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from labmpe.exposure import display
from labmpe.exposure.former import former_attributes
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.result import Row
from reports.documents.model import Column
from reports.documents.model.style import PowerUnit
from reports.documents.model.text import Text
from reports.documents.tables import antennas
from reports.documents.tables.chains import by_port, ports_of
from reports.documents.tables.presentation import Presentation
from reports.documents.wording import DEFAULT_WORDS


class Measure(NamedTuple):
    column: Column
    value: Callable[[Row], Text]
    is_port: bool = False


def frequency(radiated: RadiatedPower) -> str:
    return display.given(radiated.mhz) if radiated.mhz else display.span(radiated.band)


def channel(radiated: RadiatedPower) -> str:
    return (radiated.measurement and radiated.measurement.channel) or display.NOTHING


def radiated_reading(radiated: RadiatedPower) -> str:
    reading = radiated.measurement
    if reading is None or radiated.radiated_dbm is None:
        return display.NOTHING
    if reading.field_dbuv_m is not None:
        field, distance = display.given(reading.field_dbuv_m), display.given(reading.field_distance_m)
        return DEFAULT_WORDS("measured.field_dbuv_m", value=field, distance_m=distance)
    if reading.erp_dbm is not None:
        return f"{display.given(reading.erp_dbm)} dBm ERP"
    return f"{display.given(reading.eirp_dbm)} dBm EIRP"


def _of_radiated(column: Column, value: Callable[[RadiatedPower], Text]) -> Measure:
    return Measure(column, lambda row: value(row.radiated))


@former_attributes(emissions="radiated_powers")
class Measures:
    """Columns for these rows. A method that gives a list gives an empty one where the rows have nothing to show."""

    def __init__(self, shown: Presentation, rows: Sequence[Row] = ()) -> None:
        self.shown, self.rows = shown, rows
        self.radiated_powers = [row.radiated for row in rows]
        self._heading, self._notation = shown.heading, shown.notation

    def radio(self) -> Measure:
        return _of_radiated(Column(self._heading("radio"), "words", merge=True), lambda e: e.radio.name)

    def mode(self) -> Measure:
        return _of_radiated(Column(self._heading("mode"), "words", merge=True), lambda e: e.mode.name)

    def mode_and_configuration(self) -> Measure:
        return _of_radiated(
            Column(self._heading("mode"), "words"),
            lambda e: f"{e.mode.name} ({e.mode.configuration})" if e.mode.configuration else e.mode.name,
        )

    def band(self) -> Measure:
        return _of_radiated(Column(self._heading("band", "MHz"), "code"), lambda e: display.span(e.band))

    def frequency(self) -> Measure:
        return _of_radiated(Column(self._heading("frequency", "MHz"), "code"), frequency)

    def antennas(self) -> Measure:
        column = Column(self._heading("antennas"), "words", merge=True)
        return _of_radiated(column, lambda e: antennas.joined_names(self.shown, e.mode.antennas))

    def channel(self) -> Measure:
        return _of_radiated(Column(self._heading("channel"), "code"), channel)

    def chain_count(self) -> Measure:
        return _of_radiated(Column(antennas.N_TX, "code"), antennas.chain_count)

    def gain(self) -> Measure:
        return _of_radiated(Column(self._heading("gain", "dBi")), lambda e: self._notation.db(e.gain_dbi))

    def numeric_gain(self) -> Measure:
        column = Column(self._heading("gain", self._heading("numeric")))
        return _of_radiated(column, lambda e: self._notation.numeric_gain(e.gain_dbi))

    def distance(self) -> Measure:
        return Measure(Column(self._heading("distance", "cm")), lambda row: display.given(row.distance_cm))

    def power(self, unit: PowerUnit) -> list[Measure]:
        return self._in_unit("power", lambda e: e.power_dbm, unit)

    def eirp(self, unit: PowerUnit) -> list[Measure]:
        return self._in_unit("eirp", lambda e: e.eirp_dbm, unit)

    def _in_unit(self, name: str, dbm: Callable[[RadiatedPower], float | None], unit: PowerUnit) -> list[Measure]:
        both = {
            "dBm": _of_radiated(Column(self._heading(name, "dBm")), lambda e: self._notation.db(dbm(e))),
            "mW": _of_radiated(Column(self._heading(name, "mW")), lambda e: self._notation.dbm_as_milliwatts(dbm(e))),
        }
        return list(both.values()) if unit == "both" else [both[unit]]

    @property
    def reading_unit(self) -> PowerUnit:
        return "mW" if self.shown.settings.power_unit == "mW" else "dBm"

    @cached_property
    def ports(self) -> list[str]:
        return ports_of(self.radiated_powers)

    @cached_property
    def tuned_up(self) -> bool:
        return any(e.mode.target_dbm is not None or e.mode.tolerance_db for e in self.radiated_powers)

    def chains(self) -> list[Measure]:
        """A column for each port, then their sum."""
        if len(self.ports) < 2:
            return []
        group = f"{self._heading('output_power')} ({self.reading_unit})"
        figure = self._notation.db if self.reading_unit == "dBm" else self._notation.dbm_as_milliwatts
        readings = {id(radiated): by_port(radiated) for radiated in self.radiated_powers}

        def of(port: str) -> Measure:
            heading = port if re.match("(?i)port|chain", port) else f"{self._heading('port')} {port}"
            column = Column(heading, group=group)
            return Measure(column, lambda row: figure(readings[id(row.radiated)].get(port)), is_port=True)

        total = _of_radiated(Column(self._heading("sum"), group=group), lambda e: figure(e.measured_dbm))
        return [*map(of, self.ports), total]

    def reading(self) -> list[Measure]:
        if all(e.measured_dbm is None for e in self.radiated_powers):
            return []
        return self._in_unit("measured", lambda e: e.measured_dbm, self.reading_unit)

    def radiated(self) -> list[Measure]:
        if all(e.radiated_dbm is None for e in self.radiated_powers):
            return []
        return [_of_radiated(Column(self._heading("radiated"), "words"), radiated_reading)]

    def tune_up(self) -> list[Measure]:
        db = self._notation.db

        def target(radiated: RadiatedPower) -> str:
            return db(None if radiated.mode.target_dbm is None else float(radiated.mode.target_dbm))

        measures = []
        if any(e.mode.target_dbm is not None for e in self.radiated_powers):
            measures.append(_of_radiated(Column(self._heading("target", "dBm")), target))
        if any(e.mode.tolerance_db for e in self.radiated_powers):
            column = Column(self._heading("tolerance", "dB"))
            measures.append(_of_radiated(column, lambda e: db(float(e.mode.tolerance_db))))
        return measures

    def duty(self) -> list[Measure]:
        if not any(e.duty_db for e in self.radiated_powers):
            return []
        column = Column(self._heading("duty", "%"))
        return [_of_radiated(column, lambda e: display.given(e.mode.duty_cycle_percent) if e.duty_db else "100")]

    @property
    def shows_distance(self) -> bool:
        return "distance" in self.shown.settings.columns or len({row.distance_cm for row in self.rows}) > 1
