"""The rows of a regime under which MPE judges every row, at 20 cm or more."""

from labmpe.exposure import physics
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM
from labmpe.exposure.result import RegimeResult
from labmpe.messages import say
from reports.documents.writers.excel import inputs
from reports.documents.writers.excel.limits import LimitFormula
from reports.documents.writers.excel.readings import EIRP, HIGH, LOW, NAMES, Readings
from reports.documents.writers.excel.rows import (
    BY_LABMPE,
    DISTANCE,
    MARGIN,
    RATIO,
    VERDICT,
    Rows,
    common_cells,
    density_formula,
    loop_headings,
    margin_formula,
)
from reports.documents.writers.excel.sheets import Copied, ExcelSheet, Formula, only_if, places_for

MIN_DISTANCE, RATIO_BY_LABMPE = "Minimum distance (cm)", "Ratio by labmpe"
_EXEMPTION = "Exemption by labmpe"


def is_far_field(regime_result: RegimeResult) -> bool:
    return all(row.mpe_applies and not row.is_close for row in regime_result.rows)


def write_far_field(sheet: ExcelSheet, regime_result: RegimeResult, readings: Readings, lowest: LimitFormula) -> Rows:
    unit, scale = regime_result.regime.density_unit, regime_result.regime.units_per_mw_cm2
    density, limit = say("workbook.density-heading", unit=unit), say("workbook.limit-heading", unit=unit)
    sheet.title(f"{regime_result.regime.standard}: {regime_result.table.title}")
    headings = [*NAMES, LOW, HIGH, EIRP, DISTANCE, density, limit, RATIO, MARGIN, MIN_DISTANCE, VERDICT]
    headings += [*loop_headings(regime_result), inputs.HEADING, RATIO_BY_LABMPE, _EXEMPTION, BY_LABMPE]
    sheet.headings(headings, frozen_columns=2)
    here, lines = sheet.here, []
    for row in regime_result.rows:
        assert row.density_mw_cm2 is not None
        assert row.limit
        assert row.ratio
        ratio, distance, state = here(RATIO), here(DISTANCE), here(inputs.HEADING)
        mpe_applies = f"ISNUMBER({ratio})", f"{distance}>={SHORTEST_MPE_DISTANCE_CM:g}"
        exemption = row.exempted_by
        cells = common_cells(sheet, row, readings, ratio, mpe_applies) | {
            EIRP: Formula(readings.address(EIRP, row.radiated), row.eirp_mw, places_for(row.eirp_mw)),
            density: Formula(density_formula(here(EIRP), distance, row), row.density_mw_cm2 * scale, 5),
            limit: Formula(lowest(here(LOW), here(HIGH)), row.limit.mw_cm2 * scale, 4, array=True),
            RATIO: Formula(only_if(f"ISNUMBER({here(limit)})", f"{here(density)}/{here(limit)}"), row.ratio, 4),
            MARGIN: Formula(margin_formula(ratio, inputs.holds(state)), -physics.to_db(row.ratio)),
            MIN_DISTANCE: Formula(only_if(f"ISNUMBER({ratio})", f"{distance}*SQRT({ratio})"), row.min_distance_cm),
            VERDICT: inputs.verdict(state, f'IF({ratio}<=1,"pass","fail")', row.verdict),
            RATIO_BY_LABMPE: Copied(row.ratio, 4),
            _EXEMPTION: inputs.by_labmpe(state, exemption.method.name) if exemption else None,
        }
        lines.append(sheet.append_under(cells))
    return Rows.of(sheet, regime_result, lines)
