"""A table with its headings down the left side, turned upright."""

import re

from labmpe.tabular.files.sheets import SheetLine
from labmpe.tabular.shapes.blocks import Known, heading_key, is_figure, is_header, is_nothing
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import MEASURED, POWERS, Meaning, recognise
from labmpe.tabular.vocabulary.terms import is_position

M = Meaning


def turned_upright(lines: list[SheetLine], known: Known, *, lists_too: bool) -> list[SheetLine]:
    """With `lists_too`, a list of headings with one figure each is a table of one row."""
    turned: list[SheetLine] = []
    for run in _runs(lines, known):
        turned += _turn(run) if _is_transposed(run, known, lists_too) else run
    return turned


def _runs(lines: list[SheetLine], known: Known) -> list[list[SheetLine]]:
    """Neighbouring lines that each start with another label."""
    runs: list[list[SheetLine]] = []
    labels: set[str] | None = None
    for line in lines:
        cells = line.filled()
        if len(cells) < 2 or is_figure(cells[0][1]) or not re.search(r"[^\W\d]", cells[0][1]) or is_header(line, known):
            runs.append([line])
            labels = None
        elif labels is None or cells[0][1] in labels or line.number - runs[-1][-1].number > 2:
            runs.append([line])
            labels = {cells[0][1]}
        else:
            runs[-1].append(line)
            labels.add(cells[0][1])
    return runs


def _is_transposed(run: list[SheetLine], known: Known, lists_too: bool) -> bool:
    if not 1 < len(run) < 60:
        return False
    figures: dict[Meaning | None, int] = {}
    for line in run:
        (_, label), *cells = line.filled()
        meaning = known.get(heading_key(label)) or recognise(label).meaning
        figures[meaning] = max(figures.get(meaning, 0), sum(bool(re.search(r"\d", cell)) for _, cell in cells))
    has_place = any(figures.get(meaning) for meaning in (M.FREQUENCY, M.CHANNEL, M.BAND))
    least = 1 if lists_too else 2
    if max(figures.get(meaning, 0) for meaning in MEASURED) >= least:
        return has_place or _is_of_positions(run[0])
    return has_place and max(figures.get(meaning, 0) for meaning in POWERS) >= least


def _is_of_positions(line: SheetLine) -> bool:
    """Whether it has nothing but positions after its label, and perhaps a limit."""
    others = [cell for _, cell in line.filled()[1:] if recognise(cell).meaning is not M.LIMIT]
    return len(others) > 1 and all(is_position(cell) or (cell.isdigit() and len(cell) < 3) for cell in others)


def _turn(run: list[SheetLine]) -> list[SheetLine]:
    width = max(len(line.cells) for line in run)
    columns = [
        SheetLine(run[0].number, [line.cell(n) for line in run], [line.origin(n) for line in run]) for n in range(width)
    ]
    heading, *others = [column for column in columns if column.filled()]
    # A column of units becomes the header's second tier, wherever it stood.
    of_units = [column for column in others if _holds_units(column)]
    return [heading, *of_units[:1], *(column for column in others if column not in of_units[:1])]


def _holds_units(column: SheetLine) -> bool:
    cells = [cell for _, cell in column.filled() if not is_nothing(cell)]
    return not any(map(is_figure, cells)) and 2 * sum(map(units.is_unit, cells)) > len(cells)
