"""The one parser for numbers as people type them."""

import re
from decimal import Decimal

from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.quantities import FREQUENCY, MAX_DIGITS, Quantity, as_text
from labmpe.messages import say

# Not NFKC, which would read "10²" as 102.
_PLAIN = str.maketrans(
    dict.fromkeys("−‐‑‒–—﹣", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000'’", " ")
    | dict.fromkeys("\u200b\u200e\u200f\u202a\u202c\ufeff", "")
    | {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
)
# What the point, comma and minus keys type in a Chinese or Japanese input method. In a table they are punctuation.
_INPUT_METHOD = str.maketrans("。｡、､ーｰ", "..,,--")
_SIGNED = re.compile(r"([+-]?) ?([0-9., ]*[0-9][.,]?)([eE][+-]?[0-9]{1,3})?")
# Nearly every number is typed like this, and has one meaning.
_USUAL = re.compile(r"-?[0-9]{1,9}(?:\.[0-9]{1,9})?")
_FRACTION = r"(?:[0-9]*|(?:[0-9]{3} )+[0-9]{1,3})"


def _form(group: str, point: str) -> re.Pattern[str]:
    whole = rf"[1-9][0-9]{{0,2}}(?:{re.escape(group)}[0-9]{{3}})+" if group else "[0-9]*"
    return re.compile(rf"({whole})(?:{re.escape(point)}({_FRACTION}))?")


_FORMS = [_form(group, point) for group, point in [("", "."), ("", ","), (" ", "."), (" ", ","), (",", ".")]]
_DOTTED_THOUSANDS = _form(".", ",")


def meanings(text: str) -> list[Decimal]:
    """Every number that the text could be: none, one, or two for the like of "2,412". A lone point is decimal."""
    if _USUAL.fullmatch(text):
        return [Decimal(text)]
    signed = _SIGNED.fullmatch(text.translate(_PLAIN).strip()) if len(text) <= 3 * MAX_DIGITS else None
    if not signed:
        return []
    sign, digits, exponent = signed.groups("")
    matches = [match for form in _FORMS if (match := form.fullmatch(digits))]
    if not matches and (match := _DOTTED_THOUSANDS.fullmatch(digits)):
        matches = [match]
    found: list[Decimal] = []
    for match in matches:
        whole, fraction = (re.sub("[^0-9]", "", part) for part in match.groups(""))
        number = Decimal(f"{sign}{whole or 0}.{fraction}{exponent}")
        if number not in found:
            found.append(number)
    return found


def parse_number(text: str, quantity: Quantity) -> Decimal:
    """The number that was typed, with or without its unit, or ValueError saying what is wrong with it."""
    text = text.strip()
    if _USUAL.fullmatch(text):
        return quantity.check(Decimal(text))
    has_unit = quantity.unit and text.lower().endswith(quantity.unit.lower())
    candidates = meanings((text[: -len(quantity.unit)] if has_unit else text).translate(_INPUT_METHOD))
    if not candidates and quantity.unit:
        raise ValueError(say("evaluation-errors.number.unreadable-in-unit", text=quote(text), unit=quantity.unit))
    if not candidates:
        raise ValueError(say("evaluation-errors.number.unreadable", text=quote(text)))
    possible = [number for number in candidates if number in quantity]
    if len(possible) > 1:
        first, second = map(as_text, possible)
        raise ValueError(say("evaluation-errors.number.ambiguous", text=quote(text), first=first, second=second))
    return quantity.check((possible or candidates)[0])


def band_ends(text: str) -> tuple[str, str]:
    """The text of each end of a range, or of one frequency twice; or ValueError."""
    ends = re.split(r"[-~〜]|\bto\b|\.\.\.?|…", text.translate(_PLAIN).translate(_INPUT_METHOD))
    if len(ends) > 2 or not all(end.strip() for end in ends):
        raise ValueError(say("evaluation-errors.band.unreadable", text=quote(text.strip())))
    return ends[0], ends[-1]


def parse_band(text: str) -> tuple[Decimal, Decimal]:
    """A range in MHz such as "2400-2483.5", or one frequency as both ends; or ValueError."""
    low, high = (parse_number(end, FREQUENCY) for end in band_ends(text))
    if low > high:
        raise ValueError(say("evaluation-errors.band.reversed", low=as_text(low), high=as_text(high)))
    return low, high
