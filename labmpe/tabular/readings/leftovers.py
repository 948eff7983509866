"""The cells of a row that it was not read from. Each is passed on to be checked, or set aside with its reason."""

import re
from contextlib import suppress
from decimal import Decimal

from labmpe.exposure.errors import quote
from labmpe.messages import say
from labmpe.tabular.columns.competing import ColumnPlan
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.columns.measured import COMPARISON, MASS
from labmpe.tabular.columns.unread import holds_powers, is_remark
from labmpe.tabular.files.sheets import SheetLine
from labmpe.tabular.ledger import Fate, Spot, Unanswered
from labmpe.tabular.readings.densities import is_measured
from labmpe.tabular.readings.row import Condition, Row, UnusedPower
from labmpe.tabular.readings.statements import Statements
from labmpe.tabular.shapes.blocks import is_figure
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import CAPS, FIELDS, GAINS, LABELS, POWERS, UNREAD, Meaning, without_chain
from labmpe.tabular.vocabulary.terms import Term, says
from labmpe.tabular.vocabulary.words import WordRole, read_words

M = Meaning
R = WordRole
_DIGIT = re.compile(r"\d")


class Leftovers:
    def __init__(self, plan: ColumnPlan, statements: Statements) -> None:
        self.plan, self.reader, self.ledger, self.statements = plan, plan.reader, plan.ledger, statements
        self.remarks: set[str] = set()
        self.conditions = [column for column in self.reader.columns if _may_tell_rows_apart(column)]

    def pass_on(self, row: Row, line: SheetLine, cells: dict[Column, str], used: set[Column]) -> None:
        for column, cell in cells.items():
            spot = self.reader.block.sheet.spot(line, column.index)
            if column.meaning in LABELS:
                self.ledger.enter(spot, Fate.USED, column.meaning.label)
                if not is_figure(cell):
                    self.statements.labels.setdefault(cell, (row.pane, spot, cell))
                if _DIGIT.search(cell) and not is_figure(cell):
                    context = "gain" if column.meaning is M.ANTENNA and "db" in cell.lower() else ""
                    self.statements.add_row_cell(row, spot, cell, context, is_label=True)
            elif column not in used:
                self._unused(row, column, cell, spot)
        for column in self.conditions:
            if cell := cells.get(column, ""):
                is_condition = column.has(R.CONDITION) or (not column.is_understood and not is_figure(cell))
                is_record = not is_condition or column.has(R.RECORD)
                row.conditions[column.key] = Condition(
                    column.heading, cell, is_record, _may_name_a_radio(column) and not is_figure(cell)
                )

    def _unused(self, row: Row, column: Column, cell: str, spot: Spot) -> None:
        is_power = column.meaning in POWERS or (not column.reason and holds_powers(column) and is_figure(cell))
        if column.meaning in UNREAD and not is_power:
            is_added = cell.startswith("+") and column.has(R.NOTE)
            if not column.is_chosen and (is_added or not is_figure(cell)) and cell not in self.remarks:
                self.remarks.add(cell)
                self.statements.add_remark(row.pane, spot, cell, is_comment=column.has(R.NOTE, R.RESULT))
            is_plain = is_remark(cell, column) and not self.statements.add_row_cell(row, spot, cell, column.heading)
            if is_plain and column.reason and not _may_be_a_higher_reading(cell, row):
                self.ledger.enter(spot, Fate.SET_ASIDE, column.reason)
            if not column.reason and cell.startswith("#") and holds_powers(column):
                self.ledger.enter(spot, Fate.SET_ASIDE, "It has no figure")
        elif not _DIGIT.search(cell) or cell.startswith("#"):
            self.ledger.enter(spot, Fate.SET_ASIDE, "It has no figure")
            if is_power and cell.startswith("#"):
                self.ledger.note(f"{spot} ({column.name})", say("table-checks.not-a-number", cell=quote(cell)))
            elif column in self.plan.banded_gains:
                self._gain(row, column, cell, spot)
        elif column.meaning in (M.STATED_FIELD, M.EXCLUSION_VALUE, *FIELDS):
            row.derived.append(UnusedPower(self.reader, column, cell, spot))
        elif column.meaning in (*CAPS, M.ALLOWED_GAIN):
            row.limits.append(UnusedPower(self.reader, column, cell, spot))
        elif column.meaning is M.SCALING:
            self.ledger.enter(spot, Fate.SET_ASIDE, "The row has no measured value")
        elif is_power:
            row.unused_powers.append(UnusedPower(self.reader, column, cell, spot))
        elif column.meaning in (M.GAIN, M.CHAIN_GAIN, M.ARRAY_GAIN) and row.gain_is_directional:
            self.ledger.enter(spot, Fate.SET_ASIDE, "The directional gain is used")
        elif column.meaning in GAINS:
            self._gain(row, column, cell, spot)
        elif column.meaning is M.DENSITY and is_measured(column, row):
            row.densities.append(UnusedPower(self.reader, column, cell, spot))
        elif column.meaning is M.DENSITY:
            self.ledger.enter(spot, Fate.CHECKED, "Compared with the calculated density")
        elif column.meaning in (M.CABLE_LOSS, M.DUTY_CYCLE):
            self.ledger.enter(spot, Fate.SET_ASIDE, "Another column includes it")

    def _gain(self, row: Row, column: Column, cell: str, spot: Spot) -> None:
        try:
            with suppress(Unanswered):
                is_banded = column in self.plan.banded_gains
                dbi = (
                    self.reader.gain(cell, column)
                    if is_banded or column.unit
                    else self.reader.peek(cell, column, "dBi")
                )
                if dbi is not None and (is_banded or column.unit or not self._is_numeric_twin(row, column, cell)):
                    self.statements.add_gain(row, spot, dbi, column.heading)
                elif dbi is not None:
                    self.ledger.enter(spot, Fate.CHECKED, "The same gain, as a numeric ratio")
        except ValueError as fault:
            self.ledger.refuse(f"{spot} ({column.name})", str(fault), spot)

    def _is_numeric_twin(self, row: Row, column: Column, cell: str) -> bool:
        dbi = self.reader.peek(cell, column, "numeric")
        return dbi is not None and row.gain_dbi is not None and abs(dbi - row.gain_dbi) < 0.1


def _may_be_a_higher_reading(remark: str, row: Row) -> bool:
    """As the number in "retest: 21.4" may. It is left to the audit."""
    numbers = re.findall(r"(?<![^\s:=])\d\d?(?:\.\d\d?)?(?=$|[,;)]|\s+[a-z]{3})", without_chain(remark))
    is_label = read_words(remark).has(R.SETTING, R.CHANNEL, R.CONDITION, R.DETAIL, R.INDEX, R.RECORD, R.BAND)
    if row.measured:
        values = re.findall(r"(?<![^\s:=])\d+\.\d+(?=$|[,;)]|\s+[a-z]{3})", without_chain(remark))
        return not is_label and any(Decimal(value) > min(row.measured.values()) for value in values)
    top = row.top_dbm if row.top_dbm is not None else row.radiated_dbm
    return not is_label and top is not None and any(top < float(number) <= top + 10 for number in numbers)


def _may_tell_rows_apart(column: Column) -> bool:
    """Limits, verdicts and row numbers follow from the readings, and say nothing of what was tested."""
    if column.meaning is M.POSITION:
        return says(column.heading, Term.COIL)
    is_derived = column.has(
        R.RESULT, R.MARGIN, R.INDEX, R.DENSITY, R.DEVIATION, R.CALCULATED, R.UNRELATED, R.FACTOR, R.DUTY
    )
    is_figure_of_test = holds_powers(column) or column.named_units & {"dB", *units.MEASURED} or column.has(R.TIME)
    is_figure_of_test = is_figure_of_test or column.reason in (COMPARISON, MASS)
    is_numbering = column.has(R.NUMBER) and column.words.has_only(R.NUMBER) and column.index == 0
    return column.meaning in (M.UNKNOWN, M.IGNORED) and not (is_derived or is_figure_of_test or is_numbering)


def _may_name_a_radio(column: Column) -> bool:
    """As "Device", "FCC ID" and "Model" may, and "Remark" and "Antenna type" do not."""
    return (
        column.words.roles <= {R.FILLER, R.PART, R.MAKER, R.REACH}
        or column.key.endswith(" id")
        or column.meaning is M.POSITION
    )
