"""The source as it was pasted, with what became of each cell. It is plain data, since a device keeps it."""

from typing import Any

from labmpe.exposure import display
from labmpe.exposure.errors import quote
from labmpe.messages import say
from labmpe.tabular.files.sheets import MergedCellText, SheetLine, SourceSheet
from labmpe.tabular.ledger import Fate, Ledger
from labmpe.tabular.readings.statements import HEADING
from labmpe.tabular.table import ImportedTable

Data = dict[str, Any]


def marked_sheets(table: ImportedTable) -> list[Data]:
    """Each cell is its text, its fate and the reason. Of a long report, only the parts that had a bearing are given."""
    bearing = {spot.sheet for spot, entry in table.ledger.entries.items() if entry.fate is not Fate.SET_ASIDE}
    sheets = [sheet for sheet in table.source.sheets if not table.report_tables or sheet.name in bearing]
    return [{"name": sheet.name, "lines": _lines(sheet, table)} for sheet in sheets]


def _lines(sheet: SourceSheet, table: ImportedTable) -> list[Data]:
    lines = [_line(sheet, line, table.ledger) for line in sheet.lines]
    if table.report_tables and sheet.is_prose:
        return [line for line in lines if any(fate not in ("", Fate.SET_ASIDE) for _, fate, _ in line["cells"])]
    return lines


def _line(sheet: SourceSheet, line: SheetLine, ledger: Ledger) -> Data:
    cells = []
    for n, cell in enumerate(line.cells):
        text = "" if isinstance(cell, MergedCellText) else str(cell)
        entry = ledger.entries.get(sheet.spot(line, n))
        entry = None if entry and entry.reason == HEADING else entry
        cells.append(
            [text, entry.fate.value, entry.reason] if entry and (text or entry.fate is Fate.ASKED) else [text, "", ""]
        )
    return {"number": line.number, "is_hidden": line.number in sheet.hidden_rows, "cells": cells}


def answers_given(table: ImportedTable) -> list[list[str]]:
    """All that the engineer said about the table, as questions and answers."""
    ledger, choices = table.ledger, table.ledger.choices
    given = [[one.text, one.options[one.answer]] for one in ledger.questions.values() if one.answer]
    meanings = choices.column_meanings
    given += [
        [say("table-places.answered-column", heading=quote(column.heading)), meanings[key].label]
        for key, column in table.columns.items()
        if key in meanings
    ]
    supplied = {
        "The sheet to read": choices.sheet,
        "The tables to read": ", ".join(one.name for one in table.report_tables if one.is_picked),
        "The gain of rows that have none": "" if choices.gain_dbi is None else f"{display.given(choices.gain_dbi)} dBi",
        "The band of rows that have no frequency": f"{display.span(choices.band_mhz)} MHz" if choices.band_mhz else "",
        "The gain rule": choices.gain_rule,
        **{say("table-places.answered-radio", name=quote(name)): radio for name, radio in choices.radios.items()},
    }
    return given + [[question, answer] for question, answer in supplied.items() if answer]
