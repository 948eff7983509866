"""Which column to read where several have one meaning: power in dBm and in mW, peak and average, and the like."""

import re
from collections import defaultdict
from contextlib import suppress

from labmpe.exposure.errors import quote
from labmpe.exposure.technologies import technologies_in
from labmpe.messages import say
from labmpe.tabular.columns.cells import CellReader
from labmpe.tabular.columns.derived import settle_caps, settle_exclusion
from labmpe.tabular.columns.losses import settle_losses
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.columns.measured import MeasuredPlan
from labmpe.tabular.columns.numbers import SAME_WITHIN_DB
from labmpe.tabular.columns.tolerances import settle_tolerances
from labmpe.tabular.ledger import Unanswered
from labmpe.tabular.shapes.blocks import is_nothing
from labmpe.tabular.vocabulary import bands
from labmpe.tabular.vocabulary.headings import GAINS, READINGS, Meaning, recognise
from labmpe.tabular.vocabulary.words import WordRole

M = Meaning
R = WordRole
_ONE_OF = (M.TOTAL, M.EIRP, M.ERP, M.FIELD, M.GAIN, M.DIRECTIONAL_GAIN, M.CABLE_LOSS, M.DUTY_CYCLE)
_VARIANTS = {R.CONDITION, R.DETAIL, R.SIGNAL, R.MIN, R.MAX, R.WORST, R.LOW_MID_HIGH}


class ColumnPlan:
    """The columns that rows are read from, by meaning. A power or gain that it leaves out is still checked."""

    def __init__(self, reader: CellReader) -> None:
        self.reader, self.ledger = reader, reader.ledger
        self.columns: dict[Meaning, list[Column]] = defaultdict(list)
        self.stand_ins: dict[Column, Column] = {}
        """For a column, the one that gives the same in another unit, which is read where the first is blank."""
        self.added: set[Meaning] = set()
        """The meanings whose columns are added up. Of any other's, each row's highest counts."""
        self.is_close = settle_exclusion(reader)
        """Whether the table is that of an exclusion or an exemption under 20 cm."""
        self.measured = MeasuredPlan(reader)
        settle_caps(reader)
        settle_tolerances(reader)
        settle_losses(reader)
        self.banded_gains = [column for column in reader.columns if column.meaning in GAINS and _names_a_band(column)]
        """Those that hold for one band or technology only, such as "5G gain"."""
        for column in reader.columns:
            self.columns[column.meaning] += [] if column in self.banded_gains else [column]
        self.top_eirps = self._take_top_eirps()
        """Those that give the EIRP at the top of the tune-up range."""
        self._place_unknown_powers()
        for meaning in (M.CHAIN, M.CHAIN_GAIN):
            self.columns[meaning] = self._one_set(self.columns[meaning])
        for meaning in _ONE_OF:
            self.columns[meaning] = self._settle(meaning, self.columns[meaning])
        self.columns[M.DENSITY] = sorted(self.columns[M.DENSITY], key=_unit_rank)[:1]

    def __getitem__(self, meaning: Meaning) -> list[Column]:
        return self.columns[meaning]

    def _take_top_eirps(self) -> list[Column]:
        tops = [column for column in self.columns[M.EIRP] if column.has(R.TUNE_UP, R.TOLERANCE)]
        rest = [column for column in self.columns[M.EIRP] if column not in tops]
        if not rest:
            return tops
        self.columns[M.EIRP] = rest
        return sorted(tops, key=_unit_rank)

    def _place_unknown_powers(self) -> None:
        """A power beside the chains whose heading is not known may be their total, or one more of them."""
        chains = self.columns[M.CHAIN]
        for column in self.columns[M.TOTAL] if chains else []:
            is_known = recognise(column.name).meaning or column.is_chosen
            if not is_known and column.cells and not self.reader.unit_that_adds_up(chains, column):
                text = say("table-columns.unknown-beside-chains", heading=quote(column.heading))
                self.reader.ask_meaning(column, text, (M.CHAIN, M.TOTAL, M.TUNE_UP, M.EIRP))

    def _one_set(self, columns: list[Column]) -> list[Column]:
        """Where each chain has several columns, one set of them."""
        sets: list[list[Column]] = []
        for column in columns:
            free = [found for found in sets if not column.chain or all(other.chain != column.chain for other in found)]
            alike = (found for found in free if _without_chain(found[0]) == _without_chain(column))
            if (home := next(alike, next(iter(free), None))) is None:
                sets.append(home := [])
            home.append(column)
        if len(sets) < 2 or not self._share_a_row(sets):
            return columns
        firsts = self._settle(M.CHAIN, [found[0] for found in sets])
        for found in sets:
            for column in found[1:] if found[0].reason else ():
                column.set_aside(found[0].reason)
        return next(found for found in sets if found[0] is firsts[0])

    def _share_a_row(self, sets: list[list[Column]]) -> bool:
        """Sets such as SISO and MIMO, of which each row fills one, are all read."""
        return any(column.meaning is not M.CHAIN for column in sets[0]) or any(
            sum(any(not is_nothing(line.cell(column.index)) for column in found) for found in sets) > 1
            for line in self.reader.block.lines
        )

    def _settle(self, meaning: Meaning, columns: list[Column]) -> list[Column]:
        if len(columns) < 2:
            return columns
        columns = sorted((column for column in columns if column.cells), key=_unit_rank) or columns[:1]
        if self._is_derived(meaning):
            return columns[:1]
        if meaning is M.TOTAL:
            columns = [column for column in columns if not self._repeats_tune_up(column)] or columns[:1]
        first, others = columns[0], list[Column]()
        for column in columns[1:]:
            twins = (one for one in (first, *others) if column.unit != one.unit and _stem(column) == _stem(one))
            if (twin := next(twins, None)) and meaning in (*READINGS, *GAINS):
                self.stand_ins[twin] = column
            elif (meaning in READINGS and _are_siblings(column, first)) or not self._repeats(column, first):
                others.append(column)
        if not others or (meaning in READINGS and _are_variants([first, *others])):
            return [first, *others]
        return self._ask(meaning, [first, *others])

    def _is_derived(self, meaning: Meaning) -> bool:
        has_chains = any(column.cells for column in self.columns[M.CHAIN])
        has_gain = any(column.meaning in GAINS for column in self.reader.columns)
        if meaning in (M.EIRP, M.ERP):
            is_conducted = has_chains or bool(self.columns[M.TOTAL] or self.columns[M.TUNE_UP])
            return is_conducted and (has_gain or self.ledger.choices.gain_dbi is not None)
        return meaning is M.TOTAL and has_chains

    def _repeats(self, column: Column, first: Column) -> bool:
        """Whether the column says nothing that the first does not."""
        for line in self.reader.block.lines:
            cell, other_cell = line.cell(column.index), line.cell(first.index)
            if is_nothing(cell) or (cell == other_cell and column.unit == first.unit) or not re.search(r"\d", cell):
                continue
            value, other = self.reader.peek(cell, column), self.reader.peek(other_cell, first)
            if value is None or other is None:
                return False
            is_converted = column.unit != first.unit and column.meaning in READINGS
            if abs(value - other) > SAME_WITHIN_DB + (self.reader.rounding_db(cell, column) if is_converted else 0):
                return False
        return True

    def _repeats_tune_up(self, column: Column) -> bool:
        """As "Max power (mW)" does after "Tune-up (dBm)"."""
        repeats = False
        for line in self.reader.block.lines if self.columns[M.TUNE_UP] else ():
            if (value := self.reader.peek(cell := line.cell(column.index), column)) is None:
                continue
            tops = []
            for other in self.columns[M.TUNE_UP]:
                with suppress(ValueError, Unanswered):
                    target, tolerance = self.reader.tune_up(line.cell(other.index), other)
                    tops.append(target + (tolerance or 0))
            if tops and abs(value - max(tops)) > SAME_WITHIN_DB + min(0.1, self.reader.rounding_db(cell, column)):
                return False
            repeats |= bool(tops)
        return repeats

    def _ask(self, meaning: Meaning, columns: list[Column]) -> list[Column]:
        options = {column.key: quote(column.heading) for column in columns}
        names = ", ".join(options.values())
        if meaning in (M.TOTAL, M.EIRP, M.ERP, M.FIELD, M.GAIN, M.DIRECTIONAL_GAIN):
            options["highest"] = "The highest in each row"
        if meaning in (M.TOTAL, M.EIRP, M.ERP):
            options["sum"] = "All of them, added up: they are chains"
        if meaning is M.GAIN:
            options["sum"] = "All of them, added up: they are stages of one antenna"
        text = say("table-columns.competing", headings=names, meaning=meaning.label)
        key = f"which:{meaning}:{'|'.join(column.key for column in columns)}"
        for column in columns:
            answer = self.reader.ask(column, key, text, options)
            column.is_chosen |= answer is not None
        if answer == "sum":
            self.added.add(meaning)
        if not (kept := [column for column in columns if column.key == answer]):
            return columns
        for column in set(columns) - set(kept):
            for one in filter(None, (column, self.stand_ins.pop(column, None))):
                one.set_aside(say("table-columns.other-chosen", heading=quote(kept[0].heading)))
        return kept


def _names_a_band(column: Column) -> bool:
    return bool(bands.band_in(column.heading) or technologies_in(column.heading))


def _are_variants(columns: list[Column]) -> bool:
    """Whether they give one power at several voltages, data rates or the like, so that the highest counts."""
    roles = [column.words.roles - {R.FILLER, R.REACH} for column in columns]
    differing = frozenset.union(*roles) - frozenset.intersection(*roles)
    if any(not column.is_understood or column.chain or column.meaning is M.CHAIN for column in columns):
        return False
    # Two polarisations of a conducted power are two chains.
    if any(column.has(R.POLARISATION) and column.meaning is M.TOTAL for column in columns):
        return False
    return differing <= {*_VARIANTS, R.POLARISATION} and all(found & _VARIANTS for found in roles)


def _unit_rank(column: Column) -> int:
    """The evaluation's own unit first, and no unit last."""
    return column.meaning.units.index(column.unit) if column.unit else 99


def _are_siblings(one: Column, other: Column) -> bool:
    """Whether the headings differ as those of two chains do. Equal figures then do not make them one reading."""
    if one.unit != other.unit or one.meaning is M.CHAIN:
        return False
    if one.chain and other.chain:
        return one.chain != other.chain
    words = set(re.findall(r"\w+", one.key)) ^ set(re.findall(r"\w+", other.key))
    is_unknown = not (recognise(one.name).meaning and recognise(other.name).meaning)
    return (is_unknown and not any(c.has(R.RESULT) for c in (one, other))) or all(len(word) == 1 for word in words)


def _without_chain(column: Column) -> str:
    return re.sub(rf"(?<![a-z]){column.chain}(?![a-z])", "", column.key)


def _stem(column: Column) -> str:
    """A heading without its unit."""
    return re.sub(r"[(\[][^)\]]*[)\]]$|\b(dbm|dbw|[mu]?w|db[id]|numeric|linear)\b|\W", "", column.key)
