"""An evaluation with some of its settings replaced."""

from collections.abc import Sequence
from decimal import Decimal

from labmpe.exposure.evaluation.fileformat import as_data, validate
from labmpe.exposure.evaluation.schema import MEASURED_KEYS as MEASURED_KEYS  # Programs could reach it here.
from labmpe.exposure.evaluation.schema import Evaluation, Mode


def override(
    evaluation: Evaluation,
    *,
    regimes: Sequence[str] | None = None,
    environment: str | None = None,
    distance_cm: Decimal | None = None,
    fcc_procedure: str | None = None,
    body_part: str | None = None,
) -> Evaluation:
    """A distance replaces every distance in the evaluation, those of regimes and modes too.

    Only a mode of measured values keeps a greater distance that the file states, since they do not hold nearer.
    """
    choices = {"environment": environment, "fcc_procedure": fcc_procedure, "body_part": body_part}
    chosen = {key: value for key, value in choices.items() if value}
    if not regimes and not chosen and distance_cm is None:
        return evaluation
    data = as_data(evaluation) | chosen
    if regimes:
        data["regimes"] = list(dict.fromkeys(regimes))
    if distance_cm is not None:
        data["distance_cm"] = distance_cm
        data.pop("regime_distances_cm", None)
        modes_data = (mode for radio in data.get("radios", ()) for mode in radio.get("modes", ()))
        for (_, _, mode), mode_data in zip(evaluation.modes(), modes_data, strict=True):
            measured_cm = _measured_at_cm(evaluation, mode)
            mode_data["distance_cm"] = measured_cm if measured_cm > distance_cm else None
    return validate(data)


def _measured_at_cm(evaluation: Evaluation, mode: Mode) -> Decimal:
    """Zero unless all its rows are measured values, and the file states a distance for them."""
    if not mode.measurements or not all(each.measured_keys for each in mode.measurements):
        return Decimal(0)
    of_device = evaluation.distance_cm if "distance_cm" in evaluation.model_fields_set else Decimal(0)
    stated = (evaluation.regime_distances_cm.get(regime) or of_device for regime in evaluation.regimes_with(mode))
    return mode.distance_cm or max(stated, default=of_device)
