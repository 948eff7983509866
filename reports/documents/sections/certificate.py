"""The certificate: what was evaluated, the declaration with the result, and who signs for it."""

from reports.documents.model import Block, Facts, Section
from reports.documents.sections import conclusion, facts
from reports.documents.sections.section import section
from reports.documents.tables.report import PrintedReport

ID = "certificate"


def is_printed(report: PrintedReport) -> bool:
    """It then has the declaration and the signatures, which otherwise stand on the cover or in an appendix's ends."""
    return ID in report.settings.sections


def declaration(report: PrintedReport) -> list[Block]:
    """A lab's declaration may well speak of compliance, so it stands only over a pass."""
    of_profile = report.facts.lab.declaration
    for_pass = report.words("declaration.pass") or (of_profile if report.fits_method(of_profile) else "")
    text = (for_pass if report.passes else "") or _general(report)
    return [*facts.paragraphs(text), conclusion.verdict(report)]


def _general(report: PrintedReport) -> str:
    if report.has_measured:
        return report.words.variant("declaration.general", "declaration.measured")
    if report.uses_mpe:
        return report.words("declaration.general")
    return report.words.variant("declaration.general", "declaration.exemption")


def build(report: PrintedReport) -> Section:
    if not report.has_cover:
        entries = facts.with_laboratory(report)
    else:
        entries = [*facts.item(report), *facts.customer(report)[:1], *facts.dates(report), *facts.standards(report)]
    built = section(
        report, ID, [Facts(entries), *declaration(report), facts.signatures(report, with_mark=not report.has_cover)]
    )
    # A certificate of conformity that certifies none would mislead anyone who reads only the heading.
    if not report.passes:
        built.title = report.words("verdict.no_certificate")
    return built
