"""The working of any computed figure: its formula, the numbers in it, and the clause that it comes from."""

import math
from collections.abc import Callable

from labmpe.exposure import display, physics
from labmpe.exposure.errors import BadInput, quote
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.methods.mpe import (
    density_step,
    limit_steps,
    loop_steps,
    min_distance_step,
    ratio_step,
    ratio_steps,
)
from labmpe.exposure.power.working import eirp_steps, gain_steps, power_steps, total_steps
from labmpe.exposure.result import Group, RegimeResult, Row
from labmpe.exposure.steps import OET_65, Step, precise
from labmpe.exposure.working.exemption import exemption_steps, measured_steps, several_sources_steps
from labmpe.exposure.working.max_gain import max_gain_steps
from labmpe.messages import say

__all__ = ["FIGURES", "Step", "group_working", "regime_working", "row_working"]


def _method_steps(regime_result: RegimeResult, row: Row) -> list[Step]:
    """From the readings to the verdict, by whatever method decides."""
    return [*eirp_steps(row.radiated), *(ratio_steps(row) if row.mpe_applies else exemption_steps(regime_result, row))]


_STEPS: dict[str, Callable[[RegimeResult, Row], list[Step]]] = {
    "total": lambda _, row: total_steps(row.radiated),
    "power": lambda _, row: power_steps(row.radiated),
    "gain": lambda _, row: gain_steps(row.radiated),
    "eirp": lambda _, row: eirp_steps(row.radiated),
    "density": lambda _, row: [*eirp_steps(row.radiated), density_step(row)],
    "limit": lambda _, row: limit_steps(row),
    "ratio": lambda _, row: [*eirp_steps(row.radiated), *ratio_steps(row)],
    "min_distance": lambda _, row: [ratio_step(row), min_distance_step(row)],
    "max_gain": max_gain_steps,
    "exemption": exemption_steps,
    "method": _method_steps,
}
FIGURES = tuple(_STEPS)


def row_working(regime_result: RegimeResult, row: Row, figure: str) -> list[Step]:
    """The steps that lead to one of FIGURES. The last is the figure itself, or else a caution about it."""
    if figure not in _STEPS:
        raise BadInput.at("figure", say("calculation.unknown-figure", figure=quote(figure), figures=", ".join(FIGURES)))
    return measured_steps(row) if row.radiated.is_measured else _STEPS[figure](regime_result, row)


def group_working(regime_result: RegimeResult, group: Group) -> list[Step]:
    steps = [*_sum_steps(regime_result, group), _group_distance_step(group)] if _is_by_ratios(group) else []
    if not group.mpe_applies:
        steps += several_sources_steps(regime_result, group)
    return steps + _loop_sum_steps(group)


def _is_by_ratios(group: Group) -> bool:
    return group.mpe_applies or group.verdict == "fail"


def regime_working(regime_result: RegimeResult) -> list[Step]:
    """Its highest ratio, its margin and its minimum distance, each from the row or group that sets it.

    Where another method decides, the working of what decides, and its margin.
    """
    if not regime_result.mpe_applies and not regime_result.decided_by_ratio and (part := regime_result.deciding):
        steps = (
            group_working(regime_result, part)
            if isinstance(part, Group)
            else row_working(regime_result, part, "method")
        )
        return [*steps, *_margin_steps(part), *_worst_loop_steps(regime_result)]
    if regime_result.ratio is None or (worst := regime_result.worst) is None:
        return [
            Step(
                "Highest ratio",
                say("calculation.ratio.no-row-has-limit", standard=regime_result.regime.name),
                "",
                "none",
                "",
            )
        ]
    parts: list[Group | Row] = [*regime_result.groups, *regime_result.rows]
    farthest = max(parts, key=lambda part: part.min_distance_cm or 0)
    formula = "margin = −10·log(highest ratio), rounded down"
    margin = f"{display.margin_db(regime_result.ratio)} dB"
    return [
        *(_sum_steps(regime_result, worst) if isinstance(worst, Group) else [_worst_row_step(worst)]),
        Step("Margin", formula, f"−10·log({precise(regime_result.ratio)})", margin, ""),
        _group_distance_step(farthest)
        if isinstance(farthest, Group)
        else min_distance_step(farthest, say("calculation.distance.of", place=farthest.radiated.place.label)),
        *_worst_loop_steps(regime_result),
    ]


def _margin_steps(part: Group | Row) -> list[Step]:
    if (outcome := part.outcome) is None or outcome.margin_db is None:
        return []
    factor = 20 if outcome.unit in physics.FIELD_UNITS else 10
    formula = say("calculation.margin.formula", factor=factor)
    numbers = f"{factor}·log({precise(outcome.value / outcome.usage)} / {precise(outcome.value)})"
    title = say("calculation.margin.of", place=outcome.place.label)
    return [Step(title, formula, numbers, f"{outcome.margin_text} dB", "")]


def _worst_loop_steps(regime_result: RegimeResult) -> list[Step]:
    """Why the figures before these do not hold, if they do not."""
    if rows := [row for row in regime_result.rows if row.needs_measured_field]:
        row = max(rows, key=lambda row: row.loop_ratio or 0)
        return [step._replace(title=f"{row.radiated.place.label}. {step.title}") for step in loop_steps(row)]
    return next((_loop_sum_steps(group) for group in regime_result.groups if group.needs_measured_field), [])


def _loop_sum_steps(group: Group) -> list[Step]:
    if not (terms := group.loop_terms):
        return []
    title = say("calculation.loop.sum-needs-h" if group.needs_measured_field else "calculation.loop.sum")
    formula = say("calculation.loop.sum-formula")
    return [Step(title, formula, " + ".join(map(precise, terms)), display.ratio(math.fsum(terms)), "")]


def _worst_row_step(row: Row) -> Step:
    return ratio_step(row)._replace(title=say("calculation.ratio.highest", place=row.radiated.place.label))


def _sum_steps(regime_result: RegimeResult, group: Group) -> list[Step]:
    steps = [_worst_row_step(regime_result.rows[index]) for index in group.worst_rows]
    if group.ratio is None:
        return steps
    title = "Sum of ratios" if group.mpe_applies else say("calculation.ratio.sum-for-information")
    numbers = " + ".join(precise(member.ratio) for member in group.members if member.ratio)
    return [*steps, Step(title, "Σ of each radio's highest ratio", numbers, display.ratio(group.ratio), OET_65)]


def _group_distance_step(group: Group) -> Step:
    title = say("calculation.distance.of", place=group.place.label)
    if group.min_distance_cm is None:
        return Step(title, say("calculation.distance.no-limit"), "", "none", "")
    squares = " + ".join(f"{precise(member.min_distance_cm)}²" for member in group.members if member.min_distance_cm)
    formula = "R = √(Σ of each radio's greatest minimum distance²), rounded up"
    return Step(title, formula, f"√({squares})", f"{display.distance(group.min_distance_cm)} cm", OET_65)


keep_former_names(__name__)
