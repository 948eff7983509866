"""A file or a paste, read as far as it can be: its rows, and all that the engineer should see before they are used."""

from dataclasses import dataclass, field

from labmpe.exposure.evaluation.references import MAX_MEASUREMENTS
from labmpe.messages import say
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.files.sheets import MAX_COLUMNS, SheetLine, SourceFile, SourceSheet, too_many_rows
from labmpe.tabular.files.sources import read_source
from labmpe.tabular.ledger import Fate, Ledger, Skipped, Spot, TableChoices
from labmpe.tabular.picking import Found, ReportTable, find_tables, has_powers, pick_sheets, pick_tables
from labmpe.tabular.readings.audit import audit
from labmpe.tabular.readings.caps import settle_cap
from labmpe.tabular.readings.caveats import Caveats
from labmpe.tabular.readings.chains import settle_chains
from labmpe.tabular.readings.cross_checks import check_row
from labmpe.tabular.readings.densities import check_against_power, with_density_advice
from labmpe.tabular.readings.derived_checks import check_derived
from labmpe.tabular.readings.filling import fill_in
from labmpe.tabular.readings.frequencies import settle_frequencies
from labmpe.tabular.readings.gains import settle_gains
from labmpe.tabular.readings.loose_numbers import weigh_loose_numbers
from labmpe.tabular.readings.measured_statements import (
    apply_to_measured,
    doubt_factors,
    doubt_unscaled,
    is_asked_as_factor,
    split_reaches,
)
from labmpe.tabular.readings.notes import doubt_units, mark_per_chain
from labmpe.tabular.readings.positions import settle_positions
from labmpe.tabular.readings.radios import group_radios
from labmpe.tabular.readings.reach import find_reaches
from labmpe.tabular.readings.relevance import matters_in_a_long_report, why_harmless
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.rows import RowReader, skip
from labmpe.tabular.readings.statements import HEADING, LooseCell, Statements
from labmpe.tabular.readings.tune_up_tables import join_tune_up_rows
from labmpe.tabular.readings.weighing import Weigher
from labmpe.tabular.shapes.blocks import Block
from labmpe.tabular.shapes.panes import Pane
from labmpe.tabular.shapes.reports import gather_tables
from labmpe.tabular.vocabulary import titles
from labmpe.tabular.vocabulary.headings import Meaning
from labmpe.tabular.vocabulary.words import RAISES_POWER, WordRole, read_words

_OTHER_TESTS = "Outside the tables that you picked"


@dataclass
class ImportedTable:
    ledger: Ledger
    source: SourceFile
    report_tables: list[ReportTable] = field(default_factory=list)
    """Those to pick among, in a long report."""
    sheets_read: list[SourceSheet] = field(default_factory=list)
    columns: dict[str, Column] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    stated: dict[Spot, str] = field(default_factory=dict)
    """The titles and notes that state a figure."""
    texts: list[str] = field(default_factory=list)
    """All the titles and notes of the tables that are read."""

    @property
    def sheets(self) -> list[str]:
        """The names of a workbook's."""
        return [] if self.source.is_report else [sheet.name for sheet in self.source.sheets if sheet.name]


def read_table(content: bytes | str, choices: TableChoices | None = None) -> ImportedTable:
    """BadInput only where there is nothing to show; a bad cell or an open question is left in the table's ledger."""
    choices = choices or TableChoices()
    source, ledger = read_source(content, choices.encoding), Ledger(choices)
    table, statements = ImportedTable(ledger, source), Statements(ledger)
    if source.is_report:
        source.sheets = gather_tables(source.sheets, choices.column_meanings)
    found = find_tables(source.sheets, choices.column_meanings, is_report=source.is_report)
    if source.is_report:
        found, table.report_tables = pick_tables(found, source, ledger)
        _doubt_pictures(source, ledger)
    else:
        found = pick_sheets(found, ledger)
    has_power_table = any(one.power_tables for one in found)
    for one in found:
        _read_sheet(one, table, statements, has_others=has_power_table)
    if len(table.rows) > MAX_MEASUREMENTS:
        raise too_many_rows()
    settle_frequencies(table.rows, ledger)
    table.rows = join_tune_up_rows(table.rows)
    has_power_column = has_powers(list(table.columns.values()))
    is_waiting = bool(ledger.open_questions) and (not found or has_power_column)
    if not table.rows and not ledger.bad_cells and not is_waiting:
        has_density = any(column.meaning is Meaning.DENSITY for column in table.columns.values())
        no_power = say("table-readings.no-power-column")
        no_power = with_density_advice(no_power) if has_density else no_power
        ledger.refuse("", say("table-readings.no-readings") if has_power_column else no_power)
    # What titles and notes add can only be judged against all the rows, so an open question holds the next ones back.
    if not ledger.obstacles():
        _finish_rows(table, statements)
    for sheet in source.sheets if not ledger.obstacles() else ():
        if table.report_tables and sheet not in table.sheets_read:
            ledger.enter_all((spot for line in sheet.lines for spot in sheet.spots(line)), Fate.SET_ASIDE, _OTHER_TESTS)
        audit(sheet, ledger)
    return table


def _doubt_pictures(source: SourceFile, ledger: Ledger) -> None:
    if source.scanned_pages or source.has_pictures:
        pages = ", ".join(map(str, source.scanned_pages[:12]))
        if pages:
            fact = say(
                "table-files.many-scanned-pages" if len(source.scanned_pages) > 12 else "table-files.scanned-pages",
                pages=pages,
            )
        else:
            fact = say("table-files.has-pictures")
        text = f"{fact} {say('table-files.pictures-not-read')}"
        ledger.ask("pictures", text, {"no": "The pictures have no readings, gains or tolerances"})


def _read_sheet(found: Found, table: ImportedTable, statements: Statements, *, has_others: bool) -> None:
    sheet, ledger = found.sheet, table.ledger
    is_read = bool(found.power_tables) or not has_others
    table.sheets_read += [sheet] if is_read else []
    if sheet.clipped:
        text = say("table-files.too-wide", maximum=MAX_COLUMNS)
        ledger.ask(f"wide:{sheet.name}", text, {"no": "They do not affect the exposure"}, place=sheet.name)
    if sheet.name and found.panes and not table.source.is_report:
        statements.add_line(found.panes[0], SheetLine(0, [sheet.name]), {})
    for pane in found.panes:
        statements.add_lines(pane, pane.above)
        for line in pane.above if is_read else ():
            skip(ledger, sheet, line, "Above the header")
        for block in pane.blocks:
            columns = found.columns[block]
            statements.add_lines(pane, block.titles)
            ledger.enter_all((spot for line in block.repeats for spot in sheet.spots(line)), Fate.SET_ASIDE, HEADING)
            for column in columns if has_powers(columns) or not has_others else ():
                table.columns.setdefault(column.key, column)
            if has_powers(columns):
                _list_titles(block, ledger)
                table.rows += RowReader(pane, block, columns, statements).rows()
            else:
                _read_other_table(pane, block, columns, statements)


def _read_other_table(pane: Pane, block: Block, columns: list[Column], statements: Statements) -> None:
    """One with no powers, such as a table of antennas or of limits."""
    said = [read_words(line.text) for line in block.titles[-3:] if not titles.is_note(line.text)]
    is_of_limits = any(words.has(WordRole.LIMIT) and not words.has(*RAISES_POWER, WordRole.GAIN) for words in said)
    is_of_limits &= not any(column.has(WordRole.GAIN, *RAISES_POWER) for column in columns)
    headings = {
        column.index: " ".join(block.headings[column.index]) for column in columns if column.index < len(block.headings)
    }
    for line in (*block.header, *block.notes):
        statements.add_line(pane, line, {})
    for line in block.lines:
        is_in_columns = len(line.cells) > 1 and not titles.is_note(line.cell(0))
        if is_of_limits and is_in_columns:
            statements.ledger.enter_all(pane.sheet.spots(line), Fate.SET_ASIDE, "A table of limits")
        else:
            statements.add_line(pane, line, headings if is_in_columns else {})


def _list_titles(block: Block, ledger: Ledger) -> None:
    for line in block.titles:
        ledger.skipped.append(Skipped(block.sheet.place(line), line.text[:200], "A title", has_figures=False))
        if titles.says_occupational(line.text):
            message = say("table-notes.controlled-environment")
            ledger.note(block.sheet.place(line), message)
    for line in block.repeats:
        skip(ledger, block.sheet, line, "A repeated header")


def _loose_cells(table: ImportedTable, statements: Statements) -> list[LooseCell]:
    """Those of the tables that are read, less the ones that are left to the audit or that a factor was read from."""
    entries = table.ledger.entries
    return [
        cell
        for cell in statements.loose
        if (not table.report_tables or cell.pane.sheet in table.sheets_read)
        and cell.spot in entries
        and not is_asked_as_factor(cell.text, table.ledger)
    ]


def _finish_rows(table: ImportedTable, statements: Statements) -> None:
    ledger, bearing = table.ledger, []
    for statement in statements.found:
        is_far = table.report_tables and statement.pane.sheet not in table.sheets_read
        reason = why_harmless(statement) or (
            _OTHER_TESTS if is_far and not matters_in_a_long_report(statement.figure) else ""
        )
        ledger.enter_all(statement.spots if reason else (), Fate.SET_ASIDE, reason)
        bearing += [] if reason else [statement]
    table.stated = {statement.spots[0]: statement.text for statement in bearing if statement.rows is None}
    texts = [text for text in statements.texts if not table.report_tables or text[0].sheet in table.sheets_read]
    table.texts = list(dict.fromkeys(text for _, _, text in texts))
    mark_per_chain(texts, table.rows)
    doubt_units(texts, table.rows, ledger)
    reaches, weigher = find_reaches(bearing, table.rows), Weigher(ledger)
    reaches, of_measured = split_reaches(reaches)
    apply_to_measured(of_measured, weigher)
    doubt_factors(texts, table.rows, ledger)
    doubt_unscaled(table.rows, ledger)
    table.rows = settle_positions(table.rows, ledger)
    fill_in(reaches, weigher)
    table.rows = settle_chains(table.rows, ledger)
    settle_gains(table.rows, ledger)
    group_radios(table.rows, [text for _, _, text in texts], ledger)
    if not ledger.open_questions:
        weigher.weigh(reaches)
        weigh_loose_numbers(_loose_cells(table, statements), statements.found, table.rows, weigher)
        caveats = Caveats(texts, table.rows, weigher, statements.comments)
        caveats.weigh()
        caveats.weigh_names([*statements.headings, *statements.labels.values()])
        for row in table.rows:
            check_row(row, ledger)
            check_derived(row, ledger)
            for density in row.densities:
                check_against_power(row, density, ledger)
            settle_cap(row, ledger)
