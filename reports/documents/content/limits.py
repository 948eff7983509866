"""The limit tables, under a title of the layout's own."""

from dataclasses import replace

from reports.documents.model import Section
from reports.documents.sections import limits
from reports.documents.tables.report import PrintedReport, full_name

__all__ = ["full_name", "section"]


def section(report: PrintedReport, title: str, *, both_environments: bool = False) -> Section:
    return replace(limits.build(report, both_environments=both_environments), title=title)


Report = PrintedReport
"""The former name, which layout files may use."""
