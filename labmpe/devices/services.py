"""Reading and writing devices. Every write checks the role, holds the device's lock and records its history."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from hashlib import sha256

from django.db import transaction
from django.utils import timezone

from labmpe import __version__
from labmpe.devices import last_saved
from labmpe.devices.decisions import regime_decision
from labmpe.devices.fcc_ids import match_ids_to_copies
from labmpe.devices.models import CopiedMode, Device, RadioOrigin
from labmpe.devices.sheet import Sheet, store
from labmpe.devices.sheet.convert import from_evaluation, to_evaluation, unchanged_modes
from labmpe.devices.sheet.differences import ChangedItems, Difference, change_values, changed_items, differing_cells
from labmpe.devices.sheet.reversal import reverse
from labmpe.exposure import Evaluation, Result, evaluate
from labmpe.exposure.engine import CALCULATION_VERSION, evaluate_again
from labmpe.exposure.evaluation.schema import LONGEST_NAME
from labmpe.exposure.regimes import all_regimes
from labmpe.lab import history
from labmpe.lab.access import require
from labmpe.lab.errors import Stale, WrongState
from labmpe.lab.models import Action, Role, User
from labmpe.messages import say

LISTING_COLUMNS = ("verdict", "ratio", "method", "figures", "margin", "governing", "computed_by")
"""What a device keeps of its result, so that lists need not calculate."""
PRODUCT_IDS = ("fcc_id", "ic_id", "sample_id")
"""They belong to one product."""


@dataclass
class Snapshot:
    """A device at one version."""

    device: Device
    sheet: Sheet
    action: Action | None = None
    """The write that made it, if this call wrote anything."""
    differences: Sequence[Difference] = ()
    """What that write changed."""

    @cached_property
    def evaluation(self) -> Evaluation:
        return to_evaluation(self.sheet)

    @cached_property
    def result(self) -> Result:
        return evaluate(self.evaluation)


Edit = Callable[[Snapshot], tuple[Sheet, str]]


def read(device_id: int) -> Snapshot:
    """Raises Device.DoesNotExist. Takes no lock unless a write lands in the middle of the reading."""
    device = Device.objects.get(pk=device_id)
    try:
        sheet = store.load(device)
    except KeyError:
        pass
    else:
        if Device.objects.filter(pk=device_id, version=device.version).exists():
            return Snapshot(device, sheet)
    with transaction.atomic():
        return read_locked(device_id)


def expect_edits(snapshot: Snapshot) -> None:
    """Makes the first save of a device that was just read as quick as the next ones."""
    last_saved.keep(snapshot.device, snapshot.sheet.copy(), snapshot.result)


def read_locked(device_id: int) -> Snapshot:
    """Nobody else writes to the device until the caller's transaction ends."""
    device = _lock(device_id)
    return Snapshot(device, store.load(device))


def _lock(device_id: int) -> Device:
    return Device.objects.select_for_update(no_key=True).get(pk=device_id)


@transaction.atomic
def create(*, actor: User, evaluation: Evaluation, summary: str = "") -> Snapshot:
    require(actor, Role.ENGINEER)
    device = Device.objects.create(name=evaluation.device.name, changed_by=actor)
    snapshot = Snapshot(device, from_evaluation(evaluation))
    return _write(actor, Sheet(), snapshot, summary or say("history.device.created"))


@transaction.atomic
def duplicate(*, actor: User, device_id: int, identity: Mapping[str, str] | None = None) -> Snapshot:
    """The copy's history goes on from the original's, and so its editors are the original's too.

    `identity` has the new product's own cells, such as its name. It gets none of PRODUCT_IDS from the original.
    """
    require(actor, Role.ENGINEER)
    original = read_locked(device_id)
    name = original.device.name
    device = Device.objects.create(
        name=name, changed_by=actor, duplicated_from=original.device, duplicated_at_version=original.device.version
    )
    store.save(device, Sheet(), original.sheet)
    copy_origins(original.device, device)
    renamed = original.sheet.copy()
    defaults = dict.fromkeys(PRODUCT_IDS, "") | {"name": f"{name[: LONGEST_NAME - 7].removesuffix(' (copy)')} (copy)"}
    for cell, text in {**defaults, **(identity or {})}.items():
        renamed.device.put(cell, text)
    return _write(actor, original.sheet, Snapshot(device, renamed), say("history.device.duplicated", device=name))


def copy_origins(original: Device, device: Device) -> None:
    for origin in RadioOrigin.objects.filter(device=original).order_by("pk"):
        uids = list(origin.modes.values_list("uid", flat=True))
        origin.pk, origin.device, origin.device_version = None, device, None
        origin.save(force_insert=True)
        CopiedMode.objects.bulk_create(CopiedMode(origin=origin, uid=uid) for uid in uids)


@transaction.atomic
def set_archived(*, actor: User, device_id: int, archived: bool) -> None:
    require(actor, Role.ENGINEER)
    if Device.objects.filter(pk=device_id, archived=not archived).update(archived=archived):
        summary = say("history.device.archived" if archived else "history.device.unarchived")
        history.record(actor=actor, subject=Device(pk=device_id), summary=summary)


def change(*, actor: User, device_id: int, edit: Edit, undoes: int | None = None) -> Snapshot:
    """`edit` gives a changed copy of the sheet, and a summary for history. A copy's FCC ID comes and goes with it."""

    def edit_with_ids(current: Snapshot) -> tuple[Sheet, str]:
        sheet, summary = edit(current)
        if dropped := match_ids_to_copies(current.device, current.sheet, sheet):
            summary = f"{summary}; {say('history.device.dropped-fcc-ids', fcc_ids=', '.join(dropped))}"
        return sheet, summary

    return _change(actor, device_id, edit_with_ids, undoes)


@transaction.atomic
def _change(actor: User, device_id: int, edit: Edit, undoes: int | None = None) -> Snapshot:
    """The one road for changing a device. It stores exactly what `edit` gives."""
    require(actor, Role.ENGINEER)
    device = _lock(device_id)
    if device.archived:
        raise WrongState(say("devices.state.archived"))
    last = last_saved.take(device)
    current = Snapshot(device, last.sheet if last else store.load(device))
    sheet, summary = edit(current)
    if not (changed := changed_items(current.sheet, sheet)):
        if last:
            last_saved.keep(device, last.sheet.copy(), last.result)
        return current
    snapshot = Snapshot(device, sheet)
    if last:
        snapshot.evaluation = to_evaluation(sheet, unchanged_modes(last.result.evaluation, changed))
        snapshot.result = evaluate_again(snapshot.evaluation, last.result)
    _write(actor, current.sheet, snapshot, summary, changed, undoes)
    last_saved.keep(device, _as_saved(current.sheet, sheet, changed), snapshot.result)
    return snapshot


def _as_saved(before: Sheet, after: Sheet, changed: ChangedItems) -> Sheet:
    """A sheet like `after` that shares nothing with it. If only values differ, that is `before` with those put in."""
    pairs = [(old, new) for old, new in changed if old and new]
    if len(pairs) < len(changed) or any((old.parent, old.position) != (new.parent, new.position) for old, new in pairs):
        return after.copy()
    for old, new in pairs:
        old.values = new.values.copy()
    return before


def replace(*, actor: User, device_id: int, version: int, evaluation: Evaluation, summary: str) -> Snapshot:
    """Makes the device the evaluation, as one entry in its history. Stale unless it is still at `version`."""

    def edit(current: Snapshot) -> tuple[Sheet, str]:
        if current.device.version != version:
            raise Stale(say("devices.state.stale", person=current.device.changed_by))
        return from_evaluation(evaluation, current.sheet), summary

    return _change(actor, device_id, edit)


def undo(*, actor: User, device_id: int, action_id: int) -> Snapshot:
    """Takes an action back, as a new change. Undoing that in turn redoes it."""

    def edit(current: Snapshot) -> tuple[Sheet, str]:
        action = history.actions_on(current.device).filter(pk=action_id, version__gt=1).first()
        if action is None:
            raise WrongState(say("editing.undo.not-a-change"))
        return reverse(current.sheet, action.changes.order_by("id")), history.summary_of_undoing(current.device, action)

    return change(actor=actor, device_id=device_id, edit=edit, undoes=action_id)


def _write(
    actor: User,
    before: Sheet,
    snapshot: Snapshot,
    summary: str,
    changed: ChangedItems | None = None,
    undoes: int | None = None,
) -> Snapshot:
    device, after = snapshot.device, snapshot.sheet
    changed = changed or changed_items(before, after)
    _set_listing(device, snapshot.result)
    store.save(device, before, after, changed)
    device.version += 1
    device.changed_at, device.changed_by = timezone.now(), actor
    device.save()
    snapshot.differences = differing_cells(changed)
    changes = change_values(before, after, snapshot.differences)
    snapshot.action = history.record(
        actor=actor, subject=device, summary=summary, changes=changes, version=device.version, undoes=undoes
    )
    return snapshot


@cache
def _engine_stamp() -> str:
    fingerprints = [regime.fingerprint for regime in all_regimes().values()]
    return sha256(repr((__version__, CALCULATION_VERSION, fingerprints, LISTING_COLUMNS)).encode()).hexdigest()


def _set_listing(device: Device, result: Result) -> None:
    governing = result.governing
    decision = regime_decision(governing)
    device.verdict, device.ratio = (
        result.verdict,
        governing.ratio if governing.mpe_applies and decision.figures else None,
    )
    device.method = decision.method if governing.rows else None
    device.figures, device.margin = decision.figures or None, decision.margin_db or None
    device.governing, device.computed_by = governing.regime.name, _engine_stamp()


def refresh_listing(device: Device) -> None:
    """Recomputes the verdict in the list if another version of the software computed it."""
    if device.computed_by != _engine_stamp():
        _set_listing(device, read(device.pk).result)
        listing = {name: getattr(device, name) for name in LISTING_COLUMNS}
        Device.objects.filter(pk=device.pk, version=device.version).update(**listing)
