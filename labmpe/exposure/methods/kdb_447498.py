"""The SAR test exclusion of FCC KDB 447498 D01 v06, 4.3.1, and its shares in a sum, from 4.3.2.

The figures are in regimes/rules/kdb-v06.toml. Here d is in whole mm, f in MHz and F in GHz.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import Literal, NamedTuple

from labmpe.exposure import display
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM, given, milliwatts
from labmpe.exposure.methods.assessment import (
    BODY_PARTS_IN_WORDS,
    NOISE,
    Assessment,
    ExclusionValue,
    Formulas,
    MethodKind,
    Use,
)
from labmpe.exposure.methods.exemption import IS_CLOSE, Exemption, Threshold, lies_within, power_steps, share_step
from labmpe.exposure.methods.row import Row
from labmpe.exposure.methods.rule import Rule
from labmpe.exposure.physics import Span
from labmpe.exposure.regimes.thresholds import Source, Thresholds
from labmpe.exposure.steps import Step, precise
from labmpe.messages import say


class Figures(NamedTuple):
    mhz: Span
    steps_from_mhz: float
    nearest_mm: int
    step_a_mm: int
    corner_mhz: float
    mhz_per_mw: float
    highest_value: dict[str, float]
    step_a_share: dict[str, float]
    other_share: float


class StepThreshold(NamedTuple):
    mw: float
    mhz: float
    step: Literal["a", "b", "c"]


def build(data: Thresholds, clause: str, standing: str) -> Rule:
    exclusion = SarTestExclusion(Figures(**data.figures), clause, data.sources)
    return Rule(data, clause, tuple(data.sources.values()), exemptions=(exclusion,))


def _round_half_up(value: float) -> int:
    return math.floor(value * (1 + NOISE) + 0.5)


def _rounded_value(whole_mw: int, mm: int, mhz: float) -> float:
    return _round_half_up(10 * whole_mw / mm * math.sqrt(mhz / 1000)) / 10


def _rounding_edge_mw(limit: float, mm: int, mhz: float) -> float:
    """The least power that step a) does not exclude: half a mW over the highest whole power that it does."""
    whole_mw = math.ceil((limit + 0.05) * mm / math.sqrt(mhz / 1000))
    while _rounded_value(whole_mw, mm, mhz) > limit:
        whole_mw -= 1
    return whole_mw + 0.5


class SarTestExclusion(Exemption):
    id, name, paragraph, quantity, uses = "kdb-v06", "SAR test", ", 4.3.1", "P", ("power",)
    kind: MethodKind = "exclusion"

    def __init__(self, figures: Figures, clause: str, sources: dict[str, Source]) -> None:
        super().__init__(clause, sources["thresholds"].standing)
        self.figures, self.sources, self.share_sources = figures, sources, (sources["shares"],)
        self.least_distance_cm = figures.nearest_mm / 10
        low, high = figures.mhz
        self.where_valid = (
            f"It needs the power into the antenna, under 20 cm and {low}–{high:,} MHz. It is not for an implant"
        )
        self.statement = self._statement("abc", figures.highest_value)
        self.share_statement = self._share_statement("abc", figures.highest_value)

    def _statement(self, steps: Collection[str], body_parts: Collection[str]) -> str:
        figures, start, far = self.figures, self.figures.steps_from_mhz, self.figures.step_a_mm
        values = " and ".join(f"{figures.highest_value[part]} for {BODY_PARTS_IN_WORDS[part]}" for part in body_parts)
        in_mhz = "" if set(steps) == {"a"} else ", *f* in MHz"
        texts = {
            "a": f"From {start} MHz to {figures.mhz[1] / 1000:g} GHz and up to {far} mm: (*P*/*d*) × √*F* is at most "
            "*N*, with *P* and *d* rounded to whole numbers and the result to one decimal.",
            "b": f"Beyond {far} mm: *P* is at most *N* × {far}/√*F* + (*d* − {far}) × min(*f*, {figures.corner_mhz})/"
            f"{figures.mhz_per_mw}.",
            "c": f"Below {start} MHz: *P* is at most the threshold of step b at {start} MHz and at least {far} mm, "
            f"times 1 + log({start}/*f*), and halved up to {far} mm.",
        }
        # Step c is stated in terms of step b.
        needed = {*steps, "b"} if "c" in steps else steps
        opening = f"with *P* in mW, *d* in mm (at least {figures.nearest_mm}){in_mhz} and *F* in GHz, *N* is {values}."
        return " ".join([opening, *(f"{step}) {text}" for step, text in texts.items() if step in needed)])

    def _share_statement(self, steps: Collection[str], body_parts: Collection[str]) -> str:
        figures = self.figures
        of_step_a = (
            f"{figures.step_a_share[part]} × *P*/threshold for {BODY_PARTS_IN_WORDS[part]}" for part in body_parts
        )
        shares = {
            "a": " or ".join(of_step_a),
            "b": f"{figures.other_share}",
            "c": f"{figures.other_share} × *P*/threshold",
        }
        cases = (f"In step {step} that is {share}." for step, share in shares.items() if step in steps)
        return " ".join(["an excluded row counts with its estimated SAR over the SAR limit.", *cases])

    def statement_for(self, used: Sequence[Assessment]) -> str:
        steps = {step for each in used for step in self._steps_of(each)}
        return self._statement(steps, [used[0].row.conditions.use.body_part])

    def share_statement_for(self, counted: Sequence[Assessment]) -> str:
        steps = {self._steps_of(each)[0] for each in counted}
        return self._share_statement(steps, [counted[0].row.conditions.use.body_part])

    def _steps_of(self, assessment: Assessment) -> str:
        """Those that its span reaches, from the lowest frequency up."""
        (low, high), start = assessment.row.radiated.span, self.figures.steps_from_mhz
        from_start = "a" if self.whole_mm(assessment.distance_cm) <= self.figures.step_a_mm else "b"
        return ("c" if low < start else "") + (from_start if high >= start else "")

    def value_mw(self, power_mw: float | None, eirp_mw: float) -> float | None:
        return power_mw

    def whole_mm(self, distance_cm: float) -> int:
        """Half a millimetre rounds down."""
        return max(math.ceil(10 * distance_cm * (1 - NOISE) - 0.5), self.figures.nearest_mm)

    def threshold(self, span: Span, distance_cm: float, use: Use) -> Threshold | None:
        figures = self.figures
        if use.body_part == "implant" or distance_cm >= SHORTEST_MPE_DISTANCE_CM or not lies_within(span, figures.mhz):
            return None
        mm = self.whole_mm(distance_cm)
        mw, mhz, step = self.lowest(span, mm, figures.highest_value[use.body_part])
        sources = [self.sources["thresholds"]]
        if span[0] < figures.steps_from_mhz and mm <= figures.step_a_mm:
            sources.append(self.sources["near_step_c"])
        only_step_a = step == "a" and span[0] >= figures.steps_from_mhz
        share_factor = figures.step_a_share[use.body_part] if only_step_a else figures.other_share
        return Threshold(mw, mhz, mm / 10, tuple(sources), share_factor)

    def lowest(self, span: Span, mm: int, limit: float) -> StepThreshold:
        """Steps a) and c) fall as f rises. Step b) has a least value, which can lie inside the span."""
        figures, start, found = self.figures, self.figures.steps_from_mhz, []
        if span[0] < start:
            mhz = min(span[1], start)
            at_start = self._step_b_mw(start, max(mm, figures.step_a_mm), limit)
            mw = at_start * (1 + math.log10(start / mhz)) / (2 if mm <= figures.step_a_mm else 1)
            found.append(StepThreshold(mw, mhz, "c"))
        if span[1] >= start and mm <= figures.step_a_mm:
            found.append(StepThreshold(limit * mm / math.sqrt(span[1] / 1000), span[1], "a"))
        elif span[1] >= start:
            # A/√f + B·f is least where f = (A/2B)^(2/3). Above the corner the second term is constant.
            a, b = limit * figures.step_a_mm * math.sqrt(1000), (mm - figures.step_a_mm) / figures.mhz_per_mw
            inside = min(max((a / (2 * b)) ** (2 / 3), span[0], start), span[1])
            found += (StepThreshold(self._step_b_mw(mhz, mm, limit), mhz, "b") for mhz in (inside, span[1]))
        return min(found)

    def _step_b_mw(self, mhz: float, mm: int, limit: float) -> float:
        figures = self.figures
        further_mw = (mm - figures.step_a_mm) * min(mhz, figures.corner_mhz) / figures.mhz_per_mw
        return limit * figures.step_a_mm / math.sqrt(mhz / 1000) + further_mw

    def assess(self, row: Row) -> Assessment | None:
        found, figures = super().assess(row), self.figures
        if found is None or row.radiated.span[0] < figures.steps_from_mhz:
            return found
        body_part, mm = row.conditions.use.body_part, self.whole_mm(row.distance_cm)
        if mm > figures.step_a_mm:
            found.share = figures.other_share if found.passes else None
            return found
        limit, rounded = figures.highest_value[body_part], _rounded_value(_round_half_up(found.value), mm, found.mhz)
        found.exclusion = ExclusionValue(found.value / mm * math.sqrt(found.mhz / 1000), rounded, limit)
        found.rounding_edge = _rounding_edge_mw(limit, mm, found.mhz)
        found.verdict = "pass" if rounded <= limit else "inconclusive"
        found.share = figures.step_a_share[body_part] * found.fraction if found.passes else None
        return found

    def working(self, assessment: Assessment) -> list[Step]:
        if (exclusion := assessment.exclusion) is None:
            return super().working(assessment)
        value, limit = display.fixed(exclusion.rounded, 1), display.fixed(exclusion.limit, 1)
        outcome, sign = self.outcome_word(passes=assessment.passes), "≤" if assessment.passes else ">"
        return [
            *self.threshold_working(assessment, f"{milliwatts(assessment.threshold)} mW"),
            *self.exclusion_working(assessment),
            Step(self.title, "rounded value ≤ N", f"{value} {sign} {limit}", outcome, f"{self.clause} a)"),
        ]

    def exclusion_working(self, assessment: Assessment) -> list[Step]:
        if (exclusion := assessment.exclusion) is None:
            return []
        mm, ghz, clause = self.whole_mm(assessment.distance_cm), given(assessment.mhz / 1000), f"{self.clause} a)"
        unrounded = f"{precise(assessment.value)}/{mm} × √({ghz})"
        rounded, value = f"{_round_half_up(assessment.value)}/{mm} × √({ghz})", display.fixed(exclusion.rounded, 1)
        return [
            Step("Exclusion value, unrounded", "(P/d) × √F", unrounded, display.fixed(exclusion.unrounded, 3), clause),
            Step("Exclusion value, rounded", "(P/d) × √F, with P in whole mW, to one decimal", rounded, value, clause),
        ]

    def threshold_working(self, assessment: Assessment, threshold: str) -> Iterator[Step]:
        row, figures = assessment.row, self.figures
        mm, limit = self.whole_mm(row.distance_cm), figures.highest_value[row.conditions.use.body_part]
        yield from power_steps(self.clause, row)
        formula = say("methods.kdb-447498.distance", nearest_mm=figures.nearest_mm)
        yield Step("Distance", formula, "", f"{mm} mm", self.clause)
        _, mhz, step = self.lowest(row.radiated.span, mm, limit)
        far, start, slope = figures.step_a_mm, figures.steps_from_mhz, figures.mhz_per_mw
        if step == "a":
            formula, numbers = "N × d/√F", f"{limit} × {mm}/√({given(mhz / 1000)})"
        elif step == "b":
            formula = f"N × {far}/√F + (d − {far}) × min(f, {figures.corner_mhz})/{slope}"
            numbers = f"{limit} × {far}/√({given(round(mhz, 3) / 1000)}) + ({mm} − {far}) × "
            numbers += f"{given(min(round(mhz, 3), figures.corner_mhz))}/{slope}"
        else:
            further = f" + ({mm} − {far}) × {start}/{slope}" if mm > far else ""
            halved = "" if mm > far else " / 2"
            at_start = say("methods.kdb-447498.step-b-threshold", mhz=start, distance_mm=max(mm, far))
            formula = f"({at_start}) × (1 + log({start}/f)){halved}"
            numbers = f"({limit} × {far}/√({start / 1000}){further}) × (1 + log({start}/{given(mhz)})){halved}"
        title = say("methods.threshold.at-frequency", mhz=given(round(mhz, 3)))
        yield Step(title, f"threshold = {formula}", numbers, threshold, f"{self.clause} {step})")

    def share_working(self, assessment: Assessment) -> Step | None:
        if assessment.passes and not assessment.exclusion and self._is_from_start(assessment):
            formula = say("methods.kdb-447498.fixed-share", distance_mm=self.figures.step_a_mm)
            return share_step(assessment, formula, "")
        return super().share_working(assessment)

    def _is_from_start(self, assessment: Assessment) -> bool:
        return assessment.row.radiated.span[0] >= self.figures.steps_from_mhz

    def formulas(self, assessment: Assessment) -> Formulas:
        figures, body_part = self.figures, assessment.row.conditions.use.body_part
        limit, far, start = figures.highest_value[body_part], figures.step_a_mm, figures.steps_from_mhz
        low, high = assessment.row.radiated.span
        mm = f"MAX(ROUNDUP(10*{{distance_cm}}*(1-{NOISE:.0E})-0.5,0),{figures.nearest_mm})"
        root = f"SQRT({given(high)}/1000)"
        frequencies = [given(high)]
        if (bottom := max(low, start)) < min(high, figures.corner_mhz):
            # Where step b) is least moves with the distance: see `lowest`.
            least = f"({limit}*{far}*SQRT(1000)*{figures.mhz_per_mw}/(2*({mm}-{far})))^(2/3)"
            frequencies.append(f"MEDIAN({given(bottom)},{least},{given(high)})")
        step_b = ",".join(
            f"{limit}*{far}/SQRT({mhz}/1000)+({mm}-{far})*MIN({mhz},{figures.corner_mhz})/{figures.mhz_per_mw}"
            for mhz in frequencies
        )
        from_start = f"IF({mm}<={far},{limit}*{mm}/{root},MIN({step_b}))"
        unrounded = Formulas("{power_mw}", from_start, f"{figures.other_share}*{{value}}/{{threshold}}", IS_CLOSE)
        if not self._is_from_start(assessment):
            at_start = f"{limit}*{far}/SQRT({start}/1000)+(MAX({mm},{far})-{far})*{start}/{figures.mhz_per_mw}"
            step_c = f"({at_start})*(1+LOG10({start}/{given(min(high, start))}))/IF({mm}<={far},2,1)"
            return unrounded._replace(threshold=f"MIN({step_c},{from_start})" if high >= start else step_c)
        rounded = f"ROUND(ROUND({{value}}*(1+{NOISE:.0E}),0)/{mm}*{root}*(1+{NOISE:.0E}),1)"
        return unrounded._replace(
            share=f"IF({mm}<={far},{figures.step_a_share[body_part]}*{{value}}/{{threshold}},{figures.other_share})",
            passes=f"IF({mm}<={far},{rounded}<={limit},{unrounded.passes})",
            exclusion_value=f'IF({mm}<={far},{{value}}/{mm}*{root},"")',
            rounded_exclusion_value=f'IF({mm}<={far},{rounded},"")',
        )
