"""Cells that hold more than a number: a range, a bound, or a figure with its tolerance."""

import re
from decimal import Decimal

from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation import quantities as q
from labmpe.exposure.physics import sum_dbm, to_db
from labmpe.messages import say
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.columns.numbers import NumberReader, number_meanings
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.figures import CONTACT_CM
from labmpe.tabular.vocabulary.words import WordRole, read_words

_PLUS_MINUS = re.compile(r"(.*?) ?\(?(?:±|\+ ?/? ?[-−]) ?(.+?)\)?")
_AMOUNT = r"[\d.,]+ ?%?"
# "12 +1/-2 dB", "12 (-2~+1)" and "5 +20%/-80%"
_UNEVEN = re.compile(
    rf"(.+?) ?\(?(?:\+ ?({_AMOUNT})(?: ?db)? ?[/~～]? ?[-−]{_AMOUNT}|[-−]{_AMOUNT}(?:db)? ?[/~～] ?\+({_AMOUNT}))"
    r"(?: ?db)?\)?",
    re.IGNORECASE,
)
_RANGE = re.compile(r"(.*?[\d.,a-z]) ?(?:[~～〜–—-]|to|\.\.\.?|…) ?([-−+]?\d.*)", re.IGNORECASE)
_BOUND = re.compile(r"([<≤≦＜]|[>≥≧＞])=? ?(.+)")
_SIGN = re.compile(r"^(±|\+ ?/? ?[-−]|[-−]) ?")


class CellReader(NumberReader):
    def span(self, cell: str, column: Column) -> tuple[Decimal, Decimal] | None:
        """The ends of a range such as "2412~2462", or None if the cell is not one."""
        match = _RANGE.fullmatch(cell)
        if not match or not all(number_meanings(units.split_unit(end)[0]) for end in match.groups()):
            return None
        unit = units.split_unit(match[2])[1]
        low, high = (self.read(end, column, unit=unit) for end in match.groups())
        if low > high:
            raise ValueError(say("table-columns.reversed-range", cell=quote(cell)))
        return low, high

    def tune_up(self, cell: str, column: Column) -> tuple[Decimal, Decimal | None]:
        """A target power, and its tolerance where the cell has one: "12.0±1", "12 +1/-2" or "11~13"."""
        if match := _UNEVEN.fullmatch(cell) or _PLUS_MINUS.fullmatch(cell):
            written = next(group for group in match.groups()[1:] if group)
            unit = units.split_unit(written)[1]
            target_unit = units.split_unit(match[1])[1] or (unit if unit in units.POWER else column.unit)
            if not number_meanings(units.split_unit(match[1])[0]):
                raise ValueError(say("table-columns.not-a-tune-up", cell=quote(cell)))
            in_dbm = not target_unit and any(other.unit == "dBm" for other in self.columns)
            target = self.read(match[1], column, unit="dBm" if in_dbm else unit if unit in units.POWER else "")
            if not unit and units.is_linear(target_unit):
                text = say("table-columns.tolerance-unit", cell=quote(cell), heading=quote(column.heading))
                options = {
                    "dB": say("table-columns.in-unit", unit="dB"),
                    target_unit: say("table-columns.in-unit", unit=target_unit),
                }
                unit = self.need(
                    column, f"tolerance-unit:{column.key}", text, options, say("table-columns.write-tolerance-unit")
                )
            return target, _tolerance_db(cell, written, unit or "dB", float(target))
        if ends := self.span(cell, column):
            return (ends[0] + ends[1]) / 2, q.TOLERANCE.check((ends[1] - ends[0]) / 2)
        return self.read(cell, column), None

    def tolerance(self, cell: str, column: Column, power_dbm: float | None) -> Decimal:
        """In dB. One in watts depends on the power that it is added to."""
        uneven = _UNEVEN.fullmatch(f"0 {cell}")
        written = uneven[2] or uneven[3] if uneven else _SIGN.sub("", cell)
        if not number_meanings(units.split_unit(written)[0]):
            raise ValueError(say("table-columns.not-a-number", cell=quote(cell)))
        return _tolerance_db(cell, written, self._unit(column, units.split_unit(written)[1], cell, ask=True), power_dbm)

    def gain(self, cell: str, column: Column) -> Decimal:
        """Of "2~3" or "2.5 ± 0.5", the top."""
        if "±" in cell and column.unit != "numeric" and (match := _PLUS_MINUS.fullmatch(cell)):
            unit = units.split_unit(match[2])[1]
            return self.read(match[1], column, unit=unit) + _tolerance_db(cell, match[2], "dB", None)
        return ends[1] if (ends := self.span(cell, column)) else self.read(cell, column)

    def measured(self, cell: str, column: Column, unit: str = "") -> Decimal:
        """A field or a SAR. Of "<0.01", the bound counts. `unit` is one that the row gives in a cell of its own."""
        bound = _BOUND.fullmatch(cell)
        written = bound[2] if bound and bound[1] in "<≤≦＜" else cell
        figure, own_unit = units.split_unit(written)
        is_in_db = (own_unit or unit or column.unit) in units.FIELD_REFERENCES
        if not is_in_db and any(number < 0 for number in number_meanings(figure)):
            raise ValueError(say("table-columns.negative-measured-value", cell=quote(cell)))
        return self.read(written, column, unit=unit)

    def read_limit(self, cell: str, column: Column) -> Decimal | None:
        """None unless it is a figure, with or without a "≤"."""
        bound = _BOUND.fullmatch(cell)
        return self.peek(bound[2] if bound else cell, column)

    def distance(self, cell: str, column: Column) -> Decimal:
        """Contact, 0 and "<5 mm" are 5 mm. Of a range, the near end counts."""
        bound = _BOUND.fullmatch(cell)
        written = bound[2] if bound else cell
        if read_words(cell).has(WordRole.CONTACT) or number_meanings(units.split_unit(written)[0]) == [0]:
            return CONTACT_CM
        cm = ends[0] if (ends := self.span(written, column)) else self.read(written, column)
        if bound and bound[1] in "<≤≦＜" and cm > CONTACT_CM:
            raise ValueError(say("table-columns.no-minimum-distance", cell=quote(cell)))
        return cm


def _tolerance_db(cell: str, written: str, unit: str, power_dbm: float | None) -> Decimal:
    if not (numbers := number_meanings(units.split_unit(written)[0])):
        raise ValueError(say("table-columns.not-a-tune-up", cell=quote(cell)))
    number = abs(min(numbers))
    if not number or unit in ("dB", "dBm"):
        db = number
    elif unit == "%":
        db = units.rounded_db(to_db(1 + float(number) / 100))
    elif unit in units.POWER and units.is_linear(unit) and power_dbm is not None:
        added_dbm = float(units.convert(number, unit, units.POWER))
        db = units.rounded_db(sum_dbm([power_dbm, added_dbm]) - power_dbm)
    else:
        raise ValueError(say("table-columns.tolerance-cannot-be-added", cell=quote(cell), unit=unit))
    if db not in q.TOLERANCE:
        raise ValueError(say("table-columns.tolerance-too-large", cell=quote(cell)))
    return db
