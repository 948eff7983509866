"""The notes that work out a threshold or a limit, from the calculation's own steps."""

import re
from collections.abc import Iterable, Iterator, Sequence

from labmpe.exposure import display
from labmpe.exposure.methods.assessment import Assessment
from labmpe.exposure.methods.exemption import Exemption, greater_of_power_and_eirp_steps
from labmpe.exposure.methods.measured import Measured
from labmpe.exposure.steps import Step
from reports.documents.model import Block, Column, Line, Table
from reports.documents.model.text import Styled, Text
from reports.documents.tables.notes import note
from reports.documents.tables.rows import worst_assessment

MAX_WORKINGS = 12
"""Where rows have more different thresholds than this, the rule's own tables are shorter than their workings."""

_EXPONENT = re.compile(r"\^(\((?:[^()]|\([^()]*\))*\)|[0-9]+(?:\.[0-9]+)?|x)")


def raised(formula: str) -> Text:
    """With each exponent raised, whether or not it has brackets."""
    parts = _EXPONENT.split(formula)
    return tuple(Styled("sup", re.sub(r"^\((.*)\)$", r"\1", part)) if n % 2 else part for n, part in enumerate(parts))


def step_text(step: Step) -> Text:
    """A formula leads to its numbers. A step that is described in words has those words in brackets."""
    value = step.value.replace(" ", "\u00a0")
    figures = value if step.numbers in ("", step.value.partition(" ")[0]) else f"{step.numbers} = {value}"
    if step.numbers and " = " in step.formula:
        return f"{step.title}: ", raised(f"{step.formula.removeprefix('threshold = ')} = {figures}.")
    how = step.formula[0].lower() + step.formula[1:] if step.formula[1:2].islower() else step.formula
    return f"{step.title} (", raised(f"{how}): {figures}.")


def threshold_steps(assessment: Assessment) -> tuple[Step, ...]:
    """The steps that lead to its threshold or limit, without those that a table's columns already show."""
    method = assessment.method
    if isinstance(method, Exemption):
        of_powers = set(greater_of_power_and_eirp_steps(assessment))
        steps = method.threshold_working(assessment, f"{display.milliwatts(assessment.threshold)} mW")
        return tuple(step for step in steps if step not in of_powers and (step.numbers or step.value.endswith("mW")))
    return tuple(method.limit_working(assessment)) if isinstance(method, Measured) else ()


def distinct_workings(assessments: Iterable[Assessment]) -> list[tuple[Step, ...]]:
    """An exemption's working depends only on the frequencies and the distance, which many rows share."""
    ways = {
        (each.method, each.row.radiated.span, each.row.distance_cm) if isinstance(each.method, Exemption) else n: each
        for n, each in enumerate(assessments)
    }
    return list(dict.fromkeys(map(threshold_steps, ways.values())))


def threshold_notes(assessments: Sequence[Assessment], explained: set[tuple[Step, ...]]) -> Iterator[Block]:
    """One note for each working that is not yet among `explained`, which then holds it."""
    workings = distinct_workings(assessments)
    if len(workings) > MAX_WORKINGS and isinstance(assessments[0].method, Exemption):
        yield from _rule_tables(assessments)
        workings = [threshold_steps(worst_assessment(assessments))]
    for steps in workings:
        if steps not in explained:
            explained.add(steps)
            yield from note(map(step_text, steps))


def _rule_tables(assessments: Iterable[Assessment]) -> Iterator[Table]:
    methods = {each.method: each.row.conditions.rules for each in assessments}
    for rule in dict.fromkeys(rule for method, rules in methods.items() for rule in rules if method in rule.methods):
        # A rule with several methods does not say which of them a table is for. Their statements have every figure.
        for table in rule.tables if len(rule.methods) == 1 else ():
            yield Table(table.title, [Column(name, "code") for name in table.headings], list(map(Line, table.rows)))
