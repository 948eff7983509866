"""Which sheets of a workbook, or tables of a report, are read. One that is left out would be readings lost."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from labmpe.exposure.errors import BadInput, quote
from labmpe.messages import say
from labmpe.tabular.columns.meanings import Column, read_columns
from labmpe.tabular.columns.measured import set_aside_limit_tables
from labmpe.tabular.files.sheets import SourceFile, SourceSheet
from labmpe.tabular.ledger import ALL_TABLES, Fate, Ledger
from labmpe.tabular.shapes.blocks import Block, Known, guess_block, has_figures
from labmpe.tabular.shapes.panes import Pane, panes_of
from labmpe.tabular.vocabulary.headings import SOURCES, Meaning
from labmpe.tabular.vocabulary.titles import is_note
from labmpe.tabular.vocabulary.words import WordRole, read_words

_MAX_TABLES_UNASKED = 3
_MAX_PAGES_UNASKED = 10


@dataclass(eq=False)
class Found:
    """A sheet with its tables, and their columns."""

    sheet: SourceSheet
    panes: list[Pane]
    columns: dict[Block, list[Column]]

    @property
    def power_tables(self) -> list[Block]:
        return [
            block
            for block, columns in self.columns.items()
            if has_powers(columns) and any(map(has_figures, block.lines))
        ]


class ReportTable(NamedTuple):
    """A power table of a report, as it is offered to be picked."""

    number: str
    name: str
    title: str
    headings: str
    rows: int
    is_picked: bool

    @property
    def option(self) -> str:
        """How it is picked on the command line."""
        label = say(
            "table-files.offered-table", name=self.name, count=self.rows, title=quote(self.title or self.headings)
        )
        return f"--table {self.number}  ({label})"


def has_powers(columns: list[Column]) -> bool:
    return any(column.meaning in SOURCES for column in columns)


def find_tables(sheets: list[SourceSheet], known: Known, *, is_report: bool) -> list[Found]:
    """A list of settings, or a table with no known heading, is tried only where there is nothing better."""
    for lists_too in (False, True):
        found = [_with_columns(sheet, panes_of(sheet, known, lists_too=lists_too), known) for sheet in sheets]
        if any(one.power_tables for one in found):
            return found
    longest = max(found, key=lambda one: len(one.sheet.lines))
    if not is_report and not longest.columns and (block := guess_block(longest.sheet)):
        found[found.index(longest)] = _with_columns(longest.sheet, [Pane(longest.sheet, [], [block])], known)
    return found


def _with_columns(sheet: SourceSheet, panes: list[Pane], known: Known) -> Found:
    columns = {block: read_columns(block, known) for pane in panes for block in pane.blocks}
    for block, found in columns.items():
        set_aside_limit_tables(block, found)
    return Found(sheet, panes, columns)


def pick_sheets(found: list[Found], ledger: Ledger) -> list[Found]:
    """Sheets with no power table are kept: they may state a gain or a tolerance."""
    name = ledger.choices.sheet
    if name and name not in (one.sheet.name for one in found):
        names = ", ".join(quote(one.sheet.name) for one in found if one.sheet.name)
        known = say("table-files.sheets-are", sheets=names) if names else say("table-files.no-sheets")
        raise BadInput.at("", f"{say('table-files.unknown-sheet', sheet=quote(name))} {known}")
    visible = [one for one in found if one.power_tables and not one.sheet.hidden]
    kept = []
    for one in found:
        if name:
            reason = "You chose another sheet" if one.power_tables and one.sheet.name != name else ""
        else:
            reason = _why_not_hidden(one, visible, ledger) if one.power_tables and one.sheet.hidden and visible else ""
        if reason and not name:
            ledger.note("", say("table-files.hidden-sheet-not-read", sheet=quote(one.sheet.name)))
        kept += [] if _set_aside(one.sheet, reason, ledger) else [one]
    return kept


def _why_not_hidden(hidden: Found, visible: list[Found], ledger: Ledger) -> str:
    shown = {line.text for one in visible for line in one.sheet.lines}
    if all(line.text in shown for line in hidden.sheet.lines if has_figures(line)):
        return "A hidden sheet that repeats a visible one"
    text = say("table-files.hidden-sheet-has-powers", sheet=quote(hidden.sheet.name))
    options = {"read": "Read it too", "no": "It is out of date: do not read it"}
    spots = [spot for line in hidden.sheet.lines for spot in hidden.sheet.spots(line)]
    answer = ledger.ask(f"hidden:{hidden.sheet.name}", text, options, *spots, place=hidden.sheet.name)
    return "" if answer == "read" else "A hidden sheet that you said not to read"


def pick_tables(found: list[Found], source: SourceFile, ledger: Ledger) -> tuple[list[Found], list[ReportTable]]:
    """What is read of a report, and its power tables if the engineer is to pick among them."""
    tables = {re.findall(r"\d+", one.sheet.name)[0]: one for one in found if one.power_tables}
    wanted = set(ledger.choices.tables)
    if missing := sorted(wanted - {*tables, ALL_TABLES}):
        known = say("table-files.tables-are", tables=", ".join(tables)) if tables else say("table-files.no-tables")
        raise BadInput.at("", f"{say('table-files.unknown-table', table=quote(missing[0]))} {known}")
    has_other_tests = len(tables) > 1 and any(map(_may_be_another_test, tables.values()))
    if not tables or not (
        wanted or has_other_tests or len(tables) > _MAX_TABLES_UNASKED or source.pages > _MAX_PAGES_UNASKED
    ):
        return found, []
    offered = [_offer(number, one, bool(wanted & {number, ALL_TABLES})) for number, one in tables.items()]
    if not wanted:
        text = say("table-files.which-tables", count=len(tables))
        remedy = "\n    ".join([say("table-files.give-tables"), *(one.option for one in offered)])
        likely = [one for one in offered if not _may_be_another_test(tables[one.number])]
        options = (
            {"likely": say("table-files.likely-tables", tables=", ".join(one.name for one in likely[:12]))}
            if 0 < len(likely) < min(13, len(offered))
            else {}
        )
        options[ALL_TABLES] = "All of them"
        if not (answer := ledger.ask("tables", text, options, remedy=remedy)):
            return [], offered
        offered = [one._replace(is_picked=answer == ALL_TABLES or one in likely) for one in offered]
    left_out = [tables[one.number] for one in offered if not one.is_picked]
    for one in left_out:
        _set_aside(one.sheet, "You did not pick this table", ledger)
    return [one for one in found if one not in left_out], offered


def _may_be_another_test(found: Found) -> bool:
    """Such as spurious emissions, whose levels are no output power."""
    block = found.power_tables[0]
    is_of_fields = any(column.meaning is Meaning.FIELD or column.has(WordRole.LEVEL) for column in found.columns[block])
    return is_of_fields or any(read_words(line.text).has(WordRole.UNRELATED) for line in block.titles[-2:])


def _offer(number: str, found: Found, is_picked: bool) -> ReportTable:
    block = found.power_tables[0]
    title = " · ".join(line.text for line in block.titles[-2:] if not is_note(line.text))
    headings = " · ".join(column.heading for column in found.columns[block])[:200]
    rows = sum(has_figures(line) for table in found.power_tables for line in table.lines)
    return ReportTable(number, found.sheet.name, title, headings, rows, is_picked)


def _set_aside(sheet: SourceSheet, reason: str, ledger: Ledger) -> bool:
    for line in sheet.lines if reason else ():
        ledger.enter_all(sheet.spots(line), Fate.SET_ASIDE, reason)
    return bool(reason)
