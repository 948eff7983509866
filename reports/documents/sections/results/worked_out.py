"""For a reader with a calculator: every step of each band, with its numbers in."""

from collections.abc import Iterator, Sequence

from labmpe.exposure import display
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.printed_limits import markup_of, unit_of_table
from labmpe.exposure.result import RegimeResult, Row
from labmpe.exposure.steps import cell_numbers
from labmpe.exposure.working import row_working
from reports.documents.model import Block, Column, Equation, Facts, Paragraph, Section, Together
from reports.documents.model.ordering import grouped
from reports.documents.model.text import Text, raised_exponents, typeset
from reports.documents.sections.results import shared
from reports.documents.tables import antennas, measures
from reports.documents.tables.bands import PrintedBand
from reports.documents.tables.columns import input_columns, name_columns
from reports.documents.tables.measures import Measure, Measures
from reports.documents.tables.notation import LESS_THAN
from reports.documents.tables.notes import milliwatts_differ, note, reading_notes
from reports.documents.tables.presentation import UNITS_PER_MW_CM2
from reports.documents.tables.quantities import quantity_table
from reports.documents.tables.report import PrintedReport, short_name
from reports.documents.tables.results import MpeResults
from reports.documents.tables.rows import worst
from reports.documents.tables.wide import in_parts

MAX_ANTENNAS_IN_AN_EQUATION = 4

RowsOfRegimes = Sequence[tuple[RegimeResult, list[Row]]]


def build(report: PrintedReport) -> Section:
    printed = [(part, report.printed_rows(part)) for part in report.result.regimes]
    by_band = [(part, grouped(rows, lambda row: report.band_of(row.radiated))) for part, rows in printed]
    bands = [
        Section(band.full_name, list(_band(report, band, regimes)))
        for band in report.bands
        if (regimes := [(part, rows[band]) for part, rows in by_band if band in rows])
    ]
    if bands:
        quantities = [block for part, rows in printed for block in quantity_table(report, part, rows)]
        bands[-1].blocks = [*bands[-1].blocks, *quantities]
    return shared.results_section(report, (), bands, worked=True)


def _band(report: PrintedReport, band: PrintedBand, regimes: RowsOfRegimes) -> Iterator[Block]:
    yield from shared.information(report, [band])
    any_regime = {id(row.radiated): row for _, rows in regimes for row in rows}
    rows = [any_regime[id(radiated)] for radiated in report.bands[band] if id(radiated) in any_regime]
    of = Measures(report, rows)
    for radiated in antennas.distinct_gains(of.radiated_powers):
        yield from _gain(report, radiated)
    # The distance belongs to a standard, and stands in its arithmetic.
    inputs = input_columns(of, with_distance=False)
    inputs += [measure for measure in of.eirp("mW") if measure.column not in [other.column for other in inputs]]
    yield from (tables := list(in_parts(report, rows, [of.mode(), *name_columns(of)], inputs)))
    if milliwatts_differ(tables):
        yield from note([report.words("note.milliwatts")])
    worst_cases = {id(worst(rows).radiated): (part, worst(rows)) for part, rows in regimes}
    for regime_result, row in worst_cases.values():
        yield Together(list(_steps(report, regime_result, row)))
    for regime_result, of_regime in regimes:
        yield from _arithmetic(report, regime_result, of_regime)


def _gain(report: PrintedReport, radiated: RadiatedPower) -> Iterator[Block]:
    words, db = report.words, report.notation.db
    numeric = report.notation.numeric_gain(radiated.gain_dbi)
    each = ", ".join(
        f"{antenna.name}{f' ({antenna.type})' if antenna.type else ''} {db(dbi)}\u00a0dBi"
        for antenna, dbi in zip(radiated.antennas, radiated.antenna_gains_dbi, strict=False)
    )
    if antennas.is_declared(radiated):
        yield Paragraph(words("worked.declared_gain", dbi=db(radiated.gain_dbi), numeric=numeric), "lead-in")
        return
    if not antennas.is_combined(radiated):
        yield Paragraph(words("worked.one_antenna", antenna=each, numeric=numeric), "lead-in")
        return
    opening = words("worked.antennas", antennas=each, rule=antennas.rule_name(report, radiated))
    gain = f" = {db(radiated.gain_dbi)}\u00a0dBi"
    is_fraction = radiated.mode.gain_rule in antennas.SUMMING_RULES
    if is_fraction and len(radiated.antennas) <= MAX_ANTENNAS_IN_AN_EQUATION:
        yield Paragraph(opening, "lead-in")
        yield Equation((antennas.gain_calculation(report, radiated, stacked=True), gain))
    else:
        yield Paragraph((f"{opening} ", antennas.gain_calculation(report, radiated), gain, "."), "lead-in")


def _steps(report: PrintedReport, regime_result: RegimeResult, row: Row) -> Iterator[Block]:
    """From the readings of a worst case to its EIRP."""
    radiated = row.radiated
    yield Paragraph(report.words("worked.worst", mode=radiated.mode.name, mhz=measures.frequency(radiated)), "lead-in")
    gain_steps = row_working(regime_result, row, "gain")
    *steps, eirp = [step for step in row_working(regime_result, row, "eirp") if step.numbers and step not in gain_steps]
    # The step before the EIRP adds the tune-up. Without any, it would only repeat the reading.
    if radiated.power_dbm is not None and radiated.mode.target_dbm is None and not radiated.mode.tolerance_db:
        steps.pop()
    yield Facts([(step.title, raised_exponents(f"{step.numbers} = {step.value}")) for step in (*steps, eirp)])


def _arithmetic(report: PrintedReport, regime_result: RegimeResult, rows: Sequence[Row]) -> Iterator[Block]:
    regime, of = regime_result.regime, Measures(report, rows)
    factor = UNITS_PER_MW_CM2[report.density_unit(regime)]
    scale = "" if factor == 1 else f"{display.given(factor)} × "

    def numbers(row: Row) -> str:
        eirp = report.notation.milliwatts(row.eirp_mw)
        # An upper bound cannot be calculated with.
        eirp = display.significant(row.eirp_mw, 2, digits=4) if eirp.startswith(LESS_THAN) else eirp
        return f"{scale}{eirp} / (4π × {display.given(row.distance_cm)}²)"

    columns = [of.mode(), *name_columns(of), Measure(Column(f"{scale}EIRP / (4π × d²)", "code"), numbers)]
    title = report.words("worked.density_table", standard=short_name(regime))
    table = MpeResults(report, regime_result, rows).table(title, columns)
    yield table
    yield from reading_notes(report, regime_result, rows, [table])
    if (limit := worst(rows).limit) and limit.cell.n:
        working: Text = typeset(markup_of(cell_numbers(limit.cell, limit.mhz)))
        unit = unit_of_table(regime, limit.quantity)
        value = f"= {display.significant(limit.cell.at(limit.mhz), 4, digits=4)} {unit}."
        yield from note([report.words("worked.limit", mhz=display.given(limit.mhz)), working, value])
