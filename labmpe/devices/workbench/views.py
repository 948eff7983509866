from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_POST, require_safe
from pydantic import ValidationError

from labmpe.devices import services
from labmpe.devices.editing import batch
from labmpe.devices.models import Device
from labmpe.devices.sheet import Item
from labmpe.devices.sheet.fields import FIELDS, GAIN_RULE_NAMES, field_named
from labmpe.devices.views.loading import open_device
from labmpe.devices.workbench import regions
from labmpe.devices.workbench.state import View, WorkbenchState
from labmpe.devices.workbench.summary import marks
from labmpe.exposure import BadInput
from labmpe.exposure.collector import collector_paused
from labmpe.exposure.regimes import all_regimes
from labmpe.lab import history
from labmpe.lab.access import INSIDERS, signed_in
from labmpe.lab.errors import Stale, WrongState
from labmpe.lab.models import User
from labmpe.lab.views.history import history_response
from labmpe.messages import say


class Request(batch.Batch):
    user: int
    """Who the page was drawn for."""
    view: View = View()


def can_edit(user: User, device: Device) -> bool:
    return user.is_engineer and not device.archived


def _state(workbench: WorkbenchState, modes: list[Item]) -> dict[str, Any]:
    return {"version": workbench.snapshot.device.version, "layout": workbench.layout, "marks": marks(workbench, modes)}


@require_safe
@ensure_csrf_cookie
@collector_paused()
def workbench(request: HttpRequest, device_id: int) -> HttpResponse:
    snapshot, user = open_device(request, device_id), signed_in(request)
    workbench = WorkbenchState(snapshot, View(), can_edit(user, snapshot.device))
    if workbench.editable:
        services.expect_edits(snapshot)
    latest = history.actions_on(snapshot.device).filter(version__gt=1).first() if "undo" in request.GET else None
    undo = {"id": latest.pk, "summary": latest.summary} if latest and str(latest.pk) == request.GET["undo"] else None
    labels = {kind: {name: spec.form_label for name, spec in fields.items()} for kind, fields in FIELDS.items()}
    context = {
        "workbench": workbench,
        "device": snapshot.device,
        "panels": {name: regions.panel(workbench, name) for name in regions.PANELS},
        "gain_rules": GAIN_RULE_NAMES,
        "state": _state(workbench, snapshot.sheet.all_modes())
        | {"user": user.pk, "editable": workbench.editable, "labels": labels, "action": undo}
        | {"standards": {regime.id: regime.name for regime in all_regimes().values()}},
    }
    return render(request, "devices/workbench/page.html", context)


def _refusal(status: int, error: object) -> HttpResponse:
    return HttpResponse(str(error), status=status, content_type="text/plain; charset=utf-8")


def _outcome(cell: batch.CellEdit, outcome: batch.CellOutcome) -> dict[str, str]:
    spec = field_named(cell.kind, cell.field)
    return outcome._asdict() | {"shown": spec.shown(outcome.value) if spec else ""}


@require_POST
@collector_paused()
def save(request: HttpRequest, device_id: int) -> HttpResponse:
    """Answers with the outcome of each cell and the parts to redraw. A batch with nothing in it only catches up."""
    user = signed_in(request, *INSIDERS)
    try:
        asked = Request.model_validate_json(request.POST.get("batch", ""))
        if asked.user != user.pk:
            return _refusal(401, say("workbench.save.other-user"))
        if asked.operation or asked.cells:
            snapshot, report = batch.save(actor=user, device_id=device_id, batch=asked)
        elif asked.view.layout and Device.objects.filter(pk=device_id, version=asked.version).exists():
            return HttpResponse(status=204)
        else:
            snapshot, report = services.read(device_id), batch.BatchResult()
    except Device.DoesNotExist:
        raise Http404 from None
    except ValidationError:
        return _refusal(400, say("workbench.save.bad-request"))
    except PermissionDenied as error:
        return _refusal(403, error)
    except (Stale, WrongState) as error:
        return _refusal(409, error)
    except BadInput as error:
        return _refusal(422, error)
    workbench, action = WorkbenchState(snapshot, asked.view, can_edit(user, snapshot.device)), snapshot.action
    redrawn = regions.redrawn(workbench, asked.version)
    return JsonResponse(
        {
            **_state(workbench, redrawn.modes),
            "outcomes": list(map(_outcome, asked.cells, report.outcomes)),
            "action": action and {"id": action.pk, "summary": action.summary},
            "focus": report.focus and [*report.focus.key, report.focus_field],
            "caution": report.caution,
            "html": redrawn.html,
        },
        json_dumps_params={"ensure_ascii": False},
    )


@require_safe
def device_history(request: HttpRequest, device_id: int) -> HttpResponse:
    user, device = signed_in(request, *INSIDERS), get_object_or_404(Device, pk=device_id)
    in_workbench = request.headers.get("HX-Current-URL", "").endswith("#history")
    return history_response(
        request,
        device,
        title=device.name,
        back=reverse("workbench", args=[device.pk]),
        can_restore=in_workbench and can_edit(user, device),
        original=device.duplicated_from,
    )
