"""Where a device's radios came from, where they are used, and what has changed in a source since."""

from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from labmpe.devices import services
from labmpe.devices.fcc_ids import ids_of_new_copy
from labmpe.devices.models import CopiedMode, Device, Mode, Radio, RadioOrigin
from labmpe.devices.reuse.copying import ANTENNA_CELLS, HOST_CELLS, CopyChoices, antennas_of, copy_radios
from labmpe.devices.reuse.sources import CATALOGUES, Listing, RadioSource
from labmpe.devices.sheet import Item, Sheet
from labmpe.devices.sheet.differences import as_changes, differences
from labmpe.exposure import BadInput
from labmpe.lab import history
from labmpe.lab.access import require
from labmpe.lab.errors import Stale, WrongState
from labmpe.lab.models import Change, Role, User
from labmpe.messages import say

HOST_CHANGED = say("reuse.refusal.device-changed")


@transaction.atomic
def add_radios(
    *, actor: User, device_id: int, version: int, source: RadioSource, choices: CopyChoices
) -> services.Snapshot:
    """One entry in history. Stale unless the device is still at `version`, since the choices were made for that."""
    pairs: list[tuple[Item, Item]] = []
    listing, fcc_ids = source.listing, ""

    def edit(current: services.Snapshot) -> tuple[Sheet, str]:
        nonlocal fcc_ids
        if current.device.version != version:
            raise Stale(HOST_CHANGED)
        if listing.is_withdrawn:
            raise WrongState(say("reuse.refusal.withdrawn"))
        sheet = current.sheet.copy()
        pairs.extend(copy_radios(sheet, source.sheet, choices))
        if not pairs:
            raise BadInput.at("radios", say("reuse.radios.missing"))
        fcc_ids = ids_of_new_copy(current.device, current.sheet, sheet, choices.fcc_id)
        return sheet, say(
            "history.device.reused-radios", radios=", ".join((copy.name for _, copy in pairs)), source=listing.title
        )

    snapshot = services.change(actor=actor, device_id=device_id, edit=edit)
    for radio, copy in pairs:
        origin = RadioOrigin.objects.create(
            device=snapshot.device,
            device_version=snapshot.device.version,
            radio_uid=copy.uid,
            with_antennas=choices.with_antennas,
            copied_by=actor,
            fcc_ids=fcc_ids,
            source_kind=listing.kind,
            source_id=listing.id,
            source_title=listing.title,
            source_device_id=listing.device_id,
            source_device_version=source.device_version,
            source_radio_uid=radio.uid,
            source_radio_name=radio.name,
            seen_stamp=listing.stamp,
            seen_items=_stored(_copied_part(source.sheet, radio, with_antennas=choices.with_antennas)),
        )
        modes = snapshot.sheet.children("mode", copy.uid)
        CopiedMode.objects.bulk_create(CopiedMode(origin=origin, uid=mode.uid) for mode in modes)
    return snapshot


def in_use() -> QuerySet[RadioOrigin]:
    """An origin counts while its device has the radio or one of its modes. So undo, redo and merging need no care."""
    radio = Radio.objects.filter(device=OuterRef("device"), uid=OuterRef("radio_uid"))
    mode = Mode.objects.filter(device=OuterRef("origin__device"), uid=OuterRef("uid"))
    copied = CopiedMode.objects.filter(Exists(mode), origin=OuterRef("pk"))
    return RadioOrigin.objects.filter(Q(Exists(radio)) | Q(Exists(copied))).order_by("pk")


def uses_of(device: Device) -> QuerySet[RadioOrigin]:
    """The copies of its radios, including those taken from its issued reports."""
    return in_use().filter(source_device=device).select_related("device").defer("seen_items")


@dataclass
class SourceComparison:
    """A copied radio, and how its source differs from when someone last looked at it."""

    origin: RadioOrigin
    listing: Listing
    changes: list[Change]
    problem: str = ""

    @property
    def needs_attention(self) -> bool:
        return bool(self.changes or self.problem)


def compare_with_sources(device: Device) -> list[SourceComparison]:
    loaded: dict[str, RadioSource] = {}
    return [_compare(origin, loaded) for origin in in_use().filter(device=device).select_related("copied_by")]


def _compare(origin: RadioOrigin, loaded: dict[str, RadioSource]) -> SourceComparison:
    catalogue = CATALOGUES[origin.source_kind]
    listing = catalogue.listing(origin.source_id)
    if listing.stamp == origin.seen_stamp:
        return SourceComparison(origin, listing, [])
    if listing.is_withdrawn:
        return SourceComparison(origin, listing, [], say("reuse.source.withdrawn"))
    try:
        source = loaded.get(listing.key) or loaded.setdefault(listing.key, catalogue.load(origin.source_id))
    except BadInput:
        return SourceComparison(origin, listing, [], say("reuse.source.unreadable"))
    if (now := _part_now(origin, source)) is None:
        return SourceComparison(origin, source.listing, [], say("reuse.source.radio-removed"))
    seen = Sheet(Item(kind, uid, parent, n, dict(cells)) for kind, uid, parent, n, cells in origin.seen_items)
    changes = [change for change in as_changes(seen, now, differences(seen, now)) if change.label]
    return SourceComparison(origin, source.listing, changes)


@transaction.atomic
def keep_copy(*, actor: User, device_id: int, origin_id: int, stamp: str) -> None:
    """Records that someone saw the source's changes up to `stamp`. The radio is not changed."""
    require(actor, Role.ENGINEER)
    device = Device.objects.select_for_update(no_key=True).get(pk=device_id)
    if device.archived:
        raise WrongState(say("devices.state.archived"))
    origin, loaded = in_use().filter(device=device, pk=origin_id).first(), dict[str, RadioSource]()
    if origin is None:
        raise Stale(say("reuse.refusal.radio-removed"))
    listing = _compare(origin, loaded).listing
    if listing.stamp != stamp:
        raise Stale(say("reuse.refusal.source-changed-again"))
    if origin.seen_stamp == stamp:
        return
    if (source := loaded.get(listing.key)) and (now := _part_now(origin, source)):
        origin.seen_items = _stored(now)
    origin.seen_stamp = stamp
    origin.save()
    summary = say("history.device.kept-copy", radio=origin.source_radio_name, source=listing.title)
    history.record(actor=actor, subject=device, summary=summary)


def _part_now(origin: RadioOrigin, source: RadioSource) -> Sheet | None:
    radio = source.sheet.items.get(("radio", origin.source_radio_uid))
    return _copied_part(source.sheet, radio, with_antennas=origin.with_antennas) if radio else None


def _copied_part(source: Sheet, radio: Item, *, with_antennas: bool) -> Sheet:
    """What a copy of the radio is made from. A change to anything else in the source does not concern the copy."""
    left = HOST_CELLS if with_antennas else HOST_CELLS | ANTENNA_CELLS | {"antennas"}
    part = Sheet([Item("device", "")])
    part.device.put("fcc_id", source.device.values.get("fcc_id"))
    for item in [*(antennas_of(source, [radio]) if with_antennas else ()), *source.with_descendants(radio)]:
        part.append(item.kind, item.parent, {name: t for name, t in item.values.items() if name not in left}, item.uid)
    return part


def _stored(sheet: Sheet) -> list[list[Any]]:
    """Cells are pairs, since PostgreSQL would reorder the keys of an object."""
    return [[item.kind, item.uid, item.parent, item.position, list(item.values.items())] for item in sheet.in_order()]
