"""A regime's totals: each radio's worst case, and the sums of the radios that transmit together."""

from typing import NamedTuple

from labmpe.exposure.result import Group, RadioWorst, RegimeResult
from labmpe.messages import say
from reports.documents.writers.excel import inputs
from reports.documents.writers.excel.decisions import MPE_RATIO
from reports.documents.writers.excel.far_field import MIN_DISTANCE, RATIO_BY_LABMPE, is_far_field
from reports.documents.writers.excel.readings import AVERAGE_POWER
from reports.documents.writers.excel.rows import (
    BY_LABMPE,
    MARGIN,
    METHOD,
    RATIO,
    SHARE,
    THRESHOLD,
    UNIT,
    VALUE,
    VERDICT,
    Rows,
    margin_formula,
)
from reports.documents.writers.excel.sheets import NONE, Copied, ExcelSheet, Formula, Value, only_if, places_for

_NAME, _NOT_BY_MPE = "Radio or group", "Rows where MPE does not apply"
_RATIOS, _SHARES, _POWERS = "Sum of ratios", "Sum of shares", "Sum of powers"


class Totals(NamedTuple):
    sheet: ExcelSheet
    first: int
    groups: dict[str, int]
    """The line of each group, by its path."""

    def run(self, heading: str) -> str:
        return self.sheet.address(heading, self.first, self.sheet.row - 1)


class _Members(NamedTuple):
    """The lines of a group's radios."""

    sheet: ExcelSheet
    lines: list[int]

    def cells(self, heading: str) -> str:
        """As the arguments of a function."""
        return ",".join(self.sheet.runs(heading, self.lines))

    def sum(self, heading: str) -> str:
        return f"SUM({self.cells(heading)})"

    def sum_if_known(self, heading: str) -> str:
        return only_if(f"COUNT({self.cells(heading)})={len(self.lines)}", self.sum(heading))


def write_totals(sheet: ExcelSheet, regime_result: RegimeResult, rows: Rows) -> Totals:
    standard, by_ratio = regime_result.regime.standard, is_far_field(regime_result)
    sheet.title(say("workbook.totals-title", standard=standard))
    if by_ratio:
        headings = [RATIO, MIN_DISTANCE, MARGIN, VERDICT, inputs.HEADING, RATIO_BY_LABMPE]
    else:
        powers = [AVERAGE_POWER] if regime_result.conditions.sum_rule else []
        headings = [SHARE, *powers, MPE_RATIO, _NOT_BY_MPE, METHOD, VALUE, THRESHOLD, UNIT, MARGIN, VERDICT]
        headings.append(inputs.HEADING)
    sheet.headings([_NAME, *headings, BY_LABMPE], frozen_columns=1)
    first, radios, groups = sheet.row, {}, {}
    for name, worst in regime_result.radios.items():
        cells = (_radio_by_ratio if by_ratio else _radio)(rows, name, worst)
        state = inputs.state_of_all([rows.run(inputs.HEADING, name)])
        radios[name] = sheet.append_under(cells | {_NAME: name, inputs.HEADING: state})
    for group in regime_result.groups:
        members = _Members(sheet, [radios[name] for name in group.radios])
        cells = (_group_by_ratio if by_ratio else _group)(members, group) | {
            _NAME: group.place.label,
            inputs.HEADING: inputs.state_of_all(sheet.runs(inputs.HEADING, members.lines)),
            BY_LABMPE: inputs.by_labmpe(sheet.here(inputs.HEADING), group.verdict),
        }
        groups[group.place.path] = sheet.append_under(cells)
    return Totals(sheet, first, groups)


def _radio_by_ratio(rows: Rows, name: str, worst: RadioWorst) -> dict[str, Value]:
    return {
        RATIO: Formula(f"MAX({rows.run(RATIO, name)})", worst.ratio, 4),
        MIN_DISTANCE: Formula(f"MAX({rows.run(MIN_DISTANCE, name)})", worst.min_distance_cm),
        RATIO_BY_LABMPE: Copied(worst.ratio, 4),
    }


def _group_by_ratio(members: _Members, group: Group) -> dict[str, Value]:
    ratio, state, outcome = members.sheet.here(RATIO), members.sheet.here(inputs.HEADING), group.outcome
    return {
        RATIO: Formula(members.sum(RATIO), group.ratio, 4),
        MIN_DISTANCE: Formula(f"SQRT(SUMSQ({members.cells(MIN_DISTANCE)}))", group.min_distance_cm),
        MARGIN: Formula(margin_formula(ratio, inputs.holds(state)), outcome and outcome.margin_db),
        VERDICT: inputs.verdict(state, f'IF({ratio}<=1,"pass","fail")', group.verdict),
        RATIO_BY_LABMPE: Copied(group.ratio, 4),
    }


def _radio(rows: Rows, name: str, worst: RadioWorst) -> dict[str, Value]:
    def highest_of_all(heading: str) -> str:
        return only_if(f"COUNT({rows.run(heading, name)})={len(worst.rows)}", f"MAX({rows.run(heading, name)})")

    ratios, power_mw = rows.run(MPE_RATIO, name), worst.average_power_mw
    return {
        SHARE: Formula(highest_of_all(SHARE), worst.share, 4),
        AVERAGE_POWER: Formula(highest_of_all(AVERAGE_POWER), power_mw, places_for(power_mw)),
        MPE_RATIO: Formula(only_if(f"COUNT({ratios})>0", f"MAX({ratios})"), worst.mpe_ratio or None, 4),
        _NOT_BY_MPE: Formula(f"{len(worst.rows)}-COUNT({ratios})", _rows_not_by_mpe(worst), 0),
    }


def _rows_not_by_mpe(worst: RadioWorst) -> int:
    return sum(not row.mpe_applies for row in worst.rows)


def _group(members: _Members, group: Group) -> dict[str, Value]:
    here, sums, outcome, rule = members.sheet.here, group.sums, group.outcome, group.conditions.sum_rule
    state, name, share, ratio = here(inputs.HEADING), here(METHOD), here(SHARE), here(MPE_RATIO)
    ratios = members.cells(MPE_RATIO)
    cells: dict[str, Value] = {
        SHARE: Formula(members.sum_if_known(SHARE), sums.share, 4),
        MPE_RATIO: Formula(only_if(f"COUNT({ratios})>0", f"SUM({ratios})"), group.mpe_ratio or None, 4),
        _NOT_BY_MPE: Formula(members.sum(_NOT_BY_MPE), sum(map(_rows_not_by_mpe, group.members)), 0),
    }
    shares_pass = f"IF(ISNUMBER({share}),{share}<=1+{inputs.EQUAL})"
    choice, value, threshold, unit = only_if(f"ISNUMBER({share})", f'"{_SHARES}"'), share, "1", None
    if rule:
        power_mw = sums.power_mw
        cells[AVERAGE_POWER] = Formula(members.sum_if_known(AVERAGE_POWER), power_mw, places_for(power_mw))
    # The sum of powers is open to the group if it would be exempt with no power at all.
    if rule and sums.power_mw is not None and rule.exemption(sums._replace(share=None, power_mw=0.0)):
        power, by_powers = here(AVERAGE_POWER), f'{name}="{_POWERS}"'
        choice = f'IF(AND(NOT({shares_pass}),{power}<{rule.under_mw!r}*(1-{inputs.EQUAL})),"{_POWERS}",{choice})'
        value, threshold = f"IF({by_powers},{power},{share})", f"IF({by_powers},{rule.under_mw!r},1)"
        unit = Formula(f'IF({by_powers},"mW","")', outcome.unit if outcome else "")
    by_ratios, has_sum = f'{name}="{_RATIOS}"', f'{name}<>"{NONE}"'
    choice = f'IF(OR({here(_NOT_BY_MPE)}=0,SUM({ratio})>1),"{_RATIOS}",{choice})'
    by_others = f'IF(OR({name}="{_POWERS}",{shares_pass}),"pass","inconclusive")'
    return cells | {
        METHOD: Formula(only_if(inputs.holds(state), choice), outcome and outcome.name),
        VALUE: Formula(only_if(has_sum, f"IF({by_ratios},{ratio},{value})"), outcome and outcome.value, 4),
        THRESHOLD: Formula(only_if(has_sum, threshold), outcome and outcome.threshold, 0),
        UNIT: unit,
        MARGIN: Formula(margin_formula(f"{here(VALUE)}/{here(THRESHOLD)}", has_sum), outcome and outcome.margin_db),
        VERDICT: inputs.verdict(state, f'IF({by_ratios},IF({ratio}<=1,"pass","fail"),{by_others})', group.verdict),
    }
