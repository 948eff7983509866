"""What the transitions share."""

from collections.abc import Sequence

from django.utils import timezone

from labmpe.exposure import BadInput
from labmpe.lab import history
from labmpe.lab.errors import Stale, WrongState
from labmpe.lab.models import Change, User
from labmpe.messages import say
from reports import numbers, options
from reports.models import Comment, Report, Revision, State

_STATE_CODES: dict[str, str] = {
    State.DRAFT: "review.state.draft",
    State.IN_REVIEW: "review.state.in-review",
    State.APPROVED: "review.state.approved",
    State.SUPERSEDED: "review.state.superseded",
    State.WITHDRAWN: "review.state.withdrawn",
    State.DISCARDED: "review.state.discarded",
}


def latest(report_id: int) -> Revision:
    """Raises Revision.DoesNotExist."""
    return Revision.objects.select_related("report").get(report=report_id, is_latest=True)


def lock(report_id: int) -> Revision:
    """The latest revision, which nobody else changes until the caller's transaction ends."""
    # Two queries: after waiting for a lock, PostgreSQL rereads the locked row but not the rows joined to it.
    Report.objects.select_for_update(no_key=True).filter(pk=report_id).first()
    return latest(report_id)


def expect(revision: Revision, *states: State, refusal: str, version: int | None = None) -> Revision:
    """`refusal` is the code of the message that says what cannot be done in any other state."""
    if revision.state not in states:
        raise WrongState(f"{say(_STATE_CODES[revision.state], revision=revision)} {say(refusal)}")
    if version is not None and version != revision.report.version:
        raise Stale(say("review.stale"))
    return revision


def required_reason(text: str) -> str:
    if reason := options.note("reason", text):
        return reason
    raise BadInput.at("reason", say("review.no-reason"))


def set_search_text(revision: Revision, *more: str | None) -> None:
    words = (revision.report.number, revision.parent_number, revision.device_name, revision.model, revision.fcc_id)
    original = revision.report.original
    revision.search_text = numbers.folded("\n".join(filter(None, (*words, original.number if original else "", *more))))


def record(
    actor: User, revision: Revision, event: str, *, text: str = "", changes: Sequence[Change] = (), thread: bool = True
) -> Revision:
    """Saves the revision, and enters the event in the report's history and thread."""
    report = revision.report
    report.version += 1
    report.save()
    revision.changed_at = timezone.now()
    revision.save()
    summary = f"{event}: {text}" if text else event
    history.record(actor=actor, subject=report, summary=summary, changes=changes, version=report.version)
    if thread:
        Comment.objects.create(report=report, author=actor, event=event, text=text)
    return revision


def facts(revision: Revision, values: dict[str, str]) -> list[Change]:
    """History rows for what an event fixed."""
    place = say("review.history-place", number=revision.number)
    return [Change(place=place, label=label, new=value) for label, value in values.items()]


def involved(revision: Revision) -> list[User]:
    """Whoever has written in the report's thread or moved it along."""
    authors = Comment.objects.filter(report=revision.report_id).values("author")
    return [revision.owner, *User.objects.filter(pk__in=authors)]
