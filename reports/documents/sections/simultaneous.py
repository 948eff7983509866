"""The sums of radios that transmit together: as a table, or as one line of numbers for each group."""

from collections.abc import Iterator

from reports.documents.model import Block, Equation, Paragraph, Section
from reports.documents.model.text import strong, typeset
from reports.documents.sections import conclusion
from reports.documents.sections.section import section
from reports.documents.tables.comparisons import DENSITY, outcome, sum_of_ratios
from reports.documents.tables.notes import note, reading_notes
from reports.documents.tables.report import PrintedReport, short_name
from reports.documents.tables.rows import ratio_groups
from reports.documents.tables.shares import share_blocks
from reports.documents.tables.totals import summed_rows, totals_tables

ID = "simultaneous"


def _none(report: PrintedReport) -> list[Block]:
    """With one radio there is nothing to say."""
    has_groups = any(regime_result.groups for regime_result in report.result.regimes)
    radios = {radiated.radio.name for radiated in report.result.radiated_powers}
    return [Paragraph(report.words("sum.none"))] if len(radios) > 1 and not has_groups else []


def _shares(report: PrintedReport) -> list[Block]:
    return [block for regime_result in report.result.regimes for block in share_blocks(report, regime_result)]


def as_tables(report: PrintedReport) -> Section:
    blocks: list[Block] = []
    for regime_result in report.result.regimes:
        if ratio_groups(regime_result):
            tables = totals_tables(report, regime_result)
            blocks += *tables, *reading_notes(report, regime_result, summed_rows(regime_result), tables)
    return section(report, ID, [*blocks, *_shares(report), *_none(report)])


def as_lines(report: PrintedReport) -> Section:
    return section(report, ID, [*_lines(report), *_shares(report), *_none(report)])


def conclusion_with_sums(report: PrintedReport) -> Section:
    blocks = _none(report)
    if lines := list(_lines(report)):
        rule = Equation(typeset("CPD_{1}/LPD_{1} + CPD_{2}/LPD_{2} + … ≤ 1"))
        blocks = [Paragraph(report.words("sum.lead"), "lead-in"), rule, Paragraph(report.words("sum.symbols")), *lines]
    return section(report, "conclusion", [*blocks, *conclusion.blocks(report)])


def _lines(report: PrintedReport) -> Iterator[Block]:
    regimes = report.result.regimes
    for regime_result in regimes:
        for group in ratio_groups(regime_result):
            radios = report.words("sum.worst", radios=group.place.label)
            numbers = sum_of_ratios(report, regime_result, group)
            text = f"{short_name(regime_result.regime)}, {radios}\n{numbers}  "
            yield Paragraph((text, strong(outcome(report, group))), "quote")
    if any(row.limit and row.limit.quantity != DENSITY for part in regimes for row in summed_rows(part)):
        yield from note([report.words("sum.fields")])
