"""The terms of measured fields, SAR and exclusions, and those of notes.

They are kept apart from the words of `words`, so that "left" or "load" stays unknown in a table of powers, and is asked
about there.
"""

import re
import unicodedata
from collections import defaultdict
from decimal import Decimal
from enum import StrEnum
from functools import cache, lru_cache

from labmpe.exposure.evaluation.numbers import meanings
from labmpe.tabular.vocabulary import languages, units


class Term(StrEnum):
    ELECTRIC = "electric"
    MAGNETIC = "magnetic"
    SAR = "sar"
    SCALED = "scaled"
    SCALING = "scaling"
    ESTIMATED = "estimated"
    MEASURED = "measured"
    POSITION = "position"
    SIDE = "side"
    TOP = "top"
    LOAD = "load"
    ONE_LOAD = "one-load"
    COIL = "coil"
    VARIABLE = "variable"  # what a test varies or records, as "battery level" is and "low battery" is not
    HEIGHT = "height"
    LIMB = "limb"
    EXCLUSION = "exclusion"
    EXEMPTION = "exemption"
    ALLOWED = "allowed"
    NOT_FCC = "not-fcc"
    PLAIN = "plain"  # says nothing of where a value was measured
    # What a note speaks of
    FIGURES = "figures"
    TRANSMITTER = "transmitter"
    AMPLIFIER = "amplifier"  # or anything else that raises the EIRP, such as a lens
    HIGH_POWER = "high-power"
    FULL_POWER = "full-power"
    SPREAD = "spread"  # a tolerance by another name
    BODY = "body"
    CARRIED = "carried"
    STATIONARY = "stationary"
    PAPERWORK = "paperwork"  # labels a number that is no quantity
    TALLY = "tally"  # heads a column of such numbers
    DISCLAIMER = "disclaimer"
    # What it says of that
    VERB = "verb"  # makes a sentence of what would be a title
    DENIED = "denied"
    COUNTED = "counted"
    LEFT_OUT = "left-out"
    EARLIER = "earlier"  # leaves out a correction, but may as well be about time
    ELSEWHERE = "elsewhere"
    ADD = "add"
    RAISED = "raised"
    BY_A_FACTOR = "by-a-factor"
    OPTIONAL = "optional"
    CHOSEN = "chosen"
    IN_THE_READINGS = "in-the-readings"  # of an amplifier
    USUALLY = "usually"
    CONTINUOUS = "continuous"
    CLOSER = "closer"
    SEVERAL = "several"
    REDUCED = "reduced"
    NOT_HIGHEST = "not-highest"
    PER_BANDWIDTH = "per-bandwidth"
    SPECTRAL = "spectral"
    PART_OF_SIGNAL = "part-of-signal"  # that is sent together with its other parts
    UNGATED = "ungated"
    ONE_OF = "one-of"
    AT_ONCE = "at-once"
    AGAINST = "against"


_OF_THE_QUANTITY = (Term.ELECTRIC, Term.MAGNETIC, Term.SAR, Term.SCALED, Term.MEASURED, Term.ESTIMATED, Term.PLAIN)
_LETTER = "a-zа-яß"
# "1g", "10-g" and "SAR10g", but not the bands "2.1G" and "1 GHz".
_MASS = re.compile(r"(?<![\d.,])(10|1)[ -]?(?:g(?:ram(?:me?)?s?|m)?(?![a-z])|克|г(?![а-я])|グラム)")
_DISTANCE = re.compile(rf"(?<![\d.,])(\d+(?:[.,]\d+)?) ?({units.spellings_of('cm', 'mm', 'm')})(?![{_LETTER}/2])")
_UNIT = re.compile(rf"(?<![{_LETTER}])(?:{units.spellings_of(*units.MEASURED)}|nt)\b")
# As in "H-field (A/m), limit 1.63", where the column holds readings.
QUOTED_LIMIT = re.compile(r"(?<=[)\]])[ ,;(\[]*limit ?[:=]? ?[\d.]+|limit ?[:=]? ?[\d.]+ ?(?:[va]/m|w/kg)")


@cache
def _spellings() -> dict[Term, list[str]]:
    found: dict[Term, list[str]] = defaultdict(list)
    for entry, term in languages.entries("terms"):
        found[Term(term)].append(units.plain(entry))
    return found


@cache
def _pattern(terms: tuple[Term, ...]) -> re.Pattern[str]:
    """Chinese, Japanese and Korean terms may stand inside a longer run of characters."""
    spellings = sorted((one for term in terms for one in _spellings()[term]), key=len, reverse=True)
    spaced = "|".join(one.replace(" ", "[ -]?") for one in spellings if one[0] < "\u3000")
    unspaced = "".join(f"|{one}" for one in spellings if one[0] >= "\u3000")
    return re.compile(rf"(?<![{_LETTER}])(?:{spaced})s?(?![{_LETTER}]){unspaced}")


@lru_cache(maxsize=8192)
def says(text: str, *terms: Term) -> bool:
    return bool(_pattern(terms).search(units.plain(text)))


def without(text: str, *terms: Term) -> str:
    return _pattern(terms).sub(" ", units.plain(text))


@lru_cache(maxsize=4096)
def masses_in(text: str) -> frozenset[int]:
    """The masses, in grams, that a text says a SAR is averaged over."""
    return frozenset(map(int, _MASS.findall(units.plain(text))))


def distance_in(heading: str) -> Decimal | None:
    """In cm, as in "Top (20 cm)"."""
    found = _DISTANCE.findall(units.plain(heading))
    numbers = meanings(found[0][0]) if len(found) == 1 else []
    return units.convert(numbers[0], units.SPELLINGS[found[0][1]], units.DISTANCE) if len(numbers) == 1 else None


def is_distance(cell: str) -> bool:
    return units.split_unit(cell)[1] in ("cm", "mm")


@lru_cache(maxsize=4096)
def label_in(heading: str) -> str:
    """What a heading says besides the quantity, its unit and its distance: "Top" in "H-field, top (A/m)"."""
    text = units.plain(heading)
    for pattern in (QUOTED_LIMIT, _UNIT, _MASS, _DISTANCE, _pattern(_OF_THE_QUANTITY)):
        text = pattern.sub(" ", text)
    written = {units.plain(word): word for word in re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", heading))}
    kept = (word.strip("-./") for word in re.findall(r"[\w%.+/Σ∑-]+", text))
    return re.sub(r"[^\W_]+", lambda word: written.get(word[0], word[0].capitalize()), " ".join(filter(None, kept)))


@lru_cache(maxsize=4096)
def is_position(cell: str) -> bool:
    """As "A", "Side 2", "Top (20 cm)" and "15 cm" are."""
    if len(cell) > 40 or is_distance(cell):
        return is_distance(cell)
    label = units.plain(label_in(cell))
    rest = _pattern((Term.POSITION, Term.SIDE)).sub("", label).strip()
    return bool(re.fullmatch(r"[a-hxyz]\d?|p\d", rest)) or (
        rest != label and bool(re.fullmatch(r"\d{1,2}", rest) or (says(label, Term.SIDE) and len(rest) < 3))
    )


def says_measured_density(text: str) -> bool:
    """Of a text about a density. A "psPD" is the peak spatial average of a scan."""
    is_measured = says(text, Term.MEASURED) or re.search(r"\b(?:reported|scaled|[nt]?pspd)\b", units.plain(text))
    return bool(is_measured) and not says(text, Term.ESTIMATED)


def names_a_variable(heading: str) -> bool:
    """As "Battery level" and "Point no." do. "Low battery" and "Coil 2" name one case, and may head its values."""
    text = re.sub(r"(?<=.)(?:\b(?:no|nr|number)\.?|#)$", "", units.plain(heading))
    return not re.search(r"\w", _pattern((Term.POSITION, Term.COIL, Term.VARIABLE, Term.MEASURED)).sub("", text))


@lru_cache(maxsize=4096)
def bare_position(position: str) -> str:
    """The same for "A", "Side A" and "Test position A"."""
    return re.sub(r"\W", "", _pattern((Term.POSITION, Term.PLAIN)).sub("", units.plain(position)))
