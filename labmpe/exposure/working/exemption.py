"""The working of the methods other than MPE, for one row and for radios together."""

from labmpe.exposure import display
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.result import Group, RegimeResult, Row
from labmpe.exposure.steps import Step, precise
from labmpe.messages import say


def exemption_steps(regime_result: RegimeResult, row: Row) -> list[Step]:
    """Each exemption in turn, up to the first that holds."""
    steps: list[Step] = []
    for rule in regime_result.conditions.rules:
        # A rule for the other side of 20 cm would only say that it does not apply.
        if rule.inputs_working or any(_is_for(row, method.covers_close_rows) for method in rule.exemptions):
            steps += rule.inputs_working(row) if rule.inputs_working else ()
            for method in rule.exemptions:
                assessment = method.assess(row)
                steps += assessment.working if assessment else [method.not_valid_step()]
                if assessment and assessment.passes:
                    return steps
    return steps or [Step("Exemption", say("methods.no-exemption", standard=regime_result.regime.name), "", "none", "")]


def _is_for(row: Row, covers_close_rows: bool) -> bool:
    return row.is_close == covers_close_rows


def measured_steps(row: Row) -> list[Step]:
    if assessment := row.decided_by:
        return assessment.working
    obstacles = (method.obstacle(row) for method in row.conditions.measured if method.reads(row))
    reason = next((each.fact.removesuffix(".") for each in obstacles if each), say("methods.no-limit"))
    return [Step("Measured value", reason, "", "not evaluated", "")]


def several_sources_steps(regime_result: RegimeResult, group: Group) -> list[Step]:
    """Each radio's highest share, and their sum."""
    steps = list(map(_share_step, (member.counted_row for member in group.members)))
    if rule := regime_result.conditions.sum_rule:
        return [*steps, *rule.working(group.sums)]
    if group.sums.share is None:
        return [*steps, Step("Sum of shares", say("methods.share.no-sum"), "", "none", "")]
    numbers = " + ".join(precise(share or 0) for share in group.sums.shares)
    value = say(
        "methods.share.sum-within" if group.passes_by_shares else "methods.share.sum-over",
        total=display.ratio(group.sums.share),
    )
    return [*steps, Step("Sum of shares", "Σ of each radio's highest share", numbers, value, "")]


def _share_step(row: Row) -> Step:
    if (counted := row.counted_by) and (step := counted.method.share_working(counted)):
        return step
    return Step(say("methods.share.title", place=row.radiated.place.label), say("methods.share.none"), "", "none", "")


keep_former_names(__name__, now_in=("methods.fcc_1307", "exemptions"))
