"""A table of fields or SAR whose headings do not say which. A cell of the row, a banner, a title or the limit does."""

import re
from dataclasses import replace

from labmpe.tabular.files.sheets import SheetLine
from labmpe.tabular.shapes.blocks import Block, is_figure, is_nothing
from labmpe.tabular.vocabulary import titles, units
from labmpe.tabular.vocabulary.headings import MEASURED, POWERS, Meaning, recognise
from labmpe.tabular.vocabulary.terms import Term, is_position, label_in, masses_in, says
from labmpe.tabular.vocabulary.words import WordRole, read_words

M = Meaning
_NAMES = {Term.ELECTRIC: "E-field", Term.MAGNETIC: "H-field", Term.SAR: "SAR"}
_FAMILIES = {Term.ELECTRIC: units.ELECTRIC, Term.MAGNETIC: units.MAGNETIC, Term.SAR: units.SAR}
_SYMBOLS = {"e": Term.ELECTRIC, "h": Term.MAGNETIC}


def quantity_in(text: str) -> str:
    """A heading such as "H-field (A/m)", if the text names exactly one quantity."""
    named = set(units.heading_units(units.plain(text)))
    found = [term for term, family in _FAMILIES.items() if named & set(family)]
    if not named and not re.search(r"db|\d ?[vau]/m", units.plain(text)) and not read_words(text).has(WordRole.POWER):
        found = [term for term in _NAMES if says(text, term)]
    if len(found) != 1 or len(named & set(units.MEASURED)) > 1 or says(text, Term.EXEMPTION, Term.ESTIMATED):
        return ""
    unit = "".join(f" ({unit})" for unit in named & set(units.MEASURED))
    masses = masses_in(text)
    mass = f" {min(masses)} g" if found == [Term.SAR] and len(masses) == 1 else ""
    return f"{_NAMES[found[0]]}{mass}{unit}"


def with_quantities_as_headings(block: Block) -> Block:
    """The block itself, unless it has such columns. Each then becomes one column for each quantity in it."""
    held = [recognise(" ".join(found)).meaning for found in block.headings]
    values = [n for n, found in enumerate(block.headings) if _lacks_its_quantity(found)]
    if not values or set(held) & set(MEASURED):
        return block
    in_cells = {units.split_unit(line.cell(n))[1] for line in block.lines[:50] for n in values}
    if in_cells & {*units.POWER, *units.FIELD}:
        return block
    naming = [n for n in range(len(held)) if n not in values and _names_quantities(block, n)]
    has_power = any(meaning in POWERS for n, meaning in enumerate(held) if n not in values)
    has_positions = sum(is_position(block.headings[n][-1]) for n in values) > 2
    outside = "" if has_power and not has_positions else _from_outside(block, held)
    if not any(quantities := _of_each_line(block, values, naming, outside)):
        return block
    distinct = list(dict.fromkeys(filter(None, quantities)))
    kept = [n for n in range(len(held)) if n not in values]
    lines = []
    for line, line_quantity in zip(block.lines, quantities, strict=True):
        if not line_quantity:
            lines.append(line if len(line.filled()) == 1 else _spread(line, kept, values, [True] * len(distinct)))
        else:
            lines.append(_spread(line, kept, values, [line_quantity == quantity for quantity in distinct]))
    headings = [("Unit",) if n in naming else block.headings[n] for n in kept]
    headings += [(quantity, *block.headings[n]) for quantity in distinct for n in values]
    return replace(block, headings=headings, lines=lines)


def _spread(line: SheetLine, kept: list[int], values: list[int], is_own: list[bool]) -> SheetLine:
    """Cells beyond the headings stay at the end, to be asked about."""
    width = len(kept) + len(values)
    spread = line.part([*kept, *values * len(is_own), *range(width, len(line.cells))])
    for group, is_this_group in enumerate(is_own):
        start = len(kept) + group * len(values)
        spread.cells[start : start + len(values)] = (
            spread.cells[start : start + len(values)] if is_this_group else [""] * len(values)
        )
    while spread.cells and not spread.cells[-1]:
        spread.cells.pop()
    return spread


def _lacks_its_quantity(found: tuple[str, ...]) -> bool:
    """As "Position A", "Top" and "Measured value" do."""
    heading = " ".join(found)
    if (
        not found
        or units.heading_units(units.plain(heading))
        or read_words(heading).has(WordRole.LIMIT, WordRole.POWER)
    ):
        return False
    is_value = read_words(heading).has(WordRole.MEASURED, WordRole.RAW, WordRole.LEVEL, WordRole.MAX) or says(
        heading, Term.MEASURED
    )
    is_of_a_load = says(found[-1], Term.ONE_LOAD)
    return is_position(found[-1]) or is_of_a_load or ((is_value or bool(masses_in(heading))) and not label_in(heading))


def _names_quantities(block: Block, column: int) -> bool:
    cells = {
        line.cell(column)
        for line in block.lines
        if len(line.filled()) > 1 and not is_nothing(line.cell(column)) and not titles.is_closing(line.filled()[0][1])
    }
    cells = {cell for cell in cells if not titles.is_setting(cell)}
    is_named = all(quantity_in(cell) and len(label_in(cell)) < 2 and not is_figure(cell) for cell in cells)
    return bool(cells) and (is_named or {cell.lower() for cell in cells} == set(_SYMBOLS))


def _from_outside(block: Block, held: list[Meaning | None]) -> str:
    """From the nearest title that names one. The unit of a limit column makes up for one that is missing."""
    of_limits = {quantity_in(" ".join(block.headings[n])) for n, meaning in enumerate(held) if meaning is M.LIMIT}
    of_limit = of_limits.pop() if len(of_limits := of_limits - {""}) == 1 else ""
    texts = [
        *(line.text for line in block.header[:1] if len(block.header) > 1),
        *(t.text for t in block.titles[::-1][:4]),
    ]
    titled = next(filter(None, (quantity_in(text) for text in texts if not read_words(text).has(WordRole.LIMIT))), "")
    if titled and ("(" in titled or titled[:3] != of_limit[:3]):
        return titled
    # The mass of a limit does not say over which the readings were averaged.
    return (titled or of_limit.partition(" ")[0]) + "".join(of_limit.partition(" (")[1:])


def _of_each_line(block: Block, values: list[int], naming: list[int], outside: str) -> list[str]:
    """Empty for a line with no value."""
    found, current, above = [], outside, dict[int, str]()
    for line in block.lines:
        cells = line.filled()
        if len(cells) == 1 and not is_figure(cells[0][1]):
            if not titles.is_footnote(cells[0][1]) and not read_words(cells[0][1]).has(WordRole.LIMIT):
                current = quantity_in(cells[0][1]) or current
            found.append("")
            continue
        if any(line.cell(n) for n in naming):
            above = {n: line.cell(n) for n in naming}
        named = " ".join(
            _NAMES[_SYMBOLS[cell.lower()]] if cell.lower() in _SYMBOLS else cell for cell in above.values()
        )
        in_cells = {units.split_unit(line.cell(n))[1] for n in values} & set(units.MEASURED)
        found.append(
            (quantity_in(f"({in_cells.pop()})") if len(in_cells) == 1 else "") or quantity_in(named) or current
        )
    return found
