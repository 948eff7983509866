"""The results of the rows that MPE does not judge: a table for each standard and method, in every layout."""

from collections.abc import Iterator, Sequence

from labmpe.exposure import display
from labmpe.exposure.methods.assessment import Assessment
from labmpe.exposure.methods.exemption import Exemption, power_steps
from labmpe.exposure.physics import FIELD_UNITS
from labmpe.exposure.result import RegimeResult, Row
from labmpe.exposure.steps import Step
from labmpe.exposure.working import row_working
from reports.documents.model import Block, Paragraph, Table, Together
from reports.documents.model.ordering import grouped
from reports.documents.model.text import Text, listed
from reports.documents.model.widths import is_readable
from reports.documents.tables import antennas, methods
from reports.documents.tables.assessed import clause_of
from reports.documents.tables.measures import Measures
from reports.documents.tables.notes import note
from reports.documents.tables.report import PrintedReport, short_name
from reports.documents.tables.rows import deciding_per_mode, worst_assessment
from reports.documents.tables.wide import in_parts
from reports.documents.tables.workings import raised, threshold_notes


def blocks(report: PrintedReport, regimes: Sequence[RegimeResult], *, worked: bool = False) -> Iterator[Block]:
    """`worked` also writes out the way from the readings of each band's worst case to its powers."""
    parts = [(part, same) for part in regimes for same in _by_table(_compared(report, part))]
    of_power = [each for part in regimes for each in report.assessed(part).beside_mpe if each.row.eirp_mw is not None]
    in_one_table = _with_inputs(report, parts, of_power)
    if of_power and not in_one_table:
        yield from _input_tables(report, of_power)
    if "gain_table" not in report.settings.extras:
        yield from gain_notes(report, [each.row for each in of_power])
    if worked:
        yield from _worked_powers(report, parts)
    for regime_result in regimes:
        explained: set[tuple[Step, ...]] = set()
        for same in (same for part, same in parts if part is regime_result):
            is_of_power = isinstance(same[0].method, Exemption)
            yield in_one_table if in_one_table and is_of_power else _table(report, same)
            yield from threshold_notes(same, explained)
            yield from note(_rounding_edges(report, same) if is_of_power else _evidence(report, same))
        if rows := report.assessed(regime_result).unassessed:
            title = report.words("assessed.none_table", standard=short_name(regime_result.regime))
            yield methods.unassessed_table(report, title, rows)
    yield from note(_reading_notes(report, [each for _, same in parts for each in same]))


def _compared(report: PrintedReport, regime_result: RegimeResult) -> list[Assessment]:
    """A letter for several markets lists each chosen reading once, and compares the worst of each mode."""
    decided = report.assessed(regime_result).decided
    if not report.is_letter or len(report.result.regimes) == 1:
        return decided
    kept = set(map(id, deciding_per_mode([each.row for each in decided])))
    return [each for each in decided if id(each.row) in kept]


def _by_table(assessments: Sequence[Assessment]) -> list[list[Assessment]]:
    return list(grouped(assessments, lambda each: (each.method, bool(each.exclusion), clause_of(each))).values())


def _table(report: PrintedReport, same: Sequence[Assessment], *, with_inputs: bool = False) -> Table:
    regime, method = same[0].row.conditions.regime, same[0].method.title
    standard = short_name(regime)
    clause = clause_of(same[0]).removeprefix(f"{standard}, ")
    title = report.words("assessed.table", standard=standard, method=method, clause=clause)
    inputs = methods.inputs(report, [each.row for each in same]) if with_inputs else []
    return methods.assessment_table(report, title, same, inputs)


def _with_inputs(
    report: PrintedReport, parts: Sequence[tuple[RegimeResult, list[Assessment]]], of_power: Sequence[Assessment]
) -> Table | None:
    """Where one table holds every power that is compared, its inputs stand in it too, if they fit."""
    tables = [same for _, same in parts if isinstance(same[0].method, Exemption)]
    if len(tables) != 1:
        return None
    held = {(id(each.row), each.method) for each in tables[0]}
    if any((id(each.row), each.method) not in held for each in of_power):
        return None
    return table if is_readable(table := _table(report, tables[0], with_inputs=True)) else None


def _input_tables(report: PrintedReport, of_power: Sequence[Assessment]) -> Iterator[Block]:
    """The powers are the same under every standard, so they are worked out once."""
    rows_by_radiated = {id(each.row.radiated): each.row for each in of_power}
    rows = [rows_by_radiated[id(each)] for each in report.result.radiated_powers if id(each) in rows_by_radiated]
    inputs = [*methods.inputs(report, rows), *methods.powers(report, methods.powers_used(of_power))]
    yield from in_parts(report, rows, methods.names(report, rows), inputs, title_key="assessed.power_table")


def gain_notes(report: PrintedReport, rows: Sequence[Row]) -> Iterator[Block]:
    radiated_powers = filter(antennas.is_combined, Measures(report, rows).radiated_powers)
    for band, of_band in grouped(radiated_powers, report.band_of).items():
        for radiated in antennas.distinct_gains(of_band):
            opening = report.words("gain.worked_out", band=band.full_name, rule=antennas.rule_name(report, radiated))
            gain = f"= {report.notation.db(radiated.gain_dbi)} dBi"
            yield from note([opening, antennas.gain_calculation(report, radiated), gain])


def _worked_powers(report: PrintedReport, parts: Sequence[tuple[RegimeResult, list[Assessment]]]) -> Iterator[Block]:
    """Several standards often have the same worst case, which is then worked out once."""
    worst_cases = [
        (regime_result, worst_assessment(of_band))
        for regime_result, same in parts
        if isinstance(same[0].method, Exemption)
        for of_band in grouped(same, lambda each: report.band_of(each.row.radiated)).values()
    ]
    for alike in grouped(worst_cases, lambda case: id(case[1].row.radiated)).values():
        regime_result, assessments = alike[0][0], [assessment for _, assessment in alike]
        steps = [step for step in _power_steps(regime_result, assessments) if step.numbers]
        joint = " " if report.is_letter else "\n"
        lines = raised(joint.join(f"{step.title}: {step.numbers} = {step.value}." for step in steps))
        lead = Paragraph(report.words("assessed.worst", row=assessments[0].row.radiated.place.label), "lead-in")
        yield Together([lead, Paragraph(lines, "quote")])


def _power_steps(regime_result: RegimeResult, assessments: Sequence[Assessment]) -> Iterator[Step]:
    """From one row's readings to each power that these assessments compare, and to their exclusion values."""
    row, used = assessments[0].row, methods.powers_used(assessments)
    of_gain = row_working(regime_result, row, "gain")
    to_power = row_working(regime_result, row, "power" if set(used) == {"power"} else "eirp")
    yield from (step for step in to_power if step not in of_gain)
    yield from power_steps("", row) if "power" in used else ()
    for assessment in assessments:
        yield from method.exclusion_working(assessment) if isinstance(method := assessment.method, Exemption) else ()


def _rounding_edges(report: PrintedReport, same: Sequence[Assessment]) -> list[Text]:
    with_edge = (each for each in same if each.rounding_edge)
    cases = []
    for (mw, cm), alike in grouped(with_edge, lambda each: (each.rounding_edge, each.distance_cm)).items():
        mhz = display.span((min(each.mhz for each in alike), max(each.mhz for each in alike)))
        cases.append(report.words("assessed.edge", mw=display.given(mw), mhz=mhz, mm=display.given(10 * cm)))
    return [report.words("assessed.rounding", edges=listed(cases))] if cases else []


def _evidence(report: PrintedReport, same: Sequence[Assessment]) -> Iterator[str]:
    for evidence, alike in grouped(same, lambda each: each.row.radiated.mode.evidence).items():
        modes = "; ".join(dict.fromkeys(each.row.radiated.place.of_mode().label for each in alike))
        yield report.words(
            "measured.evidence" if evidence else "measured.no_evidence", modes=modes, evidence=evidence or ""
        )
    if any(each.verdict == "inconclusive" for each in same):
        yield report.words("measured.one_field")


def _reading_notes(report: PrintedReport, assessments: Sequence[Assessment]) -> Iterator[Text]:
    used = methods.powers_used(assessments)
    if used:
        yield report.words.typeset("assessed.power")
        yield report.words("exemption.erp") if "erp" in used else ""
        yield report.words("assessed.lowest") if any(len(set(a.row.radiated.span)) > 1 for a in assessments) else ""
    units = {each.unit in FIELD_UNITS for each in assessments if not each.exclusion}
    yield report.words("assessed.margin") if False in units else ""
    yield report.words("assessed.field_margin") if True in units else ""
