"""The validation record's cases for the methods other than MPE. methods.toml has them, and describes their form."""

import tomllib
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

from labmpe.examples.comparison import Basis, Case, PublishedComparison
from labmpe.exposure import Evaluation, evaluate
from labmpe.exposure.advice.max_gain import gain_table
from labmpe.exposure.evaluation.fileformat import validate
from labmpe.messages import say

WORKED_OUT = say("validation.source-calculated")

_NAMES = {
    "value": "Value",
    "threshold": "Threshold",
    "limit": "Limit",
    "exclusion_value": "Exclusion value",
    "rounded_exclusion_value": "Rounded exclusion value",
    "sum": "Sum of shares",
    "maximum_gain": "Maximum gain",
}


def method_cases() -> list[Case]:
    cases = tomllib.loads(files(__package__).joinpath("methods.toml").read_text(encoding="utf-8"))["cases"]
    return [
        Case(
            case["title"],
            case["about"],
            case["source"] if case["published"] else WORKED_OUT,
            tuple(found for check in _checks(case) for found in _comparisons(check, case.get("file", {}))),
            is_published=case["published"],
        )
        for case in cases
    ]


def _checks(case: dict[str, Any]) -> Iterator[dict[str, Any]]:
    yield from case.get("checks", ())
    if table := case.get("table"):
        for mhz, line in table["mhz"].items():
            for mm, threshold in zip(table["distances_mm"], line, strict=False):
                yield {
                    "label": say("validation.row-in-mm", mhz=mhz, distance_mm=mm),
                    "file": {"distance_cm": mm / 10},
                    "reading": {"mhz": float(mhz), "total_dbm": 0},
                    "figures": {"threshold": threshold} if threshold else {},
                }


def _comparisons(check: dict[str, Any], file: dict[str, Any]) -> Iterator[PublishedComparison]:
    modes = check.get("radios") or [{"measurements": [check["reading"]], "directional_gain_dbi": 0}]
    radios = [{"name": f"Radio {n}", "modes": [{"name": "Mode", **mode}]} for n, mode in enumerate(modes)]
    data = {"format": "labmpe/1", "device": {"name": "Device"}, "radios": radios}
    evaluation = validate(data | file | check.get("file", {}))
    for key, expected in check["figures"].items():
        value, unit = _computed(evaluation, key)
        basis: Basis = "exact" if key == "limit" else "from readings" if check.get("from_readings") else "rounded"
        yield PublishedComparison(check["label"], _NAMES[key], unit, expected, value, basis)


def _computed(evaluation: Evaluation, key: str) -> tuple[float | None, str]:
    """The figure and its unit. None if this version gives no such figure."""
    if key == "maximum_gain":
        gains = (gain.allowed_dbi for line in gain_table(evaluation).lines for gain in line.markets.values())
        return next(gains, None), "dBi"
    regime_result = evaluate(evaluation).regimes[0]
    if key == "sum":
        return next((group.share for group in regime_result.groups), None), ""
    if (assessment := next((row.decided_by for row in regime_result.rows), None)) is None:
        return None, ""
    if key in ("value", "threshold", "limit"):
        return assessment.value if key == "value" else assessment.threshold, assessment.unit
    if (exclusion := assessment.exclusion) is None:
        return None, ""
    return exclusion.unrounded if key == "exclusion_value" else exclusion.rounded, ""
