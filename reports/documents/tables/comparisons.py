"""What a row is judged by: one quantity, its value and its own limit. The tables print every row through this."""

from decimal import Decimal
from typing import NamedTuple

from labmpe.exposure import display, physics
from labmpe.exposure.regimes import Regime
from labmpe.exposure.regimes.limits import FIELD_UNITS, Limit
from labmpe.exposure.result import Group, RegimeResult, Row
from reports.documents.tables.notation import LESS_THAN, MAX_PLACES, in_true_order
from reports.documents.tables.presentation import UNITS_PER_MW_CM2, Presentation

DENSITY = "S"


class LimitComparison(NamedTuple):
    quantity: str
    unit: str
    value: str
    limit: str

    @property
    def is_field(self) -> bool:
        return self.quantity != DENSITY


def unit_of(shown: Presentation, regime: Regime, quantity: str) -> str:
    return FIELD_UNITS.get(quantity) or shown.density_unit(regime)


def value_of(row: Row, quantity: str, unit: str) -> float:
    if quantity == DENSITY:
        return _density_mw_cm2(row) * UNITS_PER_MW_CM2[unit]
    e_v_m = physics.electric_field_v_m(_density_mw_cm2(row))
    if quantity == "E":
        return e_v_m
    return physics.magnetic_field_a_m(e_v_m) if quantity == "H" else physics.flux_density_ut(e_v_m)


def _density_mw_cm2(row: Row) -> float:
    assert row.density_mw_cm2 is not None  # Only a measured row has no far-field figures.
    return row.density_mw_cm2


def compare(
    shown: Presentation, regime: Regime, row: Row, limit: Limit | None = None, places: int = 0
) -> LimitComparison:
    """Against the limit that decides, unless another is given. `places` asks for more decimals than usual."""
    limit = limit or row.limit
    quantity = limit.quantity if limit else DENSITY
    unit, notation = unit_of(shown, regime, quantity), shown.notation
    value = value_of(row, quantity, unit)
    value_text = notation.density(value) if quantity == DENSITY else notation.field(value)
    if limit is None:
        return LimitComparison(quantity, unit, value_text, display.NOTHING)
    scale = UNITS_PER_MW_CM2[unit] / regime.units_per_mw_cm2 if quantity == DENSITY else 1
    limit_value = limit.cell.at(limit.mhz) * scale
    if limit.cell.n == 0:
        limit_text = limit.cell.text if scale == 1 else display.given(limit_value)
    elif places:
        limit_text = display.significant(limit_value, places, digits=4)
    else:
        limit_text = notation.limit(limit_value) if quantity == DENSITY else notation.field(limit_value)
    if places:
        value_text = display.significant(value, places, digits=4)
    over = _density_mw_cm2(row) / limit.mw_cm2 > 1
    return LimitComparison(quantity, unit, *in_true_order(value, limit_value, (value_text, limit_text), over=over))


def outcome(shown: Presentation, part: Row | Group) -> str:
    return shown.words(f"outcome.{part.verdict}")


def sum_of_ratios(shown: Presentation, regime_result: RegimeResult, group: Group) -> str:
    """One line of numbers: each radio's value over its limit, their sum, and how that stands to 1."""
    assert group.ratio is not None  # MPE applies to every row of the group.
    rows = [row for index in group.worst_rows if (row := regime_result.rows[index]).limit]
    # More decimals are taken until a calculator, too, finds the sum on the same side of 1.
    for places in (0, *range(4, MAX_PLACES)):
        terms = [_term(shown, row, compare(shown, regime_result.regime, row, places=places)) for row in rows]
        if (sum(share for _, share in terms) > 1) == (group.ratio > 1):
            break
    total = shown.notation.ratio(group.ratio)
    line = " + ".join(text for text, _ in terms) + (f" {total}" if total.startswith(LESS_THAN) else f" =\u00a0{total}")
    return f"{line}\u00a0{'>' if group.ratio > 1 else '≤'}\u00a01"


def _term(shown: Presentation, row: Row, comparison: LimitComparison) -> tuple[str, Decimal]:
    """As it is printed, and what a calculator makes of it."""
    if comparison.value.startswith(LESS_THAN):
        return f"({shown.notation.ratio(row.ratio)})", Decimal(row.ratio or 0)
    share = Decimal(comparison.value) / Decimal(comparison.limit)
    return quotient(comparison), share**2 if comparison.is_field else share


def quotient(comparison: LimitComparison) -> str:
    """How its ratio is calculated."""
    text = f"{comparison.value}\u00a0/\u00a0{comparison.limit}"
    return f"({text})²" if comparison.is_field else text
