"""A sheet as panes of plain tables: each with its headings on top, and a row for each reading."""

from dataclasses import dataclass

from labmpe.exposure.evaluation.references import MAX_MEASUREMENTS
from labmpe.tabular.files.sheets import SheetLine, SourceSheet, too_many_rows
from labmpe.tabular.shapes.blocks import Block, Known, find_blocks, has_figures, worded_lines
from labmpe.tabular.shapes.channel_columns import with_channels_as_rows
from labmpe.tabular.shapes.quantities import quantity_in, with_quantities_as_headings
from labmpe.tabular.shapes.side_by_side import cut_at_gaps, cut_at_repeats
from labmpe.tabular.shapes.transposed import turned_upright
from labmpe.tabular.vocabulary import titles


@dataclass(eq=False)
class Pane:
    """A sheet, or a part of one that stands beside the others."""

    sheet: SourceSheet
    above: list[SheetLine]
    """The lines above its first table's titles."""
    blocks: list[Block]


def panes_of(sheet: SourceSheet, known: Known, *, lists_too: bool = False) -> list[Pane]:
    if sheet.is_prose:
        return [Pane(sheet, sheet.lines, [])]
    if len(sheet.lines) > MAX_MEASUREMENTS and sum(map(has_figures, sheet.lines)) > MAX_MEASUREMENTS:
        raise too_many_rows()
    panes = []
    for lines in cut_at_gaps(worded_lines(sheet), known):
        above, blocks = find_blocks(sheet, turned_upright(lines, known, lists_too=lists_too), known)
        plain = [
            with_channels_as_rows(with_quantities_as_headings(part))
            for block in _joined(blocks)
            for part in cut_at_repeats(block)
        ]
        panes.append(Pane(sheet, above, plain))
    return panes


def _joined(found: list[Block]) -> list[Block]:
    """A header repeated at a page break carries on the same table, with its labels still "as above"."""
    blocks: list[Block] = []
    for block in found:
        is_noted = all(titles.is_note(line.text) and not quantity_in(line.text) for line in block.titles)
        if blocks and block.headings == blocks[-1].headings and is_noted:
            blocks[-1].lines += block.titles + block.lines
            blocks[-1].repeats += block.header
        else:
            blocks.append(block)
    return blocks
