"""Where a sheet's tables are: their headers, of up to five rows, and the lines that stand under each."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from labmpe.tabular.files.sheets import MergedCellText, SheetLine, SourceSheet
from labmpe.tabular.shapes.channel_headings import channel_headings
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.bands import band_in
from labmpe.tabular.vocabulary.headings import GAINS, LABELS, MEASURED, POWERS, SOURCES, Meaning, recognise
from labmpe.tabular.vocabulary.terms import Term, is_distance, is_position, says
from labmpe.tabular.vocabulary.titles import is_footnote, is_setting, mode_in
from labmpe.tabular.vocabulary.words import WordRole, read_words

_FIGURE = re.compile(r"[-+−–±<>≤≥]? ?[.,]?\d[\d ,.'’]*(?:[eE][-+]?\d+)?(?:(?:±|\+/-|[-–~]) ?[\d ,.]+)?\*?")
_NOTHING = re.compile(r"[-‐‑‒–—―−－ー_/\\:=]+|n[/.]?a\.?|none|not used|unused|off", re.IGNORECASE)
_LONGEST_HEADING = 120
_MEASURES = (*SOURCES, *GAINS, Meaning.FREQUENCY, Meaning.DENSITY)
_GROUPING = (*_MEASURES, Meaning.LIMIT, Meaning.CABLE_LOSS, Meaning.DUTY_CYCLE, Meaning.TOLERANCE)

Known = Mapping[str, Meaning]
"""The meanings that the engineer gave to headings, by their keys."""


@dataclass(eq=False)
class Block:
    """One header and the lines down to the next."""

    sheet: SourceSheet
    titles: list[SheetLine]
    """The lines between the last figures above and this header."""
    header: list[SheetLine]
    headings: list[tuple[str, ...]]
    """For each column, the headings over it from the top down."""
    lines: list[SheetLine] = field(default_factory=list)
    repeats: list[SheetLine] = field(default_factory=list)
    """The header, where it stands again among the lines."""
    notes: list[SheetLine] = field(default_factory=list)
    """Lines that stand among the rows, and not in their columns."""


@lru_cache(maxsize=4096)
def is_figure(cell: str) -> bool:
    return bool(_FIGURE.fullmatch(units.split_unit(cell)[0]))


@lru_cache(maxsize=4096)
def is_nothing(cell: str) -> bool:
    """Blank, or a dash or the like."""
    return not cell or bool(_NOTHING.fullmatch(cell))


def has_figures(line: SheetLine) -> bool:
    return any(is_figure(cell) and not isinstance(cell, MergedCellText) for cell in line.cells)


def heading_key(heading: str) -> str:
    return units.plain(heading).replace("=", " ")[:200].strip()


def find_blocks(sheet: SourceSheet, lines: list[SheetLine], known: Known) -> tuple[list[SheetLine], list[Block]]:
    """The lines above the first table's titles, and the tables."""
    above: list[SheetLine] = []
    blocks: list[Block] = []
    at = 0
    while at < len(lines):
        before = blocks[-1].lines if blocks else above
        is_across = _heads_channels(lines[at], is_first=not blocks) or heads_positions(lines[at])
        if not is_across and not is_header(lines[at], known):
            before.append(lines[at])
            at += 1
            continue
        header = [lines[at]]
        at += 1
        while at < len(lines) and len(header) < 4 and _is_lower_tier(lines[at], header[-1]):
            header.append(lines[at])
            at += 1
        if before and (upper := _upper_tier(before[-1], header[0])):
            before.pop()
            header.insert(0, upper)
        blocks.append(Block(sheet, _take_titles(before, blocks[-1] if blocks else None), header, stack(header)))
    return above, blocks


def worded_lines(sheet: SourceSheet) -> list[SheetLine]:
    """Its lines, less those that are only dashes or rules."""
    return [line for line in sheet.lines if not all(is_nothing(cell) for _, cell in line.filled())]


def guess_block(sheet: SourceSheet) -> Block | None:
    """For a table with no heading that is known: the line above its first figures is taken for the header."""
    lines = worded_lines(sheet)
    rows = (n for n, line in enumerate(lines) if len(line.filled()) > 1 and has_figures(line))
    if (first := next(rows, None)) is None:
        return None
    header = [line for line in lines[max(0, first - 1) : first] if len(line.filled()) > 1]
    headings = stack(header)
    headings += [()] * (max(len(line.cells) for line in lines[first:]) - len(headings))
    return Block(sheet, lines[: first - len(header)], header, headings, lines[first:])


def is_header(line: SheetLine, known: Known) -> bool:
    cells = [cell for _, cell in line.filled()]
    words = [cell for cell in cells if not is_figure(cell)]
    if (
        len(words) < 2
        or is_footnote(cells[0])
        or any(len(word) > _LONGEST_HEADING or ("=" in word and len(word) > 40) for word in words)
    ):
        return False
    if len(words) < len(cells) and len(words) < 4:
        return False
    if any(is_nothing(cell) or (cell.startswith("#") and len(cell) > 3 and " " not in cell) for cell in words[1:]):
        return False
    meanings = [known.get(heading_key(cell)) or recognise(cell).meaning for cell in words]
    named = [meaning for meaning in meanings if meaning and meaning is not Meaning.IGNORED]
    measures: list[Meaning] = [meaning for meaning in named if meaning in _MEASURES]
    if len(words) < len(cells) or any(map(_is_statement, words)):
        return len(set(measures)) > 1 and len(named) > 2 * sum(is_figure(c) or _is_statement(c) for c in cells) + 1
    return (len(named) > 1 and bool(measures) and measures != [Meaning.CHAIN]) or _is_short_header(words)


def _is_statement(cell: str) -> bool:
    """As "Gain: 3 dBi" is, and "Gain at 2.4 GHz (dBi)" is not."""
    return bool(re.search(r"[:=：] ?[-+±]?[\d.,]+ ?(db[mid]?|m?w|[cm]m|[mg]hz)$", cell, re.IGNORECASE))


def _heads_channels(line: SheetLine, *, is_first: bool) -> bool:
    """As "Mode | 2412 MHz | 2437 MHz" does. Below a header, a row can have two such numbers too."""
    if not (channels := channel_headings(line)):
        return False
    others = [cell for n, cell in line.filled() if n not in channels]
    if not others:
        return is_first or not any(cell.replace(".", "").isdigit() for _, cell in line.filled())
    return not any(map(is_figure, others)) and recognise(others[0]).meaning in (*LABELS, *POWERS, *GAINS)


def heads_positions(line: SheetLine) -> bool:
    """As "Field | A | B | C | Top" and "Side | Standby | Full load" do."""
    cells = [cell for _, cell in line.filled()]
    loads = {cell for cell in cells[1:] if len(cell) < 30 and says(cell, Term.ONE_LOAD)}
    if len(loads) > 1 and says(cells[0], Term.POSITION) and not any(map(is_figure, cells)):
        return True
    if len(cells) < 4 or any(is_figure(cell) and not is_distance(cell) for cell in cells):
        return False
    return len({cell for cell in cells if is_position(cell)}) > 2


def _is_short_header(words: list[str]) -> bool:
    """One reading, gain, tolerance or distance with its unit is enough, whatever stands beside it."""
    return any(
        (
            recognise(word).meaning in (*POWERS, *GAINS, Meaning.TOLERANCE, Meaning.DISTANCE)
            and re.search(r"[(\[](dbm?|mw|dbi|[cm]m)[)\]]", units.plain(word))
        )
        or (recognise(word).meaning in MEASURED and units.heading_units(units.plain(word)) and not units.is_unit(word))
        for word in words[1:]
    )


def _is_lower_tier(line: SheetLine, above: SheetLine) -> bool:
    cells = line.filled()
    if (channels := channel_headings(line)) and _is_over_channels(above, line, list(channels)):
        return True
    if channel_headings(above) and (any(is_figure(cell) for _, cell in cells) or len(cells) == 1):
        return False
    if _is_under_a_field(cells, above):
        return True
    if any(is_figure(cell) for _, cell in cells):
        is_across = len(cells) > 1 and recognise(above.cell(cells[0][0])).meaning in POWERS
        variants = "bps|mcs|mhz" if is_across else "bps|mcs"
        return _numbers_chains(line, above) or all(re.search(variants, cell, re.IGNORECASE) for _, cell in cells)
    if any(
        cell.startswith("#") or (is_nothing(cell) and recognise(above.cell(n)).meaning in SOURCES) for n, cell in cells
    ):
        return False
    telling = [cell for _, cell in cells if units.is_unit(cell) or recognise(cell).meaning]
    if len(cells) == 1:
        return units.is_unit(cells[0][1]) or (bool(telling) and recognise(above.cell(cells[0][0])).meaning in _GROUPING)
    if all(above.cell(n) for n, _ in cells) and not any(map(units.is_unit, telling)):
        return 2 * len(telling) > len(cells) and any(recognise(cell).meaning in POWERS for cell in telling[1:])
    return bool(telling) or (cells[0][0] > 0 and any(not above.cell(n) for n, _ in cells))


def _is_under_a_field(cells: list[tuple[int, str]], above: SheetLine) -> bool:
    """As "10 cm | 15 cm" or "1 % | 50 %" is under one merged "H-field"."""
    is_merged = len(cells) > 1 and not above.cell(cells[1][0])
    if not is_merged or recognise(above.cell(cells[0][0])).meaning not in MEASURED:
        return False
    return all(is_distance(cell) or not is_figure(cell) or cell.endswith("%") for _, cell in cells)


def _is_over_channels(above: SheetLine, line: SheetLine, columns: list[int]) -> bool:
    """Whether the line above has one merged heading over the channels, or is itself a tier of them."""
    labels = [cell for n, cell in line.filled() if n not in columns]
    if any(is_figure(cell) or not recognise(cell).meaning for cell in labels):
        return False
    return bool(channel_headings(above)) or not above.cell(columns[1])


def _numbers_chains(line: SheetLine, above: SheetLine) -> bool:
    """As in "1 | 2 | Total" under a merged "Chain power"."""
    numbers = [(n, cell) for n, cell in line.filled() if is_figure(cell)]
    counts = [[str(start + n) for n in range(len(numbers))] for start in (0, 1)]
    merged = all(not above.cell(n) for n, _ in numbers[1:])
    return len(numbers) > 1 and merged and [cell for _, cell in numbers] in counts


def _upper_tier(line: SheetLine, header: SheetLine) -> SheetLine | None:
    """The line above a header, if it has headings over groups of the header's columns."""
    cells = line.filled()
    groups = [n for n, cell in cells if n and header.cell(n) and recognise(cell).meaning in _GROUPING]
    if len(cells) == 1 and re.search(r"\d ?(db|mw|[cm]m)", units.plain(cells[0][1])):
        return None
    if line.number != header.number - 1 or not groups or any(is_figure(cell) for n, cell in cells if n > groups[0]):
        return None
    return line


def _take_titles(before: list[SheetLine], above: Block | None) -> list[SheetLine]:
    start = len(before)
    while start and _is_title(before[start - 1], not above) and not (above and _is_a_row_of(above, before[start - 1])):
        start -= 1
    titles = before[start:]
    del before[start:]
    return titles


def _is_a_row_of(block: Block, line: SheetLine) -> bool:
    """As "Side B | 0.9" is, where it ends a table of fields. It reads like the next one's "Temperature | 25"."""
    (first, label), *cells = line.filled()
    held = {
        recognise(" ".join(block.headings[n])).meaning
        for n, cell in cells
        if n < len(block.headings) and is_figure(cell)
    }
    is_of_conditions = first < len(block.headings) and read_words(" ".join(block.headings[first])).has(
        WordRole.CONDITION
    )
    is_reading = held & set(MEASURED) or (held and (is_of_conditions or is_position(label)))
    return bool(is_reading) and not label.endswith(":") and not is_setting(label)


def _is_title(line: SheetLine, first_table: bool) -> bool:
    cells = [cell for _, cell in line.filled()]
    if len(cells) == 1:
        return first_table or not is_figure(cells[0])
    is_label = (
        is_setting(cells[0])
        or cells[0].endswith(":")
        or read_words(cells[0]).has(WordRole.OCCUPATIONAL, WordRole.CONDITION)
    )
    is_label &= len(cells) < 4
    return (
        is_label
        or (not has_figures(line) and all(mode_in(cell) or band_in(cell) for cell in cells))
        or (first_table and sum(map(is_figure, cells)) < 2)
    )


def stack(header: list[SheetLine]) -> list[tuple[str, ...]]:
    """A merged heading stands in its first column only, so it is spread over the blanks that have a heading below."""
    width = max((len(line.cells) for line in header), default=0)
    filled = [dict(line.filled()) for line in header]
    tiers = [[cells.get(n, "") for n in range(width)] for cells in filled]
    headed = [n for n in range(width) if any(tier[n] for tier in tiers)]
    for level, tier in enumerate(tiers[:-1]):
        has_lower = [any(lower[n] for lower in tiers[level + 1 :]) for n in range(width)]
        for left, n in pairwise(headed):
            same_group = all(upper[n] == upper[left] for upper in tiers[:level])
            if not tier[n] and has_lower[n] and has_lower[left] and same_group:
                tier[n] = tier[left]
    numbers_chains = bool(header) and not channel_headings(header[-1])
    stacks = [tuple(dict.fromkeys(tier[n] for tier in tiers if tier[n])) for n in range(width)]
    return [
        _numbered(found) if numbers_chains and len(found) > 1 and found[-1].isdigit() else found for found in stacks
    ]


def _numbered(found: tuple[str, ...]) -> tuple[str, ...]:
    is_of_places = recognise(found[-2]).meaning in MEASURED or says(found[-2], Term.POSITION)
    return (*found[:-1], f"{'Position' if is_of_places else 'Chain'} {found[-1]}")
