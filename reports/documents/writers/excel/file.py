"""A workbook in which every figure is a live formula of the readings, so that an auditor can check the engine.

Each formula is stored with the engine's own figure, for viewers that do not calculate.
"""

from datetime import datetime, time
from io import BytesIO

import xlsxwriter

from labmpe.exposure import Result
from labmpe.exposure.advice.max_gain import gain_table
from labmpe.messages import say
from reports.documents.model.facts import ReportFacts
from reports.documents.sections import max_gain
from reports.documents.tables.report import PrintedReport
from reports.documents.writers import margins
from reports.documents.writers.excel.decisions import write_decisions
from reports.documents.writers.excel.far_field import is_far_field, write_far_field
from reports.documents.writers.excel.limits import write_limits
from reports.documents.writers.excel.max_gain import write_max_gains
from reports.documents.writers.excel.permissive_change import write_permissive_change
from reports.documents.writers.excel.readings import write_antennas, write_readings
from reports.documents.writers.excel.sheets import Book
from reports.documents.writers.excel.summary import RegimeSheets, write_summary
from reports.documents.writers.excel.totals import write_totals


def write_excel(result: Result, facts: ReportFacts) -> bytes:
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        notice = f"{margins.DRAFT}. {margins.UNCONTROLLED_NOTICE}" if facts.draft else margins.UNCONTROLLED_NOTICE
        _write_sheets(Book(workbook, notice, facts.lab.paper), PrintedReport(result, facts))
        dated = {"created": datetime.combine(facts.issued_on, time())} if facts.issued_on else {}
        workbook.set_properties({"title": result.evaluation.device.name, "author": facts.lab.name, **dated})
    return content.getvalue()


def _write_sheets(book: Book, report: PrintedReport) -> None:
    """The sheets are made in the order of their tabs, and filled in the order in which they refer to each other."""
    result = report.result
    summary = book.sheet("Summary")
    if change := report.facts.permissive_change:
        write_permissive_change(book.sheet("Permissive change"), report, change)
    readings_sheet = book.sheet("Readings")
    gains = gain_table(result.evaluation) if _wants_gains(report) else None
    gains_sheet = book.sheet("Maximum gain") if gains and gains.lines else None
    sheets = [
        (
            book.sheet(each.regime.name),
            book.sheet(say("workbook.sheet.totals", standard=each.regime.name)),
            None if is_far_field(each) else book.sheet(say("workbook.sheet.methods", standard=each.regime.name)),
        )
        for each in result.regimes
    ]
    readings = write_readings(readings_sheet, result, write_antennas(book.sheet("Antennas"), result))
    limits, regimes = write_limits(book.sheet("Limits"), result), []
    for regime_result, (sheet, totals, methods) in zip(result.regimes, sheets, strict=True):
        lowest = limits[regime_result.regime.id]
        if methods:
            rows = write_decisions(sheet, methods, regime_result, readings, lowest)
        else:
            rows = write_far_field(sheet, regime_result, readings, lowest)
        regimes.append(RegimeSheets(regime_result, rows, write_totals(totals, regime_result, rows)))
    if gains and gains_sheet:
        write_max_gains(gains_sheet, result, gains, readings, {each.result.regime.id: each.rows for each in regimes})
    write_summary(summary, report, readings, regimes)


def _wants_gains(report: PrintedReport) -> bool:
    """Whether a mode has a cap, or the report prints the maximum gains."""
    has_cap = any(mode.fcc_eirp_cap_dbm is not None for _, _, mode in report.result.evaluation.modes())
    return has_cap or next(max_gain.blocks(report), None) is not None
