"""The frequencies that an antenna table names: "2.4 GHz", "5150-5250", "UNII-1/2A", "LTE B13", "2450 MHz"."""

import re
from decimal import Decimal
from typing import Literal, NamedTuple

from labmpe.exposure.evaluation.numbers import meanings
from labmpe.exposure.evaluation.quantities import FREQUENCY
from labmpe.tabular.vocabulary import bands, cellular
from labmpe.tabular.vocabulary.bands import BandEdges

WHOLE_WIFI_BANDS: dict[str, BandEdges] = {
    "2.4 GHz": (Decimal(2400), Decimal("2483.5")),
    "5 GHz": (Decimal(5150), Decimal(5850)),
    "6 GHz": (Decimal(5925), Decimal(7125)),
}
"""By the names that `bands.family` gives."""

_NUMBER = r"\d+(?:[.,]\d+)*"
_RANGE = re.compile(rf"(?<![\w.,])({_NUMBER}) ?(?:[mg]hz|g\b)? ?(?:[-–—−~〜]|to) ?({_NUMBER}) ?([mg]hz|g\b)?")
_SUB_BAND = r"[1-8](?: ?(?:[ace]|ext\w*))?(?![a-z\d.,]| ?g)"
_UNII = re.compile(rf"u-?nii[ -]?(?:band )?({_SUB_BAND}(?: ?(?:[/&+]|and) ?{_SUB_BAND})*)")
_NUMBERED = re.compile(r"(?<![a-z])(?:band|b|n)[ .-]?(\d{1,3}(?: ?[/&+] ?\d{1,3})*)(?![\d.]| ?[mg])")
_CELLULAR = re.compile(r"(?<![a-z])(?:lte|wcdma|umts|gsm|nr|[ft]dd|n\d)")
_GIGAHERTZ = re.compile(rf"(?<![\d.,])({_NUMBER}(?: ?[/&+] ?{_NUMBER})*) ?g(?:hz)?(?![a-z])")
_MEGAHERTZ = re.compile(rf"(?<![\w.,])({_NUMBER}) ?mhz|^(\d[\d.,]{{2,}})$|(?:@|\bat) ?(\d{{3,5}})\b")
_NAME = re.compile(r"bluetooth|\b(?:bt|ble)\b|wi-?fi ?6e|2g4")
_PARTS = re.compile(r" ?(?:[/&+]|and) ?")
# Test reports number the four parts of the 5 GHz band from 1 to 4, so their "Band 4" is U-NII-3.
_UNII_OF_BAND = {"1": "1", "2": "2a", "3": "2c", "4": "3", "5": "5", "6": "6", "7": "7", "8": "8"}


class Span(NamedTuple):
    mhz: BandEdges
    kind: Literal["range", "whole", "point", "numbered"] = "range"
    """A "whole" band is named, so it holds for all of a device's channels there. "Band 2" is only "numbered"."""
    cellular_mhz: BandEdges | None = None
    """What a numbered band is if it is cellular and not Wi-Fi."""


def split_bands(text: str) -> tuple[list[Span], str]:
    """The bands in plain text, and the rest of the text. A stated range comes before a name beside it."""
    found: list[list[Span]] = []
    rest = text
    for pattern, read in (
        (_UNII, _unii),
        (_RANGE, _range),
        (_NUMBERED, _numbered),
        (_GIGAHERTZ, _gigahertz),
        (_MEGAHERTZ, _megahertz),
        (_NAME, _name),
    ):
        found.append([])
        for match in list(pattern.finditer(rest)):
            if spans := read(match, text):
                found[-1] += spans
                rest = rest.replace(match[0], " ", 1)
    unii, ranges, numbered, gigahertz, megahertz, names = found
    if not any(found) and (number := cellular.band_number(text)):
        return [Span(cellular.uplink(number))], ""
    exact = ranges or unii or numbered
    families = {bands.family(bands.middle(span.mhz)) for span in exact}
    if exact and _CELLULAR.search(text):
        return exact, rest
    others = [span for span in (*gigahertz, *megahertz, *names) if bands.family(bands.middle(span.mhz)) not in families]
    return list(dict.fromkeys([*exact, *others])), rest


def _in_mhz(text: str, unit: str) -> Decimal | None:
    if not (numbers := meanings(text)):
        return None
    is_gigahertz = unit.startswith("g") or (not unit and max(numbers) < 100)
    mhz = Decimal(f"{min(numbers).scaleb(3):f}") if is_gigahertz else max(numbers)
    return mhz if mhz in FREQUENCY else None


def _range(match: re.Match[str], text: str) -> list[Span]:
    unit = match[3] or ("ghz" if "ghz" in text and "mhz" not in text and len(match[1]) < 3 else "")
    low, high = _in_mhz(match[1], unit), _in_mhz(match[2], unit)
    is_count = not unit and len(match[1]) < 3  # as in "Ant 1-4"
    return [Span((low, high))] if low and high and low < high and not is_count else []


def _unii(match: re.Match[str], text: str) -> list[Span]:
    found = []
    for part in _PARTS.split(match[1]):
        found += [
            bands.named_in(f"unii-{one}")
            for one in (["2a", "2c"] if part == "2" and not re.search("2 ?[ce]", text) else [part])
        ]
    return [Span(band) for band in found if band] if all(found) else []


def _numbered(match: re.Match[str], text: str) -> list[Span]:
    spans = []
    for number in _PARTS.split(match[1]):
        uplink = cellular.uplink(known) if (known := cellular.band_number(f"b{number}")) else None
        wifi = (
            None
            if _CELLULAR.search(text) or number not in _UNII_OF_BAND
            else bands.named_in(f"unii-{_UNII_OF_BAND[number]}")
        )
        if wifi:
            is_sure = not uplink or re.search(r"[56] ?g|wi-?fi|wlan", text)
            spans.append(Span(wifi) if is_sure else Span(wifi, "numbered", uplink))
        elif uplink:
            spans.append(Span(uplink))
        else:
            return []
    return spans


def _gigahertz(match: re.Match[str], text: str) -> list[Span]:
    spans = []
    for number in _PARTS.split(match[1]):
        mhz = _in_mhz(number, "ghz")
        if band := bands.named_in(f"{number}g"):
            spans.append(Span(band, "whole" if band in WHOLE_WIFI_BANDS.values() else "range"))
        elif mhz and (match[0].endswith("hz") or not number.isdigit()):  # "4G" is no frequency
            spans.append(Span((mhz, mhz), "point"))
        else:
            return []
    return spans


def _megahertz(match: re.Match[str], text: str) -> list[Span]:
    mhz = _in_mhz(match[1] or match[2] or match[3], "mhz")
    return [Span((mhz, mhz), "point")] if mhz and (match[1] or mhz > 100) else []


def _name(match: re.Match[str], text: str) -> list[Span]:
    return [Span(band, "whole")] if (band := bands.named_in(match[0])) else []
