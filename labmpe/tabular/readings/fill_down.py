"""What a blank cell takes from the rows above it."""

from labmpe.exposure.errors import quote
from labmpe.messages import say
from labmpe.tabular.columns.cells import CellReader
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.columns.unread import USUAL_DISTANCE_CM
from labmpe.tabular.files.sheets import MergedCellText, SheetLine
from labmpe.tabular.shapes.blocks import is_figure, is_nothing
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import GAINS, LABELS, UNREAD, Meaning
from labmpe.tabular.vocabulary.words import WordRole, read_words

M = Meaning
_ASKED_IF_BLANK = (M.TUNE_UP, M.TOLERANCE, M.ARRAY_GAIN, M.DISTANCE)
_OF_THE_MODE = (*_ASKED_IF_BLANK, M.DUTY_CYCLE, M.CABLE_LOSS)
_DITTO_MARKS = ("〃", "”", "''", '"')
# What a blank no longer takes from above once a label has changed.
_ENDED_BY = {
    M.RADIO: (M.BAND, M.MODE, M.DETAIL, M.ANTENNA, M.CHANNEL, M.FREQUENCY, M.CHAIN_COUNT, *GAINS, *_OF_THE_MODE),
    M.BAND: (M.CHANNEL, M.FREQUENCY, *GAINS, *_OF_THE_MODE),
    M.MODE: _OF_THE_MODE,
    M.ANTENNA: (M.CHAIN_COUNT, *GAINS, M.CABLE_LOSS),
    M.CHANNEL: (M.FREQUENCY,),
    M.FREQUENCY: (M.CHANNEL,),
}
_GIVEN_TOGETHER = {**dict.fromkeys(GAINS, GAINS), M.TUNE_UP: (M.TUNE_UP,)}


class FillDown:
    def __init__(self, reader: CellReader, conditions: list[Column]) -> None:
        self.reader, self.columns = reader, reader.columns
        wanted = (*LABELS, *GAINS, *_OF_THE_MODE, M.SETUP_LOSS)
        self.carried = {column for column in self.columns if column.meaning in wanted}
        self.carried |= {column for column in conditions if column.has(WordRole.CONDITION)}
        self.unitless = [column for column in self.columns if column.meaning.units and not column.unit]
        self.above: dict[Column, str] = {}
        self.ended: dict[Column, str] = {}
        """The last figure of each column where a blank no longer takes it unasked."""

    def cells(self, line: SheetLine, *, is_row: bool) -> dict[Column, str]:
        cells = {column: cell for column in self.columns if (cell := line.cell(column.index))}
        for column in self.unitless:
            if is_figure(cells.get(column, "")) and units.is_unit(beside := line.cell(column.index + 1)):
                cells[column] = f"{cells[column]} {beside}"
        written = {column: cell for column, cell in cells.items() if column in self.carried and not _is_ditto(cell)}
        dittos = {column: self.above[column] for column in cells if column not in written and column in self.above}
        changed = [column for column, cell in written.items() if cell != self.above.get(column, cell)]
        self.end(*(meaning for column in changed for meaning in _ENDED_BY.get(column.meaning, ())))
        if replaced := {meaning for column in written for meaning in _GIVEN_TOGETHER.get(column.meaning, ())}:
            self.above = {column: cell for column, cell in self.above.items() if column.meaning not in replaced}
        self.above |= dittos | written
        if self.ended:
            self._ask_about_blanks(line, is_row=is_row)
        readings = {
            column: cell
            for column, cell in cells.items()
            if column not in self.carried and (column.meaning in UNREAD or not isinstance(cell, MergedCellText))
        }
        return {column: cell for column, cell in (readings | self.above).items() if not is_nothing(cell)}

    def end(self, *meanings: Meaning) -> None:
        if meanings:
            gone = {
                column: cell
                for column, cell in self.above.items()
                if column.meaning in meanings and not self._is_near(column, cell)
            }
            self.ended |= {
                column: cell for column, cell in gone.items() if column.meaning in _ASKED_IF_BLANK and is_figure(cell)
            }
            self.above = {column: cell for column, cell in self.above.items() if column not in gone}

    def _is_near(self, column: Column, cell: str) -> bool:
        """A distance of up to 20 cm lowers nothing, so it holds for other modes too."""
        return column.meaning is M.DISTANCE and (self.reader.peek(cell, column) or 0) <= USUAL_DISTANCE_CM

    def start_section(self, *, is_band: bool) -> None:
        self.end(M.MODE, *((M.BAND, *_ENDED_BY[M.BAND]) if is_band else _ENDED_BY[M.MODE]))

    def start_radio(self, column: Column, name: str) -> None:
        self.end(*_ENDED_BY[M.RADIO])
        self.above[column] = name

    def _ask_about_blanks(self, line: SheetLine, *, is_row: bool) -> None:
        """A cell that is merged over several modes is pasted as blanks, and so is one that has nothing in it."""
        given = {column.meaning for column in self.above}
        self.ended = {column: cell for column, cell in self.ended.items() if column.meaning not in given}
        for column, cell in list(self.ended.items()) if is_row else ():
            text = say("table-columns.blank-as-above", heading=quote(column.heading))
            options = {"yes": "Yes: fill it down", "no": "No: those modes have none"}
            spot = self.reader.block.sheet.spot(line, column.index)
            if self.reader.ledger.ask(f"blank:{column.key}", text, options, spot) == "yes":
                self.above[column] = cell


def _is_ditto(cell: str) -> bool:
    return cell in _DITTO_MARKS or (not cell[0].isdigit() and WordRole.DITTO in read_words(cell).roles)
