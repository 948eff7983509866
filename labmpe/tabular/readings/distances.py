"""A column of separation distances, told from a test site's and from distances worked out as a result."""

import re
from decimal import Decimal

from labmpe.exposure.errors import quote
from labmpe.messages import say
from labmpe.tabular.columns.competing import ColumnPlan
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.columns.unread import USUAL_DISTANCE_CM
from labmpe.tabular.vocabulary.headings import Meaning
from labmpe.tabular.vocabulary.words import WordRole, Words

M = Meaning
R = WordRole
TEST_SITES_CM = (100, 300, 1000)


def is_uneven(figure: str) -> bool:
    """Nobody sets a separation of 31.65 cm: such a figure is a result."""
    return bool(re.search(r"\d[.,](?!0+\b|50*\b)\d+(?! ?m\b)(?!\d)", figure))


def says_separation(words: Words, distances_cm: set[Decimal], *, is_radiated: bool) -> bool:
    """Whether a distance over 20 cm is beyond doubt that between the antenna and people."""
    if words.unknown or words.has(R.MAX, R.CALCULATED):
        return False
    if words.has(R.PERSON):
        return True
    if words.has(R.ANTENNA, R.RADIO, R.REACH, R.SIZE, R.BAND, R.UNRELATED):
        return False
    may_be_a_site = words.has(R.TEST, R.MEASURED, R.FIELD, R.RADIATED) or (
        is_radiated and distances_cm <= set(TEST_SITES_CM)
    )
    return words.has(R.SEPARATION, R.DENSITY) or not (
        may_be_a_site or max(distances_cm, default=0) >= max(TEST_SITES_CM)
    )


def distance_columns(plan: ColumnPlan) -> tuple[list[Column], list[Column]]:
    """Those of the separation, and those of the distance at which a field was measured. The rest are set aside."""
    if plan.measured.columns and not plan.measured.calculated:
        return plan[M.DISTANCE], []
    of_field = [column for column in plan[M.DISTANCE] if plan[M.FIELD] and not column.has(R.SEPARATION, R.CALCULATED)]
    of_field = [column for column in of_field if "mm" not in column.named_units]  # No test site is that small.
    others = [column for column in plan[M.DISTANCE] if column not in of_field]
    for column in others:
        if reason := _why_not(column, plan):
            column.set_aside(reason)
    return [column for column in others if not column.reason], of_field


def _why_not(column: Column, plan: ColumnPlan) -> str:
    reader = plan.reader
    if plan.ledger.choices.distance_cm:
        return "The distance that you gave is used"
    distances = {cm for cell in column.cells if (cm := reader.peek(cell, column)) is not None}
    if column.is_chosen or (distances == {USUAL_DISTANCE_CM} and len(column.cells) == 1):
        return ""
    is_result = column.unit != "m" and any(map(is_uneven, column.cells))
    if is_result and (column.has(R.CALCULATED) or (len(distances) > 1 and all(map(is_uneven, column.cells)))):
        return "Calculated from the limit, and not the separation distance"
    is_long = not distances or max(distances) > USUAL_DISTANCE_CM
    is_radiated = not any(plan[meaning] for meaning in (M.CHAIN, M.TOTAL, M.TUNE_UP))
    is_doubtful = not says_separation(column.words, distances, is_radiated=is_radiated) or (
        column.has(R.MIN) and len(distances) > 1
    )
    is_near = bool(column.cells) and all(re.match("[<≤≦＜0]", cell) for cell in column.cells)
    if not (is_result or column.has(R.CALCULATED) or (is_long and is_doubtful and not is_near)) or not column.cells:
        return ""
    text = say("table-columns.separation-distance", heading=quote(column.heading))
    options = {"yes": "Yes", "no": "No: it is the test site's distance, or calculated from the limit"}
    answer = reader.ask(column, f"distance:{column.key}", text, options, say("table-columns.give-distance"))
    return "" if answer == "yes" else "Not the separation distance"
