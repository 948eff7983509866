"""Canada's exemption from SAR evaluation under 20 cm: a table of powers by frequency and distance.

The figures are in regimes/rules/rss-102-5-table.toml and rss-102-6-table.toml.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM, given
from labmpe.exposure.methods.assessment import NOISE, Assessment, Formulas, Use
from labmpe.exposure.methods.exemption import (
    IS_CLOSE,
    Exemption,
    Threshold,
    greater_of_power_and_eirp_steps,
    lies_within,
)
from labmpe.exposure.methods.row import Row
from labmpe.exposure.methods.rule import PrintedTable, Rule
from labmpe.exposure.physics import Span
from labmpe.exposure.regimes.thresholds import Source, Thresholds
from labmpe.exposure.steps import Step
from labmpe.messages import say


def build(data: Thresholds, clause: str, standing: str) -> Rule:
    table = TableExemption(data.figures, clause, data.sources)
    return Rule(data, clause, tuple(data.sources.values()), exemptions=(table,), tables=(table.printed(),))


class TableExemption(Exemption):
    id, name, quantity, uses = "ised-table", "SAR table", "greater of P and EIRP", ("power", "eirp")

    def __init__(self, figures: dict[str, Any], clause: str, sources: dict[str, Source]) -> None:
        super().__init__(clause, sources["other_cells"].standing)
        self.figures, self.sources, self.share_sources = figures, sources, (sources["shares"],)
        self.columns_mm: list[int] = figures["columns_mm"]
        self.lines_mhz: list[float] = [line["mhz"] for line in figures["lines"]]
        self.lines_mw: list[list[float]] = [line["mw"] for line in figures["lines"]]
        self.above: dict[str, Any] = figures["above_table"]
        self.least_distance_cm = self.columns_mm[0] / 10
        (low, high), top_ghz = figures["mhz"], f"{self.above['mhz'][1] / 1000:g}"
        self.where_valid = (
            f"It needs the power into the antenna, under 20 cm, and a span wholly within {low}–{high:,} MHz "
            f"or {high / 1000:g}–{top_ghz} GHz"
        )
        self.statement_parts = {
            "table": "The limit is read in the table's column of the greatest distance that is not above the "
            "separation, and interpolated linearly in frequency.",
            "continued": f"From {self.lines_mhz[-1]:,} to {high:,} MHz the last two lines are continued, but the "
            "limit does not rise.",
            "occupational": f"It is multiplied by {figures['occupational_factor']} for occupational exposure.",
            "limb": f"For the general public, it is multiplied by {figures['limb_factor']} on a limb.",
            "implant": f"For an implant the limit is {figures['implant_mw']} mW.",
            "above": f"From {high / 1000:g} to {top_ghz} GHz the limit is {self.above['mw']} mW.",
        }
        self.statement = self._statement(self.statement_parts)
        self.share_statement = self._share_statement({False, True})

    def _statement(self, parts: Collection[str]) -> str:
        texts = (text for part, text in self.statement_parts.items() if part in parts)
        return " ".join(["the greater of *P* and EIRP at most the exemption limit.", *texts])

    def _share_statement(self, are_above: Collection[bool]) -> str:
        shares = {
            False: f"{self.figures['share']} × value/limit",
            True: f"{self.above['share']} × value/limit from {self.above['mhz'][0] / 1000:g} GHz",
        }
        return f"an exempt row counts with {', or with '.join(shares[each] for each in sorted(are_above))}."

    def statement_for(self, used: Sequence[Assessment]) -> str:
        return self._statement({part for each in used for part in self._parts_used(each.row)})

    def share_statement_for(self, counted: Sequence[Assessment]) -> str:
        return self._share_statement({lies_within(each.row.radiated.span, self.above["mhz"]) for each in counted})

    def _parts_used(self, row: Row) -> Iterator[str]:
        if not self._uses_table(row):
            yield "above" if lies_within(row.radiated.span, self.above["mhz"]) else "implant"
            return
        yield "table"
        if row.radiated.span[1] > self.lines_mhz[-1]:
            yield "continued"
        if self.factor(use := row.conditions.use) != 1:
            yield "occupational" if use.environment == "occupational" else "limb"

    def value_mw(self, power_mw: float | None, eirp_mw: float) -> float | None:
        return None if power_mw is None else max(power_mw, eirp_mw)

    def threshold(self, span: Span, distance_cm: float, use: Use) -> Threshold | None:
        figures, sources, is_implant = self.figures, self.sources, use.body_part == "implant"
        if distance_cm >= SHORTEST_MPE_DISTANCE_CM and not is_implant:
            return None
        if lies_within(span, self.above["mhz"]):
            used = sources["compared"], sources["above_table"]
            return Threshold(self.above["mw"], span[1], distance_cm, used, self.above["share"])
        if not lies_within(span, figures["mhz"]):
            return None
        if is_implant:
            used = sources["compared"], sources["factors"]
            return Threshold(figures["implant_mw"], span[1], distance_cm, used, figures["share"])
        column, factor = self.column(distance_cm), self.factor(use)
        # Between two lines the limit is linear, so it is lowest at an end of the span or on a line.
        frequencies = {*span, *(mhz for mhz in self.lines_mhz if span[0] < mhz < span[1])}
        mw, mhz = min((self.table_mw(mhz, column), mhz) for mhz in frequencies)
        cells = {"read_cells" if self._was_read(mhz, column) else "other_cells" for mhz in frequencies}
        keys = "compared", *sorted(cells), *(["factors"] if factor != 1 else [])
        distance_cm = max(distance_cm, self.least_distance_cm)
        return Threshold(mw * factor, mhz, distance_cm, tuple(sources[key] for key in keys), figures["share"])

    def assess(self, row: Row) -> Assessment | None:
        if (found := super().assess(row)) and lies_within(row.radiated.span, self.above["mhz"]):
            # One source covers both the limit and the share there.
            found.share_sources = ()
        return found

    def column(self, distance_cm: float) -> int:
        mm = 10 * distance_cm
        *others, last = self.columns_mm[1:]
        in_last = mm > last * (1 + NOISE) if self.figures["last_column_beyond"] else mm >= last * (1 - NOISE)
        return sum(mm >= start * (1 - NOISE) for start in others) + in_last

    def factor(self, use: Use) -> float:
        key = {"occupational": "occupational_factor"}.get(use.environment) or {"limb": "limb_factor"}.get(use.body_part)
        return float(self.figures[key]) if key else 1.0

    def _lower_line(self, mhz: float) -> int:
        """The first of the two lines to interpolate between."""
        return min(max(bisect_left(self.lines_mhz, mhz) - 1, 0), len(self.lines_mhz) - 2)

    def table_mw(self, mhz: float, column: int) -> float:
        line, mhz = self._lower_line(mhz), max(mhz, self.lines_mhz[0])
        low_mhz, high_mhz = self.lines_mhz[line : line + 2]
        low_mw, high_mw = self.lines_mw[line][column], self.lines_mw[line + 1][column]
        mw = low_mw + (high_mw - low_mw) * (mhz - low_mhz) / (high_mhz - low_mhz)
        return min(mw, high_mw) if mhz > high_mhz else mw

    def _was_read(self, mhz: float, column: int) -> bool:
        return bool(column < self.figures["read_cells"].get(given(mhz), 0))

    def _column_names(self) -> list[str]:
        first, *middle, last = self.columns_mm
        beyond = ">" if self.figures["last_column_beyond"] else "≥"
        return [f"≤ {first} mm", *(f"{mm} mm" for mm in middle), f"{beyond} {last} mm"]

    def printed(self) -> PrintedTable:
        names = [f"≤ {self.lines_mhz[0]}", *map(given, self.lines_mhz[1:])]
        marked = {
            (line, column + 1)
            for line, mhz in enumerate(self.lines_mhz)
            for column in range(len(self.columns_mm))
            if self._was_read(mhz, column)
        }
        rows = tuple((name, *map(given, line)) for name, line in zip(names, self.lines_mw, strict=True))
        return PrintedTable("Exemption limits (mW)", ("f (MHz)", *self._column_names()), rows, frozenset(marked))

    def _uses_table(self, row: Row) -> bool:
        return row.conditions.use.body_part != "implant" and not lies_within(row.radiated.span, self.above["mhz"])

    def threshold_working(self, assessment: Assessment, threshold: str) -> Iterator[Step]:
        row, mhz = assessment.row, assessment.mhz
        yield from greater_of_power_and_eirp_steps(assessment)
        if not self._uses_table(row):
            is_above = lies_within(row.radiated.span, self.above["mhz"])
            formula = say("methods.rss-102.above-table" if is_above else "methods.rss-102.implant")
            yield Step("Threshold", formula, "", threshold, self.clause)
            return
        column, line, factor = self.column(row.distance_cm), self._lower_line(mhz), self.factor(row.conditions.use)
        low_mhz, high_mhz = self.lines_mhz[line : line + 2]
        low_mw, high_mw = self.lines_mw[line][column], self.lines_mw[line + 1][column]
        distance = self._column_names()[column]
        if is_on_line := mhz <= low_mhz or mhz == high_mhz:
            formula = say("methods.rss-102.column", distance=distance)
            numbers = given(self.table_mw(mhz, column))
        else:
            formula = say(
                "methods.rss-102.column-continued" if mhz > high_mhz else "methods.rss-102.column-between",
                distance=distance,
                low_mhz=low_mhz,
                high_mhz=high_mhz,
            )
            numbers = f"{low_mw} + ({high_mw} − {low_mw}) × ({given(mhz)} − {low_mhz})/({high_mhz} − {low_mhz})"
            numbers = f"min({numbers}, {high_mw})" if mhz > high_mhz else numbers
        if factor != 1:
            is_occupational = row.conditions.use.environment == "occupational"
            formula = say(
                "methods.rss-102.occupational-factor" if is_occupational else "methods.rss-102.limb-factor",
                formula=formula,
                factor=given(factor),
            )
            numbers = f"{numbers if is_on_line else f'({numbers})'} × {given(factor)}"
        elif is_on_line:
            numbers = ""
        yield Step(say("methods.threshold.at-frequency", mhz=given(mhz)), formula, numbers, threshold, self.clause)

    def formulas(self, assessment: Assessment) -> Formulas:
        row, found = assessment.row, self.threshold_for(assessment.row)
        assert found
        value, share = "MAX({power_mw},{eirp_mw})", f"{found.share_factor}*{{value}}/{{threshold}}"
        valid = "TRUE" if row.conditions.use.body_part == "implant" else IS_CLOSE
        if not self._uses_table(row):
            return Formulas(value, given(assessment.threshold), share, valid)
        *others, last = self.columns_mm[1:]
        beyond = f">{last}*(1+{NOISE:.0E})" if self.figures["last_column_beyond"] else f">={last}*(1-{NOISE:.0E})"
        tests = [*(f">={mm}*(1-{NOISE:.0E})" for mm in others), beyond]
        column = "+".join(["1", *(f"(10*{{distance_cm}}{test})" for test in tests)])
        # Each column has its own frequency of the lowest limit.
        low, high = row.radiated.span
        frequencies = sorted({low, high, *(mhz for mhz in self.lines_mhz if low < mhz < high)})
        limits = []
        for n in range(len(self.columns_mm)):
            _, mhz = min((self.table_mw(mhz, n), mhz) for mhz in frequencies)
            line, limit = self._lower_line(mhz), given(self.table_mw(mhz, n))
            low_mhz, high_mhz = self.lines_mhz[line : line + 2]
            low_mw, high_mw = self.lines_mw[line][n], self.lines_mw[line + 1][n]
            if mhz > low_mhz and mhz != high_mhz:
                limit = f"{low_mw}+({high_mw}-{low_mw})*({given(mhz)}-{low_mhz})/({high_mhz}-{low_mhz})"
            limits.append(f"MIN({limit},{high_mw})" if mhz > high_mhz else limit)
        threshold = f"CHOOSE({column},{','.join(limits)})*{given(self.factor(row.conditions.use))}"
        return Formulas(value, threshold, share, valid)
