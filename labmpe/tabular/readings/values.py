"""The figures of one row: its frequency, reading, gain and settings."""

import re
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import TypeVar

from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation import quantities as q
from labmpe.exposure.physics import sum_dbm
from labmpe.exposure.technologies import CELLULAR, technology_of
from labmpe.messages import say
from labmpe.tabular.columns.competing import ColumnPlan
from labmpe.tabular.columns.losses import is_duty_factor, is_net_gain
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.files.sheets import SheetLine
from labmpe.tabular.ledger import Fate, Unanswered
from labmpe.tabular.readings import tune_up
from labmpe.tabular.readings.chains import count_in
from labmpe.tabular.readings.distances import distance_columns
from labmpe.tabular.readings.row import Row
from labmpe.tabular.shapes.blocks import is_figure
from labmpe.tabular.vocabulary import bands, units
from labmpe.tabular.vocabulary.headings import GAINS, POWERS, Meaning, chain_in
from labmpe.tabular.vocabulary.words import WordRole

M = Meaning
R = WordRole
T = TypeVar("T")

_CHANNEL = r"((?:[a-z]+\.? ?)?\d{1,3}|[a-z]+)"
_FREQUENCY = r"(\d{3}[\d.,]*(?: ?mhz)?)"
_CHANNEL_AND_FREQUENCY = re.compile(rf"{_CHANNEL} ?[(/:] ?{_FREQUENCY}\)?", re.IGNORECASE)
_FREQUENCY_AND_CHANNEL = re.compile(rf"{_FREQUENCY} ?[(/] ?{_CHANNEL}\)?", re.IGNORECASE)
_HAS_TOLERANCE = re.compile(r"±|\+ ?/? ?-|\d ?\+[\d.,]+ ?/ ?-")
_MAX_ROUNDING_DB = 0.05
"""Of a reading or a gain. Nobody rounds one to a whole dB, so 20 is 20.0."""


class RowValues:
    def __init__(self, plan: ColumnPlan) -> None:
        self.plan, self.reader, self.ledger = plan, plan.reader, plan.ledger
        self.sheet = plan.reader.block.sheet
        self.chain_names = _names(plan[M.CHAIN])
        self.chains_in_use = sum(bool(column.cells) for column in plan[M.CHAIN])
        self.distances, self.field_distances = distance_columns(plan)
        self.duty_factor = next((column for column in self.reader.columns if is_duty_factor(column)), None)
        self.cells: dict[Column, str] = {}
        self.line = SheetLine(0, [])
        self.used: set[Column] = set()
        """The columns that the last row was read from."""
        self.tolerances: list[Decimal] = []
        self.measured_at: list[Decimal] = []
        """The distances in the last row of measured values."""
        self.sound = True

    def read(self, row: Row, line: SheetLine, cells: dict[Column, str]) -> bool:
        """Fills the row in. False if a cell is bad or a question about one is open; every cell is tried."""
        self._start(row, line, cells)
        self._gain(row)
        self._reading(row)
        self._tune_up(row)
        self._settings(row)
        return self.sound

    def read_beside_measured(self, row: Row, line: SheetLine, cells: dict[Column, str]) -> None:
        """The frequency and distance of a field or a SAR, and the powers that it may have to be scaled by."""
        self._start(row, line, cells)
        self._reading(row)
        self._tune_up(row)
        row.duty_cycle_percent = self._figure(M.DUTY_CYCLE)
        self.measured_at = [cm for column in self.plan[M.DISTANCE] for cm in self.take(column, self._distances) or ()]
        for column in self.used:
            if column.meaning in (*POWERS, M.TOLERANCE, M.DUTY_CYCLE) and self.sound:
                self.ledger.entries.pop(spot := self.sheet.spot(line, column.index), None)
                self.ledger.enter(spot, Fate.CHECKED, "It is used only to scale the measured value")

    def _distances(self, cell: str, column: Column) -> tuple[Decimal, ...]:
        """Of a range, both ends: the value may have been measured at the far one."""
        nearest = self.reader.distance(cell, column)
        return (nearest, ends[1]) if (ends := self.reader.span(cell, column)) else (nearest,)

    def _start(self, row: Row, line: SheetLine, cells: dict[Column, str]) -> None:
        self.cells, self.line, self.sound = cells, line, True
        self.used, self.tolerances = set(), []
        self._frequency(row)

    def take(self, column: Column, read: Callable[[str, Column], T]) -> T | None:
        """The column's cell in the last line, entered as used. None if it is blank, bad or asked about."""
        if column not in self.cells:
            return None
        self.used.add(column)
        spot = self.sheet.spot(self.line, column.index)
        try:
            value = read(self.cells[column], column)
        except ValueError as fault:
            self.ledger.refuse(f"{spot} ({column.name})", str(fault), spot)
        except Unanswered:
            pass
        else:
            self.ledger.enter(spot, Fate.USED, column.meaning.label)
            return value
        self.sound = False
        return None

    def _filled(self, meaning: Meaning) -> list[Column]:
        columns = (one if one in self.cells else self.plan.stand_ins.get(one, one) for one in self.plan[meaning])
        return [column for column in columns if column in self.cells and not self._is_target(column)]

    def _figure(self, meaning: Meaning) -> Decimal | None:
        if not self.plan[meaning]:
            return None
        numbers = [number for column in self._filled(meaning) if (number := self.take(column, self._level)) is not None]
        if len(numbers) > 1 and meaning in self.plan.added:
            return sum(numbers, Decimal(0)) if meaning is M.GAIN else units.rounded_db(sum_dbm(map(float, numbers)))
        return max(numbers, default=None)

    def _level(self, cell: str, column: Column) -> Decimal:
        """A cell's figure. A power or a gain may bring its tolerance along, or be a range."""
        if column.meaning in GAINS:
            return self.reader.gain(cell, column)
        if ("±" in cell or "+" in cell[1:]) and column.meaning in (M.CHAIN, M.EIRP, M.ERP):
            dbm, cell_tolerance = self.reader.tune_up(cell, column)
            self.tolerances += [cell_tolerance] if cell_tolerance else []
            return dbm
        return self.reader.read(cell, column)

    def _peek(self, meaning: Meaning) -> Decimal | None:
        found = (self.reader.peek(self.cells[column], column) for column in self._filled(meaning))
        return max((figure for figure in found if figure is not None), default=None)

    def _rounding_db(self, column: Column) -> float:
        is_linear = units.is_linear(column.unit)
        return min(
            self.reader.rounding_db(self.cells.get(column, ""), column), _MAX_ROUNDING_DB * (3 if is_linear else 1)
        )

    def _frequency(self, row: Row) -> None:
        columns = (*self.plan[M.BAND], *self.plan[M.FREQUENCY])
        spans = [found for column in columns if (found := self.take(column, partial(self._span, row)))]
        singles = {low for low, high in spans if low == high}
        if len(singles) > 1:
            self.ledger.refuse(row.place, say("table-readings.two-frequencies"), row.spot)
        row.mhz = min(singles, default=row.mhz)
        row.band = next((span for span in spans if span[0] != span[1]), None)
        if not row.mhz and (match := _CHANNEL_AND_FREQUENCY.fullmatch(row.channel)):
            with suppress(ValueError, ArithmeticError):
                number = q.FREQUENCY.check(Decimal(match[2].lower().removesuffix("mhz")))
                if number > 300:
                    row.channel, row.mhz = match[1], number

    def _span(self, row: Row, cell: str, column: Column) -> tuple[Decimal, Decimal] | None:
        if column.meaning is M.BAND:
            is_bare = is_figure(cell) and not units.split_unit(cell)[1]
            label = f"{cell} {column.unit}".strip() if is_bare else cell
            if label.isdigit() and technology_of(column.heading) == CELLULAR:  # "13" under "LTE band"
                label = f"{column.name} {label}" if column.has(R.BAND) else label
            # Of two band columns, one may name the band and the other give its range.
            if not row.band_label or is_figure(row.band_label) or bands.range_in(row.band_label):
                row.band_label = label
            elif not is_figure(cell) and not bands.range_in(cell):
                row.band_label += f" {label}"
            if not is_figure(cell) or (bands.named_in(label) and not re.search("[-–~]", cell)):
                in_khz = bands.span_in(cell) if "khz" in cell.lower() else None
                return bands.range_in(cell) or bands.range_in(f"{cell} {column.unit}") or in_khz
            if (span := self.reader.span(cell, column)) or self.plan[M.FREQUENCY] or not column.has(R.FREQUENCY):
                return span
        elif span := self.reader.span(cell, column):
            return span
        elif match := _CHANNEL_AND_FREQUENCY.fullmatch(cell):
            row.channel, cell = row.channel or match[1], match[2]
        elif match := _FREQUENCY_AND_CHANNEL.fullmatch(cell):
            row.channel, cell = row.channel or match[2], match[1]
        mhz = self.reader.read(cell, column)
        return mhz, mhz

    def _gain(self, row: Row) -> None:
        is_net = False
        for meaning in (M.DIRECTIONAL_GAIN, M.GAIN):
            if row.gain_dbi is None and (gain := self._figure(meaning)) is not None:
                column = self._filled(meaning)[0]
                row.gain_dbi, row.gain_source, row.gain_column = gain, column.heading, column
                row.gain_is_directional = meaning is M.DIRECTIONAL_GAIN
                row.rounding_db += self._rounding_db(column)
                is_net = is_net_gain(column)
        if not row.gain_is_directional:
            gains = (self.take(column, self.reader.read) for column in self.plan[M.ARRAY_GAIN])
            row.array_gain_db = max((db for db in gains if db is not None), default=None)
        row.cable_loss_db = None if is_net else self._figure(M.CABLE_LOSS)

    def _is_target(self, column: Column) -> bool:
        """A power column may hold a tune-up range in place of a reading."""
        return column.meaning is M.TOTAL and bool(_HAS_TOLERANCE.search(self.cells.get(column, "")))

    def _reading(self, row: Row) -> None:
        used = {column: dbm for column in self.plan[M.CHAIN] if (dbm := self.take(column, self._level)) is not None}
        row.chains = {self.chain_names[column]: dbm for column, dbm in used.items()}
        row.chain_columns = self.chains_in_use
        # Which chain it was must not be lost, or a retest of another would replace it.
        is_lone = len(used) == 1 < len(self.plan[M.CHAIN])
        row.uses_every_chain = len(used) in (0, self.chains_in_use) and not is_lone
        stated = tuple(self.cells[column] for column in self.plan[M.CHAIN_COUNT] if column in self.cells)
        for column in self.plan[M.CHAIN_COUNT]:
            self.take(column, _check_count)
        row.chain_count, row.chain_count_is_guess = count_in(stated, f"{row.section} ; {row.mode} ; {row.antenna}")
        if stated and len(used) < (row.chain_count or 0):
            row.chain_columns = len(used)
        self._chain_gains(row, list(used))
        row.power_column = next(iter(used), None)
        if not any(column in self.cells for column in self.plan[M.CHAIN]):
            row.total_dbm = self._figure(M.TOTAL)
            row.power_column = next(iter(self._filled(M.TOTAL)), None)
            if M.TOTAL in self.plan.added:
                row.chain_count, row.chain_count_is_guess = len(self._filled(M.TOTAL)) or None, False
        has_gain = row.has_gain or self.plan.banded_gains or self.ledger.choices.gain_dbi is not None
        if (row.power_column and has_gain) or not self.sound:
            row.eirp_dbm, row.erp_dbm = self._peek(M.EIRP), self._peek(M.ERP)
        elif radiated := self._radiated(row):
            if row.power_column:  # It is only checked, should a title give the gain.
                self.used.discard(radiated)
                if self.sound and (spot := self.sheet.spot(self.line, radiated.index)) in self.ledger.entries:
                    del self.ledger.entries[spot]
            row.power_column = row.power_column or radiated
        if row.power_column:
            row.rounding_db += self._rounding_db(row.power_column) + 0.006
        if added := sum(self.take(column, self.reader.read) or 0 for column in self.plan[M.SETUP_LOSS]):
            row.add_to_readings(added)
        for column in self.plan.top_eirps[:1]:
            if top := self.take(column, self.reader.tune_up):
                row.top_eirp_dbm = top[0] + (top[1] or 0)
                self.used.discard(column)

    def _radiated(self, row: Row) -> Column | None:
        for meaning, key in ((M.EIRP, "eirp_dbm"), (M.ERP, "erp_dbm"), (M.FIELD, "field_dbuv_m")):
            if (reading := self._figure(meaning)) is not None:
                column = self._filled(meaning)[0]
                setattr(row, self._radiated_key(row, column) if meaning is M.EIRP else key, reading)
                return column
        return None

    def _radiated_key(self, row: Row, column: Column) -> str:
        if column.is_chosen or (column.has(R.EIRP) and not column.has(R.ERP) and "(i)" not in column.key):
            return "eirp_dbm"
        text = say("table-columns.eirp-or-erp", heading=quote(column.heading))
        options = {"eirp_dbm": "EIRP", "erp_dbm": "ERP", "by-band": "ERP below 1 GHz, and EIRP above"}
        answer = self.reader.ask(column, f"radiated:{column.key}", text, options) or "eirp_dbm"
        if answer == "by-band":
            return "eirp_dbm" if (row.mhz or (row.band and row.band[0]) or 0) >= 1000 else "erp_dbm"
        return answer

    def _chain_gains(self, row: Row, chains: list[Column]) -> None:
        if not (columns := self.plan[M.CHAIN_GAIN]) or row.gain_is_directional:
            return
        gains = {column: dbi for column in columns if (dbi := self.take(column, self._level)) is not None}
        if not gains:
            return
        if chains:
            powers = self.plan[M.CHAIN]
            by_name = {column.chain: column for column in columns if column.chain}
            if all(power.chain in by_name for power in powers):
                pairs = {power: by_name[power.chain] for power in powers}
            else:
                pairs = dict(zip(powers, columns, strict=True)) if len(powers) == len(columns) else {}
            if missing := [power for power in chains if pairs.get(power) not in gains]:
                message = say("table-readings.chain-without-gain", chain=quote(missing[0].name))
                self.ledger.refuse(row.place, message, row.spot)
                return
            row.chain_gains = {self.chain_names[power]: gains[pairs[power]] for power in chains}
        else:
            named = chain_in(units.plain(f"ant {row.antenna}"))
            gains = {column: dbi for column, dbi in gains.items() if named and column.chain == named} or gains
            if row.chain_count == 1:
                gains = dict([max(gains.items(), key=lambda item: item[1])])
            numbered = ((n, column) for n, column in enumerate(columns, 1) if column in gains)
            row.chain_gains = {
                f"Antenna {(column.chain or str(n)).capitalize()}": gains[column] for n, column in numbered
            }
        self.used -= set(self.plan[M.GAIN])  # to be checked against the chains' gains
        row.gain_dbi, row.gain_source = None, columns[0].heading
        row.rounding_db += self._rounding_db(columns[0])

    def _tune_up(self, row: Row) -> None:
        columns = [*self.plan[M.TUNE_UP], *filter(self._is_target, self.plan[M.TOTAL])]
        stated = {column: found for column in columns if (found := self.take(column, self.reader.tune_up))}
        powers = [*(float(target) for target, _ in stated.values()), row.conducted_dbm, row.radiated_dbm]
        read = partial(self.reader.tolerance, power_dbm=next((dbm for dbm in powers if dbm is not None), None))
        given = {column: db for column in self.plan[M.TOLERANCE] if (db := self.take(column, read)) is not None}
        of_gain = max((db for column, db in given.items() if column.has(R.GAIN)), default=None)
        tolerance = max(
            [*self.tolerances, *(db for column, db in given.items() if not column.has(R.GAIN))], default=None
        )
        row.target_dbm, row.tolerance_db = tune_up.combined(stated, tolerance) if stated else (None, tolerance)
        if stated:
            row.tune_up_column = max(stated, key=lambda column: stated[column][0])
            row.includes_tolerance = any(tune_up.is_top(column, stated) for column in stated)
            row.rounding_db = max(row.rounding_db, self._rounding_db(row.tune_up_column) + 0.012)
            self._undo_rounding(row, row.tune_up_column)
        if of_gain:
            row.tolerance_db = (row.tolerance_db or 0) + of_gain

    def _undo_rounding(self, row: Row, column: Column) -> None:
        """A tune-up power that is the reading in another unit may fall a hair below it."""
        if (
            row.total_dbm is None
            or row.target_dbm is None
            or not row.power_column
            or row.power_column.unit == column.unit
        ):
            return
        gap = row.total_dbm - row.target_dbm - (row.tolerance_db or 0)
        if 0 < gap <= self._rounding_db(column) + self._rounding_db(row.power_column):
            row.target_dbm += gap

    def _settings(self, row: Row) -> None:
        row.stated_mw_cm2, row.is_close = self._density(), self.plan.is_close
        row.duty_cycle_percent = self._figure(M.DUTY_CYCLE)
        if source := row.power_column or row.tune_up_column:
            is_averaged = source.has(R.TIME_AVERAGED) or (source.has(R.DUTY) and not source.has(R.EXCLUDED))
            row.power_kind = "time-averaged" if is_averaged else "peak" if source.has(R.PEAK) else None
            if row.duty_cycle_percent not in (None, 100) and row.power_kind is None and not source.has(R.BURST):
                row.power_kind = self._ask_if_averaged(source)
        separations = [cm for column in self.distances if (cm := self.take(column, self.reader.distance))]
        row.distance_cm = min(separations, default=None)
        at = [cm for column in self.field_distances if (cm := self.take(column, self.reader.read))]
        row.field_distance_m = max(at) / 100 if at else None

    def _density(self) -> Decimal | None:
        """It is only compared with ours, so a fault in it stops nothing."""
        for column in self._filled(M.DENSITY):
            try:
                with suppress(Unanswered):
                    return self.reader.read(self.cells[column], column, ask=False)
            except ValueError as fault:
                place = f"{self.sheet.spot(self.line, column.index)} ({column.name})"
                self.ledger.note(place, f"{say('table-checks.density-not-checked')} {fault}")
        return None

    def _ask_if_averaged(self, source: Column) -> str | None:
        """A duty cycle must not lower a power that is averaged over time already."""
        may_be_averaged = any(
            note.has(R.TIME_AVERAGED)
            or (note.has(R.AVERAGE) and note.has(R.TIME))
            or (note.has(R.DUTY) and note.has(R.INCLUDED, R.FACTOR, R.POWER))
            for note in self.reader.notes
        )
        if not self.duty_factor and source.is_understood and not may_be_averaged:
            return None
        heading = quote(source.heading)
        text = say(
            "table-readings.duty-cycle-and-factor" if self.duty_factor else "table-readings.duty-cycle", heading=heading
        )
        options = {
            "average": "Yes: apply the duty cycle to it",
            "time-averaged": "No: it is averaged over time already",
        }
        return self.reader.ask(source, "duty-factor", text, options)


def _check_count(cell: str, column: Column) -> None:
    if is_figure(cell) and not re.fullmatch(r"[1-9]\d?(?:[.,]0+| ?[-–~] ?\d+)?", cell):
        raise ValueError(say("table-columns.not-a-chain-count", cell=quote(cell)))


def _names(columns: list[Column]) -> dict[Column, str]:
    names = {column: column.name for column in columns}
    if len(set(names.values())) == len(names) and all(len(name) < 16 for name in names.values()):
        return names
    numbered = len({column.chain for column in columns} - {""}) == len(columns)
    return {column: f"Chain {column.chain.capitalize() if numbered else n}" for n, column in enumerate(columns, 1)}
