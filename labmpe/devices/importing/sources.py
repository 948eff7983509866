"""The tables that a device's readings came from, kept with the answers that were given about them."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q, QuerySet

from labmpe.devices.importing.grid import grids
from labmpe.devices.importing.values import (
    gain_key,
    gain_text,
    reading_text,
    settings_of,
    settings_text,
    stored_settings,
)
from labmpe.devices.models import Device, SourceTable
from labmpe.devices.services import Snapshot
from labmpe.exposure import Evaluation, display
from labmpe.exposure.evaluation.fileformat import as_data
from labmpe.lab.models import User
from labmpe.tabular.marked import answers_given, marked_sheets
from labmpe.tabular.merge.merger import Merged
from labmpe.tabular.merge.retests import Conditions
from labmpe.tabular.table import ImportedTable
from labmpe.tabular.vocabulary.headings import UNREAD

Data = dict[str, Any]


def keep(*, actor: User, written: Snapshot, origin: str, table: ImportedTable, merged: Merged) -> None:
    placed, rows = dict(_readings(written.evaluation)), {}
    for change, path in zip(merged.changes, merged.paths, strict=True):
        row, reading = change.row, placed[path]
        conditions = {key: condition.cell for key, condition in row.conditions.items()}
        rows[reading["id"]] = {"sheet": row.spot.sheet, "line": row.spot.row, "conditions": conditions}
        rows[reading["id"]] |= reading["compared"]
    unused = (column for column in table.columns.values() if column.meaning in UNREAD and column.cells)
    SourceTable.objects.create(
        device=written.device,
        version=written.device.version,
        imported_by=actor,
        origin=origin,
        sheets=marked_sheets(table),
        answers=answers_given(table),
        unused_columns=[[column.heading, column.why_unused] for column in unused],
        notes=[str(note) for note in table.ledger.notes][:100],
        rows=rows,
    )


def sources_of(device: Device, version: int | None = None) -> QuerySet[SourceTable]:
    """Newest first. A duplicate has those of its original, as far as it was copied."""
    wanted = Q(device=device, version__lte=device.version if version is None else version)
    while device.duplicated_from:
        wanted |= Q(device=device.duplicated_from, version__lte=device.duplicated_at_version)
        device = device.duplicated_from
    return SourceTable.objects.filter(wanted).order_by("-pk")


def conditions_of(snapshot: Snapshot) -> Conditions:
    """From the import that gave each measurement its present reading, or else from the last that had it."""
    if not (stored := list(sources_of(snapshot.device).values_list("rows", flat=True))):
        return {}
    found = {}
    for _, reading in _readings(snapshot.evaluation):
        if rows := [one[reading["id"]] for one in stored if reading["id"] in one]:
            found[reading["id"]] = next((row for row in rows if row["reading"] == reading["reading"]), rows[0])[
                "conditions"
            ]
    return found


def describe_sources(sources: QuerySet[SourceTable], evaluation: Evaluation, max_lines: int | None) -> list[Data]:
    """Each with the readings that `evaluation` now has beside the lines that they came from."""
    now = {reading["id"]: reading for _, reading in _readings(evaluation)}
    described, newer = [], set[str]()
    for source in sources.select_related("imported_by"):
        beside: dict[tuple[str, int], list[Data]] = {}
        for uid, row in source.rows.items():
            reading = now.get(uid, {"is_removed": True})
            imported = {"reading": row["reading"], "gain": row["gain"], "settings": stored_settings(row["settings"])}
            is_changed = reading.get("compared") != imported
            state = {"is_changed": is_changed and uid not in newer, "is_replaced": is_changed and uid in newer}
            beside.setdefault((row["sheet"], row["line"]), []).append(reading | state)
        newer |= set(source.rows)
        changed = sum(one["is_changed"] for readings in beside.values() for one in readings)
        described.append({"source": source, "grids": grids(source.sheets, max_lines, beside), "changed": changed})
    return described


def _readings(evaluation: Evaluation) -> Iterator[tuple[str, Data]]:
    for r, radio in enumerate(as_data(evaluation).get("radios", ())):
        for m, mode in enumerate(radio.get("modes", ())):
            of_mode = {
                "radio": radio["name"],
                "mode": mode["name"],
                "gain": gain_text(mode),
                "settings": settings_text(mode),
            }
            compared = {"gain": gain_key(mode), "settings": settings_of(mode)}
            for n, measurement in enumerate(mode.get("measurements", ())):
                of_row = {
                    "id": measurement.get("id"),
                    "mhz": display.given(measurement.get("mhz")),
                    "reading": (text := reading_text(measurement)),
                    "compared": compared | {"reading": text},
                }
                yield f"radios[{r}].modes[{m}].measurements[{n}]", of_mode | of_row
