"""A table's rows written into an evaluation. Nothing is removed, and whatever is there keeps its id."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from labmpe.exposure import display
from labmpe.exposure.errors import BadInput, quote
from labmpe.exposure.evaluation.fileformat import as_data, validate
from labmpe.exposure.evaluation.groups import groups_after_adding
from labmpe.exposure.evaluation.schema import (
    FORMAT,
    LONGEST_NAME,
    MEASURED_KEYS,
    READING_KEYS,
    Evaluation,
    Measurement,
    Mode,
)
from labmpe.messages import say
from labmpe.tabular.columns.unread import USUAL_DISTANCE_CM
from labmpe.tabular.files.sheets import tidy
from labmpe.tabular.merge.antennas import Antennas
from labmpe.tabular.merge.matching import Known, Matcher, mode_name, name_key
from labmpe.tabular.merge.retests import Conditions, OtherTests, ask_about_radios, check_left_over
from labmpe.tabular.merge.wiring import Data, Wiring, drives_other_antennas
from labmpe.tabular.readings.cross_checks import check_against_gain
from labmpe.tabular.readings.row import Row
from labmpe.tabular.table import ImportedTable
from labmpe.tabular.vocabulary.bands import BandEdges, sub_band
from labmpe.tabular.vocabulary.figures import CONTACT_CM

_SETTINGS = ("target_dbm", "tolerance_db", "duty_cycle_percent", "power_kind", "distance_cm")
_NEAR_MHZ = 100
_OF_A_READING = (*READING_KEYS, "field_distance_m", "stated_mw_cm2")


class RowChange(NamedTuple):
    action: Literal["add", "replace", "same"]
    row: Row
    radio: str
    mode: Data
    measurement: Data
    old_mode: Data | None
    old_measurement: Data | None
    has_gain: bool = False

    @property
    def lacks_gain(self) -> bool:
        needs_one = "target_dbm" in self.mode or any(key in self.measurement for key in ("chains_dbm", "total_dbm"))
        needs_one &= not self.row.measured
        return needs_one and not self.has_gain

    @property
    def lacks_frequency(self) -> bool:
        return "mhz" not in self.measurement and "band_mhz" not in self.mode


@dataclass
class Merged:
    evaluation: Evaluation
    changes: list[RowChange]
    """One for each row of the table, in its order."""
    new_radios: list[str]
    new_antennas: list[str]
    paths: list[str]
    """Where each row's measurement stands in the evaluation."""


@dataclass
class _Group:
    """Rows that go into one mode."""

    radio: int | str
    known: Known | None
    is_alternative: bool
    rows: list[tuple[Row, int | None]] = field(default_factory=list)
    """Each with the index of the measurement that it repeats."""


def new_evaluation(table: ImportedTable, name: str) -> Merged:
    """The table as a device of its own, at the distance that the table states."""
    data: Data = {"format": FORMAT, "device": {"name": tidy(name)[:LONGEST_NAME] or "Imported table"}}
    if len(distances := {row.distance_cm for row in table.rows}) == 1 and None not in distances:
        data["distance_cm"] = distances.pop()
    return _Merger(table, validate(data), {}, ask_distance=False).merge()


def merge(table: ImportedTable, evaluation: Evaluation, conditions: Conditions | None = None) -> Merged:
    """BadInput while a cell is bad or a question is open. Merging may add questions to the table's ledger."""
    return _Merger(table, evaluation, conditions or {}, ask_distance=True).merge()


class _Merger:
    def __init__(
        self, table: ImportedTable, evaluation: Evaluation, conditions: Conditions, *, ask_distance: bool
    ) -> None:
        self.rows, self.ledger, self.evaluation = table.rows, table.ledger, evaluation
        self.other_tests = OtherTests(conditions, self.ledger)
        self.matcher = Matcher(evaluation, self._is_other_test)
        self.mode_of = {id(row): mode for _, _, mode in evaluation.modes() for row in mode.measurements}
        self.data: Data = as_data(evaluation)
        self.radios: list[Data] = self.data.setdefault("radios", [])
        antennas = self.data.get("antennas", [])
        self.wiring = Wiring(antennas, evaluation, self.rows)
        self.antennas = Antennas(antennas, self.wiring)
        self.new_radios: dict[str, Data] = {}
        self.changes: dict[Row, RowChange] = {}
        self.taken: set[tuple[int, int]] = set()
        self.moved: list[tuple[Data, Data]] = []
        self.in_contact: set[Row] = set()
        self.uses_distances = not ask_distance or self._ask_distance()

    def merge(self) -> Merged:
        if not self.ledger.obstacles():
            self._ask_about_close_rows()
        groups = self._retest_groups() if self.evaluation.radios else self._groups()
        if obstacles := self.ledger.obstacles():
            raise BadInput(*obstacles)
        for group in groups:
            self._write(group)
        gone = {id(measurement) for _, measurement in self.moved}
        for mode in {id(mode): mode for mode, _ in self.moved}.values():
            mode["measurements"] = [kept for kept in mode["measurements"] if id(kept) not in gone]
        for group in groups:
            self._wire_chains([self.changes[row] for row, _ in group.rows])
        if self.antennas.antennas:
            self.data["antennas"] = self.antennas.antennas
        new_radios = [radio["name"] for radio in self.new_radios.values()]
        if self.evaluation.simultaneous == ():
            self.data["simultaneous"] = groups_after_adding([each.name for each in self.evaluation.radios], new_radios)
        changes = [
            self.changes[row]._replace(has_gain=self.antennas.has_gain(self.changes[row].mode, row))
            for row in self.rows
        ]
        paths = _paths(self.radios)
        placed = [paths[id(change.measurement)] for change in changes]
        return Merged(validate(self.data), changes, new_radios, self.antennas.added, placed)

    def _is_other_test(self, row: Row, measurement: Measurement) -> bool:
        mode = self.mode_of.get(id(measurement))
        return bool(mode and drives_other_antennas(row, mode)) or self.other_tests(row, measurement)

    def _wire_chains(self, changes: list[RowChange]) -> None:
        """Gives antennas to a mode that has no gain, if all its readings are chain powers from this table."""
        row, radio, mode = changes[0].row, changes[0].radio, changes[0].mode
        if "antennas" in mode or "directional_gain_dbi" in mode or all(one.action == "same" for one in changes):
            return
        written = [one for one in changes if "chains_dbm" in one.measurement]
        if len(written) != sum(not measurement.keys().isdisjoint(READING_KEYS) for measurement in mode["measurements"]):
            return
        if {tuple(one.row.chains) for one in written} == {tuple(row.chains)} and (
            names := self.wiring.make(row, radio)
        ):
            mode["antennas"] = names
            if row.is_beamforming:
                mode.setdefault("gain_rule", "beamforming")

    def _ask_distance(self) -> bool:
        """A measured value keeps the distance that it was measured at, whatever the answer."""
        ours = self.evaluation.distance_cm
        stated_by = [row for row in self.rows if row.distance_cm and row.distance_cm != ours]
        if farther := [row for row in stated_by if row.measured and (row.distance_cm or 0) > ours]:
            cm = display.given(farther[0].distance_cm)
            text = say("table-device.measured-farther", measured_cm=cm, device_cm=display.given(ours))
            options = {"table": "Evaluate such rows only at the distance that they were measured at"}
            self.ledger.ask("measured-farther", text, options, *(row.spot for row in farther))
        if not (others := sorted({row.distance_cm or ours for row in stated_by if not row.measured})):
            return False
        stated = ", ".join(map(display.given, others[:4]))
        text = say("table-device.other-distance", table_cm=stated, device_cm=display.given(ours))
        options = {
            "device": say("table-device.keep-distance", cm=display.given(ours)),
            "table": say("table-device.use-table-distance", cm=stated),
        }
        return self.ledger.ask("distance", text, options) == "table"

    def _ask_about_close_rows(self) -> None:
        """An exclusion, or a power beside a SAR, is for a use near the body. At 20 cm it would pass too easily."""
        has_sar = any(row.has_sar for row in self.rows)
        rows = [row for row in self.rows if (row.is_close or has_sar) and not row.measured and not row.distance_cm]
        ours = self.evaluation.distance_cm
        if not rows or self.ledger.choices.distance_cm or ours < USUAL_DISTANCE_CM:
            return
        text = say("table-device.close-without-distance")
        options = {
            "contact": say("table-device.evaluate-in-contact"),
            "device": say("table-device.evaluate-at", cm=display.given(ours)),
        }
        remedy = say("table-columns.give-distance")
        if self.ledger.ask("close", text, options, rows[0].spot, remedy=remedy) == "contact":
            self.in_contact = set(rows)

    def _settings(self, row: Row) -> Data:
        settings = {key: value for key in _SETTINGS if (value := getattr(row, key)) is not None}
        if not (self.uses_distances or row.measured) or row.distance_cm == self.evaluation.distance_cm:
            settings.pop("distance_cm", None)
        return settings | ({"distance_cm": CONTACT_CM} if row in self.in_contact else {})

    def _retest_groups(self) -> list[_Group]:
        ask_about_radios(self.rows, self.matcher, self.ledger)
        groups = self._groups()
        self.other_tests.only_equal = True
        for group in groups:
            for row, repeats in group.rows if not group.is_alternative else ():
                repeated = (group.known, repeats) if group.known and repeats is not None else None
                check_left_over(row, repeated, self.matcher, self.ledger)
        return groups

    def _groups(self) -> list[_Group]:
        groups: dict[object, _Group] = {}
        exact = {row: self.matcher.claim(row) for row in self.rows}
        self.other_tests.only_equal = False
        exact = {row: claimed or self.matcher.claim(row) for row, claimed in exact.items()}
        for row in self.rows:
            known, repeats = exact[row] or (None, None)
            is_alternative = False
            if not known and (other := self.matcher.claim(row, any_gain=True)):
                is_alternative = self._is_alternative(row, other[0])
                known, repeats = (None, None) if is_alternative else other
            if not known and not is_alternative:
                known = next((one for one in self.matcher.modes(row) if _can_join(row, one)), None)
            if known and (dbi := self.matcher.gain_dbi(row, known.mode)) is not None:
                check_against_gain(row, dbi, self.ledger)
            radio = self.matcher.radio(row)
            gain = (row.gain_dbi, *row.chain_gains.items(), row.gain_rule, row.cable_loss_db, row.cap_dbm)
            identity = (
                name_key(mode_name(row)),
                row.configuration,
                row.family,
                _sub_band(row),
                row.band,
                len(row.chains) if row.has_gain else tuple(row.chains),
                bool(row.measured),
            )
            key = (radio, known[:2] if known else identity, is_alternative, gain, *self._settings(row).items())
            groups.setdefault(key, _Group(radio, known, is_alternative)).rows.append((row, repeats))
        return list(groups.values())

    def _is_alternative(self, row: Row, known: Known) -> bool:
        ours, theirs = display.db(self.matcher.gain_dbi(row, known.mode)), display.db(row.net_gain_dbi)
        text = say("table-device.other-gain", mode=quote(known.mode.name), device_dbi=ours, table_dbi=theirs)
        options = {"replace": "The gain is corrected: replace those rows", "both": "It is another antenna: keep both"}
        return self.ledger.ask("changed-gain", text, options, row.spot) == "both"

    def _radio(self, radio: int | str) -> Data:
        if isinstance(radio, int):
            return self.radios[radio]
        if (key := name_key(radio) or radio) not in self.new_radios:
            self.new_radios[key] = {"name": radio}
            self.radios.append(self.new_radios[key])
        return self.new_radios[key]

    def _write(self, group: _Group) -> None:
        radio, known = self._radio(group.radio), group.known
        modes: list[Data] = radio.setdefault("modes", [])
        before = _settings_of(known.mode) if known else None
        home = modes[known.position] if known else None
        mode = (
            self._changed_mode(group, known, modes[known.position]) if known else self._new_mode(group, radio["name"])
        )
        if mode is not home:
            modes.append(mode)
        self._give_cap(group.rows[0][0], mode)
        measurements = mode.setdefault("measurements", [])
        for row, repeats in group.rows:
            old = None if home is None or repeats is None else home["measurements"][repeats]
            measurement = _measurement(row, old, needs_power="target_dbm" in mode or self.antennas.has_gain(mode, row))
            if home is None or repeats is None or old is None:
                measurements.append(measurement)
            elif mode is home:
                measurements[repeats] = measurement
            else:
                self.moved.append((home, old))
                measurements.append(measurement)
            is_same = old == measurement and before is not None and before == _without_rows(mode)
            is_new = old is None or (not any(key in old for key in (*READING_KEYS, *MEASURED_KEYS)) and not is_same)
            action: Literal["add", "replace", "same"] = "add" if is_new else "same" if is_same else "replace"
            self.changes[row] = RowChange(action, row, radio["name"], mode, measurement, before, old)

    def _give_cap(self, row: Row, mode: Data) -> None:
        """A cap that the mode has already is the engineer's, and stays."""
        if (
            row.cap_dbm is not None
            and (mode_cap_dbm := mode.setdefault("fcc_eirp_cap_dbm", row.cap_dbm)) != row.cap_dbm
        ):
            name, theirs = quote(mode["name"]), display.given(row.cap_dbm)
            self.ledger.note(
                "", say("table-device.cap-kept", mode=name, mode_dbm=display.given(mode_cap_dbm), table_dbm=theirs)
            )

    def _new_mode(self, group: _Group, radio: str) -> Data:
        row = group.rows[0][0]
        label = [row.configuration, f"{display.db(row.net_gain_dbi)} dBi" if group.is_alternative else ""]
        mode: Data = {
            "name": mode_name(row),
            "configuration": ", ".join(filter(None, label))[:200] or None,
            "band_mhz": row.band and list(row.band),
        }
        gain = self.antennas.settings(row, radio, _span(group))
        if not gain and not row.measured and row.radiated_dbm is None and (named := self.wiring.find(row, radio)):
            gain = {"antennas": named, "gain_rule": "beamforming" if row.is_beamforming else None}
        return _given(mode | gain | self._settings(row))

    def _changed_mode(self, group: _Group, known: Known, home: Data) -> Data:
        """The mode itself, unless the table's settings differ and it has readings that the table does not repeat."""
        row, mode = group.rows[0][0], known.mode
        changed = {key: value for key, value in self._settings(row).items() if value != getattr(mode, key)}
        if row.net_gain_dbi is not None and (
            self.matcher.gain_dbi(row, mode) is None or self.matcher.gain_differs(row, mode)
        ):
            changed |= self.antennas.settings(row, self.radios[known.radio]["name"], _span(group, mode.band_mhz))
        if row.band and not mode.band_mhz and not row.mhz:
            changed["band_mhz"] = list(row.band)
        repeated = {repeats for _, repeats in group.rows}
        others = [m for n, m in enumerate(mode.measurements) if n not in repeated]
        in_use = known[:2] in self.taken or any(
            m.reading_key or m.measured_keys or mode.target_dbm is not None for m in others
        )
        if in_use and (changed or _without_rows(home) != _settings_of(mode)):
            return _given(_settings_of(mode) | changed)
        self.taken.add(known[:2])
        updated = _given(home | changed)
        home.clear()
        home |= updated
        return home


def _paths(radios: list[Data]) -> dict[int, str]:
    return {
        id(measurement): f"radios[{r}].modes[{m}].measurements[{n}]"
        for r, radio in enumerate(radios)
        for m, mode in enumerate(radio.get("modes", ()))
        for n, measurement in enumerate(mode.get("measurements", ()))
    }


def _sub_band(row: Row) -> int | None:
    return sub_band(row.mhz) if row.mhz and not row.band else None


def _can_join(row: Row, known: Known) -> bool:
    """A declared gain is not lent to a frequency outside those that it was declared for."""
    mode = known.mode
    if drives_other_antennas(row, mode):
        return False
    if not mode.band_mhz and known.measured_mhz and (row_sub_band := _sub_band(row)):
        low, high = (sub_band(mhz) or 0 for mhz in known.measured_mhz)
        if not low <= row_sub_band <= high:
            return False
    if mode.band_mhz or mode.directional_gain_dbi is None or not row.mhz:
        return True
    if row.net_gain_dbi is not None and not row.gain_is_supplied:
        return True
    measured = known.measured_mhz
    return not measured or measured[0] - _NEAR_MHZ <= row.mhz <= measured[1] + _NEAR_MHZ


def _span(group: _Group, band: BandEdges | None = None) -> BandEdges | None:
    ends = [*(band or ()), *(end for row, _ in group.rows for end in (*(row.band or ()), row.mhz) if end)]
    return (min(ends), max(ends)) if ends else None


def _given(data: Data) -> Data:
    return {key: value for key, value in data.items() if value is not None}


def _settings_of(mode: Mode) -> Data:
    return _without_rows(as_data(mode.model_copy(update={"measurements": ()})))


def _without_rows(mode: Data) -> Data:
    return {key: value for key, value in mode.items() if key not in ("id", "measurements")}


def _measurement(row: Row, old: Data | None, *, needs_power: bool) -> Data:
    reading = _reading(row, needs_power=needs_power)
    kept = {key: value for key, value in (old or {}).items() if not (reading and key in _OF_A_READING)}
    if old and all(old.get(key) == value for key, value in reading.items()):
        kept = old
    new = (
        kept
        | _given({"channel": kept.get("channel") or row.channel or None, "mhz": kept.get("mhz") or row.mhz})
        | reading
    )
    return new | _given({"stated_mw_cm2": row.stated_mw_cm2})


def _reading(row: Row, *, needs_power: bool) -> Data:
    """The most basic reading. Power with no gain says nothing of exposure, so then a radiated one comes first."""
    if row.measured:
        return dict(row.measured)
    radiated = _given({"eirp_dbm": row.eirp_dbm}) or _given({"erp_dbm": row.erp_dbm})
    if not radiated and row.field_dbuv_m is not None:
        radiated = _given({"field_dbuv_m": row.field_dbuv_m, "field_distance_m": row.field_distance_m})
    if radiated and not needs_power:
        return radiated
    return {"chains_dbm": list(row.chains.values())} if row.chains else _given({"total_dbm": row.total_dbm}) or radiated
