"""Taking a recorded action back."""

from collections.abc import Iterable

from labmpe.devices.sheet.differences import PLACEMENT, cells_of
from labmpe.devices.sheet.fields import gain_band, gain_cells
from labmpe.devices.sheet.items import CHAIN, GAIN, LISTED_KIND, PARENT_KIND, Item, Key, Kind, Sheet
from labmpe.lab.errors import Stale
from labmpe.lab.models import Change
from labmpe.messages import say

_EDITED_SINCE: dict[Kind, str] = {
    "device": "editing.undo-edited.device",
    "antenna": "editing.undo-edited.antenna",
    "radio": "editing.undo-edited.radio",
    "mode": "editing.undo-edited.mode",
    "measurement": "editing.undo-edited.measurement",
    "group": "editing.undo-edited.group",
}


def reverse(sheet: Sheet, changes: Iterable[Change]) -> Sheet:
    """The sheet with the changes taken back, or Stale if that would overwrite or strand anything done since."""
    cells = {key: cells_of(item) for key, item in sheet.items.items()}
    for change in changes:
        item_cells = cells.setdefault((change.kind, change.uid), {})  # type: ignore[arg-type]
        if item_cells.get(change.field) != change.new:
            raise Stale(say("editing.undo.changed-since", place=change.place))
        if change.old is None:
            del item_cells[change.field]
        else:
            item_cells[change.field] = change.old
    items = [_item(key, item_cells) for key, item_cells in cells.items() if item_cells]
    reversed_sheet = Sheet(items)
    if not all(key in reversed_sheet.items for item in items for key in _needs(item)):
        raise Stale(say("editing.undo.later-changes"))
    if reversed_sheet.children("group") and "grouping" not in reversed_sheet.device.values:
        raise Stale(say("editing.undo.groups-added"))
    return reversed_sheet


def _item(key: Key, cells: dict[str, str]) -> Item:
    if PLACEMENT not in cells:
        raise Stale(say(_EDITED_SINCE[key[0]]))
    position, _, parent = cells.pop(PLACEMENT).partition(" ")
    item = Item(*key, parent, int(position), cells)
    if gains := item.family(GAIN):  # The second gain in a band may now be the first.
        others = {name: text for name, text in cells.items() if not name.startswith(GAIN)}
        item.values = others | gain_cells([(gain_band(suffix), dbi) for suffix, dbi in gains.items()])
    # A reading beyond the row's number of chains would be stored and never evaluated.
    if any(int(n) >= int(cells.get("chains", 0)) for n in item.family(CHAIN)):
        raise Stale(say("editing.undo.more-chains"))
    return item


def _needs(item: Item) -> list[Key]:
    listed = [(kind, uid) for name, kind in LISTED_KIND.items() for uid in item.listed(name)]
    return [(PARENT_KIND[item.kind], item.parent), *listed] if item.kind in PARENT_KIND else listed
