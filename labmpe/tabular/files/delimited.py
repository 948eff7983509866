"""Text to cells, whatever parts them: tabs, semicolons, commas, bars or spaces."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from labmpe.exposure.errors import BadInput
from labmpe.messages import say
from labmpe.tabular.files.sheets import (
    MAX_COLUMNS,
    MAX_LINES,
    MISALIGNED,
    Collector,
    SheetLine,
    SourceSheet,
    tidy,
    too_many_rows,
)
from labmpe.tabular.vocabulary.headings import recognise

_ALIGNED, _SPACES = "aligned", "spaces"
_SEPARATORS = ("\t", ";", ",", "|", _ALIGNED, ":", _SPACES)
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*\n', re.IGNORECASE)
_ALIGNED_CELL = re.compile(r"\S+(?: \S+)*")
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^)\]]{1,12}[)\]])?)')
_WORDED_LINE = re.compile(r"\w.*")
_SAMPLE = 40_000
_LONGEST_LINE = 100_000


def read_text(text: str) -> SourceSheet:
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n").rstrip("\0\x1a") + "\n"
    _check(text)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(text[:_SAMPLE])
    sheet, collector = SourceSheet(parted_by="spaces" if separator == _SPACES else "separator"), Collector()
    for number, cells in _split(text, separator):
        sheet.clipped |= any(cells[MAX_COLUMNS:])
        if any(tidied := [tidy(cell) for cell in cells[:MAX_COLUMNS]]):
            collector.add_line(sheet, SheetLine(number, tidied))
    return sheet


def _check(text: str) -> None:
    if "\0" in text:
        raise BadInput.at("", say("table-files.not-text"))
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise BadInput.at("", say("table-files.web-page"))
    # Excel writes its empty rows too, up to the million that a sheet has.
    if text.count("\n") > 1_100_000 or next(islice(_WORDED_LINE.finditer(text), MAX_LINES, None), None):
        raise too_many_rows()


def _separator(sample: str) -> str:
    if _fit(sample, "\t")[0] > 1:
        return "\t"
    fits = {separator: _fit(sample, separator) for separator in _SEPARATORS}
    rows = {one: len(re.findall(rf"^.*[{one}][-−]?\d", sample, re.MULTILINE)) for one in "\t;,|"}
    is_even = len({line.count("\t") for line in sample.splitlines() if line.strip()}) == 1
    if rows["\t"] == max(rows.values()) > (0 if is_even else 1):
        return "\t"
    if max(fits[separator][0] for separator in ";,|") >= max(2, fits[_ALIGNED][0]):
        del fits[_ALIGNED]
    return max(fits, key=fits.__getitem__)


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """How many different headings the best line falls into, then how many lines fall into several cells."""
    try:
        lines = [cells for _, cells in islice(_split(sample, separator, strict=False), 200) if len(cells) > 1]
    except BadInput:
        return 0, 0
    headings = ({recognise(tidy(cell))[:2] for cell in cells[:40]} - {(None, "")} for cells in lines)
    most = max(map(len, headings), default=0)
    if separator in (_SPACES, ":"):
        # These also part the words of one heading, so they are the last resort.
        return min(most, 1), len(lines) * 4 * (most > 2)
    return (most, len(lines)) if most > 1 else (bool(lines), len(lines) * (3 if separator in "\t;" else 1))


def _split(text: str, separator: str, *, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    if separator == _ALIGNED:
        return _aligned(text)
    if separator == _SPACES:
        return ((n, [a or b for a, b in _SPACED_CELL.findall(line)]) for n, line in _lines(text))
    return _separated(text, separator, strict)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(io.StringIO(text), 1):
        if len(line) > _LONGEST_LINE:
            raise BadInput.at(say("table-places.line", line=number), say("table-files.line-too-long"))
        yield number, line


def _separated(text: str, separator: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader((line for _, line in _lines(text)), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            # A quotation mark that never closes takes in the rows below it, readings and all.
            if strict and any(_holds_rows(cell, separator) for cell in cells):
                raise BadInput.at(say("table-places.line", line=number), say("table-files.unclosed-quote"))
            if any(cells):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise BadInput.at(say("table-places.line", line=number), say("table-files.cannot-split")) from None


def _holds_rows(cell: str, separator: str) -> bool:
    return "\n" in cell and any(
        line.count(separator) > 1 and re.search(re.escape(separator) + r"-?\d", line) for line in cell.split("\n")
    )


def _aligned(text: str) -> Iterator[tuple[int, list[str]]]:
    """Columns lined up with spaces. A short line's cells go under the nearest cells of the last full one."""
    columns: list[tuple[int, int]] = []
    for number, line in _lines(text):
        found = list(islice(_ALIGNED_CELL.finditer(line), MAX_COLUMNS))
        cells = [match[0] for match in found]
        if len(found) >= len(columns) or sum(bool(recognise(cell).meaning) for cell in cells) > 2:
            columns = [match.span() for match in found]
        elif found:
            cells, at = [""] * len(columns), 0
            for match in found:
                while at + 1 < len(columns) and _gap(columns[at + 1], match) < _gap(columns[at], match):
                    at += 1
                if cells[at]:
                    cells = [*(match[0] for match in found), *[""] * len(columns), MISALIGNED]
                    break
                cells[at] = match[0]
        if cells:
            yield number, cells


def _gap(column: tuple[int, int], cell: re.Match[str]) -> int:
    """Negative where they overlap."""
    return max(column[0], cell.start()) - min(column[1], cell.end())
