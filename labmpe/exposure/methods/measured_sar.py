"""A SAR that was measured elsewhere, compared with the regime's limit. The figures are in regimes/rules/sar-*.toml."""

from collections.abc import Iterator, Sequence
from typing import Any

from labmpe.exposure import display
from labmpe.exposure.display import given
from labmpe.exposure.evaluation.schema import BODY_PART_NAMES, SAR_KEYS, BodyPart
from labmpe.exposure.findings import Finding
from labmpe.exposure.methods.assessment import BODY_PARTS_IN_WORDS, Assessment, Formulas, is_within
from labmpe.exposure.methods.exemption import lies_within, share_formula, share_step
from labmpe.exposure.methods.measured import Measured, about_row, reading
from labmpe.exposure.methods.row import Row
from labmpe.exposure.methods.rule import PrintedTable, Rule
from labmpe.exposure.regimes import ENVIRONMENT_NAMES
from labmpe.exposure.regimes.thresholds import Source, Thresholds
from labmpe.exposure.steps import Step
from labmpe.messages import say

_OVER_1_G, _OVER_10_G = SAR_KEYS
_GRAMS = {_OVER_1_G: 1, _OVER_10_G: 10}
_BODY_PARTS: tuple[BodyPart, ...] = ("head-and-trunk", "limb")


def build(data: Thresholds, clause: str, standing: str) -> Rule:
    rows = tuple((BODY_PART_NAMES[part], *map(given, data.figures[part].values())) for part in _BODY_PARTS)
    table = PrintedTable("SAR limits (W/kg)", ("Body part", "Mass (g)", *ENVIRONMENT_NAMES.values()), rows)
    method = MeasuredSar(data.figures, clause, data.sources["limits"])
    return Rule(data, clause, method.sources, measured=method, tables=(table,))


class MeasuredSar(Measured):
    id, name, quantity, unit, keys = "measured-sar", "Measured SAR", "SAR", "W/kg", SAR_KEYS
    share_statement = "a measured SAR counts with its value over its limit."
    mass_statement = "A value over 1 g may be used in place of a value over 10 g."

    def __init__(self, figures: dict[str, Any], clause: str, source: Source) -> None:
        self.figures, self.clause, self.standing, self.sources = figures, clause, source.standing, (source,)
        body, limb = (figures[part] for part in _BODY_PARTS)
        self.opening_statement = (
            f"from {figures['mhz'][0]} MHz to {figures['mhz'][1] / 1000:g} GHz, the reported SAR at most"
        )
        self.statement = (
            f"{self.opening_statement} {body['general']} W/kg over {body['grams']} g in the head and trunk, or "
            f"{limb['general']} W/kg over {limb['grams']} g in a limb. For occupational exposure the limits are "
            f"{body['occupational']} and {limb['occupational']} W/kg. {self.mass_statement}"
        )

    def statement_for(self, used: Sequence[Assessment]) -> str:
        row = used[0].row
        grams, environment = self._limits(row)["grams"], ENVIRONMENT_NAMES[row.conditions.use.environment].lower()
        where = f"{BODY_PARTS_IN_WORDS[self._body_part(row)]} ({environment} exposure)"
        statement = f"{self.opening_statement} {given(used[0].threshold)} W/kg over {grams} g in {where}."
        return f"{statement} {self.mass_statement}" if any(self.grams(each) != grams for each in used) else statement

    def share_statement_for(self, counted: Sequence[Assessment]) -> str:
        row = counted[0].row
        if not row.is_shared_against_other_limit:
            return self.share_statement
        limit = self._limits(row)[environment := row.conditions.share_environment]
        return f"a measured SAR counts with its value over {limit} W/kg ({ENVIRONMENT_NAMES[environment].lower()})."

    def grams(self, assessment: Assessment) -> int:
        """The mass that its value is averaged over."""
        key = self._key(assessment.row)
        assert key
        return _GRAMS[key]

    @staticmethod
    def _body_part(row: Row) -> BodyPart:
        """An implant counts as head and trunk."""
        return "limb" if row.conditions.use.body_part == "limb" else "head-and-trunk"

    def _limits(self, row: Row) -> dict[str, float]:
        limits: dict[str, float] = self.figures[self._body_part(row)]
        return limits

    def _key(self, row: Row) -> str | None:
        """The average over 1 g is never below that over 10 g, so it may stand in. The reverse is not safe."""
        keys = (_OVER_10_G, _OVER_1_G) if self._limits(row)["grams"] == 10 else (_OVER_1_G,)
        return next((key for key in keys if reading(row, key) is not None), None)

    def obstacle(self, row: Row) -> Finding | None:
        regime, span = row.conditions.regime.name, row.radiated.span
        if not lies_within(span, self.figures["mhz"]):
            fact = say(
                "findings.outside-regime.fact.sar",
                standard=regime,
                covered_mhz=display.span(self.figures["mhz"]),
                mhz=display.span(span),
            )
            advice = say("findings.outside-regime.advice.enter-power-or-field")
            return about_row("outside-regime", "error", row, fact, "mhz", advice)
        if self._key(row) is None:
            fact, advice = say("findings.wrong-sar-mass.fact", standard=regime), say("findings.wrong-sar-mass.advice")
            return about_row("wrong-sar-mass", "error", row, fact, _OVER_1_G, advice)
        return None

    def assess(self, row: Row) -> Assessment | None:
        if (key := self._key(row)) is None or self.obstacle(row):
            return None
        value, limits = reading(row, key) or 0.0, self._limits(row)
        limit = float(limits[row.conditions.use.environment])
        return Assessment(
            method=self,
            row=row,
            value=value,
            threshold=limit,
            verdict="pass" if is_within(value, limit) else "fail",
            share=value / limits[row.conditions.share_environment],
            mhz=row.radiated.span[1],
            distance_cm=row.distance_cm,
            quantity=say("methods.sar.quantity", grams=_GRAMS[key]),
            unit=self.unit,
            sources=self.sources,
        )

    def findings(self, assessment: Assessment) -> Iterator[Finding]:
        row = assessment.row
        over_1_g, over_10_g = (reading(row, key) for key in SAR_KEYS)
        if over_1_g is not None and over_10_g is not None and over_10_g > over_1_g:
            fact = say("findings.sar-swapped.fact", over_10_g=given(over_10_g), over_1_g=given(over_1_g))
            decides = assessment.passes and not is_within(over_10_g, assessment.threshold)
            advice = say("findings.sar-swapped.advice")
            yield about_row("sar-swapped", "error" if decides else "warning", row, fact, _OVER_1_G, advice)

    def working(self, assessment: Assessment) -> list[Step]:
        row, unit = assessment.row, self.unit
        which = say(
            "methods.sar.limit",
            body_part=BODY_PART_NAMES[self._body_part(row)],
            grams=self._limits(row)["grams"],
            environment=ENVIRONMENT_NAMES[row.conditions.use.environment],
        )
        as_given = say("methods.sar.as-reported")
        return [
            Step(
                assessment.quantity, as_given, "", f"{given(assessment.value)} {unit}", row.radiated.mode.evidence or ""
            ),
            Step("Limit", which, "", f"{given(assessment.threshold)} {unit}", self.clause),
            self.verdict_step(assessment),
        ]

    def limit_working(self, assessment: Assessment) -> list[Step]:
        return []

    def share_working(self, assessment: Assessment) -> Step:
        environment = assessment.row.conditions.share_environment
        formula = share_formula("SAR / limit", environment)
        return share_step(
            assessment, formula, f"{given(assessment.value)} / {self._limits(assessment.row)[environment]}"
        )

    def formulas(self, assessment: Assessment) -> Formulas:
        row = assessment.row
        share = f"{{value}}/{self._limits(row)[row.conditions.share_environment]}"
        return Formulas(f"{{{self._key(row)}}}", given(assessment.threshold), share)
