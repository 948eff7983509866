"""A standard's limit tables, printed from the cells that judge, and the rules of the other methods that were used."""

from collections.abc import Iterator, Sequence

from labmpe.exposure import display
from labmpe.exposure.printed_limits import PrintedCell, printed_lines, unit_of_table
from labmpe.exposure.regimes import Environment, Regime, all_regimes
from labmpe.exposure.regimes.limits import QUANTITY_NAMES, LimitTable
from labmpe.exposure.result import RegimeResult
from reports.documents.model import Block, Column, Line, Paragraph, Section, Table
from reports.documents.model.ordering import grouped
from reports.documents.model.text import Text, strong, typeset
from reports.documents.sections.section import section
from reports.documents.tables.assessed import clause_of
from reports.documents.tables.notes import note
from reports.documents.tables.report import PrintedReport, full_name, short_name
from reports.documents.tables.rows import share_groups

BOTH: tuple[Environment, ...] = ("occupational", "general")


def build(report: PrintedReport, *, both_environments: bool = False) -> Section:
    both = both_environments or "both_environments" in report.settings.extras
    environments = BOTH if both else (report.result.evaluation.environment,)
    parts = [
        Section(full_name(part.regime), [*_mpe_limits(report, part, environments), *_rules(report, part)])
        for part in report.result.regimes
    ]
    # A rule names its own standard, so only tables need a heading for each.
    if len(parts) == 1 or not report.uses_mpe:
        return section(report, "limits", [block for part in parts for block in part.blocks])
    return section(report, "limits", (), parts)


def _rules(report: PrintedReport, regime_result: RegimeResult) -> Iterator[Block]:
    words, assessed, conditions = report.words, report.assessed(regime_result), regime_result.conditions
    counted = grouped(assessed.counted, lambda each: each.method)
    if (close_mpe := conditions.close_mpe) and report.is_close and _is_close_by_mpe(regime_result):
        opening = words("limits.rule", method=conditions.mpe.name, clause=close_mpe.clause)
        yield Paragraph((strong(opening), " ", typeset(close_mpe.statement)))
    for method, assessments in grouped(assessed.beside_mpe, lambda each: each.method).items():
        clauses = "; ".join(dict.fromkeys(map(clause_of, assessments)))
        statements = [method.statement_for(assessments)]
        if method in counted and method.share_statement:
            statements += words("limits.share"), method.share_statement_for(counted[method])
        opening = words("limits.rule", method=method.title, clause=clauses)
        yield Paragraph((strong(opening), " ", typeset(" ".join(statements))))
    if (sum_rule := conditions.sum_rule) and share_groups(regime_result):
        yield Paragraph(
            (strong(words("limits.several_sources", clause=sum_rule.clause)), " ", typeset(sum_rule.statement))
        )
    if not _has_mpe_limits(report, regime_result):
        if not assessed.beside_mpe:
            yield Paragraph((strong(f"{short_name(conditions.regime)}. "), words("limits.no_rule")))
        if later := conditions.regime.superseded_by:
            superseded = words("limits.superseded", standard=all_regimes()[later].standard)
            yield from note([f"{conditions.regime.standard}:", superseded])


def _is_close_by_mpe(regime_result: RegimeResult) -> bool:
    return any(row.mpe_applies and row.is_close for row in regime_result.rows)


def _has_mpe_limits(report: PrintedReport, regime_result: RegimeResult) -> bool:
    return any(row.mpe_applies for row in regime_result.rows) if regime_result.rows else report.uses_mpe


def _mpe_limits(report: PrintedReport, regime_result: RegimeResult, environments: Sequence[Environment]) -> list[Block]:
    if not _has_mpe_limits(report, regime_result):
        return []
    regime, applied, words = regime_result.regime, regime_result.table, report.words
    if any(group.rows_against_other_limit for group in share_groups(regime_result)):
        environments = BOTH
    lead = words("limits.lead", clause=applied.clause, environment=applied.title.lower(), edition=regime.edition)
    if regime.superseded_by:
        lead += " " + words("limits.superseded", standard=all_regimes()[regime.superseded_by].standard)
    tables = [regime.tables[environment] for environment in environments]
    printed = [_table(report, regime, table) for table in tables]
    return [Paragraph(lead, "lead-in"), *printed, *note(_notes(report, regime, tables))]


def _table(report: PrintedReport, regime: Regime, table: LimitTable) -> Table:
    headings = (f"{QUANTITY_NAMES[name]} *{name}*\n({unit_of_table(regime, name)})" for name in table.quantities)
    columns = [
        Column(report.heading("range", "MHz"), "code"),
        *(Column(typeset(heading), "code") for heading in headings),
        Column(report.heading("averaging", report.heading("minutes")), "code"),
    ]
    printed = printed_lines(table, lambda mhz: report.words("limits.from", mhz=mhz))
    lines = [Line([_text(cell) for cell in line]) for line in printed]
    return Table(report.words("limits.table", standard=short_name(regime), environment=table.title), columns, lines)


def _text(cell: PrintedCell) -> Text:
    text = typeset(cell.markup)
    return (cell.before, text, cell.after) if cell.after else text


def _notes(report: PrintedReport, regime: Regime, tables: Sequence[LimitTable]) -> Iterator[Text]:
    words = report.words
    yield words.typeset("limits.frequency")
    if any(line.plane_wave for table in tables for line in table.ranges):
        yield words("limits.plane_wave")
    yield words("limits.edges")
    if tables[0].applies_from_mhz > tables[0].ranges[0].low_mhz:
        yield words("limits.measure_below", mhz=display.given(tables[0].applies_from_mhz))
    yield from regime.notes
