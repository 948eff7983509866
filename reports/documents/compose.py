"""Puts a layout's parts in order, as a stand-alone report, a letter or an appendix, and numbers the headings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from labmpe.exposure import Result
from reports.documents.layout import Layout
from reports.documents.layouts import LAYOUTS, stylesheet
from reports.documents.model import (
    Block,
    Contents,
    Document,
    Heading,
    Look,
    Margin,
    Paragraph,
    Section,
    Together,
    flattened,
)
from reports.documents.model.facts import ReportFacts
from reports.documents.model.ordering import completed
from reports.documents.sections import certificate, page_margins, permissive_change, statements
from reports.documents.sections.registry import SECTIONS
from reports.documents.tables.report import PrintedReport

DEEPEST_IN_CONTENTS = 2
LETTER_CELL_PADDING_PT = 1.2


def compose(result: Result, facts: ReportFacts) -> Document:
    layout, style = LAYOUTS[facts.layout], facts.style
    report = PrintedReport(result, facts, layout.defaults)
    look = replace(layout.look, cell_padding_pt=LETTER_CELL_PADDING_PT) if report.is_letter else layout.look
    look = look.with_style(style) if style else look
    sections = layout.sections(report) if callable(layout.sections) else _with_ending(_sections(layout, report), report)
    sections = permissive_change.inserted(sections, report)
    arrange = _appendix if facts.appendix else _letter if report.is_letter else _stand_alone
    blocks = arrange(layout, report, sections)
    header, footer = _margins(layout, report, look)
    device, lab = result.evaluation.device, facts.lab
    title = f"{report.title}: {device.name}"
    names = " ".join(
        [device.model_dump_json(), lab.name, lab.address, *(style.own_wording().values() if style else ())]
    )
    css = stylesheet(facts.layout)
    return Document(title, facts, look, css, header, footer, names, blocks, result.verdict, report.is_letter)


def _sections(layout: Layout, report: PrintedReport) -> list[Section]:
    """A required section is printed even if a style that was never checked leaves it out."""
    implied = [name for name, kind in SECTIONS.items() if kind.implied]
    ids = completed(report.settings.sections, [*layout.required_sections, *implied], list(SECTIONS))
    built = (layout.variants.get(name, SECTIONS[name].build)(report) for name in ids)
    printed = (section for section in built if section.blocks or section.sections)
    sections: list[Section] = []
    has_heading = False
    for is_nested, run in groupby(printed, lambda section: section.id in layout.nested and not report.is_letter):
        members = list(run)
        if is_nested and len(members) > 1 and not has_heading:
            members, has_heading = [Section(report.words("report.evaluation"), (), members)], True
        sections += members
    return sections


def _with_ending(sections: Sequence[Section], report: PrintedReport) -> list[Section]:
    """Signatures and the end mark never stand alone on the last page. The statements, if last, move there whole."""
    *earlier, last = sections
    ending = statements.ending(report, signed=certificate.is_printed(report))
    if last.sections:
        return [*earlier, replace(last, sections=_with_ending(last.sections, report))]
    if last.id == statements.ID:
        return [*earlier, replace(last, blocks=[*last.blocks, *ending], keep="ending")]
    return [*earlier, replace(last, blocks=[*last.blocks, Together(ending, "ending")])]


def _appendix(layout: Layout, report: PrintedReport, sections: Sequence[Section]) -> list[Block]:
    assert report.facts.appendix
    start = report.facts.appendix.start.rstrip(".: ") or "1"
    top = Heading(report.words("report.appendix_title"), 1, start, "top")
    # Under "Appendix I" the sections are I.1, I.2 and so on.
    return [top, *layout.opening(report), *_numbered(sections, f"{start.split()[-1]}.", level=2, anchor="s")]


def _letter(layout: Layout, report: PrintedReport, sections: Sequence[Section]) -> list[Block]:
    return [Paragraph(report.title, "title"), *layout.opening(report), *_numbered(sections, "", level=1, anchor="s")]


def _stand_alone(layout: Layout, report: PrintedReport, sections: Sequence[Section]) -> list[Block]:
    body = list(_numbered(sections, "", level=1, anchor="s"))
    blocks: list[Block] = [Together(layout.cover(report), "cover")]
    if "contents" in report.settings.extras:
        headings = [block for block in flattened(body) if isinstance(block, Heading)]
        listed = [heading for heading in headings if heading.level <= DEEPEST_IN_CONTENTS]
        blocks += Heading(report.words("report.contents")), Contents(listed)
    return [*blocks, *layout.revisions(report), *body]


def _margins(layout: Layout, report: PrintedReport, look: Look) -> tuple[Margin, Margin]:
    style = report.facts.style
    is_styled = style is not None and style.has_own_margins
    header = layout.header(report) if layout.header and not is_styled else page_margins.header(report, look)
    footer = layout.footer(report) if layout.footer and not is_styled else page_margins.footer(report)
    return header if report.facts.lab.logo else replace(header, logo=None), footer


def _numbered(sections: Sequence[Section], prefix: str, level: int, anchor: str) -> Iterator[Block]:
    for n, section in enumerate(sections, 1):
        blocks: list[Block] = [Heading(section.title, level, f"{prefix}{n}", f"{anchor}-{n}"), *section.blocks]
        blocks += _numbered(section.sections, f"{prefix}{n}.", level + 1, f"{anchor}-{n}")
        yield from [Together(blocks, section.keep)] if section.keep else blocks
