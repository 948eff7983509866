"""The rows of the measurements grid. Built as strings: a template takes a second over 2,000 of them."""

import json
from collections.abc import Container
from html import escape

from django.utils.safestring import SafeString

from labmpe.devices.sheet import Item
from labmpe.devices.sheet.distances import with_unit
from labmpe.devices.sheet.fields import GAIN_RULE_NAMES
from labmpe.devices.sheet.items import CHAIN
from labmpe.devices.workbench.columns import OCCASIONAL_HEADINGS, Columns
from labmpe.devices.workbench.figures import GridHeading, figure_cells, figure_headings
from labmpe.devices.workbench.state import WorkbenchState, element_id
from labmpe.devices.workbench.targets import antenna_gain_target
from labmpe.exposure import display
from labmpe.exposure.evaluation.schema import MEASURED_KEYS
from labmpe.exposure.regimes import all_regimes
from labmpe.messages import say

LONG_MODE_ROWS = 60
"""From this many, the browser skips each of a mode's rows that is out of sight."""

_FITTING_CHARACTERS = 6
"""A longer number in a row is printed smaller, and cut to its cell."""
_MENU = '<td class="more" data-menu></td>'
_MODE_NUMBERS = ("target_dbm", "tolerance_db", "duty_cycle_percent")


def _cell(item: Item, name: str, attributes: str = "") -> str:
    return f'<td data-f="{name}"{attributes}>{escape(item.values.get(name, ""))}</td>'


def _number_cell(item: Item, name: str, attributes: str = "") -> str:
    is_long = len(item.values.get(name, "")) > _FITTING_CHARACTERS
    return _cell(item, name, f"{attributes} data-long" if is_long else attributes)


def _opening(kind: str, uid: str, attributes: str = "") -> str:
    return f'<tr id="{escape(element_id(kind, uid))}" data-kind="{kind}" data-uid="{escape(uid)}"{attributes}>'


def mode_body(workbench: WorkbenchState, mode: Item, only: Container[str] | None = None) -> SafeString:
    """With `only`, the uids of some rows, each other row is an empty element that tells the page to keep its own."""
    rows = [
        measurement_row(workbench, row)
        if only is None or row.uid in only
        else f'<tr id="{escape(element_id("measurement", row.uid))}" data-unchanged></tr>'
        for row in workbench.sheet.children("measurement", mode.uid)
    ]
    inside = _mode_row(workbench, mode) + ("".join(rows) or _band_row(workbench, mode))
    long = ' class="long"' * (len(rows) >= LONG_MODE_ROWS)
    return SafeString(f'<tbody id="{escape(element_id("rows", mode.uid))}"{long}>{inside}</tbody>')


def _badges(mode: Item) -> list[str]:
    values = mode.values
    distance, cap_dbm, streams = values.get("distance_cm"), values.get("fcc_eirp_cap_dbm"), values.get("streams")
    standards = ", ".join(all_regimes()[regime].name for regime in mode.listed("regimes"))
    badges = [
        values.get("configuration"),
        distance and say("workbench.mode.distance", distance=with_unit(distance)),
        cap_dbm and say("workbench.mode.cap", cap_dbm=cap_dbm),
        streams and f"Nss {streams}",
        values.get("power_kind"),
        values.get("evidence"),
        "regimes" in values and say("workbench.mode.standards", standards=standards),
    ]
    return [badge for badge in badges if badge]


def _mode_row(workbench: WorkbenchState, mode: Item) -> str:
    values = mode.values
    antennas = [workbench.sheet.items["antenna", uid].name for uid in mode.listed("antennas")]
    rule = values.get("gain_rule", "")
    idle = " idle" if len(antennas) < 2 or "directional_gain_dbi" in values else ""
    names, details = escape(" + ".join(antennas)), escape(" · ".join(_badges(mode)))
    short = names if len(antennas) < 3 else say("workbench.mode.many-antennas", count=len(antennas))
    # Gain, tune-up and duty cycle do not apply to a measured value.
    measured = "" if workbench.columns[mode.parent].has_power else " measured"
    uses_antennas = antennas and "directional_gain_dbi" not in values
    gain_at = (
        f' data-antenna-gain="{escape(json.dumps(antenna_gain_target(workbench, mode)))}"' if uses_antennas else ""
    )
    return "".join(
        [
            _opening("mode", mode.uid, f' class="mode{measured}"'),
            '<td class="fold" data-fold></td>',
            _cell(mode, "name"),
            _cell(mode, "band_mhz"),
            f'<td class="antennas" data-dialog="antennas" title="{names}">{short}</td>',
            f'<td data-f="gain_rule" data-v="{rule}" data-choices class="choice{idle}">',
            f"{GAIN_RULE_NAMES[rule or 'correlated']}</td>",  # type: ignore[index]
            _cell(mode, "directional_gain_dbi", gain_at),
            *(_cell(mode, name) for name in _MODE_NUMBERS),
            '<td class="worst"></td>',
            f'<td class="details" data-dialog="mode" title="{details}">{details}</td>',
            '<td class="add" data-adds-row></td>' * workbench.editable,
            _MENU,
            "</tr>",
        ]
    )


def measurement_row(workbench: WorkbenchState, item: Item) -> str:
    mode = workbench.sheet.parent_of(item)
    columns, by_regime = workbench.columns[mode.parent], workbench.rows_at("measurement", item.uid)
    radiated = next(iter(by_regime.values())).radiated if by_regime else None
    named = len(mode.listed("antennas")) or columns.chains
    cells = [_opening("measurement", item.uid), '<td class="fold"></td>', _cell(item, "channel")]
    cells.append(_number_cell(item, "mhz"))
    cells += [_number_cell(item, f"{CHAIN}{n}", "" if n < named else ' class="unused"') for n in range(columns.chains)]
    if "chains" in item.values:
        total = display.db(radiated.measured_dbm) if radiated else ""
        cells.append(f'<td data-f="total_dbm" data-v="" data-w="total">{total}</td>')
    else:
        cells.append(_number_cell(item, "total_dbm"))
    cells += [_number_cell(item, name) for name in columns.occasional]
    return "".join([*cells, figure_cells(workbench, columns, by_regime), _MENU, "</tr>"])


def _band_row(workbench: WorkbenchState, mode: Item) -> str:
    """A mode with no measurement is judged at its target power over its whole band."""
    by_regime = workbench.rows_at("band", mode.uid)
    words = "Whole band, at target" if "target_dbm" in mode.values else "No row or target yet"
    columns = workbench.columns[mode.parent]
    lead = f'<td class="fold"></td><td class="channel whole">{words}</td><td class="mhz whole"></td>'
    lead += '<td class="whole"></td>' * (columns.chains + 1) + '<td class="wide whole"></td>' * len(columns.occasional)
    return f"{_opening('band', mode.uid)}{lead}{figure_cells(workbench, columns, by_regime)}<td class='more'></td></tr>"


def headings(workbench: WorkbenchState, columns: Columns) -> list[GridHeading]:
    return [
        ("channel", "Channel", "or position" if any(name in MEASURED_KEYS for name in columns.occasional) else ""),
        ("mhz", "Freq.", "MHz"),
        *(
            ("" if n else "chain-0", say("devices.field.chain", number=n), "dBm")
            for n in range(columns.first_chain, columns.first_chain + columns.chains)
        ),
        ("", "Total", "dBm"),
        *(("wide", *OCCASIONAL_HEADINGS[name]) for name in columns.occasional),
        *figure_headings(workbench, columns),
    ]
