"""Which parts of the workbench to redraw, judged from what history says has changed."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.template.loader import render_to_string

from labmpe.devices.editing.batch import changes_since
from labmpe.devices.services import Snapshot
from labmpe.devices.sheet import Item
from labmpe.devices.sheet.differences import PLACEMENT, Difference
from labmpe.devices.workbench import grid, panels, staleness
from labmpe.devices.workbench.groups import GroupTable
from labmpe.devices.workbench.state import WorkbenchState
from labmpe.devices.workbench.summary import summary_panel

PANELS: dict[str, Callable[[WorkbenchState], dict[str, Any]]] = {
    "header": panels.header_panel,
    "summary": summary_panel,
    "groups": panels.groups_panel,
    "device": panels.device_panel,
    "antennas": panels.antennas_panel,
    "origins": panels.origins_panel,
    "measurements": panels.measurements_panel,
}
MAX_CHANGES = 5000
"""Beyond this it is quicker to redraw everything."""


class Redrawn(NamedTuple):
    html: list[str]
    """Elements, each with an id."""
    modes: list[Item]
    """Those whose figures may have changed."""


def _render(workbench: WorkbenchState, template: str, context: dict[str, Any]) -> str:
    return render_to_string(f"devices/workbench/{template}.html", {"workbench": workbench, **context})


def panel(workbench: WorkbenchState, name: str) -> str:
    return _render(workbench, name, PANELS[name](workbench))


def redrawn(workbench: WorkbenchState, version: int) -> Redrawn:
    """What brings a page that shows `version` up to date."""
    changes = _differences_since(workbench.snapshot, version)
    if len(changes) == MAX_CHANGES or version > workbench.snapshot.device.version:
        return Redrawn([panel(workbench, name) for name in PANELS], workbench.sheet.all_modes())
    kinds = {change.kind for change in changes}
    modes_moved = any((change.kind, change.field) == ("mode", PLACEMENT) for change in changes)
    is_stale = {
        "header": kinds != {"measurement"} or not workbench.is_editable_as_shown,
        "summary": True,
        "device": "device" in kinds,
        "antennas": bool(kinds & {"antenna", "mode"}),
        "origins": "radio" in kinds or modes_moved,
        "groups": bool(kinds & {"device", "radio"})
        or modes_moved
        or any((change.kind, change.field) == ("group", PLACEMENT) for change in changes)
        or not workbench.is_editable_as_shown,
    }
    in_grid = _grid(workbench, changes)
    html = [panel(workbench, name) for name in is_stale if is_stale[name]]
    html += [] if is_stale["groups"] else _group_parts(workbench, changes, in_grid.modes)
    return Redrawn([*html, *in_grid.html], in_grid.modes)


def _differences_since(snapshot: Snapshot, version: int) -> list[Difference]:
    """At most MAX_CHANGES. History is read only if the page has missed more than the write that was just made."""
    if snapshot.action and version == snapshot.device.version - 1:
        return list(snapshot.differences[:MAX_CHANGES])
    since = changes_since(snapshot.device, version)
    return list(map(Difference._make, since.values_list(*Difference._fields)[:MAX_CHANGES]))


def _group_parts(workbench: WorkbenchState, changes: list[Difference], modes: list[Item]) -> list[str]:
    """The groups that were edited, and the sums of those that have a radio with one of these modes."""
    edited, radios = {change.uid for change in changes if change.kind == "group"}, {mode.parent for mode in modes}
    table = GroupTable(workbench)
    html: list[str] = [*table.sum_headings()] if table.groups else []
    for group in table.groups:
        if group.uid in edited:
            html.append(table.row(group))
        elif not radios.isdisjoint(group.listed("radios")):
            html += table.sum_cells(group)
    return html


def _grid(workbench: WorkbenchState, changes: list[Difference]) -> Redrawn:
    sheet = workbench.sheet
    if workbench.layout != workbench.view.layout or staleness.is_whole_grid_stale(changes):
        return Redrawn([panel(workbench, "measurements")], sheet.all_modes())
    radios = staleness.stale_radios(sheet, changes)
    html = [_render(workbench, "radio", {"panel": panels.radio_panel(workbench, radio)}) for radio in radios]
    modes = [mode for radio in radios for mode in sheet.children("mode", radio.uid)]
    for mode, rows, is_reordered in staleness.stale_modes(sheet, changes):
        if sheet.parent_of(mode) in radios:
            continue
        modes.append(mode)
        if rows is None or is_reordered:
            html.append(grid.mode_body(workbench, mode, rows))
        else:
            html += [grid.measurement_row(workbench, sheet.items["measurement", uid]) for uid in rows]
    return Redrawn(html, modes)
