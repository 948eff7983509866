"""FCC IDs: their form, and those that a device contains because it has a copy of a module's radio."""

import re
from collections.abc import Iterable

from labmpe.devices.models import CopiedMode, Device, RadioOrigin
from labmpe.devices.sheet import Sheet
from labmpe.devices.sheet.items import Key

# 47 CFR 2.926: the grantee code, then a product code of up to 14 characters. The FCC gives out grantee codes of three
# characters that begin with a letter, and of five that begin with a digit.
_FORM = re.compile(r"([A-Z][A-Z0-9]{2}|[0-9][A-Z0-9]{4})[A-Z0-9-]{1,14}")


def split_ids(text: str) -> list[str]:
    return [part.strip() for part in re.split("[,;]", text) if part.strip()]


def malformed_ids(text: str) -> list[str]:
    return [fcc_id for fcc_id in split_ids(text) if not _FORM.fullmatch(fcc_id)]


def ids_of_new_copy(device: Device, before: Sheet, after: Sheet, chosen: str) -> str:
    """Those of `chosen` that the device contains only because of copies. One that a person entered is not."""
    entered = _folded([_contained(before)]) - _folded(_ids_of_copies(device, before))
    from_copies = _folded([_contained(after)]) - entered
    return ", ".join(fcc_id for fcc_id in split_ids(chosen) if fcc_id.casefold() in from_copies)


def match_ids_to_copies(device: Device, before: Sheet, after: Sheet) -> list[str]:
    """Leaves an ID in `after` for as long as any radio or mode that came with it is there. Gives the dropped IDs.

    An ID that a person took out stays out, until a copy of that module comes back.
    """
    if _radios_and_modes(before) == _radios_and_modes(after):
        return []
    spelled = {fcc_id.casefold(): fcc_id for ids in _ids_of_copies(device, after) for fcc_id in split_ids(ids)}
    was, now = _folded(_ids_of_copies(device, before)), set(spelled)
    contained = split_ids(_contained(after))
    dropped = [fcc_id for fcc_id in contained if fcc_id.casefold() in was - now]
    needed = ((now - was) | (now & _folded([_contained(before)]))) - _folded(contained)
    if dropped or needed:
        kept = [fcc_id for fcc_id in contained if fcc_id not in dropped]
        after.device.put("contains_fcc_id", ", ".join([*kept, *(spelled[each] for each in sorted(needed))]))
    return dropped


def _radios_and_modes(sheet: Sheet) -> set[Key]:
    return {item.key for item in (*sheet.children("radio"), *sheet.all_modes())}


def _contained(sheet: Sheet) -> str:
    return sheet.device.values.get("contains_fcc_id", "")


def _folded(texts: Iterable[str]) -> set[str]:
    return {fcc_id for text in texts for fcc_id in split_ids(text.casefold())}


def _ids_of_copies(device: Device, sheet: Sheet) -> list[str]:
    radios = RadioOrigin.objects.filter(device=device).values_list("radio_uid", "fcc_ids")
    modes = CopiedMode.objects.filter(origin__device=device).values_list("uid", "origin__fcc_ids")
    of_radios = [ids for uid, ids in radios if ("radio", uid) in sheet.items]
    return of_radios + [ids for uid, ids in modes if ("mode", uid) in sheet.items]
