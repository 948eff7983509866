"""A short cut through WeasyPrint for the bodies of tables.

WeasyPrint spends about a millisecond on a table cell, nearly all of it on layout that the grid has already done.
So a run of one-line cells is handed to it as a single picture, a strip, which draws its own text: real text, in
the same font and at the same place as the cells would have it. This leans on two functions that WeasyPrint does
not publish, which is why its version is capped; a test holds a page of strips against the same page of cells.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, NamedTuple

from weasyprint.draw.text import draw_first_line
from weasyprint.matrix import Matrix
from weasyprint.text.line_break import split_first_line

from reports.documents.model import Align, Look

PX_PER_PT = 4 / 3
_BASELINE_BELOW_MIDDLE_EM = 0.3465
_RULE_PX = 0.5 * PX_PER_PT

# Figures hardly repeat, but their digits do, and tables are set without kerning.
_PIECE = re.compile(r"[0-9]|[^0-9]+")

SIMPLE_TEXT = re.compile("[ -~\u00a0-\u00ac\u00ae-\u017f–π]*")
"""What may be cut at its digits and drawn piece by piece: left to right, with no joining and no emoji."""


class Piece(NamedTuple):
    operators: tuple[bytes, ...]
    width_px: float


class Typesetter:
    """Shapes each piece of text once for a document, and keeps the PDF operators that show it."""

    def __init__(self) -> None:
        self._pieces: dict[tuple[float, int], dict[str, Piece]] = {}

    def pieces(self, style: Any) -> dict[str, Piece]:
        return self._pieces.setdefault((style["font_size"], style["font_weight"]), {})

    @staticmethod
    def shape(text: str, stream: Any, style: Any) -> Piece:
        layout, _, _, width, _, _ = split_first_line(text, style, None, math.inf, 0)
        layout.reactivate(style)
        scratch = stream.clone()
        # Text that is only a space is skipped as invisible, and would then not advance.
        draw_first_line(scratch, SimpleNamespace(pango_layout=layout, style=style, text="x"), "clip", "none", Matrix())
        return Piece(tuple(scratch.stream[1:]), width)


class Slot(NamedTuple):
    text: str
    left_pt: float
    right_pt: float
    align: Align
    padding_pt: float
    """On the side that the text is set against."""


@dataclass
class Strip:
    """Has the two methods by which WeasyPrint measures and draws a picture."""

    slots: Sequence[Slot]
    height_pt: float
    look: Look
    typesetter: Typesetter

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[float, float, float]:
        width_pt = self.slots[-1].right_pt - 0.5
        return width_pt * PX_PER_PT, self.height_pt * PX_PER_PT, width_pt / self.height_pt

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        # The picture starts inside its cell's border, half of which lies in the column.
        origin = -_RULE_PX / 2 if self.look.column_rules else 0
        baseline = height / 2 + _BASELINE_BELOW_MIDDLE_EM * style["font_size"]
        known = self.typesetter.pieces(style)
        stream.set_color(style["color"])
        operators = [b"BT"]
        font = b""
        for slot in self.slots:
            pieces = [
                known.get(text) or known.setdefault(text, self.typesetter.shape(text, stream, style))
                for text in _PIECE.findall(slot.text)
            ]
            x = origin + _start_px(slot, sum(piece.width_px for piece in pieces))
            operators.append(b"1 0 0 -1 %.2f %.2f Tm" % (x, baseline))
            for operator in (operator for piece in pieces for operator in piece.operators):
                if not operator.endswith(b"Tf"):
                    operators.append(operator)
                elif operator != font:
                    operators.append(font := operator)
        stream.stream.append(b"\n".join([*operators, b"ET"]).replace(b"] TJ\n[", b""))
        if self.look.column_rules and len(self.slots) > 1:
            stream.stream.append(self._rules(origin, height))

    def _rules(self, origin: float, height: float) -> bytes:
        red, green, blue = (channel / 255 for channel in bytes.fromhex(self.look.rule[1:]))
        edges = (origin + slot.left_pt * PX_PER_PT for slot in self.slots[1:])
        lines = b" ".join(b"%.2f %.2f m %.2f %.2f l" % (x, -_RULE_PX, x, height + _RULE_PX) for x in edges)
        return b"%.4f %.4f %.4f RG %.4f w %s S" % (red, green, blue, _RULE_PX, lines)


def _start_px(slot: Slot, text_px: float) -> float:
    if slot.align == "left":
        return (slot.left_pt + slot.padding_pt) * PX_PER_PT
    if slot.align == "right":
        return (slot.right_pt - slot.padding_pt) * PX_PER_PT - text_px
    return ((slot.left_pt + slot.right_pt) * PX_PER_PT - text_px) / 2
