"""The first sheet: the report's facts, each regime's verdict and the findings."""

from collections.abc import Sequence
from typing import NamedTuple

from labmpe.exposure import Result, physics
from labmpe.exposure.evaluation.schema import BODY_PART_NAMES, FCC_PROCEDURE_NAMES
from labmpe.exposure.regimes import ENVIRONMENT_NAMES
from labmpe.exposure.result import Group, RegimeResult
from labmpe.messages import say
from reports.documents.model.text import Text, plain
from reports.documents.sections import facts
from reports.documents.tables.report import PrintedReport
from reports.documents.writers.excel import inputs
from reports.documents.writers.excel.far_field import MIN_DISTANCE, RATIO_BY_LABMPE, is_far_field
from reports.documents.writers.excel.methods import EXCLUSION_HEADINGS
from reports.documents.writers.excel.readings import Readings
from reports.documents.writers.excel.rows import (
    BY_LABMPE,
    LOOP_RATIO,
    MARGIN,
    METHOD,
    RATIO,
    THRESHOLD,
    UNIT,
    VALUE,
    VERDICT,
    Rows,
    margin_formula,
)
from reports.documents.writers.excel.sheets import Copied, ExcelSheet, Formula, Value, only_if
from reports.documents.writers.excel.totals import Totals

_STANDARD, _HIGHEST_RATIO, _WORST = "Standard", "Highest ratio", "Worst case by labmpe"
_FIGURES = (METHOD, VALUE, THRESHOLD, UNIT, *EXCLUSION_HEADINGS[1:])
_FOLLOWED_ERRORS = ("too-close", "sum-over-one")
"""These errors end when every row and group passes. The workbook cannot tell when any other error ends."""


class RegimeSheets(NamedTuple):
    result: RegimeResult
    rows: Rows
    totals: Totals


def write_summary(
    sheet: ExcelSheet, report: PrintedReport, readings: Readings, regimes: Sequence[RegimeSheets]
) -> None:
    result = report.result
    sheet.title("RF exposure evaluation")
    for label, value in _facts(report):
        sheet.append([plain(label), plain(value).replace("\n", ", ")], measure=False)
    sheet.skip()
    lines = [
        _by_ratio(regime_sheets) if is_far_field(regime_sheets.result) else _by_method(regime_sheets)
        for regime_sheets in regimes
    ]
    figures = (_HIGHEST_RATIO, MIN_DISTANCE, RATIO_BY_LABMPE, _WORST, *_FIGURES, MARGIN)
    used = [heading for heading in figures if any(heading in line for line in lines)]
    sheet.headings([_STANDARD, *used, VERDICT, inputs.HEADING, BY_LABMPE])
    for regime_sheets, line in zip(regimes, lines, strict=True):
        sheet.append_under(
            {_STANDARD: regime_sheets.result.regime.standard} | line | _verdict(sheet, result, regime_sheets, readings)
        )
    sheet.skip()
    for words in (say("workbook.summary.colours"), say("workbook.summary.again"), say("workbook.summary.findings")):
        sheet.append([words], measure=False)
    if result.findings:
        sheet.skip()
        sheet.title("Findings")
        for finding in result.findings:
            sheet.append([f"{finding.severity.capitalize()}: {finding.title}", finding.message], measure=False)
    sheet.widen(0, 36)


def _facts(report: PrintedReport) -> list[tuple[Text, Text]]:
    evaluation, regimes = report.result.evaluation, report.result.regimes
    entries = [
        *facts.labelled(report, report_number=report.number, revision=report.revision),
        *facts.original_report(report),
        *facts.item(report),
        *facts.customer(report),
        *facts.dates(report),
        *facts.laboratory(report),
        ("Environment", ENVIRONMENT_NAMES[evaluation.environment]),
    ]
    if others := [each for each in regimes if not is_far_field(each)]:
        entries.append(("Body part", BODY_PART_NAMES[evaluation.body_part]))
    if any(rule.data.procedure for each in others for rule in each.conditions.rules):
        entries.append(("FCC procedure", FCC_PROCEDURE_NAMES[evaluation.fcc_procedure]))
    return [*entries, ("Software", f"labmpe {report.facts.software_version}")]


def _by_ratio(regime_sheets: RegimeSheets) -> dict[str, Value]:
    regime_result, totals = regime_sheets.result, regime_sheets.totals
    if not regime_result.decided_by_ratio or not regime_result.ratio:
        return {}
    holds, ratio = f"{inputs.count(totals.run(inputs.HEADING), inputs.AGAIN)}=0", f"MAX({totals.run(RATIO)})"
    return {
        _HIGHEST_RATIO: Formula(only_if(holds, ratio), regime_result.ratio, 4),
        MIN_DISTANCE: Formula(only_if(holds, f"MAX({totals.run(MIN_DISTANCE)})"), regime_result.min_distance_cm),
        MARGIN: Formula(margin_formula(ratio, holds), -physics.to_db(regime_result.ratio)),
        RATIO_BY_LABMPE: Copied(regime_result.ratio, 4),
    }


def _by_method(regime_sheets: RegimeSheets) -> dict[str, Value]:
    """The figures of what decides. After a change they stay only while nothing else has less margin."""
    part = regime_sheets.result.deciding
    if part is None or regime_sheets.result.needs_measured_field:
        return {}
    if isinstance(part, Group):
        sheet, line, place = regime_sheets.totals.sheet, regime_sheets.totals.groups[part.place.path], part.place.label
    else:
        sheet, line, place = (
            regime_sheets.rows.sheet,
            regime_sheets.rows.numbers[id(part.radiated)],
            part.radiated.place.label,
        )
    margins = f"MIN({regime_sheets.rows.run(MARGIN)},{regime_sheets.totals.run(MARGIN)})"
    states = regime_sheets.totals.run(inputs.HEADING)
    is_worst = (
        f"AND({inputs.count(states, inputs.AGAIN)}=0,"
        f"OR({inputs.count(states, inputs.CHANGED)}=0,{sheet.address(MARGIN, line)}={margins}))"
    )
    cells: dict[str, Value] = {_WORST: place}
    for heading in (*_FIGURES, MARGIN):
        if isinstance(cell := sheet.written(heading, line), Formula) and cell.value is not None:
            cells[heading] = cell._replace(source=only_if(is_worst, sheet.address(heading, line)))
    return cells


def _verdict(sheet: ExcelSheet, result: Result, regime_sheets: RegimeSheets, readings: Readings) -> dict[str, Value]:
    regime_result, rows, totals = regime_sheets
    if not regime_result.rows:
        return {VERDICT: regime_result.verdict, BY_LABMPE: regime_result.verdict}

    def any_is(word: str) -> str:
        return f"{inputs.count(rows.run(VERDICT), word)}+{inputs.count(totals.run(VERDICT), word)}>0"

    state = sheet.here(inputs.HEADING)
    after_change = f'IF({_no_error_can_stand(result, regime_sheets, readings)},"pass","{inputs.AGAIN}")'
    all_pass = f'IF({inputs.is_as_entered(state)},"{regime_result.verdict}",{after_change})'
    formula = f'IF({any_is("fail")},"fail",IF({any_is("inconclusive")},"inconclusive",{all_pass}))'
    return {
        VERDICT: inputs.verdict(state, formula, regime_result.verdict),
        inputs.HEADING: inputs.state_of_all([totals.run(inputs.HEADING)]),
        BY_LABMPE: inputs.by_labmpe(state, regime_result.verdict),
    }


def _no_error_can_stand(result: Result, regime_sheets: RegimeSheets, readings: Readings) -> str:
    """An error finding keeps a regime from passing. A change can raise one for unequal chains or for a loop."""
    errors = (
        each for each in result.findings if each.severity == "error" and regime_sheets.result.regime.id in each.regimes
    )
    if any(error.code not in _FOLLOWED_ERRORS for error in errors):
        return "FALSE"
    excess_db = f"MAX({readings.excesses})" if readings.excesses else "0"
    loops = regime_sheets.rows.run(LOOP_RATIO) if regime_sheets.rows.sheet.has(LOOP_RATIO) else "0"
    if is_far_field(regime_sheets.result):
        return f"(MAX({regime_sheets.totals.run(RATIO)})+SUM({loops}))*10^({excess_db}/10)<=1"
    return f"AND(SUM({loops})=0,{excess_db}<{inputs.EQUAL})"
