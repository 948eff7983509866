"""What the arrangements of results have in common."""

from collections.abc import Iterable, Sequence

from labmpe.exposure.result import RegimeResult
from reports.documents.model import Block, Paragraph, Section
from reports.documents.model.text import strong
from reports.documents.sections.results import by_method
from reports.documents.sections.section import section
from reports.documents.tables.bands import PrintedBand
from reports.documents.tables.modes import mode_tables
from reports.documents.tables.notes import note
from reports.documents.tables.report import PrintedReport, short_name
from reports.documents.tables.shares import share_blocks

ID = "results"


def results_section(
    report: PrintedReport, blocks: Sequence[Block], subsections: Sequence[Section] = (), *, worked: bool = False
) -> Section:
    """An arrangement's tables of power density, then the results of every other method."""
    regimes = report.result.regimes
    blocks = [*blocks, *(_no_rows(report, part) for part in regimes if not part.rows)]
    others = list(by_method.blocks(report, regimes, worked=worked))
    if "simultaneous" not in report.settings.sections:
        others += (block for part in regimes for block in share_blocks(report, part))
    subsections = [part for part in subsections if part.blocks]
    if others and subsections:
        return section(report, ID, blocks, [*subsections, Section(report.words("assessed.subsection"), others)])
    return section(report, ID, [*blocks, *others], subsections)


def _no_rows(report: PrintedReport, regime_result: RegimeResult) -> Paragraph:
    return Paragraph((strong(f"{short_name(regime_result.regime)}. "), report.words("verdict.no_rows")))


def table_title(report: PrintedReport, regime_result: RegimeResult) -> str:
    standard, rows = short_name(regime_result.regime), report.settings.rows
    if rows == "all":
        return report.words("results.all_rows_table", standard=standard)
    return report.words("results.table", standard=standard, part=report.words(f"results.{rows}"))


def information(report: PrintedReport, bands: Iterable[PrintedBand], *, with_note: bool = True) -> list[Block]:
    """The tables of the bands' modes, if the settings ask for them."""
    if "mode_tables" not in report.settings.extras:
        return []
    tables: list[Block] = [table for band in bands for table in mode_tables(report, band)]
    keys = ["note.modes", "note.co_location"] if len(report.result.evaluation.radios) > 1 else ["note.modes"]
    return [*tables, *note(map(report.words, keys))] if tables and with_note else tables
