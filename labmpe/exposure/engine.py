"""The calculation from end to end."""

from labmpe.exposure.by_regime import evaluate_regime
from labmpe.exposure.checks.inputs import entry_findings
from labmpe.exposure.checks.results import result_findings
from labmpe.exposure.collector import collector_paused
from labmpe.exposure.evaluation.schema import Evaluation
from labmpe.exposure.findings import Finding, GroupPlace, Place
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.power.radiated import RadiatedPowersByMode, reusable_radiated_powers, work_out_radiated_powers
from labmpe.exposure.regimes import all_regimes
from labmpe.exposure.result import Result

CALCULATION_VERSION = 3
"""Raise it when a change of the code changes a result, so that stored verdicts are calculated again."""

_SEVERITY_ORDER = {"error": 0, "warning": 1, "note": 2}


def evaluate(evaluation: Evaluation) -> Result:
    return _evaluate(evaluation, {}, set())


def evaluate_again(evaluation: Evaluation, earlier: Result) -> Result:
    """The same as `evaluate`, but a mode that the two evaluations share keeps its powers and gains.

    If it had no finding, its frequencies are not checked again. Limits, sums and verdicts are always worked out anew.
    """
    reusable = reusable_radiated_powers(evaluation, earlier.evaluation, earlier.radiated_powers)
    return _evaluate(evaluation, reusable, _sound_modes(evaluation, earlier))


def _sound_modes(evaluation: Evaluation, earlier: Result) -> set[str | None]:
    """By id, those that had no finding and are unchanged, under the same settings and radio name."""
    if any(value != getattr(earlier.evaluation, key) for key, value in evaluation if key != "radios"):
        return set()
    with_findings = {
        each.place.mode.id for each in earlier.findings if isinstance(each.place, Place) and each.place.mode
    }
    before = {mode.id: (radio.name, mode) for _, radio, mode in earlier.evaluation.modes() if mode.id}
    same = {mode.id for _, radio, mode in evaluation.modes() if before.get(mode.id or "") == (radio.name, mode)}
    return same - with_findings


@collector_paused()
def _evaluate(evaluation: Evaluation, reusable: RadiatedPowersByMode, known_sound: set[str | None]) -> Result:
    radiated_powers, findings = work_out_radiated_powers(evaluation, reusable)
    regimes = [evaluate_regime(evaluation, all_regimes()[regime], radiated_powers) for regime in evaluation.regimes]
    findings += entry_findings(evaluation, radiated_powers, known_sound)
    findings += result_findings(evaluation, radiated_powers, regimes)

    in_doubt = {regime for finding in findings if finding.severity == "error" for regime in finding.regimes}
    for regime_result in regimes:
        if regime_result.verdict == "pass" and regime_result.regime.id in in_doubt:
            regime_result.verdict = "inconclusive"
    findings = sorted(_each_once(findings), key=lambda finding: _SEVERITY_ORDER[finding.severity])
    return Result(evaluation, radiated_powers, regimes, findings)


def _each_once(findings: list[Finding]) -> list[Finding]:
    """Two stated groups can come down to the same radios, and two regimes can say the same of one reading."""
    once = {}
    for finding in findings:
        fact = None if isinstance(finding.place, GroupPlace) else finding.fact
        once[finding.code, finding.regime, finding.place.key, fact] = finding
    return list(once.values())


keep_former_names(__name__)
