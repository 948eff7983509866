"""What every section is made with."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal

from reports.documents.model import Block, Section
from reports.documents.tables.report import PrintedReport
from reports.documents.wording import all_entries

Build = Callable[[PrintedReport], Section]
"""A section with no blocks and no subsections is left out of the report."""


def section(
    report: PrintedReport,
    section_id: str,
    blocks: Iterable[Block] = (),
    subsections: Sequence[Section] = (),
    keep: Literal["together", "ending", None] = None,
) -> Section:
    return Section(_title(report, section_id), list(blocks), subsections, keep, section_id)


def _title(report: PrintedReport, section_id: str) -> str:
    """The usual titles of some sections name MPE."""
    usual, other = f"title.{section_id}", f"other_title.{section_id}"
    return (
        report.words(usual) if report.is_all_mpe or other not in all_entries() else report.words.variant(usual, other)
    )
