"""A line of measured fields or SAR, as one row for each position in it."""

import re
from collections import defaultdict
from decimal import Decimal
from functools import partial

from labmpe.exposure import display
from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.schema import LONGEST_NAME
from labmpe.exposure.technologies import technologies_in
from labmpe.messages import say
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.columns.measured import unit_of
from labmpe.tabular.files.sheets import SheetLine
from labmpe.tabular.ledger import Fate, Unanswered
from labmpe.tabular.readings.densities import check_against_fields, densities_in
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.scaling import Scaler
from labmpe.tabular.readings.values import RowValues
from labmpe.tabular.vocabulary import bands, units
from labmpe.tabular.vocabulary.figures import CONTACT_CM
from labmpe.tabular.vocabulary.headings import LABELS, POWERS, SARS, UNREAD, Meaning
from labmpe.tabular.vocabulary.terms import Term, distance_in, is_position, masses_in, says
from labmpe.tabular.vocabulary.words import WordRole, read_words

M = Meaning
FINAL = "A measured value needs no gain, power or duty cycle"
_KEYS = {M.E_FIELD: "e_v_m", M.H_FIELD: "h_a_m", M.SAR_1G: "sar_1g_w_kg", M.SAR_10G: "sar_10g_w_kg"}
_KEYS[M.FIELD] = _KEYS[M.E_FIELD]
_DB_MICRO = 120
_BY_MASS = {1: M.SAR_1G, 10: M.SAR_10G}
_OF_EMISSIONS = ("mV/m", "dBµA/m")
"""The units of Part 15 and EN 300 330, whose fields are measured at a test site."""
_SUM_SLACK = Decimal("1.02")

Place = tuple[bool, str, Decimal | None]
"""Whether it is of a SAR, and the label and the distance in a column's heading."""


class MeasuredValues:
    def __init__(self, values: RowValues) -> None:
        self.values, self.plan, self.reader, self.ledger = values, values.plan.measured, values.reader, values.ledger
        self.scaler = Scaler(values)
        self.tested_dbm: dict[tuple[str, str, str], list[float]] = defaultdict(list)
        """The tune-up powers that each mode's SAR was scaled to."""

    def columns_in(self, line: SheetLine, cells: dict[Column, str]) -> list[Column]:
        """Those that the line has a measured value in."""
        has_power = any(column.meaning in POWERS and line.cell(column.index) for column in cells)
        return [one for one in self.plan.columns if one in cells and not (has_power and one in self.plan.calculated)]

    def rows(self, row: Row, line: SheetLine, cells: dict[Column, str]) -> list[Row]:
        """Empty if a cell is bad or a question about one is open."""
        values = self.values
        values.read_beside_measured(row, line, cells)
        found = {column: values.take(column, partial(self._value, cells)) for column in self.columns_in(line, cells)}
        places: dict[Place, dict[str, dict[Column, Decimal]]] = defaultdict(lambda: defaultdict(dict))
        try:
            for column, value in (found | self._fields_in_db(cells)).items():
                if value is not None:
                    place = column.meaning in SARS, self.plan.labels.get(column, ""), distance_in(column.heading)
                    places[place][_KEYS[self._meaning(column, row, cells)]][column] = value
            rows = [self._row(row, line, place, readings) for place, readings in places.items() if values.sound]
        except Unanswered:
            return []
        except ValueError as fault:
            self.ledger.refuse(row.place, str(fault), row.spot)
            return []
        for density in densities_in(self.reader, line, cells) if rows else ():
            check_against_fields(rows, density, self.ledger)
            values.used.add(density.column)
        for column in cells.keys() - values.used:
            if column.meaning not in (*LABELS, *UNREAD):
                self.ledger.enter(self.reader.block.sheet.spot(line, column.index), Fate.SET_ASIDE, FINAL)
                values.used.add(column)
        if any(column.meaning in SARS for column in found):
            self.tested_dbm[_mode_of(row)].append(row.top_dbm if row.top_dbm is not None else float("-inf"))
        if not values.sound or self._is_left_out(row, line, cells):
            return []
        return self._without_summaries(rows, list(places))

    def _value(self, cells: dict[Column, str], cell: str, column: Column) -> Decimal:
        if not (of_units := self.plan.unit_column) or of_units not in cells:
            return self.reader.measured(cell, column)
        unit = unit_of(cells[of_units])
        if column.unit not in ("", *map(unit_of, of_units.cells)):
            raise ValueError(say("table-measured.two-units", heading_unit=column.unit, row_unit=unit))
        return self.reader.measured(cell, column, unit)

    def _fields_in_db(self, cells: dict[Column, str]) -> dict[Column, Decimal]:
        """An E in dBµV/m is mostly a radiated reading. Beside a measured value it may be another one."""
        found = {}
        for column in (one for one in cells if one.meaning is M.FIELD):
            text = say("table-measured.field-in-db", heading=quote(column.heading))
            options = {"measured": "Yes: use it", "no": "No, it was measured at a test site: do not use it"}
            is_measured = self.reader.need(column, f"field-in-db:{column.key}", text, options, "") == "measured"
            if is_measured and (dbuv_m := self.values.take(column, self.reader.read)) is not None:
                found[column] = units.convert(dbuv_m - _DB_MICRO, "dBV/m", units.ELECTRIC)
        return found

    def is_untested(self, row: Row) -> bool:
        """A SAR table lists the powers of channels that were not measured, since a tested one covers them."""
        tested = self.tested_dbm.get(_mode_of(row))
        return bool(tested and not row.measured and row.top_dbm is not None and row.top_dbm <= max(tested) + 0.005)

    def _meaning(self, column: Column, row: Row, cells: dict[Column, str]) -> Meaning:
        """A SAR's mass is in its heading, or else in its row, a banner or a title."""
        if column.meaning not in SARS:
            return column.meaning
        labels = (cell for other, cell in cells.items() if other.meaning in (*LABELS, M.UNKNOWN, M.IGNORED))
        masses = masses_in(" ; ".join(labels))
        if column.is_chosen and column.meaning is not M.SAR:  # The answer is for the rows that state no mass.
            return _BY_MASS[min(masses)] if len(masses) == 1 and column.recognised is M.SAR else column.meaning
        if column.meaning is M.SAR:
            titles = (text for text in row.surroundings if not read_words(text).has(WordRole.LIMIT))
            beside = (
                (" ; ".join(other.heading for other in self.plan.columns),) if says(column.heading, Term.SCALED) else ()
            )
            masses = masses or next(filter(None, map(masses_in, (*beside, *titles))), frozenset())
            if len(masses) == 1:
                return _BY_MASS[min(masses)]
        elif not masses or column.meaning in map(_BY_MASS.get, masses):
            return column.meaning
        self.reader.ask_meaning(
            column, say("table-measured.which-mass", heading=quote(column.heading)), (M.SAR_1G, M.SAR_10G)
        )
        raise Unanswered

    def _row(self, base: Row, line: SheetLine, place: Place, readings: dict[str, dict[Column, Decimal]]) -> Row:
        is_sar, label, distance_cm = place
        first = min(column.index for found in readings.values() for column in found)
        row = base.without_powers()
        row.spot = self.reader.block.sheet.spot(line, first)
        row.measured = {key: self.scaler.final(base, found, is_sar=is_sar) for key, found in readings.items()}
        row.is_scaled = is_sar and all(self.scaler.is_scaled(base, found) for found in readings.values())
        unscaled = (self.scaler.unscaled_column(base, found) for found in readings.values() if is_sar)
        row.unscaled_column, row.tested_dbm = next(filter(None, unscaled), None), base.top_dbm
        row.may_be_of_a_site = not label and any(
            one.unit in _OF_EMISSIONS for found in readings.values() for one in found
        )
        if technologies_in(label) and not is_position(label):
            row.mode = f"{label} {row.mode}"[:LONGEST_NAME].strip()
        else:
            row.position = ", ".join(filter(None, (row.position, _as_position(label))))
        row.distance_cm = self._distance(row, distance_cm)
        if not row.span and (span := bands.span_in(label)):
            row.set_span(span)
        return row

    def _distance(self, row: Row, in_heading: Decimal | None) -> Decimal | None:
        stated = {*self.values.measured_at, *([] if in_heading is None else [in_heading or CONTACT_CM])}
        if len(stated) < 2:
            return min(stated, default=None)
        by_text = {display.given(cm): cm for cm in sorted(stated)}
        options = {cm: f"{cm} cm" for cm in by_text}
        text = say("table-measured.several-distances-in-row", distances=", ".join(options.values()))
        return by_text[self.ledger.need(f"measured-at:{' or '.join(by_text)}", text, options, row.spot)]

    def _is_left_out(self, row: Row, line: SheetLine, cells: dict[Column, str]) -> bool:
        if not any(
            says(cell, Term.ESTIMATED) for column, cell in cells.items() if column.meaning in (*LABELS, *UNREAD)
        ):
            return False
        text = say("table-measured.estimated-row")
        options = {"measured": "It was measured: use it", "no": "Leave it out: I will enter that radio's power"}
        spots = self.reader.block.sheet.spots(line)
        if (answer := self.ledger.ask(f"estimated:{row.mode}", text, options, *spots)) == "no":
            self.ledger.withdraw(spots, "You said that it is not a measurement")
        return answer != "measured"

    def _without_summaries(self, rows: list[Row], places: list[Place]) -> list[Row]:
        """A "Max" beside the positions says nothing new, and nor does a sum over radios that are added up anyway."""
        kept = []
        for row, (_, label, distance_cm) in zip(rows, places, strict=True):
            others = [
                (other, name) for other, (_, name, _) in zip(rows, places, strict=True) if other is not row and name
            ]
            parts = {key: [one.measured[key] for one, _ in others if key in one.measured] for key in row.measured}
            is_sum = read_words(label).has(WordRole.TOTAL, WordRole.TOGETHER) or bool(re.search("[σΣ∑]", label))
            radios = [technologies_in(name) for _, name in others]
            if is_sum and all(radios) and len(set(radios)) == len(radios):
                is_covered = all(value <= sum(parts[key]) * _SUM_SLACK for key, value in row.measured.items())
            else:
                is_highest = distance_cm is None and (not label or read_words(label).has(WordRole.WORST))
                is_covered = is_highest and all(parts[key] and row.measured[key] == max(parts[key]) for key in parts)
            if is_covered and others:
                self.ledger.entries.pop(row.spot, None)
                self.ledger.enter(row.spot, Fate.CHECKED, "It is derived from the other columns")
            else:
                kept.append(row)
        return kept


def _mode_of(row: Row) -> tuple[str, str, str]:
    return row.mode, row.band_label, row.family


def _as_position(label: str) -> str:
    return f"Position {label}" if re.fullmatch(r"[A-H]|\d+", label) else label
