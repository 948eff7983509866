"""The rows of a regime under which MPE at 20 cm or more does not judge every row.

Each row chooses one of its lines on the sheet of methods as the engine does, and takes that line's figures.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM
from labmpe.exposure.result import RegimeResult, Row
from labmpe.messages import say
from reports.documents.writers.excel import inputs
from reports.documents.writers.excel.limits import LimitFormula
from reports.documents.writers.excel.methods import (
    APPLIES,
    COMPARED,
    EXCLUSION_HEADINGS,
    FRACTION,
    RESULT,
    RESULTS,
    Candidate,
    candidates_of,
    method_cells,
    write_method_headings,
)
from reports.documents.writers.excel.readings import AVERAGE_POWER, HIGH, LOW, NAMES, Readings
from reports.documents.writers.excel.rows import (
    BY_LABMPE,
    DISTANCE,
    MARGIN,
    METHOD,
    SHARE,
    THRESHOLD,
    UNIT,
    VALUE,
    VERDICT,
    Rows,
    common_cells,
    loop_headings,
)
from reports.documents.writers.excel.sheets import NONE, ExcelSheet, Formula, Value, only_if, places_for

MPE_RATIO = "Ratio, where MPE applies"
_CHOSEN = "Which of its methods"
_TAKEN = (METHOD, COMPARED, VALUE, THRESHOLD, UNIT, *EXCLUSION_HEADINGS, MARGIN)

Run = Callable[[str], str]
"""The cells under a heading in one row's lines of the sheet of methods."""


def write_decisions(
    sheet: ExcelSheet, methods: ExcelSheet, regime_result: RegimeResult, readings: Readings, lowest: LimitFormula
) -> Rows:
    candidates, standard = list(map(candidates_of, regime_result.rows)), regime_result.regime.standard
    with_exclusions = any(each.sample.exclusion for row_candidates in candidates for each in row_candidates)
    write_method_headings(methods, say("workbook.methods-title", standard=standard), with_exclusions=with_exclusions)
    sheet.title(say("workbook.decisions-title", standard=standard))
    headings = [*NAMES, LOW, HIGH, DISTANCE, *filter(methods.has, _TAKEN), SHARE, VERDICT, MPE_RATIO]
    headings += [*loop_headings(regime_result), AVERAGE_POWER, _CHOSEN, inputs.HEADING, BY_LABMPE]
    sheet.headings(headings, frozen_columns=2)
    numbers = []
    for row, row_candidates in zip(regime_result.rows, candidates, strict=True):
        first, lines = methods.row, []
        for candidate in row_candidates:
            lines.append(method_cells(methods, row, candidate, readings, sheet.address(DISTANCE, sheet.row), lowest))
            methods.append_under(lines[-1])
        run = partial(methods.address, first=first, last=methods.row - 1)
        cells = _own_cells(sheet, row, readings)
        cells |= _decision(sheet, row, row_candidates, lines, run) if row_candidates else _no_decision(sheet, row)
        numbers.append(sheet.append_under(cells))
    return Rows.of(sheet, regime_result, numbers)


def _own_cells(sheet: ExcelSheet, row: Row, readings: Readings) -> dict[str, Value]:
    is_valid, ratio = [], sheet.here(MPE_RATIO)
    if _mpe_could_apply_close(row):
        # The sheet of methods follows that rule only as far as it is sure of it.
        unchanged = inputs.is_as_entered(readings.address(inputs.HEADING, row.radiated))
        is_valid.append(
            f"OR(ISNUMBER({ratio}),AND({unchanged},{inputs.is_still(sheet.here(DISTANCE), row.distance_cm)}))"
        )
    cells = common_cells(sheet, row, readings, ratio, is_valid)
    if (power_mw := row.average_power_mw) is not None:
        cells[AVERAGE_POWER] = Formula(readings.address(AVERAGE_POWER, row.radiated), power_mw, places_for(power_mw))
    return cells


def _mpe_could_apply_close(row: Row) -> bool:
    """With any power, any gain and any distance under 20 cm."""
    if (rule := row.conditions.close_mpe) is None or row.ratio is None:
        return False
    radiated = replace(row.radiated, gain_dbi=None, antenna_gains_dbi=())
    return rule.allows(replace(row, radiated=radiated, distance_cm=SHORTEST_MPE_DISTANCE_CM, ratio=0.0))


def _no_decision(sheet: ExcelSheet, row: Row) -> dict[str, Value]:
    cells: dict[str, Value] = dict.fromkeys((METHOD, VALUE, THRESHOLD, UNIT, MARGIN, SHARE), NONE)
    return cells | {VERDICT: inputs.verdict(sheet.here(inputs.HEADING), '"inconclusive"', row.verdict)}


def _decision(
    sheet: ExcelSheet, row: Row, candidates: Sequence[Candidate], lines: Sequence[dict[str, Value]], run: Run
) -> dict[str, Value]:
    chosen, state, count = sheet.here(_CHOSEN), sheet.here(inputs.HEADING), len(candidates)
    decided_by = row.decided_by
    index = next((n for n, each in enumerate(candidates) if decided_by and each.method is decided_by.method), None)
    nearest = f'IFERROR(MATCH(MIN({run(FRACTION)}),{run(FRACTION)},0),"{NONE}")'
    choice = f'IFERROR(MATCH("{RESULTS["pass"]}",{run(RESULT)},0),{nearest})'
    cells: dict[str, Value] = {}
    if candidates[-1].method.kind == "mpe":
        choice = f'IF(INDEX({run(APPLIES)},{count})="yes",{count},{choice})'
        cells[MPE_RATIO] = Formula(f"INDEX({run(FRACTION)},{count})", row.ratio if row.mpe_applies else None, 4)
    cells[_CHOSEN] = Formula(only_if(inputs.holds(state), choice), None if index is None else index + 1, 0)
    for heading in (heading for heading in _TAKEN if any(heading in line for line in lines)):
        source = only_if(f"ISNUMBER({chosen})", f"INDEX({run(heading)},{chosen})")
        cells[heading] = _taken(source, None if index is None else lines[index].get(heading))
    has_share = f"IF({inputs.holds(state)},COUNT({run(SHARE)})>0)"
    cells[SHARE] = Formula(only_if(has_share, f"MIN({run(SHARE)})"), row.share, 4)
    result = f"INDEX({run(RESULT)},{chosen})"
    by_result = f'IF({result}="{RESULTS["pass"]}","pass",IF({result}="{RESULTS["fail"]}","fail","inconclusive"))'
    cells[VERDICT] = inputs.verdict(state, f'IF(ISNUMBER({chosen}),{by_result},"inconclusive")', row.verdict)
    return cells


def _taken(source: str, cell: Value) -> Formula:
    """A formula that shows another sheet's cell."""
    if isinstance(cell, Formula):
        return Formula(source, cell.value, cell.places)
    return Formula(source, cell if isinstance(cell, str) else None, 3)
