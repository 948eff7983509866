"""The columns that are not read. Each needs a reason why its figures cannot raise the exposure, or it is a question."""

import re
from decimal import Decimal
from itertools import permutations

from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.numbers import meanings
from labmpe.messages import say
from labmpe.tabular.columns.cells import CellReader
from labmpe.tabular.columns.meanings import INTERMEDIATE, SETTING, Column
from labmpe.tabular.columns.measured import COMPARISON, is_of_one_case
from labmpe.tabular.columns.numbers import LARGEST_USUAL_TOLERANCE_DB, SAME_WITHIN_DB
from labmpe.tabular.ledger import Fate
from labmpe.tabular.shapes.blocks import is_figure
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import FIELDS, MEASURED, POWERS, SARS, UNREAD, Meaning
from labmpe.tabular.vocabulary.terms import Term, is_position, says
from labmpe.tabular.vocabulary.words import RAISES_POWER, WordRole, Words, read_words

M = Meaning
R = WordRole
USUAL_DISTANCE_CM = 20
_ROOM_CELSIUS = (15, 35)
_HARMLESS_WITHOUT_UNIT = (
    *(R.RECORD, R.CONDITION, R.INDEX, R.SETTING, R.TIME, R.SIZE, R.PART, R.NUMBER, R.FREQUENCY, R.DETAIL, R.DENSITY),
    R.CHANNEL,
)


def review_unread(reader: CellReader) -> None:
    """A column of powers that is left with no reason is checked row by row against what was read."""
    for column in reader.columns:
        if column.meaning not in UNREAD:
            continue
        column.reason = column.reason or _reason(column, reader)
        if column.reason:
            is_final = column.is_chosen or column.meaning is M.LIMIT
            lines = (line for line in reader.block.lines if len(line.filled()) > 1)
            cells = ((line, line.cell(column.index)) for line in lines)
            spots = (reader.block.sheet.spot(line, column.index) for line, cell in cells if _is_covered(cell, is_final))
            reader.ledger.enter_all(spots, Fate.SET_ASIDE, column.reason)
        elif not holds_powers(column):
            _ask(column, reader)


def is_size(words: Words) -> bool:
    return words.has(R.SIZE) and not words.has(R.PERSON, R.SEPARATION, R.TEST)


def holds_powers(column: Column) -> bool:
    return bool(column.named_units & set(units.POWER))


def is_remark(cell: str, column: Column) -> bool:
    """Whether a cell of an unread column must be read as a sentence, since it may state a figure of its own."""
    return not _is_covered(cell, column.is_chosen or column.meaning is M.LIMIT)


def _is_covered(cell: str, is_final: bool) -> bool:
    return bool(cell) and (
        is_final
        or is_figure(cell)
        or cell.startswith("#")
        or not (re.search(r"\d", cell) or read_words(cell).has(R.CONTACT))
    )


def _reason(column: Column, reader: CellReader) -> str:
    if column.is_chosen:
        return "You said that it is not used"
    figures = [cell for cell in column.cells if is_figure(cell) or cell.startswith("#")]
    if not figures and not (column.named_units and any(re.search(r"\d", cell) for cell in column.cells)):
        return "It has no figures"
    named, numbers = column.named_units, reader.numbers(column)
    if column.meaning is M.LIMIT and (named & set(units.MEASURED) or re.search(r"erp ?20|2 ?(π|pi)", column.key)):
        return "A limit"
    if says(column.heading, Term.SAR) and says(column.heading, Term.ESTIMATED):
        return "Estimated from the power, and not measured"
    if named & set(units.MEASURED):
        return COMPARISON if column.has(R.MARGIN, R.UNCERTAINTY) else ""
    if re.search("√|sqrt", column.key):
        return INTERMEDIATE
    if (not named and _may_be_measured(column, numbers, reader)) or _may_be_measuring_distance(column, reader):
        return ""
    if reason := _by_unit(column, figures) or (_by_heading(column, reader) if column.is_understood else ""):
        return reason
    if len(numbers) < len(figures) or not numbers:
        return ""
    if lengths := named & set(units.DISTANCE):
        nearest = min(units.convert(min(numbers), unit, units.DISTANCE) for unit in lengths)
        return "A length that is not the separation distance" if nearest >= USUAL_DISTANCE_CM else ""
    if not any(numbers) and not holds_powers(column):
        return "It is 0 in every row"
    if not named and _counts_rows(column, numbers, reader):
        return "It numbers the rows"
    return "The difference between two other columns" if _is_difference(column, reader) else ""


def _may_be_measured(column: Column, numbers: list[Decimal], reader: CellReader) -> bool:
    """Beside a field or a SAR, "Sample 2" or "Position B" may head further values, and not name a condition."""
    if column.meaning is M.LIMIT or not _has_measured(reader) or units.has_other_unit(column.heading):
        return False
    is_a_case = column.has(R.CONDITION) or says(column.heading, Term.LOAD, Term.POSITION)
    is_a_case |= column.has(R.RECORD) and bool(re.search(r"\d", column.key))
    if is_position(column.heading) or (is_a_case and is_of_one_case(column)):
        return True
    is_room = all(_ROOM_CELSIUS[0] <= number <= _ROOM_CELSIUS[1] for number in numbers)
    return column.has(R.CONDITION, R.RECORD) and not is_room and any(number % 1 for number in numbers)


def _may_be_measuring_distance(column: Column, reader: CellReader) -> bool:
    """A long distance is harmless beside a power. Beside a measured value, it may be all that the value holds for."""
    is_a_size = column.is_understood and is_size(column.words) and not says(column.heading, Term.HEIGHT)
    return bool(column.named_units & set(units.DISTANCE)) and _has_measured(reader) and not is_a_size


def _has_measured(reader: CellReader) -> bool:
    return any(column.meaning in MEASURED for column in reader.columns)


def _by_unit(column: Column, figures: list[str]) -> str:
    named = column.named_units
    is_other = not named and (
        units.has_other_unit(column.heading) or (figures and all(map(units.is_in_other_unit, figures)))
    )
    if (
        is_other
        or re.search("dbm/|w/[mk]hz", units.plain(column.heading))
        or (named and named <= {*units.FREQUENCY, *units.DENSITY})
    ):
        return "Its unit is not that of a power, gain or distance"
    return ""


def _by_heading(column: Column, reader: CellReader) -> str:
    """One harmless word does not outweigh a word or a unit that is not."""
    named = column.named_units
    if named & set(units.DISTANCE):
        return "A size, not the separation distance" if is_size(column.words) else ""
    is_of_gain = (column.has(R.GAIN) or named & {"dBi", "dBd"}) and column.meaning is not M.LIMIT
    if is_of_gain or (column.has(R.TOLERANCE) and not column.has(R.FREQUENCY, R.LOWER, R.CONDITION)):
        return ""
    is_bare_count = column.words.has_only(R.NUMBER) and says(column.heading, Term.TALLY)
    if column.has(R.NUMBER) and (is_bare_count or column.has(R.FREQUENCY, R.CHANNEL, R.RADIO)) and not named:
        return "The count is 1" if column.cells == ["1"] else ""
    if column.has(R.UNRELATED, R.UNCERTAINTY) or (column.has(R.FREQUENCY) and not holds_powers(column)):
        return "" if column.has(R.TUNE_UP, R.TARGET) else "It does not affect the exposure"
    if column.has(R.LOWER) and column.has(R.TOLERANCE, R.TUNE_UP, R.DEVIATION):
        return "The lower end of the tune-up range"
    if column.has(*RAISES_POWER) and not (column.has(R.PART) and not named):
        return ""
    if column.meaning is M.LIMIT:
        is_of_a_rule = column.has(R.LIMIT) or column.has(R.GAIN, R.EIRP, R.ERP, R.DENSITY)
        return "A limit" if is_of_a_rule else ""
    is_wide = column.has(R.MARGIN) and not any(
        0 < number <= LARGEST_USUAL_TOLERANCE_DB for number in reader.numbers(column)
    )
    has_limit = any(other.meaning in (M.LIMIT, M.DENSITY) for other in reader.columns)
    if column.has(R.MARGIN) or (column.has(R.RESULT, R.CALCULATED, R.DENSITY) and named <= {"%", "numeric"}):
        return COMPARISON if has_limit or is_wide else ""
    if column.has(R.SETTING) and "dB" not in named and not holds_powers(column):
        return SETTING
    if column.has(R.DEVIATION, R.LOSS, R.SET_UP, R.GAIN, R.POWER, R.DISTANCE) or any(
        "±" in cell for cell in column.cells
    ):
        return ""
    is_harmless = named <= {"%", "numeric"} and column.has(*_HARMLESS_WITHOUT_UNIT, R.DUTY)
    return "It does not affect the exposure" if is_harmless else ""


def _counts_rows(column: Column, numbers: list[Decimal], reader: CellReader) -> bool:
    """1 and 2 could as well be tolerances, unless they stand first."""
    is_enough = len(numbers) > 2 or column is reader.columns[0]
    return is_enough and numbers == list(range(1, len(numbers) + 1)) and all(map(str.isdigit, column.cells))


def _is_difference(column: Column, reader: CellReader) -> bool:
    """Whether each figure is one power less another, as a margin or a measured deviation is."""
    if not column.named_units <= {"dB"} or any("±" in cell for cell in column.cells):
        return False
    # One round figure throughout is more likely a tolerance that the readings happen to use up.
    numbers = reader.numbers(column)
    if (
        not column.has(R.MARGIN)
        and len(numbers) == 1
        and 0 < numbers[0] <= LARGEST_USUAL_TOLERANCE_DB
        and not numbers[0] * 2 % 1
    ):
        return False
    powers = [other.index for other in reader.columns if other.meaning in (*POWERS, M.LIMIT) and other is not column]
    lines = [line for line in reader.block.lines if meanings(line.cell(column.index))]
    for indexes in permutations(powers[:8], 2):
        found = ([meanings(line.cell(n)) for n in (*indexes, column.index)] for line in lines)
        if lines and all(
            all(three) and abs(three[0][0] - three[1][0] - three[2][0]) <= SAME_WITHIN_DB for three in found
        ):
            return True
    return False


def _ask(column: Column, reader: CellReader) -> None:
    named, text = column.named_units, say("table-columns.unknown", heading=quote(column.heading))
    offered: tuple[Meaning, ...]
    measured = [meaning for meaning in (*FIELDS, M.SAR_1G, M.SAR_10G) if named & set(meaning.units)]
    if measured:
        offered = (*measured,)
    elif named & set(units.DISTANCE) and not column.has(R.FIELD):
        offered = (M.DISTANCE,)
    elif not named and _has_measured(reader):
        has_sar = any(other.meaning in SARS for other in reader.columns)
        offered = (*((M.SAR_1G, M.SAR_10G) if has_sar else FIELDS), M.SCALING, M.POSITION, M.DISTANCE)
    elif "%" in named:
        offered = (M.TOLERANCE, M.DUTY_CYCLE)
    elif named & set(units.GAIN):
        offered = (M.GAIN,)
    else:
        offered = (M.TOLERANCE, M.SETUP_LOSS, M.GAIN, M.CABLE_LOSS) + (
            () if named else (M.TUNE_UP, M.EIRP, M.CHAIN, M.CHAIN_COUNT, M.DISTANCE)
        )
    reader.ask_meaning(column, text, offered)
