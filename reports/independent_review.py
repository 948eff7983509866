"""Who may not approve a submission: whoever submitted it, and whoever made a change that nobody else has approved."""

from collections.abc import Collection
from typing import NamedTuple

from labmpe.lab.models import LabProfile, User
from labmpe.messages import say
from reports.editors import unapproved_editors
from reports.models import Submission


def objections(person: User, tokens: Collection[str], *, authors_barred: bool) -> dict[str, str]:
    """Why a reviewer may not approve these submissions, by token. Administrators are no exception."""
    submissions = Submission.objects.filter(token__in=tokens)
    # A revision that they submitted before, and someone else has submitted again, is still theirs.
    submitted = submissions.filter(revision__submissions__submitted_by=person).values_list("token", flat=True)
    editors = unapproved_editors(tokens, [person.pk]) if authors_barred else {}
    found = {token: say("independent-review.editor") for token, people in editors.items() if people}
    return found | {token: say("independent-review.submitter") for token in submitted}


def objection(person: User, token: str, *, authors_barred: bool) -> str:
    return objections(person, [token], authors_barred=authors_barred).get(token, "")


class Independence(NamedTuple):
    """Of one submission, as one person sees it."""

    approvers: list[User]
    """Everyone who may approve it."""
    is_editor: bool
    objection: str


def independence(submission: Submission, person: User | None, *, authors_barred: bool) -> Independence:
    """Reads the device's history once. It is for showing: an approval asks `objection`."""
    reviewers = list(User.objects.filter(is_reviewer=True, is_active=True).order_by("full_name", "username"))
    submitters = set(Submission.objects.filter(revision=submission.revision_id).values_list("submitted_by", flat=True))
    asked = {each.pk for each in (*(reviewers if authors_barred else ()), person) if each}
    editors = unapproved_editors([submission.token], asked)[submission.token] if asked else set()
    barred = dict.fromkeys(editors if authors_barred else (), say("independent-review.editor"))
    barred |= dict.fromkeys(submitters, say("independent-review.submitter"))
    allowed = [reviewer for reviewer in reviewers if reviewer.pk not in barred]
    return Independence(allowed, bool(person and person.pk in editors), barred.get(person.pk, "") if person else "")


def approvers(submission: Submission) -> list[User]:
    return independence(submission, None, authors_barred=not LabProfile.current().authors_may_approve).approvers
