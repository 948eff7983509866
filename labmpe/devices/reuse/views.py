import re

from django.contrib import messages
from django.core.exceptions import ObjectDoesNotExist
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_safe

from labmpe.devices.models import Device
from labmpe.devices.reuse import origins, suggestions
from labmpe.devices.reuse.forms import AddRadios
from labmpe.devices.reuse.sources import CATALOGUES, MAX_MATCHES, RadioSource
from labmpe.devices.views.loading import open_device
from labmpe.exposure import BadInput
from labmpe.lab.access import INSIDERS, signed_in
from labmpe.lab.errors import Stale, WrongState
from labmpe.lab.models import Role
from labmpe.messages import say

_ID = "[0-9]{1,18}"


def _search_page(request: HttpRequest, device: Device) -> HttpResponse:
    search = request.GET.get("q", "")
    found = [(catalogue.heading, catalogue.search(search, device)) for catalogue in CATALOGUES.values()]
    context = {"device": device, "search": search, "found": [each for each in found if each[1]], "most": MAX_MATCHES}
    return render(request, "devices/reuse/search.html", context)


def _load(key: str) -> RadioSource:
    named = re.fullmatch(f"([a-z]+)-({_ID})", key)
    if not named or named[1] not in CATALOGUES:
        raise Http404
    try:
        return CATALOGUES[named[1]].load(int(named[2]))
    except ObjectDoesNotExist:
        raise Http404 from None


@require_http_methods(["GET", "POST"])
def reuse_radio(request: HttpRequest, device_id: int) -> HttpResponse:
    """Finds a source; or, given one, asks what to copy from it."""
    host, actor = open_device(request, device_id, Role.ENGINEER), signed_in(request)
    if "source" not in request.GET:
        return _search_page(request, host.device)
    try:
        source = _load(request.GET["source"])
    except BadInput as error:
        messages.error(request, say("reuse.refusal.unreadable", problems=error))
        return redirect("device-reuse", device_id)
    form = AddRadios(request.POST if request.method == "POST" else None, host, source, request.GET.getlist("radio"))
    if form.is_valid():
        choices = form.choices()
        try:
            added = origins.add_radios(
                actor=actor, device_id=device_id, version=host.device.version, source=source, choices=choices
            )
        except (Stale, WrongState) as error:
            form.add_error(None, str(error))
        except BadInput as error:
            for place, message in error.problems:
                if place in form.fields:
                    form.add_error(place, message)
                else:
                    form.add_error(None, f"{say('reuse.refusal.nothing-added')} {place}: {message}")
        else:
            assert added.action
            has_new_antennas = len(added.evaluation.antennas) > len(host.evaluation.antennas)
            tab = "#antennas" if has_new_antennas and not choices.with_antennas else ""
            return redirect(f"{reverse('workbench', args=[device_id])}?undo={added.action.pk}{tab}")
    return render(request, "devices/reuse/add.html", {"device": host.device, "source": source.listing, "form": form})


@require_http_methods(["GET", "POST"])
def radio_origins(request: HttpRequest, device_id: int) -> HttpResponse:
    """Where the device's radios came from and where they are used. A POST keeps a copy as it is."""
    actor = signed_in(request, *((Role.ENGINEER,) if request.method == "POST" else INSIDERS))
    device = get_object_or_404(Device, pk=device_id)
    if request.method == "POST":
        origin, stamp = request.POST.get("origin", ""), request.POST.get("stamp", "")
        try:
            origin_id = int(origin) if re.fullmatch(_ID, origin) else 0
            origins.keep_copy(actor=actor, device_id=device.pk, origin_id=origin_id, stamp=stamp)
        except (Stale, WrongState) as error:
            messages.error(request, str(error))
        return redirect("device-origins", device.pk)
    context = {"device": device, "copies": origins.compare_with_sources(device), "uses": origins.uses_of(device)}
    return render(request, "devices/reuse/origins.html", context)


@require_safe
def suggest(request: HttpRequest) -> HttpResponse:
    signed_in(request, Role.ENGINEER)
    find = suggestions.antennas if request.GET.get("kind") == "antenna" else suggestions.companies
    words = request.GET.get("q", "").replace("\x00", " ").strip()
    return JsonResponse({"suggestions": find(words) if words else []})
