"""What the lines with no readings say: titles above a header, banners between rows, closing rows and notes."""

import re
from functools import lru_cache

from labmpe.exposure.technologies import technology_of
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.words import WordRole, read_words

R = WordRole
_NOTE_MARK = re.compile(r"[*※#]|\(?\d\)|\d\. \w")
_CLOSING = (R.TOTAL, R.MAX, R.MIN, R.WORST, R.AVERAGE, R.TOGETHER, R.SPECIFICATION, R.RESULT, R.MARGIN)
_LONGEST_BANNER = 80


@lru_cache(maxsize=1024)
def is_note(text: str) -> bool:
    return (
        len(text) > _LONGEST_BANNER
        or text.startswith("*")
        or bool(_NOTE_MARK.match(units.plain(text)))
        or R.NOTE in read_words(text).first
        or (text.endswith((".", "。")) and (text.count(" ") > 3 or not text.isascii()))
    )


@lru_cache(maxsize=4096)
def bare_name(name: str) -> str:
    """The same for "IEEE 802.11n (HT20)", "11n HT20" and "n(HT20)"."""
    return re.sub(r"^(ieee)?(802)?11(?=[a-z])", "", re.sub(r"[^\w+]", "", units.plain(name)))


def is_footnote(text: str) -> bool:
    return bool(re.match(r"\w+ ?\d* ?[:：]", text)) and R.NOTE in read_words(text).first


@lru_cache(maxsize=1024)
def is_closing(label: str) -> bool:
    """Whether a row's label is that of a sum, a limit or the like. "802.11n average" is a mode."""
    words = read_words(label)
    return words.has(R.LIMIT, R.UNCERTAINTY) or (not label[:1].isdigit() and not words.first.isdisjoint(_CLOSING))


def is_aggregate(label: str) -> bool:
    """Whether it says no more than "Total" or "Average"."""
    return read_words(label).has_only(R.TOTAL, R.AVERAGE, R.MEASURED, R.UNIT)


def is_selection(label: str) -> bool:
    """Whether it says no more than "Maximum" or "Worst case"."""
    return read_words(label).has_only(R.MAX, R.MIN, R.WORST, R.LOW_MID_HIGH, R.MEASURED, R.UNIT)


@lru_cache(maxsize=1024)
def is_setting(label: str) -> bool:
    """Whether a row's label says that its figures are gains, tolerances or the like, and not powers."""
    words = read_words(label)
    is_named = words.has(R.GAIN, R.TOLERANCE, R.DEVIATION, R.DISTANCE, R.DUTY, R.LOSS, R.FACTOR, R.SET_UP, R.UNRELATED)
    named = set(units.heading_units(units.plain(label)))
    if named & set(units.POWER) and not words.has(R.TOLERANCE):
        return False
    is_mode = technology_of(label) or words.has(R.POWER, R.MODE, R.SIGNAL) or re.search(r"\d", label) or words.unknown
    return bool(named & {"dB", "dBi", "dBd", "%", *units.DISTANCE}) or (is_named and not is_mode) or label == "±"


def mode_in(title: str) -> str:
    """The mode that a title names, as in "Test mode: 802.11b"."""
    if match := re.fullmatch(r"(?:test )?mode ?[:：·][ ·]*([^·]+?)(?: ·.*)?", title, re.IGNORECASE):
        return match[1]
    is_named = technology_of(title, at_2_4_ghz=True) and not _names_only_wifi(title)
    return title if is_named and not is_note(title) and not re.search(r"\d ?dB", title) else ""


def _names_only_wifi(title: str) -> bool:
    """ "WLAN 5 GHz" and "U-NII-1" name a band, not a mode."""
    return not technology_of(re.sub("wlan|wi-?fi|u-?nii", "", title, flags=re.IGNORECASE), at_2_4_ghz=True)


def says_occupational(title: str) -> bool:
    return read_words(title).has(R.OCCUPATIONAL) and not read_words(title).has(R.LIMIT)
