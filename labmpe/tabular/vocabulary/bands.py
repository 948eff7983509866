"""Frequency bands as tables name them, and the frequencies of 802.11 channels."""

import re
from bisect import bisect_right
from decimal import Decimal
from functools import lru_cache

from labmpe.exposure import wifi
from labmpe.exposure.evaluation import quantities as q
from labmpe.exposure.evaluation.numbers import meanings
from labmpe.tabular.vocabulary import units

BandEdges = tuple[Decimal, Decimal]

# Each owns its lower edge.
_FAMILIES = [
    (0.087, 0.206, "Wireless power"),
    (136, 175, "VHF"),
    (330, 430, "UHF"),
    (430, 440, "433 MHz"),
    (440, 521, "UHF"),
    (617, 698, "600 MHz"),
    (698, 806, "700 MHz"),
    (806, 863, "850 MHz"),
    (863, 876, "868 MHz"),
    (876, 961, "900 MHz"),
    (1695, 1850, "1.7 GHz"),
    (1850, 2026, "1.9 GHz"),
    (2300, 2400, "2.3 GHz"),
    (2400, 2496, "2.4 GHz"),
    (2496, 2700, "2.6 GHz"),
    (3300, 4200, "3.5 GHz"),
    (4900, 5925, "5 GHz"),
    (5925, 7126, "6 GHz"),
    (57_000, 71_001, "60 GHz"),
    (76_000, 81_001, "77 GHz"),
]
_UNII_EDGES = (5150, 5250, 5470, 5725, 5850, 5925, 6425, 6525, 6875, 7126)
_UNII = r"u-?nii[ -]?(?:band )?"
_NAMED = [
    (rf"{_UNII}1\b|5[.,]2 ?g", "5150", "5250"),
    (rf"{_UNII}2 ?(?:c|e|ext\w*)\b|5[.,][56] ?g", "5470", "5725"),
    (rf"{_UNII}2 ?a?\b|5[.,]3 ?g", "5250", "5350"),
    (rf"{_UNII}3\b|5[.,]8 ?g", "5725", "5850"),
    (rf"{_UNII}4\b", "5850", "5895"),
    (rf"{_UNII}5\b", "5925", "6425"),
    (rf"{_UNII}6\b", "6425", "6525"),
    (rf"{_UNII}7\b", "6525", "6875"),
    (rf"{_UNII}8\b", "6875", "7125"),
    (r"2[.,]4 ?g|2g4|bluetooth|\b(?:bt|ble)\b", "2400", "2483.5"),
    (r"5 ?g(?! ?nr| ?n\d| ?fr)", "5150", "5850"),
    (r"6 ?g|wi-?fi ?6e", "5925", "7125"),
]
_NUMBER = r"\d{1,3}(?:[ ,]\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)?"
_RANGE = re.compile(rf"(?<![\d.,])({_NUMBER}) ?(?:[mg]hz)? ?(?:[-–—~〜]|to) ?({_NUMBER}) ?([mg]hz)")
_HERTZ = units.spellings_of("kHz", "MHz", "GHz")
_SPAN = re.compile(rf"(?<![\d.,])(?:({_NUMBER}) ?({_HERTZ})? ?(?:[-–—~〜]|to|bis) ?)?({_NUMBER}) ?({_HERTZ})")


@lru_cache(maxsize=1024)
def family(mhz: Decimal) -> str:
    """The name of the band that a frequency is in, as an engineer would call its radio."""
    if name := next((name for low, high, name in _FAMILIES if low <= mhz < high), None):
        return name
    nominal = float(f"{float(mhz):.2g}")
    if nominal < 1:
        return f"{nominal * 1000:g} kHz"
    return f"{nominal / 1000:g} GHz" if nominal >= 1000 else f"{nominal:g} MHz"


@lru_cache(maxsize=1024)
def sub_band(mhz: Decimal) -> int | None:
    """Which U-NII sub-band a frequency is in, as its place among them. Each has its own gains and powers."""
    return bisect_right(_UNII_EDGES, mhz) if _UNII_EDGES[0] <= mhz <= _UNII_EDGES[-1] else None


@lru_cache(maxsize=1024)
def band_in(text: str) -> BandEdges | None:
    return range_in(text) or named_in(text)


def overlap(one: BandEdges, other: BandEdges) -> bool:
    """Bands that only touch do not overlap. One frequency is a band too."""
    return (one[0] < other[1] and other[0] < one[1]) or any(
        point[0] == point[1] and band[0] <= point[0] <= band[1] for point, band in ((one, other), (other, one))
    )


def middle(band: BandEdges) -> Decimal:
    return (band[0] + band[1]) / 2


@lru_cache(maxsize=1024)
def range_in(text: str) -> BandEdges | None:
    """The one range of frequencies, with its unit, that a title or label has."""
    matches = _RANGE.findall(units.plain(text))
    if len(matches) != 1:
        return None
    *ends, unit = matches[0]
    if not all(numbers := [meanings(end) for end in ends]):
        return None
    low, high = (
        max(found) if unit == "mhz" else units.convert(min(found), "GHz", units.FREQUENCY) for found in numbers
    )
    # "HT 20-40 MHz" is about bandwidth.
    return (low, high) if low <= high < 2 * low and low in q.FREQUENCY and high in q.FREQUENCY else None


@lru_cache(maxsize=1024)
def span_in(text: str) -> BandEdges | None:
    """The one frequency or range that a text states, in kHz too: "127.7 kHz", "110 kHz – 205 kHz"."""
    spans = set()
    for low, low_unit, high, unit in _SPAN.findall(units.plain(text)):
        ends = [(meanings(low or high), low_unit or unit), (meanings(high), unit)]
        if any(len(numbers) != 1 for numbers, _ in ends):
            return None
        first, last = (units.convert(numbers[0], units.SPELLINGS[of], units.FREQUENCY) for numbers, of in ends)
        spans.add((first, last))
    span = spans.pop() if len(spans) == 1 else None
    return span if span and span[0] <= span[1] < 3 * span[0] and all(end in q.FREQUENCY for end in span) else None


def without_range(text: str) -> str:
    """What a title says besides its range: "RF4CE" in "- 2400 ~ 2483.5 MHz (RF4CE)"."""
    rest = re.sub(_RANGE.pattern, " ", text, flags=re.IGNORECASE).strip(" -–•:,") if range_in(text) else text
    return rest[1:-1] if rest.startswith("(") and rest.endswith(")") else rest


@lru_cache(maxsize=1024)
def named_in(text: str) -> BandEdges | None:
    """The whole of the band that a label names, such as "2.4G" or "U-NII-3"; None if it names none, or several."""
    text = units.plain(text)
    found = [
        (Decimal(low), Decimal(high))
        for pattern, low, high in _NAMED
        if re.search(rf"(?<![\d.,])(?:{pattern})(?:hz)?(?![a-z])", text)
    ]
    if len({family(middle(band)) for band in found}) != 1 or re.search(r"\d ?[/&+] ?\d[\d.,]* ?g", text):
        return None
    narrow = [band for band in found if band[1] - band[0] < 700] or found
    return min(low for low, _ in narrow), max(high for _, high in narrow)


@lru_cache(maxsize=1024)
def split_frequency(label: str) -> tuple[str, Decimal | None]:
    """A label without the one channel frequency that it ends in, and that. "850 MHz" only names a band."""
    match = re.fullmatch(r"(?:(.*?)[ _,@(]+)?(\d{3,5}(?:\.\d{1,4})?) ?mhz\)?", label, re.IGNORECASE)
    if not match or range_in(label):
        return label, None
    rest, mhz = match[1] or "", Decimal(match[2])
    is_channel = is_wifi_frequency(mhz) or (not rest and mhz > 400 and mhz % 50)
    return (rest, mhz) if is_channel else (label, None)


def is_wifi_frequency(mhz: Decimal) -> bool:
    return 2400 < mhz < 2500 or 5150 < mhz < 7125


@lru_cache(maxsize=1024)
def channel_number(text: str) -> int | None:
    return wifi.channel_number(units.plain(text))


def wifi_bands(number: int, mode: str) -> list[str]:
    """The bands, of "2.4", "5" and "6", in which an 802.11 mode can have a channel of this number."""
    has = {
        "2.4": 1 <= number <= 14,
        "5": ((32 <= number <= 68 or 96 <= number <= 144) and number % 2 == 0) or number in _UPPER_5_GHZ,
        "6": number == 2 or (number <= 233 and any(number % (2 * step) == step - 1 for step in _steps(mode))),
    }
    if re.search(r"(?<![a-z])(a|b|g|n|ac|v?ht)(?![a-z])", mode.lower()) and not re.search("ax|he|eht|be", mode.lower()):
        has["6"] &= not has["2.4"] and not has["5"]
    return [band for band, present in has.items() if present]


_UPPER_5_GHZ = (*range(149, 178, 2),)


def _steps(mode: str) -> tuple[int, ...]:
    """Half the distance between 6 GHz channel numbers, for each width that the mode may have."""
    width = re.search(r"(?<![\d.])(20|40|80|160|320)(?!\d)", mode)
    return (min(int(width[1]) // 10, 16),) if width else (2, 4, 8, 16)


def wifi_mhz(band: str, number: int) -> Decimal:
    return Decimal(wifi.channel_mhz(band, number))
