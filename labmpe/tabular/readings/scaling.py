"""A measured value at the highest tune-up power and duty cycle, which is what an evaluation holds."""

from decimal import Decimal

from labmpe.exposure import display
from labmpe.exposure.errors import quote
from labmpe.exposure.physics import from_db
from labmpe.messages import say
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.ledger import Fate, Ledger, Unanswered
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.values import RowValues
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import Meaning
from labmpe.tabular.vocabulary.terms import Term, says
from labmpe.tabular.vocabulary.words import WordRole

_ONE = Decimal(1)
_CONTINUOUS_PERCENT = 100
_SLACK = Decimal("1.03")
"""For the rounding of a factor, or of the two powers behind it."""


def _says_scaled(column: Column) -> bool:
    is_denied = column.has(WordRole.EXCLUDED) or "unscaled" in column.key
    return says(column.heading, Term.SCALED, Term.ESTIMATED) and not is_denied


def _says_measured(column: Column) -> bool:
    is_denied = "unscaled" in column.key or (
        column.has(WordRole.EXCLUDED) and says(column.heading, Term.SCALED, Term.SCALING)
    )
    return says(column.heading, Term.MEASURED) or is_denied


class Scaler:
    """Works on the line that `values` read last."""

    def __init__(self, values: RowValues) -> None:
        self.values, self.reader, self.ledger = values, values.reader, values.ledger
        self.factors = values.plan[Meaning.SCALING]

    def is_scaled(self, row: Row, found: dict[Column, Decimal]) -> bool:
        has_tune_up = row.target_dbm is not None or row.tolerance_db is not None
        return any(map(_says_scaled, found)) or has_tune_up or bool(self._factors())

    def unscaled_column(self, row: Row, found: dict[Column, Decimal]) -> Column | None:
        """The column, if its heading or title calls its SAR measured and the row has nothing to scale it by."""
        if self.is_scaled(row, found):
            return None
        titles = [text for text in row.surroundings if says(text, Term.SAR)]
        is_titled = bool(titles) and says(titles[0], Term.MEASURED) and not says(titles[0], Term.SCALED)
        return next((column for column in found if is_titled or _says_measured(column)), None)

    def final(self, row: Row, found: dict[Column, Decimal], *, is_sar: bool) -> Decimal:
        """Of the columns that give one quantity at one position."""
        losses = (self.values.take(column, self.reader.read) for column in self.values.plan[Meaning.SETUP_LOSS])
        factor = units.convert(sum(filter(None, losses), Decimal(0)), "dB", units.FACTOR)
        if is_sar:
            value = self._sar(row, found)
        else:  # A field rises with the root of the power.
            value, factor = max(found.values()), (factor * self._by_tune_up(row)).sqrt()
            for column, stated in self._factors().items():
                factor *= max(_ONE, stated.sqrt() if column.unit == "dB" else stated)
        return value if factor == 1 else units.rounded_up(value * factor)

    def _sar(self, row: Row, found: dict[Column, Decimal]) -> Decimal:
        scaled = {column: value for column, value in found.items() if _says_scaled(column)}
        raw = {column: value for column, value in found.items() if column not in scaled}
        if scaled:
            return self._reported(row, scaled, raw)
        column, value = max(raw.items(), key=lambda item: item[1])
        factor = self._by_table(row) * self._by_duty_cycle(row, column)
        if factor == 1:
            self._doubt_unscaled(row, column)
            return value
        if not _says_measured(column):
            text = say("table-measured.already-scaled", heading=quote(column.heading))
            options = {"measured": "No, it is as measured: scale it", "scaled": "Yes: use it as it is"}
            if self.reader.need(column, f"scaled:{column.key}", text, options, "") == "scaled":
                return value
        self.ledger.note("", say("table-measured.scaled", heading=quote(column.heading)))
        return units.rounded_up(value * factor)

    def _reported(self, row: Row, scaled: dict[Column, Decimal], raw: dict[Column, Decimal]) -> Decimal:
        column, reported = max(scaled.items(), key=lambda item: item[1])
        factor = self._by_table(row)
        if not raw:
            return reported
        for other in raw:
            spot = self.reader.block.sheet.spot(self.values.line, other.index)
            self.ledger.entries.pop(spot, None)
            self.ledger.enter(spot, Fate.CHECKED, "The reported SAR is used")
        measured = max(raw.values())
        if (measured - _half_digit(measured)) * factor <= (reported + _half_digit(reported)) * _SLACK:
            return reported
        ours = units.rounded_up(measured * factor)
        text = say(
            "table-measured.reported-sar-too-low",
            heading=quote(column.heading),
            reported=display.given(reported),
            scaled=display.given(ours),
        )
        options = {"ours": "Use the higher of the two", "table": "Use that column"}
        spot = self.reader.block.sheet.spot(self.values.line, column.index)
        return ours if self.ledger.need(f"lower:{column.key}", text, options, spot) == "ours" else reported

    def _factors(self) -> dict[Column, Decimal]:
        found = ((column, self.values.take(column, self.reader.read)) for column in self.factors)
        return {column: factor for column, factor in found if factor is not None}

    def _by_table(self, row: Row) -> Decimal:
        """No factor lowers a SAR. One that is not headed tune-up or power may have the duty cycle's in it."""
        factors = self._factors()
        of_duty = max([_ONE, *(factor for column, factor in factors.items() if column.has(WordRole.DUTY))])
        whole = [factor for column, factor in factors.items() if column.has(WordRole.TOTAL)]
        of_power = (factor for column, factor in factors.items() if not column.has(WordRole.DUTY, WordRole.TOTAL))
        stated, worked_out = max([_ONE, *of_power]), self._by_tune_up(row)
        agrees = stated > 1 and worked_out <= stated * _SLACK
        return max([*whole, of_duty * (stated if agrees else worked_out)])

    def _by_tune_up(self, row: Row) -> Decimal:
        reading, top = row.conducted_dbm, row.top_dbm
        if reading is None or top is None:
            reading, top = 0, float(row.tolerance_db or 0) if row.target_dbm is None else 0
        elif row.target_dbm is not None and len(row.chains) > 1 and top <= reading:
            # The tune-up power is then each chain's.
            reading, top = float(min(row.chains.values())), float(row.target_dbm + (row.tolerance_db or 0))
        return max(_ONE, Decimal(f"{from_db(top - reading):.8f}"))

    def _by_duty_cycle(self, row: Row, column: Column) -> Decimal:
        percent = row.duty_cycle_percent or _CONTINUOUS_PERCENT
        if percent == _CONTINUOUS_PERCENT or any(one.has(WordRole.DUTY) for one in self._factors()):
            return _ONE
        text = (
            say("table-measured.low-duty-cycle-of-mode", mode=quote(row.mode))
            if row.mode
            else say("table-measured.low-duty-cycle")
        )
        options = {
            "scale": "It can transmit for longer: scale the SAR to 100 %",
            "highest": "That is its highest duty cycle",
        }
        answer = self.reader.need(column, f"sar-duty:{row.mode}", text, options, "")
        return _CONTINUOUS_PERCENT / Decimal(percent) if answer == "scale" else _ONE

    def _doubt_unscaled(self, row: Row, column: Column) -> None:
        """Where the table shows that a SAR is to be scaled, and this row lacks what it takes."""
        if self._factors() or (row.conducted_dbm is not None and row.target_dbm is not None):
            return
        has_scaled = any(_says_scaled(other) and other.meaning is column.meaning for other in self.reader.columns)
        is_to_be_scaled = has_scaled or self.factors or (row.target_dbm is not None and _says_measured(column))
        if is_to_be_scaled and not ask_if_scaled(row, column, self.ledger):
            raise Unanswered


def ask_if_scaled(row: Row, column: Column, ledger: Ledger) -> str | None:
    text = say("table-measured.nothing-to-scale-by", heading=quote(column.heading))
    options = {"scaled": "It is valid for the highest tune-up power: use it as it is"}
    return ledger.ask(f"unscaled:{column.key}", text, options, row.spot, remedy=say("table-measured.give-reported-sar"))


def _half_digit(number: Decimal) -> Decimal:
    return _ONE.scaleb(min(0, int(number.as_tuple().exponent))) / 2
