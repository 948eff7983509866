"""An electric or magnetic field that was measured at the separation distance, compared with the regime's limits.

The limits are those of the regime's table, and below that table those in regimes/rules/fields-*.toml.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from labmpe.exposure import display, physics
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM, given
from labmpe.exposure.evaluation.schema import FIELD_KEYS
from labmpe.exposure.findings import Finding, about_mode
from labmpe.exposure.methods.assessment import NOISE, Assessment, Formulas, Verdict, is_within
from labmpe.exposure.methods.exemption import lies_within, share_formula, share_step, typeset_cell
from labmpe.exposure.methods.measured import Measured, about_row, reading
from labmpe.exposure.methods.row import Row
from labmpe.exposure.methods.rule import PrintedTable, Rule
from labmpe.exposure.physics import Span
from labmpe.exposure.regimes import ENVIRONMENT_NAMES, Environment
from labmpe.exposure.regimes.limits import FIELD_UNITS, QUANTITY_NAMES, Cell, LimitTable
from labmpe.exposure.regimes.thresholds import Source, Thresholds, lowest_cell, overlapping, parse_ranges
from labmpe.exposure.steps import Step, cell_formula, cell_numbers, precise
from labmpe.messages import say

_KEYS = dict(zip("EH", FIELD_KEYS, strict=True))


class FieldLimit(NamedTuple):
    value: float
    """In V/m or A/m."""
    mhz: float
    quantity: str
    """Of the table's cell that gives it: E, H, B or S."""
    cell: Cell
    clause: str


class Comparison(NamedTuple):
    """One field of a row, with its limit."""

    field: str
    """E or H."""
    value: float
    limit: FieldLimit

    @property
    def quotient(self) -> float:
        return self.value / self.limit.value


def build(data: Thresholds, clause: str, standing: str) -> Rule:
    method = MeasuredField(data.figures, clause, data.sources)
    tables = tuple(
        PrintedTable(
            say("methods.field.table-title", environment=name),
            ("Field", "f (MHz)", "Limit"),
            tuple(
                (f"{field} ({FIELD_UNITS[field]})", f"{low}–{high}", cell.text)
                for field in _KEYS
                for low, high, cell in method.low_ranges[environment, field]
            ),
        )
        for environment, name in ENVIRONMENT_NAMES.items()
        if environment in data.figures
    )
    return Rule(data, clause, tuple(data.sources.values()), measured=method, tables=tables, uses_limit_tables=True)


def _table_limits(table: LimitTable, field: str, span: Span) -> Iterator[FieldLimit]:
    """The table's own E or H; else H from B; else the field of a plane wave at the table's S."""
    for line in table.ranges:
        low, high = max(line.low_mhz, table.applies_from_mhz, span[0]), min(line.high_mhz, span[1])
        if low > high or line.high_mhz <= table.applies_from_mhz:
            continue
        quantity = next(each for each in ("ESHB" if field == "E" else "HBSE") if each in line.cells)
        for mhz in (low, high):
            value = line.cells[quantity].at(mhz)
            if quantity != field:
                e_v_m = physics.electric_field_v_m(table.as_density(quantity, value))
                value = e_v_m if field == "E" else physics.magnetic_field_a_m(e_v_m)
            yield FieldLimit(value, float(mhz), quantity, line.cells[quantity], table.clause)


class MeasuredField(Measured):
    id, name, quantity, unit, keys = "measured-field", "Measured field", "E or H", "V/m", FIELD_KEYS

    def __init__(self, figures: dict[str, Any], clause: str, sources: dict[str, Source]) -> None:
        self.figures, self.clause, self.sources, self.standing = figures, clause, sources, sources["table"].standing
        self.low_ranges = {
            (environment, field): parse_ranges(figures.get(environment, {}).get(field, ()))
            for environment in ENVIRONMENT_NAMES
            for field in _KEYS
        }
        self.from_cm: float = figures.get("near_up_to_from_cm", 0)
        self.statement = self._statement()
        self.share_statement = (
            "a measured field counts with the square of its value over its limit, for the field that is nearer its "
            f"limit. Below {figures['linear_below_mhz']} MHz the quotient is not squared."
        )

    def _statement(self) -> str:
        figures, from_cm = self.figures, f" from {self.from_cm} cm" if self.from_cm else ""
        return (
            "the electric field *E* and the magnetic field *H* at the separation distance, each at most its limit. "
            f"Under 20 cm this applies only above {figures['near_above_mhz'] / 1000:g} GHz, or up to "
            f"{figures['near_up_to_mhz']} MHz{from_cm}. Below {figures['both_fields_below_mhz']} MHz, *H* "
            "must be measured."
        )

    def statement_for(self, assessments: Sequence[Assessment]) -> str:
        """With the ranges below the regime's table that were used, since a report prints only that table."""
        used = {
            (field, each): None
            for field in _KEYS
            for row in (assessment.row for assessment in assessments)
            for each in overlapping(self.low_ranges[row.conditions.use.environment, field], row.radiated.span)
        }
        limits = "; ".join(
            f"*{field}* at most {typeset_cell(cell)} {FIELD_UNITS[field]} from {low} to {high} MHz"
            for field, (low, high, cell) in used
        )
        return (
            f"{self.statement} With *f* in MHz, the lowest of these limits applies: {limits}."
            if used
            else self.statement
        )

    def _range(self, row: Row, environment: Environment) -> Span:
        low, high = row.conditions.regime.tables[environment].span
        return min([low, *(each.low_mhz for each in self.low_ranges[environment, "H"])]), high

    def obstacle(self, row: Row) -> Finding | None:
        conditions, span = row.conditions, row.radiated.span
        if not lies_within(span, known := self._range(row, conditions.use.environment)):
            fact = say(
                "findings.outside-regime.fact.field",
                standard=conditions.regime.name,
                covered_mhz=display.span(known),
                mhz=display.span(span),
            )
            advice = say("findings.outside-regime.advice.does-not-apply")
            return about_row("outside-regime", "error", row, fact, "mhz", advice)
        if conditions.use.body_part == "implant":
            fact, advice = say("findings.too-close.fact.field-in-implant"), say("findings.too-close.advice.measure-sar")
            return about_row("too-close", "error", row, fact, "distance_cm", advice)
        if row.distance_cm < self.least_distance_cm(span):
            fact = say(
                "findings.too-close.fact.field", distance_cm=given(row.distance_cm), standard=conditions.regime.name
            )
            advice = say("findings.too-close.advice.field", distance_cm=given(self.least_distance_cm(span)))
            return about_row("too-close", "error", row, f"{fact} {self._where_near()}", "distance_cm", advice)
        return None

    def _where_near(self) -> str:
        ghz, mhz = f"{self.figures['near_above_mhz'] / 1000:g}", self.figures["near_up_to_mhz"]
        if self.from_cm:
            return say("findings.too-close.fact.field-valid-from", ghz=ghz, mhz=mhz, distance_cm=self.from_cm)
        return say("findings.too-close.fact.field-valid", ghz=ghz, mhz=mhz)

    def least_distance_cm(self, span: Span) -> float:
        if span[0] > self.figures["near_above_mhz"]:
            return 0.0
        return self.from_cm if span[1] <= self.figures["near_up_to_mhz"] else SHORTEST_MPE_DISTANCE_CM

    def comparisons(self, row: Row, environment: Environment) -> list[Comparison]:
        """One for each field that was measured."""
        table = row.conditions.regime.tables[environment]
        return [
            Comparison(field, value, _limit(self, table, environment, field, row.radiated.span))
            for field, key in _KEYS.items()
            if (value := reading(row, key)) is not None
        ]

    def _nearest(self, row: Row, environment: Environment) -> Comparison:
        return max(self.comparisons(row, environment), key=lambda each: each.quotient)

    def _power(self, row: Row) -> int:
        """The power of the quotient that is the share."""
        return 1 if row.radiated.span[0] < self.figures["linear_below_mhz"] else 2

    def _needs_both(self, row: Row) -> bool:
        return bool(row.radiated.span[0] < self.figures["both_fields_below_mhz"])

    def _lacks_h(self, row: Row) -> bool:
        return self._needs_both(row) and reading(row, _KEYS["H"]) is None

    def assess(self, row: Row) -> Assessment | None:
        if not self.reads(row) or self.obstacle(row):
            return None
        conditions = row.conditions
        field, value, limit = self._nearest(row, conditions.use.environment)
        verdict: Verdict = "inconclusive" if self._lacks_h(row) else "pass"
        verdict = verdict if is_within(value, limit.value) else "fail"
        share = None
        if verdict != "inconclusive" and lies_within(row.radiated.span, self._range(row, conditions.share_environment)):
            share = self._nearest(row, conditions.share_environment).quotient ** self._power(row)
        return Assessment(
            method=self,
            row=row,
            value=value,
            threshold=limit.value,
            verdict=verdict,
            share=share,
            mhz=limit.mhz,
            distance_cm=row.distance_cm,
            quantity=field,
            unit=FIELD_UNITS[field],
            sources=self._sources(row),
        )

    def _sources(self, row: Row) -> tuple[Source, ...]:
        span, environment, start = row.radiated.span, row.conditions.use.environment, row.conditions.table.span[0]
        keys = ["low_ranges"] if overlapping(self.low_ranges[environment, "H"], span) else []
        if span[1] >= start:
            keys += ["table", *(f"{environment}_{each.field}" for each in self.comparisons(row, environment))]
        return tuple(self.sources[key] for key in keys if key in self.sources)

    def findings(self, assessment: Assessment) -> Iterator[Finding]:
        row, radiated = assessment.row, assessment.row.radiated
        missing = [field for field, key in _KEYS.items() if reading(row, key) is None]
        if missing and self._needs_both(row):
            fact = say(
                "findings.one-field-only.fact.no-h" if self._lacks_h(row) else "findings.one-field-only.fact.no-e",
                mhz=self.figures["both_fields_below_mhz"],
            )
            key, advice = _KEYS[missing[0]], say("findings.one-field-only.advice", field=missing[0])
            yield about_mode("one-field-only", "warning", radiated.place, radiated.regimes, fact, key, advice=advice)
        inquiry = self.figures.get("inquiry")
        is_over = inquiry and assessment.verdict != "fail" and not is_within(assessment.fraction, inquiry["over"])
        if inquiry and is_over and radiated.span[0] < inquiry["below_mhz"]:
            fact = say(
                "findings.over-half-limit.fact",
                field=assessment.quantity,
                figures=assessment.outcome.text,
                percent=f"{inquiry['over']:.0%}",
                clause=self.clause,
            )
            advice = say("findings.over-half-limit.advice")
            yield about_row("over-half-limit", "warning", row, fact, _KEYS[assessment.quantity], advice)

    def clause_of(self, assessment: Assessment) -> str:
        return self._nearest(assessment.row, assessment.row.conditions.use.environment).limit.clause

    def working(self, assessment: Assessment) -> list[Step]:
        row, steps = assessment.row, []
        for comparison in self.comparisons(row, row.conditions.use.environment):
            field, evidence = comparison.field, row.radiated.mode.evidence or ""
            how = say("methods.field.as-measured", field=field, distance_cm=given(row.distance_cm))
            value = given(comparison.value)
            steps.append(Step(QUANTITY_NAMES[field], how, "", f"{value} {FIELD_UNITS[field]}", evidence))
            steps.append(_limit_step(comparison))
        last = self.verdict_step(assessment)
        if assessment.verdict == "inconclusive":
            last = last._replace(formula=say("methods.field.needs-h", formula=last.formula))
        return [*steps, last]

    def limit_working(self, assessment: Assessment) -> list[Step]:
        found = self.comparisons(assessment.row, assessment.row.conditions.use.environment)
        return [_limit_step(each) for each in found if each.limit.cell.n or each.limit.quantity != each.field]

    def share_working(self, assessment: Assessment) -> Step | None:
        if assessment.share is None:
            return None
        row = assessment.row
        field, value, limit = self._nearest(row, row.conditions.share_environment)
        form = "({})²" if self._power(row) == 2 else "{}"
        formula = share_formula(form.format(f"{field} / limit"), row.conditions.share_environment)
        return share_step(assessment, formula, form.format(f"{given(value)} / {precise(limit.value)}"))

    def formulas(self, assessment: Assessment) -> Formulas:
        row = assessment.row

        def highest_quotient(environment: Environment) -> str:
            quotients = (f"{{{_KEYS[each.field]}}}/{each.limit.value!r}" for each in self.comparisons(row, environment))
            return f"MAX({','.join(quotients)})"

        environment = row.conditions.use.environment
        first, *others = self.comparisons(row, environment)
        value, threshold = f"{{{_KEYS[first.field]}}}", repr(first.limit.value)
        for other in others:
            is_first = f"{value}/{threshold}>={{{_KEYS[other.field]}}}/{other.limit.value!r}"
            value = f"IF({is_first},{value},{{{_KEYS[other.field]}}})"
            threshold = f"IF({is_first},{threshold},{other.limit.value!r})"
        has_share = assessment.share is not None
        return Formulas(
            value=value,
            threshold=threshold,
            share=f"{highest_quotient(row.conditions.share_environment)}^{self._power(row)}" if has_share else None,
            valid=f"{{distance_cm}}>={given(self.least_distance_cm(row.radiated.span))}",
            passes="FALSE" if self._lacks_h(row) else f"{highest_quotient(environment)}<=1+{NOISE:.0E}",
        )


def _limit_step(comparison: Comparison) -> Step:
    field, value, limit = comparison
    formula, numbers = f"{limit.quantity} = {cell_formula(limit.cell)}", cell_numbers(limit.cell, limit.mhz)
    if limit.quantity != field:
        is_from_b = (field, limit.quantity) == ("H", "B")
        formula = say(
            "methods.field.from-flux-density" if is_from_b else "methods.field.from-plane-wave",
            formula=formula,
            field=field,
        )
        numbers = ""
    shown = f"{display.compared(value, limit.value, FIELD_UNITS[field])[1]} {FIELD_UNITS[field]}"
    title = say("methods.field.limit", field=field, mhz=given(limit.mhz))
    return Step(title, formula, numbers if limit.cell.n else "", shown, limit.clause)


@lru_cache(maxsize=4096)
def _limit(method: MeasuredField, table: LimitTable, environment: Environment, field: str, span: Span) -> FieldLimit:
    """The lowest over the span, which must lie within the limits' range."""
    limits = list(_table_limits(table, field, span))
    if ranges := overlapping(method.low_ranges[environment, field], span):
        value, mhz, cell = lowest_cell(ranges, span)
        limits.append(FieldLimit(value, float(mhz), field, cell, method.clause))
    return min(limits, key=lambda limit: limit.value)
