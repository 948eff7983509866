"""Copying radios from one sheet to another. What is true only of the source's host stays behind."""

from collections.abc import Sequence
from itertools import chain, count
from typing import Literal, NamedTuple

from labmpe.devices.fcc_ids import split_ids
from labmpe.devices.sheet import Item, Sheet
from labmpe.devices.sheet.convert import to_evaluation
from labmpe.devices.sheet.fields import DEFAULTS
from labmpe.devices.sheet.items import lines
from labmpe.exposure import BadInput
from labmpe.exposure.evaluation.schema import LONGEST_NAME, MEASURED_KEYS
from labmpe.exposure.physics import NOISE_DB
from labmpe.exposure.power.radiated import RADIATED_KEYS, work_out_radiated_powers
from labmpe.exposure.regimes import all_regimes
from labmpe.messages import say

HOST_CELLS = frozenset({*MEASURED_KEYS, "evidence", "stated_mw_cm2", "distance_cm"})
"""The cells of modes and rows that hold only in the product that they were entered for."""
ANTENNA_CELLS = frozenset({*RADIATED_KEYS, "field_distance_m", "directional_gain_dbi"})
"""Those that hold only with the antennas that they were entered for."""


class CopyChoices(NamedTuple):
    radios: Sequence[str]
    with_antennas: bool
    fcc_id: str = ""
    together: Literal["all", "alone"] = "all"
    """Whether the copies transmit at the same time as the host's radios."""
    new_markets: Literal["same", "off"] = "same"
    """What the copies do in the host's markets that the source has no mode for."""


def copy_radios(host: Sheet, source: Sheet, choices: CopyChoices) -> list[tuple[Item, Item]]:
    """Gives each of the source's radios with its copy."""
    radios = [radio for radio in source.children("radio") if radio.uid in choices.radios]
    known = list(host.children("radio"))
    antennas = {
        antenna.uid: _copy_antenna(host, antenna, with_gains=choices.with_antennas).uid
        for antenna in antennas_of(source, radios)
    }
    copies = [_copy_radio(host, source, radio, antennas, choices) for radio in radios]
    if "grouping" in host.device.values:
        _add_to_groups(host, known, copies, together=choices.together == "all")
    _add_contained_ids(host.device, choices.fcc_id)
    return list(zip(radios, copies, strict=True))


def antennas_of(sheet: Sheet, radios: Sequence[Item]) -> list[Item]:
    used = {uid for radio in radios for mode in sheet.children("mode", radio.uid) for uid in mode.listed("antennas")}
    return [antenna for antenna in sheet.children("antenna") if antenna.uid in used]


def _unused_name(host: Sheet, original: Item) -> str:
    taken = {item.name for item in host.children(original.kind)}
    numbered = (f"{original.name[: LONGEST_NAME - 10]} ({n})" for n in count(2))
    return next(name for name in chain([original.name], numbered) if name not in taken)


def _copy_antenna(host: Sheet, antenna: Item, *, with_gains: bool) -> Item:
    """Always a new antenna: one of the same name in the host is another piece of hardware.

    Without its gains it is only a place for the host's own, which keeps the chains and the gain rule as they were.
    """
    values = {name: text for name, text in antenna.values.items() if with_gains or name == "port"}
    if with_gains:
        return host.append("antenna", "", values | {"name": _unused_name(host, antenna)})
    # The old name may be that of the old part.
    taken = {item.name for item in host.children("antenna")}
    return host.append("antenna", "", values | {"name": next(f"Ant {n}" for n in count(1) if f"Ant {n}" not in taken)})


def _copy_radio(host: Sheet, source: Sheet, radio: Item, antennas: dict[str, str], choices: CopyChoices) -> Item:
    left = HOST_CELLS if choices.with_antennas else HOST_CELLS | ANTENNA_CELLS

    def copy_of(item: Item, parent: str) -> Item:
        values = {name: text for name, text in item.values.items() if name not in left}
        return host.append(item.kind, parent, values)

    name, missing = _unused_name(host, radio), regimes_without_modes(host, source, radio)
    doubted = set() if choices.with_antennas else modes_above_target(source)
    new_radio = copy_of(radio, "")
    new_radio.put("name", name)
    for mode in source.children("mode", radio.uid):
        new_mode = copy_of(mode, new_radio.uid)
        new_mode.put("antennas", "\n".join(antennas[uid] for uid in mode.listed("antennas")))
        if mode.uid in doubted:
            new_mode.put("target_dbm", "")
        mode_regimes = mode.listed("regimes")
        if missing and mode_regimes and choices.new_markets == "same":
            new_mode.put("regimes", "\n".join([*mode_regimes, *missing]))
        elif missing and not mode_regimes and choices.new_markets == "off":
            others = [regime for regime in _regimes(host) if regime not in missing]
            new_mode.put("regimes", "\n".join(dict.fromkeys([*_regimes(source), *others])))
        for row in source.children("measurement", mode.uid):
            copy_of(row, new_mode.uid)
    return new_radio


def modes_above_target(sheet: Sheet) -> set[str | None]:
    """The uids of modes with a radiated reading above the target. Without that reading, the target would understate."""
    return {
        row.mode.id
        for row in work_out_radiated_powers(to_evaluation(sheet))[0]
        if row.radiated_dbm is not None and row.power_dbm is not None and row.mode.target_dbm is not None
        if row.power_dbm > float(row.mode.target_dbm + row.mode.tolerance_db) + NOISE_DB
    }


def _regimes(sheet: Sheet) -> list[str]:
    return lines((DEFAULTS | sheet.device.values)["regimes"])


def regimes_without_modes(host: Sheet, source: Sheet, radio: Item) -> list[str]:
    """The host's regimes whose market none of the radio's modes was entered for."""
    modes, regimes = source.children("mode", radio.uid), all_regimes()
    markets = {regimes[regime].market for mode in modes for regime in mode.listed("regimes") or _regimes(source)}
    return [regime for regime in _regimes(host) if modes and regimes[regime].market not in markets]


def _add_to_groups(host: Sheet, known: list[Item], copies: list[Item], *, together: bool) -> None:
    """The copies are always summed with each other. What kept them apart may have been the old host's software."""
    new = [radio.uid for radio in copies]
    if not host.children("group"):
        # It was stated that no radios transmit together. A group of one says the same of each.
        for radio in known:
            host.append("group", values={"radios": radio.uid})
    groups = list(host.children("group")) if together else []
    for group in groups or [host.append("group")]:
        group.put("radios", "\n".join([*group.listed("radios"), *new]))


def _add_contained_ids(device: Item, fcc_ids: str) -> None:
    text = device.values.get("contains_fcc_id", "")
    for fcc_id in split_ids(fcc_ids):
        if fcc_id.casefold() not in split_ids(f"{text},{device.values.get('fcc_id', '')}".casefold()):
            text = f"{text}, {fcc_id}" if text else fcc_id
    if len(text) > LONGEST_NAME:
        raise BadInput.at("fcc_id", say("reuse.refusal.ids-too-long", longest=LONGEST_NAME))
    device.put("contains_fcc_id", text)
