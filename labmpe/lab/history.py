"""Recording and reading history. Record in the transaction that makes the change."""

from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from django.db.models import Model, QuerySet

from labmpe.lab import bulk
from labmpe.lab.models import Action, Change, User
from labmpe.messages import say


class ChangeValues(NamedTuple):
    """The columns of a `Change`. A large paste makes thousands, and a model takes ten times as long to build."""

    place: str
    label: str
    old: str | None
    new: str | None
    kind: str
    uid: str
    field: str
    old_words: str | None
    new_words: str | None


_values_of = attrgetter(*ChangeValues._fields)


def record(
    *,
    actor: User | None,
    subject: Model,
    summary: str,
    changes: Sequence[Change | ChangeValues] = (),
    version: int | None = None,
    undoes: int | None = None,
) -> Action:
    action: Action = Action.objects.create(
        actor=actor,
        actor_name=str(actor) if actor else "Command line",
        subject=str(subject._meta.model_name),
        subject_id=subject.pk,
        version=version,
        summary=summary,
        undoes_id=undoes,
    )
    action_id = action.pk
    bulk.insert_values(Change, ["action", *ChangeValues._fields], [(action_id, *_values_of(each)) for each in changes])
    return action


def actions_on(subject: Model) -> QuerySet[Action]:
    """Newest first."""
    return Action.objects.filter(subject=subject._meta.model_name, subject_id=subject.pk).order_by("-id")


def summary_of_undoing(subject: Model, action: Action) -> str:
    """Undoing and redoing take turns, and both name the first action.

    An undo that an earlier version stored does not say what it undoes, so it counts as a first action.
    """
    actions = actions_on(subject)
    undone = dict(actions.filter(undoes__isnull=False).values_list("pk", "undoes")) if action.undoes_id else {}
    first, is_redo = action.pk, False
    while first in undone:
        first, is_redo = undone[first], not is_redo
    summary = actions.get(pk=first).summary if undone else action.summary
    return say("history.cells.redid" if is_redo else "history.cells.undid", summary=summary)
