"""Sections that hold only what the lab wrote: the engineer's remarks, and the texts of a house style."""

from reports.documents.model import Section
from reports.documents.sections.facts import paragraphs
from reports.documents.sections.section import Build, section
from reports.documents.tables.report import PrintedReport


def remarks(report: PrintedReport) -> Section:
    return section(report, "remarks", paragraphs(report.facts.remarks))


def from_wording(section_id: str) -> Build:
    return lambda report: section(report, section_id, paragraphs(report.words(f"text.{section_id}")))
