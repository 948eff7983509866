from typing import Any, NoReturn, TypeVar

from django.db import models
from django.utils import timezone

from labmpe.lab.fields import OptionalText
from labmpe.lab.models.people import User
from labmpe.messages import say

M = TypeVar("M", bound=models.Model)


class AppendOnlyQuerySet(models.QuerySet[M]):
    def update(self, **values: Any) -> NoReturn:
        raise TypeError(say("history.store.never-changed"))

    def delete(self) -> NoReturn:
        raise TypeError(say("history.store.never-deleted"))


class AppendOnly(models.Model):
    class Meta:
        abstract = True

    def save(self, **options: Any) -> None:
        super().save(**{**options, "force_insert": True})

    def delete(self, *arguments: Any, **options: Any) -> NoReturn:
        raise TypeError(say("history.store.never-deleted"))


class Action(AppendOnly):
    """One thing that someone did to one subject: a device, a report, a person or the lab."""

    at = models.DateTimeField(default=timezone.now)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", help_text="None: the command line")
    actor_name = models.TextField()
    subject = models.CharField(max_length=40)
    subject_id = models.BigIntegerField()
    version = models.IntegerField(null=True, help_text="The subject's version after it, where it has one")
    summary = models.TextField()
    undoes = models.ForeignKey(
        "self", models.PROTECT, null=True, db_index=False, related_name="+", help_text="The action that it takes back"
    )

    objects = AppendOnlyQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["subject", "subject_id", "id"], name="action_by_subject")]

    def __str__(self) -> str:
        return self.summary


class Change(AppendOnly):
    """One value that an action changed. Names are frozen as text, so it reads the same after a renaming."""

    action = models.ForeignKey(Action, models.PROTECT, related_name="changes")
    place = models.TextField(blank=True)
    label = models.TextField(blank=True, help_text="Empty for bookkeeping that is not shown")
    old = OptionalText()
    new = OptionalText()
    kind = models.CharField(max_length=20, blank=True)
    uid = models.TextField(blank=True)
    field = models.TextField(blank=True)
    old_words = OptionalText(help_text="Set where the stored value is not one to read, such as an antenna's id")
    new_words = OptionalText()

    objects = AppendOnlyQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.label}: {self.shown_old} → {self.shown_new}"

    @property
    def shown_old(self) -> str:
        return (self.old if self.old_words is None else self.old_words) or ""

    @property
    def shown_new(self) -> str:
        return (self.new if self.new_words is None else self.new_words) or ""
