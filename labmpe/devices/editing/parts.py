"""Operations that add, move and remove parts."""

from collections.abc import Iterable, Sequence
from itertools import count
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from labmpe.devices.sheet import Item, Kind, Sheet
from labmpe.devices.sheet.differences import place_of
from labmpe.devices.sheet.fields import field_named
from labmpe.exposure import BadInput
from labmpe.exposure.evaluation.groups import groups_after_adding
from labmpe.exposure.evaluation.references import MAX_MEASUREMENTS
from labmpe.exposure.evaluation.schema import LONGEST_NAME
from labmpe.messages import say

PartKind = Literal["antenna", "radio", "mode", "measurement", "group"]
NewUids = Annotated[list[Annotated[str, Field(pattern="^[0-9a-f]{10,32}$")]], Field(max_length=MAX_MEASUREMENTS)]
_REMOVED_MANY: dict[PartKind, str] = {
    "antenna": "history.removed-many.antenna",
    "radio": "history.removed-many.radio",
    "group": "history.removed-many.group",
}
MAX_PLACES_NAMED = 3


class Done(NamedTuple):
    summary: str
    focus: Item | None = None
    field: str = ""
    """The cell of `focus` to go to, if it is not the usual one."""


def typed(kind: Kind, name: str, text: str, place: str = "") -> str:
    """What was typed in a dialog, read as that cell would read it."""
    field = field_named(kind, name)
    assert field
    try:
        return field.read(text)
    except ValueError as error:
        raise BadInput.at(place or field.name, str(error)) from None


def places_of(sheet: Sheet, items: Iterable[Item]) -> str:
    """For a summary: the first few, and how many more there are."""
    distinct = list({item.key: item for item in items}.values())
    named = "; ".join(place_of(sheet, item) for item in distinct[:MAX_PLACES_NAMED])
    more = len(distinct) - MAX_PLACES_NAMED
    return say("history.parts.and-more", places=named, more=more) if more > 0 else named


def owners_of(sheet: Sheet, items: Iterable[Item]) -> str:
    """The radios that modes are in, or the modes that rows are in."""
    return places_of(sheet, map(sheet.parent_of, items))


def free_name(siblings: list[Item], stem: str) -> str:
    taken = {item.name for item in siblings}
    return next(name for n in count(len(siblings) + 1) if (name := f"{stem[: LONGEST_NAME - 8]} {n}") not in taken)


def radio_named(sheet: Sheet, name: str) -> Item:
    """It is made if there is none."""
    namesake = next((item for item in sheet.children("radio") if item.name == name), None)
    return namesake or sheet.append("radio", values={"name": name})


def new_antenna(sheet: Sheet) -> Item:
    return sheet.append("antenna", values={"name": free_name(sheet.children("antenna"), "Ant")})


def add_antenna(sheet: Sheet) -> Done:
    antenna = new_antenna(sheet)
    return Done(say("history.antennas.added", antenna=antenna.name), antenna)


def add_radio(sheet: Sheet) -> Done:
    radio = sheet.append("radio", values={"name": free_name(sheet.children("radio"), "Radio")})
    add_mode(sheet, uid=radio.uid)
    return Done(say("history.parts.added-radio", radio=radio.name), radio)


def add_mode(sheet: Sheet, *, uid: str) -> Done:
    """It starts with the band, cap, antennas and channels of the radio's last mode."""
    radio = sheet.find("radio", uid)
    modes = sheet.children("mode", uid)
    values, channels = {"name": free_name(modes, "Mode")}, []
    if modes:
        values |= _only(modes[-1], "configuration", "band_mhz", "fcc_eirp_cap_dbm", "antennas", "gain_rule")
        channels = [_only(row, "channel", "mhz") for row in sheet.children("measurement", modes[-1].uid)]
    mode = sheet.append("mode", uid, values)
    for channel in channels or [{}]:
        sheet.append("measurement", mode.uid, channel)
    return Done(say("history.modes.added", radio=radio.name), mode)


def _only(item: Item, *names: str) -> dict[str, str]:
    return {name: item.values[name] for name in names if name in item.values}


def add_rows(sheet: Sheet, *, uid: str, uids: NewUids, after: str = "") -> Done:
    """The browser chooses the uids, so that it can type into the rows at once and repeat the request safely."""
    mode = sheet.find("mode", uid)
    fresh = [new for new in dict.fromkeys(uids) if ("measurement", new) not in sheet.items]
    above = sheet.items.get(("measurement", after))
    if fresh and above and above.parent == uid:
        sheet.insert_below(above, [Item("measurement", new) for new in fresh])
    else:
        for new in fresh:
            sheet.append("measurement", uid, uid=new)
    return Done(say("history.parts.added-rows", count=len(fresh), mode=place_of(sheet, mode)))


def remove(sheet: Sheet, *, kind: PartKind, uids: list[str]) -> Done:
    items = [sheet.find(kind, uid) for uid in dict.fromkeys(uids)]
    if len(items) == 1:
        summary = say("history.parts.removed", place=place_of(sheet, items[0]))
    elif kind == "mode":
        summary = say("history.removed-many.mode", count=len(items), radios=owners_of(sheet, items))
    elif kind == "measurement":
        summary = say("history.removed-many.measurement", count=len(items), modes=owners_of(sheet, items))
    else:
        summary = say(_REMOVED_MANY[kind], count=len(items))
    for item in items:
        if kind == "antenna" and (users := [m for m in sheet.all_modes() if item.uid in m.listed("antennas")]):
            first = place_of(sheet, users[0])
            raise BadInput.at(item.name, say("editing.chains.antenna-in-use", count=len(users), mode=first))
        if kind == "radio":
            replace_in_groups(sheet, item, "")
        sheet.remove(item)
    return Done(summary)


def replace_in_groups(sheet: Sheet, radio: Item, heir: str) -> None:
    for group in sheet.children("group"):
        members = (heir if uid == radio.uid else uid for uid in group.listed("radios"))
        group.put("radios", "\n".join(dict.fromkeys(filter(None, members))))


def move(sheet: Sheet, *, kind: PartKind, uid: str, direction: Literal["up", "down"]) -> Done:
    item = sheet.find(kind, uid)
    siblings = sheet.children(kind, item.parent)
    index = siblings.index(item) + (1 if direction == "down" else -1)
    if 0 <= index < len(siblings):
        other = siblings[index]
        if other.position == item.position:  # An undo can bring a part back to a position that is taken.
            sheet.insert_below(item if direction == "down" else other, [])  # Spaces the parts below it.
        position = item.position
        sheet.place(item, item.parent, other.position)
        sheet.place(other, other.parent, position)
    return Done(
        say("history.parts.moved-up" if direction == "up" else "history.parts.moved-down", place=place_of(sheet, item))
    )


def merge_radio(sheet: Sheet, *, uid: str, into: str) -> Done:
    radio, heir = sheet.find("radio", uid), sheet.find("radio", into)
    if radio is heir:
        raise BadInput.at("Radio", say("editing.dialog.merge-into-itself"))
    for mode in list(sheet.children("mode", uid)):
        sheet.place(mode, into)
    replace_in_groups(sheet, radio, heir.uid)
    sheet.remove(radio)
    return Done(say("history.parts.merged", radio=radio.name, target=heir.name), heir)


def move_modes(sheet: Sheet, *, uid: str, uids: Sequence[str] = (), into: str = "", name: str = "") -> Done:
    """To another radio; or to a new one, taken to transmit with the old one and with all that it does."""
    radio, modes = sheet.find("radio", uid), [sheet.find("mode", mode) for mode in uids]
    if not modes:
        raise BadInput.at("", say("editing.dialog.no-mode"))
    heir = sheet.find("radio", into) if into else _radio_beside(sheet, radio, name)
    for mode in modes:
        sheet.place(mode, heir.uid)
    return Done(say("history.modes.moved", count=len(modes), radio=radio.name, target=heir.name), heir)


def _radio_beside(sheet: Sheet, radio: Item, name: str) -> Item:
    radios = sheet.children("radio")
    name = typed("radio", "name", name.strip() or free_name(radios, "Radio"))
    if any(other.name == name for other in radios):
        raise BadInput.at("Name", say("editing.dialog.radio-exists"))
    new = sheet.append("radio", values={"name": name})
    if "grouping" in sheet.device.values:
        groups = [group for group in sheet.children("group") if radio.uid in group.listed("radios")]
        for group in groups or [sheet.append("group", values={"radios": radio.uid})]:
            group.put("radios", "\n".join([*group.listed("radios"), new.uid]))
    return new


def add_group(sheet: Sheet) -> Done:
    """It starts with every radio in it, which can only overstate the exposure."""
    sheet.device.put("grouping", "stated")
    group = sheet.append("group")
    group.put("radios", "\n".join(radio.uid for radio in sheet.children("radio")))
    return Done(say("history.parts.added-group"), group)


def set_grouping(sheet: Sheet, *, together: Literal["all", "none"]) -> Done:
    for group in list(sheet.children("group")):
        sheet.remove(group)
    sheet.device.put("grouping", "stated" if together == "none" else "")
    return Done(say("history.parts.none-together" if together == "none" else "history.parts.all-together"))


def ask_about_new_radios(before: Sheet, sheet: Sheet) -> None:
    """Where it is stated that no radios transmit together, that does not cover a radio that is added later."""
    if "grouping" in sheet.device.values and not sheet.children("group"):
        uids = [radio.uid for radio in sheet.children("radio")]
        known = [uid for uid in uids if ("radio", uid) in before.items]
        for group in groups_after_adding(known, [uid for uid in uids if ("radio", uid) not in before.items]):
            sheet.append("group", values={"radios": "\n".join(group)})
