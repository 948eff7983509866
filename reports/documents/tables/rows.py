"""The choice of rows. However few a table prints, each row that can decide a verdict is among them."""

import math
from collections.abc import Iterable, Sequence

from labmpe.exposure import display
from labmpe.exposure.methods.assessment import Assessment
from labmpe.exposure.result import Group, RegimeResult, Row
from reports.documents.model.ordering import grouped


def worst(rows: Sequence[Row]) -> Row:
    """The nearest to its limit, by the method that decides it. A row with no valid method comes first."""
    return max(rows, key=_usage)


def _usage(row: Row) -> tuple[float, float]:
    if row.mpe_applies:
        return row.ratio or 0, 0
    return _rank(assessment) if (assessment := row.decided_by) else (math.inf, 0)


def worst_assessment(assessments: Iterable[Assessment]) -> Assessment:
    return max(assessments, key=_rank)


def _rank(assessment: Assessment) -> tuple[float, float]:
    """Of channels that tie, the one nearest to where the threshold is taken. The conclusion names that one too."""
    return assessment.usage, -assessment.offset_mhz


def deciding(rows: Sequence[Row]) -> list[Row]:
    """Those of one radio's rows that can decide a verdict, alone or in a sum of ratios, in their own order."""
    if len(rows) == 1:
        return list(rows)
    chosen: list[Row] = []
    if by_mpe := mpe_rows(rows):
        chosen += worst(by_mpe), max(by_mpe, key=lambda row: row.min_distance_cm or 0)
    others = (assessment for row in rows if not row.mpe_applies and (assessment := row.decided_by))
    for of_method in grouped(others, lambda assessment: assessment.method).values():
        chosen.append(worst_assessment(of_method).row)
    identities = set(map(id, chosen))
    # A measured value cannot be worked out again, so each one is printed.
    return [row for row in rows if id(row) in identities or row.verdict != "pass" or row.radiated.is_measured]


def mpe_rows(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if row.mpe_applies]


def ratio_groups(regime_result: RegimeResult) -> list[Group]:
    """The groups that MPE wholly judges."""
    return [group for group in regime_result.groups if group.mpe_applies]


def share_groups(regime_result: RegimeResult) -> list[Group]:
    """The other groups."""
    return [group for group in regime_result.groups if not group.mpe_applies]


def rows_named_elsewhere(regime_result: RegimeResult) -> list[Row]:
    """Where MPE does not judge all: the row that the conclusion names, and each that gives a term of a sum."""
    if regime_result.mpe_applies:
        return []
    rows = [part] if isinstance(part := regime_result.deciding, Row) else []
    for group in share_groups(regime_result):
        rows += group.counted_rows if not is_exempt_by_power(group) else ()
        if is_exempt_by_power(group) or is_over_by_power(group):
            rows += (max(member.rows, key=_power_and_usage) for member in group.members)
    return rows


def _power_and_usage(row: Row) -> tuple[float, tuple[float, float]]:
    return row.average_power_mw or 0, _usage(row)


def is_over_by_power(group: Group) -> bool:
    """Whether each radio is under the power that would exempt the group, and only their sum is not."""
    rule, sums = group.conditions.sum_rule, group.sums
    if rule is None or sums.power_mw is None or group.verdict != "inconclusive":
        return False
    return all((mw or 0) < rule.under_mw for mw in sums.powers_mw) and sums.power_mw >= rule.under_mw


def is_exempt_by_power(group: Group) -> bool:
    return group.exemption == "1mw"


def by_mode(rows: Sequence[Row]) -> list[list[Row]]:
    return list(grouped(rows, lambda row: id(row.radiated.mode)).values())


def deciding_per_mode(rows: Sequence[Row]) -> list[Row]:
    return [row for of_mode in by_mode(rows) for row in deciding(of_mode)]


def distances_cm(rows: Iterable[Row]) -> str:
    """The evaluated distance, or the range of them."""
    distances = {row.distance_cm for row in rows}
    return display.span((min(distances), max(distances))) if distances else display.NOTHING


def is_under_20_cm(row: Row) -> bool:
    return row.distance_cm < display.SHORTEST_MPE_DISTANCE_CM


def is_implant(row: Row) -> bool:
    return row.conditions.use.body_part == "implant"


def has_formula_limit(row: Row) -> bool:
    """Whether its limit depends on the frequency."""
    return bool(row.limit and row.limit.cell.n)


def is_limited_elsewhere(row: Row) -> bool:
    """Whether its limit comes from a formula, at another frequency than the row's own."""
    return bool(row.limit and has_formula_limit(row) and row.limit.mhz != row.radiated.mhz)
