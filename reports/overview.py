"""What a reviewer reads first, as plain data. A submission keeps it, so its page outlives the software that made it.

Add keys freely. Renaming one would blank it on the page of every revision issued before.
"""

from collections.abc import Mapping
from typing import Any

from labmpe.exposure import Result, display
from labmpe.exposure.exemptions import ROUTE_NAMES
from labmpe.exposure.places import Finding
from labmpe.exposure.regimes import ENVIRONMENT_NAMES
from labmpe.exposure.result import RegimeResult, Row

Data = dict[str, Any]


def overview(result: Result, answers: Mapping[str, str]) -> Data:
    evaluation = result.evaluation
    return {
        "device": evaluation.device.model_dump(),
        "environment": ENVIRONMENT_NAMES[evaluation.environment],
        "verdict": result.verdict,
        "governing": result.governing.regime.id,
        "regimes": [_regime(judged) for judged in result.regimes],
        "findings": [_finding(finding, answers) for finding in result.findings],
    }


def answer_to(finding: Finding, answers: Mapping[str, str]) -> str:
    return answers.get(finding.id) or answers.get(finding.code, "")


def _finding(finding: Finding, answers: Mapping[str, str]) -> Data:
    data = {key: getattr(finding, key) for key in ("id", "code", "severity", "title", "message")}
    return data | {"answer": answer_to(finding, answers) if finding.severity == "warning" else ""}


def _regime(judged: RegimeResult) -> Data:
    regime, distances = judged.regime, [row.distance_cm for row in judged.rows]
    worst, total = _worst_case(judged)
    # Closer than 20 cm it is an exemption that decides, and the ratio says nothing about the margin.
    by_ratio = judged.judged or judged.verdict == "fail"
    return {
        "id": regime.id,
        "name": regime.name,
        "standard": f"{regime.standard}, {regime.edition}",
        "fingerprint": regime.fingerprint,
        "unit": regime.density_unit,
        "verdict": judged.verdict,
        "by_exemption": judged.verdict == "pass" and not judged.judged,
        "ratio": display.ratio(judged.ratio) if by_ratio else "",
        "margin_db": display.margin_db(judged.ratio) if by_ratio and judged.ratio else "",
        "distance_cm": display.span((min(distances), max(distances))) if distances else "",
        "min_distance_cm": display.distance(judged.min_distance_cm) if by_ratio else "",
        "worst": [_row(row, regime.units_per_mw_cm2) for row in worst],
        "total": total,
    }


def _worst_case(judged: RegimeResult) -> tuple[list[Row], str]:
    """The rows behind the highest ratio and, where they transmit together, their sum."""
    row = max(judged.rows, key=lambda row: row.ratio or 0, default=None)
    group = max(judged.groups, key=lambda group: group.ratio or 0, default=None)
    if row and group and len(group.members) > 1 and (group.ratio or 0) >= (row.ratio or 0):
        return [judged.rows[index] for index in group.worst_rows], display.ratio(group.ratio)
    return [row] if row else [], ""


def _row(row: Row, units_per_mw_cm2: float) -> Data:
    emission, test = row.emission, None if row.judged else row.exemption
    exemption = test and (
        f"{ROUTE_NAMES[test.route]} exemption: {display.milliwatts(test.value_mw)} mW, "
        f"against a threshold of {display.milliwatts(test.threshold_mw)} mW"
    )
    return {
        "label": emission.place.label,
        "power_dbm": display.db(emission.power_dbm),
        "gain_dbi": display.db(emission.gain_dbi),
        "eirp_dbm": display.db(emission.eirp_dbm),
        "distance_cm": display.given(row.distance_cm),
        "density": display.density(row.density_mw_cm2 * units_per_mw_cm2),
        "limit": display.density(row.limit.mw_cm2 * units_per_mw_cm2 if row.limit else None),
        "ratio": display.ratio(row.ratio),
        "exemption": exemption or "",
    }
