"""Giving each band the highest gain that passes."""

from labmpe.devices.editing.cells import set_cell
from labmpe.devices.editing.parts import Done
from labmpe.devices.services import Snapshot
from labmpe.devices.sheet import Sheet
from labmpe.exposure import BadInput
from labmpe.exposure.advice.max_gain import highest_gains
from labmpe.exposure.display import as_text
from labmpe.lab.errors import Stale
from labmpe.messages import say


def set_highest_gains(sheet: Sheet, current: Snapshot, *, version: int, radios: list[str], lower: bool) -> Done:
    """`version` is that of the table that the person saw. Any change to the device can change every gain.

    A gain that was entered may be the real antenna's, so it is lowered only if the person says so with `lower`.
    """
    if version != current.device.version:
        raise Stale(say("editing.highest-gain.stale", person=current.device.changed_by))
    if not radios:
        raise BadInput.at("", say("editing.dialog.no-radio"))
    names = [sheet.find("radio", uid).name for uid in radios]
    gains = highest_gains(current.evaluation, names)
    for path, _, mode in current.evaluation.modes():
        if path in gains:
            if not lower and mode.directional_gain_dbi is not None and mode.directional_gain_dbi > gains[path]:
                raise BadInput.at(
                    mode.name,
                    say(
                        "editing.highest-gain.too-high",
                        gain_dbi=as_text(mode.directional_gain_dbi),
                        allowed_dbi=gains[path],
                    ),
                )
            set_cell(sheet, sheet.find("mode", mode.id or ""), "directional_gain_dbi", as_text(gains[path]))
    return Done(say("history.modes.set-highest-gain", count=len(gains), radios="; ".join(names)))
