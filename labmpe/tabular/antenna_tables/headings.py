"""What a heading of an antenna table, or the label of one of its rows, says about its cells."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from labmpe.tabular.antenna_tables.bands import Span, split_bands
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.antenna_names import LABEL
from labmpe.tabular.vocabulary.words import RAISES_POWER, WordRole, Words, read_words


class Holds(Enum):
    NAME = auto()
    INDEX = auto()
    PORT = auto()
    TYPE = auto()
    MODEL = auto()
    BAND = auto()
    GAIN = auto()
    LOSS = auto()
    OTHER = auto()
    """Something with no bearing on exposure, such as the connector or the VSWR."""
    UNKNOWN = auto()


_TYPE = re.compile(r"\b(?:type|typ|kind)\b|类型|類型|型式|種類|タイプ|종류")
_MODEL = re.compile(r"\bmodell?\b|\bpart\b|p/n|型号|型號|型番|모델")
_OTHER = re.compile(r"\b(?:connector|brand|supplier|location|quantity|qty)\b|连接器|接頭|品牌|廠牌")
_NO_BEARING = (WordRole.UNRELATED, WordRole.SIZE, WordRole.POLARISATION)
_DESCRIBES = (WordRole.RECORD, WordRole.MAKER, WordRole.CONDITION, WordRole.RESULT)
_NO_GAIN = (
    WordRole.TOLERANCE,
    WordRole.DEVIATION,
    WordRole.UNCERTAINTY,
    WordRole.LIMIT,
    WordRole.MARGIN,
    WordRole.EIRP,
    WordRole.ERP,
    WordRole.POWER,
)
_OF_SEVERAL = (WordRole.DIRECTIONAL, WordRole.ARRAY, WordRole.BEAMFORMING, WordRole.TOTAL, WordRole.MIMO)


@dataclass(frozen=True)
class AntennaHeading:
    text: str
    holds: Holds
    spans: tuple[Span, ...]
    antenna: str
    """The one antenna that it names."""
    unit: str
    units: tuple[str, ...]
    """All that it names."""
    is_average: bool
    is_of_several: bool
    """A directional or composite gain is that of several antennas together."""
    is_net: bool
    """Whether a gain has the cable loss taken off already."""
    may_be_net: bool


@lru_cache(maxsize=1024)
def read_heading(text: str) -> AntennaHeading:
    plain = units.plain(text)
    labels = LABEL.findall(plain)
    spans, rest = split_bands(LABEL.sub(" ", plain).strip())
    words = read_words(re.sub(r"omni[ -]?directional", "omni", rest))
    named_units = [unit for unit in units.heading_units(re.sub(r"\d", "", rest)) if unit not in units.FREQUENCY]
    unit = next((one for one in named_units if one != "dB"), "dB" if named_units else "")
    holds = _holds(rest, words, unit, has_subject=bool(spans or labels))
    if holds is Holds.GAIN and (len(set(named_units) - {"dB"}) > 1 or re.search(r"\d ?[mg]hz|\d{3}|nii", rest)):
        holds = Holds.UNKNOWN  # It has two units, or a frequency that was not understood.
    as_written = re.search(re.escape(labels[0]).replace(r"\ ", "[ _]"), text, re.IGNORECASE) if labels else None
    return AntennaHeading(
        text,
        holds,
        tuple(spans),
        as_written[0] if as_written else labels[0] if labels else "",
        unit,
        tuple(named_units),
        is_average=words.has(WordRole.AVERAGE, WordRole.MIN) and not words.has(WordRole.PEAK, WordRole.MAX),
        is_of_several=words.has(*_OF_SEVERAL)
        or bool(labels and re.search(r"\+ ?(?:\d\b(?![.,]| ?g)|ant|chain|port|aux)", plain)),
        is_net=words.has(WordRole.NET)
        or (words.has(WordRole.LOSS, WordRole.CABLE) and not words.has(WordRole.EXCLUDED)),
        may_be_net=words.may_be_net_gain and words.has(WordRole.GAIN),
    )


def _holds(text: str, words: Words, unit: str, *, has_subject: bool) -> Holds:
    says_gain = words.has(WordRole.GAIN) or unit in ("dBi", "dBd")
    if words.has(*_NO_GAIN) or (words.has(WordRole.SPECIFICATION) and words.has(WordRole.MAX)):
        return Holds.UNKNOWN
    if words.has(*_NO_BEARING) and not says_gain:
        return Holds.OTHER
    if not says_gain and (words.has(WordRole.LOSS) or (words.has(WordRole.CABLE) and unit == "dB")):
        return (
            Holds.LOSS if not words.has(WordRole.SET_UP) and not words.unknown and unit in ("", "dB") else Holds.UNKNOWN
        )
    if says_gain:
        return Holds.GAIN if unit in ("", "dB", *units.GAIN) else Holds.UNKNOWN
    if _OTHER.search(text):
        return Holds.OTHER
    if _MODEL.search(text):
        return Holds.MODEL
    if _TYPE.search(text):
        return Holds.OTHER if words.has(WordRole.CABLE) else Holds.TYPE
    if words.has(*_DESCRIBES) and not words.has(WordRole.ANTENNA, *RAISES_POWER) and not has_subject:
        return Holds.OTHER
    if has_subject or words.has(WordRole.PEAK, WordRole.AVERAGE, *_OF_SEVERAL):
        if words.has(WordRole.CHAIN):
            return Holds.PORT
        return Holds.GAIN if not words.unknown and unit in ("", "dB", *units.GAIN) else Holds.UNKNOWN
    if (
        words.has(WordRole.BAND, WordRole.FREQUENCY, WordRole.TECHNOLOGY)
        or text == "radio"
        or re.search("[mg]hz", text)
    ):
        return Holds.BAND
    if words.has(WordRole.MAKER):
        return Holds.OTHER
    if words.has(WordRole.CHAIN):
        return Holds.PORT
    if unit or words.unknown:
        return Holds.UNKNOWN
    if words.has(WordRole.ANTENNA, WordRole.PART):
        return Holds.NAME
    return Holds.INDEX if words.has(WordRole.INDEX, WordRole.NUMBER) or text == "#" else Holds.UNKNOWN
