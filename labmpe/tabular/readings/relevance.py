"""Whether a statement is harmless, clear enough to apply unasked, or neither."""

import re
from decimal import Decimal

from labmpe.exposure.evaluation import quantities as q
from labmpe.tabular.columns.unread import USUAL_DISTANCE_CM, is_size
from labmpe.tabular.readings.distances import TEST_SITES_CM, is_uneven, says_separation
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.statements import Statement
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.figures import Kind, StatedFigure
from labmpe.tabular.vocabulary.terms import Term, says
from labmpe.tabular.vocabulary.words import RAISES_POWER, WordRole, read_words

R = WordRole
# The conducted and radiated limits of 47 CFR part 15 and ETSI EN 300 328, in dBm, to the nearest dB.
_USUAL_LIMITS_DBM = (20, 21, 23, 24, 30, 36)
# Above these gains, part 15 lowers the power limit. Many a report's notes recite that.
_GAIN_OF_A_RULE = re.compile(r"(?:[<>≤≥]=?|than|exceeds?|exceeding|above|below|over|to|于|於) ?(6|23)(?:\.0+)? ?dbi")
_CONTINUOUS_PERCENT = 98
_DIPOLE_GAINS_DB = (Decimal("2.14"), Decimal("2.15"))


def why_harmless(statement: Statement) -> str:
    """Empty if it may bear on the exposure."""
    figure, words = statement.figure, statement.figure.words
    if words.has(R.UNCERTAINTY) and not words.has(R.TOLERANCE, R.TUNE_UP) and not is_included(figure):
        return "A measurement uncertainty"
    if figure.kind is Kind.DISTANCE and _recites_the_exclusion(statement):
        return "It quotes the rule"
    if figure.kind is Kind.DISTANCE:
        is_of_a_probe = says(figure.clause, Term.HEIGHT) and says(figure.clause, Term.MEASURED)
        return "A size, not the separation distance" if is_size(words) and not is_of_a_probe else ""
    if figure.kind is Kind.GAIN:
        recited = _GAIN_OF_A_RULE.search(figure.clause) if read_words(statement.text).has(R.LIMIT) else None
        return "The gain above which a rule lowers its limit" if recited and figure.value == int(recited[1]) else ""
    if figure.kind is Kind.DUTY_CYCLE:
        return "Almost continuous transmission" if (figure.value or 0) >= _CONTINUOUS_PERCENT else ""
    if figure.kind is Kind.TOLERANCE:
        is_of_other = words.has(R.CONDITION, R.FREQUENCY, R.UNRELATED, R.TIME, R.DUTY, R.SIZE, R.DISTANCE)
        is_of_power = (
            words.has(R.TUNE_UP, R.TARGET, R.GAIN)
            or "db" in figure.clause
            or (words.has(R.POWER) and not words.has(R.UNRELATED))
        )
        return "Not a tolerance of the power" if is_of_other and not is_of_power else ""
    return "" if figure.kind in (Kind.CHAINS, Kind.DENSITY) else _why_no_power(statement)


def _recites_the_exclusion(statement: Statement) -> bool:
    """KDB 447498 holds "at distances ≤ 50 mm", and "when the distance is < 5 mm, 5 mm is applied"."""
    figure, text = statement.figure, units.plain(statement.text)
    if figure.number == 50 and re.search(r"(?:[<≤≦>]=?|than|to|within|beyond) ?50 ?mm", figure.clause):
        return says(text, Term.SAR, Term.EXEMPTION) or "447498" in text
    return figure.number == 5 and bool(re.search(r"\b(?:when|if)\b.*(?:<|less than) ?5 ?mm.*\b5 ?mm", text))


def _why_no_power(statement: Statement) -> str:
    figure, words = statement.figure, statement.figure.words
    if figure.kind is Kind.DECIBELS and figure.value == 0:
        return "It changes nothing"
    if figure.kind is Kind.DECIBELS and words.has(R.ERP) and abs(figure.value or 0) in _DIPOLE_GAINS_DB:
        return "The difference between ERP and EIRP"
    if figure.kind is Kind.SAR and "estimat" in figure.clause and not says(figure.clause, Term.MEASURED):
        return "Estimated from the power, and not measured"
    if words.has(*RAISES_POWER, R.SETTING):
        return ""
    is_usual = figure.kind is not Kind.POWER or (figure.value is not None and round(figure.value) in _USUAL_LIMITS_DBM)
    if (words.has(R.LIMIT) and (statement.is_understood or is_usual)) or (
        words.has(R.MARGIN, R.LIMIT) and words.has(R.RESULT)
    ):
        return "A limit"
    if figure.kind is Kind.DECIBELS and words.has(R.LOSS, R.SET_UP, R.FACTOR) and is_included(figure):
        return "The readings already include it"
    is_other = words.has(R.UNRELATED) or (
        words.has(R.DETAIL) and figure.kind is Kind.DECIBELS and "bandwidth" in figure.clause
    )
    return "It does not affect the exposure" if is_other and statement.is_understood else ""


def is_included(figure: StatedFigure) -> bool:
    return figure.words.has(R.INCLUDED) and not figure.words.has(R.EXCLUDED, R.WITH)


def matters_in_a_long_report(figure: StatedFigure) -> bool:
    """Outside the tables that the engineer picked, most of a test report's figures are about other tests."""
    needed = {
        Kind.TOLERANCE: (R.TOLERANCE, R.TUNE_UP, R.TARGET),
        Kind.DISTANCE: (R.SEPARATION,),
        Kind.POWER: (R.TUNE_UP, R.TARGET),
    }
    return figure.kind is Kind.GAIN or figure.words.has(*needed.get(figure.kind, ()))


def is_clear(statement: Statement, rows: list[Row]) -> bool:
    figure, words = statement.figure, statement.figure.words
    if figure.value is None or (words.has(R.LIMIT) and not words.has(R.TUNE_UP)):
        return False
    if figure.kind is Kind.GAIN:
        is_part_of_a_sum = re.search(r"db[id] ?\+", figure.clause) and not re.search(
            r"= ?[-\d.,]+ ?db[id]\W*$", figure.clause
        )
        is_other = figure.near.has(R.SET_UP, R.UNRELATED, R.TEST, R.MIN, R.LOWER, R.AVERAGE, R.ARRAY) and not words.has(
            R.DIRECTIONAL
        )
        return statement.is_understood and figure.value in q.GAIN and not is_part_of_a_sum and not is_other
    if figure.kind is Kind.TOLERANCE:
        is_named = words.has(R.TOLERANCE, R.TUNE_UP) or (
            statement.is_understood and "db" in f"{figure.clause} {figure.label}".lower()
        )
        return is_named and figure.value in q.TOLERANCE and not (words.has(R.INCLUDED) and not words.has(R.EXCLUDED))
    if figure.kind is Kind.POWER:
        is_of_one_radio = len({(row.family, row.technology) for row in rows}) == 1
        is_tune_up = words.has(R.TUNE_UP, R.TARGET) and not words.has(R.EIRP, R.ERP, R.PER, R.CHAIN, R.MIN, R.LOWER)
        return statement.is_understood and is_tune_up and is_of_one_radio and figure.value in q.POWER
    return figure.kind is Kind.CHAINS or (figure.kind is Kind.DISTANCE and _is_clear_distance(statement, rows))


def names_a_distance(figure: StatedFigure) -> bool:
    return figure.words.has(R.DISTANCE, R.SEPARATION, R.DENSITY)


def is_test_site(figure: StatedFigure) -> bool:
    is_far = figure.value is not None and figure.value >= min(TEST_SITES_CM)
    return is_far and figure.words.has(R.TEST, R.MEASURED, R.FIELD) and not figure.words.has(R.SEPARATION)


def _is_clear_distance(statement: Statement, rows: list[Row]) -> bool:
    figure, words = statement.figure, statement.figure.words
    if figure.value is None or figure.value not in q.DISTANCE or not names_a_distance(figure):
        return False
    if figure.number is None:  # "in contact with the body"
        return False
    if words.has(R.CALCULATED) or is_uneven(statement.text.rpartition(":")[2]):
        return figure.value == USUAL_DISTANCE_CM
    if figure.value <= USUAL_DISTANCE_CM:
        return statement.is_understood or not statement.pane.sheet.is_prose
    is_radiated = any(row.top_dbm is None for row in rows)
    return statement.is_understood and says_separation(figure.near, {figure.value}, is_radiated=is_radiated)
