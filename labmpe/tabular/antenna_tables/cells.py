"""Each gain cell of an antenna table, with what its column, its row and the banner above it say about it."""

import re
from dataclasses import replace
from typing import NamedTuple

from labmpe.exposure.errors import quote
from labmpe.messages import say
from labmpe.tabular.antenna_tables.bands import Span, split_bands
from labmpe.tabular.antenna_tables.headings import AntennaHeading, Holds, read_heading
from labmpe.tabular.antenna_tables.layout import ONLY_ANTENNA, AntennaTableLayout, is_note
from labmpe.tabular.antenna_tables.model import LEAVE_OUT, AntennaTable
from labmpe.tabular.antenna_tables.values import is_blank
from labmpe.tabular.files.sheets import SheetLine
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.antenna_names import number_in
from labmpe.tabular.vocabulary.words import WordRole, read_words

_DETAILS = {Holds.PORT: "port", Holds.TYPE: "type", Holds.MODEL: "model"}
_DECIBELS = re.compile(r"\d ?db")
_FIGURE = re.compile(r"[-+−–±<≤ ]*\d[\d.,/ ±]*")


class FigureCell(NamedTuple):
    text: str
    place: str
    heading: AntennaHeading
    antenna: str
    spans: tuple[Span, ...]
    losses: tuple["FigureCell", ...] = ()
    """For a gain: the cable losses that may belong to it."""


def is_of_several(name: str) -> bool:
    """Whether a row's name, such as "Ant 1+2" or "Composite", is that of several antennas together."""
    return "+" in name or read_heading(name).is_of_several


def _names_a_kind_of_gain(cell: str) -> bool:
    """A cell such as "Average", "Directional gain" or "dBd" is about the gains of its row."""
    words = read_words(cell)
    is_kind = words.has(WordRole.AVERAGE, WordRole.MIN) or (
        words.has(WordRole.GAIN) and read_heading(cell).is_of_several
    )
    return units.plain(cell) in ("dbi", "dbd") or (is_kind and not words.unknown and not re.search(r"\d", cell))


class CellFinder:
    """It also records the antennas' ports, types and models in the table."""

    def __init__(self, layout: AntennaTableLayout, table: AntennaTable) -> None:
        self.layout, self.headings, self.table = layout, layout.headings, table
        self.rows = [line for line in layout.lines if not is_note(line) and not self._repeats_headings(line)]
        self.antenna_columns = [n for n in self._columns(Holds.GAIN) if self.headings[n].antenna]
        """Empty where the antennas are rows."""
        self.name_column = None if self.antenna_columns else self._find_name_column()

    def find_gains(self) -> list[FigureCell]:
        name, banner = "", read_heading("")
        spans: tuple[Span, ...] = ()
        gains: list[FigureCell] = []
        every_loss: list[FigureCell] = []
        for line in [*self.layout.titles, *self.layout.lines]:
            if line in self.layout.titles or is_note(line):
                banner = self._read_note(line, banner)
            elif line in self.rows:
                own_name = self._name_in(line)
                spans = self._spans_in(line, spans if not own_name or self._has_merged_bands() else ())
                name = own_name or name
                cells = self._cells(line, name, spans or banner.spans, banner)
                losses = [cell for cell in cells if cell.heading.holds is Holds.LOSS]
                every_loss += losses
                if gains and not own_name and not any(cell.text for cell in losses):  # merged, as the name is
                    losses = [loss._replace(spans=loss.heading.spans) for loss in gains[-1].losses]
                gains += [cell._replace(losses=tuple(losses)) for cell in cells if cell.heading.holds is Holds.GAIN]
        if not self.antenna_columns:
            return gains
        return [
            gain._replace(losses=tuple(loss for loss in every_loss if loss.antenna in ("", gain.antenna)))
            for gain in gains
        ]

    def _columns(self, holds: Holds) -> list[int]:
        return [column for column, heading in enumerate(self.headings) if heading.holds is holds]

    def _repeats_headings(self, line: SheetLine) -> bool:
        return all(
            cell in self.headings[column].text and not re.fullmatch(r"[\d.,]{1,3}", cell)
            for column, cell in line.filled()
        )

    def _find_name_column(self) -> int | None:
        """The first column that numbers the antennas; or else any that tells them apart."""
        names = [*self._columns(Holds.NAME), *([] if self.headings[0].text else [0])]
        ports = self._columns(Holds.PORT)
        indexes = [] if self._columns(Holds.BAND) and names else self._columns(Holds.INDEX)
        for column in [*names, *ports, *indexes]:
            cells = [cell for line in self.rows if (cell := line.cell(column))]
            numbered = sum(bool(number_in(cell) or read_heading(cell).antenna) for cell in cells)
            if cells and (2 * numbered >= len(cells) or (column in names and len(set(cells)) == len(cells))):
                return column
        return next(iter([*names, *ports, *self._columns(Holds.MODEL), *self._columns(Holds.TYPE)]), None)

    def _name_in(self, line: SheetLine) -> str:
        if self.name_column is None:
            return "" if self.antenna_columns else ONLY_ANTENNA
        name = line.cell(self.name_column)
        stem = "Port" if self.headings[self.name_column].holds is Holds.PORT else "Ant"
        return f"{stem} {name}" if re.fullmatch(r"[\d ,/&+~–-]*\d|[A-Ha-h]", name) else name

    def _has_merged_bands(self) -> bool:
        columns = self._columns(Holds.BAND)
        return bool(columns) and self.name_column is not None and columns[0] < self.name_column

    def _spans_in(self, line: SheetLine, above: tuple[Span, ...]) -> tuple[Span, ...]:
        columns = [] if self.antenna_columns else self._columns(Holds.BAND)
        if not (text := self._label(line, columns)):
            if columns and not above:
                self.table.refuse(say("table-antennas.row", row=line.number), say("table-antennas.row-without-band"))
            return above
        spans, rest = split_bands(units.plain(text))
        has_gain = not all(is_blank(line.cell(column)) for column in self._columns(Holds.GAIN))
        if has_gain and (not spans or re.search(r"\d{3}|\d ?[mg]hz", rest)):
            message = say("table-antennas.unknown-band", band=quote(text))
            self.table.refuse(say("table-antennas.row", row=line.number), message)
        return tuple(spans)

    def _label(self, line: SheetLine, columns: list[int]) -> str:
        """The cells as one text. A frequency gets the unit of its column."""
        parts = []
        for column, cell in ((column, line.cell(column)) for column in columns):
            named = set(units.heading_units(units.plain(self.headings[column].text))) & {*units.FREQUENCY}
            unit = min(named, default="GHz" if re.fullmatch(r"\d([.,]\d{1,2})?", cell) else "")
            parts.append(f"{cell} {unit}" if re.fullmatch(r"[\d.,]+(?: ?[-–~] ?[\d.,]+)?", cell) else cell)
        return " ".join(" ".join(parts).split())

    def _read_note(self, line: SheetLine, banner: AntennaHeading) -> AntennaHeading:
        """A title or banner may name the band, or the kind of gain, of the rows below it."""
        heading = read_heading(line.text)
        has_figure = _DECIBELS.search(units.plain(line.text)) or any(
            re.fullmatch(r"[-+−]?\d+[.,]\d+", cell) for cell in line.cells
        )
        is_last = all(row.number < line.number for row in self.rows)
        if has_figure or (is_last and (heading.is_average or heading.is_of_several)):
            text = say("table-antennas.row-not-read", row=line.number, text=quote(line.text))
            self.table.ask(f"note-{line.number}", text, {LEAVE_OUT: "It changes no gain: leave it out"})
            return banner
        names_a_kind = heading.is_average or heading.is_of_several or read_words(line.text).has(WordRole.PEAK)
        return replace(heading if names_a_kind else banner, spans=heading.spans or banner.spans)

    def _cells(self, line: SheetLine, name: str, spans: tuple[Span, ...], banner: AntennaHeading) -> list[FigureCell]:
        labels = self._label_columns()
        label, cells = self._label(line, labels), []
        of_row = read_heading(" ".join(filter(_names_a_kind_of_gain, line.cells)))
        for column, of_column in enumerate(self.headings):
            if column in (*labels, self.name_column) or of_column.holds in (Holds.BAND, Holds.INDEX):
                continue
            text, antenna = line.cell(column), of_column.antenna if self.antenna_columns else name
            heading = self._with_label(of_column, label, line) if self.antenna_columns else of_column
            key = f"column-{column}" if heading.holds is of_column.holds else f"row-{line.number}"
            heading = replace(heading, text=heading.text or f"Column {column + 1}")
            holds = self._settle_meaning(heading, text, key)
            if holds in (Holds.GAIN, Holds.LOSS):
                says_peak = read_words(f"{heading.text} {label}").has(WordRole.PEAK, WordRole.MAX)
                heading = replace(
                    heading,
                    holds=holds,
                    is_average=heading.is_average
                    or of_row.is_average
                    or (not says_peak and (banner.is_average or read_heading(name).is_average)),
                    is_of_several=any(one.is_of_several for one in (heading, of_row, banner)) or is_of_several(name),
                    unit=heading.unit if of_row.unit in ("", heading.unit) else "" if heading.unit else of_row.unit,
                )
                place = say("table-antennas.cell", row=line.number, column=quote(of_column.text or str(column + 1)))
                cells.append(FigureCell(text, place, heading, antenna, heading.spans or spans))
            elif holds in _DETAILS and antenna and not is_blank(text) and not is_of_several(antenna):
                for one in self.table.antennas_named(antenna):
                    one.details[_DETAILS[holds]] = list(dict.fromkeys([*one.details.get(_DETAILS[holds], ()), text]))
        return cells

    def _label_columns(self) -> list[int]:
        """Where antennas are columns, the band column and the first one say what each row holds."""
        before = range(self.antenna_columns[0] if self.antenna_columns else 0)
        labels = [column for column in before if column == 0 or not self.headings[column].text]
        return sorted({*labels, *self._columns(Holds.BAND)}) if self.antenna_columns else []

    def _with_label(self, of_column: AntennaHeading, label: str, line: SheetLine) -> AntennaHeading:
        """The heading of a cell where antennas are columns."""
        if of_column.holds not in (Holds.GAIN, Holds.LOSS):
            return replace(of_column, spans=of_column.spans or read_heading(label).spans)
        has_figures = any(_FIGURE.match(line.cell(column)) for column in self.antenna_columns)
        if not label and has_figures and self._label_columns():
            self.table.refuse(say("table-antennas.row", row=line.number), say("table-antennas.row-without-band"))
        if label and read_heading(label).holds is not Holds.GAIN:
            return read_heading(label)
        of_row = read_heading(label)
        parts = (of_row, of_column, *(self.headings[column] for column in self._label_columns()))
        return replace(
            of_column,
            text=label if of_row.is_of_several else of_column.text,
            spans=of_row.spans or of_column.spans,
            unit=next((part.unit for part in parts if part.unit), ""),
            is_average=any(part.is_average for part in parts),
            is_of_several=any(part.is_of_several for part in parts),
            is_net=any(part.is_net for part in parts),
            may_be_net=any(part.may_be_net for part in parts),
        )

    def _settle_meaning(self, heading: AntennaHeading, text: str, key: str) -> Holds:
        """What a cell holds. A figure that could be a gain, under any other heading, is a question."""
        holds = Holds.TYPE if heading.holds is Holds.NAME and not self._columns(Holds.TYPE) else heading.holds
        if holds in (Holds.GAIN, Holds.LOSS) or is_blank(text):
            return holds
        plain = units.plain(text)
        is_decibels = _DECIBELS.search(plain) and not read_words(heading.text).has(WordRole.UNRELATED)
        if is_decibels or (holds is Holds.UNKNOWN and _FIGURE.fullmatch(plain)):
            question = say("table-antennas.unknown-figures", cell=quote(text), heading=quote(heading.text))
            options = {"gain": "Peak gains of the antenna", LEAVE_OUT: "They change no gain: leave them out"}
            if self.table.ask(key, question, options) == "gain":
                return Holds.GAIN
        if holds not in _DETAILS:
            self.table.note(say("table-antennas.column-not-used", heading=quote(heading.text)))
        return holds
