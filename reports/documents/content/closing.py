"""The sections that end a report."""

from dataclasses import replace

from reports.documents.model import Section
from reports.documents.sections import findings, max_gain, own_text, statements
from reports.documents.tables.report import PrintedReport


def sections(report: PrintedReport, *, signed: bool = False) -> list[Section]:
    """`signed` says that the layout has its own place for the signatures, in an appendix as well."""
    found = [
        max_gain.build(report),
        findings.open_points(report),
        findings.observations(report),
        own_text.remarks(report),
    ]
    last = statements.build(report)
    last = replace(last, blocks=[*last.blocks, *statements.ending(report, signed=signed)], keep="ending")
    return [*(section for section in found if section.blocks), last]


Report = PrintedReport
"""The former name, which layout files may use."""
