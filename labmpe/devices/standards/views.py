from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from labmpe.devices.standards import checks, plot, tables
from labmpe.devices.views.loading import open_device
from labmpe.examples.validation import COLUMNS, SCOPE, TOLERANCE_RULE, validation_record
from labmpe.exposure import BadInput
from labmpe.exposure.regimes import ENVIRONMENT_NAMES, STANDINGS, Regime, all_regimes
from labmpe.lab.access import INSIDERS, signed_in
from labmpe.lab.errors import Stale
from labmpe.lab.models import LabProfile


@require_safe
def regime_list(request: HttpRequest) -> HttpResponse:
    signed_in(request, *INSIDERS)
    regimes = [(regime, checks.latest_check(regime.id)) for regime in all_regimes().values()]
    return render(request, "devices/standards/list.html", {"regimes": regimes, "standings": STANDINGS})


@require_safe
def regime_page(request: HttpRequest, regime_id: str) -> HttpResponse:
    signed_in(request, *INSIDERS)
    return _page(request, _regime(regime_id))


@require_POST
def record_comparison(request: HttpRequest, regime_id: str) -> HttpResponse:
    actor, regime = signed_in(request, *INSIDERS), _regime(regime_id)
    device, note = _device(request, regime), request.POST.get("note", "")
    if not request.POST.get("confirmed"):
        return _page(request, regime, 422, error="Tick the box to confirm the comparison.", note=note)
    try:
        checks.record_check(actor=actor, regime=regime, fingerprint=request.POST.get("fingerprint", ""), note=note)
    except (BadInput, Stale) as error:
        return _page(request, regime, 412 if isinstance(error, Stale) else 422, error=str(error), note=note)
    messages.success(request, f"Your comparison of the {regime.name} tables is recorded.")
    return redirect(reverse("regime", args=[regime.id]) + device.get("query", ""))


@require_safe
def validation(request: HttpRequest) -> HttpResponse:
    signed_in(request, *INSIDERS)
    words = {"columns": COLUMNS, "rule": TOLERANCE_RULE, "scope": SCOPE}
    context = {"record": validation_record(), "lab": LabProfile.current(), **words}
    return render(request, "devices/standards/validation.html", context)


def _regime(regime_id: str) -> Regime:
    if regime_id not in all_regimes():
        raise Http404
    return all_regimes()[regime_id]


def _device(request: HttpRequest, regime: Regime) -> dict[str, Any]:
    if not (given := request.GET.get("device")):
        return {}
    if not (given.isascii() and given.isdigit() and len(given) < 19):
        raise Http404
    snapshot = open_device(request, int(given))
    return {
        "device": snapshot.device,
        "environment": ENVIRONMENT_NAMES[snapshot.evaluation.environment],
        "bands": tables.device_bands(regime, snapshot.evaluation),
        "query": f"?device={snapshot.device.pk}",
    }


def _page(request: HttpRequest, regime: Regime, status: int = 200, **form: str) -> HttpResponse:
    device = _device(request, regime)
    context = {
        "regime": regime,
        "regimes": all_regimes().values(),
        "successor": all_regimes().get(regime.superseded_by or ""),
        "standings": [(standing, STANDINGS[standing.level]) for standing in regime.standings],
        "tables": [tables.printed_table(regime, table) for table in regime.tables.values()],
        "plot": plot.limit_plot(regime, [band.span for band in device.get("bands", ())]),
        "frame": plot.FRAME,
        "latest": checks.latest_check(regime.id),
        "checks": checks.checks_of(regime.id),
    }
    return render(request, "devices/standards/regime.html", context | device | form, status=status)
