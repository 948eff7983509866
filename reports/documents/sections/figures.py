"""The optional figures: ratio against distance, and each radio's share of a group's total."""

import math
from collections.abc import Iterator

from labmpe.exposure import display
from labmpe.exposure.result import Group, RegimeResult
from reports.documents.model import ALERT, Block, Drawing, Label, Paragraph, Patch, Section, Stroke, Together
from reports.documents.model.metrics import shortened
from reports.documents.sections.section import section
from reports.documents.tables.assessed import groups_by_share
from reports.documents.tables.report import PrintedReport, short_name
from reports.documents.tables.rows import ratio_groups

Shape = Stroke | Patch | Label

WIDTH, LEFT, RIGHT = 440.0, 40.0, 425.0
TOP, BOTTOM = 16.0, 136.0
INK, GRID = "#1f3a5f", "#d0d0d0"
SHARES = ("#1f3a5f", "#8fb0d6", "#5c5c5c", "#c9c9c9", "#3f7f7a", "#d9b36c")
"""Dark and light by turns, so that neighbours differ on a monochrome print."""
MAX_RADIOS_DRAWN = 24


def build(report: PrintedReport) -> Section:
    return section(report, "figures", [block for part in report.result.regimes for block in blocks(report, part)])


def blocks(report: PrintedReport, regime_result: RegimeResult) -> Iterator[Block]:
    if not report.facts.figure or regime_result.needs_measured_field:
        return
    standard = short_name(regime_result.regime)
    if regime_result.mpe_applies and regime_result.min_distance_cm:
        caption = report.words("figure.distance_caption", standard=standard)
        curve = _against_distance(report, regime_result, regime_result.min_distance_cm, caption)
        yield Together([curve, Paragraph(caption, "caption")])
    for group in (*ratio_groups(regime_result), *groups_by_share(regime_result)):
        if group.share and len(group.members) <= MAX_RADIOS_DRAWN:
            caption = report.words("figure.shares_caption", standard=standard)
            yield Together([_shares(report, group, group.share, caption), Paragraph(caption, "caption")])


def _ticks(highest: float) -> list[float]:
    """Round values from zero up to the first that is at least `highest`."""
    decade = math.pow(10, math.floor(math.log10(highest / 6)))
    step = next(decade * factor for factor in (1, 2, 5, 10) if highest / (decade * factor) <= 8)
    return [step * n for n in range(math.ceil(highest / step) + 1)]


def _against_distance(report: PrintedReport, regime_result: RegimeResult, safe_cm: float, description: str) -> Drawing:
    distances = {row.distance_cm for row in regime_result.rows}
    across = _ticks(1.5 * max(safe_cm, *distances))
    up = _ticks(max(2.0, min(1.25 * (regime_result.ratio or 0), 10)))

    def at(distance_cm: float, ratio: float) -> tuple[float, float]:
        return LEFT + (RIGHT - LEFT) * distance_cm / across[-1], BOTTOM - (BOTTOM - TOP) * ratio / up[-1]

    shapes: list[Shape] = []
    for ratio in up:
        y = at(0, ratio)[1]
        shapes += Stroke([(LEFT, y), (RIGHT, y)], GRID, 0.4), Label(LEFT - 5, y + 2.5, display.given(ratio), "right")
    for distance_cm in across:
        x = at(distance_cm, 0)[0]
        shapes.append(Stroke([(x, BOTTOM), (x, BOTTOM + 3)], INK))
        shapes.append(Label(x, BOTTOM + 12, display.given(distance_cm), "centre"))
    nearest_cm = safe_cm / math.sqrt(up[-1])
    curve = [nearest_cm * math.pow(across[-1] / nearest_cm, n / 60) for n in range(61)]
    safe_x, limit_y = at(safe_cm, 1)
    shapes += (
        Stroke([(LEFT, TOP), (LEFT, BOTTOM), (RIGHT, BOTTOM)], INK),
        Stroke([(LEFT, limit_y), (RIGHT, limit_y)], ALERT, 0.9),
        Stroke([(safe_x, TOP - 2), (safe_x, BOTTOM)], INK, 0.7, dashed=True),
        Stroke([at(distance_cm, (safe_cm / distance_cm) ** 2) for distance_cm in curve], INK, 1.4),
        Label(RIGHT, limit_y - 3, report.words("figure.limit"), "right"),
        Label(safe_x, TOP - 6, report.words("figure.reached", distance_cm=display.distance(safe_cm))),
        Label(LEFT - 5, TOP - 8, report.heading("ratio"), "right"),
        Label((LEFT + RIGHT) / 2, BOTTOM + 24, f"{report.heading('distance')} (cm)", "centre"),
    )
    if len(distances) == 1 and regime_result.ratio and regime_result.ratio <= up[-1]:
        x, y = at(distance_cm := distances.pop(), regime_result.ratio)
        words = report.words(
            "figure.point",
            ratio=report.notation.summary_ratio(regime_result.ratio),
            distance_cm=display.given(distance_cm),
        )
        # Just under the limit, a label above the point would sit on the limit's line.
        crowded = 0 <= y - limit_y < 14
        shapes += Patch(x - 2.5, y - 2.5, 5, 5, INK), Label(x + 6, min(y, limit_y) - 4 if crowded else y - 5, words)
    return Drawing(description, WIDTH, BOTTOM + 28, shapes)


def _shares(report: PrintedReport, group: Group, total: float, description: str) -> Drawing:
    scale = (RIGHT - LEFT) / max(total, 1)
    shapes: list[Shape] = [Patch(LEFT, 14, scale, 14, "#f0f0f0")]
    x, y = LEFT, 0.0
    for n, (radio, member) in enumerate(zip(group.radios, group.members, strict=True)):
        share = member.ratio if group.mpe_applies else member.share
        colour, width = SHARES[n % len(SHARES)], (share or 0) * scale
        key_x, y = LEFT + n % 2 * (RIGHT - LEFT) / 2, 42 + n // 2 * 11
        shapes += Patch(x, 14, width, 14, colour), Patch(key_x, y - 6, 7, 7, colour)
        shapes.append(Label(key_x + 11, y, f"{shortened(radio, 18)}: {report.notation.summary_ratio(share)}"))
        x += width
    shapes.append(Stroke([(LEFT + scale, 11), (LEFT + scale, 31)], ALERT, 1.2))
    shapes.append(Label(max(LEFT + scale, LEFT + 16), 8, report.words("figure.limit"), "right"))
    words = report.words("figure.total", ratio=report.notation.summary_ratio(total))
    shapes.append(Label(RIGHT, 8, words, "right") if total > 2 else Label(LEFT, 8, words))
    return Drawing(description, WIDTH, y + 5, shapes)
