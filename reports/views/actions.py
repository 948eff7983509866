"""The buttons of a report's page. A refusal shows the page again, with the reason and with what was typed."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from labmpe.exposure import BadInput
from labmpe.lab.access import INSIDERS
from labmpe.lab.models import Role, User
from labmpe.lab.passwords import WrongPassword
from labmpe.messages import say
from reports import lookup, services
from reports.models import Revision, State
from reports.views.loading import REFUSALS, lines_of, open_report, status_of, version_seen
from reports.views.page import report_page, thread_of, typed_notes

MAX_LINES = 5


def _attempt(request: HttpRequest, actor: User, report_id: int, name: str, step: Callable[[], str]) -> HttpResponse:
    """`step` does the work and says what it did. `name` is that of its dialog."""
    try:
        messages.success(request, step())
    except REFUSALS as error:
        _, revision = open_report(request, report_id)
        if name == "withdraw":
            revision = lookup.last_issued(report_id) or revision
        # A dialog opens again only over the very report that the person was looking at.
        again = isinstance(error, BadInput | WrongPassword) and revision.report.version == version_seen(request)
        lines = lines_of(error)
        lines[MAX_LINES:] = [say("review.more-problems", more=len(lines) - MAX_LINES)] if len(lines) > MAX_LINES else []
        refused = {"dialog": name if again else "", "lines": lines, "reason": request.POST.get("reason", "")}
        # The approver's own name is checked for fonts only now.
        accept = isinstance(error, BadInput) and error.problems[0].place == "accept_missing_characters"
        return report_page(request, actor, revision, status_of(error), refused=refused | {"accept": accept})
    return redirect("report", report_id)


def _with_reason(
    name: str, service: Callable[..., Revision], done: Callable[[Revision], str], *roles: Role
) -> Callable[..., HttpResponse]:
    @require_POST
    def view(request: HttpRequest, report_id: int) -> HttpResponse:
        actor, _ = open_report(request, report_id, *roles)

        def step() -> str:
            reason = request.POST.get("reason", "")
            revision = service(actor=actor, report_id=report_id, reason=reason, version=version_seen(request))
            return done(revision)

        return _attempt(request, actor, report_id, name, step)

    return view


send_back = _with_reason(
    "return", services.send_back, lambda revision: say("review.done.sent-back", engineer=revision.owner), Role.REVIEWER
)
withdraw = _with_reason(
    "withdraw", services.withdraw, lambda revision: say("review.done.withdrawn", number=revision.number), Role.REVIEWER
)
revise = _with_reason(
    "revise",
    services.revise,
    lambda revision: say("review.done.opened", number=revision.number),
    Role.ENGINEER,
    Role.REVIEWER,
)


@require_POST
def submit(request: HttpRequest, report_id: int) -> HttpResponse:
    actor, _ = open_report(request, report_id, Role.ENGINEER)

    def step() -> str:
        services.submit(actor=actor, report_id=report_id, notes=typed_notes(request), seen=request.POST.get("seen", ""))
        return say("review.done.submitted")

    return _attempt(request, actor, report_id, "", step)


@require_POST
def approve(request: HttpRequest, report_id: int) -> HttpResponse:
    actor, _ = open_report(request, report_id, Role.REVIEWER)

    def step() -> str:
        revision = services.approve(
            actor=actor,
            report_id=report_id,
            submission=request.POST.get("submission", ""),
            password=request.POST.get("password", ""),
            request=request,
            accept_missing_characters="accept_missing_characters" in request.POST,
            new_findings_seen=request.POST.get("new_findings", "").split(),
        )
        return say("review.done.approved", number=revision.number)

    return _attempt(request, actor, report_id, "approve", step)


@require_POST
def recall(request: HttpRequest, report_id: int) -> HttpResponse:
    actor, _ = open_report(request, report_id, Role.ENGINEER)

    def step() -> str:
        services.recall(actor=actor, report_id=report_id, version=version_seen(request))
        return say("review.done.taken-back")

    return _attempt(request, actor, report_id, "", step)


@require_POST
def discard(request: HttpRequest, report_id: int) -> HttpResponse:
    actor, _ = open_report(request, report_id, Role.ENGINEER)

    def step() -> str:
        left = services.discard(actor=actor, report_id=report_id, version=version_seen(request))
        if left.state == State.DISCARDED:
            return say("review.done.discarded")
        return say("review.done.discarded-revision", number=left.number)

    return _attempt(request, actor, report_id, "", step)


@require_POST
def comment(request: HttpRequest, report_id: int) -> HttpResponse:
    """htmx swaps the thread alone, so the rest of the page stays what the person has been reading."""
    actor, revision = open_report(request, report_id, *INSIDERS)
    text = request.POST.get("text", "")
    if "HX-Request" not in request.headers:

        def step() -> str:
            services.comment(actor=actor, report_id=report_id, text=text)
            return say("review.done.commented")

        return _attempt(request, actor, report_id, "", step)
    context: dict[str, object] = {"report": revision.report, "revision": revision}
    try:
        services.comment(actor=actor, report_id=report_id, text=text)
    except REFUSALS as error:
        context |= {"comment_errors": lines_of(error), "comment_text": text}
    return render(request, "reports/thread.html", context | {"thread": thread_of(revision)})
