"""A permissive change names its original and says what is different. No layout or house style can leave that out."""

from collections.abc import Iterator, Sequence

from labmpe.exposure.display import NOTHING
from reports.documents.model import Block, Column, Facts, Line, Paragraph, Section, Table
from reports.documents.model.permissive_change import PermissiveChange, ResultSummary
from reports.documents.sections import certificate
from reports.documents.tables.report import PrintedReport
from reports.documents.wording.dates import day


def inserted(sections: Sequence[Section], report: PrintedReport) -> list[Section]:
    """The sections with this one first, or after a certificate that opens the report."""
    if not (change := report.facts.permissive_change):
        return list(sections)
    place = 1 if sections and sections[0].id == certificate.ID else 0
    return [*sections[:place], Section(report.words("change.title"), list(blocks(report, change))), *sections[place:]]


def blocks(report: PrintedReport, change: PermissiveChange) -> Iterator[Block]:
    words, revision = report.words, report.revision_name(change.original_revision)
    issued = day(change.original_issued_on)
    yield Paragraph(words("change.lead", original=change.original_number, version=revision, date=issued))
    if change.description:
        yield Facts([(words("change.description"), change.description)])
    yield _entries(report, change) if change.entries else Paragraph(words("change.no_entries"))
    yield _results(report, change)


def _before_and_after(report: PrintedReport) -> list[Column]:
    return [Column(report.words("change.before"), "words"), Column(report.words("change.after"), "words")]


def _entries(report: PrintedReport, change: PermissiveChange) -> Table:
    words = report.words
    columns = [Column(words("change.place"), "words", merge=True), Column(words("change.value"), "words")]
    lines = [Line([each.place, each.label, each.old or NOTHING, each.new or NOTHING]) for each in change.entries]
    return Table(words("change.entries"), [*columns, *_before_and_after(report)], lines)


def _results(report: PrintedReport, change: PermissiveChange) -> Table:
    both = change.original_results, change.results
    lines = [
        Line([each.regime.standard, *(_summary(report, results.get(each.regime.id)) for results in both)])
        for each in report.result.regimes
    ]
    columns = [Column(report.words("label.standard"), "words"), *_before_and_after(report)]
    return Table(report.words("change.results"), columns, lines)


def _summary(report: PrintedReport, summary: ResultSummary | None) -> str:
    words = report.words
    if summary is None:
        return words("change.not_evaluated")
    verdict = words(f"change.{summary.verdict}")
    if summary.ratio:
        return words("change.by_ratio", verdict=verdict, ratio=summary.ratio)
    if summary.figures:
        return words("change.by_method", verdict=verdict, method=summary.method, figures=summary.figures)
    return verdict
