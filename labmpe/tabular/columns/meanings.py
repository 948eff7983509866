"""What each column of a table means, from its headings, its cells and the engineer's choices."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from labmpe.exposure.technologies import technology_of
from labmpe.tabular.ledger import column_letters
from labmpe.tabular.shapes.blocks import Block, heading_key, is_figure, is_nothing
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import (
    GAINS,
    MEASURED,
    POWERS,
    READINGS,
    HeadingMeaning,
    Meaning,
    chain_in,
    recognise,
)
from labmpe.tabular.vocabulary.titles import is_setting
from labmpe.tabular.vocabulary.words import WordRole, Words, read_words

M = Meaning
R = WordRole
UNHEADED = "#"
"""Starts the key of a column that has no heading, and so nothing to be remembered by."""
SETTING = "A setting of the device, not a measured power"
INTERMEDIATE = "An intermediate value of the table's own calculation"
_NAMING = (M.RADIO, M.MODE, M.ANTENNA, M.DETAIL)


@dataclass(eq=False)
class Column:
    index: int
    key: str
    heading: str
    name: str
    """The lowest of its headings that is more than a unit, without the unit."""
    words: Words
    """Of all the headings above it."""
    recognised: Meaning
    meaning: Meaning
    unit: str
    chain: str
    cells: list[str]
    """Each different one, from the lines that have figures."""
    is_chosen: bool
    """Whether the engineer gave its meaning."""
    reason: str = ""
    """Why it is not read, once that is settled."""

    @property
    def samples(self) -> list[str]:
        return self.cells[:3]

    @property
    def is_understood(self) -> bool:
        return self.is_chosen or not (self.words.unknown or self.key.startswith(UNHEADED))

    @cached_property
    def named_units(self) -> set[str]:
        """Those in its heading and its cells, whatever it is taken to mean."""
        in_cells = {units.split_unit(cell)[1] for cell in self.cells[:200] if is_figure(cell)} - {""}
        return {*units.heading_units(units.plain(self.heading)), *in_cells}

    @property
    def why_unused(self) -> str:
        return self.reason or "It is no higher than the powers that are used"

    def has(self, *roles: WordRole) -> bool:
        return self.words.has(*roles)

    def set_aside(self, reason: str) -> None:
        self.meaning, self.reason = M.LIMIT if self.meaning is M.LIMIT else M.IGNORED, reason


def read_columns(block: Block, chosen: Mapping[str, Meaning]) -> list[Column]:
    columns, seen = [], Counter[str]()
    rows = [line for line in block.lines if len(line.cells) > 1 and any(map(is_figure, line.cells))]
    rows = [line for line in rows if len(line.filled()) > 3 or not is_setting(line.cell(0))]
    width = max(len(block.headings), max((len(line.cells) for line in rows), default=0))
    for index in range(width):
        above = block.headings[index] if index < len(block.headings) else ()
        cells = list(dict.fromkeys(cell for line in rows if not is_nothing(cell := line.cell(index))))
        if not above and not cells:
            continue
        stack, found = _resolve(above)
        heading = " ".join(stack) or f"Column {column_letters(index)}"
        key = heading_key(heading) if stack else f"{UNHEADED}{index}"
        seen[key] += 1
        key += f" #{seen[key]}" if seen[key] > 1 else ""
        words = read_words(" ; ".join(above))
        recognised = _with_cells(found, stack, cells)
        meaning = chosen.get(key, recognised)
        unit = _unit(stack, meaning) or _unit(above, meaning) or _title_unit(block, meaning)
        name = _name(stack) or heading
        columns.append(
            Column(index, key, heading, name, words, recognised, meaning, unit, found.chain, cells, key in chosen)
        )
    open_to_doubt = [column for column in columns if not column.is_chosen]
    _tell_chains_from_channels(open_to_doubt)
    _tell_settings_from_readings(open_to_doubt)
    _tell_tune_up_from_limits(open_to_doubt)
    _share_merged_headings(open_to_doubt)
    return columns


def _resolve(stack: tuple[str, ...]) -> tuple[tuple[str, ...], HeadingMeaning]:
    """The headings that bear on a column, and what they say together."""
    words = [n for n, heading in enumerate(stack) if not units.is_unit(heading)]
    if not words:
        return stack, recognise(" ".join(stack))
    lowest, uppers = stack[words[-1] :], stack[: words[-1]]
    found = recognise(" ".join(lowest))
    parents = [recognise(upper).meaning for upper in uppers]
    if M.TUNE_UP in parents and found.meaning is M.LIMIT and read_words(lowest[0]).has(R.UPPER, R.MAX):
        return stack, HeadingMeaning(M.TUNE_UP)
    if M.LIMIT in parents and found.meaning in (*POWERS, *MEASURED, M.DENSITY, None):
        return stack, HeadingMeaning(M.LIMIT)
    if found.meaning in MEASURED or (found.meaning in (M.CHANNEL, M.MODE) and set(parents) & set(MEASURED)):
        # "Reported SAR" over "1 g (W/kg)": each tier says a part.
        whole = recognise(" ".join(stack))
        return (stack, whole) if whole.meaning in (*MEASURED, M.IGNORED) else (lowest, found)
    if found.meaning and not found.vague:
        lends_unit = found.meaning.units and not _unit(lowest, found.meaning) and _unit(uppers, found.meaning)
        return stack if lends_unit else lowest, found
    joined = recognise(" ".join(stack))
    if found.meaning is None and joined.meaning in READINGS and read_words(lowest[0]).has(R.RESULT):
        return stack, joined._replace(vague=True)
    chain = found.chain or (chain_in(units.plain(lowest[0]), short=True) if joined.meaning in (*POWERS, *GAINS) else "")
    if joined.meaning is None or (found.meaning and not joined.meaning.units and joined.meaning is not M.IGNORED):
        return lowest, found
    if joined.meaning is M.CHAIN_GAIN or (joined.meaning in GAINS and chain):
        return stack, HeadingMeaning(M.CHAIN_GAIN, chain or joined.chain)
    return stack, HeadingMeaning(
        M.CHAIN if joined.meaning is M.TOTAL and chain else joined.meaning, chain or joined.chain, joined.vague
    )


def _with_cells(found: HeadingMeaning, stack: tuple[str, ...], cells: list[str]) -> Meaning:
    """Where the heading leaves it open, the cells tell."""
    meaning, lowest_text = found.meaning, units.plain(stack[-1]) if stack else ""
    cell_units = {units.split_unit(cell)[1] if is_figure(cell) else "" for cell in cells[:50]}
    is_of_gains = 2 * sum(units.split_unit(cell)[1] in ("dBi", "dBd") for cell in cells[:50]) > len(cells[:50])
    if meaning in (M.CHAIN, M.TOTAL, None) and is_of_gains and cell_units & {"dBi", "dBd"}:
        return M.CHAIN_GAIN if found.chain else M.GAIN
    if meaning in (M.ANTENNA, None) and cells and cell_units <= {"dBi", "dBd"}:
        return M.GAIN
    is_deviation = read_words(" ".join(stack)).has_only(R.DEVIATION, R.POWER, R.MAX, R.TARGET, R.SPECIFICATION)
    if meaning is M.IGNORED and is_deviation and cells and all(cell.startswith(("±", "+/-")) for cell in cells):
        return M.TOLERANCE
    if meaning is None:
        return _by_cells_alone(cells, cell_units, is_headed=bool(lowest_text))
    if (
        meaning in (M.ANTENNA, M.RADIO)
        and re.search(r"[a-z]s$", lowest_text)
        and cells
        and all(map(str.isdigit, cells))
    ):
        return M.CHAIN_COUNT  # "Ports: 4" counts them, and "Port: 4" names one
    if meaning in _NAMING and _holds_no_names(meaning, " ".join(stack), cells, cell_units):
        return M.UNKNOWN
    if meaning in (M.TOTAL, M.CHAIN, M.CHAIN_COUNT) and cells and not any(re.search(r"\d|#", cell) for cell in cells):
        is_power = read_words(lowest_text).has(R.POWER) or set(units.heading_units(lowest_text)) & set(units.POWER)
        return meaning if is_power else _by_cells_alone(cells, cell_units, is_headed=True)
    if (
        meaning is M.TOTAL
        and cells
        and all(re.fullmatch(r"siso|mimo|\d ?[xt] ?\d?[rx]?", cell.lower()) for cell in cells)
    ):
        return M.ANTENNA
    if meaning is M.TOLERANCE and any(re.match(r"[-−]?[\d.,]+ ?[a-z]* ?\(?(±|\+/?-)", cell.lower()) for cell in cells):
        return M.TUNE_UP
    if meaning is M.TUNE_UP and cells and all(cell.startswith(("±", "+/-")) for cell in cells):
        return M.TOLERANCE
    return meaning


def _by_cells_alone(cells: list[str], cell_units: set[str], *, is_headed: bool) -> Meaning:
    if cell_units & set(units.POWER):
        return M.TOTAL
    if cell_units & {"MHz", "GHz"} and not is_headed:
        return M.FREQUENCY
    names = [cell for cell in cells[:50] if len(cell) < 30 and not is_figure(cell)]
    if 2 * sum(bool(technology_of(name)) for name in names) > len(cells[:50]):
        return M.MODE
    return M.ANTENNA if 2 * sum(bool(chain_in(units.plain(name))) for name in names) > len(cells[:50]) else M.UNKNOWN


def _holds_no_names(meaning: Meaning, heading: str, cells: list[str], cell_units: set[str]) -> bool:
    """Whether a column that is headed like a label holds figures, as "Antenna" does with 3.5 under it."""
    if (
        not cells
        or cell_units & set(units.FREQUENCY)
        or not all(is_figure(cell) and cell[:3] != "802" for cell in cells)
    ):
        return False
    has_fractions = meaning is not M.DETAIL and any(re.search(r"[.,]\d|^[-−+]", cell) for cell in cells)
    has_unit = cell_units & {"dB", "%", *units.POWER, *units.DISTANCE} - {"m"}
    return bool(has_fractions or has_unit or read_words(heading).unknown or any("±" in cell for cell in cells))


def _tell_chains_from_channels(columns: list[Column]) -> None:
    """ "Ch 0, Ch 1" are chains. "Ch 1, Ch 6, Ch 11" are channels, and must not be added up."""
    short = [column for column in columns if column.meaning is M.CHAIN and not chain_in(column.key)]
    numbers = sorted({int(column.chain) for column in short if column.chain.isdigit()})
    if numbers and (numbers[0] > 1 or numbers[-1] - numbers[0] >= len(numbers)):
        for column in short:
            column.meaning = column.recognised = M.TOTAL


def _tell_settings_from_readings(columns: list[Column]) -> None:
    """A "Power level" of whole numbers with no unit, beside a power that has one, is what the device was set to."""
    if any(column.meaning in READINGS and column.unit for column in columns):
        for column in columns:
            if column.key == "power level" and not column.unit and all(map(str.isdigit, column.samples)):
                column.recognised = M.IGNORED
                column.set_aside(SETTING)


def _tell_tune_up_from_limits(columns: list[Column]) -> None:
    """An "Upper limit" beside a target is the top of the tune-up range."""
    target = next((column for column in columns if column.meaning is M.TUNE_UP and column.has(R.TARGET)), None)
    for column in columns if target else ():
        is_upper = (
            column.meaning is M.LIMIT and column.has(R.UPPER) and column.words.has_only(R.UPPER, R.LIMIT, R.POWER)
        )
        if is_upper and (unit := _unit((column.heading,), M.TUNE_UP)):
            column.meaning, column.recognised, column.unit = M.TUNE_UP, M.TUNE_UP, unit


def _share_merged_headings(columns: list[Column]) -> None:
    """Figures with no heading, right beside a power, may be further readings under one merged heading."""
    for left, column in pairwise(columns):
        is_bare = column.key.startswith(UNHEADED) and column.meaning is M.UNKNOWN and column.index == left.index + 1
        if is_bare and left.meaning in (M.CHAIN, M.TOTAL, M.EIRP, M.ERP) and all(map(is_figure, column.samples)):
            column.meaning = column.recognised = M.TOTAL if left.meaning is M.CHAIN else left.meaning
            column.unit, column.name = left.unit, column.heading


def _unit(stack: tuple[str, ...], meaning: Meaning) -> str:
    """The unit in the lowest heading that names one. Two in one heading are as good as none."""
    for heading in reversed(stack):
        named = set(units.heading_units(units.plain(heading)))
        if meaning in GAINS and not named & set(units.GAIN):
            is_not_power = recognise(heading).meaning not in POWERS
            named = (
                {"numeric"} if is_not_power and "mW" in named else {"dBi"} if is_not_power and "dB" in named else set()
            )
        if fitting := named & set(meaning.units):
            return fitting.pop() if len(fitting) == 1 else ""
    return ""


def _title_unit(block: Block, meaning: Meaning) -> str:
    """The unit of a title such as "Conducted power (dBm)" or "Unit: dBm"."""
    if meaning not in (*POWERS, *MEASURED):
        return ""
    named = set()
    for line in block.titles[-3:]:
        text = units.plain(line.text)
        words = read_words(line.text)
        if words.has(R.POWER, R.UNIT, R.FIELD) and not words.has(R.LIMIT) and not re.search(r"\d ?(dbm|m?w)\b", text):
            named |= set(units.heading_units(text)) & set(meaning.units)
    return named.pop() if len(named) == 1 else ""


def _name(stack: tuple[str, ...]) -> str:
    words = [heading for heading in stack if not units.is_unit(heading)]
    return re.sub(r" ?[(\[（].*| (dbm|mw|dbi)$", "", words[-1], flags=re.IGNORECASE)[:80].strip() if words else ""
