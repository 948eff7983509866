"""The figures that a piece of text states, each with the words around it: "Antenna gain: 3 dBi", "tolerance ±2 dB"."""

import re
import unicodedata
from collections.abc import Iterator
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from labmpe.exposure.evaluation.numbers import meanings
from labmpe.exposure.physics import to_db
from labmpe.exposure.technologies import technologies_in
from labmpe.tabular.vocabulary import bands, units
from labmpe.tabular.vocabulary.headings import chain_in
from labmpe.tabular.vocabulary.terms import Term, says, says_measured_density
from labmpe.tabular.vocabulary.words import WordRole, Words, read_words

R = WordRole
CONTACT_CM = Decimal("0.5")
"""The FCC and ISED take any distance under 5 mm as 5 mm."""


class Kind(StrEnum):
    GAIN = "gain"
    TOLERANCE = "tolerance"
    DECIBELS = "decibels"
    POWER = "power"
    DISTANCE = "distance"
    DUTY_CYCLE = "duty cycle"
    CHAINS = "chains"
    FIELD = "field"
    ELECTRIC = "electric field"
    MAGNETIC = "magnetic field"
    SAR = "SAR"
    DENSITY = "density"  # only one that was measured
    NUMBER = "number"  # with no unit, and no name that tells its kind
    NOTE = "note"  # a sentence with no figure


MEASURED_KINDS = (Kind.ELECTRIC, Kind.MAGNETIC, Kind.SAR, Kind.DENSITY)


class StatedFigure(NamedTuple):
    kind: Kind
    value: Decimal | None
    """In dBi, dB, dBm, cm, %, chains, V/m, A/m or W/kg. None where it has no unit, or reads two ways."""
    clause: str
    """The part of the text that is about it."""
    words: Words
    label: str
    """The text that says which band, technology or antenna it holds for."""
    near: Words
    """Of the phrase that names it, such as "antenna gain" in a long title."""
    number: Decimal | None = None
    """As it is written."""


_NUMBER = r"\d+(?:[.,]\d+)*|\.\d+"
_SIGN = r"±|\+ ?/? ?-|[<>≤≥]=?|(?<![\w)])[-+](?! )"
_UNIT = rf"dbm/\w+|(?!in\b(?! ?[,.;)]| from| min| away| [(\[](?:[va]/m|ut)|$))(?:{units.ANY})"
_FIGURE = re.compile(
    rf"(?:[(\[](?P<before>{_UNIT})[)\]] ?[:=]? ?)?(?P<sign>{_SIGN})? ?(?<![\d.])(?P<number>{_NUMBER})"
    rf"(?:[ -]?[(\[]?(?P<unit>{_UNIT})(?![a-zа-я]|/[a-z]|(?<=m)2))?"
)
_UNEVEN = re.compile(r"\+ ?([\d.,]+) ?(db|%)? ?[/,~] ?-[\d.,]+%?|-[\d.,]+ ?(db|%)? ?(?:[/~]|to) ?\+([\d.,]+)%?")
# In "5/3 dBi" and "15 to 25 cm" the unit holds for each number. In "Ant 1, 3 dBi" it does not.
_JOIN = r"(?: ?[/~&-] ?|, | (?:to|or|and) )"
_LIST = re.compile(
    rf"(?<![\w.#/-])((?:(?:{_NUMBER}){_JOIN})+)({_NUMBER}) ?(dbm?|db[id]|m?w|[cm]?m|inch(?:es)?|ft)(?![a-z/])"
)
_LIST_AFTER_UNIT = re.compile(
    rf"[(\[](dbm?|db[id]|m?w|[cm]m)[)\]] ?[:=]? ?((?:{_NUMBER})(?:{_JOIN}(?:{_NUMBER}))+)(?! ?[a-z])"
)
_INCH_FRACTION = re.compile(r'(?<![\d.])([13])[/⁄]([248]) ?(?=in\b|inch|")')
_NUMBER_WORDS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight")
_NUMBER_WORD = re.compile(rf"\b(?:zero|{'|'.join(_NUMBER_WORDS[2:])})\b", re.IGNORECASE | re.ASCII)
_LOGARITHM = re.compile(r"10 ?[*×x·]? ?(?:log|lg)(?:10)? ?\( ?([2-9]\d?) ?\)")
_RADIOS = re.compile(r"(?<![\w.])([2-8]) (?:identical|same|equal) (?:radios|modules|transmitters)")
_OTHER_UNIT = re.compile(r" ?(?:°|deg|v\b|vdc|vac|ppm|[mun]?s\b|[mk]bps|ohm|h\b|min\b)")
_CHAINS = re.compile(
    r"(?<![^\Wx])(?<!\.)(?<!\dx)([2-8]) ?"
    r"(?:[x×][1-8]\b(?! ?[cm]?m\b|\.\d)|tx\b|t\dr\b|(?:tx |transmit )?(?:chains|antennas)\b)"
)
_CLAUSE_END = re.compile(r"[;。]|(?<!\bmax)(?<!\bmin)(?<!\bant)(?<!\bincl)\. (?=\D)|,(?!\d)|(?<=[^\d]),| and | und |、")
_QUANTITIES = (
    *(R.GAIN, R.TOLERANCE, R.TUNE_UP, R.TARGET, R.POWER, R.EIRP, R.ERP, R.DISTANCE, R.SEPARATION, R.DUTY, R.LOSS),
    *(R.LIMIT, R.UNCERTAINTY, R.SIZE, R.UNRELATED, R.CONDITION, R.MARGIN, R.SET_UP, R.FACTOR, R.DETAIL),
)


@lru_cache(maxsize=4096)
def figures_in(text: str, context: str = "") -> tuple[StatedFigure, ...]:
    """`context` is the heading above a cell and the labels beside it. A bare number takes its unit from there."""
    text = _NUMBER_WORD.sub(lambda match: str(_NUMBER_WORDS.index(match[0].lower())), text)
    text = re.sub(r"\bhalf an inch\b", "0.5 inch", text)
    if not re.search(r"[\d½¼¾]", text):
        words = read_words(f"{context} {text}")
        is_contact = read_words(text).has(R.CONTACT) and words.has(R.PERSON, R.DISTANCE, R.SEPARATION, R.CONDITION)
        return (StatedFigure(Kind.DISTANCE, CONTACT_CM, text, words, "", words),) if is_contact else ()
    plain = _spelled_out(_plain(text))
    found: list[StatedFigure] = []
    subject = waiting = ""
    for part in _CLAUSE_END.split(plain):
        clause = f"{waiting}; {part.strip()}" if waiting else part.strip()
        # "Tolerance: 2.4 GHz ±1 dB, 5 GHz ±2 dB" names its subject once.
        has_subject = read_words(clause).has(*_QUANTITIES)
        about = f"{context} {'' if has_subject else subject}"
        figures = list(_in_clause(clause, about, context, is_whole=part == plain))
        waiting = "" if figures else clause[-200:]
        subject = re.sub(r"[\d±].*", "", clause) if has_subject else subject
        found += figures
    if units.may_be_megawatts(f"{context} {text}"):
        return tuple(figure._replace(value=None) if figure.kind is Kind.POWER else figure for figure in found)
    return tuple(found)


def _plain(text: str) -> str:
    return re.sub("[−–—‒]", "-", units.plain(unicodedata.normalize("NFKC", text).replace("∓", "±")))


def _spelled_out(text: str) -> str:
    """With each figure in the one form that is then looked for: a number and its own unit."""
    text = _UNEVEN.sub(lambda match: f"±{match[1] or match[4]} {match[2] or match[3] or ''}", text)
    text = _INCH_FRACTION.sub(lambda match: f"{int(match[1]) / int(match[2])} ", text)
    text = re.sub(r'(?<=\d) ?(?:"|′′|”)(?= from| away|$)', " inch", text)
    text = _LIST_AFTER_UNIT.sub(lambda match: f"{match[2]} {match[1]}", text)

    def with_units(match: re.Match[str]) -> str:
        if read_words(" ".join(text[: match.start()].split()[-1:])).has(
            R.ANTENNA, R.CHAIN, R.CHANNEL, R.BAND, R.NOTE, R.RECORD
        ):
            return match[0]
        return " / ".join(f"{number} {match[3]}" for number in [*re.split(_JOIN, match[1])[:-1], match[2]])

    return _LIST.sub(with_units, text)


def _in_clause(clause: str, about: str, context: str, *, is_whole: bool) -> Iterator[StatedFigure]:
    words = read_words(f"{about} {clause}")
    matches = list(_FIGURE.finditer(clause))
    read: list[tuple[re.Match[str], Kind, Decimal | None]] = []
    for match, following in zip(matches, [*matches[1:], None], strict=False):
        if _is_a_label(match, clause):
            continue
        is_target = bool(following and _is_plus_minus(following) and following.start() - match.end() < 3)
        unit = _unit(match, following if is_target else None, clause, context, is_whole)
        if (
            unit in units.DENSITY
            and says_measured_density(f"{about} {clause}")
            and not _names_a_limit(about, clause, match)
        ):
            read.append((match, Kind.DENSITY, None))
        elif found := _kind_and_value(match, unit, clause, words):
            kind, value = found
            if kind is Kind.TOLERANCE and read and match.start() - read[-1][0].end() < 3:
                # "18 ± 1 dBm" is one figure: the top of its range.
                start, of_kind, base = read.pop()
                if unit in ("W", "mW") or (unit == "%" and of_kind is not Kind.POWER):
                    value = None
                read.append((start, of_kind, None if base is None or value is None else _top(of_kind, base, value)))
            else:
                read.append((match, kind, value))
    labels = _labels(clause, [match for match, _, _ in read])
    # With several figures and several bands that cannot be paired, nothing is applied unasked.
    is_unpaired = (len(read) > 1 and not any(labels)) or (
        len(read) > 1 and len(set(labels)) == 1 and re.search(r"\d ?g(hz)?\b", clause) and not bands.band_in(labels[0])
    )
    for (match, kind, value), label in zip(read, labels, strict=True):
        near = _naming_words(f"{about} ; {clause[: match.start('number')]}") or words
        near = near._replace(unknown=("/",)) if is_unpaired else near
        numbers = meanings(match["number"])
        yield StatedFigure(
            kind, value, clause, words, f"{context} {label}", near, numbers[0] if len(numbers) == 1 else None
        )
    if chains := [int(count) for count in _CHAINS.findall(clause)]:
        yield StatedFigure(Kind.CHAINS, Decimal(max(chains)), clause, words, f"{context} {clause}", words)
    if not read and (times := _LOGARITHM.search(clause) or _RADIOS.search(clause)):
        yield StatedFigure(Kind.DECIBELS, units.rounded_db(to_db(int(times[1]))), clause, words, context, words)


def _names_a_limit(about: str, clause: str, match: re.Match[str]) -> bool:
    return read_words(f"{about} {clause[: match.start()]}").has(R.LIMIT)


def _naming_words(before: str) -> Words | None:
    """From two words ahead of the last "gain" or "distance" up to the number, but not across a bracket or colon."""
    tokens = re.findall(r"[(\[;]|[^\s(\[;]+", before)
    named = [n for n, token in enumerate(tokens) if read_words(token).has(R.GAIN, R.DISTANCE, R.SEPARATION)]
    if not named:
        return None
    start = named[-1]
    while start - 1 in named:
        start -= 1
    ahead = takewhile(lambda token: not re.search(r"[(\[;:]", token), reversed(tokens[max(0, start - 2) : start]))
    return read_words(" ".join([*reversed(list(ahead)), *tokens[start:]]))


def _is_a_label(match: re.Match[str], clause: str) -> bool:
    """In "Chain 1 (dBm)" and "MCS0 [mW]", the unit is that of the figures below."""
    is_bracketed = match["unit"] and clause[match.start("unit") - 1] in "([" and not match["sign"]
    is_after_a_word = (
        re.search(r"(?<!\bis)(?<!\bof)(?<=[a-z]) ?$", clause[: match.start()]) and match["number"].isdigit()
    )
    return (
        bool(is_bracketed and is_after_a_word)
        and units.SPELLINGS.get(match["unit"]) not in units.DISTANCE
        and not _is_named(clause[: match.start()])
    )


def _is_named(before: str) -> bool:
    """Whether the word before a number says what it is, as "gain" does."""
    return read_words(before.split()[-1]).has(R.GAIN, R.TOLERANCE, R.LOSS)


def _top(kind: Kind, base: Decimal, tolerance: Decimal) -> Decimal:
    return base if kind in (Kind.DISTANCE, Kind.DUTY_CYCLE) else base + tolerance


def _is_plus_minus(match: re.Match[str]) -> bool:
    return bool(re.fullmatch(r"±|\+ ?/? ?-", match["sign"] or ""))


def _unit(match: re.Match[str], tolerance: re.Match[str] | None, clause: str, context: str, is_whole: bool) -> str:
    if written := match["unit"] or match["before"] or (tolerance and tolerance["unit"]):
        return units.SPELLINGS.get(written, written)
    if _OTHER_UNIT.match(clause, (tolerance or match).end()):
        return "other"
    is_bare = is_whole and not re.search(r"[^\W\d]", clause)
    named = units.heading_units(units.plain(context)) if is_bare else []
    return named[-1] if named else ""


def _kind_and_value(match: re.Match[str], unit: str, clause: str, words: Words) -> tuple[Kind, Decimal | None] | None:
    numbers = meanings(("-" if match["sign"] == "-" else "") + match["number"])
    number = numbers[0] if len(numbers) == 1 else None
    if unit == "other" or unit in (*units.FREQUENCY, *units.DENSITY) or unit.startswith("dbm/"):
        return None
    if unit in units.FIELD:
        return Kind.FIELD, None
    for measured, family in ((Kind.ELECTRIC, units.ELECTRIC), (Kind.MAGNETIC, units.MAGNETIC), (Kind.SAR, units.SAR)):
        if unit in family:
            return measured, _converted(number, unit, family)
    is_named_tolerance = words.has(R.TOLERANCE) and not words.has(R.FREQUENCY) and unit in ("dB", "%")
    if (_is_plus_minus(match) and unit not in units.DISTANCE) or is_named_tolerance:
        if number is None or unit in ("W", "mW"):
            return Kind.TOLERANCE, None
        return Kind.TOLERANCE, units.rounded_db(to_db(1 + abs(float(number)) / 100)) if unit == "%" else abs(number)
    if not unit:
        return (kind, None) if (kind := _kind_without_unit(match, clause, words)) else None
    if unit in units.GAIN or (unit == "dB" and words.has(R.GAIN) and not words.has(R.ARRAY, R.BEAMFORMING, R.LOSS)):
        return (Kind.GAIN, _converted(number, unit, units.GAIN)) if unit != "numeric" or words.has(R.GAIN) else None
    if unit in units.POWER:
        return Kind.POWER, _converted(number, unit, units.POWER)
    is_a_place = words.has(R.DISTANCE, R.SEPARATION, R.FIELD, R.MEASURED) or clause[: match.start()].strip().endswith(
        ("at", "@")
    )
    is_a_place |= clause[match.end() :].startswith((" from", " away", " above"))
    if unit == "m" and not is_a_place and (number or 0) >= 1:
        return None  # "LE 1M" and "HT 20M" are a rate and a bandwidth
    if unit in units.DISTANCE:
        cm = _converted(number, unit, units.DISTANCE)
        if cm is not None and match["sign"] in ("<", "≤", "<=") and cm > CONTACT_CM:
            return Kind.DISTANCE, None
        return Kind.DISTANCE, CONTACT_CM if cm == 0 else cm
    if unit == "%":
        if words.has(R.DUTY):
            return Kind.DUTY_CYCLE, None if match["sign"] else number
        is_spread = says(clause, Term.SPREAD) and not words.has(R.FREQUENCY, R.CONDITION, R.TIME, R.UNRELATED)
        may_raise = (is_spread or words.has(R.POWER, R.EIRP, R.MAKER, R.TUNE_UP, R.UNIT)) and number and number < 100
        return (Kind.TOLERANCE, units.rounded_db(to_db(1 + float(number or 0) / 100))) if may_raise else None
    return Kind.DECIBELS, number


def _kind_without_unit(match: re.Match[str], clause: str, words: Words) -> Kind | None:
    """A number that follows its name, as in "tolerance of 2", or whose unit is not known, as in "5 milímetros"."""
    before, after = clause[: match.start()], clause[match.end() :]
    if not after.strip(".) ") and re.search(r"(?:^|[:=]|\bis|[为為は]) ?$", before):
        return _kind_by_words(words)
    name = read_words(" ".join(re.sub(r"\b(?:of|is)\b", "", before).split()[-1:]))
    if not after.strip(".) ") and name.has(R.GAIN, R.TOLERANCE, R.DISTANCE, R.SEPARATION):
        return _kind_by_words(name) or Kind.DISTANCE
    if not after.strip(".) ") and words.has(R.GAIN) and re.fullmatch(r"[a-z]{3,} ?", before) and name.has_only():
        return Kind.GAIN  # the last of a list, as in "PCB 2 dBi, dipole 5"
    is_small = re.fullmatch(r"\d{1,2}(?:[.,]\d)?", match["number"]) and not re.search(
        r"[\w.]$", clause[: match.start("number")].replace(":", " ")
    )
    unit = re.match(r"(?: |(?=[\u3040-\ud7a3]))([^\W\d]{2,})", after)
    return Kind.DISTANCE if is_small and unit and read_words(unit[1]).unknown and words.has(R.DISTANCE) else None


def _kind_by_words(words: Words) -> Kind | None:
    if words.has(R.GAIN):
        return Kind.GAIN
    if words.has(R.TOLERANCE):
        return Kind.TOLERANCE
    if words.has(R.DISTANCE):
        return Kind.DISTANCE
    return Kind.POWER if words.has(R.TUNE_UP, R.EIRP, R.ERP, R.POWER) and not words.has(R.LEVEL) else None


def _converted(number: Decimal | None, unit: str, family: tuple[str, ...]) -> Decimal | None:
    try:
        return None if number is None else units.convert(number, unit, family)
    except ValueError:
        return None


def _labels(clause: str, matches: list[re.Match[str]]) -> list[str]:
    """Several figures in a clause have their labels all before them or all after. If neither is clear, none counts."""
    if len(matches) < 2:
        return [clause] * len(matches)
    ends = [0, *(end for match in matches for end in match.span()), len(clause)]
    between = [clause[start:end] for start, end in zip(ends[::2], ends[1::2], strict=True)]
    is_label = [bool(bands.band_in(text) or technologies_in(text) or chain_in(text)) for text in between]
    if all(is_label[:-1]) and not is_label[-1]:
        return between[:-1]
    if all(is_label[1:]) and not is_label[0]:
        return between[1:]
    return [between[0] if not any(is_label[1:]) else ""] * len(matches)
