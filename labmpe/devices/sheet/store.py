"""Sheets to and from the tables, in a number of queries that does not grow with the device."""

import secrets
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from labmpe.devices import models
from labmpe.devices.sheet.differences import ChangedItems, changed_items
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
_ENTRY_COLUMNS: dict[Kind, list[str]] = {
    "antenna": ["band_mhz", "dbi"],
    "mode": ["target"],
    "measurement": ["dbm"],
    "group": ["target"],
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
    def entries(kind: Kind) -> Iterator[tuple[Item, list[Any]]]:
        owned = defaultdict(list)
        rows = _ENTRIES[kind].objects.filter(owner__device=device).order_by("position")
        for row in rows.values_list("owner", *_ENTRY_COLUMNS[kind]):
            owned[row[0]].append(row[1:])
        return ((by_pk[kind][owner], rows_of_owner) for owner, rows_of_owner in owned.items())

    for antenna, gains in entries("antenna"):
        antenna.values |= gain_cells(gains)
    for kind, name in _LIST_FIELD.items():
        for item, targets in entries(kind):
            item.values[name] = "\n".join(by_pk[LISTED_KIND[name]][pk].uid for (pk,) in targets)
    measurements = by_pk["measurement"]
    powers = models.ChainPower.objects.filter(owner__device=device).values_list("owner", "position", "dbm")
    for owner, position, dbm in powers:
        measurements[owner].values[f"{CHAIN}{position}"] = dbm


def save(device: models.Device, before: Sheet, after: Sheet, changed: ChangedItems | None = None) -> None:
    """Writes what differs. The device's own columns are set on `device`, which the caller then saves."""
    device.content_token = secrets.token_hex(16)
    for key, item in after.items.items():
        item.pk = old.pk if (old := before.items.get(key)) else None
    written: dict[Kind, list[tuple[Item | None, Item]]] = defaultdict(list)
    removed: dict[Kind, list[int | None]] = defaultdict(list)
    for old, new in changed_items(before, after) if changed is None else changed:
        if new:
            written[new.kind].append((old, new))
        elif old:
            removed[old.kind].append(old.pk)
    if written.pop("device", None):
        _save_device(device, after.device)
    for kind in _TABLES:
        _add_parts(device, after, kind, [new for old, new in written[kind] if not old])
        _update_parts(after, kind, [new for old, new in written[kind] if old and _columns_differ(old, new)])
        only_moved = {new for old, new in written[kind] if old and [*old.values.items()] == [*new.values.items()]}
        _save_entries(after, kind, [new for _, new in written[kind] if new not in only_moved])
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


def _columns_differ(old: Item, new: Item) -> bool:
    names = _COLUMNS[new.kind]
    was, now = [*map(old.values.get, names)], [*map(new.values.get, names)]
    return was != now or old.position != new.position or old.parent != new.parent


def _column_names(kind: Kind) -> list[str]:
    return ["position", *_COLUMNS[kind], *([f"{PARENT_KIND[kind]}_id"] if kind in PARENT_KIND else [])]


def _column_values(sheet: Sheet, item: Item) -> list[str | int | None]:
    parent = [sheet.parent_of(item).pk] if item.kind in PARENT_KIND else []
    return [item.position, *map(item.values.get, _COLUMNS[item.kind]), *parent]


def _add_parts(device: models.Device, sheet: Sheet, kind: Kind, items: list[Item]) -> None:
    table, names = _TABLES[kind], _column_names(kind)
    rows = [
        table(device_id=device.pk, uid=item.uid, **dict(zip(names, _column_values(sheet, item), strict=True)))
        for item in items
    ]
    for item, row in zip(items, rows and table.objects.bulk_create(rows, batch_size=2000), strict=True):
        item.pk = row.pk


def _update_parts(sheet: Sheet, kind: Kind, items: list[Item]) -> None:
    bulk.update_values(_TABLES[kind], _column_names(kind), [[*_column_values(sheet, item), item.pk] for item in items])


def _save_entries(sheet: Sheet, kind: Kind, items: list[Item]) -> None:
    if items and (table := _ENTRIES.get(kind)):
        table.objects.filter(owner__in=[item.pk for item in items]).delete()
        rows = [(item.pk, *entry) for item in items for entry in _entries(sheet, item)]
        bulk.insert_values(table, ["owner", "position", *_ENTRY_COLUMNS[kind]], rows)


def _entries(sheet: Sheet, item: Item) -> list[tuple[str | int | None, ...]]:
    """Each one's position, and then its _ENTRY_COLUMNS."""
    if item.kind == "measurement":
        return [(int(n), dbm) for n, dbm in item.family(CHAIN).items()]
    if item.kind == "antenna":
        return [(n, gain_band(suffix), dbi) for n, (suffix, dbi) in enumerate(item.family(GAIN).items())]
    name = _LIST_FIELD[item.kind]
    return [(n, sheet.items[LISTED_KIND[name], uid].pk) for n, uid in enumerate(item.listed(name))]
