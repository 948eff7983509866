"""What an import would do, and doing it."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

from django.db import transaction

from labmpe.devices import services
from labmpe.devices.importing import sources
from labmpe.devices.importing.headers import Reading, read_remembering, remember
from labmpe.devices.importing.submission import ImportRequest
from labmpe.exposure import BadInput, Evaluation, Result, evaluate, read_evaluation
from labmpe.exposure.errors import Problem
from labmpe.exposure.evaluation.overrides import override
from labmpe.lab.models import User
from labmpe.messages import say
from labmpe.tabular.files.kinds import kind_of, whole_evaluation
from labmpe.tabular.merge.merger import Merged, merge, new_evaluation

_COUNTS = {"add": "history.import.added", "replace": "history.import.replaced", "same": "history.import.unchanged"}


@dataclass
class Proposal:
    submission: ImportRequest
    into: services.Snapshot | None
    """None for a new device."""
    reading: Reading | None = None
    merged: Merged | None = None
    evaluation: Evaluation | None = None
    """The device as it would be. None while anything stands in the way."""
    refusal: tuple[Problem, ...] = ()

    @cached_property
    def result(self) -> Result | None:
        return evaluate(self.evaluation) if self.evaluation else None

    @cached_property
    def counts(self) -> dict[str, int]:
        return dict(Counter(change.action for change in self.merged.changes)) if self.merged else {}

    @cached_property
    def digest(self) -> str:
        """Sent back with the import, so that nothing is written but what the preview showed."""
        if not self.evaluation:
            return ""
        shown = self.evaluation.model_dump_json(exclude={"device"}, warnings=False)
        return sha256(f"{self.into and self.into.device.version} {shown}".encode()).hexdigest()

    @property
    def summary(self) -> str:
        file = self.submission.file_name
        if not self.into:
            return say("history.import.created-from-file", file=file) if file else say("history.import.created")
        counts = ", ".join(say(code, count=self.counts[key]) for key, code in _COUNTS.items() if key in self.counts)
        if file:
            return say("history.import.file", file=file, counts=counts)
        return say("history.import.pasted", counts=counts)


def propose(submission: ImportRequest, into: services.Snapshot | None, name: str = "") -> Proposal:
    """An evaluation file, or a report with one attached, is a whole device, so it always makes a new one."""
    proposal = Proposal(submission, into)
    try:
        if (whole := _whole_device(submission.source)) is not None:
            return Proposal(submission, None, evaluation=whole)
        proposal.reading = read_remembering(submission)
        table = proposal.reading.table
        if not submission.errors:
            proposal.merged = (
                merge(table, into.evaluation, sources.conditions_of(into))
                if into
                else new_evaluation(table, name.strip() or submission.default_name)
            )
            proposal.evaluation = proposal.merged.evaluation
            if not into:
                proposal.evaluation = override(
                    proposal.evaluation, fcc_procedure=submission.fcc_procedure, body_part=submission.body_part
                )
    except BadInput as refusal:
        if not proposal.reading or not proposal.reading.table.ledger.obstacles():
            proposal.refusal = refusal.problems
    return proposal


def _whole_device(source: bytes | str) -> Evaluation | None:
    if isinstance(source, bytes):
        return whole_evaluation(source)
    return read_evaluation(source) if kind_of(source[:100].encode()) == "evaluation" else None


@transaction.atomic
def carry_out(*, actor: User, proposal: Proposal) -> services.Snapshot:
    """All of it, as one entry in the history, or nothing."""
    evaluation, into, summary = proposal.evaluation, proposal.into, proposal.summary
    assert evaluation is not None
    if into:
        device = into.device
        written = services.replace(
            actor=actor, device_id=device.pk, version=device.version, evaluation=evaluation, summary=summary
        )
    else:
        written = services.create(actor=actor, evaluation=evaluation, summary=summary)
    if proposal.reading and proposal.merged:
        remember(proposal.reading)
        if written.action:
            origin, table = proposal.submission.file_name or "A pasted table", proposal.reading.table
            sources.keep(actor=actor, written=written, origin=origin, table=table, merged=proposal.merged)
    return written
