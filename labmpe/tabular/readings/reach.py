"""Which rows a statement is about, by where it stands and by the band, technology or antenna that it names."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from decimal import Decimal
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from labmpe.exposure.technologies import CELLULAR, technologies_in
from labmpe.tabular.columns.unread import USUAL_DISTANCE_CM
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.statements import Statement
from labmpe.tabular.shapes.panes import Pane
from labmpe.tabular.vocabulary import bands, cellular, units
from labmpe.tabular.vocabulary.figures import Kind
from labmpe.tabular.vocabulary.headings import chain_in
from labmpe.tabular.vocabulary.words import WordRole


class Nearness(IntEnum):
    """The nearest statement fills a blank. One that is farther off is only compared with it."""

    OWN = 0
    BESIDE = 1
    ELSEWHERE = 2
    OF_OTHER_ROWS = 3
    """A tolerance or short distance that is stated for other rows holds where nothing else is said."""


class Reach(NamedTuple):
    statement: Statement
    rows: list[Row]
    nearness: Nearness


class Scope(NamedTuple):
    """What a statement's label names. Any part may be empty."""

    band: bands.BandEdges | None
    families: frozenset[str]
    technologies: tuple[str, ...]
    chain: str
    protocols: frozenset[str]

    def holds(self, row: Row) -> bool:
        if self.technologies and row.technology and row.technology not in self.technologies:
            return False
        if self.chain and (row_chain := chain_of(row)) and row_chain != self.chain:
            return False
        if self.protocols and (of_row := _protocols(row.mode)) and not of_row & self.protocols:
            return False
        if not (span := row.span):
            return True
        return bands.overlap(self.band, span) if self.band else not self.families or row.family in self.families


@lru_cache(maxsize=1024)
def scope_of(label: str) -> Scope:
    text, technologies = units.plain(label), technologies_in(label)
    number = cellular.band_number(label) if CELLULAR in technologies or re.search(r"\bb\d", text) else ""
    band = cellular.uplink(number) if number else bands.range_in(label)
    band = band or (None if CELLULAR in technologies else bands.named_in(label))
    frequencies = re.findall(r"(?<![\d.,])(\d{3,5}(?:\.\d+)?) ?mhz", text)
    is_one_chain = (
        len(re.findall(r"ant|chain|port", text)) < 2
        or len(set(re.findall(r"(?<![\d.])\d(?![\d.]| ?db| ?g)", text))) < 2
    )
    families = frozenset(bands.family(Decimal(mhz)) for mhz in frequencies)
    return Scope(band, families, technologies, chain_in(text) if is_one_chain else "", _protocols(label))


@lru_cache(maxsize=1024)
def _protocols(text: str) -> frozenset[str]:
    """The letters in "802.11b/g/n"."""
    lists = re.findall(r"(?<![\d])(?:802\.)?11 ?((?:(?:a[cx]?|be?|g|n)(?![a-z]) ?[/,&]? ?)+)", text.lower())
    return frozenset(letters for found in lists for letters in re.findall("[a-z]+", found))


def chain_of(row: Row) -> str:
    """The number or letter of the one antenna that a row is about, if it is about one."""
    label = row.antenna or (next(iter(row.chains)) if len(row.chains) == 1 else "")
    return chain_in(units.plain(f"ant {label}" if len(label) < 3 else label)) if label else ""


def find_reaches(statements: list[Statement], rows: list[Row]) -> list[Reach]:
    """Every statement has at least one, though its list of rows may be empty."""
    by_pane: dict[Pane, list[Row]] = defaultdict(list)
    for row in rows:
        by_pane[row.pane].append(row)
    by_kind: dict[tuple[Pane, Kind], list[Statement]] = defaultdict(list)
    for statement in statements:
        if statement.rows is None and statement.pane in by_pane:
            by_kind[statement.pane, statement.figure.kind].append(statement)
    beside: dict[Statement, list[Row]] = defaultdict(list)
    for (pane, _), alike in by_kind.items():
        _share_out(alike, by_pane[pane], beside)
    kept, in_scope = set(rows), dict[Scope, list[Row]]()
    reaches = []
    for statement in statements:
        scope = scope_of(statement.figure.label)
        if statement.rows is not None:
            reaches.append(
                Reach(statement, [row for row in statement.rows if row in kept and scope.holds(row)], Nearness.OWN)
            )
            continue
        if scope not in in_scope:
            in_scope[scope] = list(filter(scope.holds, rows))
        if not beside[statement]:
            reaches.append(Reach(statement, in_scope[scope], Nearness.ELSEWHERE))
            continue
        reaches.append(Reach(statement, beside[statement], Nearness.BESIDE))
        kind, is_for_all = statement.figure.kind, statement.figure.words.has(WordRole.ALL)
        if kind in (Kind.TOLERANCE, Kind.DISTANCE, Kind.GAIN) and (is_for_all or not _may_lower(statement)):
            reaches.append(Reach(statement, in_scope[scope], Nearness.OF_OTHER_ROWS))
    return reaches


def _may_lower(statement: Statement) -> bool:
    """Whether lending it to the wrong rows could make their exposure too low."""
    figure = statement.figure
    return figure.kind is Kind.GAIN or (figure.kind is Kind.DISTANCE and (figure.value or 0) > USUAL_DISTANCE_CM)


def _share_out(statements: list[Statement], rows: list[Row], beside: dict[Statement, list[Row]]) -> None:
    """A title holds for the rows below it and a note for those above, as far as the next that is stated for them."""
    rows = sorted(rows, key=lambda row: row.number)
    numbers = [row.number for row in rows]
    gaps: dict[int, list[Statement]] = defaultdict(list)  # by the number of rows above
    for statement in statements:
        gaps[bisect_left(numbers, statement.number)].append(statement)
    starts = sorted(gaps)
    runs: dict[object, set[tuple[str, str]]] = defaultdict(set)
    for row in rows:
        runs[row.block, row.run].add((row.family, row.technology))

    def holds(statement: Statement, start: int, row: Row, *, is_below: bool) -> bool:
        scope = scope_of(statement.figure.label)
        if not scope.holds(row):
            return False
        if not _may_lower(statement) or scope.band or scope.families or scope.technologies:
            return True
        if is_below and start < len(rows) and not statement.is_note:
            return False
        home = rows[start - 1] if is_below else rows[start]
        is_of_the_block = start == len(rows) or any(statement.number < line.number for line in home.block.header)
        return (is_of_the_block and home.block is row.block) or (row.family, row.technology) in runs[
            home.block, home.run
        ]

    for n, row in enumerate(rows):
        at = bisect_right(starts, n)
        upwards = (
            [one for one in gaps[start] if holds(one, start, row, is_below=False)] for start in reversed(starts[:at])
        )
        downwards = (
            (start, [one for one in gaps[start] if holds(one, start, row, is_below=True)]) for start in starts[at:]
        )
        above = next(filter(None, upwards), [])
        start, below = next((found for found in downwards if found[1]), (0, []))
        if above and start < len(rows):
            below = [one for one in below if one.is_note]
        if below and all(one.is_note and one.number > numbers[0] for one in above):
            above = []
        for statement in (*above, *below):
            beside[statement].append(row)
