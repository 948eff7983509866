"""A table with a column for each channel, turned into one with a row for each."""

import re
from collections import Counter
from dataclasses import replace

from labmpe.tabular.files.sheets import SheetLine
from labmpe.tabular.shapes.blocks import Block, is_figure, is_nothing
from labmpe.tabular.shapes.channel_headings import channel_headings
from labmpe.tabular.vocabulary import bands, titles, units
from labmpe.tabular.vocabulary.headings import GAINS, MEASURED, POWERS, Meaning, recognise
from labmpe.tabular.vocabulary.terms import Term, says

M = Meaning
_PLACES = (M.CHANNEL, M.FREQUENCY, M.BAND)
_PLACE_HEADINGS = ("Channel", "Frequency (MHz)", "Band")

Place = tuple[str, ...]
"""A channel, a frequency and a band, as written. Any may be empty."""
Stack = tuple[str, ...]


def with_channels_as_rows(block: Block) -> Block:
    """The block itself, unless its headings name channels."""
    places: dict[int, list[str]] = {}
    origins: dict[int, tuple[int, int]] = {}
    rests: dict[str, str] = {}
    for line in block.header:
        for n, heading in channel_headings(line).items():
            places[n] = [new or old for new, old in zip(heading[:3], places.get(n, ("", "", "")), strict=True)]
            origins[n], rests[line.cell(n)] = line.origin(n), heading.rest
    # A channel's heading may be merged over several columns, such as those of its chains.
    for n, found in enumerate(block.headings):
        if n not in places and n - 1 in places and any(heading in rests for heading in found):
            places[n], origins[n] = places[n - 1], origins[n - 1]
    fixed = [n for n in range(len(block.headings)) if n not in places]
    if not places or any(_holds_places(block, n, places) for n in fixed):
        return block
    stacks = {n: _without_place(block, block.headings[n], rests) for n in places}
    held = {recognise(" ".join(found)).meaning for found in stacks.values()}
    # Under a field or a SAR, "Top" and "Bottom" are sides of the device.
    is_measured = held & set(MEASURED) and not any(says(heading, Term.SIDE) for heading in rests)
    if not is_measured and not held & {*POWERS, None}:
        return block
    return _turned(block, fixed, {n: tuple(place) for n, place in places.items()}, stacks, origins)


def _holds_places(block: Block, column: int, places: dict[int, list[str]]) -> bool:
    """Whether the table has a column of its own for what the headings seemed to name."""
    meaning = recognise(" ".join(block.headings[column])).meaning
    if meaning not in _PLACES or (meaning is M.BAND and not any(place[2] for place in places.values())):
        return False
    cells = [line.cell(column) for line in block.lines]
    return any(
        is_figure(cell) or bands.channel_number(cell) or meaning is M.BAND for cell in cells if not titles.mode_in(cell)
    )


def _without_place(block: Block, found: Stack, rests: dict[str, str]) -> Stack:
    """What the column measures. Where its headings do not say, the corner of the header or a title may."""
    column_headings = [rests.get(heading, heading) for heading in found]
    kept = tuple(heading for heading in column_headings if heading and recognise(heading).meaning not in _PLACES)
    if any(recognise(heading).meaning and not units.is_unit(heading) for heading in kept):
        return kept
    nearest = [*(line.cell(0) for line in block.header), *(line.text for line in reversed(block.titles[-3:]))]
    named = (
        text for text in nearest if recognise(text).meaning in (*POWERS, *GAINS, M.DENSITY) and not _has_figure(text)
    )
    return (next(named, "Power"), *kept)


def _has_figure(title: str) -> bool:
    return bool(re.search(r"\d ?(db|m?w\b)", units.plain(title)))


def _turned(
    block: Block,
    fixed: list[int],
    places: dict[int, Place],
    stacks: dict[int, Stack],
    origins: dict[int, tuple[int, int]],
) -> Block:
    seen = Counter[tuple[Place, Stack]]()
    by_place: dict[Place, dict[tuple[Stack, int], int]] = {}
    for n in sorted(places):
        seen[places[n], stacks[n]] += 1
        by_place.setdefault(places[n], {})[stacks[n], seen[places[n], stacks[n]]] = n
    groups = list(dict.fromkeys(group for columns in by_place.values() for group in columns))
    parts = [part for part in range(3) if any(place[part] for place in by_place)]
    lines, notes = [], []
    for line in block.lines:
        labels = line.part(fixed)
        written = [line.cell(n) for n in places if not is_nothing(line.cell(n))]
        if not written:
            lines.append(labels)
            continue
        if len(line.filled()) == 1 and not is_figure(written[0]):  # a banner or a note, centred over the table
            lines.append(line.part([line.filled()[0][0]]))
            continue
        if any(map(titles.is_setting, labels.cells)):
            notes.append(line)
            continue
        for place, columns in by_place.items():
            if not all(is_nothing(line.cell(n)) for n in columns.values()):
                first = min(columns.values())
                values = [columns.get(group) for group in groups]
                cells = [
                    *labels.cells,
                    *(place[part] for part in parts),
                    *(line.cell(n) if n is not None else "" for n in values),
                ]
                spots = [
                    *map(line.origin, fixed),
                    *[origins[first]] * len(parts),
                    *(line.origin(n or first) for n in values),
                ]
                lines.append(SheetLine(line.number, cells, spots))
    headings = [_fixed_heading(block, n) for n in fixed]
    headings += [(_PLACE_HEADINGS[part],) for part in parts] + [found for found, _ in groups]
    return replace(block, headings=headings, lines=lines, notes=[*block.notes, *notes])


def _fixed_heading(block: Block, column: int) -> Stack:
    """The corner of the header often says what stands to its right, while modes stand below it."""
    meanings = {recognise(heading).meaning for heading in block.headings[column]}
    is_of_words = not any(is_figure(line.cell(column)) for line in block.lines)
    is_corner = column == 0 and is_of_words and (not meanings or bool(meanings & set(POWERS)))
    return ("Mode",) if is_corner or meanings & {M.CHANNEL, M.FREQUENCY} else block.headings[column]
