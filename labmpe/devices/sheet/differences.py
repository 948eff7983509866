"""What differs between two sheets, cell by cell, in words that history can keep."""

from collections.abc import Sequence
from typing import NamedTuple

from labmpe.devices.sheet.fields import field_named
from labmpe.devices.sheet.items import CHAIN, GAIN, LISTED_KIND, Item, Key, Kind, Sheet, lines
from labmpe.exposure.findings import first_chain_number, is_channel_number
from labmpe.lab.history import ChangeValues
from labmpe.lab.models import Change
from labmpe.messages import say

PLACEMENT = "_at"
"""A pseudo-cell, "position parent": an item exists while it has one."""

_OTHER_LABELS = {"antennas": "Antennas", "grouping": "Simultaneous groups"}
_PART_LABELS = {"antenna": "Antenna", "radio": "Radio", "mode": "Mode", "measurement": "Measurement", "group": "Group"}


ChangedItems = list[tuple[Item | None, Item | None]]
"""Each item as it was and as it is. None where it did not exist."""


class Difference(NamedTuple):
    kind: Kind
    uid: str
    field: str
    old: str | None
    new: str | None


def cells_of(item: Item | None) -> dict[str, str]:
    return {PLACEMENT: f"{item.position} {item.parent}"} | item.values if item else {}


def parent_in(placement: str | None) -> str | None:
    return placement and placement.partition(" ")[2]


def changed_items(before: Sheet, after: Sheet) -> ChangedItems:
    changed: ChangedItems = []
    for new in after.in_order():
        old = before.items.get((new.kind, new.uid))
        same = old and old.values == new.values and old.position == new.position and old.parent == new.parent
        # The order of an antenna's gains is part of the file.
        if not same or (old and new.kind == "antenna" and list(old.family(GAIN)) != list(new.family(GAIN))):
            changed.append((old, new))
    if len(after.items) - sum(old is None for old, _ in changed) < len(before.items):
        changed += [(old, None) for old in before.in_order() if old.key not in after.items]
    return changed


def differences(before: Sheet, after: Sheet) -> list[Difference]:
    return differing_cells(changed_items(before, after))


def differing_cells(changed: ChangedItems) -> list[Difference]:
    found = []
    for old_item, new_item in changed:
        item, old, new = new_item or old_item, cells_of(old_item), cells_of(new_item)
        assert item
        found += [
            Difference(item.kind, item.uid, name, old.get(name), new.get(name))
            for name in old | new
            if old.get(name) != new.get(name)
        ]
    return found


def _mode_name(sheet: Sheet, mode: Item) -> str:
    configuration = mode.values.get("configuration")
    return f"{sheet.parent_of(mode).name}, {mode.name}" + (f" ({configuration})" if configuration else "")


def place_of(sheet: Sheet, item: Item) -> str:
    values = item.values
    if item.kind == "measurement":
        mode = sheet.parent_of(item)
        if "mhz" in values:
            return f"{_mode_name(sheet, mode)}, {values['mhz']} MHz"
        if channel := values.get("channel"):
            if not is_channel_number(channel):
                return f"{place_of(sheet, mode)}, {channel}"
            return say("devices.place.channel", mode=place_of(sheet, mode), channel=channel)
        return say("devices.place.row", mode=place_of(sheet, mode), number=sheet.number_of(item))
    if item.kind == "mode":
        return _mode_name(sheet, item) + (f", {values['band_mhz']} MHz" if "band_mhz" in values else "")
    if item.kind == "group":
        return say("devices.place.group", number=sheet.number_of(item))
    if item.kind == "antenna":
        return say("devices.place.antenna", antenna=item.name)
    return "Device" if item.kind == "device" else item.name


def label_of(kind: Kind, name: str) -> str:
    field = field_named(kind, name)
    return field.label if field else _OTHER_LABELS.get(name, "")


def first_chain(sheet: Sheet, radio_uid: str) -> int:
    """The number of a radio's first chain, the same in the grid, in history and in messages."""
    first_antennas = {uids[0] for mode in sheet.children("mode", radio_uid) if (uids := mode.listed("antennas"))}
    return first_chain_number(item.name for uid in first_antennas if (item := sheet.items.get(("antenna", uid))))


def label_of_cell(sheet: Sheet, item: Item, name: str, first_chains: dict[str, int] | None = None) -> str:
    """`first_chains` remembers each radio's first chain from one call to the next."""
    label = label_of(item.kind, name)
    if not (label and name.startswith(CHAIN)):
        return label
    radio_uid, known = sheet.parent_of(item).parent, {} if first_chains is None else first_chains
    if radio_uid not in known:
        known[radio_uid] = first_chain(sheet, radio_uid)
    return label if known[radio_uid] else say("devices.field.chain-power", number=int(name.removeprefix(CHAIN)))


def words_for(sheet: Sheet, kind: Kind, name: str, text: str | None) -> str | None:
    """A stored value as people know it, where that is not the value itself."""
    if text and name in LISTED_KIND:
        named = (sheet.items.get((LISTED_KIND[name], uid)) for uid in lines(text))
        return " + ".join(item.name if item else "(removed)" for item in named)
    if text and (field := field_named(kind, name)) and field.choices:
        return ", ".join(field.choices.get(value, value) for value in lines(text))
    return None


def _only_shifted(before: Sheet, after: Sheet, found: Sequence[Difference]) -> set[Key]:
    """The items that have a new position only because others came or went beside them."""
    shifted: set[Key] = set()
    for kind, parent in {(d.kind, parent_in(d.new)) for d in found if d.field == PLACEMENT and d.old and d.new}:
        was, now = ([item.key for item in sheet.children(kind, parent or "")] for sheet in (before, after))
        stayed = set(was) & set(now)
        pairs = zip(filter(stayed.__contains__, was), filter(stayed.__contains__, now), strict=True)
        shifted |= {old for old, new in pairs if old == new}
    return shifted


def as_changes(before: Sheet, after: Sheet, found: Sequence[Difference]) -> list[Change]:
    """Unsaved history rows. Those with a label are the ones to show."""
    return [Change(**values._asdict()) for values in change_values(before, after, found)]


def change_values(before: Sheet, after: Sheet, found: Sequence[Difference]) -> list[ChangeValues]:
    changes = []
    places: dict[Key, str] = {}
    first_chains: dict[bool, dict[str, int]] = {False: {}, True: {}}
    shifted = _only_shifted(before, after, found)
    for kind, uid, name, old, new in found:
        sheet = after if (kind, uid) in after.items else before
        if (place := places.get((kind, uid))) is None:
            place = places[kind, uid] = place_of(sheet, sheet.items[kind, uid])
        label = label_of_cell(sheet, sheet.items[kind, uid], name, first_chains[sheet is after])
        old_words, new_words = words_for(before, kind, name, old), words_for(after, kind, name, new)
        if name == PLACEMENT and kind != "device" and (kind, uid) not in shifted:
            label, old_words = _PART_LABELS[kind], ""
            new_words = "added" if old is None else "removed" if new is None else "moved"
        changes.append(ChangeValues(place, label, old, new, kind, uid, name, old_words, new_words))
    return changes
