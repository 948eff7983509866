"""The sheet with a line for each row and each method that could decide it at some distance."""

from dataclasses import replace
from typing import NamedTuple

from labmpe.exposure import physics
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM
from labmpe.exposure.evaluation import quantities
from labmpe.exposure.evaluation.schema import MEASURED_KEYS
from labmpe.exposure.methods.assessment import Assessment, Formulas, Method
from labmpe.exposure.methods.exemption import Exemption
from labmpe.exposure.result import Row
from reports.documents.writers.excel import inputs
from reports.documents.writers.excel.limits import LimitFormula
from reports.documents.writers.excel.readings import (
    AVERAGE_POWER,
    EIRP,
    GAIN,
    HIGH,
    LOW,
    NAMES,
    READINGS,
    Readings,
    names,
)
from reports.documents.writers.excel.rows import (
    DISTANCE,
    MARGIN,
    METHOD,
    SHARE,
    THRESHOLD,
    UNIT,
    VALUE,
    density_formula,
    margin_formula,
)
from reports.documents.writers.excel.sheets import NONE, ExcelSheet, Formula, Value, only_if, places_for

COMPARED, APPLIES, FRACTION, RESULT = "What is compared", "Applies", "Value / threshold", "Result"
EXCLUSION_HEADINGS = ["Exclusion value", "Rounded exclusion value", "Highest exclusion value"]
RESULTS = {"pass": "met", "inconclusive": "not shown", "fail": "over the limit"}
"""By the assessment's verdict. They are not verdicts: an exemption can be met by a row that fails by MPE."""

_CLAUSE = "Clause"
_EXCLUSION, _ROUNDED, _HIGHEST = EXCLUSION_HEADINGS
_NEAREST_CM, _FARTHEST_CM = float(quantities.DISTANCE.low), float(quantities.DISTANCE.high)


class Candidate(NamedTuple):
    method: Method
    now: Assessment | None
    """None if the method does not apply at the row's distance."""
    sample: Assessment
    """One from a distance at which it does apply. If it is rounded at any distance, it is rounded here."""


def candidates_of(row: Row) -> list[Candidate]:
    """In the order in which the engine tries them, with MPE last."""
    conditions, found = row.conditions, []
    exemptions = (method for method in conditions.exemptions if method.covers_close_rows)
    methods: tuple[Method, ...] = conditions.measured if row.radiated.is_measured else tuple(exemptions)
    nearest, farthest = replace(row, distance_cm=_NEAREST_CM), replace(row, distance_cm=_FARTHEST_CM)
    for method in methods:
        if sample := method.assess(nearest) or method.assess(farthest):
            found.append(Candidate(method, method.assess(row), sample))
    if conditions.use.body_part != "implant" and (sample := conditions.mpe.assess(replace(row, mpe_applies=True))):
        found.append(Candidate(conditions.mpe, conditions.mpe.assess(row), sample))
    return found


def write_method_headings(sheet: ExcelSheet, title: str, *, with_exclusions: bool) -> None:
    sheet.title(title)
    headings = [*NAMES, METHOD, _CLAUSE, AVERAGE_POWER, EIRP, DISTANCE, APPLIES, COMPARED, VALUE, THRESHOLD, UNIT]
    headings += [*(EXCLUSION_HEADINGS if with_exclusions else ()), FRACTION, MARGIN, SHARE, RESULT]
    sheet.headings(headings, frozen_columns=2)


def method_cells(
    sheet: ExcelSheet, row: Row, candidate: Candidate, readings: Readings, distance: str, lowest: LimitFormula
) -> dict[str, Value]:
    """For the sheet's next line. `distance` is the address of the row's distance."""
    (method, now, sample), radiated, here = candidate, row.radiated, sheet.here
    cells: dict[str, Value] = names(radiated) | {
        METHOD: sample.outcome.name,
        _CLAUSE: method.clause,
        DISTANCE: Formula(distance, row.distance_cm),
    }
    for heading, mw in ((AVERAGE_POWER, row.average_power_mw), (EIRP, row.eirp_mw)):
        if mw is not None:
            cells[heading] = Formula(readings.address(heading, radiated), mw, places_for(mw))
    formulas = _filled(sample.formulas or _mpe_formulas(row, readings, lowest), sheet, sample, readings)
    is_mpe, applies = method.kind == "mpe", f'{here(APPLIES)}="yes"'
    scale = row.conditions.regime.units_per_mw_cm2 if is_mpe else 1
    value, threshold, fraction = (now.value * scale, now.threshold * scale, now.fraction) if now else (None, None, None)
    margin_db, share, result = (now.margin_db, now.share, RESULTS[now.verdict]) if now else (None, None, None)
    otherwise = f'"{RESULTS["fail" if is_mpe else "inconclusive"]}"'
    if method.kind == "measured":
        otherwise = f'IF({here(FRACTION)}>1+{inputs.EQUAL},"{RESULTS["fail"]}",{otherwise})'
    has_share = applies
    if not (isinstance(method, Exemption) and method.shares_when_over):
        has_share = f'AND({applies},{here(RESULT)}<>"{RESULTS["inconclusive"]}")'
    usage, db_per_decade = _usage(sheet, sample), 20 if sample.unit in physics.FIELD_UNITS else 10
    cells |= _what_is_compared(sheet, now or sample) | _exclusion_cells(sheet, candidate, formulas)
    return cells | {
        APPLIES: Formula(f'IF({formulas.valid},"yes","no")', "yes" if now else "no"),
        VALUE: Formula(only_if(applies, formulas.value), value, places_for(value)),
        THRESHOLD: Formula(only_if(applies, formulas.threshold), threshold, places_for(threshold), array=is_mpe),
        FRACTION: Formula(only_if(applies, f"{here(VALUE)}/{here(THRESHOLD)}"), fraction, 4),
        MARGIN: Formula(margin_formula(usage, applies, db_per_decade), margin_db),
        SHARE: Formula(only_if(has_share, formulas.share), share, 4) if formulas.share else NONE,
        RESULT: Formula(only_if(applies, f'IF({formulas.passes},"{RESULTS["pass"]}",{otherwise})'), result),
    }


def _filled(formulas: Formulas, sheet: ExcelSheet, sample: Assessment, readings: Readings) -> Formulas:
    """With cells in the place of the names."""
    radiated = sample.row.radiated
    headings = {"power_mw": AVERAGE_POWER, "eirp_mw": EIRP, "distance_cm": DISTANCE}
    cells = {
        name: sheet.here(heading) for name, heading in (headings | {"value": VALUE, "threshold": THRESHOLD}).items()
    }
    cells["mhz"] = repr(sample.mhz)
    for key in MEASURED_KEYS:
        if getattr(radiated.measurement, key, None) is not None:
            cells[key] = readings.address(READINGS[key].heading, radiated)
    return Formulas._make(formula and formula.format_map(cells) for formula in formulas)


def _mpe_formulas(row: Row, readings: Readings, lowest: LimitFormula) -> Formulas:
    radiated, conditions, scale = row.radiated, row.conditions, row.conditions.regime.units_per_mw_cm2
    density = density_formula("{eirp_mw}", "{distance_cm}", row)
    share: str | None = "{value}/{threshold}"
    if conditions.share_table is not conditions.table:
        share = f"{{value}}/{limit.mw_cm2 * scale!r}" if (limit := row.share_limit) else None
    valid = f"{{distance_cm}}>={SHORTEST_MPE_DISTANCE_CM:g}"
    if row.mpe_applies and row.is_close and row.limit:
        # The rule that lets MPE judge this close row holds no less with more distance or more gain.
        tests = [f"{{distance_cm}}>={row.distance_cm!r}", f"{density}<={row.limit.mw_cm2 * scale!r}"]
        gains = [(GAIN, radiated.gain_dbi), *zip(readings.antennas, radiated.antenna_gains_dbi, strict=False)]
        for heading, dbi in gains:
            if dbi is not None:
                tests.append(f"{readings.address(heading, radiated)}>={dbi - physics.NOISE_DB / 1000!r}")
        valid = f"OR({valid},AND({','.join(tests)}))"
    threshold = lowest(readings.address(LOW, radiated), readings.address(HIGH, radiated))
    return Formulas(density, threshold, share, valid, passes="{value}<={threshold}")


def _what_is_compared(sheet: ExcelSheet, assessment: Assessment) -> dict[str, Value]:
    if assessment.method.kind == "mpe":
        return {COMPARED: "Power density", UNIT: assessment.row.conditions.regime.density_unit}
    if assessment.unit not in physics.FIELD_UNITS:
        return {COMPARED: assessment.quantity, UNIT: assessment.unit}
    # The other field may come nearer to its limit, and then the threshold is that field's.
    (other,) = set(physics.FIELD_UNITS) - {assessment.unit}
    threshold = sheet.here(THRESHOLD)
    is_other = f"IF(ISNUMBER({threshold}),ABS({threshold}/{assessment.threshold!r}-1)>{inputs.EQUAL})"
    unit = Formula(f'IF({is_other},"{other}","{assessment.unit}")', assessment.unit)
    return {COMPARED: assessment.method.quantity, UNIT: unit}


def _exclusion_cells(sheet: ExcelSheet, candidate: Candidate, formulas: Formulas) -> dict[str, Value]:
    if (sample := candidate.sample.exclusion) is None:
        return dict.fromkeys(filter(sheet.has, EXCLUSION_HEADINGS), NONE)
    now = candidate.now.exclusion if candidate.now else None
    # The method's formulas give "" at a distance where nothing is rounded.
    is_rounded = f'IF({sheet.here(APPLIES)}="yes",ISNUMBER({formulas.exclusion_value}))'
    has_value = f"ISNUMBER({sheet.here(_EXCLUSION)})"
    return {
        _EXCLUSION: Formula(only_if(is_rounded, str(formulas.exclusion_value)), now and now.unrounded, 3),
        _ROUNDED: Formula(only_if(has_value, str(formulas.rounded_exclusion_value)), now and now.rounded, 1),
        _HIGHEST: Formula(only_if(has_value, repr(sample.limit)), now and now.limit, 1),
    }


def _usage(sheet: ExcelSheet, sample: Assessment) -> str:
    """The value as a part of the highest that passes."""
    here = sheet.here
    if sample.exclusion is None:
        return here(FRACTION)
    # The power is rounded to whole mW and the exclusion value to one decimal. Each rounds up from a half.
    first_over_mw = f"ROUNDUP({here(THRESHOLD)}*(1+0.05/{here(_HIGHEST)})*(1-{inputs.EQUAL}),0)"
    return f"IF(ISNUMBER({here(_HIGHEST)}),{here(VALUE)}/({first_over_mw}-0.5),{here(FRACTION)})"
