"""Names for the sheets of a workbook. A lab may give its own standard any name, but Excel takes only some."""

import re
from collections.abc import Iterable
from itertools import count

LONGEST = 31
"""In UTF-16 code units."""
_KEPT_AT_END = 10
"""The end tells a standard's sheets apart, and often its editions."""
# Excel refuses these, and an apostrophe at either end. A formula would have to double any other apostrophe.
_REPLACED = str.maketrans(dict.fromkeys(":*?/\\", "-") | {"[": "(", "]": ")", "'": "’"})
_RESERVED = "history"


def sheet_name(wanted: str, taken: Iterable[str]) -> str:
    """`wanted` itself wherever Excel allows it."""
    name = re.sub(r"\s+", " ", wanted.translate(_REPLACED)).strip() or "Sheet"
    used = {_RESERVED, *(each.casefold() for each in taken)}
    candidates = (_shortened(name if n == 1 else f"{name} ({n})") for n in count(1))
    return next(candidate for candidate in candidates if candidate.casefold() not in used)


def _shortened(name: str) -> str:
    start, end = name[:-_KEPT_AT_END], name[-_KEPT_AT_END:]
    while len(name.encode("utf-16-le")) > 2 * LONGEST:
        start = start[:-1]
        name = f"{start}…{end}"
    return name
