"""What a change of distance means for the rest of a device."""

from labmpe.devices.editing.cells import set_cell
from labmpe.devices.sheet import Item, Sheet
from labmpe.devices.sheet.differences import place_of
from labmpe.devices.sheet.distances import is_close, with_unit
from labmpe.devices.sheet.fields import DEFAULTS
from labmpe.devices.sheet.items import REGIME_DISTANCE, lines
from labmpe.exposure.evaluation.schema import MEASURED_KEYS
from labmpe.messages import say


def distances_of(sheet: Sheet, mode: Item | None = None) -> dict[str, str]:
    """The distance in force under each of the device's regimes, in cm."""
    device, mode_distance = DEFAULTS | sheet.device.values, mode and mode.values.get("distance_cm")
    return {
        regime: mode_distance or device.get(f"{REGIME_DISTANCE}{regime}") or device["distance_cm"]
        for regime in lines(device["regimes"])
    }


def is_used_close(sheet: Sheet, mode: Item | None = None) -> bool:
    on_body = sheet.device.values.get("body_part", DEFAULTS["body_part"]) != DEFAULTS["body_part"]
    return on_body or any(map(is_close, distances_of(sheet, mode).values()))


def keep_measured_distances(before: Sheet, after: Sheet) -> str:
    """A measured SAR or field holds at one distance. If the device's is shortened, such a mode keeps the old one.

    The answer is a caution. It is empty unless a measured value is concerned.
    """
    cautions = []
    for mode in after.all_modes():
        rows = before.children("measurement", mode.uid)
        measured = [row for row in rows if any(key in row.values for key in MEASURED_KEYS)]
        if not measured or not (old_mode := before.items.get(mode.key)):
            continue
        old, new = distances_of(before, old_mode), distances_of(after, mode)
        if shortened := [regime for regime in old if regime in new and float(new[regime]) < float(old[regime])]:
            regime = max(shortened, key=lambda each: float(old[each]))
            place, was, now = place_of(after, mode), with_unit(old[regime]), with_unit(new[regime])
            # A mode's own distance is a statement about its values. A power must follow the device.
            if "distance_cm" in old_mode.values | mode.values or len(measured) < len(rows):
                result = say("editing.distance.now-measured-at", distance=now)
            else:
                set_cell(after, mode, "distance_cm", old[regime])
                result = say("editing.distance.kept", distance=now)
            fact = say("editing.distance.entered-for", place=place, distance=was)
            cautions.append(f"{fact} {result}")
    return cautions[0] if cautions else ""
