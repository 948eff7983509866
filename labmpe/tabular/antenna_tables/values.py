"""The figures in one cell of an antenna table. ValueError says why a cell cannot be read."""

import re
from decimal import Decimal
from typing import NamedTuple

from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation import quantities as q
from labmpe.exposure.evaluation.numbers import parse_number
from labmpe.messages import say
from labmpe.tabular.antenna_tables.bands import Span, split_bands
from labmpe.tabular.vocabulary import units

_BLANK = re.compile(r"[-–—−/\\ ]*|n[/.]?a\.?|none|nil|not applicable|无|無|なし")
_FIGURE = r"[-+−–]? ?[\d.,]*\d(?:e[-+]?\d{1,2})?"
# "3.1", "≤ 3.1 dBi", "3 ± 0.5" or "3.1 dBi (max)"
_GAIN = re.compile(
    rf"(?:[<≤]=?|max\.?|peak)? ?({_FIGURE}) ?(db[id]?)?(?: ?(?:±|\+/-) ?({_FIGURE}) ?(db[id]?)?)?"
    r"(?: ?\(?(?:max|peak)\.?\)?)?"
)
# "2.4 GHz: 3.1 dBi; 5 GHz: 4.5 dBi", and "3.1 dBi @ 2.4 GHz, 4.5 dBi (5 GHz)"
_BAND_FIRST = re.compile(rf" ?([^:;]+): ?({_FIGURE} ?(?:db[id]?)?)[;,/]?")
_BAND_LAST = re.compile(rf" ?({_FIGURE} ?db[id]?) ?(?:(?:@|at|for) ?([^@]+?(?:hz|g\b))|\(([^)]+)\))[;,/]?")


class CellFigure(NamedTuple):
    spans: tuple[Span, ...]
    """Empty for a gain that holds at all frequencies."""
    number: Decimal
    unit: str


def is_blank(cell: str) -> bool:
    return bool(_BLANK.fullmatch(units.plain(cell)))


def read_gains(cell: str, spans: tuple[Span, ...]) -> list[CellFigure]:
    """One gain; one for each of the heading's bands, as in "3.1/4.5"; or gains that name their own bands."""
    text = units.plain(cell) if not re.search("[²³¹⁰⁴-⁹]", cell) else cell
    text = re.sub(r"(?<=\d)。(?=\d)", ".", text)  # The point key of a Chinese or Japanese input method.
    if _GAIN.fullmatch(text):
        return [_gain(text, spans)]
    parts = text.split("/")
    if len(parts) == len(spans) and all(map(_GAIN.fullmatch, parts)):
        figures = [_gain(part, (span,)) for part, span in zip(parts, spans, strict=True)]
        return [figure._replace(unit=figure.unit or figures[-1].unit) for figure in figures]
    pairs = []
    if not _BAND_FIRST.sub("", text):
        pairs = [(band, gain) for band, gain in _BAND_FIRST.findall(text)]
    elif not _BAND_LAST.sub("", text):
        pairs = [(after or bracketed, gain) for gain, after, bracketed in _BAND_LAST.findall(text)]
    named = [(split_bands(band.strip()), gain.strip()) for band, gain in pairs]
    if not named or not all(found and not re.search(r"\d|av", rest) for (found, rest), _ in named):
        raise ValueError(say("table-antennas.not-a-gain", cell=quote(cell)))
    return [_gain(gain, tuple(found)) for (found, _), gain in named]


def _gain(text: str, spans: tuple[Span, ...]) -> CellFigure:
    match = _GAIN.fullmatch(text)
    assert match
    number, unit, tolerance, last_unit = match.groups("")
    top = parse_number(number, q.GAIN) + (parse_number(tolerance, q.TOLERANCE) if tolerance else 0)
    named = [units.SPELLINGS[one] for one in (unit, last_unit) if one not in ("", "db")]
    return CellFigure(spans, top, named[0] if named else "")


def read_loss(cell: str) -> Decimal:
    return Decimal(0) if is_blank(cell) else parse_number(cell, q.CABLE_LOSS)
