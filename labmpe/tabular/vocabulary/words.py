"""A heading or a sentence as words: the roles of those that are known, and those that are not."""

import re
from collections import defaultdict
from collections.abc import Iterator
from enum import StrEnum, auto
from functools import cache, lru_cache
from typing import NamedTuple

from labmpe.exposure.technologies import technology_of
from labmpe.tabular.vocabulary import languages, units


class WordRole(StrEnum):
    """What a word says in a table. The language files list the words of each."""

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[str]) -> str:
        return name.lower().replace("_", "-")

    # A power, and how it was measured
    POWER = auto()
    LEVEL = auto()
    MEASURED = auto()
    AVERAGE = auto()
    PEAK = auto()
    RAW = auto()  # what an instrument shows, before corrections
    TIME_AVERAGED = auto()
    BURST = auto()
    TOTAL = auto()
    EIRP = auto()
    ERP = auto()
    RADIATED = auto()
    FIELD = auto()
    DENSITY = auto()
    # Tune-up
    TUNE_UP = auto()
    TARGET = auto()
    MAKER = auto()
    MAX = auto()
    MIN = auto()
    UPPER = auto()
    LOWER = auto()
    WORST = auto()
    TOLERANCE = auto()
    DEVIATION = auto()  # a tolerance in one lab, and a difference between two columns in the next
    # Antennas and chains
    GAIN = auto()
    DIRECTIONAL = auto()
    ARRAY = auto()
    BEAMFORMING = auto()
    NET = auto()
    EFFECTIVE = auto()  # an "effective gain" usually has its cable loss in it
    MIMO = auto()
    SINGLE = auto()
    PER = auto()
    CHAIN = auto()
    ANTENNA = auto()
    CHAIN_COUNT = auto()
    NUMBER = auto()
    # Corrections
    DUTY = auto()
    FACTOR = auto()
    TIME = auto()
    CABLE = auto()
    LOSS = auto()
    SET_UP = auto()
    INCLUDED = auto()
    WITH = auto()  # "power with a tolerance of 1 dB" may have it in, or not
    EXCLUDED = auto()
    # Distances
    DISTANCE = auto()
    SEPARATION = auto()
    PERSON = auto()
    REACH = auto()  # "operating distance" is how far the signal goes
    TEST = auto()
    CALCULATED = auto()
    SIZE = auto()
    CONTACT = auto()
    # Labels
    MODE = auto()
    DETAIL = auto()
    MODULATION = auto()
    SIGNAL = auto()  # in the name of a mode of any radio, such as "QPSK"
    BAND = auto()
    FREQUENCY = auto()
    CHANNEL = auto()
    LOW_MID_HIGH = auto()
    RADIO = auto()
    TECHNOLOGY = auto()
    # What is printed beside the readings, and is none
    LIMIT = auto()
    SPECIFICATION = auto()  # a regulation's limit, or the maker's highest power
    MARGIN = auto()
    SETTING = auto()
    RECORD = auto()
    CONDITION = auto()
    POLARISATION = auto()
    RESULT = auto()
    INDEX = auto()
    UNRELATED = auto()
    UNCERTAINTY = auto()
    PART = auto()
    # Other words
    ALL = auto()
    TOGETHER = auto()
    OCCUPATIONAL = auto()
    NOTE = auto()
    DITTO = auto()
    UNIT = auto()
    FILLER = auto()


Roles = frozenset[WordRole]
RAISES_POWER = (WordRole.TUNE_UP, WordRole.TARGET, WordRole.TOLERANCE, WordRole.MAKER, WordRole.UPPER)
"""With one of these, even a "limit" or a "margin" may be what the device can really send."""

_EMPTY = (WordRole.FILLER, WordRole.ALL, WordRole.REACH, WordRole.WITH, WordRole.EFFECTIVE)
_FILLER: Roles = frozenset({WordRole.FILLER})
_UNSPACED = "\u3040-\u30fa\u30fc-\u30ff\u3400-\u9fff\uac00-\ud7a3"  # kana, Chinese characters, Hangul
_TOKEN = re.compile(rf"([{_UNSPACED}](?: ?[{_UNSPACED}])*)|([^\W\d_{_UNSPACED}]+)|\d+")
_LONGEST_PHRASE = 5
_LONGEST_WORD = 32
_LINKS = ("", "s", "n", "en", "e")  # between the parts of a German compound


class Words(NamedTuple):
    roles: Roles
    first: Roles
    """The roles of the first word."""
    unknown: tuple[str, ...]

    def has(self, *roles: WordRole) -> bool:
        return not self.roles.isdisjoint(roles)

    def has_only(self, *roles: WordRole) -> bool:
        """Whether every word is known, and has no role beyond these."""
        return not self.unknown and self.roles <= {*roles, *_EMPTY}

    @property
    def may_be_net_gain(self) -> bool:
        """Whether a gain so headed could have its cable loss taken off already."""
        after_loss = (
            WordRole.NET,
            WordRole.EFFECTIVE,
            WordRole.MEASURED,
            WordRole.CALCULATED,
            WordRole.TOTAL,
            WordRole.WITH,
        )
        return not self.has(WordRole.EXCLUDED) and (
            bool(self.unknown) or self.has(*after_loss, WordRole.CABLE, WordRole.LOSS)
        )


@cache
def _dictionary() -> dict[str, Roles]:
    found: dict[str, set[WordRole]] = defaultdict(set)
    for entry, role in languages.entries("words"):
        found[re.sub(r"[\W_]", "", units.plain(entry))].add(WordRole(role))
    known = dict.fromkeys(units.unit_words(), _FILLER)
    return known | {key: frozenset(roles) for key, roles in found.items()}


@lru_cache(maxsize=8192)
def read_words(text: str) -> Words:
    spaced = units.plain(re.sub("(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", text))
    found = list(_words(_TOKEN.findall(spaced)))
    return Words(
        roles=frozenset(role for _, roles in found for role in roles),
        first=found[0][1] if found else frozenset(),
        unknown=tuple(word for word, roles in found if not roles),
    )


def _words(tokens: list[tuple[str, str]]) -> Iterator[tuple[str, Roles]]:
    """A number is a token with neither part. It is no word, and no phrase runs across it."""
    at = 0
    while at < len(tokens):
        unspaced, word = tokens[at]
        length = 1
        if unspaced:
            yield from _unspaced_words(unspaced.replace(" ", ""))
        elif word:
            length, roles = _phrase([later for _, later in tokens[at : at + _LONGEST_PHRASE]])
            yield word, roles
        at += length


def _phrase(words: list[str]) -> tuple[int, Roles]:
    """The longest known phrase that the words start with: how many it takes, and its roles."""
    for length in range(words.index("") if "" in words else len(words), 0, -1):
        joined = "".join(words[:length])
        is_plural = len(words[length - 1]) > 2 and joined.endswith("s")
        if roles := _dictionary().get(joined) or (_dictionary().get(joined[:-1]) if is_plural else None):
            return length, roles
    if len(words[0]) == 1 or technology_of(words[0]):
        return 1, _FILLER
    return 1, _compound(words[0]) if len(words[0]) <= _LONGEST_WORD else frozenset()


@lru_cache(maxsize=4096)
def _compound(word: str) -> Roles:
    """The roles of a word that is wholly made of known ones, such as "Sendeleistung" or "txpower"."""
    if roles := _dictionary().get(word):
        return roles
    for cut in range(len(word) - 3, 1, -1):
        if (start := _dictionary().get(word[:cut])) and (cut > 2 or word[:cut] in ("tx", "rf")):
            for link in _LINKS:
                rest = word[cut:].removeprefix(link)
                if len(rest) > 2 and (end := _compound(rest)):
                    return start | end
    return frozenset()


def _unspaced_words(text: str) -> Iterator[tuple[str, Roles]]:
    at = 0
    while at < len(text):
        ends = range(min(len(text), at + 12), at, -1)
        end = next((end for end in ends if text[at:end] in _dictionary()), None)
        if end is None and technology_of(text[at : at + 2]):
            yield text[at : at + 2], _FILLER
            at += 2
        else:
            word = text[at : end or at + 1]
            yield word, _dictionary().get(word, frozenset())
            at += len(word)
