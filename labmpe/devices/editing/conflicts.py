"""Why a typed cell was not saved, where only history knows: who changed it since, or where it was."""

from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple

from django.db.models import Max

from labmpe.devices.services import Snapshot
from labmpe.devices.sheet import Kind
from labmpe.devices.sheet.differences import PLACEMENT, words_for
from labmpe.exposure.errors import quote
from labmpe.lab import history
from labmpe.lab.models import Change
from labmpe.messages import say


class _LastChange(NamedTuple):
    person: str
    place: str


class Conflicts:
    """For the parts of one save. History is read once, and only if a cell needs it."""

    def __init__(self, current: Snapshot, uids: Collection[str]) -> None:
        self.current, self.uids = current, uids

    @cached_property
    def _last_changes(self) -> dict[tuple[str, str, str], _LastChange]:
        changes = Change.objects.filter(action__in=history.actions_on(self.current.device), uid__in=self.uids)
        newest = changes.values("kind", "uid", "field").annotate(newest=Max("id")).values("newest")
        rows = Change.objects.filter(pk__in=newest).values_list("kind", "uid", "field", "action__actor_name", "place")
        return {(kind, uid, name): _LastChange(person, place) for kind, uid, name, person, place in rows}

    def removed(self, kind: Kind, uid: str) -> str:
        last = self._last_changes.get((kind, uid, PLACEMENT))
        return say("editing.cell.removed", place=last.place) if last else say("editing.cell.part-removed")

    def changed(self, kind: Kind, uid: str, name: str, stored: str) -> str:
        words = quote(words_for(self.current.sheet, kind, name, stored) or stored)
        if (last := self._last_changes.get((kind, uid, name))) is None:
            return say("editing.conflict.changed", text=words) if stored else say("editing.conflict.cleared")
        if stored:
            return say("editing.conflict.changed-by", person=last.person, text=words)
        return say("editing.conflict.cleared-by", person=last.person)
