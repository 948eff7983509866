"""Operations on many modes, or on what joins modes to antennas."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from labmpe.devices.editing.cells import (
    chains_of,
    gains_of,
    highest_measured_chain,
    set_cell,
    set_chain_count,
    set_gains,
)
from labmpe.devices.editing.distances import is_used_close
from labmpe.devices.editing.parts import Done, new_antenna, owners_of, radio_named, typed
from labmpe.devices.presets import CELLULAR_RADIO, all_presets, cellular_bands
from labmpe.devices.sheet import Item, Sheet
from labmpe.devices.sheet.convert import part_cells
from labmpe.devices.sheet.differences import first_chain, label_of, place_of
from labmpe.devices.sheet.fields import ALL_FREQUENCIES, FIELDS
from labmpe.devices.sheet.items import CHAIN, GAIN
from labmpe.exposure import BadInput
from labmpe.exposure.errors import Problem, quote
from labmpe.exposure.evaluation.quantities import MAX_CHAINS
from labmpe.messages import say

NEW_ANTENNA = " "
"""Stands for an antenna to be made. No uid is blank."""

BULK_FIELDS = ("target_dbm", "tolerance_db", "duty_cycle_percent", "directional_gain_dbi", "gain_rule", "power_kind")


def _antenna_uids(sheet: Sheet, chosen: Sequence[str], first: int = 1) -> list[str]:
    antennas = [new_antenna(sheet) if not uid.strip() else sheet.find("antenna", uid) for uid in chosen]
    for n, antenna in enumerate(antennas):
        if antenna in antennas[:n]:
            raise BadInput.at(
                say("devices.field.chain", number=first + n),
                say("editing.chains.antenna-taken", antenna=quote(antenna.name)),
            )
    return [antenna.uid for antenna in antennas]


def _antennas_of_chains(sheet: Sheet, antennas: Sequence[str], first: int = 1) -> list[str]:
    """`first` is the number that the dialog has beside the first chain."""
    while antennas and not antennas[-1]:
        antennas = antennas[:-1]
    if "" in antennas:
        raise BadInput.at(say("devices.field.chain", number=first + antennas.index("")), say("editing.chains.gap"))
    return _antenna_uids(sheet, antennas, first)


def set_antennas(sheet: Sheet, *, uid: str, antennas: list[str], all_alike: bool = False) -> Done:
    """`antennas` has one entry a chain, and empty ones at the end are unused chains."""
    mode = sheet.find("mode", uid)
    first = first_chain(sheet, mode.parent)
    uids = _antennas_of_chains(sheet, antennas, first)
    alike = [
        other
        for other in sheet.children("mode", mode.parent)
        if all(other.values.get(name) == mode.values.get(name) for name in ("antennas", "configuration"))
    ]
    for each in alike if all_alike else [mode]:
        if uids and (highest := highest_measured_chain(sheet, each)) > len(uids):
            raise BadInput.at(
                place_of(sheet, each), say("editing.chains.readings-without-antenna", chain=first + highest - 1)
            )
        each.put("antennas", "\n".join(uids))
        if uids:
            set_chain_count(sheet, each, len(uids))
    if all_alike:
        return Done(say("history.modes.set-antennas-of-many", count=len(alike), radio=owners_of(sheet, alike)))
    return Done(say("history.modes.set-antennas", mode=place_of(sheet, mode)))


def add_preset(
    sheet: Sheet,
    *,
    preset: str,
    radio: str = "",
    antennas: Sequence[str] = (),
    new_antennas: Annotated[int, Field(ge=0, le=MAX_CHAINS)] = 0,
    gain_rule: str = "",
) -> Done:
    if not (chosen := all_presets().get(preset)):
        raise BadInput.at("Preset", say("editing.cell.not-known", name=quote(preset)))
    owner = sheet.find("radio", radio) if radio else radio_named(sheet, chosen.radio)
    first_cell = ""
    if chosen.is_measured:
        antennas, new_antennas, gain_rule = (), 0, ""
        first_cell = "total_dbm" if chosen.by_power_if_close and is_used_close(sheet) else "e_v_m"
    uids = _antenna_uids(sheet, [*antennas, *[NEW_ANTENNA] * new_antennas])
    first_row = None
    for data in chosen.modes:
        mode = sheet.append("mode", owner.uid, part_cells("mode", data))
        mode.put("antennas", "\n".join(uids))
        mode.put("gain_rule", typed("mode", "gain_rule", gain_rule))
        for channel in data["measurements"]:
            row = sheet.append("measurement", mode.uid, part_cells("measurement", channel))
            first_row = first_row or row
    return Done(say("history.modes.added-preset", preset=chosen.name, radio=owner.name), first_row, first_cell)


def add_bands(
    sheet: Sheet,
    *,
    bands: Sequence[str] = (),
    radio: str = "",
    technologies: Sequence[str] = (),
    powers: Sequence[str] = (),
) -> Done:
    """`powers` has the highest tune-up power of each of `technologies`. It may be blank, to be entered later."""
    if not bands:
        raise BadInput.at("", say("editing.dialog.no-band"))
    if unknown := set(bands) - cellular_bands().keys():
        raise BadInput.at("Band", say("editing.cell.not-known", name=quote(min(unknown))))
    owner = sheet.find("radio", radio) if radio else radio_named(sheet, CELLULAR_RADIO)
    power_of = dict(zip(technologies, powers, strict=False))
    added = []
    for band in (band for band in cellular_bands().values() if band.id in bands):
        mode = sheet.append("mode", owner.uid, part_cells("mode", band.mode))
        power = typed(
            "mode",
            "target_dbm",
            power_of.get(band.technology, ""),
            say("devices.field.technology-power", technology=band.technology),
        )
        mode.put("target_dbm", power)
        added.append(mode)
    return Done(say("history.modes.added-bands", count=len(added), radio=owner.name), added[0], "target_dbm")


def copy_modes(
    sheet: Sheet,
    *,
    uid: str,
    label: str,
    source: str = "",
    old_antennas: Sequence[str] = (),
    new_antennas: Sequence[str] = (),
    with_readings: bool = False,
) -> Done:
    """Whatever was declared or measured through the old antennas is left behind."""
    radio, label = sheet.find("radio", uid), typed("mode", "configuration", label)
    modes = [mode for mode in sheet.children("mode", uid) if mode.values.get("configuration", "") == source]
    if not label or any(mode.values.get("configuration") == label for mode in sheet.children("mode", uid)):
        raise BadInput.at("Name of the new set", say("editing.dialog.set-name-taken"))
    used = list(dict.fromkeys(antenna for mode in modes for antenna in mode.listed("antennas")))
    wanted = dict(zip(old_antennas, new_antennas, strict=False))
    swap = dict(zip(used, _antenna_uids(sheet, [wanted.get(old, NEW_ANTENNA) for old in used]), strict=True))
    kept = ("channel", "mhz", *(("chains", CHAIN, "total_dbm") if with_readings else ()))
    copies: list[Item] = []
    for mode in modes:
        copy = sheet.append("mode", uid, mode.values | {"configuration": label})
        copy.put("directional_gain_dbi", "")
        copy.put("evidence", "")
        copy.put("antennas", "\n".join(swap[old] for old in mode.listed("antennas")))
        copies.append(copy)
        for row in sheet.children("measurement", mode.uid):
            values = {name: text for name, text in row.values.items() if name.startswith(kept)}
            sheet.append("measurement", copy.uid, values)
    summary = say("history.modes.copied", count=len(modes), radio=radio.name, configuration=quote(label))
    return Done(summary, copies[0] if copies else None)


def set_on_modes(sheet: Sheet, *, uids: Sequence[str] = (), antennas: Sequence[str] = (), **texts: str) -> Done:
    """A blank leaves a setting as it is, and a dash clears it. `antennas` has one entry a chain."""
    given = {name: text for name in BULK_FIELDS if (text := texts.get(name, "").strip())}
    values = {name: "" if text == "-" else typed("mode", name, text) for name, text in given.items()}
    wired = _antennas_of_chains(sheet, antennas)
    if not (values or wired) or not uids:
        raise BadInput.at("", say("editing.dialog.no-setting-or-mode"))
    modes = [sheet.find("mode", uid) for uid in uids]
    for mode in modes:
        for name, text in values.items():
            set_cell(sheet, mode, name, text)
    names = [FIELDS["mode"][name].name for name in values]
    if wired:
        _wire_modes(sheet, modes, wired, keeps_gain="directional_gain_dbi" in values)
        names.append(label_of("mode", "antennas"))
    return Done(say("history.modes.set", labels=", ".join(names), count=len(modes), radios=owners_of(sheet, modes)))


def _wire_modes(sheet: Sheet, modes: list[Item], antennas: list[str], *, keeps_gain: bool) -> None:
    """All of the modes or none. A declared gain would hide the antennas' gains, so it is never left unnoticed."""
    problems = []
    for mode in modes:
        highest = highest_measured_chain(sheet, mode)
        if highest and len(antennas) not in (highest, chains_of(sheet, mode)):
            shift = first_chain(sheet, mode.parent) - 1
            message = say(
                "editing.chains.count-differs", measured_chain=highest + shift, chosen_chain=len(antennas) + shift
            )
            problems.append(Problem(place_of(sheet, mode), message))
        elif "directional_gain_dbi" in mode.values and not keeps_gain:
            message = say("editing.chains.declared-gain")
            problems.append(Problem(place_of(sheet, mode), message))
    if problems:
        raise BadInput(*problems)
    for mode in modes:
        mode.put("antennas", "\n".join(antennas))
        set_chain_count(sheet, mode, len(antennas))


def set_band(sheet: Sheet, *, band: str, dbi: str = "", uids: Sequence[str] = (), was: str = "") -> Done:
    """Gives antennas a gain in a new band; or, with `was`, changes the ends of a band that they have."""
    band, dbi = typed("mode", "band_mhz", band), typed("antenna", f"{GAIN}{ALL_FREQUENCIES}", dbi)
    if was:
        for antenna in sheet.children("antenna"):
            entries = gains_of(antenna)
            set_gains(antenna, [(band or None if (old or ALL_FREQUENCIES) == was else old, g) for old, g in entries])
        return Done(
            say("history.antennas.changed-band", band_mhz=band) if band else say("history.antennas.removed-band")
        )
    if not dbi or not uids:
        raise BadInput.at("", say("editing.dialog.no-gain-or-antenna"))
    for uid in uids:
        set_cell(sheet, sheet.find("antenna", uid), f"{GAIN}{band or ALL_FREQUENCIES}", dbi)
    return Done(say("history.antennas.set-band-gains", band_mhz=band) if band else say("history.antennas.set-gains"))
