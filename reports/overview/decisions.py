"""The figures that decide a regime, a row or a sum, by whichever method, with the standing of those figures."""

from collections.abc import Iterator
from typing import Any

from labmpe.exposure import display
from labmpe.exposure.methods.assessment import Assessment, Outcome
from labmpe.exposure.regimes.thresholds import weakest
from labmpe.exposure.result import Group, RegimeResult, Row, badness
from labmpe.exposure.steps import Step
from labmpe.messages import say
from reports.overview.rows import measured_values, row_inputs

Data = dict[str, Any]


def regime_outcome(regime_result: RegimeResult) -> Data | None:
    """None where no method decides."""
    deciding = regime_result.deciding
    if deciding is None or (regime_result.needs_measured_field and regime_result.verdict != "fail"):
        return None
    outcome = _group_outcome(deciding) if isinstance(deciding, Group) else _row_outcome(deciding.decided_by)
    return outcome and outcome | {"regime": regime_result.regime.id, "regime_name": regime_result.regime.name}


def _figures(outcome: Outcome, printed: Outcome | None = None) -> Data:
    """`printed` is the same outcome in the unit to print, if that is another."""
    printed = printed or outcome
    return {
        **{key: getattr(outcome, key) for key in ("value", "threshold", "unit", "margin_db", "verdict")},
        "text": printed.text,
        "margin_text": "" if outcome.margin_db is None else outcome.margin_text,
    }


def _row_outcome(assessment: Assessment | None) -> Data | None:
    if assessment is None:
        return None
    method, outcome, printed = assessment.method, assessment.outcome, None
    if method.kind == "mpe":
        regime = assessment.row.conditions.regime
        value, limit = (each * regime.units_per_mw_cm2 for each in (outcome.value, outcome.threshold))
        printed = outcome._replace(value=value, threshold=limit, unit=regime.density_unit)
    remark = outcome.remark
    if exclusion := assessment.exclusion:
        remark = say("review.exclusion-remark", unrounded=display.significant(exclusion.unrounded, 3), remark=remark)
    return _figures(outcome, printed) | {
        "method": method.id,
        "name": method.title,
        "quantity": assessment.quantity,
        "remark": remark,
        "standing": assessment.standing,
    }


def _group_outcome(group: Group) -> Data | None:
    if (outcome := group.outcome) is None:
        return None
    standing = weakest(term["standing"] for term in _terms(group))
    return _figures(outcome) | {"method": None, "name": outcome.name, "remark": "", "standing": standing}


def decided_rows(regime_result: RegimeResult) -> list[Data]:
    """For each radio, the worst row of each method. Each mode with measured values has its own, for its evidence."""
    worst: dict[tuple[str, str | None, str | None], Row] = {}
    for row in regime_result.rows:
        assessment, place = row.decided_by, row.radiated.place
        mode = place.of_mode().path if row.radiated.is_measured else None
        key = place.radio.name, assessment.method.id if assessment else None, mode
        worst[key] = max(worst.get(key, row), row, key=badness)
    return list(map(_decided_row, worst.values()))


def _decided_row(row: Row) -> Data:
    assessment, radiated = row.decided_by, row.radiated
    rules = (rule.id for rule in row.conditions.rules if assessment and assessment.method in rule.methods)
    return row_inputs(row) | {
        "measured": list(measured_values(radiated)),
        "evidence": radiated.mode.evidence or "" if radiated.is_measured else "",
        "verdict": "inconclusive" if row.needs_measured_field and row.verdict == "pass" else row.verdict,
        "outcome": _row_outcome(assessment),
        "rule": next(rules, None),
        "working": [step._asdict() for step in assessment.working] if assessment else [],
    }


def sums(regime_result: RegimeResult) -> list[Data]:
    return [
        {
            "label": group.place.label,
            "verdict": "inconclusive" if group.needs_measured_field else group.verdict,
            "outcome": _group_outcome(group),
            "terms": list(_terms(group)),
        }
        for group in regime_result.groups
    ]


def _terms(group: Group) -> Iterator[Data]:
    """What each radio adds to the sum in the group's outcome."""
    conditions = group.conditions
    for member in group.members:
        if group.mpe_applies or group.verdict == "fail":
            # A sum fails on the ratios of the rows that MPE judges, whatever the other rows add.
            if regime_result := [row for row in member.rows if row.mpe_applies]:
                row = max(regime_result, key=lambda row: row.ratio or 0)
                yield _term(row, conditions.mpe.name, display.ratio(row.ratio), conditions.mpe.standing)
        elif group.exemption == "1mw":
            row = max(member.rows, key=lambda row: row.average_power_mw or 0)
            standing = next(
                conditions.regime.standing_of(rule.data) for rule in conditions.rules if rule.several_sources
            )
            yield _term(row, "Time-averaged power", f"{display.milliwatts(row.average_power_mw)} mW", standing)
        elif counted := member.counted_row.counted_by:
            standing = weakest(source.standing for source in (*counted.sources, *counted.share_sources))
            step = counted.method.share_working(counted)
            yield _term(counted.row, counted.method.title, display.ratio(counted.share), standing, step)
        else:
            yield _term(member.counted_row, "No method gives it a share", display.NOTHING, "")


def _term(row: Row, name: str, value: str, standing: str, step: Step | None = None) -> Data:
    working = step._asdict() if step else None
    return {"label": row.radiated.place.label, "name": name, "value": value, "standing": standing, "working": working}
