import io
import re
from dataclasses import replace

import openpyxl
import pytest

from labmpe.exposure import evaluate
from labmpe.exposure.regimes import all_regimes
from reports.documents import ReportFacts, render
from reports.sheet_names import sheet_name
from tests.reports.close_devices import earbud

LONG = "Lab's own [draft] standard: RF/EMF exposure 2026"


@pytest.mark.parametrize(
    ("wanted", "taken", "name"),
    [
        ("RSS-102 Issue 6 methods", ["Summary"], "RSS-102 Issue 6 methods"),
        ("AS/NZS 2772.2", [], "AS-NZS 2772.2"),
        ("limits", ["Limits", "limits (2)"], "limits (3)"),
        ("History", [], "History (2)"),
        ("A standard with a very long name totals", [], "A standard with a ve…ame totals"),
        ("📡" * 16, [], "📡" * 5 + "…" + "📡" * 10),
    ],
)
def test_a_name_is_changed_only_as_far_as_excel_needs(wanted, taken, name):
    assert sheet_name(wanted, taken) == name


def test_a_workbook_of_a_standard_with_a_long_name_refers_only_to_sheets_that_it_has(monkeypatch):
    monkeypatch.setitem(all_regimes(), "fcc", replace(all_regimes()["fcc"], name=LONG))
    book = openpyxl.load_workbook(io.BytesIO(render(evaluate(earbud()), ReportFacts(), "xlsx")))
    assert sum(name.startswith("Lab’s own (draft)") for name in book.sheetnames) == 3
    formulas = [cell.value for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"]
    named = {name for formula in formulas for name in re.findall(r"'([^']+)'!", getattr(formula, "text", formula))}
    assert named <= set(book.sheetnames) and any("…" in name for name in named)
