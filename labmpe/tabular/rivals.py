"""Which column to read where several have one meaning: power in dBm and in mW, peak and average, and the like."""

import re
from collections import defaultdict
from contextlib import suppress
from decimal import Decimal

from labmpe.exposure.errors import quote
from labmpe.tabular.cells import Figures
from labmpe.tabular.columns import Column
from labmpe.tabular.headings import GAINS, Meaning, recognise
from labmpe.tabular.inquiry import Unanswered
from labmpe.tabular.layout import is_figure, is_nothing

M = Meaning
PEAK = r"\b(peak|pk)\b|峰值"
TIME_AVERAGED = r"(time|frame)[ -]?(based )?(averaged?|avg)|source[ -]based"
_ONE_OF = (M.TOTAL, M.EIRP, M.ERP, M.FIELD, M.GAIN, M.DIRECTIONAL_GAIN, M.CABLE_LOSS, M.DUTY_CYCLE, M.TOLERANCE)
_SAME_WITHIN = 0.06


class Plan:
    """The columns that a table's rows are read from, by meaning."""

    def __init__(self, figures: Figures) -> None:
        self.figures, self.inquiry = figures, figures.inquiry
        self.columns: dict[Meaning, list[Column]] = defaultdict(list)
        self.echoes: list[Column] = []
        """Those that give the total again in another unit."""
        self.stand_ins: dict[Column, Column] = {}
        """For a column, the one that gives the same in another unit, which is read where the first is blank."""
        self.added: set[Meaning] = set()
        """The meanings whose columns are added up. Of any other's, each row's highest counts."""
        for column in figures.columns:
            self.columns[column.meaning].append(column)
        self._place_strangers()
        for meaning in (M.CHAIN, M.CHAIN_GAIN):
            self.columns[meaning] = self._one_set(self.columns[meaning])
        for meaning in _ONE_OF:
            self.columns[meaning] = self._settle(meaning, self.columns[meaning])
        self.columns[M.DENSITY] = sorted(self.columns[M.DENSITY], key=_unit_rank)[:1]

    def __getitem__(self, meaning: Meaning) -> list[Column]:
        return self.columns[meaning]

    def distance_column(self) -> Column | None:
        """A distance worked out from the limit would put every row exactly at the limit, so it is left alone."""
        for column in self.columns[M.DISTANCE]:
            if column.key in self.inquiry.choices.meanings or self.columns[M.FIELD]:
                return column
            figures = {cell for line in self.figures.block.lines if is_figure(cell := line.cell(column.index))}
            is_uneven = column.unit != "m" and any(re.search(r"[.,](?!0+\b|50*\b)\d", cell) for cell in figures)
            signs = [is_uneven, column.says(r"\bmin"), len(figures) > 1]
            if sum(signs) > 1 or (column.says("measur|test") and column.unit == "m"):
                self.inquiry.note("", f"The column {quote(column.heading)} is not taken for the separation distance.")
            elif not is_uneven or self._is_separation(column):
                return column
        return None

    def _is_separation(self, column: Column) -> bool:
        text = f"Is {quote(column.heading)} the separation distance to evaluate at?"
        options = {"yes": "Yes", "no": "No: it is worked out from the limit"}
        remedy = "Remove the column, and give --distance-cm."
        return self.inquiry.ask(f"distance:{column.key}", text, options, remedy) == "yes"

    def _place_strangers(self) -> None:
        """A power beside the chains whose heading is not known may be their total, or one more of them."""
        chains = self.columns[M.CHAIN]
        for column in list(self.columns[M.TOTAL]) if chains else []:
            is_known = recognise(column.name).meaning or column.key in self.inquiry.choices.meanings
            if is_known or not column.samples or self.figures.unit_that_adds_up(chains, column):
                continue
            text = f"What is the column {quote(column.heading)}, beside the chains?"
            options = {"chain": "Another chain", "total": "Their total, or another figure that is not a reading"}
            if self.inquiry.ask(f"role:{column.key}", text, options, "Head it “Chain N” or “Total”.") == "chain":
                self.columns[M.TOTAL].remove(column)
                column.meaning = M.CHAIN
                chains.append(column)
        chains.sort(key=lambda column: column.index)

    def _one_set(self, columns: list[Column]) -> list[Column]:
        """Where each chain has several columns, one set of them."""
        sets: list[list[Column]] = []
        for column in columns:
            free = (found for found in sets if not column.chain or all(other.chain != column.chain for other in found))
            if (home := next(free, None)) is None:
                sets.append(home := [])
            home.append(column)
        if len(sets) < 2:
            return columns
        firsts = self._settle(M.CHAIN, [found[0] for found in sets])
        return next(found for found in sets if found[0] is firsts[0])

    def _settle(self, meaning: Meaning, columns: list[Column]) -> list[Column]:
        if len(columns) < 2:
            return columns
        columns = sorted((column for column in columns if column.samples), key=_unit_rank) or columns[:1]
        if self._is_derived(meaning):
            return columns[:1]
        first, rivals = columns[0], []
        for column in columns[1:]:
            if column.unit != first.unit and _stem(column) == _stem(first):
                self.echoes += [column] if meaning is M.TOTAL else []
                self.stand_ins[first] = column
            elif not self._repeats(column, first):
                rivals.append(column)
        return self._ask(meaning, [first, *rivals]) if rivals else [first]

    def _is_derived(self, meaning: Meaning) -> bool:
        has_chains = any(column.samples for column in self.columns[M.CHAIN])
        has_gain = any(self.columns[gain] for gain in GAINS) or self.inquiry.choices.gain_dbi is not None
        if meaning in (M.EIRP, M.ERP):
            return has_gain and (has_chains or bool(self.columns[M.TOTAL]))
        return meaning is M.TOTAL and has_chains

    def _repeats(self, column: Column, first: Column) -> bool:
        """Whether the column says nothing that the first does not."""
        for line in self.figures.block.lines:
            if is_nothing(cell := line.cell(column.index)) or cell == line.cell(first.index):
                continue
            if (value := self._value(cell, column)) is None:
                if re.search(r"\d", cell):
                    return False
            elif (other := self._value(line.cell(first.index), first)) is None or abs(value - other) > _SAME_WITHIN:
                return False
        return True

    def _value(self, cell: str, column: Column) -> Decimal | None:
        with suppress(ValueError, Unanswered):
            return self.figures.read(cell, column, ask=False)
        return None

    def _ask(self, meaning: Meaning, columns: list[Column]) -> list[Column]:
        options = {column.key: quote(column.heading) for column in columns}
        names = " and ".join(options.values())
        if meaning in (M.TOTAL, M.EIRP, M.ERP, M.GAIN, M.DIRECTIONAL_GAIN):
            options["highest"] = "The highest in each row"
        if meaning in (M.TOTAL, M.EIRP, M.ERP):
            options["sum"] = "All of them, added up: they are chains"
        text = f"The columns {names} differ, and only one can count as “{meaning.label}”."
        key = f"which:{meaning}:{'|'.join(column.key for column in columns)}"
        answer = self.inquiry.ask(key, text, options, "Leave one of them in the table.")
        if answer == "sum":
            self.added.add(meaning)
        return [column for column in columns if column.key == answer] or columns


def _unit_rank(column: Column) -> int:
    """The evaluation's own unit first, and no unit last."""
    return column.meaning.units.index(column.unit) if column.unit else 99


def _stem(column: Column) -> str:
    """A heading without its unit."""
    return re.sub(r"[(\[][^)\]]*[)\]]$|\b(dbm|dbw|[mu]?w|db[id]|numeric|linear)\b|\W", "", column.key)
