"""A report's page: the engineer's while it is a draft, then the reviewer's, then the record."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from labmpe.devices import services as devices
from labmpe.devices.importing.sources import describe_sources, sources_of
from labmpe.devices.reuse import origins
from labmpe.devices.standards import checks
from labmpe.exposure import BadInput, read_evaluation
from labmpe.exposure.recalled import rules_to_compare
from labmpe.lab.access import INSIDERS
from labmpe.lab.models import LabProfile, User
from labmpe.lab.views.history import history_response
from reports import identifiers, independent_review, lookup, originals, recalled_rules, render_inputs, seal
from reports.documents import RenderError
from reports.models import Comment, Issue, Revision, State, Submission
from reports.options import Options, layout_name
from reports.overview import overview
from reports.recalled_rules import RecalledRule
from reports.services.issuing import missing_characters
from reports.services.review import obstacles
from reports.views.loading import lines_of, open_report

Context = dict[str, Any]

LINES_SHOWN = 100
FINDINGS_SHOWN = 25
NOTE_PREFIX = "note:"


@require_safe
def report(request: HttpRequest, report_id: int, number: int | None = None) -> HttpResponse:
    return report_page(request, *open_report(request, report_id, number=number))


@require_safe
def report_history(request: HttpRequest, report_id: int) -> HttpResponse:
    _, revision = open_report(request, report_id, *INSIDERS)
    back = reverse("report", args=[report_id])
    return history_response(request, revision.report, title=revision.report.number, back=back)


def report_page(request: HttpRequest, person: User, revision: Revision, status: int = 200, **more: Any) -> HttpResponse:
    family = lookup.revisions(person).filter(report=revision.report_id).exclude(state=State.DISCARDED)
    revisions = list(family.order_by("-number"))
    context: Context = {
        "revision": revision,
        "report": revision.report,
        "device": revision.report.device,
        "revisions": revisions,
        "newest": revisions[0] if revisions else revision,
        "last_issued": next((each for each in revisions if each.is_last_issued), None),
        "layout": layout_name(revision.layout),
        "thread": thread_of(revision) if person.is_insider else [],
        "permissive_changes": lookup.search(person).filter(report__original=revision.report_id),
        "most_lines": None if "all" in request.GET else LINES_SHOWN,
    }
    answers: Mapping[str, str] = {}
    if revision.state == State.DRAFT:
        offered, context["answers_are_originals"] = _earlier_answers(revision)
        answers = typed_notes(request) or offered
        context |= _draft(revision) | {"original_answer": answers.get(originals.REVISED, "")}
    elif revision.state != State.DISCARDED:
        context |= _submitted(person, revision)
        answers = context["submission"].answers
    if person.is_insider and revision.state != State.DISCARDED:
        context["sources"] = _sources(revision, context.get("submission"), context["most_lines"])
        context["changed_sources"] = [c for c in origins.compare_with_sources(context["device"]) if c.needs_attention]
        uses = origins.uses_of(context["device"]).filter(source_kind="report", source_id=revision.report_id)
        context["hosts"] = list(dict.fromkeys(use.device for use in uses))
    if shown := context.get("overview"):
        context["governing"] = next(regime for regime in shown["regimes"] if regime["id"] == shown["governing"])
        context["kinds"] = _kinds(
            shown["findings"], answers, show_all="all" in request.GET and bool(revision.submission)
        )
        context["has_answers"] = any(each[key] in answers for each in shown["findings"] for key in ("id", "code"))
        if not revision.is_issued:
            context["unchecked"] = _unchecked(shown["regimes"])
            context["missing_identifiers"] = identifiers.missing(revision.regimes.split(), shown["device"])
            context["malformed_fcc_ids"] = identifiers.malformed(revision.regimes.split(), shown["device"])
    return render(request, "reports/report.html", context | more, status=status)


def _sources(revision: Revision, submission: Submission | None, max_lines: int | None) -> list[Context]:
    """The imported tables, beside the readings as they were submitted or, in a draft, as they are."""
    device = revision.report.device
    if not (sources := sources_of(device, submission.device_version if submission else None)).exists():
        return []
    evaluation = read_evaluation(submission.evaluation) if submission else devices.read(device.pk).evaluation
    return describe_sources(sources, evaluation, max_lines)


def thread_of(revision: Revision) -> list[Comment]:
    return list(Comment.objects.filter(report=revision.report_id).select_related("author").order_by("pk"))


def typed_notes(request: HttpRequest) -> dict[str, str]:
    posted = {name: request.POST.get(name, "") for name in request.POST if name.startswith(NOTE_PREFIX)}
    return {name.removeprefix(NOTE_PREFIX): text for name, text in posted.items()}


def _earlier_answers(revision: Revision) -> tuple[dict[str, str], bool]:
    """Those last submitted, and whether they are the original's. A permissive change starts with those."""
    earlier = Submission.objects.filter(revision__report=revision.report_id).order_by("-pk")
    if (answers := earlier.values_list("answers", flat=True).first()) is not None:
        return answers, False
    original = originals.original_of(revision.report)
    return (original.submission.answers, True) if original else ({}, False)


def _draft(revision: Revision) -> Context:
    evaluation, options = devices.read(revision.report.device_id).evaluation, Options.of(revision)
    try:
        render_input = render_inputs.draft(evaluation, options, revision)
    except BadInput as error:
        return {"blocked": True, "obstacles": lines_of(error)}
    problems = [*obstacles(render_input.result, options), *originals.obstacles(render_input.original)]
    errors = {finding.message for finding in render_input.result.findings}
    return {
        "overview": overview(revision, render_input, evaluation),
        "seen": render_input.digest,
        "blocked": bool(problems),
        "obstacles": [problem.message for problem in problems if problem.message not in errors],
        "nameless_lab": not render_input.facts.lab.name,
        **_fonts(render_input),
        **_recalled(render_input),
    }


def _submitted(person: User, revision: Revision) -> Context:
    submissions = Submission.objects.select_related("submitted_by").defer("particulars", "evaluation", "result")
    submission = submissions.get(token=revision.submission)
    context: Context = {
        "submission": submission,
        "overview": submission.overview,
        "moved_on": revision.is_latest and revision.report.device.version != submission.device_version,
    }
    if revision.is_issued:
        issue = Issue.objects.defer("pdf").get(revision=revision)
        plain = not issue.copies.filter(is_plain=False).exists()
        context["compared_rules"] = [RecalledRule.model_validate(rule) for rule in issue.compared_rules]
        return context | {"issue": issue, "new_findings": issue.new_findings, "plain_copies": plain}
    barred = not LabProfile.current().authors_may_approve
    found = independent_review.independence(submission, person, authors_barred=barred)
    context |= {"authors_barred": barred, "is_author": found.is_editor}
    context |= {"objection": found.objection, "approvers": found.approvers}
    context["original_outdated"] = originals.objection(revision)
    context["seal"] = seal.status()
    try:
        render_input = render_inputs.frozen(submission)
    except render_inputs.ResultChanged as error:
        return context | {"result_changed": str(error)}
    context |= {"upgrade": render_input.upgrade, "new_findings": render_input.upgrade.new_findings}
    return context | _fonts(render_input) | _recalled(render_input) | {"nameless_lab": not render_input.facts.lab.name}


def _recalled(render_input: render_inputs.RenderInput) -> Context:
    """By the installed software, which is what approval goes by."""
    return recalled_rules.by_state(recalled_rules.with_comparisons(rules_to_compare(render_input.result)))


def _fonts(render_input: render_inputs.RenderInput) -> Context:
    try:
        return {"missing_characters": missing_characters(render_input)}
    except RenderError as error:
        return {"no_renderer": str(error)}


def _kinds(findings: list[Context], answers: Mapping[str, str], *, show_all: bool) -> list[Context]:
    """The findings by kind, each kind with the answer to all of it and each finding with its own."""
    by_kind = defaultdict(list)
    for finding in findings:
        by_kind[finding["severity"], finding["code"]].append(finding | {"own_answer": answers.get(finding["id"], "")})
    kinds = []
    for (severity, code), of_kind in by_kind.items():
        shown = of_kind if show_all else of_kind[:FINDINGS_SHOWN]
        kind = {"severity": severity, "code": code, "title": of_kind[0]["title"], "answer": answers.get(code, "")}
        kinds.append(kind | {"findings": shown, "count": len(of_kind), "more": len(of_kind) - len(shown)})
    return kinds


def _unchecked(regimes: list[Context]) -> list[Context]:
    """Those whose tables nobody at the lab has compared with the standard."""
    # Approval prints the installed tables, which an upgrade may have changed since the submission.
    compared = checks.current_checks()
    return [regime for regime in regimes if (regime["id"], checks.LIMITS) not in compared]
