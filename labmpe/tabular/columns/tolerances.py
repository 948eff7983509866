"""A tolerance told from a tune-up power. Labs head both "Tune-up tolerance (dBm)"."""

from labmpe.exposure.errors import quote
from labmpe.messages import say
from labmpe.tabular.columns.cells import CellReader
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.columns.numbers import LARGEST_USUAL_TOLERANCE_DB
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import POWERS, Meaning
from labmpe.tabular.vocabulary.words import WordRole

M = Meaning
R = WordRole
_WELL_BELOW_DB = 3
"""No tune-up power is this far below the reading on every row."""


def settle_tolerances(reader: CellReader) -> None:
    for column in reader.columns:
        if column.meaning is M.TOLERANCE and "dBm" in column.named_units:
            column.unit = "dB"
        if not column.is_chosen and column.meaning in (M.TOLERANCE, M.TUNE_UP):
            _settle(column, reader)


def _settle(column: Column, reader: CellReader) -> None:
    numbers = reader.numbers(column)
    is_plain = len(numbers) == len(column.cells) > 0 and not any("±" in cell for cell in column.cells)
    if not is_plain or column.named_units & {"dB", "%"}:
        return
    if any(map(units.is_linear, column.named_units)):
        is_named = column.meaning is M.TUNE_UP and column.has(R.TOLERANCE) and not column.has(R.INCLUDED, R.MAX)
        if is_named and _is_well_below(column, reader):
            _mean(column, M.TOLERANCE, column.unit)
        return
    if not all(0 <= number <= LARGEST_USUAL_TOLERANCE_DB for number in numbers):
        if column.meaning is M.TOLERANCE and "dBm" in column.named_units:
            _mean(column, M.TUNE_UP, "dBm")
        return
    if column.meaning is M.TOLERANCE:
        return
    is_named = column.has(R.TOLERANCE) and not column.has(R.INCLUDED)
    is_well_below = _is_well_below(column, reader)
    if is_named and is_well_below:
        _mean(column, M.TOLERANCE, "dB")
    elif (is_well_below and not column.has(R.TARGET, R.MIN)) or (
        is_named and _others(column, reader) and not column.has(R.MAX)
    ):
        text = say("table-columns.tolerance-or-power", heading=quote(column.heading))
        reader.ask_meaning(column, text, (M.TOLERANCE, M.TUNE_UP))
        column.meaning = M.UNKNOWN


def _mean(column: Column, meaning: Meaning, unit: str) -> None:
    column.meaning, column.recognised, column.unit = meaning, meaning, unit


def _others(column: Column, reader: CellReader) -> list[Column]:
    conducted = (M.CHAIN, M.TOTAL, M.TUNE_UP)
    others = [other for other in reader.columns if other is not column and other.meaning in POWERS and other.cells]
    return [other for other in others if other.meaning in conducted] or others


def _is_well_below(column: Column, reader: CellReader) -> bool:
    gaps, others = [], _others(column, reader)
    for line in reader.block.lines:
        stated_dbm = reader.peek(line.cell(column.index), column, column.unit or "dBm")
        powers = [dbm for other in others if (dbm := reader.peek(line.cell(other.index), other)) is not None]
        if stated_dbm is not None and powers:
            gaps.append(max(powers) - stated_dbm)
    return bool(gaps) and min(gaps) > _WELL_BELOW_DB
