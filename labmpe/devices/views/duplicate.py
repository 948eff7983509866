"""A new product from an old one."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from labmpe.devices import services
from labmpe.devices.fcc_ids import malformed_ids
from labmpe.devices.views.forms import CellField
from labmpe.devices.views.loading import open_device
from labmpe.exposure.evaluation.schema import MEASURED_KEYS
from labmpe.lab.access import signed_in
from labmpe.lab.models import Role
from labmpe.messages import say

STILL_TRUE = ("contains_fcc_id", "source_report")
"""These describe the radios and readings, which are copied. The form starts with the original's."""


class Duplicate(forms.Form):
    name = CellField("name", required=True)
    model = CellField("model")
    series_models = CellField("series_models")
    fcc_id = CellField("fcc_id")
    ic_id = CellField("ic_id")
    sample_id = CellField("sample_id")
    contains_fcc_id = CellField("contains_fcc_id")
    source_report = CellField("source_report")
    name.widget.attrs["autofocus"] = True

    def clean_fcc_id(self) -> str:
        fcc_id: str = self.cleaned_data["fcc_id"]
        if malformed_ids(fcc_id.upper()):
            raise forms.ValidationError(say("devices.fcc-id.malformed", fcc_id=fcc_id))
        return fcc_id.upper()


@require_http_methods(["GET", "POST"])
def duplicate(request: HttpRequest, device_id: int) -> HttpResponse:
    """A POST with none of the form's fields makes a copy at once, without the original's identifiers."""
    original, actor = open_device(request, device_id, Role.ENGINEER), signed_in(request)
    values, posted = original.sheet.device.values, request.method == "POST"
    form = Duplicate(request.POST if posted else None, initial={name: values.get(name) for name in STILL_TRUE})
    unasked = posted and form.fields.keys().isdisjoint(request.POST)
    if unasked or form.is_valid():
        identity = None if unasked else form.cleaned_data
        return redirect("workbench", services.duplicate(actor=actor, device_id=device_id, identity=identity).device.pk)
    context = {
        "device": original.device,
        "form": form,
        "fields": [(field, "" if field.name in STILL_TRUE else values.get(field.name, "")) for field in form],
        "has_measured": any(key in item.values for item in original.sheet.items.values() for key in MEASURED_KEYS),
    }
    return render(request, "devices/reuse/duplicate.html", context)
