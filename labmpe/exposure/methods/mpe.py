"""MPE: the far-field power density of FCC OET Bulletin 65, compared with the regime's limit from 20 cm."""

from labmpe.exposure import display, physics
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM, given
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.methods import loop
from labmpe.exposure.methods.assessment import Assessment, Method, Verdict
from labmpe.exposure.methods.exemption import share_formula, share_step
from labmpe.exposure.methods.row import Conditions, Row
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.regimes import Environment, Regime
from labmpe.exposure.regimes.limits import FIELD_UNITS
from labmpe.exposure.regimes.thresholds import Source
from labmpe.exposure.steps import OET_65, Step, cell_formula, cell_numbers, precise
from labmpe.messages import say

_PLANE_WAVE = {"E": "{}² / 377", "H": "377 × {}²", "B": "377 × ({} / (0.4 × π))²"}


def far_field_row(conditions: Conditions, radiated: RadiatedPower, distance_cm: float, excess_db: float) -> Row:
    """Where MPE cannot judge the row, its far-field figures are information, and it is inconclusive so far."""
    if radiated.eirp_dbm is None:
        return Row(radiated, distance_cm, None, None, None, None, False, conditions)
    eirp_mw = physics.from_db(radiated.eirp_dbm + excess_db)
    density = physics.density_mw_cm2(eirp_mw, distance_cm)
    limit = conditions.table.lowest(radiated.span)
    ratio = density / limit.mw_cm2 if limit else None
    if ratio is None or distance_cm < SHORTEST_MPE_DISTANCE_CM or conditions.use.body_part == "implant":
        row = Row(radiated, distance_cm, eirp_mw, density, limit, ratio, False, conditions)
        if conditions.close_mpe and conditions.close_mpe.allows(row):
            row.mpe_applies, row.verdict = True, "pass"
        return row
    verdict: Verdict = "pass" if ratio <= 1 else "fail"
    return Row(radiated, distance_cm, eirp_mw, density, limit, ratio, True, conditions, verdict)


class Mpe(Method):
    id, name, kind, quantity, unit = "mpe", "MPE", "mpe", "S", "mW/cm²"

    def __init__(self, regime: Regime, environment: Environment) -> None:
        table = regime.tables[environment]
        self.clause, self.standing = table.clause, table.standing or regime.limits_standing
        self.sources = (Source("The limits", self.standing),)

    def assess(self, row: Row) -> Assessment | None:
        if not row.mpe_applies or row.limit is None or row.density_mw_cm2 is None:
            return None
        return Assessment(
            method=self,
            row=row,
            value=row.density_mw_cm2,
            threshold=row.limit.mw_cm2,
            verdict=row.verdict,
            share=row.density_mw_cm2 / limit.mw_cm2 if (limit := row.share_limit) else None,
            mhz=row.limit.mhz,
            distance_cm=row.distance_cm,
            quantity=self.quantity,
            unit=self.unit,
            sources=self.sources,
        )

    def working(self, assessment: Assessment) -> list[Step]:
        return ratio_steps(assessment.row)

    def share_working(self, assessment: Assessment) -> Step | None:
        row, conditions = assessment.row, assessment.row.conditions
        if row.share_limit is None:
            return None
        scale = conditions.regime.units_per_mw_cm2
        numbers = f"{precise(assessment.value * scale)} / {precise(row.share_limit.mw_cm2 * scale)}"
        return share_step(assessment, share_formula("S / limit", conditions.share_environment), numbers)


def ratio_steps(row: Row) -> list[Step]:
    return [density_step(row), *limit_steps(row), ratio_step(row), *loop_steps(row)]


def _density(row: Row, mw_cm2: float) -> str:
    return f"{display.density(mw_cm2 * row.conditions.regime.units_per_mw_cm2)} {row.conditions.regime.density_unit}"


def density_step(row: Row) -> Step:
    if row.eirp_mw is None or row.density_mw_cm2 is None:
        return Step("Power density", say("calculation.density.measured"), "", "none", "")
    if row.conditions.regime.units_per_mw_cm2 == 1:
        code, eirp, distance = "calculation.density.in-mw-and-cm", row.eirp_mw, row.distance_cm
    else:
        code, eirp, distance = "calculation.density.in-w-and-m", row.eirp_mw / 1000, row.distance_cm / 100
    formula = say(code, formula="S = EIRP / (4πd²)")
    numbers = f"{precise(eirp)} / (4 × π × {given(distance)}²)"
    return Step("Power density", formula, numbers, _density(row, row.density_mw_cm2), OET_65)


def limit_steps(row: Row) -> list[Step]:
    table, span, limit = row.conditions.table, row.radiated.span, row.limit
    if limit is None:
        formula = say("calculation.limit.outside-table", covered_mhz=display.span(table.span), mhz=display.span(span))
        return [Step("Limit", formula, "", "none", table.clause)]
    is_density, mhz = limit.quantity == "S", given(limit.mhz)
    if span[0] < span[1]:
        title = say(
            "calculation.limit.lowest" if is_density else "calculation.limit.field-lowest",
            mhz=mhz,
            span_mhz=display.span(span),
        )
    else:
        title = say("calculation.limit.at" if is_density else "calculation.limit.field-at", mhz=mhz)
    formula = f"{limit.quantity} = {cell_formula(limit.cell)}"
    numbers = cell_numbers(limit.cell, limit.mhz) if limit.cell.n else ""
    if is_density:
        return [Step(title, formula, numbers, _density(row, limit.mw_cm2), table.clause)]
    field = precise(limit.cell.at(limit.mhz)) if limit.cell.n else limit.cell.text
    conversion = _PLANE_WAVE[limit.quantity] + (" / 10" if row.conditions.regime.units_per_mw_cm2 == 1 else "")
    return [
        Step(title, formula, numbers, f"{field} {FIELD_UNITS[limit.quantity]}", table.clause),
        Step(
            "Limit, as a plane-wave power density",
            f"S = {conversion.format(limit.quantity)}",
            conversion.format(field),
            _density(row, limit.mw_cm2),
            OET_65,
        ),
    ]


def ratio_step(row: Row) -> Step:
    if row.limit is None or row.density_mw_cm2 is None:
        return Step("Ratio", say("calculation.ratio.no-limit"), "", "none", row.conditions.table.clause)
    scale = row.conditions.regime.units_per_mw_cm2
    is_implant = row.conditions.use.body_part == "implant"
    title = (
        "Ratio" if row.mpe_applies else say("calculation.ratio.in-implant" if is_implant else "calculation.ratio.close")
    )
    numbers = f"{precise(row.density_mw_cm2 * scale)} / {precise(row.limit.mw_cm2 * scale)}"
    return Step(title, "ratio = S / limit", numbers, display.ratio(row.ratio), row.conditions.table.clause)


def loop_steps(row: Row) -> list[Step]:
    """Empty unless a loop's field would raise the ratio."""
    if row.loop_ratio is None or row.ratio is None:
        return []
    formula = say("calculation.loop.ratio-formula", formula="ratio × (R/d)⁴")
    numbers = f"{precise(row.ratio)} × ({precise(loop.reach_cm(row.radiated))}/{given(row.distance_cm)})^4"
    title = say("calculation.loop.ratio-needs-h" if row.needs_measured_field else "calculation.loop.ratio")
    return [Step(title, formula, numbers, display.ratio(row.loop_ratio), "")]


def min_distance_step(row: Row, title: str = "Minimum distance") -> Step:
    if row.ratio is None:
        return Step(title, say("calculation.distance.no-limit"), "", "none", "")
    numbers = f"{given(row.distance_cm)} × √({precise(row.ratio)})"
    return Step(title, "R = d × √(ratio), rounded up", numbers, f"{display.distance(row.min_distance_cm)} cm", OET_65)


keep_former_names(__name__)
