"""The workbench's dialogs. Each is a function of its state and the query, and a template of the same name."""

import json
from collections.abc import Callable
from itertools import groupby

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotAllowed, QueryDict
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

from labmpe.devices.editing.cells import chains_of
from labmpe.devices.editing.modes import BULK_FIELDS
from labmpe.devices.presets import CELLULAR_RADIO, all_presets, cellular_bands, usual_band_sets
from labmpe.devices.sheet.differences import first_chain, place_of
from labmpe.devices.sheet.fields import ALL_FREQUENCIES, DEFAULTS, FIELDS
from labmpe.devices.views.loading import open_device
from labmpe.devices.workbench.antenna_table import antenna_table_context
from labmpe.devices.workbench.gains import gain_working
from labmpe.devices.workbench.panels import Context, controls, rules_context
from labmpe.devices.workbench.state import View, WorkbenchState
from labmpe.devices.workbench.summary import messages_of
from labmpe.devices.workbench.targets import group_target, target_of
from labmpe.devices.workbench.views import can_edit
from labmpe.exposure import BadInput
from labmpe.exposure.advice.remedies import remedies
from labmpe.exposure.evaluation.quantities import MAX_CHAINS
from labmpe.exposure.power.gain import RULES
from labmpe.exposure.result import Row
from labmpe.exposure.working import group_working, regime_working, row_working
from labmpe.lab.access import signed_in
from labmpe.messages import say

FIGURE_NAMES = {
    "total": "Total",
    "power": "Evaluated power",
    "gain": "Gain",
    "eirp": "EIRP",
    "density": "Density",
    "limit": "Limit",
    "ratio": "Ratio",
    "min_distance": "Minimum distance",
    "max_gain": "Maximum gain",
    "exemption": "Exemption",
}
_MODE_DEFAULTS = {
    "gain_rule": "correlated",
    "power_kind": "average",
    "streams": "1",
    "tolerance_db": "0",
    "duty_cycle_percent": "100",
}


def _working(workbench: WorkbenchState, query: QueryDict) -> Context:
    kind, uid, regime_result = query.get("kind", ""), query.get("uid", ""), workbench.shown
    if kind == "regime":
        return {
            "title": regime_result.regime.name,
            "steps": regime_working(regime_result),
            **rules_context(workbench, regime_result),
        }
    if kind == "group":
        for group in regime_result.groups:
            if group_target(workbench, group.place).uid == uid:
                steps = group_working(regime_result, group)
                return {"title": group.place.label, "steps": steps, **rules_context(workbench, regime_result, [group])}
    elif by_regime := workbench.rows_at(kind, uid):
        regime_result = next(each for each in [regime_result, *workbench.regimes] if each.regime.id in by_regime)
        row, figure = by_regime[regime_result.regime.id], query.get("figure", "method")
        figure = "ratio" if figure == "method" and row.mpe_applies else figure
        steps = row_working(regime_result, row, figure)
        title = f"{row.radiated.place.label} · {regime_result.regime.name}"
        figures = {"figure": figure, "figures": _figures_of(row)}
        return {"title": title, "steps": steps, **figures, **rules_context(workbench, regime_result, [row])}
    raise BadInput.at("", say("workbench.calculation.no-figure"))


def _figures_of(row: Row) -> dict[str, str]:
    """The far-field figures are offered only where they decide."""
    if row.mpe_applies:
        return FIGURE_NAMES
    names = () if row.radiated.is_measured else ("total", "power", "gain", "eirp")
    return {name: FIGURE_NAMES[name] for name in names} | {"method": "Verdict"}


def _findings(workbench: WorkbenchState, query: QueryDict) -> Context:
    page = Paginator(messages_of(workbench), 100).get_page(query.get("page"))
    return {"page": page, "findings": [(finding, json.dumps(target_of(workbench, finding))) for finding in page]}


def _remedies(workbench: WorkbenchState, query: QueryDict) -> Context:
    return {
        "advice": [
            (regime_result, one)
            for regime_result in workbench.regimes
            for one in remedies(workbench.snapshot.result, regime_result)
        ]
    }


def _mode(workbench: WorkbenchState, query: QueryDict) -> Context:
    mode = workbench.sheet.find("mode", query.get("uid", ""))
    defaults = _MODE_DEFAULTS | {"distance_cm": (DEFAULTS | workbench.sheet.device.values)["distance_cm"]}
    return {"mode": mode, "title": place_of(workbench.sheet, mode), "controls": controls(mode, defaults)}


def _antennas(workbench: WorkbenchState, query: QueryDict) -> Context:
    mode = workbench.sheet.find("mode", query.get("uid", ""))
    antennas, chosen, count = (
        workbench.sheet.children("antenna"),
        mode.listed("antennas"),
        chains_of(workbench.sheet, mode),
    )
    offered = min(max(8, count + 4, len(antennas)), MAX_CHAINS)
    chains = chosen + [""] * (offered - len(chosen))
    numbered = list(enumerate(chains, first_chain(workbench.sheet, mode.parent)))
    return {"mode": mode, "title": place_of(workbench.sheet, mode), "antennas": antennas, "chains": numbered}


def _preset(workbench: WorkbenchState, query: QueryDict) -> Context:
    return {
        "families": [
            (name, list(members)) for name, members in groupby(all_presets().values(), lambda one: one.family)
        ],
        "radios": workbench.sheet.children("radio"),
        "antennas": workbench.sheet.children("antenna"),
        "rules": RULES,
    }


def _cellular(workbench: WorkbenchState, query: QueryDict) -> Context:
    sheet = workbench.sheet
    modems = (sheet.parent_of(mode) for mode in sheet.all_modes() if "fcc_eirp_cap_dbm" in mode.values)
    technologies = groupby(cellular_bands().values(), lambda band: band.technology)
    return {
        "technologies": [(name, list(members)) for name, members in technologies],
        "sets": usual_band_sets(),
        "usual_radio": CELLULAR_RADIO,
        "radios": [radio for radio in sheet.children("radio") if radio.name != CELLULAR_RADIO],
        "modem": sheet.items.get(("radio", query.get("uid", ""))) or next(modems, None),
    }


def _copy(workbench: WorkbenchState, query: QueryDict) -> Context:
    radio = workbench.sheet.find("radio", query.get("uid", ""))
    modes, antennas = workbench.sheet.children("mode", radio.uid), workbench.sheet.children("antenna")
    used = {uid for mode in modes for uid in mode.listed("antennas")}
    return {
        "radio": radio,
        "sources": list(dict.fromkeys(mode.values.get("configuration", "") for mode in modes)),
        "used": [antenna for antenna in antennas if antenna.uid in used],
        "antennas": antennas,
    }


def _bulk(workbench: WorkbenchState, query: QueryDict) -> Context:
    antennas = workbench.sheet.children("antenna")
    widest = max((chains_of(workbench.sheet, mode) for mode in workbench.sheet.all_modes()), default=0)
    return {
        "antennas": antennas,
        "chains": range(1, max(4, widest, min(len(antennas), 8)) + 1),
        "settings": {name: FIELDS["mode"][name] for name in BULK_FIELDS},
        "radios": [
            (radio, workbench.sheet.children("mode", radio.uid), radio.uid == query.get("uid"))
            for radio in workbench.sheet.children("radio")
        ],
    }


def _merge(workbench: WorkbenchState, query: QueryDict) -> Context:
    radio = workbench.sheet.find("radio", query.get("uid", ""))
    return {"radio": radio, "others": [other for other in workbench.sheet.children("radio") if other is not radio]}


def _split(workbench: WorkbenchState, query: QueryDict) -> Context:
    return _merge(workbench, query) | {"modes": workbench.sheet.children("mode", query.get("uid", ""))}


def _band(workbench: WorkbenchState, query: QueryDict) -> Context:
    was = query.get("was", "")
    return {"was": was, "band": "" if was == ALL_FREQUENCIES else was, "antennas": workbench.sheet.children("antenna")}


def _gain(workbench: WorkbenchState, query: QueryDict) -> Context:
    return gain_working(workbench, query)


def _antenna_table(workbench: WorkbenchState, query: QueryDict) -> Context:
    return antenna_table_context(workbench, query)


_VIEWS = (_working, _gain, _findings, _remedies)
_FORMS = (_mode, _antennas, _preset, _cellular, _copy, _bulk, _merge, _split, _band, _antenna_table)
DIALOGS: dict[str, Callable[[WorkbenchState, QueryDict], Context]] = {
    function.__name__.lstrip("_"): function for function in (*_VIEWS, *_FORMS)
}


@require_http_methods(["GET", "HEAD", "POST"])
def dialog(request: HttpRequest, device_id: int, name: str) -> HttpResponse:
    """Changes nothing. A pasted table is too long for an address, so its dialog takes a POST too."""
    if request.method == "POST" and name != "antenna_table":
        return HttpResponseNotAllowed(["GET", "HEAD"])
    snapshot = open_device(request, device_id)
    if name not in DIALOGS:
        raise Http404
    workbench = WorkbenchState(
        snapshot, View(regime=request.GET.get("regime", "")), can_edit(signed_in(request), snapshot.device)
    )
    try:
        context = DIALOGS[name](workbench, request.POST if request.method == "POST" else request.GET)
    except BadInput as error:
        name, context = "nothing", {"message": str(error)}
    return render(
        request, f"devices/workbench/dialogs/{name}.html", {"workbench": workbench, "query": request.GET, **context}
    )
