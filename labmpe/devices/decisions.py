"""What decides a row, a group or a regime, in the words that pages print. No method is known by name here."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from labmpe.exposure import display
from labmpe.exposure.methods.assessment import Assessment, Method
from labmpe.exposure.methods.rule import Rule
from labmpe.exposure.regimes.thresholds import STANDINGS, Source, weakest
from labmpe.exposure.result import THIN_RATIO, Group, RegimeResult, Row
from labmpe.messages import say

BAR_STEPS = 20


class Decision(NamedTuple):
    method: str
    figures: str = ""
    """Such as "2.512 of 2.717 mW"."""
    margin_db: str = ""
    """Rounded down. Negative when over."""
    exclusion: str = ""
    """The rounded figure that decides, if there is one, and what it was rounded from."""
    usage: float | None = None

    @property
    def margin(self) -> str:
        if self.margin_db.startswith("-"):
            return say("workbench.decision.over", db=self.margin_db.removeprefix("-"))
        return self.margin_db and say("workbench.decision.margin", db=self.margin_db)


_LOOP = Decision(say("workbench.decision.measure-h"))
"""A loop antenna's field can be far above the calculated figures, so they are not shown."""


class UsedRule(NamedTuple):
    rule: Rule
    standing: str
    """The weakest among the figures that were used."""

    @property
    def meaning(self) -> str:
        return STANDINGS[self.standing]


def decision_of(part: Row | Group | None) -> Decision:
    assessment = part.decided_by if isinstance(part, Row) else None
    outcome = part.outcome if isinstance(part, Group) else assessment.outcome if assessment else None
    if part is None or outcome is None:
        return Decision(say("workbench.decision.no-sum" if isinstance(part, Group) else "workbench.decision.no-method"))
    if part.needs_measured_field and outcome.verdict != "fail":
        return _LOOP
    margin_db = "" if outcome.margin_db is None else outcome.margin_text
    return Decision(outcome.name, outcome.text, margin_db, _exclusion_text(assessment), outcome.usage)


def regime_decision(regime_result: RegimeResult) -> Decision:
    if regime_result.needs_measured_field and regime_result.verdict != "fail":
        return _LOOP
    return decision_of(regime_result.deciding)


def _exclusion_text(assessment: Assessment | None) -> str:
    if assessment is None or (exclusion := assessment.exclusion) is None:
        return ""
    rounded, limit = display.fixed(exclusion.rounded, 1), display.fixed(exclusion.limit, 1)
    unrounded = display.significant(exclusion.unrounded, 2)
    sign = "≤" if assessment.passes else ">"
    return say("workbench.decision.exclusion", unrounded=unrounded, rounded=rounded, sign=sign, limit=limit)


def css_class(verdict: str, usage: float | None) -> str:
    return "thin" if verdict == "pass" and (usage or 0) > THIN_RATIO else verdict


def bar(usage: float | None) -> int:
    return round(min(usage or 0, 1) * BAR_STEPS)


def rules_used(regime_result: RegimeResult, parts: Iterable[Row | Group] | None = None) -> list[UsedRule]:
    """The rules other than MPE that decide these rows and groups, or else any in the regime."""
    if regime_result.mpe_applies:
        return []
    if parts is None:
        parts = (*regime_result.rows, *regime_result.groups)
    sources: dict[Method, set[Source]] = {}
    for part in parts:
        for assessment, figures in _figures_used(part):
            sources.setdefault(assessment.method, set()).update(figures)
    used = []
    for rule in regime_result.conditions.rules:
        if any(method in sources for method in rule.methods):
            standings = (source.standing for method in rule.methods for source in sources.get(method, ()))
            used.append(UsedRule(rule, weakest(standings)))
    return used


def _figures_used(part: Row | Group) -> Iterator[tuple[Assessment, tuple[Source, ...]]]:
    if part.mpe_applies:
        return
    if isinstance(part, Group):
        counted = (each for member in part.members for each in member.counted if each)
        yield from ((each, each.sources + each.share_sources) for each in counted)
    elif assessment := part.decided_by:
        yield assessment, assessment.sources
