"""Cellular bands by their names: "B13", "LTE Band 13", "WCDMA V", "n77", "GSM 850"; and the FCC's caps on them."""

import re
import tomllib
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.bands import BandEdges, overlap

_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6", "viii": "8", "ix": "9", "xix": "19"}
_NUMBERED = re.compile(r"(?:(?<![a-z])(?:band|b|n)|[频頻]段|バンド|밴드)[ .-]?(\d{1,3})(?![\d.]|\s?[mg]hz)")
# "LTE 5" is a band only where nothing follows it: "LTE 5 MHz" is a bandwidth.
_AFTER_TECHNOLOGY = re.compile(r"(?:lte|wcdma|umts|(?:lte[ -])?[ft]dd)[ -]?(\d{1,2})")
_IN_ROMAN = re.compile(rf"(?:band|wcdma|umts|hs[du]?pa)[ -]?({'|'.join(_ROMAN)})(?![a-z])")
_GSM = re.compile(r"(?:gsm|pcs|dcs|gprs|edge|wcdma|umts)[ -]?(850|900|1800|1900)(?!\d)")


@dataclass(frozen=True)
class CappedBand:
    """A band, or one US range of it, with the FCC's cap on the radiated power of user equipment."""

    name: str
    number: str
    uplink_mhz: BandEdges
    cap_dbm: Decimal
    """As EIRP."""
    clause: str
    capped_mhz: BandEdges
    """The part of the uplink that the clause covers. It is all of it, except in band 26."""


@cache
def _data() -> dict[str, Any]:
    text = files(__package__).joinpath("cellular.toml").read_text(encoding="utf-8")
    return tomllib.loads(text, parse_float=Decimal)


@lru_cache(maxsize=1024)
def band_number(label: str) -> str:
    """Empty unless the label names exactly one band that is known."""
    text = units.plain(label)
    numbers = {str(int(number)) for number in _NUMBERED.findall(text)}
    numbers |= {_ROMAN[roman] for roman in _IN_ROMAN.findall(text)}
    numbers |= {str(_data()["gsm"][mhz]) for mhz in _GSM.findall(text)}
    numbers |= {match[1]} if (match := _AFTER_TECHNOLOGY.fullmatch(text)) else set()
    is_list = re.search(r"\d ?[/&+,] ?\d+(?![\d.]| ?(?:m|qam))", text) and not _GSM.search(text)
    return numbers.pop() if len(numbers) == 1 and numbers <= set(_data()["bands"]) and not is_list else ""


def uplink(number: str) -> BandEdges:
    low, high = _data()["bands"][number]
    return Decimal(low), Decimal(high)


@cache
def capped_bands() -> tuple[CappedBand, ...]:
    """Every band that has a cap: GSM first, then by number. n77 and n78 come once for each of their US ranges."""
    numbered = [_capped_band(str(number), cap) for cap in _data()["caps"] for number in cap["bands"]]
    numbered.sort(key=lambda band: int(band.number))
    gsm = [
        replace(band, name=f"GSM {mhz}")
        for mhz, number in _data()["gsm"].items()
        for band in numbered
        if band.number == str(number)
    ]
    return (*gsm, *numbered)


def _capped_band(number: str, cap: dict[str, Any]) -> CappedBand:
    whole = uplink(number)
    low, high = map(Decimal, cap.get("mhz", whole))
    capped = max(low, whole[0]), min(high, whole[1])
    if cap.get("us_range"):
        name, used = f"NR n{number} ({capped[0]}–{capped[1]} MHz)", capped
    else:
        name, used = f"LTE Band {number}", whole
    return CappedBand(name, number, used, Decimal(cap["eirp_dbm"]), cap["clause"], capped)


def cap_of(number: str, span: BandEdges) -> CappedBand | None:
    """The band's cap, if any of the frequencies lie where its clause applies."""
    return next((band for band in capped_bands() if band.number == number and overlap(band.capped_mhz, span)), None)
