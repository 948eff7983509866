"""What decides, in one line: for each standard in the summary, and for each row in a lab's own layout."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from labmpe.exposure import display
from labmpe.exposure.display import NOTHING
from labmpe.exposure.regimes import ENVIRONMENT_NAMES
from labmpe.exposure.result import Group, RegimeResult, Row
from reports.documents.model import Block, Closing, Column, Line, Table
from reports.documents.model.text import Text
from reports.documents.tables.assessed import distances_with_unit
from reports.documents.tables.measures import Measure
from reports.documents.tables.notes import note
from reports.documents.tables.presentation import Presentation
from reports.documents.tables.report import PrintedReport
from reports.documents.tables.results import Banner, row_table
from reports.documents.tables.rows import distances_cm, is_implant


class DecidingFigures(NamedTuple):
    """The value and the threshold carry their unit."""

    method: str
    value: str
    threshold: str


def deciding_figures(shown: Presentation, part: Row | Group) -> DecidingFigures:
    if (outcome := part.outcome) is None:
        return DecidingFigures(
            shown.words("exemption.no_test" if isinstance(part, Row) else "share.no_total"), NOTHING, NOTHING
        )
    assessment = part.decided_by if isinstance(part, Row) else None
    name = outcome.name
    if assessment and part.mpe_applies:
        return DecidingFigures(
            shown.words("conclusion.ratio", method=name), shown.notation.summary_ratio(part.ratio), "1"
        )
    if assessment and (exclusion := assessment.exclusion):
        rounded, unrounded = display.fixed(exclusion.rounded, 1), display.fixed(exclusion.unrounded, 3)
        value = shown.words("conclusion.rounded", rounded=rounded, unrounded=unrounded)
        return DecidingFigures(name, value, display.fixed(exclusion.limit, 1))
    if not outcome.unit:
        return DecidingFigures(name, shown.notation.summary_ratio(outcome.value), outcome.threshold_text)
    return DecidingFigures(
        name, *(f"{text}\u00a0{outcome.unit}" for text in (outcome.value_text, outcome.threshold_text))
    )


def _deciding_columns(shown: Presentation) -> list[Column]:
    heading = shown.heading
    return [
        Column(heading("method"), "words"),
        Column(heading("value"), "code"),
        Column(heading("threshold_or_limit"), "code"),
        Column(heading("margin", "dB")),
    ]


def _deciding_cells(shown: Presentation, part: Row | Group) -> list[str]:
    return [*deciding_figures(shown, part), shown.notation.margin_of(part.outcome)]


def table_by_method(
    shown: Presentation,
    title: Text,
    rows: Sequence[Row],
    columns: Sequence[Measure],
    totals: Sequence[Group],
    banner: Banner | None,
) -> Table:
    def cells(part: Row | Group) -> list[str]:
        return [*_deciding_cells(shown, part), shown.words(f"outcome.{part.verdict}")]

    table = row_table(shown, title, rows, columns, banner)
    lines = [
        line._replace(cells=[*line.cells, *cells(row)], emphasis="" if row.verdict == "pass" else "fail")
        for line, row in zip(table.lines, rows, strict=True)
    ]
    closing = [
        Closing(
            shown.words("results.total", radios=group.place.label),
            dict(enumerate(cells(group), len(columns))),
            fails=group.verdict != "pass",
        )
        for group in totals
    ]
    all_columns = [*table.columns, *_deciding_columns(shown), Column(shown.heading("result"), "code")]
    return replace(table, columns=all_columns, lines=lines, closing=closing)


def summary_blocks(report: PrintedReport) -> list[Block]:
    heading, environment = report.heading, ENVIRONMENT_NAMES[report.result.evaluation.environment].lower()
    if report.is_all_mpe:
        columns = [Column(heading("evaluated_distance", "cm"), "code"), Column(heading("highest_ratio"))]
        columns.append(Column(heading("margin", "dB")))
    else:
        columns = [Column(heading("evaluated_distance"), "code"), *_deciding_columns(report)]
    columns = [Column(heading("standard"), "words"), *columns, Column(heading("calculated_distance", "cm"))]
    lines = [_summary(report, regime_result) for regime_result in report.result.regimes]
    table = Table(
        report.words("conclusion.table", environment=environment), [*columns, Column(heading("result"), "code")], lines
    )
    return [table.without_empty_columns(), *note(_formulas(report))]


def _summary(report: PrintedReport, regime_result: RegimeResult) -> Line:
    rows, part = regime_result.rows, regime_result.deciding
    if report.is_all_mpe:
        ratio = regime_result.ratio if regime_result.decided_by_ratio else None
        figures = [distances_cm(rows), report.notation.summary_ratio(ratio), report.notation.margin(ratio)]
    else:
        figures = [distances_with_unit(rows) if rows and not is_implant(rows[0]) else NOTHING]
        # Where a loop's field must be measured, a figure under its limit would read as a pass.
        is_known = not regime_result.needs_measured_field or regime_result.verdict == "fail"
        figures += _deciding_cells(report, part) if part and is_known else [NOTHING] * 4
    distance = display.distance(regime_result.min_distance_cm if _has_min_distance(regime_result) else None)
    cells = [regime_result.regime.standard, *figures, distance, report.words(_result_key(regime_result))]
    is_marked = regime_result.verdict == "fail" or (regime_result.verdict != "pass" and not regime_result.mpe_applies)
    return Line(cells, "fail" if is_marked else "")


def _has_min_distance(regime_result: RegimeResult) -> bool:
    return regime_result.mpe_applies and not regime_result.needs_measured_field


def _result_key(regime_result: RegimeResult) -> str:
    kinds = {method.kind for method in regime_result.methods}
    if regime_result.verdict == "pass" and kinds in ({"exemption"}, {"exclusion"}):
        return f"outcome.pass_by_{kinds.pop()}"
    return f"outcome.{regime_result.verdict}"


def _formulas(report: PrintedReport) -> Iterator[str]:
    regimes = report.result.regimes
    if not report.is_all_mpe:
        yield report.words("conclusion.other_margin")
    elif any(regime_result.decided_by_ratio for regime_result in regimes):
        yield report.words("conclusion.margin")
    if with_distance := list(filter(_has_min_distance, regimes)):
        one = all(len({row.distance_cm for row in part.rows}) == 1 for part in with_distance)
        yield report.words("conclusion.one_distance" if one else "conclusion.many_distances")
