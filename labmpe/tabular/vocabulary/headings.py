"""What a column's heading says that it holds."""

import re
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.terms import QUOTED_LIMIT, Term, label_in, masses_in, says
from labmpe.tabular.vocabulary.words import WordRole, Words, read_words


class Meaning(StrEnum):
    UNKNOWN = "unknown"
    IGNORED = "ignored"
    RADIO = "radio"
    BAND = "band"
    MODE = "mode"
    DETAIL = "detail"
    ANTENNA = "antenna"
    POSITION = "position"
    CHANNEL = "channel"
    FREQUENCY = "frequency"
    CHAIN_COUNT = "chain-count"
    CHAIN = "chain"
    TOTAL = "total"
    EIRP = "eirp"
    ERP = "erp"
    FIELD = "field"
    E_FIELD = "e-field"
    H_FIELD = "h-field"
    SAR_1G = "sar-1g"
    SAR_10G = "sar-10g"
    SAR = "sar"
    SCALING = "scaling-factor"
    GAIN = "gain"
    DIRECTIONAL_GAIN = "directional-gain"
    CHAIN_GAIN = "chain-gain"
    ARRAY_GAIN = "array-gain"
    CABLE_LOSS = "cable-loss"
    SETUP_LOSS = "setup-loss"
    TUNE_UP = "tune-up"
    TOLERANCE = "tolerance"
    DUTY_CYCLE = "duty-cycle"
    DISTANCE = "distance"
    DENSITY = "density"
    STATED_FIELD = "stated-field"
    EXCLUSION_VALUE = "exclusion-value"
    EIRP_CAP = "eirp-cap"
    ERP_CAP = "erp-cap"
    ALLOWED_GAIN = "allowed-gain"
    LIMIT = "limit"

    @property
    def label(self) -> str:
        return _MEANING_NAMES.get(self) or self.replace("-", " ").capitalize()

    @property
    def units(self) -> tuple[str, ...]:
        return _UNITS.get(self, ())


M = Meaning
R = WordRole
_MEANING_NAMES = {
    M.UNKNOWN: "Not understood",
    M.IGNORED: "Not used",
    M.DETAIL: "Mode detail",
    M.CHAIN_COUNT: "Chain count",
    M.CHAIN: "Chain power",
    M.TOTAL: "Total power",
    M.EIRP: "EIRP",
    M.ERP: "ERP",
    M.FIELD: "Radiated field strength",
    M.POSITION: "Position or load",
    M.E_FIELD: "Measured E field",
    M.H_FIELD: "Measured H field",
    M.SAR_1G: "SAR over 1 g",
    M.SAR_10G: "SAR over 10 g",
    M.SAR: "SAR, mass not stated",
    M.SCALING: "Scaling factor",
    M.STATED_FIELD: "Calculated field",
    M.EXCLUSION_VALUE: "Exclusion value",
    M.EIRP_CAP: "Cap on EIRP",
    M.ERP_CAP: "Cap on ERP",
    M.ALLOWED_GAIN: "Allowed gain",
    M.GAIN: "Antenna gain",
    M.SETUP_LOSS: "Set-up loss (added)",
    M.TUNE_UP: "Tune-up power",
    M.TOLERANCE: "Tolerance",
    M.DENSITY: "Stated density",
    M.LIMIT: "Limit (not used)",
}
READINGS = (M.CHAIN, M.TOTAL, M.EIRP, M.ERP, M.FIELD)
POWERS = (*READINGS, M.TUNE_UP)
FIELDS = (M.E_FIELD, M.H_FIELD)
SARS = (M.SAR_1G, M.SAR_10G, M.SAR)
MEASURED = (*FIELDS, *SARS)
"""The exposure itself, measured elsewhere."""
SOURCES = (*POWERS, *MEASURED)
"""A table has rows to import if it has one of these."""
CAPS = (M.EIRP_CAP, M.ERP_CAP)
GAINS = (M.GAIN, M.DIRECTIONAL_GAIN, M.CHAIN_GAIN)
LABELS = (M.RADIO, M.BAND, M.MODE, M.DETAIL, M.ANTENNA, M.POSITION, M.CHANNEL, M.FREQUENCY, M.CHAIN_COUNT)
UNREAD = (M.UNKNOWN, M.IGNORED, M.LIMIT)
_UNITS: dict[Meaning, tuple[str, ...]] = {
    **dict.fromkeys((*POWERS, *CAPS), units.POWER),
    **dict.fromkeys((*GAINS, M.ALLOWED_GAIN), units.GAIN),
    **dict.fromkeys(SARS, units.SAR),
    M.E_FIELD: units.ELECTRIC,
    M.H_FIELD: units.MAGNETIC,
    M.SCALING: units.FACTOR,
    **dict.fromkeys((M.BAND, M.FREQUENCY), units.FREQUENCY),
    **dict.fromkeys((M.ARRAY_GAIN, M.CABLE_LOSS, M.SETUP_LOSS), units.DECIBELS),
    M.TOLERANCE: units.TOLERANCE,
    M.FIELD: units.FIELD,
    M.DUTY_CYCLE: units.DUTY_CYCLE,
    M.DISTANCE: units.DISTANCE,
    M.DENSITY: units.DENSITY,
}

_CHAIN = re.compile(
    r"(?<![a-z])(?:(?:chain|port|ant(?:enn[ae])?|tx|path|core|rf|kette|pfad|天[线線]|アンテナ|[链鏈]路?|端口|埠|チェーン|ポート"
    r"|안테나|체인|포트|антенна)"
    r"[ .#-]*(\d{1,2}(?![\d.]|,\d| ?g(?:hz)?\b| ?db[id])|(?<=[^a-z])(?:[a-h]|i{1,3}|iv)(?![a-z]))"
    r"|(main|aux|primary|secondary)(?![a-z]))"
)
_SHORT_CHAIN = re.compile(r"(?<![a-z])(?:ch|c|j|p)[ .]?(\d)(?![\d.a-z])")
_SEVERAL = re.compile(r"[\da-h] ?[+&] ?(?:[a-z]+ ?)?[\da-h](?![a-z])|main ?\+")
_SYMBOL = re.compile(r"([a-z])(?: ?[(\[/].*| (?:[cm]m|dbm|dbi|mw|[mg]hz))?")
_SYMBOLS = {"p": M.TOTAL, "g": M.GAIN, "f": M.FREQUENCY, "r": M.DISTANCE, "d": M.DISTANCE}
_MEASURED_TERMS = {Term.ELECTRIC: M.E_FIELD, Term.MAGNETIC: M.H_FIELD, Term.SAR: M.SAR}
_SAR_BY_MASS = {frozenset({1}): M.SAR_1G, frozenset({10}): M.SAR_10G}
_PLUS_MINUS = re.compile(r"(?:±|\+/?[-−])(?! ?\d)")
# The first that a heading has decides.
_LABEL_ROLES = [
    (R.CHAIN_COUNT, M.CHAIN_COUNT),
    (R.DETAIL, M.DETAIL),
    (R.BAND, M.BAND),
    (R.FREQUENCY, M.FREQUENCY),
    (R.CHANNEL, M.CHANNEL),
    (R.MODE, M.MODE),
    (R.MODULATION, M.DETAIL),
    (R.RADIO, M.RADIO),
    (R.ANTENNA, M.ANTENNA),
    (R.CHAIN, M.ANTENNA),
]
_BESIDE_THE_READINGS = (
    R.RECORD,
    R.CONDITION,
    R.RESULT,
    R.INDEX,
    R.TIME,
    R.SIZE,
    R.PART,
    R.FIELD,
    R.MAKER,
    R.NUMBER,
    R.CALCULATED,
)


class HeadingMeaning(NamedTuple):
    meaning: Meaning | None
    chain: str = ""
    """The number or letter of the chain that it is about."""
    vague: bool = False
    """Whether it leaves to the heading above it what is measured, as "Port 1" and "Total" do."""


@lru_cache(maxsize=4096)
def recognise(heading: str) -> HeadingMeaning:
    """What the known words of a heading suggest. Whether that can be trusted is for `columns` to say."""
    if not heading or len(heading) > 200:
        return HeadingMeaning(None)
    text, words = units.plain(heading), read_words(heading)
    named = set(units.heading_units(text))
    is_power = bool(named & set(units.POWER))
    chain = chain_in(text, short=bool(named & {*units.POWER, *units.GAIN}))
    if meaning := _measured(heading, named) or _worked_out(heading, words, named):
        return HeadingMeaning(meaning)
    if meaning := _not_a_reading(text, words, named) or _figure(text, words, named, chain):
        return HeadingMeaning(meaning, chain)
    if words.has(R.DEVIATION, R.FACTOR, R.SET_UP, R.LOSS) and not is_power and not words.has(R.POWER, R.DETAIL):
        return HeadingMeaning(M.IGNORED)
    if named & {"dB", "%"} and not is_power:
        return HeadingMeaning(M.IGNORED if words.has(R.POWER) else None)
    if chain:
        return HeadingMeaning(M.CHAIN, chain, vague=True)
    if words.has(R.POWER) or is_power:
        return HeadingMeaning(M.TOTAL, vague=True)
    return _label(text, words, named)


def chain_in(text: str, *, short: bool = False) -> str:
    match = _CHAIN.search(text) or (short and _SHORT_CHAIN.search(text))
    return match[match.lastindex or 0] if match and not _SEVERAL.search(text) and "total" not in text else ""


def without_chain(text: str) -> str:
    return " ".join(_CHAIN.sub(" ", units.plain(text)).split())


def _measured(heading: str, named: set[str]) -> Meaning | None:
    """A field or a SAR, by its unit, or by its name where it has no unit at all."""
    text = units.plain(heading)
    named = named - {"Hz"} if re.search(r"(?<![(\[])\bhz\b", text) else named  # the component along Z
    families = [one for one in (M.E_FIELD, M.H_FIELD, M.SAR) if named & set(one.units)]
    if not families and not named and not re.search(r"db|/m|\d ?%", text):
        families = [one for term, one in _MEASURED_TERMS.items() if says(heading, term)]
        # "SAR test exclusion" and "SAR plot" are about a SAR, and hold none.
        families = families if not label_in(heading) or masses_in(heading) else []
    if not families:
        return None
    words = read_words(QUOTED_LIMIT.sub(" ", text) if named else text)
    if words.has(R.LIMIT, R.SPECIFICATION) and not (words.has(R.TUNE_UP) and families == [M.SAR]):
        return M.LIMIT
    if words.has(R.MARGIN, R.UNCERTAINTY, R.DEVIATION) or "ratio" in text.split() or named - set(units.MEASURED):
        return M.IGNORED
    if families == [M.SAR]:
        return M.IGNORED if says(heading, Term.ESTIMATED) else _SAR_BY_MASS.get(masses_in(heading), M.SAR)
    return families[0] if len(families) == 1 else M.UNKNOWN


def _worked_out(heading: str, words: Words, named: set[str]) -> Meaning | None:
    """What a lab worked out from a rule, under a heading that could pass for a gain, a power or a frequency."""
    text = units.plain(heading)
    is_gain = (words.has(R.GAIN) or named & {"dBi", "dBd"}) and not named & set(units.POWER)
    if is_gain and not words.has(R.TOLERANCE):
        is_by_a_rule = words.has(R.CALCULATED, R.DENSITY, R.EIRP, R.ERP) and not words.has(R.DIRECTIONAL, R.TOTAL)
        is_allowed = words.has(R.LIMIT) or says(heading, Term.ALLOWED) or (words.has(R.MAX) and is_by_a_rule)
        return M.ALLOWED_GAIN if is_allowed else None
    if re.search(r"√|sqrt", text):
        return M.EXCLUSION_VALUE if "/" in text and not words.has(R.LIMIT) else M.IGNORED
    # The terms of 47 CFR 1.1307(b)(3)(i).
    return M.LIMIT if re.search(r"erp ?20 ?cm|[λl]\w*/\(?2 ?(?:π|pi)", text) else None


def _not_a_reading(text: str, words: Words, named: set[str]) -> Meaning | None:
    is_tune_up = words.has(R.TUNE_UP, R.TARGET, R.TOLERANCE)
    if words.has(R.LIMIT, R.SPECIFICATION) and not is_tune_up:
        return M.LIMIT
    if words.has(R.DETAIL) and not named & {*units.POWER, "dB"}:
        return None
    if words.has(R.SETTING):
        return None if is_tune_up and named & set(units.POWER) else M.IGNORED
    is_numeric_gain = words.has(R.GAIN) and "ratio" in text
    if (
        words.has(R.MARGIN, R.UNCERTAINTY)
        or (words.has(R.UNRELATED) and not is_numeric_gain)
        or re.search("dbm/|w/[mk]hz", text)
    ):
        return M.IGNORED
    is_lower_end = is_tune_up and words.has(R.LOWER) and not words.has(R.UPPER)
    return M.IGNORED if (units.has_other_unit(text) and not named) or is_lower_end else None


def _figure(text: str, words: Words, named: set[str], chain: str) -> Meaning | None:
    is_power, is_length = bool(named & set(units.POWER)), bool(named & set(units.DISTANCE))
    if named & set(units.DENSITY):
        return M.DENSITY
    if named & set(units.FIELD):
        return M.FIELD
    if (words.has(R.DISTANCE) or (is_length and words.has(R.SEPARATION))) and not is_power:
        return M.IGNORED if words.has(R.SIZE) else M.DISTANCE
    if words.has(R.TOLERANCE) or _PLUS_MINUS.search(text):
        if words.has(R.FREQUENCY):
            return M.IGNORED
        if not (words.has(R.INCLUDED) or (is_power and words.has(R.EIRP, R.ERP))):
            return M.TUNE_UP if is_power and words.has(R.TUNE_UP, R.TARGET, R.POWER, R.MAX) else M.TOLERANCE
    if words.has(R.EIRP) or (words.has(R.RADIATED) and not words.has(R.ERP) and (is_power or words.has(R.POWER))):
        return M.EIRP
    if words.has(R.ERP):
        return M.ERP
    if words.has(R.DENSITY) and not is_power:
        return None if is_length else M.DENSITY
    if gain := _gain(words, named, chain):
        return gain
    if words.has(R.TUNE_UP, R.TARGET, R.TOLERANCE) and not (words.has(R.FREQUENCY, R.CONDITION) and not is_power):
        return M.TOLERANCE if named and named <= {"dB", "%"} else M.TUNE_UP
    if is_power or words.has(R.POWER):
        return None
    if words.has(R.DUTY):
        return M.DUTY_CYCLE if "%" in named or not (named - {"numeric"} or words.has(R.FACTOR, R.TIME)) else M.IGNORED
    if words.has(R.LOSS) and words.has(R.CABLE) and not is_length:
        return M.CABLE_LOSS
    symbol = _SYMBOL.fullmatch(text)
    meaning = _SYMBOLS.get(symbol[1]) if symbol else None
    return meaning if meaning and named & set(meaning.units) else None


def _gain(words: Words, named: set[str], chain: str) -> Meaning | None:
    if words.has(R.ARRAY) or (words.has(R.BEAMFORMING) and words.has(R.GAIN) and named == {"dB"}):
        return M.DIRECTIONAL_GAIN if words.has(R.INCLUDED, R.DIRECTIONAL, R.ANTENNA) else M.ARRAY_GAIN
    # Some labs head a numeric gain "mW", having converted it as they would a power.
    if named & {"dBi", "dBd"} or (words.has(R.GAIN) and not words.has(R.POWER) and "dBm" not in named):
        return M.CHAIN_GAIN if chain else M.DIRECTIONAL_GAIN if words.has(R.DIRECTIONAL, R.TOTAL, R.MIMO) else M.GAIN
    return None


def _label(text: str, words: Words, named: set[str]) -> HeadingMeaning:
    found = next((meaning for role, meaning in _LABEL_ROLES if role in words.roles), None)
    if named & set(units.DISTANCE):
        return HeadingMeaning(M.IGNORED if words.has(R.SIZE) else None)
    if found in (M.CHANNEL, None) and named & set(units.FREQUENCY):
        return HeadingMeaning(M.FREQUENCY, vague=found is None)
    if re.search(r"(?:number|no\.?|#) of |[数數]量?$|^anzahl", text) and found not in (M.DETAIL, M.CHAIN_COUNT):
        return HeadingMeaning(M.CHAIN_COUNT if found in (M.ANTENNA, M.RADIO) or text.endswith("tx") else M.IGNORED)
    if found is M.ANTENNA and re.search(r"chains\b", text):
        return HeadingMeaning(M.CHAIN_COUNT)
    if found is M.ANTENNA and _SEVERAL.search(text):
        return HeadingMeaning(M.TOTAL, vague=True)
    if found is M.ANTENNA and words.has(R.PART, R.MAKER, R.SIZE, R.CONDITION):
        return HeadingMeaning(M.IGNORED)
    is_measured = words.has(R.TOTAL, R.MIMO, R.MEASURED, R.RAW, R.LEVEL, R.AVERAGE, R.PEAK) or text == "p"
    if found in (M.ANTENNA, None) and is_measured and not words.has(*_BESIDE_THE_READINGS):
        return HeadingMeaning(M.TOTAL, vague=True)
    # "Band 2" and "Channel 36" are entries, not headings.
    if found and re.search(r"\d", re.sub(r"802\.11(?![a-z])|note ?\d|[(\[].*", "", text)):
        return HeadingMeaning(None)
    return HeadingMeaning(found or (M.IGNORED if words.has(R.RECORD, R.TIME, R.SIZE) else None))
