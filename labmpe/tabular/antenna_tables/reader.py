"""The antennas of a pasted table, with their gains and cable losses."""

import re
from collections.abc import Mapping
from decimal import Decimal

from labmpe.exposure import wifi
from labmpe.exposure.errors import BadInput, quote
from labmpe.exposure.evaluation.quantities import GAIN, MAX_CHAINS
from labmpe.messages import say
from labmpe.tabular.antenna_tables.bands import WHOLE_WIFI_BANDS, Span, split_bands
from labmpe.tabular.antenna_tables.cells import CellFinder, FigureCell, is_of_several
from labmpe.tabular.antenna_tables.headings import read_heading
from labmpe.tabular.antenna_tables.layout import AntennaTableLayout, is_note, read_layout
from labmpe.tabular.antenna_tables.model import LEAVE_OUT, AntennaTable, Gain
from labmpe.tabular.antenna_tables.values import CellFigure, is_blank, read_gains, read_loss
from labmpe.tabular.vocabulary import bands, units
from labmpe.tabular.vocabulary.words import WordRole, read_words

MAX_ANTENNAS = 2 * MAX_CHAINS
_UNIT_OPTIONS = {"dBi": "dBi", "dBd": "dBd (2.15 dB is added)"}


def read_antenna_table(text: str, answers: Mapping[str, str]) -> AntennaTable:
    """Raises BadInput with the place of each cell that cannot be read."""
    layout, table = read_layout(text), AntennaTable(answers)
    reader = _GainReader(layout, table)
    for cell in CellFinder(layout, table).find_gains():
        reader.read(cell)
    if table.is_settled:
        reader.check_averages()
    if table.problems:
        raise BadInput(*table.problems)
    if len(table.antennas) > MAX_ANTENNAS:
        raise BadInput.at("", say("table-antennas.too-many-antennas", maximum=MAX_ANTENNAS))
    if table.is_settled and not any(antenna.gains for antenna in table.antennas):
        raise BadInput.at("", say("table-antennas.no-gain"))
    return table


class _GainReader:
    def __init__(self, layout: AntennaTableLayout, table: AntennaTable) -> None:
        self.table = table
        self.column_antennas = list(dict.fromkeys(one.antenna for one in layout.headings if one.antenna))
        self.averages: list[tuple[str, Gain]] = []
        notes = [read_heading(line.text) for line in (*layout.titles, *filter(is_note, layout.lines))]
        self.units_in_notes = {unit for note in notes for unit in note.units if unit in units.GAIN}
        self.is_all_net = any(
            note.is_net and read_words(note.text).has(WordRole.NET, WordRole.INCLUDED) for note in notes
        )

    def read(self, cell: FigureCell) -> None:
        if is_blank(cell.text):
            return
        try:
            gains = [gain for figure in read_gains(cell.text, cell.spans) for gain in self._gains(figure, cell)]
        except ValueError as error:
            self.table.refuse(cell.place, str(error))
            return
        names = [cell.antenna] if cell.antenna else self.column_antennas
        if not names:
            self.table.refuse(cell.place, say("table-antennas.gain-without-antenna"))
        elif (cell.heading.is_of_several or not cell.antenna) and not self._is_of_each(cell):
            self.table.directional_gains += gains
        elif cell.heading.is_average:
            self.averages += [(name, gain) for name in names for gain in gains]
            self.table.note(say("table-antennas.average-not-used"))
        else:
            for antenna in (one for name in names for one in self.table.antennas_named(name)):
                antenna.gains += gains
                antenna.losses += [loss for gain in gains if (loss := self._loss(gain, cell)) is not None]

    def check_averages(self) -> None:
        for name, average in self.averages:
            for antenna in self.table.antennas_named(name):
                peaks = [gain.dbi for gain in antenna.gains if _overlap(gain.span, average.span)]
                if not peaks:
                    message = say("table-antennas.average-without-peak")
                    self.table.refuse(average.place, message)
                elif average.dbi > max(peaks):
                    self.table.refuse(average.place, say("table-antennas.average-above-peak"))

    def _is_of_each(self, cell: FigureCell) -> bool:
        row_name = cell.antenna if is_of_several(cell.antenna) else ""
        text = say("table-antennas.may-be-directional", label=quote(row_name or cell.heading.text))
        options = {LEAVE_OUT: "A directional gain: set it on no antenna", "each": "The gain of each single antenna"}
        # Columns that differ only in their band share one question.
        kind = row_name or re.sub(r"[\W\d]", "", split_bands(units.plain(cell.heading.text))[1])
        return self.table.ask(f"directional-{kind}", text, options) == "each"

    def _gains(self, figure: CellFigure, cell: FigureCell) -> list[Gain]:
        if (unit := figure.unit or self._unit(cell.heading.unit)) in ("dBd", "numeric"):
            self.table.note(
                say("table-antennas.dbd-converted" if unit == "dBd" else "table-antennas.numeric-converted")
            )
        dbi = GAIN.check(units.convert(figure.number, unit, units.GAIN))
        gains = [Gain(self._settle_span(span), dbi, cell.place) for span in figure.spans]
        return gains or [Gain(None, dbi, cell.place)]

    def _unit(self, of_heading: str) -> str:
        if of_heading == "dBi" and self.units_in_notes == {"dBd"}:
            text = say("table-antennas.two-units")
            return self.table.ask("two-units", text, _UNIT_OPTIONS) or "dBi"
        if of_heading in units.GAIN:
            return of_heading
        if len(self.units_in_notes) == 1:
            return min(self.units_in_notes)
        if of_heading == "dB" and not self.units_in_notes:
            return "dBi"
        return self.table.ask("unit", say("table-antennas.no-unit"), _UNIT_OPTIONS) or "dBi"

    def _settle_span(self, span: Span) -> Span:
        if span.kind == "numbered" and span.cellular_mhz:
            text = say("table-antennas.band-numbers")
            options = {"wifi": "Wi-Fi: bands 1 to 4 are U-NII-1, 2A, 2C and 3", "cellular": "Cellular bands"}
            return Span(span.cellular_mhz if self.table.ask("numbers", text, options) == "cellular" else span.mhz)
        if span.kind == "point":
            text = say("table-antennas.single-frequencies")
            options = {"band": "In the whole band: use each band's highest gain", "point": "Only at those frequencies"}
            if self.table.ask("points", text, options) == "band":
                low, high = WHOLE_WIFI_BANDS.get(f"{wifi.band_at(float(span.mhz[0]))} GHz", span.mhz)
                return Span((min(low, span.mhz[0]), max(high, span.mhz[0])), "whole")
        return span

    def _is_said_to_be_net(self, cell: FigureCell) -> bool:
        if not (cell.heading.may_be_net and cell.losses):
            return False
        text = say("table-antennas.is-net", heading=quote(cell.heading.text))
        options = {"net": say("table-antennas.is-net-yes"), "gross": say("table-antennas.is-net-no")}
        return self.table.ask(f"net:{cell.heading.text}", text, options) != "gross"

    def _loss(self, gain: Gain, cell: FigureCell) -> Decimal | None:
        """The lowest of those that could apply to the gain. A net gain has it taken off already."""
        if cell.heading.is_net or self.is_all_net or self._is_said_to_be_net(cell):
            self.table.note(say("table-antennas.net-gain"))
            return Decimal(0)
        found = []
        for loss in cell.losses:
            try:
                value = read_loss(loss.text)
            except ValueError as error:
                self.table.refuse(loss.place, str(error))
                continue
            if loss.spans in ((), cell.spans) or (gain.span and any(_overlap(one, gain.span) for one in loss.spans)):
                found.append(value)
        return min(found, default=Decimal(0)) if cell.losses else None


def _overlap(one: Span | None, other: Span | None) -> bool:
    return not one or not other or bands.overlap(one.mhz, other.mhz)
