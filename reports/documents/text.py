"""Text with italics, subscripts, fractions and roots. A plain `str` is always printed as it stands."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias


@dataclass(frozen=True)
class Styled:
    style: Literal["var", "strong", "sub", "sup"]
    body: "Text"


@dataclass(frozen=True)
class Fraction:
    over: "Text"
    under: "Text"


@dataclass(frozen=True)
class Root:
    body: "Text"


@dataclass(frozen=True)
class Counter:
    name: Literal["page", "pages"]


Text: TypeAlias = "str | Styled | Fraction | Root | Counter | tuple[Text, ...]"

PAGE, PAGES = Counter("page"), Counter("pages")

_TOKEN = re.compile(r"\*[^*]+\*|[_^]\{|\\frac\{|\\sqrt\{|[{}]|[^*_^\\{}]+")


def typeset(source: str) -> Text:
    r"""Reads `*P*`, `_{TX}`, `^{2}`, `\frac{a}{b}` and `\sqrt{a}`. Never give it text that a user typed."""
    return _group(iter(_TOKEN.findall(source)))


def _group(tokens: Iterator[str]) -> Text:
    parts: list[Text] = []
    for token in tokens:
        if token == "}":
            break
        if token == r"\frac{":
            over = _group(tokens)
            next(tokens)
            parts.append(Fraction(over, _group(tokens)))
        elif token == r"\sqrt{":
            parts.append(Root(_group(tokens)))
        elif token in ("_{", "^{"):
            parts.append(Styled("sub" if token == "_{" else "sup", _group(tokens)))
        else:
            parts.append(Styled("var", token[1:-1]) if token.startswith("*") else token)
    return parts[0] if len(parts) == 1 else tuple(parts)


def strong(text: Text) -> Text:
    return Styled("strong", text)


def plain(text: Text) -> str:
    match text:
        case str():
            return text
        case tuple():
            return "".join(map(plain, text))
        case Fraction(over, under):
            return f"({plain(over)})/({plain(under)})"
        case Root(body):
            return f"√({plain(body)})"
        case Styled(_, body):
            return plain(body)
    return "00"


def listed(words: Iterable[str], last: str = "and") -> str:
    *rest, final = words
    return f"{', '.join(rest)} {last} {final}" if rest else final


# Advance widths of Helvetica in em, which Arial and Liberation Sans share.
_WIDTHS = {
    character: width
    for width, characters in {
        0.222: "'ijl",
        0.278: " !,./:;I[\\]ft|\u00a0",
        0.333: '"()-`r{}²',
        0.39: "*",
        0.5: "Jcksvxyz^",
        0.556: "0123456789#$?L_abdeghnopqu–",
        0.584: "+<=>~×±≤≥−µ",
        0.611: "FTZ",
        0.667: "&ABEKPSVXY",
        0.722: "CDHNRUw",
        0.778: "GOQ",
        0.833: "Mm",
        0.944: "%W",
    }.items()
    for character in characters
}
BOLD_WIDENING = 1.09


@lru_cache(maxsize=8192)
def width_em(line: str) -> float:
    return sum(_WIDTHS.get(character) or _other_width(character) for character in line)


def _other_width(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return _WIDTHS.get(unicodedata.normalize("NFD", character)[0], 0.8)


def count_lines(text: str, room_em: float) -> int:
    """How many lines the text takes when it wraps at spaces, and inside any word that is too long."""
    lines = 0
    for paragraph in text.split("\n"):
        lines, used = lines + 1, 0.0
        for word in paragraph.split(" "):
            if used and used + width_em(word) > room_em:
                lines, used = lines + 1, 0.0
            for character in word:
                if used and used + width_em(character) > room_em:
                    lines, used = lines + 1, 0.0
                used += width_em(character)
            used += width_em(" ")
    return lines


def shortened(text: str, room_em: float) -> str:
    if width_em(text) <= room_em:
        return text
    used = 1.0
    kept = [character for character in text if (used := used + width_em(character)) <= room_em]
    return "".join(kept).rstrip() + "…"
