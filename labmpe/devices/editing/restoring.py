"""Putting an earlier value back, as a new change."""

from typing import cast

from django.db.models import QuerySet

from labmpe.devices.editing.cells import set_cell, set_chain_count
from labmpe.devices.editing.parts import Done
from labmpe.devices.models import Device
from labmpe.devices.sheet import Item, Kind, Sheet
from labmpe.devices.sheet.differences import PLACEMENT, parent_in
from labmpe.devices.sheet.fields import field_named
from labmpe.devices.sheet.items import PARENT_KIND
from labmpe.exposure import BadInput
from labmpe.lab import history
from labmpe.lab.models import Change
from labmpe.messages import say


def restore(sheet: Sheet, device: Device, *, change: int) -> Done:
    """If the value's row has been removed since, the row comes back too."""
    changes = Change.objects.filter(action__in=history.actions_on(device))
    earlier = changes.filter(pk=change).first()
    if not earlier or earlier.old is None or not field_named(cast(Kind, earlier.kind), earlier.field):
        raise BadInput.at("", say("editing.undo.not-an-earlier-value"))
    item = _revived(sheet, changes, cast(Kind, earlier.kind), earlier.uid)
    try:
        set_cell(sheet, item, earlier.field, earlier.old)
    except ValueError as error:
        raise BadInput.at(f"{earlier.place}, {earlier.label}", str(error)) from None
    return Done(say("history.cells.restored", label=earlier.label, place=earlier.place))


def _revived(sheet: Sheet, changes: QuerySet[Change], kind: Kind, uid: str) -> Item:
    if item := sheet.items.get((kind, uid)):
        return item
    item_changes = changes.filter(kind=kind, uid=uid, new=None)
    removal = item_changes.filter(field=PLACEMENT).latest("id")
    cells = {change.field: change.old or "" for change in item_changes.filter(action=removal.action_id).order_by("id")}
    parent = parent_in(cells.pop(PLACEMENT)) or ""
    owner = _revived(sheet, changes, PARENT_KIND[kind], parent) if kind in PARENT_KIND else None
    item = sheet.append(kind, parent, cells, uid)
    for antenna in item.listed("antennas"):
        _revived(sheet, changes, "antenna", antenna)
    # With fewer antennas than the row had chains, the evaluation is refused and says so.
    if owner and (named := len(owner.listed("antennas"))) > int(cells.get("chains", named)):
        set_chain_count(sheet, owner, named)
    return item
