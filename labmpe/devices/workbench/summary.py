"""The result panel, and the marks that it puts on the grid."""

import json
from dataclasses import dataclass, field, replace
from itertools import islice

from labmpe.devices.decisions import bar, css_class, decision_of, regime_decision
from labmpe.devices.sheet import Item
from labmpe.devices.workbench.panels import Context, rules_context
from labmpe.devices.workbench.state import WorkbenchState, row_key
from labmpe.devices.workbench.targets import Target, target_of
from labmpe.devices.workbench.worst import errors_by_mode, worst_of_mode
from labmpe.exposure import display
from labmpe.exposure.advice.remedies import remedies_in_turn
from labmpe.exposure.advice.remedy import Remedy
from labmpe.exposure.advice.ways import missing_gain_remedies
from labmpe.exposure.findings import Finding, Place
from labmpe.exposure.result import Group, RadioWorst, RegimeResult, Row, badness

MAX_FINDINGS = 12
MAX_REMEDIES = 2


@dataclass
class Alike:
    """Findings that say the same of several places."""

    first: Finding
    target: str
    others: list[Finding] = field(default_factory=list)


def messages_of(workbench: WorkbenchState) -> list[Finding]:
    """The findings, with one for each gain that is missing, however many rows need that gain."""
    messages, missing = [], set()
    for finding in workbench.snapshot.result.findings:
        if finding.code != "missing-gain" or not isinstance(finding.place, Place):
            messages.append(finding)
        elif (target := target_of(workbench, finding)) not in missing:
            missing.add(target)
            is_of_mode = target.kind == "mode"
            messages.append(replace(finding, place=finding.place.of_mode()) if is_of_mode else finding)
    return messages


def summary_panel(workbench: WorkbenchState) -> Context:
    result = workbench.snapshot.result
    alike: dict[tuple[str, str], Alike] = {}
    messages = messages_of(workbench)
    for finding in messages:
        if known := alike.get((finding.code, finding.detail)):
            known.others.append(finding)
        elif len(alike) < MAX_FINDINGS:
            alike[finding.code, finding.detail] = Alike(finding, json.dumps(target_of(workbench, finding)))
    governing = result.governing
    advice = _first_remedies(workbench, governing)
    # A missing gain is one message. Under several standards, only the Maximum gain tab has the gain that passes all.
    for_gains = missing_gain_remedies(result, governing) if len(workbench.regimes) == 1 else []
    meters = [_meter(workbench, regime_result) for regime_result in workbench.regimes]
    return {
        "result": result,
        "governing": governing,
        "decision": next(meter["decision"] for meter in meters if meter["regime_result"] is governing),
        "meters": meters,
        "has_ratios": any(not columns.by_method for columns in workbench.columns.values()),
        "first_missing_gain": next((each for each in alike.values() if each.first.code == "missing-gain"), None),
        "gain_ways": [way for remedy in for_gains for way in remedy.other_ways],
        "worst": _worst_case(governing),
        "findings": alike.values(),
        "finding_count": len(messages),
        "more_findings": len(messages) > len(alike),
        "advice": advice[:MAX_REMEDIES],
        "more_advice": len(advice) > MAX_REMEDIES,
    }


def _first_remedies(workbench: WorkbenchState, governing: RegimeResult) -> list[tuple[RegimeResult, Remedy]]:
    """The governing regime's come first. There is at most one more than the panel shows."""
    in_order = sorted(workbench.regimes, key=lambda each: each is not governing)
    found = ((each, remedy) for each in in_order for remedy in remedies_in_turn(workbench.snapshot.result, each))
    return list(islice(found, MAX_REMEDIES + 1))


def _meter(workbench: WorkbenchState, regime_result: RegimeResult) -> Context:
    """It has a decision only where the ratio is not the whole answer."""
    decision = regime_decision(regime_result) if regime_result.rows and not regime_result.mpe_applies else None
    usage = decision.usage if decision else regime_result.ratio
    return {
        "regime_result": regime_result,
        "decision": decision,
        "usage": usage,
        "css_class": css_class(regime_result.verdict, usage),
        "bar": bar(usage),
        **rules_context(workbench, regime_result),
    }


def _worst_case(regime_result: RegimeResult) -> Context | None:
    """The rows that decide, each with its figure, and their sum if there are several."""
    part = regime_result.deciding
    if part is None or (regime_result.mpe_applies and not regime_result.ratio):
        return None
    if not isinstance(part, Group):
        return {
            "lines": [
                _line(part, display.ratio(part.ratio) if regime_result.mpe_applies else decision_of(part).figures)
            ]
        }
    outcome = part.outcome
    if part.mpe_applies or part.verdict == "fail":
        by_mpe = ([row for row in member.rows if row.mpe_applies] for member in part.members)
        rows = [max(mpe_rows, key=lambda row: row.ratio or 0) for mpe_rows in by_mpe if mpe_rows]
        lines = [_line(row, display.ratio(row.ratio)) for row in rows]
    elif outcome and outcome.unit:
        rows = [max(member.rows, key=lambda row: row.average_power_mw or 0) for member in part.members]
        lines = [_line(row, f"{display.milliwatts(row.average_power_mw)} mW") for row in rows]
    else:
        lines = [_line(row, display.ratio(row.share)) for row in part.counted_rows]
    return {"lines": lines, "together": True, "sum": outcome}


def _line(row: Row, figure: str) -> Context:
    place = row.radiated.place
    return {"label": place.label, "figure": figure, "target": json.dumps([*row_key(place), "ratio"])}


def marks(workbench: WorkbenchState, modes: list[Item]) -> Context:
    """What the browser paints over the grid, so that a row need not be redrawn when another overtakes it.

    It has the worst figures of `modes` only. The page keeps those of the others.
    """
    found: dict[Target, list[Finding]] = {}
    for finding in workbench.snapshot.result.findings:
        found.setdefault(target_of(workbench, finding), []).append(finding)
    return {
        "findings": [
            [*target, at_target[0].severity, [finding.id for finding in at_target]]
            for target, at_target in found.items()
        ],
        "modes": {mode.uid: worst_of_mode(workbench, mode) for mode in modes},
        "errors": errors_by_mode(workbench),
        "worst": [
            [*row_key(row.radiated.place), regime_result.regime.id]
            for regime_result in workbench.regimes
            for radio in regime_result.radios.values()
            if (row := _worst_row(regime_result, radio))
        ],
    }


def _worst_row(regime_result: RegimeResult, radio: RadioWorst) -> Row | None:
    if radio.mpe_applies:
        return regime_result.rows[radio.row] if radio.ratio else None
    return max((row for row in radio.rows if row.decided_by), key=badness, default=None)
