"""Recording and reading history. Record in the transaction that makes the change."""

from collections.abc import Sequence

from django.db.models import Model, QuerySet

from labmpe.lab import bulk
from labmpe.lab.models import Action, Change, User


def record(
    *, actor: User | None, subject: Model, summary: str, changes: Sequence[Change] = (), version: int | None = None
) -> Action:
    action: Action = Action.objects.create(
        actor=actor,
        actor_name=str(actor) if actor else "Command line",
        subject=str(subject._meta.model_name),
        subject_id=subject.pk,
        version=version,
        summary=summary,
    )
    for change in changes:
        change.action_id = action.pk
    bulk.insert(changes)
    return action


def actions_on(subject: Model) -> QuerySet[Action]:
    """Newest first."""
    return Action.objects.filter(subject=subject._meta.model_name, subject_id=subject.pk).order_by("-id")
