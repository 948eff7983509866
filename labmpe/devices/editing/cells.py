"""Putting a value in a cell, with what follows from it. ValueError says why not, and nothing is changed."""

from labmpe.devices.sheet import Item, Sheet
from labmpe.devices.sheet.differences import first_chain
from labmpe.devices.sheet.fields import BAND_DASH, gain_band, gain_cells
from labmpe.devices.sheet.items import CHAIN, GAIN, lines
from labmpe.exposure import display, physics
from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.numbers import parse_band
from labmpe.exposure.evaluation.schema import FIELD_KEYS, MEASURED_KEYS, SAR_KEYS
from labmpe.messages import say

READINGS = {
    "chains": "editing.row-has.chains",
    "total_dbm": "editing.row-has.total",
    "eirp_dbm": "editing.row-has.eirp",
    "erp_dbm": "editing.row-has.erp",
    "field_dbuv_m": "editing.row-has.field-strength",
    **dict.fromkeys(SAR_KEYS, "editing.row-has.sar"),
    **dict.fromkeys(FIELD_KEYS, "editing.row-has.e-or-h"),
}
"""The kind of reading in each cell, as the code of the message that refuses a second kind in its row.

Both SAR cells are one reading, and so are E and H.
"""
AGREEMENT_DB = 0.02


def set_cell(sheet: Sheet, item: Item, name: str, text: str) -> None:
    """`text` is in its stored form."""
    if name.startswith(CHAIN):
        _set_chain(sheet, item, int(name.removeprefix(CHAIN)), text)
    elif name.startswith(GAIN):
        _set_gain(item, name, text)
    elif name == "total_dbm" and text and _is_chain_sum(item, text):
        pass  # A block pasted with its Total column.
    else:
        _check(sheet, item, name, text)
        item.put(name, text)
        if name in READINGS and text:
            item.put("chains", "")  # A file can give chains that are all blank.
        if name in item.listed("spelling"):
            item.put("spelling", "\n".join(key for key in item.listed("spelling") if key != name))


def _check(sheet: Sheet, item: Item, name: str, text: str) -> None:
    if name in READINGS and text:
        _check_one_reading(item, name)
    elif name == "field_distance_m" and text and not item.values.keys().isdisjoint(MEASURED_KEYS):
        raise ValueError(say("editing.cell.field-distance-unused"))
    elif name == "name" and item.kind in ("antenna", "radio"):
        if any(other.name == text and other is not item for other in sheet.children(item.kind)):
            if item.kind == "antenna":
                raise ValueError(say("editing.cell.antenna-name-taken", name=quote(text)))
            raise ValueError(say("editing.cell.radio-name-taken", name=quote(text)))
    elif (item.kind, name, text) == ("device", "regimes", ""):
        raise ValueError(say("editing.cell.no-standard"))
    elif name == "radios" and any(("radio", uid) not in sheet.items for uid in lines(text)):
        raise ValueError(say("editing.cell.group-radio-removed"))


def _check_one_reading(row: Item, name: str) -> None:
    if name in MEASURED_KEYS and "field_distance_m" in row.values and "field_dbuv_m" not in row.values:
        raise ValueError(say("editing.row-has.field-distance"))
    for key in row.values:
        if key in READINGS and READINGS[key] != READINGS[name] and (key != "chains" or row.family(CHAIN)):
            raise ValueError(say(READINGS[key]))


def _is_chain_sum(row: Item, text: str) -> bool:
    powers = [float(dbm) for dbm in row.family(CHAIN).values()]
    if not powers or len(powers) < int(row.values["chains"]):
        return False
    if abs((total := physics.sum_dbm(powers)) - float(text)) > AGREEMENT_DB:
        raise ValueError(say("editing.cell.total-differs", total_dbm=display.db(total)))
    return True


def chains_of(sheet: Sheet, mode: Item) -> int:
    """One per antenna; or, where none is named, as many as its widest row has."""
    rows = sheet.children("measurement", mode.uid)
    return len(mode.listed("antennas")) or max(map(int, {row.values.get("chains", 0) for row in rows}), default=0)


def set_chain_count(sheet: Sheet, mode: Item, count: int) -> None:
    for row in sheet.children("measurement", mode.uid):
        if "chains" in row.values:
            row.put("chains", str(count) if count else "")


def highest_measured_chain(sheet: Sheet, mode: Item) -> int:
    rows = sheet.children("measurement", mode.uid)
    return max((int(index) + 1 for row in rows for index in row.family(CHAIN)), default=0)


def _set_chain(sheet: Sheet, row: Item, index: int, text: str) -> None:
    mode, name = sheet.parent_of(row), f"{CHAIN}{index}"
    named, chain_count = len(mode.listed("antennas")), int(row.values.get("chains", 0))
    if not text:
        cleared = row.values.pop(name, None)
        if not row.family(CHAIN):
            row.put("chains", "")
        was_last = cleared and not named and index == chain_count - 1
        if was_last and not any(name in other.values for other in reversed(sheet.children("measurement", mode.uid))):
            set_chain_count(sheet, mode, highest_measured_chain(sheet, mode))
        return
    _check_one_reading(row, "chains")
    if named and index >= named:
        chain = first_chain(sheet, mode.parent) + index
        raise ValueError(say("editing.chains.too-few-antennas", count=named, chain=chain))
    row.put(name, text)
    if index >= chain_count:
        # All the rows of a mode have the same chains, so that one left blank is a finding and not a lower sum.
        widest = chains_of(sheet, mode)
        row.put("chains", str(max(widest, index + 1)))
        if index >= widest:
            set_chain_count(sheet, mode, index + 1)


def _set_gain(antenna: Item, name: str, text: str) -> None:
    band = gain_band(name.removeprefix(GAIN))
    if band is not None and BAND_DASH.join(map(display.as_text, parse_band(band))) != band:
        raise ValueError(say("editing.cell.not-a-band", band=quote(band)))
    antenna.put(name, text)
    set_gains(antenna, gains_of(antenna))


def gains_of(antenna: Item) -> list[tuple[str | None, str]]:
    return [(gain_band(suffix), dbi) for suffix, dbi in antenna.family(GAIN).items()]


def set_gains(antenna: Item, entries: list[tuple[str | None, str]]) -> None:
    others = {name: text for name, text in antenna.values.items() if not name.startswith(GAIN)}
    antenna.values = others | gain_cells(entries)
