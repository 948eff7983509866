"""Issued reports as a source of radios. What is copied is the evaluation that the last issued revision froze."""

from django.db.models import QuerySet
from django.urls import reverse

from labmpe.devices.models import Device
from labmpe.devices.reuse.sources import MAX_MATCHES, Listing, RadioSource
from labmpe.devices.search import has_every_word
from labmpe.exposure import read_evaluation
from labmpe.messages import say
from reports.models import Revision, State, Submission
from reports.numbers import folded


class IssuedReports:
    kind = "report"
    heading = "Issued reports"

    def search(self, words: str, host: Device) -> list[Listing]:
        found = _last_issued().filter(has_every_word(folded(words), ("search_text",))).exclude(state=State.WITHDRAWN)
        return [self._listing(revision) for revision in found.order_by("-approved_at")[:MAX_MATCHES]]

    def listing(self, source_id: int) -> Listing:
        return self._listing(_last_issued().get(report=source_id))

    def load(self, source_id: int) -> RadioSource:
        revision = _last_issued().get(report=source_id)
        text, version = Submission.objects.values_list("evaluation", "device_version").get(token=revision.submission)
        return RadioSource(self._listing(revision), read_evaluation(text), version)

    def _listing(self, revision: Revision) -> Listing:
        assert revision.approved_at
        is_withdrawn = revision.state == State.WITHDRAWN
        return Listing(
            kind=self.kind,
            id=revision.report_id,
            stamp=f"{revision.number}-withdrawn" if is_withdrawn else str(revision.number),
            device_id=revision.report.device_id,
            title=say("reports.source-title", device=revision.device_name, revision=revision),
            model=revision.model,
            fcc_id=revision.fcc_id,
            url=reverse("report-revision", args=[revision.report_id, revision.number]),
            date=revision.approved_at,
            status="Withdrawn" if is_withdrawn else "",
            is_withdrawn=is_withdrawn,
        )


def _last_issued() -> QuerySet[Revision]:
    return Revision.objects.filter(is_last_issued=True).select_related("report")
