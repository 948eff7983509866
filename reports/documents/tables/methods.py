"""Tables of the rows that an exemption, an exclusion or a measured value decides, and of those that nothing does."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from labmpe.exposure import display, physics
from labmpe.exposure.display import NOTHING
from labmpe.exposure.evaluation.schema import FIELD_KEYS, SAR_KEYS
from labmpe.exposure.methods.assessment import NOISE, Assessment, ExclusionValue
from labmpe.exposure.methods.exemption import Exemption
from labmpe.exposure.methods.measured_field import MeasuredField
from labmpe.exposure.regimes.limits import FIELD_UNITS
from labmpe.exposure.result import Row
from reports.documents.model import Column, Line, Table
from reports.documents.model.text import Text
from reports.documents.tables.assessed import DistanceUnit, result_word
from reports.documents.tables.columns import input_columns, name_columns
from reports.documents.tables.measures import Measure, Measures, channel, radiated_reading
from reports.documents.tables.presentation import Presentation
from reports.documents.tables.results import quantity_heading
from reports.documents.tables.rows import is_implant

POWERS = ("power", "eirp", "erp")


class MethodFigure(NamedTuple):
    column: Column
    value: Callable[[Assessment], Text]


def names(shown: Presentation, rows: Sequence[Row]) -> list[Measure]:
    of = Measures(shown, rows)
    chosen = [name for name in shown.settings.columns if name == "channel"]
    if any(row.radiated.is_measured and channel(row.radiated) != display.NOTHING for row in rows):
        position = Measure(Column(shown.heading("position"), "code"), lambda row: channel(row.radiated))
        return [of.radio(), of.mode_and_configuration(), position, *name_columns(of, [], band_is_shown=False)]
    return [of.radio(), of.mode_and_configuration(), *name_columns(of, chosen, band_is_shown=False)]


def power_mw(row: Row, name: str) -> float | None:
    """One of POWERS, time-averaged."""
    if name == "power":
        return row.average_power_mw
    return physics.erp_mw(row.eirp_mw) if name == "erp" and row.eirp_mw is not None else row.eirp_mw


def powers(shown: Presentation, used: Sequence[str]) -> list[Measure]:
    def measure(name: str) -> Measure:
        heading = quantity_heading("P", "mW", "\n") if name == "power" else shown.heading(name, "mW")
        return Measure(Column(heading), lambda row: display.milliwatts(power_mw(row, name)))

    return [measure(name) for name in POWERS if name in used]


def powers_used(assessments: Sequence[Assessment]) -> list[str]:
    return [name for each in assessments if isinstance(each.method, Exemption) for name in each.method.uses]


def inputs(shown: Presentation, rows: Sequence[Row]) -> list[Measure]:
    """From the readings to the evaluated power, with the gain. No house style can leave out a step."""
    chosen = ["measured", "tune_up", "power", "gain", *(name for name in shown.settings.columns if name == "chains")]
    in_dbm = Presentation(shown.words, replace(shown.settings, power_unit="dBm"))
    return input_columns(Measures(in_dbm, rows), chosen, with_distance=False, with_eirp=False)


def assessment_table(
    shown: Presentation, title: str, assessments: Sequence[Assessment], before: Sequence[Measure] = ()
) -> Table:
    """For one method. Either all of the assessments have an exclusion value, or none has."""
    rows, first = [each.row for each in assessments], assessments[0]
    figures = list(map(_of_row, [*names(shown, rows), *before, *powers(shown, powers_used(assessments))]))
    figures += _distances(shown, assessments)
    if isinstance(first.method, Exemption):
        figures += _threshold_frequency(shown, assessments)
        figures += _exclusion(shown) if first.exclusion else _threshold(shown, first.method)
    elif isinstance(first.method, MeasuredField):
        figures += (figure for field in "EH" for figure in _field(shown, first.method, field))
    else:
        figures += _sar(shown)
    figures += (
        MethodFigure(Column(shown.heading("margin", "dB")), lambda each: shown.notation.margin_of(each.outcome)),
        MethodFigure(Column(shown.heading("result"), "code"), lambda each: result_word(shown, each.row, each.method)),
    )
    lines = [Line([figure.value(each) for figure in figures], "" if each.passes else "fail") for each in assessments]
    return Table(title, [figure.column for figure in figures], lines)


def unassessed_table(shown: Presentation, title: str, rows: Sequence[Row]) -> Table:
    unit, words = DistanceUnit.of(rows), shown.words
    distance = Measure(Column(shown.heading("distance", unit.name)), lambda row: unit.figure(row.distance_cm))
    columns = [
        *names(shown, rows),
        *(() if is_implant(rows[0]) else (distance,)),
        Measure(Column(shown.heading("given"), "words"), lambda row: _given(shown, row)),
        Measure(Column(shown.heading("method"), "code"), lambda _: words("exemption.no_test")),
        Measure(Column(shown.heading("result"), "code"), lambda row: result_word(shown, row, None)),
    ]
    lines = [Line([measure.value(row) for measure in columns], "fail") for row in rows]
    return Table(title, [measure.column for measure in columns], lines)


def _given(shown: Presentation, row: Row) -> str:
    radiated = row.radiated
    if radiated.is_measured and (reading := radiated.measurement):
        values = ((key, display.given(getattr(reading, key))) for key in reading.measured_keys)
        return "\n".join(shown.words(f"measured.{key}", value=value) for key, value in values)
    if radiated.power_dbm is None:
        return radiated_reading(radiated)
    return shown.words("measured.power", power=display.db(radiated.power_dbm), gain=display.db(radiated.gain_dbi))


def _of_row(measure: Measure) -> MethodFigure:
    return MethodFigure(measure.column, lambda each: measure.value(each.row))


def _distances(shown: Presentation, assessments: Sequence[Assessment]) -> list[MethodFigure]:
    """The row's distance and, where the method took another, that one too. No distance matters for an implant."""
    if is_implant(assessments[0].row):
        return []
    unit = DistanceUnit.of([each.row for each in assessments])
    figures = [
        MethodFigure(Column(shown.heading("distance", unit.name)), lambda each: unit.figure(each.row.distance_cm))
    ]
    if any(unit.figure(each.distance_cm) != unit.figure(each.row.distance_cm) for each in assessments):
        column = Column(shown.heading("distance_used", unit.name))
        figures.append(MethodFigure(column, lambda each: unit.figure(each.distance_cm)))
    return figures


def _threshold_frequency(shown: Presentation, assessments: Sequence[Assessment]) -> list[MethodFigure]:
    """Only the exclusion value needs it. For a threshold, the note that works it out names the frequency."""
    if not any(each.exclusion and each.mhz != each.row.radiated.mhz for each in assessments):
        return []
    return [MethodFigure(Column(shown.heading("frequency_used", "MHz"), "code"), lambda each: display.given(each.mhz))]


def _threshold(shown: Presentation, method: Exemption) -> list[MethodFigure]:
    def compared(each: Assessment) -> tuple[str, str]:
        return display.compared(each.value, each.threshold, each.unit)

    return [
        MethodFigure(Column(shown.heading("value", method.unit)), lambda each: compared(each)[0]),
        MethodFigure(Column(shown.heading("threshold", method.unit)), lambda each: compared(each)[1]),
    ]


def _exclusion(shown: Presentation) -> list[MethodFigure]:
    def figure(name: str, text: Callable[[ExclusionValue], str]) -> MethodFigure:
        column = Column(shown.heading(name), group=shown.heading("exclusion_value"))
        return MethodFigure(column, lambda each: text(each.exclusion) if each.exclusion else NOTHING)

    return [
        # Half a milliwatt rounds up, also after a round trip through decibels.
        MethodFigure(
            Column(shown.heading("whole_power", "mW")), lambda each: display.fixed(each.value * (1 + NOISE), 0)
        ),
        figure("unrounded", lambda value: display.fixed(value.unrounded, 3)),
        figure("rounded", lambda value: display.fixed(value.rounded, 1)),
        figure("limit_n", lambda value: display.fixed(value.limit, 1)),
    ]


def _reading(assessment: Assessment, key: str) -> str:
    return display.given(getattr(assessment.row.radiated.measurement, key))


def _sar(shown: Presentation) -> list[MethodFigure]:
    def given(key: str) -> MethodFigure:
        return MethodFigure(Column(shown.heading(key, "W/kg")), lambda each: _reading(each, key))

    return [
        *map(given, SAR_KEYS),
        MethodFigure(Column(shown.heading("compared"), "code"), lambda each: each.quantity),
        MethodFigure(Column(shown.heading("limit", "W/kg")), lambda each: each.outcome.threshold_text),
    ]


def _field(shown: Presentation, method: MeasuredField, field: str) -> list[MethodFigure]:
    unit, key = FIELD_UNITS[field], FIELD_KEYS["EH".index(field)]

    def limit(assessment: Assessment) -> str:
        found = method.comparisons(assessment.row, assessment.row.conditions.use.environment)
        limits = (display.compared(each.value, each.limit.value, unit)[1] for each in found if each.field == field)
        return next(limits, NOTHING)

    group = quantity_heading(field, unit)
    return [
        MethodFigure(Column(shown.heading("measured"), group=group), lambda each: _reading(each, key)),
        MethodFigure(Column(shown.heading("limit"), group=group), limit),
    ]
