"""Headings that name a channel or a band: "2412 MHz", "CH 6 (2437)", "Low", "5 GHz power (dBm)"."""

import re
from functools import lru_cache
from typing import NamedTuple

from labmpe.tabular.files.sheets import SheetLine
from labmpe.tabular.vocabulary import bands, units
from labmpe.tabular.vocabulary.words import WordRole, read_words

R = WordRole
_FREQUENCY = re.compile(
    r"(?<![\d.,])(?:(\d{3,5}(?:\.\d{1,3})?) ?mhz|([4-9]\d\d(?:\.\d)?|[1-7]\d{3}(?:\.\d)?)(?![\d.,a-z]))"
)
_CHANNEL = re.compile(r"(?<![a-z])(?:ch(?:annel)?|kanal|[信通频頻]道|채널)[ .#]*(\d{1,6})(?![\d.])")
_BAND = re.compile(r"(?:u-?nii[ -]?\w+|[\d.,]+(?: ?[-–~] ?[\d.,]+)? ?(?:[mg]hz|g\b))(?: band)?", re.IGNORECASE)


class ChannelHeading(NamedTuple):
    channel: str = ""
    mhz: str = ""
    band: str = ""
    rest: str = ""
    """What the heading says besides, such as "power (dBm)"."""


def channel_headings(line: SheetLine) -> dict[int, ChannelHeading]:
    """By column. Empty unless the line has at least two different ones."""
    cells = line.filled()
    found = {n: heading for n, cell in cells if len(cell) < 60 and (heading := _channel_heading(cell))}
    if cells and read_words(cells[0][1]).has_only(R.CHANNEL, R.NUMBER, R.TEST, R.MODE):
        is_of_channels = read_words(cells[0][1]).has(R.CHANNEL)
        found |= {n: ChannelHeading(channel=cell) for n, cell in cells if is_of_channels and cell.isdigit()}
    if len({heading[:3] for heading in found.values()}) < 2 or _are_chains(line, found):
        return {}
    return found


def _are_chains(line: SheetLine, found: dict[int, ChannelHeading]) -> bool:
    """ "Ch 0, Ch 1" are chains. "Ch 1, Ch 6, Ch 11" are channels."""
    if any(heading.mhz or not heading.channel.isdigit() or line.cell(n).isdigit() for n, heading in found.items()):
        return False
    numbers = sorted({int(heading.channel) for heading in found.values()})
    return numbers[0] <= 1 and numbers[-1] - numbers[0] < len(numbers)


@lru_cache(maxsize=8192)
def _channel_heading(cell: str) -> ChannelHeading | None:
    text = units.plain(cell)
    if re.search(r"802[.,]1|15\.\d{3}", text):
        return None
    if bands.band_in(cell) and (band := _BAND.search(cell)):
        return ChannelHeading(band=band[0], rest=" ".join(cell.replace(band[0], " ").split()))
    channel = _CHANNEL.search(text)
    text = _CHANNEL.sub(" ", text)
    frequency = _FREQUENCY.search(text)
    rest = re.sub(r"[(\[] *[)\]]|^[ /@:-]+|[ /@:-]+$", "", _FREQUENCY.sub(" ", text)).strip()
    name, mhz = channel[1] if channel else "", (frequency[1] or frequency[2]) if frequency else ""
    words = read_words(rest)
    if words.has(R.LOW_MID_HIGH) and words.has_only(R.LOW_MID_HIGH, R.MAX, R.MIN, R.CHANNEL):
        position, _, unit = rest.partition("(")
        return ChannelHeading(name or position.strip().capitalize(), mhz, rest=f"({unit}" if unit else "")
    if frequency and rest.isdigit() and len(rest) < 4:
        return ChannelHeading(rest, mhz)
    is_plain_number = frequency and not frequency[1] and not channel and rest
    return ChannelHeading(name, mhz, rest=rest) if (channel or frequency) and not is_plain_number else None
