"""Approving, which issues the files, and withdrawing."""

from collections.abc import Collection
from hashlib import sha256

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from labmpe import __version__
from labmpe.exposure import BadInput
from labmpe.exposure.recalled import rules_to_compare
from labmpe.lab.access import require
from labmpe.lab.errors import WrongState
from labmpe.lab.models import Change, LabProfile, Role, User
from labmpe.lab.passwords import confirm_password
from labmpe.messages import say
from reports import (
    documents,
    independent_review,
    issued_files,
    lookup,
    mail,
    originals,
    recalled_rules,
    render_inputs,
    seal,
)
from reports.documents import MEDIA_TYPES, Format
from reports.models import Issue, Revision, State, Submission
from reports.recalled_rules import RecalledRule
from reports.services import steps

MAX_CHARACTERS_NAMED = 20


def approve(
    *,
    actor: User,
    report_id: int,
    submission: str | None,
    password: str,
    request: HttpRequest,
    accept_missing_characters: bool = False,
    new_findings_seen: Collection[str] | None = None,
) -> Revision:
    """Call it outside a transaction. Raises RenderError, with nothing approved, if a file cannot be made or sealed.

    `new_findings_seen` has the ids of those findings since the submission that the reviewer was shown.
    """
    revision = steps.latest(report_id)
    _check(actor, revision, submission)
    confirm_password(request, actor, password)
    lab_seal = seal.load()
    issue = Issue(approver_name=str(actor), approver_title=actor.title, issued_on=timezone.localdate())
    render_input = render_inputs.frozen(Submission.objects.get(token=revision.submission))
    rules = rules_to_compare(render_input.result)
    recalled_rules.require_compared(rules)
    render_input.amend(approver=render_inputs.signature_of(actor, issue.issued_on), issued_on=issue.issued_on)
    issue.new_findings = list(render_input.upgrade.new_findings)
    if new_findings_seen is not None and any(each["id"] not in new_findings_seen for each in issue.new_findings):
        raise WrongState(say("review.approval.new-findings"))
    missing = missing_characters(render_input)
    if missing and not accept_missing_characters:
        raise BadInput.at("accept_missing_characters", say("review.approval.no-font", characters=missing))
    files = _render(render_input)
    if lab_seal:
        files["pdf"] = lab_seal.sign(files["pdf"], reason=say("seal.reason", revision=revision))
        issue.sealed_by, issue.seal_fingerprint = lab_seal.holder, lab_seal.fingerprint
    # Anything may have happened during the render: to the report, the approver, the lab's rule or its comparisons.
    with transaction.atomic(durable=True):
        revision = steps.lock(report_id)
        issue.authors_barred = _check(User.objects.get(pk=actor.pk), revision, submission)
        issue.compared_rules = [rule.model_dump(mode="json") for rule in recalled_rules.require_compared(rules)]
        return _store(actor, revision, issue, files, missing)


def _render(render_input: render_inputs.RenderInput) -> dict[Format, bytes]:
    try:
        return {kind: documents.render_in_child(render_input.result, render_input.facts, kind) for kind in MEDIA_TYPES}
    except documents.RenderError as error:
        raise documents.RenderError(say("review.approval.not-rendered", error=error)) from error


def missing_characters(render_input: render_inputs.RenderInput) -> str:
    """Those that no installed font prints, in words; or nothing."""
    missing = documents.missing_glyphs(render_input.result, render_input.facts)
    named = ", ".join(f"{character} (U+{ord(character[0]):04X})" for character in missing[:MAX_CHARACTERS_NAMED])
    more = len(missing) - MAX_CHARACTERS_NAMED
    return say("review.approval.more-characters", characters=named, more=more) if more > 0 else named


def _check(actor: User, revision: Revision, token: str | None) -> bool:
    """Raises unless the actor may approve this submission now. Gives whether the lab bars authors."""
    require(actor, Role.REVIEWER)
    steps.expect(revision, State.IN_REVIEW, refusal="review.cannot.approve")
    if revision.submission != token:
        raise WrongState(say("review.approval.other-submission"))
    if outdated := originals.objection(revision):
        raise WrongState(outdated)
    barred = not LabProfile.current().authors_may_approve
    if objection := independent_review.objection(actor, revision.submission, authors_barred=barred):
        raise PermissionDenied(objection)
    return barred


def _store(actor: User, revision: Revision, issue: Issue, files: dict[Format, bytes], missing: str) -> Revision:
    earlier = Revision.objects.filter(report=revision.report_id)
    earlier.filter(is_last_issued=True).update(is_last_issued=False)
    earlier.filter(state=State.APPROVED).update(state=State.SUPERSEDED)
    issue.revision = revision
    issued_files.store(issue, files)
    revision.state, revision.is_last_issued, revision.sha256 = State.APPROVED, True, sha256(issue.pdf).hexdigest()
    revision.approved_by, revision.approved_at = actor, timezone.now()
    facts = {
        "Submission": revision.submission,
        "SHA-256": revision.sha256,
        "Software version": __version__,
        "Reviewers may approve their own values": "no" if issue.authors_barred else "yes",
        **({"Seal": f"{issue.sealed_by}, SHA-256 {issue.seal_fingerprint}"} if issue.seal_fingerprint else {}),
        **({"Accepted without a font": missing} if missing else {}),
    }
    unanswered = [
        Change(place=finding["message"], label="Approved without an answer", new=finding["title"])
        for finding in issue.new_findings
    ]
    compared = [
        Change(
            place=str(rule),
            label="Compared with the lab's copy",
            new=f"{rule.compared_by}, {timezone.localtime(rule.compared_at):%Y-%m-%d %H:%M %Z}",
        )
        for rule in map(RecalledRule.model_validate, issue.compared_rules)
    ]
    event = say("review.event.approved", number=revision.number)
    mail.tell(steps.involved(revision), actor=actor, revision=revision, event=event)
    return steps.record(actor, revision, event, changes=[*steps.facts(revision, facts), *compared, *unanswered])


@transaction.atomic
def withdraw(*, actor: User, report_id: int, reason: str, version: int | None = None) -> Revision:
    """The PDF stays on record, and Verify calls it withdrawn. A next revision stays a draft, or in review."""
    require(actor, Role.REVIEWER)
    latest = steps.lock(report_id)
    revision = lookup.last_issued(report_id) or latest
    steps.expect(revision, State.APPROVED, refusal="review.cannot.withdraw", version=version)
    revision.state, revision.state_reason = State.WITHDRAWN, steps.required_reason(reason)
    event = say("review.event.withdrew", number=revision.number)
    mail.tell(steps.involved(revision), actor=actor, revision=revision, event=event, text=revision.state_reason)
    return steps.record(actor, revision, event, text=revision.state_reason)
