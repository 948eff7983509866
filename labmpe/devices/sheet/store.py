"""Sheets to and from the tables, in a number of queries that does not grow with the device."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from labmpe.devices import models
from labmpe.devices.sheet.differences import changed_items
from labmpe.devices.sheet.fields import FIELDS, gain_band, gain_cells
from labmpe.devices.sheet.items import CHAIN, GAIN, LISTED_KIND, PARENT_KIND, REGIME_DISTANCE, Item, Kind, Sheet
from labmpe.lab import bulk

# Each comes after those that it refers to.
_TABLES: dict[Kind, Any] = {
    "antenna": models.Antenna,
    "radio": models.Radio,
    "mode": models.Mode,
    "measurement": models.Measurement,
    "group": models.SimultaneousGroup,
}
_ENTRIES: dict[Kind, Any] = {
    "antenna": models.AntennaGain,
    "mode": models.Chain,
    "measurement": models.ChainPower,
    "group": models.GroupMember,
}
_LIST_FIELD: dict[Kind, str] = {"mode": "antennas", "group": "radios"}
_UNTYPED: dict[Kind, list[str]] = {"device": ["grouping"], "measurement": ["chains"]}
_COLUMNS = {kind: [*fields, *_UNTYPED.get(kind, ()), "spelling"] for kind, fields in FIELDS.items()}


def load(device: models.Device) -> Sheet:
    """The caller holds the device's lock, or checks afterwards that its version has not moved (KeyError may say so)."""
    values = {name: text for name in _COLUMNS["device"] if (text := getattr(device, name)) is not None}
    distances = models.RegimeDistance.objects.filter(device=device).order_by("id").values_list("regime", "cm")
    values |= {f"{REGIME_DISTANCE}{regime}": cm for regime, cm in distances}
    by_pk: dict[Kind, dict[int, Item]] = {}
    for kind, table in _TABLES.items():
        columns, parent_kind = _COLUMNS[kind], PARENT_KIND.get(kind)
        rows = table.objects.filter(device=device).values_list(
            "pk", "uid", "position", parent_kind or "device", *columns
        )
        by_pk[kind] = {
            pk: Item(
                kind,
                uid,
                by_pk[parent_kind][parent].uid if parent_kind else "",
                position,
                {name: text for name, text in zip(columns, texts, strict=True) if text is not None},
                pk,
            )
            for pk, uid, position, parent, *texts in rows
        }
    _load_entries(device, by_pk)
    return Sheet([Item("device", "", values=values), *(item for items in by_pk.values() for item in items.values())])


def _load_entries(device: models.Device, by_pk: dict[Kind, dict[int, Item]]) -> None:
    def entries(kind: Kind, *columns: str) -> Iterator[tuple[Item, list[Any]]]:
        owned = defaultdict(list)
        rows = _ENTRIES[kind].objects.filter(owner__device=device).order_by("position")
        for row in rows.values_list("owner", *columns):
            owned[row[0]].append(row[1:])
        return ((by_pk[kind][owner], own) for owner, own in owned.items())

    for antenna, gains in entries("antenna", "band_mhz", "dbi"):
        antenna.values |= gain_cells(gains)
    for kind, name in _LIST_FIELD.items():
        for item, targets in entries(kind, "target"):
            item.values[name] = "\n".join(by_pk[LISTED_KIND[name]][pk].uid for (pk,) in targets)
    measurements = by_pk["measurement"]
    powers = models.ChainPower.objects.filter(owner__device=device).values_list("owner", "position", "dbm")
    for owner, position, dbm in powers:
        measurements[owner].values[f"{CHAIN}{position}"] = dbm


def save(device: models.Device, before: Sheet, after: Sheet) -> None:
    """Writes what differs. The device's own columns are set on `device`, which the caller then saves."""
    written: dict[Kind, list[Item]] = defaultdict(list)
    removed: dict[Kind, list[int | None]] = defaultdict(list)
    only_moved: set[Item] = set()
    for old, new in changed_items(before, after):
        if new:
            written[new.kind].append(new)
            if old and list(old.values.items()) == list(new.values.items()):
                only_moved.add(new)
        elif old:
            removed[old.kind].append(old.pk)
    if written.pop("device", None):
        _save_device(device, after.device)
    for kind in _TABLES:
        if written[kind]:
            _save_parts(device, after, kind, written[kind])
            _save_entries(after, kind, [item for item in written[kind] if item not in only_moved])
    for kind, table in reversed(_TABLES.items()):
        if removed[kind]:
            table.objects.filter(pk__in=removed[kind]).only("pk").delete()


def _save_device(device: models.Device, item: Item) -> None:
    for name in _COLUMNS["device"]:
        setattr(device, name, item.values.get(name))
    models.RegimeDistance.objects.filter(device=device).delete()
    models.RegimeDistance.objects.bulk_create(
        models.RegimeDistance(device=device, regime=regime, cm=cm)
        for regime, cm in item.family(REGIME_DISTANCE).items()
    )


def _save_parts(device: models.Device, sheet: Sheet, kind: Kind, items: list[Item]) -> None:
    table, parent_kind = _TABLES[kind], PARENT_KIND.get(kind)
    rows = [
        table(
            device_id=device.pk,
            uid=item.uid,
            position=item.position,
            **{name: item.values.get(name) for name in _COLUMNS[kind]},
            **({f"{parent_kind}_id": sheet.parent_of(item).pk} if parent_kind else {}),
        )
        for item in items
    ]
    updated = ["position", *_COLUMNS[kind], *([parent_kind] if parent_kind else [])]
    table.objects.bulk_create(
        rows, batch_size=2000, update_conflicts=True, unique_fields=["device", "uid"], update_fields=updated
    )
    for item, row in zip(items, rows, strict=True):
        item.pk = row.pk


def _save_entries(sheet: Sheet, kind: Kind, items: list[Item]) -> None:
    if items and (entry := _ENTRIES.get(kind)):
        entry.objects.filter(owner__in=[item.pk for item in items]).delete()
        bulk.insert([entry(owner_id=item.pk, **columns) for item in items for columns in _entries(sheet, item)])


def _entries(sheet: Sheet, item: Item) -> list[dict[str, Any]]:
    if item.kind == "measurement":
        return [{"position": int(n), "dbm": dbm} for n, dbm in item.family(CHAIN).items()]
    if item.kind == "antenna":
        gains = enumerate(item.family(GAIN).items())
        return [{"position": n, "band_mhz": gain_band(suffix), "dbi": dbi} for n, (suffix, dbi) in gains]
    name = _LIST_FIELD[item.kind]
    targets = enumerate(item.listed(name))
    return [{"position": n, "target_id": sheet.items[LISTED_KIND[name], uid].pk} for n, uid in targets]
