"""A sheet as an evaluation, and an evaluation as a sheet. Nothing is lost either way."""

from collections import defaultdict, deque
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any

from pydantic import ValidationError

from labmpe.devices.sheet.differences import ChangedItems
from labmpe.devices.sheet.fields import BAND_DASH, FIELDS, SETTINGS, gain_band, gain_cells
from labmpe.devices.sheet.items import CHAIN, GAIN, POSITION_STEP, REGIME_DISTANCE, Item, Kind, Sheet, lines, new_uid
from labmpe.exposure import Evaluation
from labmpe.exposure.evaluation.fileformat import as_data, validate
from labmpe.exposure.evaluation.quantities import as_text
from labmpe.exposure.evaluation.schema import FORMAT, Measurement, Mode

Data = dict[str, Any]

_CHANNELS = {"channel_numbers": "numbers", "channel_mhz": "mhz"}
_EMPTY_OBJECTS = ("channels", "regime_distances_cm")
_REMEMBERED_ROWS = 10_000
_MAX_KEPT_POSITION = 2**30
"""Each reordering can raise the positions, and their column holds 31 bits."""


def _band(text: str) -> list[Decimal]:
    return [Decimal(end) for end in text.split(BAND_DASH)]


_FROM_TEXT: dict[str, Callable[[str], Any]] = {
    "text": str,
    "either": str,
    "number": Decimal,
    "band": _band,
    "list": lines,
}
_READERS = {kind: {name: _FROM_TEXT[f.shape] for name, f in fields.items()} for kind, fields in FIELDS.items()}


def to_evaluation(sheet: Sheet, valid_modes: Mapping[str, Mode] | None = None) -> Evaluation:
    """Raises BadInput if the sheet is not a valid evaluation. `valid_modes` has, by uid, those already converted."""
    device = _plain(sheet.device)
    data: Data = {"format": FORMAT, "device": device}
    for key in (*SETTINGS, "regime_distances_cm", "antennas", "radios"):
        if key in device:
            data[key] = device.pop(key)
    distances = {regime: Decimal(cm) for regime, cm in sheet.device.family(REGIME_DISTANCE).items()}
    _put(data, "regime_distances_cm", distances)
    _put(data, "antennas", [_antenna(antenna) for antenna in sheet.children("antenna")])
    _put(data, "radios", [_radio(sheet, radio, valid_modes or {}) for radio in sheet.children("radio")])
    if "grouping" in sheet.device.values:
        data["simultaneous"] = [_names(sheet, "radio", group.listed("radios")) for group in sheet.children("group")]
    return validate(data)


def unchanged_modes(evaluation: Evaluation, changed: ChangedItems) -> dict[str, Mode]:
    """By uid, the modes of the evaluation that are the same after these changes to its sheet."""
    items = [item for pair in changed for item in pair if item]
    if any(item.kind == "antenna" for item in items):  # A mode holds the names of its antennas.
        return {}
    touched = {item.parent if item.kind == "measurement" else item.uid for item in items}
    return {mode.id: mode for radio in evaluation.radios for mode in radio.modes if mode.id and mode.id not in touched}


def _put(data: Data, key: str, value: object) -> None:
    if value:
        data[key] = value


def _plain(item: Item) -> Data:
    readers = _READERS[item.kind]
    data = {name: readers[name](text) for name, text in item.values.items() if name in readers}
    if item.uid:
        data["id"] = item.uid
    for key in item.listed("spelling"):
        if key not in readers:
            data[key] = {} if key in _EMPTY_OBJECTS else []
        elif key in data:
            data[key] = Decimal(data[key])
    return data


def _names(sheet: Sheet, kind: Kind, uids: list[str]) -> list[str]:
    return [sheet.find(kind, uid).name for uid in uids]


def _antenna(antenna: Item) -> Data:
    data = _plain(antenna)
    gains = [(gain_band(suffix), Decimal(dbi)) for suffix, dbi in antenna.family(GAIN).items()]
    _put(data, "gains", [{"band_mhz": band and _band(band), "dbi": dbi} for band, dbi in gains])
    return data


def _radio(sheet: Sheet, radio: Item, valid_modes: Mapping[str, Mode]) -> Data:
    data, modes = _plain(radio), sheet.children("mode", radio.uid)
    _put(data, "modes", [valid_modes.get(mode.uid) or _mode(sheet, mode) for mode in modes])
    return data


def _mode(sheet: Sheet, mode: Item) -> Data:
    data = _plain(mode)
    _put(data, "antennas", _names(sheet, "antenna", mode.listed("antennas")))
    _put(data, "channels", {key: data.pop(name) for name, key in _CHANNELS.items() if name in data})
    rows = sheet.children("measurement", mode.uid)
    _put(data, "measurements", [_measurement(row.uid, *row.values, *row.values.values()) for row in rows])
    return data


@lru_cache(maxsize=_REMEMBERED_ROWS)
def _measurement(uid: str, *names_then_texts: str) -> Measurement | Data:
    """Remembered by its whole content, so a save validates only the rows that it changed."""
    half = len(names_then_texts) // 2
    values = dict(zip(names_then_texts[:half], names_then_texts[half:], strict=True))
    data = _plain(Item("measurement", uid, values=values))
    if count := values.get("chains"):
        texts = [values.get(f"{CHAIN}{n}") for n in range(int(count))]
        data["chains_dbm"] = [Decimal(text) if text else None for text in texts]
    try:
        return Measurement.model_validate(data)
    except ValidationError:
        return data  # To be refused with its place in the file.


def from_evaluation(evaluation: Evaluation, previous: Sheet | None = None) -> Sheet:
    """A part with no id takes that of its namesake in `previous`, so that history shows what really changed."""
    return _Builder(previous or Sheet()).build(as_data(evaluation))


def _as_text(value: Any, shape: str) -> str:
    if shape == "band":
        return BAND_DASH.join(map(as_text, value))
    if shape == "list":
        return "\n".join(value)
    return as_text(value) if isinstance(value, Decimal) else str(value)


def part_cells(kind: Kind, data: Data) -> dict[str, str]:
    fields = FIELDS[kind]
    cells = {name: _as_text(value, fields[name].shape) for name, value in data.items() if name in fields}
    spelling = [
        key
        for key, value in data.items()
        if (isinstance(value, Decimal) and fields[key].shape == "either")
        or (value in ([], {}) and key != "simultaneous")
    ]
    return cells | {"spelling": "\n".join(spelling)} if spelling else cells


def _likeness(values: dict[str, str]) -> tuple[str | None, ...]:
    return tuple(values.get(name) for name in ("name", "configuration", "band_mhz", "channel", "mhz", "radios"))


class _Builder:
    def __init__(self, previous: Sheet) -> None:
        self.previous = previous
        self.items: list[Item] = []
        self.claimed: set[tuple[Kind, str | None]] = set()

    def build(self, data: Data) -> Sheet:
        antennas, radios = data.get("antennas", []), data.get("radios", [])
        modes = [mode for radio in radios for mode in radio.get("modes", [])]
        measurements = [row for mode in modes for row in mode.get("measurements", [])]
        every: dict[Kind, list[Data]] = {
            "antenna": antennas,
            "radio": radios,
            "mode": modes,
            "measurement": measurements,
        }
        self.claimed = {(kind, part.get("id")) for kind, parts in every.items() for part in parts}

        self._add_device(data)
        antenna_uids = {item.name: item.uid for item in self._add("antenna", "", antennas, self._antenna_cells)}
        radio_items = self._add("radio", "", radios, lambda radio: part_cells("radio", radio))
        for radio, radio_item in zip(radios, radio_items, strict=True):
            radio_modes = radio.get("modes", [])
            mode_items = self._add(
                "mode", radio_item.uid, radio_modes, lambda mode: self._mode_cells(mode, antenna_uids)
            )
            for mode, mode_item in zip(radio_modes, mode_items, strict=True):
                self._add("measurement", mode_item.uid, mode.get("measurements", []), self._measurement_cells)
        radio_uids = {item.name: item.uid for item in radio_items}
        groups = [{"radios": "\n".join(radio_uids[name] for name in names)} for names in data.get("simultaneous", [])]
        self._add("group", "", groups, lambda group: group if group["radios"] else {})
        return Sheet(self.items)

    def _add_device(self, data: Data) -> None:
        distances = {regime: cm for regime, cm in data.get("regime_distances_cm", {}).items() if cm is not None}
        cells = part_cells("device", data | data["device"])
        cells |= {f"{REGIME_DISTANCE}{regime}": as_text(cm) for regime, cm in distances.items()}
        if "simultaneous" in data:
            cells["grouping"] = "stated"
        self.items.append(Item("device", "", values=cells))

    @staticmethod
    def _antenna_cells(antenna: Data) -> dict[str, str]:
        gains = [
            (g.get("band_mhz") and _as_text(g["band_mhz"], "band"), as_text(g["dbi"])) for g in antenna.get("gains", [])
        ]
        return part_cells("antenna", antenna) | gain_cells(gains)

    @staticmethod
    def _mode_cells(mode: Data, antenna_uids: dict[str, str]) -> dict[str, str]:
        channels = mode.get("channels", {})
        cells = part_cells("mode", mode | {name: channels[key] for name, key in _CHANNELS.items() if key in channels})
        if names := mode.get("antennas"):
            cells["antennas"] = "\n".join(antenna_uids[name] for name in names)
        return cells

    @staticmethod
    def _measurement_cells(measurement: Data) -> dict[str, str]:
        cells = part_cells("measurement", measurement)
        if chains := measurement.get("chains_dbm"):
            cells["chains"] = str(len(chains))
            cells |= {f"{CHAIN}{n}": as_text(dbm) for n, dbm in enumerate(chains) if dbm is not None}
        return cells

    def _add(self, kind: Kind, parent: str, parts: list[Data], cells: Callable[[Data], dict[str, str]]) -> list[Item]:
        namesakes: dict[tuple[str | None, ...], deque[str]] = defaultdict(deque)
        for earlier in self.previous.children(kind, parent):
            if earlier.key not in self.claimed:
                namesakes[_likeness(earlier.values)].append(earlier.uid)
        added, position = [], -POSITION_STEP
        for part in parts:
            values = cells(part)
            alike = namesakes[_likeness(values)]
            uid = part.get("id") or (alike.popleft() if alike else new_uid())
            before = self.previous.items.get((kind, uid))
            # A part keeps its position where the order allows, so that it does not count as moved.
            stays = before and before.parent == parent and position < before.position < _MAX_KEPT_POSITION
            position = before.position if before and stays else position + POSITION_STEP
            added.append(Item(kind, uid, parent, position, values))
        self.items += added
        return added
