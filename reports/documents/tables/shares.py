"""The sums of radios that transmit together, where MPE does not judge all of them."""

from collections.abc import Iterator, Sequence

from labmpe.exposure import display
from labmpe.exposure.display import NOTHING
from labmpe.exposure.methods.assessment import Assessment
from labmpe.exposure.result import Group, RegimeResult, Row
from reports.documents.model import Block, Closing, Column, Line, Paragraph, Table
from reports.documents.model.text import Text, strong
from reports.documents.tables import methods
from reports.documents.tables.assessed import groups_by_share
from reports.documents.tables.comparisons import compare, quotient
from reports.documents.tables.notation import added
from reports.documents.tables.notes import note
from reports.documents.tables.report import PrintedReport, short_name
from reports.documents.tables.rows import is_exempt_by_power, is_over_by_power, share_groups
from reports.documents.tables.workings import distinct_workings, threshold_notes


def share_blocks(report: PrintedReport, regime_result: RegimeResult) -> Iterator[Block]:
    if groups := groups_by_share(regime_result):
        yield _table(report, regime_result, groups)
        yield from _notes(report, regime_result, groups)
    for group in share_groups(regime_result):
        if group.verdict == "fail" or is_exempt_by_power(group) or is_over_by_power(group):
            opening = f"{short_name(regime_result.regime)}, {group.place.label}: "
            result = strong(report.words(f"outcome.{group.verdict}"))
            yield Paragraph((opening, _other_sum(report, group), "  ", result), "quote")


def _table(report: PrintedReport, regime_result: RegimeResult, groups: Sequence[Group]) -> Table:
    rows = list({id(row): row for group in groups for row in group.counted_rows}.values())
    names, heading = methods.names(report, rows), report.heading
    columns = [measure.column for measure in names]
    columns += Column(heading("method"), "words"), Column(heading("calculation"), "code"), Column(heading("share"))
    columns.append(Column(heading("result"), "code"))
    lines = [
        Line(
            [*(measure.value(row) for measure in names), *_share_cells(report, row), ""],
            "fail" if row.share is None else "",
        )
        for row in rows
    ]
    share_column = len(columns) - 2
    closing = [
        Closing(
            report.words("share.total", radios=group.place.label),
            {
                share_column: report.notation.ratio(group.share),
                share_column + 1: report.words(f"outcome.{group.verdict}"),
            },
            fails=group.verdict != "pass",
        )
        for group in groups
    ]
    closing.append(Closing(report.words("results.limit_of_total"), {share_column: "1"}))
    title = report.words("share.table", standard=short_name(regime_result.regime))
    return Table(title, columns, lines, closing=closing, whole=True)


def _share_cells(report: PrintedReport, row: Row) -> tuple[str, Text, str]:
    if (counted := row.counted_by) is None:
        return report.words("share.none"), NOTHING, NOTHING
    return counted.method.title, _calculation(report, counted), report.notation.ratio(counted.share)


def _calculation(report: PrintedReport, counted: Assessment) -> str:
    row = counted.row
    if counted.method.kind == "mpe":
        return quotient(compare(report, row.conditions.regime, row, row.share_limit, places=4))
    step = counted.method.share_working(counted)
    return step.numbers if step and step.numbers else report.words("share.fixed")


def _notes(report: PrintedReport, regime_result: RegimeResult, groups: Sequence[Group]) -> Iterator[Block]:
    assessed = report.assessed(regime_result)
    applies = {
        "share.highest": True,
        "share.other_method": any(map(_is_by_other_method, assessed.counted)),
        "share.mpe": any(each.method.kind == "mpe" for each in assessed.counted),
        "share.other_limit": any(group.rows_against_other_limit for group in groups),
        "share.no_sum": any(group.share is None for group in groups),
        "note.sum": not all(report.notation.adds_up(group.sums.shares, group.share) for group in groups),
    }
    yield from note(report.words(key) for key, is_needed in applies.items() if is_needed)
    explained = set(distinct_workings(assessed.decided))
    for counted in assessed.counted:
        yield from threshold_notes([counted], explained) if counted.method.kind != "mpe" else ()


def _is_by_other_method(counted: Assessment) -> bool:
    decided = counted.row.decided_by
    return decided is not None and decided.method is not counted.method


def _other_sum(report: PrintedReport, group: Group) -> str:
    """For a group that its ratios alone fail, or whose powers are summed."""
    if group.verdict == "fail":
        ratios = [report.notation.ratio(member.mpe_ratio) for member in group.members if member.mpe_ratio]
        return report.words("share.ratios_over", sum=added(ratios, report.notation.ratio(group.mpe_ratio)))
    return powers_sum(report, group)


def powers_sum(report: PrintedReport, group: Group) -> str:
    powers = [display.milliwatts(member.average_power_mw) for member in group.members]
    rule = group.conditions.sum_rule
    assert rule  # Only a rule for several sources exempts a group.
    total = added(powers, display.milliwatts(group.power_sum_mw))
    key = "share.powers" if is_exempt_by_power(group) else "share.powers_over"
    return report.words(key, sum=total, limit=display.given(rule.under_mw), clause=rule.clause)
