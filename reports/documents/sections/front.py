"""What stands before the sections: the cover and the revisions, or the opening of an appendix."""

from labmpe.exposure import display
from reports.documents.model import Block, Column, Facts, Heading, Line, Paragraph, Table, Together
from reports.documents.sections import certificate, facts
from reports.documents.tables.report import PrintedReport
from reports.documents.wording.dates import day


def _title(report: PrintedReport) -> list[Block]:
    mark = facts.accreditation_mark(report)
    return [*([mark] if mark else []), Paragraph(report.title, "title")]


def cover(report: PrintedReport) -> list[Block]:
    signed = [*certificate.declaration(report), facts.signatures(report, with_mark=False)]
    foot = [*([] if certificate.is_printed(report) else signed), Facts(facts.laboratory(report))]
    return [*_title(report), Facts(facts.identification(report)), Together(foot)]


def cover_in_three_groups(report: PrintedReport) -> list[Block]:
    """The report, the customer and the lab. It leaves the rest to the certificate."""
    if not certificate.is_printed(report):
        return cover(report)
    identity = [
        *facts.labelled(report, report_number=report.number),
        *facts.original_report(report),
        *facts.of_device(report, *facts.IDENTIFIERS),
        *facts.labelled(report, test_model=report.device_fact("model") or report.device_fact("name")),
        *facts.of_device(report, "series_models"),
        *facts.dates(report),
    ]
    return [*_title(report), Facts(identity), Facts(facts.customer(report)), Facts(facts.laboratory(report))]


def opening(report: PrintedReport) -> list[Block]:
    """What stands in for the cover at the top of an appendix or a letter."""
    if certificate.is_printed(report):
        return []
    *declaration, verdict = certificate.declaration(report)
    # Both are short, so a pass waits for its conclusion. Any other result is said at once.
    return [
        Facts(facts.with_laboratory(report)),
        *declaration,
        *([] if report.passes else [verdict]),
    ]


def replacement(report: PrintedReport) -> str:
    """The sentences by which a revision names the one that it replaces. Blank for the first."""
    report_facts, words = report.facts, report.words
    if report_facts.revision == 1:
        return ""
    past = report_facts.history[-1] if report_facts.history else None
    earlier = report.revision_name(past.revision if past else report_facts.revision - 1)
    if past and past.issued_on:
        earlier = words("revision.issued", earlier=earlier, date=day(past.issued_on))
    sentence = words("revision.will_replace" if report_facts.draft else "revision.replaces", earlier=earlier)
    reason = report_facts.revision_reason
    return f"{sentence} {words('revision.reason', reason=reason)}" if reason else sentence


def revisions(report: PrintedReport, title: str = "", first_column: str = "") -> list[Block]:
    report_facts, words = report.facts, report.words
    entries = [(past.revision, past.reason, day(past.issued_on) or display.NOTHING) for past in report_facts.history]
    entries.append((report_facts.revision, replacement(report), report.issued))
    lines = [
        Line([report.revision_name(n), reason or words("revision.original" if n == 1 else "revision.revised"), issued])
        for n, reason, issued in entries
    ]
    columns = [
        Column(first_column or report.heading("version"), "code"),
        Column(report.heading("description"), "words"),
        Column(report.heading("date_issued"), "code"),
    ]
    return [Heading(title or words("report.revisions")), Table("", columns, lines)]
