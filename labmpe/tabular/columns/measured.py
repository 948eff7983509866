"""The columns of a table of measured fields or SAR, and how it is told from one that only calculates them."""

import re
from collections import defaultdict
from decimal import Decimal

from labmpe.exposure.errors import quote
from labmpe.messages import say
from labmpe.tabular.columns.cells import CellReader
from labmpe.tabular.columns.meanings import INTERMEDIATE, Column
from labmpe.tabular.columns.numbers import number_meanings
from labmpe.tabular.shapes.blocks import Block, is_figure, is_nothing
from labmpe.tabular.vocabulary import bands, units
from labmpe.tabular.vocabulary.headings import FIELDS, GAINS, MEASURED, POWERS, SARS, UNREAD, Meaning, recognise
from labmpe.tabular.vocabulary.terms import Term, is_position, label_in, masses_in, names_a_variable, says
from labmpe.tabular.vocabulary.words import WordRole, read_words

M = Meaning
R = WordRole
COMPARISON = "A comparison with the limit"
MASS = "It gives the mass of each SAR"
NEAR_FIELD_BELOW_MHZ = 30
# The FCC's limits for a charger, and half of each. Labs print them under headings that do not say "limit".
_CHARGER_LIMITS = {M.E_FIELD: ("614", "307"), M.H_FIELD: ("1.63", "0.815")}
_SAR_LIMITS = set(map(Decimal, ("0.08", "0.4", "1.6", "2", "4", "8", "10", "20")))
_RANGE = re.compile(r"([\d.,]+(?: \d{3})?) ?[-–~] ?([\d.,]+(?: \d{3})?)")
_HIGHEST_CASE = 100
"""Of a position's number, a battery's level or a load's watts."""
_SYMBOLS = {M.E_FIELD: "E", M.H_FIELD: "HB"}


def set_aside_limit_tables(block: Block, columns: list[Column]) -> None:
    """A regulation's table has the headings of measured values too."""
    measured = [column for column in columns if column.meaning in MEASURED and not column.is_chosen]
    is_of_limits = bool(measured) and _recites_limits(block, columns, measured)
    for column in measured:
        if is_of_limits:
            column.meaning = column.recognised = M.LIMIT
        elif column.cells and not any(re.search(r"\d|^#", cell) for cell in column.cells):
            column.meaning = column.recognised = M.IGNORED


def _recites_limits(block: Block, columns: list[Column], measured: list[Column]) -> bool:
    cells = [line.cell(column.index) for line in block.lines for column in measured]
    if any(re.search(r"\d ?[/·×*]? ?\(?√?f\b", cell) and len(cell) < 24 for cell in cells):
        return True
    places = [column for column in columns if column.meaning in (M.FREQUENCY, M.BAND)]
    if all(column.meaning in SARS for column in measured):
        values = {found[0] for cell in cells if (found := number_meanings(cell))}
        return not places and len(values) > 1 and values <= _SAR_LIMITS
    ranges = {_RANGE.match(cell) for column in places for cell in column.cells}
    if not ranges or not all(ranges) or any(map(_holds_positions, columns)):
        return False
    ends = [[max(number_meanings(end), default=0) for end in found.groups()] for found in ranges if found]
    is_wide = any(high >= 3 * low for low, high in ends)
    titles = [read_words(line.text) for line in block.titles[-2:]]
    is_titled = any(words.has(R.LIMIT) for words in titles)
    is_titled &= not any(words.has(R.MEASURED, R.RESULT, R.TEST) for words in titles)
    if is_titled and not any(is_position(label) for label in _labels(measured).values()):
        return is_wide or len(ends) > 1
    return is_wide and any(column.meaning is M.DENSITY or column.has(R.TIME) for column in columns)


class MeasuredPlan:
    """Which columns hold measured values, and for which position each."""

    def __init__(self, reader: CellReader) -> None:
        self.reader = reader
        self.powers = [column for column in reader.columns if column.meaning in POWERS and column.cells]
        self.calculated: list[Column] = []
        """Fields that are only checked in a row that has a power."""
        self._set_aside_printed_limits()
        self._settle_fields()
        self._settle_sars()
        self.columns = self._of(*MEASURED)
        self.labels = _labels(self.columns)
        of_units = [column for column in reader.columns if column.cells and all(map(unit_of, column.cells))]
        is_for_all = len(of_units) == 1 and len({column.meaning.units for column in self.columns}) == 1
        self.unit_column = of_units[0] if is_for_all else None
        """One that gives the unit of each row's values."""
        if self.columns:
            self._settle_others()

    def _of(self, *meanings: Meaning) -> list[Column]:
        return [column for column in self.reader.columns if column.meaning in meanings]

    def _set_aside_printed_limits(self) -> None:
        for column in self._of(*FIELDS):
            is_usual = bool(column.cells) and {cell.replace(",", ".") for cell in column.cells} <= set(
                _CHARGER_LIMITS[column.meaning]
            )
            is_named = re.search(r"50 ?%|mpe|fcc|1\.1310", units.plain(column.heading))
            if is_usual and is_named and not column.is_chosen and len(self._of(column.meaning)) > 1:
                column.meaning = column.recognised = M.LIMIT

    def _has_positions(self) -> bool:
        return any(map(_holds_positions, self.reader.columns)) or any(
            is_position(label) for label in _labels(self._of(*MEASURED)).values() if label
        )

    def _settle_fields(self) -> None:
        """European reports print the E and H that follow from the EIRP. They are no reason to drop the power."""
        fields = [column for column in self._of(*FIELDS) if not column.is_chosen]
        calculated = [column for column in fields if says(column.heading, Term.ESTIMATED)]
        others = [column for column in fields if column not in calculated]
        if not self.powers:
            for column in calculated:
                text = say("table-measured.calculated-without-power", heading=quote(column.heading))
                self.reader.ask_meaning(column, text, (column.meaning,))
            return
        if others and not self._are_measured(others):
            calculated += others
        self.calculated = calculated
        for column in calculated:
            lines = (line for line in self.reader.block.lines if is_figure(line.cell(column.index)))
            if all(any(not is_nothing(line.cell(power.index)) for power in self.powers) for line in lines):
                column.meaning = M.STATED_FIELD

    def _are_measured(self, fields: list[Column]) -> bool:
        has_eirp = bool(self._of(*GAINS, M.EIRP, M.ERP, M.FIELD, M.DENSITY))
        seems_measured = self._has_positions() or any(says(column.heading, Term.MEASURED) for column in fields)
        if has_eirp and not seems_measured:
            return False
        if (
            not has_eirp
            and self._is_near_field()
            and (seems_measured or all(one.named_units == {"W"} for one in self.powers))
        ):
            return True
        headings = ", ".join(quote(column.heading) for column in fields[:4])
        text = say("table-measured.fields-measured-or-calculated", headings=headings, count=len(fields))
        options = {"measured": "Measured: use the fields", "calculated": "Calculated: use the power, and check them"}
        return self._ask_of_all(fields, "fields", text, options) == "measured"

    def _ask_of_all(self, columns: list[Column], topic: str, text: str, options: dict[str, str]) -> str | None:
        answers = {self.reader.ask(column, f"{topic}:{columns[0].key}", text, options) for column in columns}
        return answers.pop()

    def _is_near_field(self) -> bool:
        """Whether no frequency is that of an antenna whose power and gain could tell the field."""
        places = self._of(M.FREQUENCY, M.BAND)
        texts = [f"{cell} {column.unit}" for column in places for cell in column.cells]
        texts += [] if places else [line.text for line in self.reader.block.titles]
        spans = [span for text in texts if (span := bands.span_in(text))]
        return bool(spans) and all(high < NEAR_FIELD_BELOW_MHZ for _, high in spans)

    def _settle_sars(self) -> None:
        """An exclusion letter estimates a SAR from the power, and does not always say so."""
        sars = [column for column in self._of(*SARS) if not column.is_chosen]
        is_named = any(says(column.heading, Term.MEASURED, Term.SCALED) for column in sars)
        if not sars or is_named or any(map(_is_factor, self.reader.columns)):
            return
        titles = [line.text for line in self.reader.block.titles]
        is_estimated = any(says(title, Term.ESTIMATED) and says(title, Term.SAR) for title in titles)
        if not self.powers:
            for column in sars if is_estimated else ():
                self._ask(column, say("table-measured.titled-not-measured", heading=quote(column.heading)))
            return
        if is_estimated:
            answer: str | None = "estimated"
        elif self._has_positions() and not self._of(M.EXCLUSION_VALUE):
            return
        else:
            text = say("table-measured.sar-measured-or-estimated", heading=quote(sars[0].heading))
            options = {"measured": "Measured: use the SAR", "estimated": "Estimated: use the power"}
            answer = self._ask_of_all(sars, "sar", text, options)
        for column in sars if answer != "measured" else ():
            column.set_aside("Estimated from the power, and not measured")

    def _settle_others(self) -> None:
        has_sar = bool(self._of(*SARS))
        has_distance = bool(self._of(M.DISTANCE))
        for column in self.reader.columns:
            if column.meaning is M.SCALING and not column.named_units:
                column.unit = "numeric"
            if column.is_chosen or column.reason or column in self.columns:
                continue
            named = column.named_units
            if has_sar and _is_factor(column) and "probe" not in column.key:
                _mean(column, M.SCALING, "dB" if "dB" in named else "" if named - {"numeric"} else "numeric")
            elif _is_factor(column) and not self.calculated and not column.has(R.DUTY) and self.reader.numbers(column):
                self._settle_probe_factor(column)
            elif has_sar and _is_tune_up(column, self._of(M.TOTAL)):
                _mean(column, M.TUNE_UP, min(named & set(units.POWER)))
            elif column.meaning in UNREAD and named & set(units.DISTANCE):
                if not has_distance and re.search(r"gap|spacing|position", column.key) and not column.has(R.ANTENNA):
                    _mean(column, M.DISTANCE, min(named & set(units.DISTANCE)))
            elif _holds_positions(column) or self._is_load(column):
                _mean(column, M.POSITION, "")
            elif column.meaning in UNREAD:
                self._settle_unread(column)

    def _settle_probe_factor(self, column: Column) -> None:
        if not any(says(one.heading, Term.SCALED) for one in self.columns) and self.reader.numbers(column) != [1]:
            self.reader.ask_meaning(
                column, say("table-measured.probe-factor", heading=quote(column.heading)), (M.SCALING,)
            )
        column.set_aside(INTERMEDIATE)

    def _is_load(self, column: Column) -> bool:
        """The watts of a charger say what it was charging."""
        is_of_charger = (
            not self._of(*SARS) and not self.calculated and column.named_units == {"W"} and self._is_near_field()
        )
        return column.meaning in POWERS and is_of_charger

    def _settle_unread(self, column: Column) -> None:
        named = column.named_units
        if column.meaning is M.LIMIT and named & set(units.MEASURED):
            places = sum(len(other.cells) for other in self._of(M.FREQUENCY, M.BAND))
            if len(self.reader.numbers(column)) > max(2, places):
                self._ask(column, say("table-measured.varying-limit", heading=quote(column.heading)))
        elif says(column.heading, Term.SAR) and says(column.heading, Term.ESTIMATED) and self.reader.numbers(column):
            self._ask(column, say("table-measured.estimate-beside-measured", heading=quote(column.heading)))
        elif column.cells and all(masses_in(cell) and not label_in(cell) for cell in column.cells):
            column.set_aside(MASS)
        elif column.has(R.DEVIATION) and not column.has(R.TOLERANCE) and re.search("drift|漂移", column.key):
            column.set_aside("The drift of the power during the measurement")
        elif named <= {"%"} and (named or "ratio" in column.key) and not column.has(R.TOLERANCE, R.FACTOR, R.DEVIATION):
            kinds = {Term.ELECTRIC: (M.E_FIELD,), Term.MAGNETIC: (M.H_FIELD,), Term.SAR: SARS}
            if any(says(column.heading, term) and not self._of(*meanings) for term, meanings in kinds.items()):
                self._ask(column, say("table-measured.ratio-without-value", heading=quote(column.heading)))
            elif not column.has(R.UNCERTAINTY):
                column.set_aside(COMPARISON)

    def _ask(self, column: Column, text: str) -> None:
        offered = [one for one in (*FIELDS, M.SAR_1G, M.SAR_10G) if column.named_units & set(one.units)]
        self.reader.ask_meaning(column, text, offered)


def unit_of(cell: str) -> str:
    """That of a field or a SAR, if the cell has nothing else."""
    unit = units.SPELLINGS.get(units.plain(cell).strip("()[] "), "")
    return unit if unit in units.MEASURED else ""


def _mean(column: Column, meaning: Meaning, unit: str) -> None:
    column.meaning, column.recognised, column.unit = meaning, meaning, unit


def _holds_positions(column: Column) -> bool:
    # By its cells alone, a column of "A" and "B" passes for 802.11 modes, and one of "5 W" for powers.
    is_open = column.meaning in (M.UNKNOWN, M.IGNORED, M.POSITION) or not recognise(column.heading).meaning
    is_open |= column.meaning is M.DENSITY and not any(map(is_figure, column.cells))  # "Exposure condition"
    is_open |= says(column.heading, Term.LOAD) and column.named_units == {"%"}  # "Battery power"
    if not is_open or column.meaning in MEASURED or column.named_units - {"%", "W"}:
        return False
    if column.has(R.LIMIT, R.FACTOR, R.TOLERANCE, R.RESULT) or any(
        re.search(r"^\d+[.,]\d+$", one) for one in column.cells
    ):
        return False
    names = [cell for cell in column.cells if not is_figure(cell)]
    if says(column.heading, Term.POSITION, Term.LOAD, Term.COIL):
        return (bool(names) or not is_position(column.heading)) and not is_of_one_case(column)
    return bool(names) and (column.has(R.CONDITION) or 2 * sum(map(is_position, names)) > len(column.cells))


def is_of_one_case(column: Column) -> bool:
    """Whether its numbers may be values that were measured in the case that it names, and not the cases themselves."""
    numbers = [max(found) for cell in column.cells if (found := number_meanings(cell.lstrip("<≤ ").rstrip("*")))]
    if not numbers or column.named_units:
        return False
    return not names_a_variable(column.heading) or max(numbers) > _HIGHEST_CASE


def _is_factor(column: Column) -> bool:
    is_of_the_probe = column.has(R.UNRELATED) or re.search("conv|liquid", column.key)
    is_other = column.meaning in MEASURED or column.named_units - {"dB", "%", "numeric"}
    return says(column.heading, Term.SCALING) and not is_of_the_probe and not is_other


def _is_tune_up(column: Column, totals: list[Column]) -> bool:
    """SAR reports call it the maximum, or the maximum allowed, power."""
    is_highest = column in totals and len(totals) > 1 and column.has(R.MAX) and not column.has(R.MEASURED)
    return bool(column.named_units & set(units.POWER)) and (column.meaning is M.LIMIT or is_highest)


def _labels(columns: list[Column]) -> dict[Column, str]:
    """The "E" of "E (V/m)" is the field's symbol, unless a "D (V/m)" shows that it is a position."""
    labels = {column: label_in(column.heading) for column in columns}
    words: dict[Meaning, set[str]] = defaultdict(set)
    for column, label in labels.items():
        words[column.meaning] |= set(label.split())
    for column, label in labels.items():
        first, _, rest = label.partition(" ")
        is_symbol = len(first) == 1 and first in _SYMBOLS.get(column.meaning, "")
        if is_symbol and (rest or chr(ord(first) - 1) not in words[column.meaning]):
            labels[column] = rest
        elif column.meaning in FIELDS and re.fullmatch("[EHB][XYZ]", label.upper()):
            labels[column] = label[1].upper()
    return labels
