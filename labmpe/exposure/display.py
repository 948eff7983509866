"""Rounding, for display only. Every page and report prints its figures through these."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from functools import cache

from labmpe.exposure.physics import Span, to_db

NOTHING = "–"
SHORTEST_MPE_DISTANCE_CM = 20.0

_WIDE = Context(prec=400)


@cache
def _step(places: int) -> Decimal:
    return Decimal(1).scaleb(-places)


def fixed(value: float | None, places: int, rounding: str = ROUND_HALF_UP) -> str:
    if value is None:
        return NOTHING
    # Fourteen digits shed binary noise, so that 20.005 + 3 rounds as the 23.005 that it is.
    rounded = Decimal(f"{value:.14g}").quantize(_step(places), rounding, _WIDE)
    return format(rounded or abs(rounded), "f")


def significant(value: float | None, places: int, digits: int = 2) -> str:
    """`places` decimals, or more where a small value would show fewer than `digits` figures."""
    if value:
        places = max(places, digits - 1 - math.floor(math.log10(abs(value))))
    return fixed(value, places)


def db(value: float | None) -> str:
    return fixed(value, 2)


def db_down(value: float | None) -> str:
    """For a highest gain or power."""
    return fixed(value, 2, ROUND_FLOOR)


def density(value: float | None) -> str:
    return significant(value, 4)


def milliwatts(value: float | None) -> str:
    return significant(value, 2, digits=4)


def ratio(value: float | None, places: int = 3) -> str:
    """A ratio over 1 gets the decimals that it needs to show it."""
    if value is not None and 1 < value < 1 + 10**-places:
        return fixed(max(value, 1 + 1e-13), min(13, -math.floor(math.log10(value - 1))))
    return significant(value, places, digits=1)


def distance(value_cm: float | None) -> str:
    """A calculated distance, rounded up."""
    return fixed(value_cm, 1, ROUND_CEILING)


def advised_distance(value_cm: float) -> str:
    return distance(max(value_cm, SHORTEST_MPE_DISTANCE_CM))


def separation(value_cm: Decimal | float) -> str:
    """A distance that was entered, with its unit. Under 20 cm, the rules use millimetres."""
    return f"{given(10 * float(value_cm))} mm" if value_cm < SHORTEST_MPE_DISTANCE_CM else f"{given(value_cm)} cm"


def margin_db(exposure_ratio: float) -> str:
    """How far under the limit a ratio is, rounded down. Negative when over."""
    return fixed(-to_db(exposure_ratio), 1, ROUND_FLOOR)


def margin(value_db: float | None) -> str:
    """Rounded down. A value that equals its threshold but for floating-point noise has a margin of 0.0."""
    return fixed(None if value_db is None else round(value_db, 7), 1, ROUND_FLOOR)


def compared(value: float, threshold: float, unit: str) -> tuple[str, str]:
    """A value and its threshold. A value that is over the threshold gets the digits that show it."""
    if not unit:
        return ratio(value), given(threshold)
    for digits in range(4, 11):
        texts = _in_unit(value, unit, digits), _in_unit(threshold, unit, digits)
        if value <= threshold * (1 + 1e-9) or Decimal(texts[0]) > Decimal(texts[1]):
            break
    return texts


def _in_unit(value: float, unit: str, digits: int) -> str:
    """A measured value or a limit that has few digits is printed as it was given."""
    if unit not in ("mW", "mW/cm²") and float(f"{value:.{digits + 2}g}") == value:
        return given(value)
    return significant(value, 2, digits)


def as_text(number: Decimal) -> str:
    """The digits as they were given, trailing zeros included."""
    text = str(number)
    return format(number, "f") if "E" in text and abs(number.adjusted()) < 20 else text


def given(value: Decimal | float | str | None) -> str:
    """A value that someone entered, unrounded."""
    if isinstance(value, float | int):
        value = Decimal(f"{value:.14g}")
    if isinstance(value, Decimal):
        return as_text(value)
    return NOTHING if value is None else value


def span(ends: Span | tuple[Decimal, Decimal]) -> str:
    low, high = ends
    return given(low) if low == high else f"{given(low)}–{given(high)}"
