"""Ways to a pass that change no distance and no power. Each is offered only after it was tried, and passed."""

from decimal import Decimal

from labmpe.exposure.advice.max_gain import gains_of_modes, with_gains
from labmpe.exposure.advice.remedy import Remedy, Way, some_names
from labmpe.exposure.advice.trials import first_passing
from labmpe.exposure.checks.beyond_mpe import MeasurementKind, measurement_for
from labmpe.exposure.engine import evaluate
from labmpe.exposure.evaluation.quantities import GAIN
from labmpe.exposure.evaluation.schema import FCC_PROCEDURE_NAMES, Evaluation
from labmpe.exposure.findings import GroupPlace, Place
from labmpe.exposure.result import RegimeResult, Result, Row
from labmpe.messages import say

MAX_MISSING_GAINS = 12
"""Advice on more rows than this would slow every save. The maximum-gain table has them all."""
_MAX_NAMED = 4
_OTHERWISE_MEASURE: dict[MeasurementKind, str] = {
    "sar": "advice.measure.sar",
    "power-density": "advice.measure.power-density",
    "fields": "advice.measure.fields",
}
_MEASUREMENT_NAMES: dict[MeasurementKind, str] = {
    "sar": "SAR",
    "power-density": "power density",
    "fields": "E and H fields",
}


def _under(evaluation: Evaluation, regime_result: RegimeResult) -> Evaluation:
    return evaluation.model_copy(update={"regimes": (regime_result.regime.id,)})


def _passes(evaluation: Evaluation) -> bool:
    return evaluate(evaluation).verdict == "pass"


def procedure_ways(evaluation: Evaluation, regime_result: RegimeResult) -> list[Way]:
    offered = {each.procedure for each in regime_result.regime.thresholds} - {evaluation.fcc_procedure}
    return [
        Way(say("advice.way.other-procedure", procedure=name), {"fcc_procedure": procedure})
        for procedure, name in FCC_PROCEDURE_NAMES.items()
        if procedure in offered
        and _passes(_under(evaluation, regime_result).model_copy(update={"fcc_procedure": procedure}))
    ]


def gain_of_radiated_ways(evaluation: Evaluation, regime_result: RegimeResult) -> list[Way]:
    """A radiated reading with no gain says nothing of the power. The more gain, the less power it stands for."""
    rows = (
        row for row in regime_result.rows if row.radiated.radiated_dbm is not None and row.radiated.gain_dbi is None
    )
    places = {(place := row.radiated.place.of_mode()).path: place for row in rows if not row.mpe_applies}
    if not places:
        return []

    def passes(tenths: int) -> bool:
        return _passes(with_gains(_under(evaluation, regime_result), dict.fromkeys(places, Decimal(tenths) / 10)))

    if (tenths := first_passing(range(int(GAIN.low) * 10, int(GAIN.high) * 10 + 1), passes)) is None:
        return []
    gain_dbi, names = Decimal(tenths) / 10, some_names([place.label for place in places.values()], _MAX_NAMED)
    text = say("advice.way.gain-of-radiated", modes=names, gain_dbi=gain_dbi)
    return [Way(text, {f"{path}.directional_gain_dbi": gain_dbi for path in places})]


def missing_gain_remedies(result: Result, regime_result: RegimeResult) -> list[Remedy]:
    """One remedy, if gains are all that the regime lacks."""
    errors = [
        found for found in result.findings if found.code == "missing-gain" and regime_result.regime.id in found.regimes
    ]
    paths = {found.place.of_mode().path for found in errors if isinstance(found.place, Place)}
    if not paths or len(errors) > MAX_MISSING_GAINS:
        return []
    evaluation = _under(result.evaluation, regime_result)
    lines = gains_of_modes(evaluation, paths)
    gains = {line.place.path: line.allowed_dbi for line in lines if line.allowed_dbi is not None}
    if len(gains) < len(paths) or not _passes(with_gains(evaluation, gains)):
        return []
    radios = {line.place.radio.name: line.place.radio for line in lines}
    if all(gain.is_unlimited for line in lines for gain in line.markets.values()):
        text = say("advice.way.missing-gain-unlimited")
    else:
        limits = [say("advice.way.gain-for-mode", gain_dbi=line.allowed_dbi, mode=line.place.label) for line in lines]
        text = say("advice.way.missing-gain", gains=some_names(limits, _MAX_NAMED))
    way = Way(text, {f"{path}.directional_gain_dbi": gain for path, gain in gains.items()})
    first = lines[0].place
    place = (
        Place(first.path.partition(".")[0], first.radio)
        if len(radios) == 1
        else GroupPlace("radios", (*radios.values(),))
    )
    return [Remedy(place, "no-gain", None, {}, [], every_radio=False, other_ways=[way])]


def measurement_way(rows: list[Row]) -> Way:
    """For rows that do not pass, alone or together."""
    in_doubt = [row for row in rows if row.verdict != "pass" or row.needs_measured_field] or rows
    calculated = [row for row in in_doubt if not row.radiated.is_measured]
    if not calculated:
        is_over = any(row.verdict != "inconclusive" for row in in_doubt)
        return Way(say("advice.measure.again-with-less-power" if is_over else "advice.measure.again"), {})
    kinds = dict.fromkeys(
        measurement_for(row) for row in calculated if row.is_close or not row.mpe_applies or row.loop_ratio
    )
    if len(kinds) > 1:
        return Way(say("advice.measure.several", quantities=", ".join(_MEASUREMENT_NAMES[kind] for kind in kinds)), {})
    return Way(say(_OTHERWISE_MEASURE[next(iter(kinds), "fields")]), {})
