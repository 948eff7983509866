"""On request: the exemption tests of the rows that MPE judges. An exemption that decides is among the results."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from labmpe.exposure import display
from labmpe.exposure.methods.assessment import Assessment
from labmpe.exposure.methods.exemption import Exemption
from labmpe.exposure.result import Group, RegimeResult, Row
from reports.documents.model import Block, Column, Line, Paragraph, Section, Table
from reports.documents.model.text import Text, typeset
from reports.documents.sections.section import section
from reports.documents.tables.comparisons import compare
from reports.documents.tables.measures import Measures
from reports.documents.tables.methods import power_mw
from reports.documents.tables.notation import added, in_true_order
from reports.documents.tables.notes import note
from reports.documents.tables.report import PrintedReport
from reports.documents.tables.rows import is_exempt_by_power, mpe_rows, ratio_groups


class TestLine(NamedTuple):
    row: Row
    test: Assessment | None
    """None where no test is valid, and where the row counts in a sum with its MPE ratio."""
    gives_fraction: bool = False


def build(report: PrintedReport) -> Section:
    return section(report, "exemptions", [block for part in report.result.regimes for block in blocks(report, part)])


def blocks(report: PrintedReport, regime_result: RegimeResult) -> Iterator[Block]:
    if "exemptions" not in report.settings.extras:
        return
    groups = ratio_groups(regime_result) if regime_result.conditions.sum_rule else []
    lines = list(_lines(report, regime_result, groups))
    if not any(line.test for line in lines):
        return
    yield _table(report, regime_result, lines)
    yield from _notes(report, regime_result, lines)
    yield from (Paragraph(_group_sum(report, group)) for group in groups)


def _own_test(row: Row) -> Assessment | None:
    """The test that holds, or else the one that comes nearest."""
    return row.exempted_by or min(row.exemption_assessments, key=lambda test: test.fraction, default=None)


def _lines(report: PrintedReport, regime_result: RegimeResult, groups: Sequence[Group]) -> Iterator[TestLine]:
    by_fraction = {radio for group in groups if not is_exempt_by_power(group) for radio in group.radios}
    by_power = {radio for group in groups if is_exempt_by_power(group) for radio in group.radios}
    for rows in filter(None, map(mpe_rows, report.row_sets(regime_result))):
        radio = rows[0].radiated.radio.name
        chosen = [max(rows, key=_least_fraction)]
        if radio in by_power:
            chosen.append(max(rows, key=lambda row: row.average_power_mw or 0))
        if radio in by_fraction:
            chosen.append(max(rows, key=lambda row: row.fraction or 0))
        identities = set(map(id, chosen))
        for row in (row for row in rows if id(row) in identities):
            yield from _lines_of_row(row, radio in by_fraction)


def _least_fraction(row: Row) -> float:
    return min((test.fraction for test in row.exemption_assessments), default=0)


def _lines_of_row(row: Row, is_summed: bool) -> Iterator[TestLine]:
    """The test that exempts it and, if that is another, the one that gives its fraction."""
    single_source_test = _own_test(row)
    if not is_summed or (least := row.counted_by) is None:
        yield TestLine(row, single_source_test)
        return
    counted = least if isinstance(least.method, Exemption) else None
    if single_source_test and not (counted and (counted.passes or not single_source_test.passes)):
        yield TestLine(row, single_source_test)
    yield TestLine(row, counted, gives_fraction=True)


def _table(report: PrintedReport, regime_result: RegimeResult, lines: Sequence[TestLine]) -> Table:
    heading, notation, of = report.heading, report.notation, Measures(report)
    names = [of.radio(), of.mode_and_configuration(), of.frequency(), of.distance()]
    powers = _powers_compared(_exemptions_used(regime_result, lines))
    # The MPE ratio compares power densities, so each figure then carries its unit.
    mixed = any(line.gives_fraction and not line.test for line in lines)
    columns = [measure.column for measure in names] + [Column(heading(name, "mW")) for name in powers]
    columns.append(Column(heading("test"), "code"))
    columns += (Column(heading(name, "" if mixed else "mW")) for name in ("value", "threshold"))
    columns += [Column(heading("unit"), "code")] if mixed else []
    has_fractions = any(line.gives_fraction for line in lines)
    columns += [Column(heading("fraction"))] if has_fractions else []
    printed = []
    for line in lines:
        name, value, threshold, unit, exempt = _test_cells(report, regime_result, line)
        cells = [measure.value(line.row) for measure in names]
        cells += [*(notation.milliwatts(power_mw(line.row, power)) for power in powers), name, value, threshold]
        cells += [unit] if mixed else []
        cells += [notation.ratio(line.row.fraction if line.gives_fraction else None)] if has_fractions else []
        printed.append(Line([*cells, exempt]))
    title = report.words("exemption.table", clause=regime_result.regime.exemption_clause or "")
    return Table(title, [*columns, Column(heading("exempt"), "code")], printed)


def _exemptions_used(regime_result: RegimeResult, lines: Sequence[TestLine]) -> list[Exemption]:
    used = {line.test.method for line in lines if line.test}
    return [method for method in regime_result.conditions.exemptions if method in used]


def _powers_compared(methods: Sequence[Exemption]) -> list[str]:
    """Where a test takes the greater of two powers, both are printed."""
    return list(dict.fromkeys(name for method in methods if len(method.uses) > 1 for name in method.uses))


def _test_cells(report: PrintedReport, regime_result: RegimeResult, line: TestLine) -> tuple[str, str, str, str, str]:
    """The test's name, value, threshold and unit, and whether it exempts the row."""
    words, nothing = report.words, display.NOTHING
    if test := line.test:
        shown = report.notation.milliwatts(test.value), display.significant(test.threshold, 2, digits=3)
        if test.threshold == round(test.threshold):
            shown = shown[0], display.given(test.threshold)
        value, threshold = in_true_order(test.value, test.threshold, shown, over=not test.passes)
        return test.method.name, value, threshold, "mW", words("outcome.yes" if test.passes else "outcome.no")
    if line.gives_fraction:
        comparison = compare(report, regime_result.regime, line.row, line.row.share_limit)
        return words("exemption.mpe"), comparison.value, comparison.limit, comparison.unit, nothing
    return words("exemption.no_test"), nothing, nothing, nothing, words("outcome.no")


def _notes(report: PrintedReport, regime_result: RegimeResult, lines: Sequence[TestLine]) -> Iterator[Block]:
    words = report.words
    methods = _exemptions_used(regime_result, lines)
    for method in methods:
        key = "exemption.test_in_paragraph" if method.paragraph else "exemption.test"
        yield from note([words(key, test=method.name, paragraph=method.paragraph), typeset(method.statement)])
    applies = {
        "values": True,
        "erp": any("erp" in method.uses for method in methods),
        "fraction": any(line.gives_fraction for line in lines),
        "other_limit": any(line.gives_fraction and line.row.is_shared_against_other_limit for line in lines),
        "not_needed": True,
    }
    yield from note(words(f"exemption.{name}") for name, is_needed in applies.items() if is_needed)


def _group_sum(report: PrintedReport, group: Group) -> Text:
    words, notation = report.words, report.notation
    if is_exempt_by_power(group):
        powers = [notation.milliwatts(member.average_power_mw) for member in group.members]
        how = words("exemption.group_powers", sum=added(powers, notation.milliwatts(group.power_sum_mw)))
    elif group.fraction_sum is None:
        how = words("exemption.group_no_sum")
    else:
        fractions = added(
            [notation.ratio(member.fraction) for member in group.members], notation.ratio(group.fraction_sum)
        )
        how = words("exemption.group_fractions", sum=f"{fractions}\u00a0{'≤' if group.exemption else '>'}\u00a01")
    ending = words("outcome.exempt" if group.exemption else "outcome.not_exempt")
    return f"{words('exemption.group', radios=group.place.label)} {how} {ending}."
