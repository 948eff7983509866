"""Columns that a lab took or worked out from a rule: exclusion values, thresholds and caps. None is a reading."""

import re
from decimal import Decimal

from labmpe.exposure.technologies import CELLULAR, technologies_in
from labmpe.tabular.columns.cells import CellReader
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.vocabulary import cellular, units
from labmpe.tabular.vocabulary.headings import MEASURED, POWERS, SARS, UNREAD, Meaning
from labmpe.tabular.vocabulary.terms import Term, says
from labmpe.tabular.vocabulary.words import RAISES_POWER, WordRole

M = Meaning
R = WordRole
LIMB_THRESHOLD = Decimal("7.5")
NUMERIC_THRESHOLDS = {Decimal(3), LIMB_THRESHOLD}
"""Those of KDB 447498 D01 v06, 4.3.1 a): for the head and trunk, and for a limb."""
_LOWEST_FAR_THRESHOLD_DBM = 21
"""No exemption at 20 cm is as low as this."""


def settle_exclusion(reader: CellReader) -> bool:
    """Whether the table is that of an exclusion or an exemption under 20 cm."""
    columns = [column for column in reader.columns if not column.is_chosen and reader.numbers(column)]
    powers = [one for one in reader.columns if one.meaning in POWERS and one.named_units & set(units.POWER)]
    if not powers or any(column.meaning is M.DENSITY for column in reader.columns):
        return False
    plain = [one for one in columns if not one.named_units - {"numeric"} and _may_be_derived(one)]
    thresholds = [one for one in plain if set(reader.numbers(one)) <= NUMERIC_THRESHOLDS and _names_a_threshold(one)]
    is_titled = any(says(line.text, Term.SAR) and says(line.text, Term.EXCLUSION) for line in reader.block.titles)
    is_headed = any(
        one.meaning is M.EXCLUSION_VALUE or (says(one.heading, Term.EXCLUSION) and says(one.heading, Term.SAR))
        for one in reader.columns
    )
    is_near = any(one.meaning is M.DISTANCE and "mm" in one.named_units for one in reader.columns)
    is_close = bool(thresholds) or is_titled or is_headed or _has_low_threshold(reader)
    if not is_close and not (is_near and not any(one.meaning in MEASURED and one.unit for one in reader.columns)):
        return False
    for column in columns:
        if column in thresholds:
            column.meaning = column.recognised = M.LIMIT
            column.reason = "A limit"
        elif column.key == "x":
            column.set_aside("The exponent in the threshold's formula")
        elif (column in plain and _names_a_result(column)) or _is_result_in_milliwatts(column, powers):
            column.meaning = column.recognised = M.EXCLUSION_VALUE
    return is_close


def _may_be_derived(column: Column) -> bool:
    is_open = column.meaning in (*UNREAD, *SARS) or (column.meaning is M.TOTAL and not column.has(R.POWER))
    return is_open and not column.unit and not column.has(*RAISES_POWER, R.GAIN, R.DUTY, R.DISTANCE, R.MARGIN)


def _names_a_threshold(column: Column) -> bool:
    return column.has(R.LIMIT, R.SPECIFICATION) or says(column.heading, Term.SAR, Term.EXEMPTION)


def _names_a_result(column: Column) -> bool:
    if "ratio" in column.key or "estimat" in column.key:
        return False
    is_of_exclusion = says(column.heading, Term.EXCLUSION, Term.SAR) or bool(re.search("value|threshold", column.key))
    return is_of_exclusion or column.has(R.RESULT, R.CALCULATED) or says(column.heading, Term.ESTIMATED)


def _is_result_in_milliwatts(column: Column, powers: list[Column]) -> bool:
    """Some labs head the exclusion value "Result (mW)". A rounded or an allowed power is checked like it."""
    is_result = column.has(R.RESULT, R.CALCULATED) and not column.has(R.POWER, R.LIMIT, R.MEASURED, *RAISES_POWER)
    is_value = column.has(R.CALCULATED) and column.words.has_only(R.CALCULATED, R.MEASURED, R.RESULT)
    has_other = any(one.has(R.POWER, R.TUNE_UP) for one in powers if one is not column)
    if column.meaning is M.LIMIT:
        is_allowed = says(column.heading, Term.ALLOWED) and not column.has(R.LIMIT, *RAISES_POWER)
        return column.named_units == {"mW"} and is_allowed and has_other
    is_rounded = "round" in column.key and not column.has(*RAISES_POWER)
    return column.meaning is M.TOTAL and column.unit == "mW" and (is_result or is_value or is_rounded) and has_other


def _has_low_threshold(reader: CellReader) -> bool:
    """One of 1 mW holds at any distance."""
    limits = [one for one in reader.columns if one.meaning is M.LIMIT and says(one.heading, Term.EXEMPTION)]
    return any(
        number > 0 and 0 < units.convert(number, unit, units.POWER) < _LOWEST_FAR_THRESHOLD_DBM
        for column in limits
        for unit in column.named_units & set(units.POWER)
        for number in reader.numbers(column)
    )


def settle_caps(reader: CellReader) -> None:
    """In a table of cellular bands, a limit on the ERP or EIRP is the band's cap."""
    limits = [
        column
        for column in reader.columns
        if column.meaning is M.LIMIT and not column.is_chosen and column.has(R.EIRP, R.ERP)
        if len(column.named_units & set(units.POWER)) == 1 and not says(column.heading, Term.EXEMPTION, Term.NOT_FCC)
        if not column.has(R.DENSITY, R.MARGIN, R.CALCULATED)
    ]
    if not limits:
        return
    labels = [cell for one in reader.columns if one.meaning in (M.BAND, M.MODE, M.RADIO) for cell in one.cells]
    labels += [*(line.text for line in reader.block.titles), *(one.heading for one in reader.columns)]
    if any(CELLULAR in technologies_in(label) or cellular.band_number(label) for label in labels):
        for column in limits:
            column.meaning = M.EIRP_CAP if column.has(R.EIRP) else M.ERP_CAP
            column.unit = min(column.named_units & set(units.POWER))
