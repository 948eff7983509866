"""The figures that stand outside the columns that are read: in titles, headings, notes, remarks and other tables."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from labmpe.exposure.technologies import technologies_in
from labmpe.tabular.files.sheets import COMMENT, SheetLine
from labmpe.tabular.ledger import Fate, Ledger, Spot
from labmpe.tabular.readings.row import Row
from labmpe.tabular.shapes.blocks import is_figure, is_nothing, stack
from labmpe.tabular.shapes.channel_headings import channel_headings
from labmpe.tabular.shapes.panes import Pane
from labmpe.tabular.vocabulary import bands, titles, units
from labmpe.tabular.vocabulary.figures import Kind, StatedFigure, figures_in
from labmpe.tabular.vocabulary.headings import LABELS, chain_in, recognise, without_chain
from labmpe.tabular.vocabulary.terms import Term, says
from labmpe.tabular.vocabulary.words import WordRole, read_words

R = WordRole
HEADING = "A heading"
# Not a part of a date, a clause's number or a name, and with no unit after it.
_LONE_NUMBER = re.compile(
    r"(?<![^\s:=])(?<!note )(?<!table )(?<!band )(?<!channel )\d{1,2}(?:[.,]\d{1,2})?(?=$|[.,]? (?:to|for|on)\b|\.$)"
)
_MAX_QUOTED = 200
_LONGEST_LABEL = 3  # words
_NO_FIGURE = "It states no power, gain, tolerance or distance"


@dataclass(eq=False)
class Statement:
    figure: StatedFigure
    text: str
    """As it is written, with its label."""
    spots: list[Spot]
    pane: Pane
    number: int
    is_understood: bool
    is_note: bool = False
    """Whether it reads as a note on the rows above it, and not as a title of those below."""
    rows: list[Row] | None = None
    """The rows that it is about, where it stands in them or in their heading."""
    offered: Decimal | None = None
    """Its figure, or else the bare number that a question can offer as one."""

    @property
    def excerpt(self) -> str:
        """Its text in quotation marks. Of a long text, the clause with the figure."""
        text = self.text if len(self.text) <= _MAX_QUOTED else f"…{self.figure.clause[-_MAX_QUOTED:]}"
        return f"“{text}”"


class LooseCell(NamedTuple):
    """One that may have a number with no unit, and the label beside or above it."""

    pane: Pane
    spot: Spot
    text: str
    label: str
    is_remark: bool = False
    """Whether it stands in a row."""


@dataclass
class Statements:
    """Gathers a source's statements. A cell in which there is none is entered in the ledger at once."""

    ledger: Ledger
    found: list[Statement] = field(default_factory=list)
    texts: list[tuple[Pane, Spot, str]] = field(default_factory=list)
    """Every title and note."""
    labels: dict[str, tuple[Pane, Spot, str]] = field(default_factory=dict)
    """The rows' modes and the like, each where it first stands."""
    headings: list[tuple[Pane, Spot, str]] = field(default_factory=list)
    comments: set[Spot] = field(default_factory=set)
    """The cells under a heading such as "Remark" or "Result", where even one word says something of its row."""
    loose: list[LooseCell] = field(default_factory=list)
    _lone_label: tuple[Spot, str] | None = None
    """The last line's only cell, which may label a number under it."""
    _tallies: set[tuple[Pane, int]] = field(default_factory=set)
    """The columns that are headed "Qty" or the like."""
    _in_rows: dict[tuple[Pane, str, str], list[Statement]] = field(default_factory=dict)

    def add_row_cell(self, row: Row, spot: Spot, cell: str, heading: str, *, is_label: bool = False) -> bool:
        """Whether it states anything. Equal cells make one statement, and so one question."""
        if (key := (row.pane, cell, heading)) not in self._in_rows:
            figures = [one for one in figures_in(cell, heading) if not (is_label and one.kind is Kind.CHAINS)]
            self._in_rows[key] = [self._add(one, cell, [], row.pane, row.number, rows=[]) for one in figures]
        self._extend(self._in_rows[key], row, spot)
        return bool(self._in_rows[key])

    def add_remark(self, pane: Pane, spot: Spot, cell: str, *, is_comment: bool) -> None:
        if is_comment:
            self.comments.add(spot)
        self.texts.append((pane, spot, cell))
        self.loose.append(LooseCell(pane, spot, cell, "", is_remark=True))

    def add_gain(self, row: Row, spot: Spot, dbi: Decimal, heading: str) -> None:
        """A gain from a column that may not be the row's own."""
        if (key := (row.pane, str(dbi), f"gain {heading}")) not in self._in_rows:
            words = read_words(heading)
            figure = StatedFigure(Kind.GAIN, dbi, units.plain(heading), words, heading, words, dbi)
            self._in_rows[key] = [self._add(figure, f"{heading}: {dbi}", [], row.pane, row.number, rows=[])]
        self._extend(self._in_rows[key], row, spot)

    def _extend(self, statements: list[Statement], row: Row, spot: Spot) -> None:
        for statement in statements:
            assert statement.rows is not None
            statement.rows.append(row)
            statement.spots.append(spot)

    def add_header(self, pane: Pane, header: list[SheetLine], lines: list[SheetLine], rows: list[Row]) -> None:
        stacks = stack(header)
        for line in header:
            for n, cell in line.filled():
                spot, left = pane.sheet.spot(line, n), line.cell(n - 1) if n else ""
                # A bare number in a header numbers a chain or a channel. Any other may be a reading that went astray.
                if not _is_bare(cell) or re.fullmatch(r"\d", cell) or n in channel_headings(line):
                    self.ledger.enter(spot, Fate.SET_ASIDE, HEADING)
                if not is_figure(cell):
                    self.headings.append((pane, spot, cell))
                if _is_bare(cell) and not titles.is_setting(left):
                    is_beside = left and not is_figure(left) and n == line.filled()[-1][0]
                    if is_beside and not any(row.cell(n) or row.cell(n - 1) for row in lines):
                        self.loose.append(LooseCell(pane, spot, cell, left))
                    continue
                context = (
                    left if _is_bare(cell) else " ".join(without_chain(other) for other in stacks[n] if other != cell)
                )
                for figure in figures_in(without_chain(cell), context):
                    self._add(figure, cell, [spot], pane, line.number, rows=rows)

    def add_lines(self, pane: Pane, lines: list[SheetLine]) -> None:
        """Lines under no known header. One of them may still head the next ones."""
        headings: dict[int, str] = {}
        for line in lines:
            cells = line.filled()
            if any(_is_bare(cell) or figures_in(cell) for _, cell in cells):
                self.add_line(
                    pane,
                    line,
                    {} if len(cells) > 1 and titles.is_setting(cells[0][1]) and not _are_labels(headings) else headings,
                )
            else:
                self.add_line(pane, line, {})
                headings = {n: cell for n, cell in cells if _may_head(cell)}

    def add_line(
        self, pane: Pane, line: SheetLine, headings: Mapping[int, str], *, only: set[int] | None = None
    ) -> None:
        cells = [(n, cell) for n, cell in enumerate(line.cells) if not is_nothing(cell)]
        filled = {n for n, _ in line.filled()}
        labels = {n: label for n, cell in cells if (label := _as_label(cell, headings.get(n, "")))}
        is_note = bool(cells) and titles.is_note(cells[0][1])
        self.texts += [(pane, pane.sheet.spot(line, n), cell) for n, cell in line.filled() if not is_figure(cell)]
        # Several numbers in a row under no heading may be readings, whatever their label.
        is_row = any(
            _is_bare(one) and _is_bare(other) and not (headings.get(n) and headings.get(m))
            for (n, one), (m, other) in pairwise(cells)
        )
        before: list[str] = []
        after_figure, unexplained = False, []
        for n, cell in cells:
            heading, spot = headings.get(n, "") if len(cells) > 1 or is_figure(cell) else "", pane.sheet.spot(line, n)
            beside = " ".join(label for other, label in labels.items() if other != n) if heading else " ".join(before)
            unit = line.cell(n + 1) if is_figure(cell) and line.cell(n + 1) and units.is_unit(line.cell(n + 1)) else ""
            context = f"{beside} ; {heading}" if heading else beside
            figures = (
                figures_in(f"{cell} {unit}".strip(), context) if n in filled and (only is None or n in only) else ()
            )
            for figure in figures:
                text = " ".join(filter(None, (heading or beside, cell, unit)))
                statement = self._add(figure, text, [spot], pane, line.number, is_note=is_note)
                # A brand or a model in an antenna table is no reason to ask, once the band or the antenna is known.
                statement.is_understood |= (
                    bool(heading) and _is_placed(beside) and not read_words(f"{heading} {cell}").unknown
                )
            if n in filled and (only is None or n in only) and not (figures and is_figure(cell)) and not unit:
                loose = LooseCell(pane, spot, cell, context.strip(" ;"))
                self._keep_loose(loose, len(cells), is_first=n == cells[0][0], is_label=n in labels)
            if not figures and n in filled and (only is None or n in only):
                is_explained = n in labels or (
                    context and not read_words(context).unknown and not is_figure(context) and not is_row
                )
                unexplained += [] if is_explained or not _is_bare(cell) else [spot]
                if spot not in unexplained and not _may_hide_a_figure(cell):
                    self.ledger.enter(spot, Fate.SET_ASIDE, _NO_FIGURE)
            if n in labels and not units.is_unit(cell):
                before, after_figure = [labels[n]] if after_figure else [*before[-3:], labels[n]], False
            after_figure |= n not in labels
        # Several numbers in a line may be a table with no known heading. They are left to the audit.
        if len(unexplained) == 1 and not (len(cells) > 2 and re.search(r"[.,]\d", line.cell(unexplained[0].column))):
            self.ledger.enter(unexplained[0], Fate.SET_ASIDE, _NO_FIGURE)
        self._lone_label = (pane.sheet.spot(line, cells[0][0]), cells[0][1]) if len(cells) == 1 else None

    def _keep_loose(self, cell: LooseCell, width: int, *, is_first: bool, is_label: bool) -> None:
        """Unless it numbers an item, an antenna or a page, or counts accessories."""
        place = (cell.pane, cell.spot.column)
        if not _is_bare(cell.text):
            if says(cell.text, Term.TALLY) and width > 2:
                self._tallies.add(place)
            self.loose.append(cell)
            return
        if width == 1 and not cell.label:
            cell = cell._replace(label=self._label_above(cell.spot))
        is_index = is_first and (width > 1 or not cell.label)
        is_tally = width > 2 and place in self._tallies
        if not is_label and not (cell.text.isdigit() and (is_index or is_tally)):
            self.loose.append(cell)

    def _label_above(self, spot: Spot) -> str:
        above, text = self._lone_label or (None, "")
        is_label = len(text.split()) <= _LONGEST_LABEL and not titles.is_note(text)
        return text if is_label and above == spot._replace(row=spot.row - 1) else ""

    def _add(
        self,
        figure: StatedFigure,
        text: str,
        spots: list[Spot],
        pane: Pane,
        number: int,
        *,
        is_note: bool = False,
        rows: list[Row] | None = None,
    ) -> Statement:
        words = figure.near if figure.kind in (Kind.GAIN, Kind.DISTANCE) else figure.words
        is_bare = (
            figure.value is None
            and figure.kind in (Kind.GAIN, Kind.TOLERANCE)
            and not re.search(r"\d ?m?w\b", figure.clause)
        )
        offered = figure.number if is_bare else figure.value
        statement = Statement(figure, text, spots, pane, number, not words.unknown, is_note, rows, offered)
        self.found.append(statement)
        return statement


def says_per_chain(text: str) -> bool:
    """As "Power per path" and "dBm/chain" do."""
    words = read_words(text)
    is_per = words.has(R.PER) and words.has(R.CHAIN, R.ANTENNA) and not words.has(R.GAIN)
    return is_per or bool(re.search(r"/(chain|port|ant|path)", units.plain(text)))


def _may_hide_a_figure(text: str) -> bool:
    """A number with no unit in a comment, or in a note on powers, as in "add 2 for tune-up"."""
    is_telling = text.startswith(COMMENT) or (
        titles.is_note(text) and read_words(text).has(R.TUNE_UP, R.TOLERANCE, R.GAIN, R.MIMO)
    )
    body = without_chain(re.sub(r"^\W*(\w+ ?)?\d*[:.)：] ?", "", text))
    return is_telling and bool(_LONE_NUMBER.search(body))


def _is_bare(cell: str) -> bool:
    return is_figure(cell) and not units.split_unit(cell)[1]


def _is_placed(label: str) -> bool:
    return bool(
        bands.band_in(label) or technologies_in(label) or chain_in(units.plain(label)) or "mhz" in label.lower()
    )


def _may_head(cell: str) -> bool:
    return len(cell) < 80 and (bool(recognise(cell).meaning) or units.is_unit(cell) or _is_placed(cell))


def _are_labels(headings: Mapping[int, str]) -> bool:
    """Whether they name bands or antennas, as those over a row of gains do."""
    return sum(map(_is_placed, headings.values())) > 1


def _as_label(cell: str, heading: str) -> str:
    """What a cell says of the figures beside it. Empty if it is a figure itself."""
    if not is_figure(cell):
        return "" if any(figure.kind is not Kind.CHAINS for figure in figures_in(cell)) else cell[:120]
    if units.split_unit(cell)[1] in units.FREQUENCY:
        return cell
    if recognise(heading).meaning not in LABELS:
        return ""
    unit = next((unit for unit in units.heading_units(units.plain(heading)) if unit in units.FREQUENCY), "")
    is_frequency = read_words(heading).has(R.FREQUENCY) and re.match(r"\d{3}", cell)
    return (
        f"{cell} {unit or 'MHz'}"
        if unit or is_frequency
        else f"{re.sub(r'(?i) ?(no|number)[.]?$', '', heading)} {cell}"
    )
