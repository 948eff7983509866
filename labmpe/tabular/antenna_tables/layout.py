"""A pasted antenna table as its headings, its lines of values, and the titles and notes around them."""

import re
from dataclasses import dataclass, replace

from labmpe.exposure.errors import BadInput
from labmpe.exposure.evaluation.numbers import meanings
from labmpe.exposure.evaluation.quantities import GAIN
from labmpe.messages import say
from labmpe.tabular.antenna_tables.headings import AntennaHeading, Holds, read_heading
from labmpe.tabular.files.delimited import read_text
from labmpe.tabular.files.sheets import MISALIGNED, SheetLine
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.words import WordRole, read_words

MAX_CHARACTERS = 50_000
MAX_LINES = 500
ONLY_ANTENNA = "Antenna"
"""The name for the antenna of a table that names none."""


@dataclass
class AntennaTableLayout:
    headings: list[AntennaHeading]
    lines: list[SheetLine]
    """Those below the headings, with the banners and notes among them."""
    titles: list[SheetLine]


def is_note(line: SheetLine) -> bool:
    return [column for column, _ in line.filled()] == [0]


def read_layout(text: str) -> AntennaTableLayout:
    if len(text) > MAX_CHARACTERS or len((sheet := read_text(text)).lines) > MAX_LINES or sheet.clipped:
        raise BadInput.at("", say("table-antennas.too-large"))
    used = sorted({column for line in sheet.lines for column, _ in line.filled()})
    lines = [line.part(used) for line in sheet.lines]
    if crooked := next((line for line in lines if MISALIGNED in line.cells), None):
        raise BadInput.at(say("table-antennas.row", row=crooked.number), say("table-antennas.misaligned"))
    first = next((n for n, line in enumerate(lines) if _is_heading(line)), None)
    if first is None:
        raise BadInput.at("", say("table-antennas.no-headings"))
    header = [_with_antenna_numbers(lines[first])]
    for line in map(_with_antenna_numbers, lines[first + 1 :]):
        if is_note(line) or _has_values(line) or not _is_heading(line):
            break
        header.append(line)
    headings = _headings(header, len(used))
    if any(one.unit in units.POWER for one in headings) and not any(one.holds is Holds.NAME for one in headings):
        raise BadInput.at("", say("table-antennas.power-table"))
    below = lines[first + len(header) :]
    if _is_a_data_sheet(headings, below):
        headings[1:] = [replace(heading, antenna=ONLY_ANTENNA) for heading in headings[1:]]
    return AntennaTableLayout(headings, below, lines[:first])


def _is_a_data_sheet(headings: list[AntennaHeading], lines: list[SheetLine]) -> bool:
    """One antenna, with bands as columns and rows such as "Peak gain" and "VSWR"."""
    has_gain_row = any(read_words(line.cell(0)).has(WordRole.GAIN) for line in lines if not is_note(line))
    has_only_bands = all(heading.spans and not heading.antenna for heading in headings[1:])
    return (
        has_gain_row
        and has_only_bands
        and headings[0].holds not in (Holds.NAME, Holds.PORT, Holds.INDEX)
        and not any(read_heading(line.cell(0)).antenna for line in lines)
    )


def _is_heading(line: SheetLine) -> bool:
    """Whether it can be a row of headings. "Ant 1, PIFA" and "Type, PIFA" are rows of values."""
    if is_note(line):
        return False
    headings = [read_heading(cell) for column, cell in _with_antenna_numbers(line).filled() if column]
    return not _has_values(_with_antenna_numbers(line)) and any(
        one.holds is not Holds.UNKNOWN or one.unit for one in headings
    )


def _has_values(line: SheetLine) -> bool:
    if read_heading(line.cell(0)).antenna:
        headings = [read_heading(cell) for _, cell in line.filled()]
        return not all(one.antenna or one.holds is Holds.BAND or one.is_of_several for one in headings)
    return any(
        number in GAIN
        for _, cell in line.filled()
        for number in meanings(re.sub(r"(?i) ?db[id]?$", "", cell))[-1:]
        if not read_heading(cell).spans
    )


def _with_antenna_numbers(line: SheetLine) -> SheetLine:
    """In "Port, 1, 2, 3" the numbers are headings."""
    filled = line.filled()
    numbers = [cell for _, cell in filled[1:]]
    counts = ([str(start + n) for n in range(len(numbers))] for start in (0, 1))
    if (
        len(numbers) < 2
        or numbers not in counts
        or not read_words(filled[0][1]).has_only(
            WordRole.ANTENNA, WordRole.CHAIN, WordRole.NUMBER, WordRole.INDEX, WordRole.CHAIN_COUNT
        )
    ):
        return line
    if read_heading(filled[0][1]).holds not in (Holds.NAME, Holds.PORT):
        return line
    stem = "Port" if read_heading(filled[0][1]).holds is Holds.PORT else "Ant"
    return SheetLine(line.number, [f"{stem} {cell}" if cell in numbers else "" for cell in line.cells])


def _headings(header: list[SheetLine], width: int) -> list[AntennaHeading]:
    """A merged heading is pasted into its first column only, so it is spread over the headings below it."""
    rows = [[line.cell(column) for column in range(width)] for line in header]
    for column in range(1, width):
        for n, row in enumerate(rows[:-1]):
            if header[n].cell(column):
                break
            below = [lower[column] for lower in rows[n + 1 :] if lower[column] and not units.is_unit(lower[column])]
            is_spread = below and any(lower[column - 1] for lower in rows[n + 1 :])
            if is_spread and not any(_stands_alone(heading, row[column - 1]) for heading in below):
                row[column] = row[column - 1]
    return [read_heading(" ".join(filter(None, cells))) for cells in zip(*rows, strict=True)]


def _stands_alone(heading: str, above: str) -> bool:
    """ "Cable loss" belongs under "Ant 1", but not under "Gain"."""
    holds = read_heading(heading).holds
    return holds not in (Holds.GAIN, Holds.UNKNOWN) and read_heading(f"{above} {heading}").holds is not holds
