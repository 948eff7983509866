"""The entered values that differ between two evaluations."""

from collections.abc import Iterator
from typing import cast

from labmpe.devices.sheet import Item, Sheet
from labmpe.devices.sheet.convert import from_evaluation
from labmpe.devices.sheet.differences import PLACEMENT, as_changes, differences, parent_in, words_for
from labmpe.devices.sheet.fields import DEFAULTS
from labmpe.devices.sheet.items import Key
from labmpe.exposure import Evaluation
from labmpe.lab.models import Change

EntryLine = tuple[str, str, str, str]
"""Place, what, old and new."""


def every_change(old: Evaluation, new: Evaluation) -> Iterator[EntryLine]:
    """For a reviewer."""
    for change in _changes(*_sheets(old, new)):
        yield change.place, change.label, change.shown_old, change.shown_new


def printed_changes(old: Evaluation, new: Evaluation) -> Iterator[EntryLine]:
    """For a report's reader: a radio or a mode that was added or removed is one line, and a default is named."""
    before, after = _sheets(old, new)
    for change in _changes(before, after):
        key = cast(Key, (change.kind, change.uid))
        was, now = change.shown_old, change.shown_new
        if key not in before.items or key not in after.items:
            sheet, other = (after, before) if key in after.items else (before, after)
            if not _is_listed(sheet, other, sheet.items[key], change.field):
                continue
        elif change.kind == "device" and (default := DEFAULTS.get(change.field)):
            default = words_for(after, "device", change.field, default) or default
            was, now = was or default, now or default
        if was != now:
            yield change.place, change.label, was, now


def _is_listed(sheet: Sheet, other: Sheet, item: Item, field: str) -> bool:
    """For a cell of an item that `sheet` has and `other` lacks."""
    if item.kind in ("mode", "measurement") and sheet.parent_of(item).key not in other.items:
        return False
    return field == PLACEMENT if item.kind in ("radio", "mode") else field != "name"


def _sheets(old: Evaluation, new: Evaluation) -> tuple[Sheet, Sheet]:
    before = from_evaluation(old)
    return before, from_evaluation(new, before)


def _changes(before: Sheet, after: Sheet) -> Iterator[Change]:
    for change in as_changes(before, after, differences(before, after)):
        only_reordered = change.field == PLACEMENT and parent_in(change.old) == parent_in(change.new)
        if change.label and not only_reordered:
            yield change
