"""What this process last saved or opened of each device, so that the next save need not load and validate it again.

An entry is used only if the device's row, read under its lock, still has the random token that it had when the
entry was made. A write by another process, a rollback and a restored backup all leave another token there.
"""

from threading import Lock
from typing import NamedTuple

from labmpe.devices.models import Device
from labmpe.devices.sheet import Sheet
from labmpe.exposure import Result

MAX_ITEMS = 10_000
"""In all the sheets together, at about 3 kB each. The newest sheet is kept whatever its size."""


class SavedState(NamedTuple):
    token: str
    version: int
    sheet: Sheet
    result: Result


_entries: dict[int, SavedState] = {}
"""By the device's id, oldest first."""
_lock = Lock()


def take(device: Device) -> SavedState | None:
    """The entry is removed, so no two threads ever hold the same sheet."""
    with _lock:
        entry = _entries.pop(device.pk, None)
    return entry if entry and (entry.token, entry.version) == (device.content_token, device.version) else None


def keep(device: Device, sheet: Sheet, result: Result) -> None:
    """The caller gives up the sheet: nothing else may hold it."""
    if not device.content_token:  # It has not been written since the first release.
        return
    entry = SavedState(device.content_token, device.version, sheet, result)
    with _lock:
        _entries.pop(device.pk, None)
        _entries[device.pk] = entry
        size = sum(len(each.sheet.items) for each in _entries.values())
        while size > MAX_ITEMS and len(_entries) > 1:
            size -= len(_entries.pop(next(iter(_entries))).sheet.items)
