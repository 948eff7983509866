"""Tables that stand side by side, cut apart."""

from dataclasses import replace
from itertools import pairwise

from labmpe.tabular.files.sheets import SheetLine
from labmpe.tabular.shapes.blocks import Block, Known, is_figure, is_header
from labmpe.tabular.vocabulary import titles
from labmpe.tabular.vocabulary.headings import GAINS, LABELS, SOURCES, Meaning, recognise

M = Meaning
_STARTS = (M.RADIO, M.BAND, M.MODE, M.CHANNEL, M.FREQUENCY)


def cut_at_gaps(lines: list[SheetLine], known: Known) -> list[list[SheetLine]]:
    """A sheet's lines, in several lots where an empty column parts a power table from something else."""
    used = sorted({n for line in lines for n, _ in line.filled()})
    for last, first in pairwise(used):
        if first > last + 1:
            left, right = _part(lines, range(last + 1)), _part(lines, range(first, used[-1] + 1))
            if _are_apart(left, right, known):
                return [left, *cut_at_gaps(right, known)]
    return [lines]


def _part(lines: list[SheetLine], columns: range | list[int]) -> list[SheetLine]:
    return [part for line in lines if (part := line.part(columns)).filled()]


def _are_apart(left: list[SheetLine], right: list[SheetLine], known: Known) -> bool:
    on_left, on_right = _headings(left, known), _headings(right, known)
    if set(on_left) & set(SOURCES):
        return bool(on_right and on_right[0] in LABELS) or _lists_settings(right)
    is_own_table = set(on_left) & set(GAINS) and not set(on_left) & set(_STARTS)
    return bool(set(on_right) & set(SOURCES)) and bool(is_own_table or _lists_settings(left))


def _headings(lines: list[SheetLine], known: Known) -> list[Meaning | None]:
    headers = (line for line in lines[:200] if is_header(line, known))
    return [recognise(cell).meaning for line in headers for _, cell in line.filled()]


def _lists_settings(lines: list[SheetLine]) -> bool:
    """As "Antenna gain (dBi) | 5" does."""
    starts = (line.filled()[:2] for line in lines[:200])
    return any(len(cells) > 1 and titles.is_setting(cells[0][1]) and is_figure(cells[1][1]) for cells in starts)


def cut_at_repeats(block: Block) -> list[Block]:
    """The block, in several parts where its headings start again: "MHz | Power | MHz | Power"."""
    meanings = [
        recognise(found[-1]).meaning or recognise(" ".join(found)).meaning if found else None
        for found in block.headings
    ]
    cuts = [0]
    for n, meaning in enumerate(meanings):
        before = meanings[cuts[-1] : n]
        if meaning in _STARTS and meaning in before and set(before) & set(SOURCES) and set(meanings[n:]) & set(SOURCES):
            start = n
            while meanings[start - 1] in LABELS:
                start -= 1
            cuts.append(start)
    if len(cuts) == 1:
        return [block]
    width = max(len(line.cells) for line in (*block.header, *block.lines))
    parts = [list(range(start, end)) for start, end in pairwise([*cuts, width])]
    return [_block_of(block, part, _shared(block, meanings, parts, part)) for part in parts]


def _shared(block: Block, meanings: list[Meaning | None], parts: list[list[int]], part: list[int]) -> list[int]:
    """The columns of other parts that hold for this one too: a mode on the far left, a tolerance on the far right."""
    headed = [n for n in part if n < len(meanings)]
    own_meanings, own_headings = {meanings[n] for n in headed}, {block.headings[n][-1:] for n in headed}
    return [
        n
        for other in parts
        for n in other
        if n < len(meanings) and block.headings[n] and block.headings[n][-1:] not in own_headings
        if meanings[n] not in {*own_meanings, *SOURCES, M.CHANNEL, M.FREQUENCY}
        if meanings[n] not in LABELS or other is parts[0]
    ]


def _block_of(block: Block, block_columns: list[int], shared: list[int]) -> Block:
    columns = sorted([*block_columns, *shared])

    def cut(lines: list[SheetLine]) -> list[SheetLine]:
        """A line with one cell of text is a title, a banner or a note for all parts."""
        is_for_all = [len(line.filled()) == 1 and not is_figure(line.text) for line in lines]
        return [
            line.part([line.filled()[0][0]]) if for_all else line.part(columns)
            for line, for_all in zip(lines, is_for_all, strict=True)
            if for_all or line.part(block_columns).filled()
        ]

    return replace(
        block,
        titles=cut(block.titles),
        header=[line.part(columns) for line in block.header],
        headings=[block.headings[n] for n in columns if n < len(block.headings)],
        lines=cut(block.lines),
    )
