"""What the checks found: errors as open points, and warnings with the engineer's answers."""

from collections.abc import Sequence

from labmpe.exposure.display import NOTHING
from labmpe.exposure.findings import Finding
from reports.documents.model import Block, Column, Line, Paragraph, Section, Table
from reports.documents.model.ordering import grouped
from reports.documents.sections.section import section
from reports.documents.tables.report import PrintedReport, short_name

MAX_OF_A_KIND = 8


def open_points(report: PrintedReport) -> Section:
    errors = [finding for finding in report.result.findings if finding.severity == "error"]
    lines = [
        Line([title, message])
        for title, alike in grouped(errors, lambda finding: finding.title).items()
        for message in _some(report, [_with_market(report, finding, finding.message) for finding in alike])
    ]
    columns = [Column(report.heading("finding"), "words", merge=True), Column(report.heading("detail"), "words")]
    return section(report, "open-points", _table(report.words("findings.open_lead"), columns, lines))


def observations(report: PrintedReport) -> Section:
    answers, words = report.facts.answers, report.words
    warnings = [finding for finding in report.result.findings if finding.severity == "warning"]
    kinds = grouped(warnings, lambda finding: (finding.title, answers.get(finding.id) or answers.get(finding.code)))
    # Only a draft can still get a note.
    no_answer = words("findings.no_answer") if report.facts.draft else NOTHING
    has_answers = report.facts.draft or any(answer for _, answer in kinds)
    lines = []
    for (title, answer), alike in kinds.items():
        observed = "\n".join(_some(report, [_with_market(report, finding, _observed(finding)) for finding in alike]))
        lines.append(Line([title, observed, answer or no_answer] if has_answers else [title, observed]))
    headings = ("check", "observation", "answer") if has_answers else ("check", "observation")
    columns = [Column(report.heading(name), "words") for name in headings]
    return section(report, "observations", _table(words("findings.observations_lead"), columns, lines))


def _table(lead: str, columns: Sequence[Column], lines: Sequence[Line]) -> list[Block]:
    return [*([Paragraph(lead, "lead-in")] if lead else []), Table("", columns, lines)] if lines else []


def _with_market(report: PrintedReport, finding: Finding, text: str) -> str:
    """Markets have different figures for the same row, so a finding of one of them says which."""
    regimes = {part.regime.id: part.regime for part in report.result.regimes}
    if len(regimes) == 1 or (regime := regimes.get(finding.regime or "")) is None or regime.name in text:
        return text
    return f"{short_name(regime)}. {text}"


def _observed(finding: Finding) -> str:
    """The advice is for the engineer, and no concern of the report's reader."""
    return f"{finding.place.label}: {finding.fact}"


def _some(report: PrintedReport, messages: Sequence[str]) -> list[str]:
    distinct = list(dict.fromkeys(messages))
    more = len(distinct) - MAX_OF_A_KIND
    return distinct if more <= 1 else [*distinct[:MAX_OF_A_KIND], report.words("findings.more", count=f"{more:,}")]
