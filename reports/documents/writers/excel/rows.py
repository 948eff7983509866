"""What a regime's sheet of rows has, whatever the methods that decide them."""

from collections.abc import Sequence
from typing import NamedTuple

from labmpe.exposure import physics
from labmpe.exposure.evaluation import quantities
from labmpe.exposure.methods import loop
from labmpe.exposure.result import RegimeResult, Row
from reports.documents.model.ordering import grouped
from reports.documents.writers.excel import inputs
from reports.documents.writers.excel.readings import HIGH, LOW, READINGS, Readings, frequency, names
from reports.documents.writers.excel.sheets import NONE, ExcelSheet, Formula, Value, only_if

DISTANCE, RATIO, MARGIN, SHARE = "Distance (cm)", "Ratio", "Margin (dB)", "Share in a sum"
METHOD, VALUE, THRESHOLD, UNIT = "Method", "Value", "Threshold", "Unit"
VERDICT, BY_LABMPE = "Verdict", "Verdict by labmpe"
LOOP_RATIO = "Ratio if the antenna is a loop"
_LOOP_REACH = "Field rises as 1/r³ within (cm)"


class Rows(NamedTuple):
    sheet: ExcelSheet
    numbers: dict[int, int]
    """The line of each row, by the identity of its radiated power."""
    radios: dict[str, tuple[int, int]]
    """The first and the last line of each radio."""

    @classmethod
    def of(cls, sheet: ExcelSheet, regime_result: RegimeResult, lines: Sequence[int]) -> "Rows":
        numbers = {id(row.radiated): line for row, line in zip(regime_result.rows, lines, strict=True)}
        by_radio = grouped(regime_result.rows, lambda row: row.radiated.radio.name)
        radios = {
            name: (numbers[id(radio_rows[0].radiated)], numbers[id(radio_rows[-1].radiated)])
            for name, radio_rows in by_radio.items()
        }
        return cls(sheet, numbers, radios)

    def run(self, heading: str, radio: str | None = None) -> str:
        """The cells under a heading, of one radio or of all."""
        first, last = self.radios[radio] if radio else (min(self.numbers.values()), max(self.numbers.values()))
        return self.sheet.address(heading, first, last)


def common_cells(
    sheet: ExcelSheet, row: Row, readings: Readings, ratio: str, is_valid: Sequence[str] = ()
) -> dict[str, Value]:
    """`ratio` is the cell of the row's ratio. `is_valid` has the further conditions for the sheet's formulas."""
    radiated, distance = row.radiated, sheet.here(DISTANCE)
    readings_state = readings.address(inputs.HEADING, radiated)
    cells = names(radiated)
    for heading, mhz in zip((LOW, HIGH), radiated.span, strict=True):
        cells[heading] = Formula(readings.address(heading, radiated), mhz, frequency(mhz).places)
    cells[DISTANCE] = row.distance_cm
    cells[inputs.HEADING] = inputs.state(
        [inputs.holds(readings_state), inputs.in_range({distance: quantities.DISTANCE}), *is_valid],
        [inputs.is_as_entered(readings_state), inputs.is_still(distance, row.distance_cm)],
    )
    cells[BY_LABMPE] = inputs.by_labmpe(sheet.here(inputs.HEADING), row.verdict)
    if reach_cm := loop.reach_cm(radiated):
        measured_at = readings.address(READINGS["field_distance_m"].heading, radiated)
        cells[_LOOP_REACH] = Formula(
            f"MIN(100*{measured_at},{physics.reactive_field_cm(radiated.span)!r})", reach_cm, 1
        )
        reach = sheet.here(_LOOP_REACH)
        formula = only_if(f"AND(ISNUMBER({ratio}),{distance}<{reach})", f"{ratio}*({reach}/{distance})^4")
        cells[LOOP_RATIO] = Formula(formula, row.loop_ratio, 4)
    return cells


def loop_headings(regime_result: RegimeResult) -> list[str]:
    return [_LOOP_REACH, LOOP_RATIO] if any(loop.reach_cm(row.radiated) for row in regime_result.rows) else []


def density_formula(eirp: str, distance: str, row: Row) -> str:
    """In the regime's own unit."""
    scale = row.conditions.regime.units_per_mw_cm2
    return f"{eirp}/(4*PI()*{distance}^2)" + ("" if scale == 1 else f"*{scale:g}")


def margin_formula(usage: str, condition: str, db_per_decade: int = 10) -> str:
    """There is no margin where nothing is used."""
    return f'IFERROR({only_if(condition, f"-{db_per_decade}*LOG10({usage})")},"{NONE}")'
