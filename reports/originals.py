"""The report that a permissive change is made to, and what the change prints about it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from labmpe.devices.decisions import regime_decision
from labmpe.exposure import Evaluation, Result, display, read_evaluation
from labmpe.exposure.errors import Problem
from labmpe.exposure.evaluation.overrides import override
from labmpe.exposure.result import RegimeResult
from labmpe.messages import say
from reports import lookup
from reports.documents.model.permissive_change import ChangedEntry, PermissiveChange, ResultSummary
from reports.entries import printed_changes
from reports.markets import without_other_markets
from reports.models import Issue, Report, Revision, State, Submission
from reports.options import Options

REVISED = "original-revised"
"""The key of the engineer's answer to a revision of the original that the copy of its device lacks."""


@dataclass
class Original:
    revision: Revision
    """The one last issued."""

    @cached_property
    def submission(self) -> Submission:
        return Submission.objects.defer("particulars", "result").get(token=self.revision.submission)

    @cached_property
    def evaluation(self) -> Evaluation:
        return read_evaluation(self.submission.evaluation)

    @property
    def is_withdrawn(self) -> bool:
        return self.revision.state == State.WITHDRAWN

    def starting_options(self) -> Options:
        """A change looks like its original. Numbers, dates and remarks are its own."""
        kept = ("layout", "template", "figure", "max_gain", "attach_data")
        return Options(**{name: getattr(self.revision, name) for name in kept})

    def was_revised_after(self, change: Report) -> bool:
        """Whether it was issued again, with another version of its device than the one that the change copied."""
        return self.submission.device_version != change.device.duplicated_at_version

    def describe(self, result: Result, description: str) -> PermissiveChange:
        old, new = self.evaluation, result.evaluation
        # A market that the change is not about has not lost its modes.
        if (shared := [regime for regime in old.regimes if regime in new.regimes]) and len(shared) < len(old.regimes):
            old = without_other_markets(override(old, regimes=shared))
        return PermissiveChange(
            original_number=self.revision.report.number,
            original_revision=self.revision.number,
            original_issued_on=Issue.objects.values_list("issued_on", flat=True).get(revision=self.revision),
            description=description,
            entries=tuple(
                ChangedEntry(place=place, label=label, old=was, new=now)
                for place, label, was, now in printed_changes(old, new)
            ),
            original_results={each["id"]: _frozen_summary(each) for each in self.submission.overview["regimes"]},
            results={each.regime.id: _summary(each) for each in result.regimes},
        )


def original_of(report: Report) -> Original | None:
    """None for a report that is no permissive change."""
    return as_original(report.original_id) if report.original_id else None


def as_original(report_id: int) -> Original:
    """Raises Revision.DoesNotExist unless the report has been issued."""
    if (revision := lookup.last_issued(report_id)) is None:
        raise Revision.DoesNotExist
    return Original(revision)


def obstacles(original: Original | None) -> Iterator[Problem]:
    if original and original.is_withdrawn:
        number = original.revision.report.number
        yield Problem("original", say("review.original.withdrawn", number=number))


def objection(revision: Revision) -> str:
    """Why a permissive change that is in review cannot be approved, or nothing."""
    if not (original := original_of(revision.report)):
        return ""
    named = Submission.objects.values_list("overview__original", flat=True).get(token=revision.submission)
    number = original.revision.report.number
    if original.is_withdrawn:
        return say("review.original.withdrawn-since", number=number)
    if named["revision"] != original.revision.number:
        return say("review.original.revised-since", number=number)
    return ""


def _summary(regime_result: RegimeResult) -> ResultSummary:
    if regime_result.mpe_applies and regime_result.decided_by_ratio:
        return ResultSummary(verdict=regime_result.verdict, ratio=display.ratio(regime_result.ratio))
    decision = regime_decision(regime_result)
    return ResultSummary(verdict=regime_result.verdict, method=decision.method, figures=decision.figures)


def _frozen_summary(regime: dict[str, Any]) -> ResultSummary:
    """`regime` is from an overview. The first release kept no outcome."""
    if regime["ratio"] and not regime.get("by_exemption"):
        return ResultSummary(verdict=regime["verdict"], ratio=regime["ratio"])
    outcome = regime.get("outcome") or {}
    return ResultSummary(verdict=regime["verdict"], method=outcome.get("name", ""), figures=outcome.get("text", ""))
