"""Radios that transmit together: each radio's worst case, and the sums of those."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from labmpe.exposure import physics
from labmpe.exposure.evaluation.schema import Evaluation
from labmpe.exposure.findings import GroupPlace
from labmpe.exposure.former import former_attributes
from labmpe.exposure.methods.assessment import Assessment, Outcome, Verdict, is_within
from labmpe.exposure.methods.row import Conditions, Row
from labmpe.exposure.methods.rule import GroupExemption, Sums
from labmpe.exposure.physics import Span


def _of_all(combine: Callable[[list[float]], float], values: Iterable[float | None]) -> float | None:
    """None unless every value is known."""
    known = []
    for value in values:
        if value is None:
            return None
        known.append(value)
    return combine(known)


@former_attributes(all_judged="mpe_applies", judged_ratio="mpe_ratio")
@dataclass
class RadioWorst:
    """One radio's highest figures under one regime. Each may come from a different row."""

    row: int
    """The index of the row with the highest ratio. Where no row has a ratio, that with the highest share."""
    ratio: float | None
    mpe_ratio: float
    """The highest of the rows to which MPE applies."""
    min_distance_cm: float | None
    shortest_distance_cm: float
    mpe_applies: bool
    """To every row."""
    rows: list[Row] = field(repr=False)

    @cached_property
    def counted(self) -> list[Assessment | None]:
        """For each row, the assessment that gives its share."""
        return [row.counted_by for row in self.rows]

    @cached_property
    def share(self) -> float | None:
        return _of_all(max, (each.share if each else None for each in self.counted))

    @property
    def counted_row(self) -> Row:
        """The row that sets its share, or else the first that has none."""
        shares = [(each.share or 0, -each.offset_mhz) if each else (math.inf, 0) for each in self.counted]
        return self.rows[shares.index(max(shares))]

    @cached_property
    def span(self) -> Span:
        return min(row.radiated.span[0] for row in self.rows), max(row.radiated.span[1] for row in self.rows)

    @property
    def fraction(self) -> float | None:
        """Its share, where the regime has an exemption for several sources."""
        return self.share if self.rows[0].conditions.sum_rule else None

    @cached_property
    def has_loop(self) -> bool:
        return any(row.radiated.radiated_dbm is not None and row.loop_ratio for row in self.rows)

    @cached_property
    def average_power_mw(self) -> float | None:
        return _of_all(max, (row.average_power_mw for row in self.rows))


@former_attributes(judged="mpe_applies", judged_ratio="mpe_ratio")
@dataclass
class Group:
    place: GroupPlace
    members: list[RadioWorst]
    ratio: float | None
    mpe_ratio: float
    min_distance_cm: float | None
    conditions: Conditions = field(repr=False, compare=False)

    @cached_property
    def verdict(self) -> Verdict:
        if self.mpe_ratio > 1:
            return "fail"
        return "pass" if self.mpe_applies or self.passes_by_shares or self.exemption else "inconclusive"

    @property
    def passes_by_powers(self) -> bool:
        """Whether the radios' powers are low enough together, whatever their shares."""
        rule = self.conditions.sum_rule
        return bool(rule and not self.mpe_applies and rule.exemption(self.sums._replace(share=None)))

    @property
    def passes_by_shares(self) -> bool:
        return not self.mpe_applies and self.sums.share is not None and is_within(self.sums.share, 1)

    @cached_property
    def mpe_applies(self) -> bool:
        return all(member.mpe_applies for member in self.members)

    @cached_property
    def sums(self) -> Sums:
        shares = [member.share for member in self.members]
        powers_mw = [member.average_power_mw for member in self.members]
        span = min(member.span[0] for member in self.members), max(member.span[1] for member in self.members)
        return Sums(shares, _of_all(math.fsum, shares), powers_mw, _of_all(math.fsum, powers_mw), span)

    @property
    def share(self) -> float | None:
        """The sum that decides."""
        return self.ratio if self.mpe_applies else self.sums.share

    @property
    def counted_rows(self) -> list[Row]:
        """For each radio, the row that counts in `share`."""
        if self.mpe_applies:
            return [max(member.rows, key=lambda row: row.ratio or 0) for member in self.members]
        return [member.counted_row for member in self.members]

    @property
    def outcome(self) -> Outcome | None:
        """None if there is no sum, because a row has no share."""
        rule, name, value, threshold, unit = self.conditions.sum_rule, "Sum of shares", self.share, 1.0, ""
        if self.mpe_applies or self.verdict == "fail":
            name, value = "Sum of ratios", self.mpe_ratio
        elif rule and self.exemption == "1mw":
            name, value, threshold, unit = "Sum of powers", self.sums.power_mw, rule.under_mw, "mW"
        if value is None:
            return None
        margin_db = -physics.to_db(value / threshold) if value else None
        return Outcome(self.place, name, value, threshold, unit, value / threshold, margin_db, self.verdict)

    @property
    def rows_against_other_limit(self) -> list[Row]:
        """The rows in the sum of shares that count against another environment's limit than their own."""
        if self.sums.share is None:
            return []
        highest = (member.counted_row for member in self.members)
        return [row for row in highest if row.is_shared_against_other_limit]

    @cached_property
    def loop_terms(self) -> list[float]:
        """The terms of `share` with each loop's field counted. Empty unless a loop could raise a sum that decides."""
        if not any(member.has_loop for member in self.members) or self.share is None:
            return []
        return [
            max(((row.ratio if self.mpe_applies else row.share) or 0) * row.loop_factor for row in member.rows)
            for member in self.members
        ]

    @property
    def needs_measured_field(self) -> bool:
        """Whether it passes only if no antenna is a loop."""
        return math.fsum(self.loop_terms) > 1 and self.verdict == "pass"

    @property
    def exemption(self) -> GroupExemption | None:
        rule = self.conditions.sum_rule
        return rule.exemption(self.sums) if rule else None

    @property
    def fraction_sum(self) -> float | None:
        """The sum of the shares, where the regime has an exemption for several sources."""
        return self.sums.share if self.conditions.sum_rule else None

    @property
    def power_sum_mw(self) -> float | None:
        return self.sums.power_mw

    @property
    def exemption_scheme(self) -> str | None:
        return self.conditions.regime.exemptions

    @property
    def radios(self) -> list[str]:
        return [radio.name for radio in self.place.radios]

    @property
    def worst_rows(self) -> list[int]:
        return [member.row for member in self.members]

    def as_json(self) -> dict[str, Any]:
        keys = ("radios", "worst_rows", "ratio", "share", "min_distance_cm", "verdict")
        return {key: getattr(self, key) for key in keys}


def radio_worst(rows: list[Row], indexes: list[int]) -> RadioWorst:
    radio_rows = [rows[index] for index in indexes]
    ratios = [row.ratio or 0 for row in radio_rows]
    ranks = ratios if any(ratios) else [row.share or 0 for row in radio_rows]
    worst = ranks.index(max(ranks))
    mpe_ratios = [row.ratio or 0 for row in radio_rows if row.mpe_applies]
    return RadioWorst(
        row=indexes[worst],
        ratio=radio_rows[worst].ratio,
        mpe_ratio=max(mpe_ratios, default=0.0),
        min_distance_cm=max([row.min_distance_cm or 0 for row in radio_rows]) or None,
        shortest_distance_cm=min([row.distance_cm for row in radio_rows]),
        mpe_applies=len(mpe_ratios) == len(radio_rows),
        rows=radio_rows,
    )


def groups_of(evaluation: Evaluation, conditions: Conditions, radios: dict[str, RadioWorst]) -> list[Group]:
    places = _group_places(evaluation, radios)
    return [group_of(conditions, place, [radios[radio.name] for radio in place.radios]) for place in places]


def _group_places(evaluation: Evaluation, present: dict[str, RadioWorst]) -> Iterable[GroupPlace]:
    by_name = {radio.name: radio for radio in evaluation.radios}
    if evaluation.simultaneous is None:
        stated = {"simultaneous": tuple(by_name)}
    else:
        stated = {f"simultaneous[{n}]": names for n, names in enumerate(evaluation.simultaneous)}
    for path, names in stated.items():
        if len(radios := tuple(by_name[name] for name in names if name in present)) > 1:
            yield GroupPlace(path, radios)


def group_of(conditions: Conditions, place: GroupPlace, members: list[RadioWorst]) -> Group:
    return Group(
        place=place,
        members=members,
        ratio=math.fsum(member.ratio or 0 for member in members) or None,
        mpe_ratio=math.fsum(member.mpe_ratio for member in members),
        min_distance_cm=math.sqrt(math.fsum((member.min_distance_cm or 0) ** 2 for member in members)) or None,
        conditions=conditions,
    )


def share_of_others(groups: Iterable[Group]) -> dict[str, float]:
    """By radio: how much of the far-field limit the other radios take, in the tightest group that holds it."""
    return _of_others((group, [member.ratio or 0 for member in group.members]) for group in groups)


def share_of_others_in_sums(groups: Iterable[Group]) -> dict[str, float]:
    """The same for the groups that MPE does not wholly judge, by shares. A radio with no share takes the whole."""
    return _of_others(
        (group, [1.0 if member.share is None else member.share for member in group.members])
        for group in groups
        if not group.mpe_applies
    )


def _of_others(groups: Iterable[tuple[Group, list[float]]]) -> dict[str, float]:
    others: dict[str, float] = {}
    for group, terms in groups:
        total = math.fsum(terms)
        # What rounding dropped from the total, so that a huge term does not swallow the others.
        dropped = math.fsum([*terms, -total])
        for name, term in zip(group.radios, terms, strict=True):
            others[name] = max(others.get(name, 0), total - term + dropped)
    return others
