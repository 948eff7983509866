"""Whether a PDF is one that the lab issued, and whether it still stands."""

from hashlib import sha256
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

from labmpe.lab.access import signed_in
from labmpe.lab.models import Role
from reports import lookup
from reports.models import Issue


@require_http_methods(["GET", "POST"])
def verify(request: HttpRequest) -> HttpResponse:
    """The file is hashed and never parsed or kept."""
    person = signed_in(request, *Role)
    context: dict[str, Any] = {"no_file": request.method == "POST"}
    for upload in request.FILES.getlist("file")[:1]:
        digest = sha256()
        for chunk in upload.chunks():
            digest.update(chunk)
        revisions = lookup.revisions(person)
        found = revisions.filter(sha256=digest.hexdigest()).first()
        last = found and revisions.get(report=found.report_id, is_last_issued=True)
        context = {"name": upload.name, "sha256": digest.hexdigest(), "revision": found, "last": last}
        context["approver"] = found and Issue.objects.values_list("approver_name", flat=True).get(revision=found)
    return render(request, "reports/verify.html", context)
