"""The exemption of RSS-102 Issues 5 and 6 for 20 cm or more. The figures are in regimes/exemptions/ised.toml."""

import math
from collections.abc import Iterator

from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM, given
from labmpe.exposure.methods.assessment import Assessment, Formulas, Use
from labmpe.exposure.methods.exemption import IS_CLOSE, Exemption, Threshold, typeset_cell
from labmpe.exposure.methods.rule import PrintedTable, Rule
from labmpe.exposure.physics import Span
from labmpe.exposure.regimes.thresholds import CellAt, Source, ThresholdRange, Thresholds, lowest_cell, parse_ranges
from labmpe.exposure.steps import Step, cell_formula, cell_numbers, cell_spreadsheet
from labmpe.messages import say


def build(data: Thresholds, clause: str, standing: str) -> Rule:
    ranges, source = parse_ranges(data.figures["eirp_w"]), Source("The thresholds", standing)
    lines = tuple((f"{low:,}–{high:,}", cell.text) for low, high, cell in ranges)
    table = PrintedTable("Highest EIRP. Each range includes its lower limit", ("f (MHz)", "EIRP (W)"), lines)
    return Rule(data, clause, (source,), exemptions=(EirpBased(ranges, clause, source),), tables=(table,))


class EirpBased(Exemption):
    id, name, quantity, uses = "eirp", "EIRP", "EIRP", ("eirp",)
    covers_close_rows = False

    def __init__(self, ranges: list[ThresholdRange], clause: str, source: Source) -> None:
        super().__init__(clause, source.standing)
        self.sources = (source,)
        first, *middle, last = ranges
        # A range leaves out its upper limit, but the last one includes it.
        self.ranges, self.high_mhz = [first, *middle, last._replace(high_mhz=math.inf)], last.high_mhz
        nearest = f"{given(SHORTEST_MPE_DISTANCE_CM)} cm"
        self.where_valid = (
            f"It applies from {nearest}, up to {given(self.high_mhz / 1000)} GHz. It is not for an implant"
        )
        between = ", ".join(f"{typeset_cell(cell)} from {low}" for low, _, cell in middle)
        self.statement = (
            f"from {nearest}, time-averaged EIRP in watts of at most {typeset_cell(first.cell)} below "
            f"{first.high_mhz} MHz, {between} and {typeset_cell(last.cell)} from {last.low_mhz} MHz, with *f* in MHz."
        )

    def value_mw(self, power_mw: float | None, eirp_mw: float) -> float:
        return eirp_mw

    def threshold_mw(self, span: Span, distance_cm: float) -> float | None:
        if distance_cm < SHORTEST_MPE_DISTANCE_CM or span[1] > self.high_mhz:
            return None
        return self.cell_over(span).value * 1000

    def threshold(self, span: Span, distance_cm: float, use: Use) -> Threshold | None:
        if use.body_part == "implant" or (mw := self.threshold_mw(span, distance_cm)) is None:
            return None
        return Threshold(mw, self.cell_over(span).mhz, distance_cm, self.sources, share_factor=None)

    def formulas(self, assessment: Assessment) -> Formulas:
        cell = self.cell_over(assessment.row.radiated.span).cell
        return Formulas("{eirp_mw}", f"1000*{cell_spreadsheet(cell)}", None, f"NOT({IS_CLOSE})")

    def cell_over(self, span: Span) -> CellAt:
        return lowest_cell((each for each in self.ranges if each.low_mhz <= span[1] and span[0] < each.high_mhz), span)

    def threshold_working(self, assessment: Assessment, threshold: str) -> Iterator[Step]:
        _, mhz, cell = self.cell_over(assessment.row.radiated.span)
        formula, numbers = f"threshold = {cell_formula(cell)} W", f"1000 × {cell_numbers(cell, mhz)}"
        yield Step(say("methods.threshold.at-frequency", mhz=given(mhz)), formula, numbers, threshold, self.clause)
