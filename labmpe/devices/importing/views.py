from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect, StreamingHttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_safe
from django_htmx.http import HttpResponseClientRedirect

from labmpe.devices import services
from labmpe.devices.importing import preview
from labmpe.devices.importing.headers import read_remembering
from labmpe.devices.importing.proposal import Proposal, carry_out, propose
from labmpe.devices.importing.sources import describe_sources, sources_of
from labmpe.devices.importing.submission import ImportRequest, read_submission
from labmpe.devices.views.loading import open_device
from labmpe.exposure import BadInput
from labmpe.exposure.collector import collector_paused
from labmpe.lab.access import INSIDERS, signed_in
from labmpe.lab.errors import Stale, WrongState
from labmpe.lab.models import Role
from labmpe.messages import say
from labmpe.tabular.files.kinds import kind_of, whole_evaluation
from labmpe.tabular.files.pdf import read_ahead
from labmpe.tabular.recheck import recheck

_MOVED_ON = say("importing.changed-after-preview")
page_or_form = require_http_methods(["GET", "HEAD", "POST"])


@page_or_form
def into_device(request: HttpRequest, device_id: int) -> HttpResponseBase:
    into = open_device(request, device_id, Role.ENGINEER)
    return _with_progress(request, lambda submission: _import(request, submission, into))


@page_or_form
def new_device(request: HttpRequest) -> HttpResponseBase:
    signed_in(request, Role.ENGINEER)
    return _with_progress(request, lambda submission: _import(request, submission, None))


@page_or_form
def second_opinion(request: HttpRequest) -> HttpResponseBase:
    signed_in(request, *INSIDERS)
    everything = "all" in request.POST
    return _with_progress(
        request, lambda given: _show(request, "opinion", _opinion(given, everything) if given else {})
    )


@require_safe
def source_tables(request: HttpRequest, device_id: int) -> HttpResponse:
    snapshot = open_device(request, device_id)
    max_lines = None if "all" in request.GET else preview.SHOWN_AT_FIRST
    described = describe_sources(sources_of(snapshot.device), snapshot.evaluation, max_lines)
    return render(request, "devices/importing/sources.html", {"device": snapshot.device, "sources": described})


def _with_progress(request: HttpRequest, respond: Callable[[ImportRequest | None], HttpResponse]) -> HttpResponseBase:
    """While a PDF is read, each page is announced in a comment ahead of the preview. The page's script shows them."""
    submission = read_submission(request)
    is_preview = "HX-Request" in request.headers and "import" not in request.POST
    if not (submission and is_preview and _is_pdf_of_tables(submission.source)):
        return respond(submission)
    content = submission.source
    assert isinstance(content, bytes)

    def parts() -> Iterator[bytes]:
        yield from (f"<!--page {page} of {pages}-->".encode() for page, pages in read_ahead(content))
        yield respond(submission).content

    return StreamingHttpResponse(parts(), headers={"X-Accel-Buffering": "no"})


def _is_pdf_of_tables(source: bytes | str) -> bool:
    with suppress(BadInput):
        return isinstance(source, bytes) and kind_of(source) == "pdf" and whole_evaluation(source) is None
    return False


@collector_paused()
def _import(request: HttpRequest, submission: ImportRequest | None, into: services.Snapshot | None) -> HttpResponse:
    context: dict[str, Any] = {"device": into and into.device}
    if submission:
        proposal = propose(submission, into, request.POST.get("name", ""))
        if "import" in request.POST and proposal.evaluation:
            try:
                return _carry_out(request, proposal)
            except Stale:
                context["failure"] = _MOVED_ON
            except WrongState as refusal:
                context["failure"] = str(refusal)
        everything = "all" in request.POST
        context |= {"submission": submission, "proposal": proposal, "refusal": proposal.refusal[:100]}
        context |= preview.table_context(proposal.reading, everything=everything) if proposal.reading else {}
        context |= preview.use_context(None, None, None if into else submission)
        context |= preview.changes_context(proposal, everything=everything)
    return _show(request, "import", context)


def _carry_out(request: HttpRequest, proposal: Proposal) -> HttpResponse:
    if request.POST.get("shown") != proposal.digest:
        raise Stale
    written = carry_out(actor=signed_in(request), proposal=proposal)
    address = reverse("workbench", args=[written.device.pk])
    if proposal.into and written.action:
        address += f"?undo={written.action.pk}"
    else:
        messages.success(request, f"{proposal.summary}.")
    return HttpResponseClientRedirect(address) if "HX-Request" in request.headers else HttpResponseRedirect(address)


def _opinion(submission: ImportRequest, everything: bool) -> dict[str, Any]:
    context: dict[str, Any] = {"submission": submission} | preview.use_context(None, None, submission)
    reading = None
    try:
        if isinstance(submission.source, bytes) and kind_of(submission.source) == "evaluation":
            raise BadInput.at("", say("importing.not-a-table"))
        reading = read_remembering(submission)
        context |= preview.table_context(reading, everything=everything)
        if reading.table.ledger.obstacles() or submission.errors:
            return context
        compared, result, has_verdict = recheck(
            reading.table, fcc_procedure=submission.fcc_procedure, body_part=submission.body_part
        )
    except BadInput as refusal:
        if reading and reading.table.ledger.obstacles():  # a question that only the finished rows raise
            return context | preview.table_context(reading, everything=everything)
        return context | {"refusal": refusal.problems[:100]}
    most = len(compared) if everything else preview.SHOWN_AT_FIRST
    shown = [one for n, one in enumerate(compared) if n < most or one.differs]
    return context | {
        "rows": [preview.describe_comparison(one) for one in shown],
        **preview.use_context(reading.table, result, submission),
        "result": result if has_verdict else None,
        "has_outcomes": not result.governing.mpe_applies and any(one.ours and one.change.row.span for one in compared),
        "has_powers": any(not one.change.row.measured for one in compared),
        "has_measured": any(one.change.row.measured for one in compared),
        "is_of_exclusions": any(one.exclusion for one in compared),
        "checked": sum(one.figures is not None for one in compared),
        "differing": sum(one.differs for one in compared),
        "lacks_gain": any(one.ours is None and one.change.lacks_gain for one in compared),
    }


def _show(request: HttpRequest, page: str, context: dict[str, Any]) -> HttpResponse:
    part = "_preview" if "HX-Request" in request.headers else ""
    return render(
        request, f"devices/importing/{page}{part}.html", {"bad_cells": (), "typed": request.POST.dict()} | context
    )
