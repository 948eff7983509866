"""The last stage: a figure that no other stage has accounted for is a question."""

import re

from labmpe.exposure.errors import quote
from labmpe.messages import say
from labmpe.tabular.files.sheets import CUT_SHORT, SourceSheet
from labmpe.tabular.ledger import Fate, Ledger, LedgerEntry

_FIGURE = re.compile(r"\d|^#[A-Z(]")


def _is_open(cell: str, entry: LedgerEntry | None) -> bool:
    return cell.endswith(CUT_SHORT) or (entry is None and bool(_FIGURE.search(cell)))


def audit(sheet: SourceSheet, ledger: Ledger) -> None:
    cells = ((sheet.spot(line, n), cell) for line in sheet.lines for n, cell in line.filled())
    if not (left := [(spot, cell) for spot, cell in cells if _is_open(cell, ledger.entries.get(spot))]):
        return
    spots, shown = [spot for spot, _ in left], ", ".join(quote(cell) for _, cell in left[:4])
    if len(left) > 4:
        text = say("table-notes.many-figures-not-understood", figures=shown, more=len(left) - 4)
    else:
        text = say("table-notes.figures-not-understood", figures=shown)
    options = {"no": "They do not affect the exposure: do not use them"}
    if ledger.ask(f"figures:{sheet.name or 'table'} {len(left)}", text, options, *spots):
        ledger.enter_all(spots, Fate.SET_ASIDE, "You said that it is not used")
