"""What ISO/IEC 17025 clause 7.8 asks a report to state, and the mark at its end."""

from labmpe.exposure.evaluation.fileformat import ATTACHMENT_NAME
from reports.documents.model import Block, Facts, Paragraph, Section
from reports.documents.model.ordering import grouped
from reports.documents.sections import facts, front
from reports.documents.sections.section import section
from reports.documents.tables.assessed import documents_of
from reports.documents.tables.report import PrintedReport

ID = "statements"


def build(report: PrintedReport) -> Section:
    report_facts, words = report.facts, report.words
    conditions = words("statement.conditions")
    entries = facts.labelled(
        report,
        method=_method(report),
        decision_rule=_decision_rule(report),
        declared=_declared(report),
        scope=words("statement.scope"),
        # A report with a cover says this in its revision history.
        revision="" if report.has_cover else front.replacement(report),
        software=_software(report),
        data=words("statement.data", file=ATTACHMENT_NAME) if report_facts.attach_data else "",
        conditions=conditions if words.is_own("statement.conditions") else report_facts.lab.disclaimer or conditions,
    )
    return section(report, ID, [Facts(entries)])


def _method(report: PrintedReport) -> str:
    words = report.words
    assessments = [each for part in report.result.regimes for each in report.assessed(part).beside_mpe]
    sentences = [words("statement.method")] if report.uses_mpe else []
    for title, same in grouped(assessments, lambda each: each.method.title).items():
        sentences.append(words("statement.other_method", method=title, clause="; ".join(documents_of(same))))
    return " ".join(sentences) or words("statement.no_method")


def _decision_rule(report: PrintedReport) -> str:
    if report.is_all_mpe:
        return report.words("statement.decision_rule")
    rule = report.words.variant("statement.decision_rule", "statement.other_decision_rule")
    rounds = any(each.exclusion for part in report.result.regimes for each in report.assessed(part).decided)
    return f"{rule} {report.words('statement.rounding')}" if rounds else rule


def _software(report: PrintedReport) -> str:
    """An exclusion's rule can round a power or a distance before it compares."""
    rounds = any(method.kind == "exclusion" for method in report.methods)
    key = "statement.software_with_rounding" if rounds else "statement.software"
    return report.words.variant("statement.software", key, version=report.facts.software_version)


def _declared(report: PrintedReport) -> str:
    words = report.words
    if not report.has_measured:
        return words("statement.declared")
    only_measured = words.variant("statement.declared", "statement.declared_measured")
    return f"{words('statement.declared') if report.with_power else only_measured} {words('statement.measured')}"


def ending(report: PrintedReport, *, signed: bool) -> list[Block]:
    """`signed` says that a section has the signatures, which a report with no cover otherwise has here."""
    mark = Paragraph(report.words("report.appendix_end" if report.facts.appendix else "report.end"), "end")
    return [mark] if signed or report.has_cover else [facts.signatures(report), mark]
