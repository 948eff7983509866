"""Who entered a device's values, for the four-eyes rule."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from django.db.models import QuerySet

from labmpe.devices.models import Device
from labmpe.devices.services import Snapshot
from labmpe.devices.sheet import Sheet
from labmpe.devices.sheet.convert import from_evaluation
from labmpe.devices.sheet.differences import PLACEMENT, parent_in
from labmpe.devices.sheet.items import with_sources
from labmpe.exposure import Evaluation
from labmpe.lab import history
from labmpe.lab.models import Action, Change

Cell = tuple[str, str, str]


def unapproved_authors(snapshot: Snapshot, approved: Sequence[Evaluation]) -> set[int]:
    """The ids of those who entered a present value that none of the approved evaluations (oldest first) holds.

    Whoever cleared or removed a value of the last approved one counts too, and so does history before a duplication.
    """
    present = _cells(snapshot.sheet)
    earlier = [_cells(from_evaluation(evaluation, snapshot.sheet)) for evaluation in approved]
    values: set[tuple[Cell, str | None]] = {
        ((kind, source, field), text) for (kind, uid, field), text in present.items() for source in with_sources(uid)
    }
    values.difference_update(*(cells.items() for cells in earlier))
    values.update((cell, None) for cell in (earlier[-1].keys() - present.keys() if earlier else ()))
    authors = set()
    for actions in _lineage(snapshot.device):
        changes = Change.objects.filter(action__in=actions).exclude(label="")
        _follow_new_ids(changes, values, earlier)
        authors |= {actor for actor, cell, text in _entries(changes) if (cell, text) in values}
    return authors


def _follow_new_ids(
    changes: QuerySet[Change], values: set[tuple[Cell, str | None]], approved: list[dict[Cell, str]]
) -> None:
    """Adds to `values` where each stood before one action took it out of a part and put it into another.

    A file that comes back with other ids, or with none and a renamed mode, does that to readings that it keeps.
    """
    removals = changes.filter(new=None).values("action")
    rows = changes.filter(action__in=removals).exclude(field=PLACEMENT).order_by("-action_id")
    for _, group in groupby(rows.values_list("action", "kind", "uid", "field", "old", "new"), key=itemgetter(0)):
        edits = [((kind, uid, field), old, new) for _, kind, uid, field, old, new in group]
        put = {(cell[0], cell[2], new) for cell, old, new in edits if old is None and (cell, new) in values}
        values.update(
            (cell, old)
            for cell, old, new in edits
            if new is None and (cell[0], cell[2], old) in put and all(cells.get(cell) != old for cells in approved)
        )


def _cells(sheet: Sheet) -> dict[Cell, str]:
    """The radio that a mode belongs to, like a measurement's mode, is a value too: it decides what is summed."""
    return {
        (item.kind, item.uid, name): text
        for item in sheet.items.values()
        for name, text in (*item.values.items(), (PLACEMENT, item.parent))
    }


def _entries(changes: QuerySet[Change]) -> Iterator[tuple[int, Cell, str | None]]:
    """Who put what in which cell. Adding an empty part or reordering parts enters nothing."""
    rows = changes.values_list("action__actor", "kind", "uid", "field", "old", "new")
    for actor, kind, uid, field, old, new in rows.iterator():
        if field != PLACEMENT:
            yield actor, (kind, uid, field), new
        elif old and parent_in(old) != parent_in(new):
            yield actor, (kind, uid, field), parent_in(new)


def _lineage(device: Device) -> Iterator[QuerySet[Action]]:
    yield history.actions_on(device).filter(version__lte=device.version)
    while original := device.duplicated_from:
        yield history.actions_on(original).filter(version__lte=device.duplicated_at_version)
        device = original
