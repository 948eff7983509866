"""The exemptions of 47 CFR 1.1307(b)(3): three for one source, and two for several.

The figures are in regimes/exemptions/fcc.toml.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from labmpe.exposure import display, physics
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM, db, given, milliwatts
from labmpe.exposure.methods.assessment import NOISE, Assessment, Formulas, Use, is_within
from labmpe.exposure.methods.exemption import IS_CLOSE, Exemption, Threshold, lies_within, power_steps, typeset_cell
from labmpe.exposure.methods.row import Row
from labmpe.exposure.methods.rule import GroupExemption, PrintedTable, Rule, SumRule, Sums
from labmpe.exposure.physics import Span
from labmpe.exposure.regimes.thresholds import (
    CellAt,
    Source,
    ThresholdRange,
    Thresholds,
    lowest_cell,
    overlapping,
    parse_ranges,
    weakest,
)
from labmpe.exposure.steps import Step, cell_formula, cell_numbers, cell_spreadsheet, precise
from labmpe.messages import say

_ERP_FORMULA = f"{{eirp_mw}}/10^({physics.DIPOLE_GAIN_DB}/10)"


def build(data: Thresholds, clause: str, standing: str) -> Rule:
    figures, text = data.figures, Source("The routes, their ranges, Table 1 and the sums", standing)
    low_power = LowPower(figures["low_power_mw"], figures["low_power_mhz"], clause, text)
    sources = text, data.sources["formulas"], data.sources["limb"]
    erp = ErpBased(parse_ranges(figures["erp_w"]), clause, text)
    lines = tuple((f"{low:,}–{high:,}", f"{cell.text} R²") for low, high, cell in erp.ranges)
    return Rule(
        data,
        clause,
        sources,
        exemptions=(low_power, SarBased(SarFigures(**figures["sar"]), figures["limb_factor"], clause, sources), erp),
        several_sources=SeveralSources(low_power, clause),
        inputs_working=partial(_input_steps, clause),
        tables=(PrintedTable("Table 1: threshold ERP, with R in m", ("f (MHz)", "ERP (W)"), lines),),
    )


def _input_steps(clause: str, row: Row) -> Iterator[Step]:
    yield from power_steps(clause, row)
    if (eirp_dbm := row.radiated.eirp_dbm) is not None:
        dipole = physics.DIPOLE_GAIN_DB
        value = f"{milliwatts(physics.from_db(eirp_dbm - dipole))} mW"
        yield Step("ERP", f"ERP = EIRP − {dipole} dB", f"10^(({db(eirp_dbm)} − {dipole})/10)", value, clause)


class LowPower(Exemption):
    """The only route that an implant has."""

    id, paragraph, quantity, uses = "1mw", "(i)(A)", "P", ("power",)

    def __init__(self, highest_mw: float, mhz: Span, clause: str, source: Source) -> None:
        super().__init__(clause, source.standing)
        self.highest_mw, self.mhz, self.sources = float(highest_mw), mhz, (source,)
        self.name = self.threshold_name = f"{given(highest_mw)} mW"
        self.statement = f"time-averaged power *P* of at most {self.name}, at any distance."
        self.where_valid = (
            f"It needs {mhz[0]}–{mhz[1]:,} MHz, and the power into the antenna, which a radiated reading does not give"
        )

    def value_mw(self, power_mw: float | None, eirp_mw: float) -> float | None:
        return power_mw

    def threshold_mw(self, span: Span, distance_cm: float) -> float:
        return self.highest_mw

    def threshold(self, span: Span, distance_cm: float, use: Use) -> Threshold | None:
        if not lies_within(span, self.mhz):
            return None
        return Threshold(self.highest_mw, span[1], distance_cm, self.sources, share_factor=None)

    def formulas(self, assessment: Assessment) -> Formulas:
        return Formulas("{power_mw}", given(self.highest_mw), None)


class SarFigures(NamedTuple):
    low_mhz: float
    high_mhz: float
    nearest_cm: float
    farthest_cm: float
    reference_cm: float
    corner_mhz: float
    mw_per_ghz: float
    flat_mw: float
    base_mw: float


class SarTerms(NamedTuple):
    threshold_mw: float
    mhz: float
    erp_20cm_mw: float
    x: float


class SarBased(Exemption):
    id, name, paragraph, quantity, uses = "sar-based", "SAR-based", "(i)(B)", "greater of P and ERP", ("power", "erp")
    shares_when_over = True

    def __init__(self, sar: SarFigures, limb_factor: float, clause: str, sources: tuple[Source, ...]) -> None:
        *self.sources, self.limb_source = sources
        super().__init__(clause, weakest(source.standing for source in self.sources))
        self.sar, self.limb_factor, self.least_distance_cm = sar, limb_factor, sar.nearest_cm
        self.where_valid = (
            f"It needs the power into the antenna, at most {sar.farthest_cm} cm "
            f"and {sar.low_mhz:,}–{sar.high_mhz:,} MHz. It is not for an implant"
        )
        reference = f"{sar.reference_cm} cm"
        erp = f"ERP_{{{reference}}}"
        exponent = f"*x* = −log[{sar.base_mw} / ({erp} × *F*^{{0.5}})]".replace(" ", "\u00a0")
        self.statement = (
            f"the greater of *P* and ERP at most *P*_{{th}} = {erp} × (*d*/{reference})^{{*x*}} up to {reference}, "
            f"and {erp} from there to {sar.farthest_cm} cm. With *F* in GHz, {erp} is {sar.mw_per_ghz} *F* mW below "
            f"{_ghz(sar.corner_mhz)} GHz and {sar.flat_mw} mW from there to {_ghz(sar.high_mhz)} GHz, and {exponent}."
        )
        self.limb_statement = f"On a limb under 20 cm, *P*_{{th}} is multiplied by {limb_factor}."

    def value_mw(self, power_mw: float | None, eirp_mw: float) -> float | None:
        return None if power_mw is None else max(power_mw, physics.erp_mw(eirp_mw))

    def threshold_mw(self, span: Span, distance_cm: float) -> float | None:
        sar = self.sar
        if sar.low_mhz <= span[0] and span[1] <= sar.high_mhz and sar.nearest_cm <= distance_cm <= sar.farthest_cm:
            return self.terms(span, distance_cm).threshold_mw
        return None

    def threshold(self, span: Span, distance_cm: float, use: Use) -> Threshold | None:
        distance_cm = max(distance_cm, self.least_distance_cm)
        if use.body_part == "implant" or self.threshold_mw(span, distance_cm) is None:
            return None
        mw, mhz, *_ = self.terms(span, distance_cm)
        if _is_close_to_limb(distance_cm, use):
            return Threshold(mw * self.limb_factor, mhz, distance_cm, (*self.sources, self.limb_source))
        return Threshold(mw, mhz, distance_cm, tuple(self.sources))

    def terms(self, span: Span, distance_cm: float) -> SarTerms:
        """Pth is monotonic on either side of the corner, so its lowest value lies there or at an end."""
        corner = self.sar.corner_mhz
        candidates = (*span, corner) if span[0] < corner < span[1] else span
        return min(self._terms_at(mhz, distance_cm) for mhz in candidates)

    def _terms_at(self, mhz: float, distance_cm: float) -> SarTerms:
        sar, ghz = self.sar, mhz / 1000
        erp_20cm_mw = sar.mw_per_ghz * ghz if mhz < sar.corner_mhz else sar.flat_mw
        x = -math.log10(sar.base_mw / (erp_20cm_mw * math.sqrt(ghz)))
        threshold_mw = erp_20cm_mw * math.pow(min(distance_cm, sar.reference_cm) / sar.reference_cm, x)
        return SarTerms(threshold_mw, mhz, erp_20cm_mw, x)

    def threshold_working(self, assessment: Assessment, threshold: str) -> Iterator[Step]:
        row, distance_cm = assessment.row, assessment.distance_cm
        sar, clause, terms = self.sar, self.clause, self.terms(row.radiated.span, distance_cm)
        ghz, erp = _ghz(terms.mhz), given(terms.erp_20cm_mw)
        if terms.mhz < sar.corner_mhz:
            formula, numbers = f"ERP₂₀ = {sar.mw_per_ghz} × F", f"{sar.mw_per_ghz} × {ghz}"
        else:
            formula, numbers = say("methods.fcc-1307.flat-erp", ghz=_ghz(sar.corner_mhz)), ""
        yield Step(
            say("methods.threshold.at-distance", distance_cm=sar.reference_cm), formula, numbers, f"{erp} mW", clause
        )
        if distance_cm < sar.reference_cm:
            numbers = f"−log({sar.base_mw} / ({erp} × √({ghz})))"
            yield Step("Exponent", f"x = −log({sar.base_mw} / (ERP₂₀ × √F))", numbers, precise(terms.x), clause)
            formula = f"Pth = ERP₂₀ × (d/{sar.reference_cm})^x"
            numbers = f"{erp} × ({given(distance_cm)}/{sar.reference_cm})^{precise(terms.x)}"
            value = f"{milliwatts(terms.threshold_mw)} mW"
            yield Step(say("methods.threshold.at-frequency", mhz=given(terms.mhz)), formula, numbers, value, clause)
        if _is_close_to_limb(distance_cm, row.conditions.use):
            numbers = f"{self.limb_factor} × {precise(terms.threshold_mw)}"
            yield Step("Threshold on a limb", f"{self.limb_factor} × Pth", numbers, threshold, clause)

    def formulas(self, assessment: Assessment) -> Formulas:
        sar, (low, high) = self.sar, assessment.row.radiated.span
        distance = f"MIN(MAX({{distance_cm}},{sar.nearest_cm}),{sar.reference_cm})"
        # Which of these frequencies has the lowest threshold depends on the distance.
        thresholds = []
        for mhz in sorted({low, min(max(sar.corner_mhz, low), high), high}):
            ghz = _ghz(mhz)
            erp = f"({sar.mw_per_ghz}*{ghz})" if mhz < sar.corner_mhz else sar.flat_mw
            thresholds.append(f"{erp}*({distance}/{sar.reference_cm})^(-LOG10({sar.base_mw}/({erp}*SQRT({ghz}))))")
        threshold = f"MIN({','.join(thresholds)})"
        if assessment.row.conditions.use.body_part == "limb":
            threshold += f"*IF({IS_CLOSE},{self.limb_factor},1)"
        value = f"MAX({{power_mw}},{_ERP_FORMULA})"
        return Formulas(value, threshold, "{value}/{threshold}", f"{{distance_cm}}<={sar.farthest_cm}")


def _is_close_to_limb(distance_cm: float, use: Use) -> bool:
    return use.body_part == "limb" and distance_cm < SHORTEST_MPE_DISTANCE_CM


def _ghz(mhz: float) -> str:
    return given(mhz / 1000)


class ErpBased(Exemption):
    id, name, paragraph, quantity, uses = "erp-based", "ERP-based", "(i)(C)", "ERP", ("erp",)
    shares_when_over = True

    def __init__(self, ranges: list[ThresholdRange], clause: str, source: Source) -> None:
        super().__init__(clause, source.standing)
        self.sources = (source,)
        self.ranges, self.low_mhz, self.high_mhz = ranges, ranges[0].low_mhz, ranges[-1].high_mhz
        self.where_valid = (
            f"It needs {self.low_mhz:,}–{self.high_mhz:,} MHz and a distance of at least λ/2π. It is not for an implant"
        )
        *others, last = (f"{typeset_cell(cell)} from {low}" for low, _, cell in ranges)
        self.statement = (
            "ERP at most *k* × *R*^{2} watts at a distance *R* (m) of at least λ/2π. "
            f"With *f* in MHz, *k* is {', '.join(others)} and {last} MHz."
        )

    def value_mw(self, power_mw: float | None, eirp_mw: float) -> float:
        return physics.erp_mw(eirp_mw)

    def threshold_mw(self, span: Span, distance_cm: float) -> float | None:
        if span[0] < self.low_mhz or span[1] > self.high_mhz or distance_cm < physics.reactive_field_cm(span):
            return None
        return self.cell_over(span).value * (distance_cm / 100) ** 2 * 1000

    def threshold(self, span: Span, distance_cm: float, use: Use) -> Threshold | None:
        if use.body_part == "implant" or (mw := self.threshold_mw(span, distance_cm)) is None:
            return None
        return Threshold(mw, self.cell_over(span).mhz, distance_cm, self.sources)

    def cell_over(self, span: Span) -> CellAt:
        return lowest_cell(overlapping(self.ranges, span), span)

    def formulas(self, assessment: Assessment) -> Formulas:
        span = assessment.row.radiated.span
        threshold = f"1000*{cell_spreadsheet(self.cell_over(span).cell)}*({{distance_cm}}/100)^2"
        valid = f"{{distance_cm}}>={physics.reactive_field_cm(span)!r}"
        return Formulas(_ERP_FORMULA, threshold, "{value}/{threshold}", valid)

    def threshold_working(self, assessment: Assessment, threshold: str) -> Iterator[Step]:
        row = assessment.row
        _, mhz, cell = self.cell_over(row.radiated.span)
        formula = say("methods.fcc-1307.erp-units", formula=f"threshold = {cell_formula(cell)} × R² W")
        numbers = f"1000 × {cell_numbers(cell, mhz)} × {given(row.distance_cm / 100)}²"
        yield Step(say("methods.threshold.at-frequency", mhz=given(mhz)), formula, numbers, threshold, self.clause)


class SeveralSources(SumRule):
    """Paragraph (ii): (B) sums the shares, and (A) the powers."""

    # (B) names the "general population/uncontrolled" limit, and has no form for occupational exposure.
    environment = "general"

    def __init__(self, low_power: LowPower, clause: str) -> None:
        self.under_mw, self.mhz, self.clause = low_power.highest_mw, low_power.mhz, f"{clause}(ii)"
        self.statement = (
            "radios are exempt together if their highest fractions sum to at most 1, or if their highest *P* sum to "
            f"less than {low_power.name}. A fraction is a row's value over its threshold, or an evaluated exposure "
            "over the limit for the general population."
        )

    def exemption(self, sums: Sums) -> GroupExemption | None:
        if sums.share is not None and is_within(sums.share, 1):
            return "fractions"
        is_under = sums.power_mw is not None and sums.power_mw < self.under_mw * (1 - NOISE)
        return "1mw" if is_under and lies_within(sums.span, self.mhz) else None

    def working(self, sums: Sums) -> list[Step]:
        exemption = self.exemption(sums)
        if sums.share is None:
            formula, numbers, value = say("methods.fcc-1307.no-fraction"), "", "none"
        else:
            formula = say("methods.fcc-1307.sum-of-fractions")
            numbers = " + ".join(precise(share or 0) for share in sums.shares)
            value = f"{display.ratio(sums.share)}, {'exempt' if exemption == 'fractions' else 'not exempt'}"
        steps = [Step("Sum of fractions", formula, numbers, value, f"{self.clause}(B)")]
        if exemption != "fractions" and sums.power_mw is not None:
            formula = say("methods.fcc-1307.sum-of-powers", under_mw=given(self.under_mw))
            numbers = " + ".join(map(milliwatts, sums.powers_mw))
            value = f"{milliwatts(sums.power_mw)} mW, {'exempt' if exemption else 'not exempt'}"
            steps.append(Step("Sum of powers", formula, numbers, value, f"{self.clause}(A)"))
        return steps
