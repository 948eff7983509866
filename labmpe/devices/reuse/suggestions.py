"""Companies and antennas that were entered before, to offer while someone types."""

import re
from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime
from typing import TypedDict

from django.db.models import Exists, Max, OuterRef

from labmpe.devices.models import Antenna, AntennaGain, Device
from labmpe.devices.search import has_every_word, search_words
from labmpe.devices.sheet.fields import gain_band, gain_cells
from labmpe.devices.sheet.items import GAIN
from labmpe.messages import say

MAX_SUGGESTIONS = 8
MAX_ANTENNAS_READ = 400
"""The newest matches, among which the different ones are found."""
# A name such as "Ant 1", "ANT2 (2)" or "Chain 0" says where an antenna is, and not which part it is.
_POSITION_NAME = re.compile(r"(ant(enna)?|chain|port)?[ ._-]*([0-9]*|[a-z])( \([0-9]+\))?", re.IGNORECASE)
_ANTENNA_CELLS = ("model", "type", "size_cm")
"""Not the cable loss, which belongs to the product and would lower its exposure."""


class FieldSuggestion(TypedDict):
    title: str
    detail: str
    values: dict[str, str]


def companies(words: str) -> list[FieldSuggestion]:
    """Applicants and manufacturers alike, since one is often the other. The last used come first."""
    found: list[tuple[str, str | None, datetime]] = []
    for role in ("applicant", "manufacturer"):
        devices = Device.objects.filter(has_every_word(words, (role,)), **{f"{role}__gt": ""})
        rows = devices.values_list(role, f"{role}_address").annotate(used=Max("changed_at")).order_by("-used")
        found += rows[: 2 * MAX_SUGGESTIONS]
    newest = dict.fromkeys(
        (name, address or "") for name, address, _ in sorted(found, key=lambda r: r[2], reverse=True)
    )
    with_address = {name for name, address in newest if address}
    return [
        FieldSuggestion(title=name, detail=", ".join(address.splitlines()), values={"name": name, "address": address})
        for name, address in newest
        if address or name not in with_address
    ][:MAX_SUGGESTIONS]


def antennas(words: str) -> list[FieldSuggestion]:
    """Those with a gain. One part that was entered with different gains is offered once for each."""
    has_gain = Exists(AntennaGain.objects.filter(owner=OuterRef("pk")))
    matches = Antenna.objects.filter(has_every_word(words, ("name", "model", "type")), has_gain).order_by("-pk")
    rows = list(matches.values_list("pk", "device__name", "name", *_ANTENNA_CELLS)[:MAX_ANTENNAS_READ])
    gains = defaultdict(list)
    entries = AntennaGain.objects.filter(owner__in=[row[0] for row in rows]).order_by("position")
    for owner, band, dbi in entries.values_list("owner", "band_mhz", "dbi"):
        gains[owner].append((band, dbi))
    found: dict[frozenset[tuple[str, str]], FieldSuggestion] = {}
    for pk, device_name, name, *texts in rows:
        values = {cell: text for cell, text in zip(_ANTENNA_CELLS, texts, strict=True) if text}
        if not _POSITION_NAME.fullmatch(name):
            values["name"] = name
        searched = " ".join(values.values()).casefold()
        if all(word in searched for word in search_words(words.casefold())):
            title = values.get("model") or values.get("name") or values.get("type", name)
            values |= gain_cells(gains[pk])
            antenna = describe_antenna({k: v for k, v in values.items() if v != title})
            detail = " · ".join((antenna, say("reuse.suggestion.device", device=device_name)))
            key = frozenset((values | {"name": title}).items())
            found.setdefault(key, FieldSuggestion(title=title, detail=detail, values=values))
    return list(found.values())[:MAX_SUGGESTIONS]


def describe_antenna(cells: Mapping[str, str]) -> str:
    gains = [(gain_band(name.removeprefix(GAIN)), dbi) for name, dbi in cells.items() if name.startswith(GAIN)]
    parts = [cells[name] for name in ("model", "type") if name in cells]
    parts += [
        say("reuse.suggestion.gain", dbi=dbi, band_mhz=band) if band else f"{dbi} dBi" for band, dbi in gains
    ] or [say("reuse.suggestion.no-gain")]
    if float(loss := cells.get("cable_loss_db", 0)):
        parts.append(say("reuse.suggestion.cable-loss", loss_db=loss))
    return ", ".join(parts)
