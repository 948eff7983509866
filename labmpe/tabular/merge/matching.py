"""Which radio, mode and measurement of a device a table's row is about."""

import re
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from labmpe.exposure.evaluation.schema import Evaluation, Measurement, Mode
from labmpe.exposure.power.gain import BandGain, directional_gain_dbi
from labmpe.exposure.power.radiated import band_of
from labmpe.exposure.technologies import WIFI, technologies_of_radio
from labmpe.tabular.readings.row import Row
from labmpe.tabular.vocabulary import bands
from labmpe.tabular.vocabulary.titles import bare_name

SAME_GAIN_DB = 0.0051


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """The bare name, with "Band 25" as "B25"."""
    return re.sub(r"band(?=\d)", "b", bare_name(name))


def mode_name(row: Row) -> str:
    return row.mode or row.band_label or row.radio or row.family or "Mode"


class Known(NamedTuple):
    """A mode that the device already has."""

    radio: int
    position: int
    mode: Mode
    families: frozenset[str]
    chain_count: int | None
    measured_mhz: tuple[Decimal, Decimal] | None
    """The lowest and the highest."""
    has_power: bool
    has_measured_values: bool


class Matcher:
    def __init__(self, evaluation: Evaluation, is_other_test: Callable[[Row, Measurement], bool]) -> None:
        self.evaluation, self.is_other_test = evaluation, is_other_test
        self.antennas = {antenna.name: antenna for antenna in evaluation.antennas}
        self.by_name: dict[str, list[Known]] = defaultdict(list)
        self.by_place: dict[tuple[str, object], deque[tuple[Known, int]]] = defaultdict(deque)
        self.families: list[set[str]] = []
        self.technologies = [technologies_of_radio(radio) for radio in evaluation.radios]
        self.claimed: set[tuple[int, int, int]] = set()
        self.renamed: dict[str, int] = {}
        """The device's radios that the table calls by another name."""
        self._radios: dict[tuple[object, ...], int | str] = {}
        for r, radio in enumerate(evaluation.radios):
            known = [_known(r, m, mode) for m, mode in enumerate(radio.modes)]
            self.families.append({family for one in known for family in one.families})
            for one in known:
                self.by_name[name_key(one.mode.name)].append(one)
                for n, measurement in enumerate(one.mode.measurements):
                    for place in _places(measurement):
                        self.by_place[name_key(one.mode.name), place].append((one, n))

    def radio(self, row: Row) -> int | str:
        """The index of a radio that the device has, or the name of a new one."""
        if row.radio in self.renamed:
            return self.renamed[row.radio]
        key = (row.radio, row.default_radio, mode_name(row), row.family, row.technology)
        if key not in self._radios:
            self._radios[key] = self._radio(row)
        return self._radios[key]

    def _radio(self, row: Row) -> int | str:
        radios, family = self.evaluation.radios, row.family
        if not row.radio:
            # The engineer may have merged or renamed the radios that an earlier import made.
            alike = (one for one in self.by_name[name_key(mode_name(row))] if self._may_be_in(row, one.radio))
            having = {one.radio for one in alike if not family or not one.families or family in one.families}
            of_its_kind = {r for r in range(len(radios)) if self._is_of_its_kind(row, r)}
            if len(found := having or of_its_kind) == 1:
                return found.pop()
        name = row.radio_name
        return next((r for r, radio in enumerate(radios) if name_key(radio.name) == name_key(name)), name)

    def _may_be_in(self, row: Row, radio: int) -> bool:
        return not row.technology or not self.technologies[radio] or row.technology in self.technologies[radio]

    def _is_of_its_kind(self, row: Row, radio: int) -> bool:
        is_in_band = row.technology != WIFI or row.family in self.families[radio]
        return row.technology in self.technologies[radio] and is_in_band

    def modes(self, row: Row) -> Iterator[Known]:
        """The modes that the row could be added to."""
        for labelled in (_same_label, _same_antennas):
            for one in self.by_name[name_key(mode_name(row))]:
                if labelled(row, one.mode) and self._fits(row, one) and not self.gain_differs(row, one.mode):
                    yield one

    def claim(self, row: Row, *, any_gain: bool = False) -> tuple[Known, int] | None:
        """The measurement that the row repeats. Rows that are alike claim those that are alike in turn."""
        for labelled in (_same_label, _same_antennas) if self.by_place else ():
            for one, n in self.unclaimed(row):
                fits = labelled(row, one.mode) and self._fits(row, one)
                if fits and (any_gain or not self.gain_differs(row, one.mode)):
                    if self.is_other_test(row, one.mode.measurements[n]):
                        continue
                    self.claimed.add((one.radio, one.position, n))
                    return one, n
        return None

    def unclaimed(self, row: Row) -> Iterator[tuple[Known, int]]:
        """The measurements, of any radio, at the row's mode name and frequency that no row has repeated."""
        places = [row.mhz, ("no frequency", _channel_key(row.channel))] if row.mhz else [_channel_key(row.channel)]
        for place in places:
            if not (waiting := self.by_place.get((name_key(mode_name(row)), place))):
                continue
            while waiting and (*waiting[0][0][:2], waiting[0][1]) in self.claimed:
                waiting.popleft()
            yield from ((one, n) for one, n in waiting if (one.radio, one.position, n) not in self.claimed)

    def is_like(self, row: Row, one: Known) -> bool:
        return _same_label(row, one.mode) and self._fits(row, one) and not self.gain_differs(row, one.mode)

    def _fits(self, row: Row, one: Known) -> bool:
        family = row.family
        return (
            one.radio == self.radio(row)
            and (not family or not one.families or family in one.families)
            and (not row.chains or one.chain_count in (None, len(row.chains)))
            and _in_band(row, one.mode)
            and self._is_of_its_method(row, one)
        )

    def _is_of_its_method(self, row: Row, one: Known) -> bool:
        """A power never replaces a measured value, nor the reverse. A value at another distance is another reading."""
        if not row.measured:
            return one.has_power or not one.has_measured_values
        if not one.has_measured_values:
            return not one.has_power
        return row.distance_cm in (None, one.mode.distance_cm or self.evaluation.distance_cm)

    def gain_dbi(self, row: Row, mode: Mode) -> float | None:
        """The gain that the mode now gives at the row's frequency."""
        if mode.directional_gain_dbi is not None:
            return float(mode.directional_gain_dbi)
        mhz = float(row.mhz) if row.mhz else None
        band = band_of(mode) or ((mhz, mhz) if mhz else None)
        if not mode.antennas or not band:
            return None
        found = [BandGain(self.antennas[name], band).net_dbi(mhz, whole_band=not mhz) for name in mode.antennas]
        gains = [gain for gain in found if gain is not None]
        return directional_gain_dbi(mode, gains) if len(gains) == len(found) else None

    def gain_differs(self, row: Row, mode: Mode) -> bool:
        ours = None if row.gain_is_supplied else row.net_gain_dbi
        return (
            ours is not None and (theirs := self.gain_dbi(row, mode)) is not None and abs(ours - theirs) > SAME_GAIN_DB
        )


def _known(radio: int, index: int, mode: Mode) -> Known:
    frequencies: set[Decimal] = {measurement.mhz for measurement in mode.measurements if measurement.mhz}
    measured = (min(frequencies), max(frequencies)) if frequencies else None
    frequencies |= {bands.middle(mode.band_mhz)} if mode.band_mhz else set()
    chains = len(mode.antennas) or next((len(m.chains_dbm) for m in mode.measurements if m.chains_dbm), None)
    has_power = mode.target_dbm is not None or any(m.reading_key for m in mode.measurements)
    has_values = any(m.measured_keys for m in mode.measurements)
    return Known(radio, index, mode, frozenset(map(bands.family, frequencies)), chains, measured, has_power, has_values)


def _places(measurement: Measurement) -> list[object]:
    """What a row may know it by: its frequency, or its channel where either has no frequency."""
    channel = _channel_key(measurement.channel or "")
    if not measurement.mhz:
        return [("no frequency", channel), channel]
    return [measurement.mhz, channel] if channel else [measurement.mhz]


@lru_cache(maxsize=1024)
def _channel_key(channel: str) -> str:
    return str(bands.channel_number(channel) or name_key(channel))


def _in_band(row: Row, mode: Mode) -> bool:
    if not (band := mode.band_mhz) or band == row.band:
        return True
    if row.mhz:
        return band[0] <= row.mhz <= band[1]
    return not row.band or (row.band[0] < band[1] and band[0] < row.band[1])


def _same_label(row: Row, mode: Mode) -> bool:
    label = name_key(mode.configuration or "")
    return label == name_key(row.configuration) or (not row.configuration and label == name_key("+".join(row.chains)))


def _same_antennas(row: Row, mode: Mode) -> bool:
    """Whether a mode with no label of its own uses the antennas that the row names."""
    if mode.configuration or row.section or row.position:
        return False
    return not row.antenna or name_key(row.antenna) == name_key("+".join(mode.antennas))
