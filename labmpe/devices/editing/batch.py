"""One save from the workbench: an operation, typed cells, or both, as one entry in history."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from django.db.models import QuerySet
from pydantic import BaseModel, ConfigDict, Field, validate_call

from labmpe.devices import services
from labmpe.devices.editing import modes, parts
from labmpe.devices.editing.antenna_table import paste_antennas
from labmpe.devices.editing.cells import set_cell
from labmpe.devices.editing.conflicts import Conflicts
from labmpe.devices.editing.distances import is_used_close, keep_measured_distances
from labmpe.devices.editing.gains import set_highest_gains
from labmpe.devices.editing.parts import Done
from labmpe.devices.editing.restoring import restore
from labmpe.devices.models import Device
from labmpe.devices.services import Snapshot
from labmpe.devices.sheet import Item, Kind, Sheet
from labmpe.devices.sheet.differences import PLACEMENT, differences, label_of_cell, parent_in, place_of
from labmpe.devices.sheet.distances import check_unit
from labmpe.devices.sheet.fields import field_named
from labmpe.exposure import BadInput
from labmpe.exposure.errors import quote
from labmpe.lab import history
from labmpe.lab.errors import Stale
from labmpe.lab.models import Change, User
from labmpe.messages import say

_checked = validate_call(config=ConfigDict(arbitrary_types_allowed=True))
_FUNCTIONS: list[Callable[..., Done]] = [
    *(parts.add_antenna, parts.add_radio, parts.add_mode, parts.add_rows, parts.add_group),
    *(parts.remove, parts.move, parts.merge_radio, parts.move_modes, parts.set_grouping),
    *(modes.add_preset, modes.add_bands, modes.copy_modes, modes.set_antennas, modes.set_band, modes.set_on_modes),
    paste_antennas,
]
OPERATIONS = {function.__name__.replace("_", "-"): _checked(function) for function in _FUNCTIONS}


class CellEdit(BaseModel):
    kind: Kind
    uid: str
    field: str
    base: str
    """What the cell held when the person began to type."""
    text: str


class Batch(BaseModel):
    version: int = Field(ge=0, lt=2**31)
    """The device's version on the person's screen."""
    operation: str = ""
    arguments: dict[str, Any] = {}
    cells: list[CellEdit] = []


class _Recorded(BaseModel):
    id: int = Field(ge=1, lt=2**62)


class _GainTable(BaseModel):
    version: int
    radios: list[str] = []
    lower: bool = False


class CellOutcome(NamedTuple):
    state: Literal["saved", "refused", "conflict"]
    value: str = ""
    """What the cell holds now."""
    message: str = ""


@dataclass
class BatchResult:
    outcomes: list[CellOutcome] = field(default_factory=list)
    focus: Item | None = None
    focus_field: str = ""
    caution: str = ""
    """What the person should know about a change that was saved."""


def save(*, actor: User, device_id: int, batch: Batch) -> tuple[Snapshot, BatchResult]:
    """An operation is done whole or raises. Each cell stands alone: one that is refused does not hold up the rest."""
    report = BatchResult()
    if batch.operation == "undo":
        action_id = _Recorded(id=batch.arguments.get("action", 0)).id
        return services.undo(actor=actor, device_id=device_id, action_id=action_id), report

    def edit(current: Snapshot) -> tuple[Sheet, str]:
        sheet, summaries = current.sheet.copy(), []
        if batch.operation:
            summary, report.focus, report.focus_field = _operate(current, sheet, batch)
            summaries.append(summary)
        report.outcomes = _type_all(sheet, current, batch.cells)
        saved = [
            cell
            for cell, outcome in zip(batch.cells, report.outcomes, strict=True)
            if outcome.state == "saved" and outcome.value != _stored(current.sheet, cell)
        ]
        if saved:
            summaries.append(_summary_of_cells(sheet, saved))
        if batch.operation not in (None, "", "restore") or any(cell.kind in ("device", "mode") for cell in saved):
            report.caution = keep_measured_distances(current.sheet, sheet)
        return sheet, "; ".join(summaries)

    return services.change(actor=actor, device_id=device_id, edit=edit), report


def _summary_of_cells(sheet: Sheet, cells: list[CellEdit]) -> str:
    items = [sheet.items[cell.kind, cell.uid] for cell in cells]
    if len(cells) > 1:
        places = (sheet.parent_of(item) if item.kind == "measurement" else item for item in items)
        return say("history.cells.changed-many", count=len(cells), places=parts.places_of(sheet, places))
    label = label_of_cell(sheet, items[0], cells[0].field)
    if items[0].kind == "device":
        return say("history.cells.changed-of-device", label=label)
    return say("history.cells.changed-of-part", label=label, place=place_of(sheet, items[0]))


def changes_since(device: Device, version: int) -> QuerySet[Change]:
    return Change.objects.filter(action__in=history.actions_on(device).filter(version__gt=version))


def _operate(current: Snapshot, sheet: Sheet, batch: Batch) -> Done:
    if batch.operation == "restore":
        done = restore(sheet, current.device, change=_Recorded(id=batch.arguments.get("change", 0)).id)
    elif batch.operation == "set-highest-gains":
        seen = _GainTable.model_validate(batch.arguments)
        done = set_highest_gains(sheet, current, version=seen.version, radios=seen.radios, lower=seen.lower)
    elif batch.operation in OPERATIONS:
        done = OPERATIONS[batch.operation](sheet, **batch.arguments)
    else:
        raise BadInput.at("operation", say("editing.cell.not-known", name=quote(batch.operation)))
    parts.ask_about_new_radios(current.sheet, sheet)
    if batch.version < current.device.version:
        _check_nothing_unseen_goes(current, sheet, batch.version)
    return done


def _check_nothing_unseen_goes(current: Snapshot, sheet: Sheet, version: int) -> None:
    """A part that only changes places with its siblings is not overwritten."""
    overwritten = {
        (kind, uid, name)
        for kind, uid, name, old, new in differences(current.sheet, sheet)
        if old is not None and (name != PLACEMENT or parent_in(old) != parent_in(new))
    }
    for unseen in changes_since(current.device, version).exclude(label="").order_by("-id").iterator():
        is_move = unseen.field == PLACEMENT and unseen.old is not None and unseen.new is not None
        if (unseen.kind, unseen.uid, unseen.field) in overwritten and not is_move:
            person, place, label = unseen.action.actor_name, unseen.place, unseen.label
            if text := unseen.shown_new:
                raise Stale(say("editing.conflict.just-changed", person=person, place=place, label=label, text=text))
            raise Stale(say("editing.conflict.just-cleared", person=person, place=place, label=label))


def _stored(sheet: Sheet, cell: CellEdit) -> str:
    item = sheet.items.get((cell.kind, cell.uid))
    return item.values.get(cell.field, "") if item else ""


def _type_all(sheet: Sheet, current: Snapshot, cells: list[CellEdit]) -> list[CellOutcome]:
    """Blanks go first, so that one block can put chain powers where a row had a total."""
    order = sorted(range(len(cells)), key=lambda n: bool(cells[n].text.strip()))
    conflicts = Conflicts(current, {cell.uid for cell in cells})
    outcomes = {n: _type(sheet, cells[n], conflicts) for n in order}
    return [outcomes[n] for n in range(len(cells))]


def _type(sheet: Sheet, cell: CellEdit, conflicts: Conflicts) -> CellOutcome:
    item, spec = sheet.items.get((cell.kind, cell.uid)), field_named(cell.kind, cell.field)
    if not item or not spec:
        reason = conflicts.removed(cell.kind, cell.uid) if spec else say("editing.cell.missing")
        return CellOutcome("refused", message=reason)
    stored = item.values.get(cell.field, "")
    try:
        text = spec.read(cell.text)
        if spec.is_distance:
            check_unit(cell.text, device_is_close=is_used_close(sheet, item if item.kind == "mode" else None))
        if text != stored:
            if cell.base != stored:
                reason = conflicts.changed(cell.kind, cell.uid, cell.field, spec.shown(stored))
                return CellOutcome("conflict", stored, reason)
            set_cell(sheet, item, cell.field, text)
    except ValueError as error:
        return CellOutcome("refused", stored, str(error))
    return CellOutcome("saved", item.values.get(cell.field, ""))
