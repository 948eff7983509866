"""A PDF report's tables and text. The pages are read in a child process, which can be stopped and cannot harm ours."""

import json
import re
import subprocess
import sys
import threading
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import suppress
from hashlib import sha256
from typing import Any, NamedTuple

from labmpe.exposure.errors import BadInput
from labmpe.messages import say
from labmpe.tabular.files.grids import add_prose, table_sheet
from labmpe.tabular.files.sheets import Collector, SourceFile

MAX_SECONDS = 60
_START = "import sys; sys.path[:] = sys.argv[1:]; from labmpe.tabular.files.pdf_pages import main; main()"
_KEPT_FILES = 4
_MAX_OUTPUT = 16 << 20

# The browser sends the file again with every answer. By its digest: each page as a line of JSON, or why it was refused.
_read_before: OrderedDict[bytes, list[bytes] | BadInput] = OrderedDict()
_lock = threading.Lock()
_children = threading.BoundedSemaphore(2)


class Progress(NamedTuple):
    page: int
    pages: int


def read_pdf(content: bytes) -> SourceFile:
    for _ in read_ahead(content):
        pass
    with _lock:
        outcome = _read_before.get(sha256(content).digest())
    if outcome is None:
        return read_pdf(content)  # other files pushed it out in between
    if isinstance(outcome, BadInput):
        raise outcome
    return _as_source([json.loads(page) for page in outcome])


def read_ahead(content: bytes) -> Iterator[Progress]:
    """Reads the pages for `read_pdf`, and says how far it is. It gives nothing for a file that was just read."""
    digest = sha256(content).digest()
    if digest in _read_before:
        return
    lines: list[bytes] = []
    outcome: list[bytes] | BadInput = lines
    try:
        with _children:
            yield from _run_child(content, lines)
    except BadInput as refusal:
        outcome = refusal
    with _lock:
        _read_before[digest] = outcome
        while len(_read_before) > _KEPT_FILES:
            _read_before.popitem(last=False)


def _run_child(content: bytes, lines: list[bytes]) -> Iterator[Progress]:
    command, pipe = [sys.executable, "-c", _START, *sys.path], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as child:
        assert child.stdin and child.stdout
        watchdog = threading.Timer(MAX_SECONDS, child.kill)
        watchdog.start()
        try:
            with suppress(OSError), child.stdin:
                child.stdin.write(content)
            opening = json.loads(child.stdout.readline() or "{}")
            if "refusal" in opening:
                raise BadInput.at("", opening["refusal"])
            for line in child.stdout:
                if line.endswith(b"\n") and sum(map(len, lines)) < _MAX_OUTPUT:
                    lines.append(line)
                    yield Progress(len(lines), opening["pages"])
        finally:
            watchdog.cancel()
            child.kill()
    if len(lines) != opening.get("pages"):
        raise BadInput.at(
            say("table-places.page", page=len(lines) + 1), say("table-files.pdf-page-unreadable", seconds=MAX_SECONDS)
        )


def _with_lines_joined(items: list[Any]) -> list[Any]:
    """A sentence that runs over the end of a line is one text again."""
    joined: list[Any] = []
    for item in items:
        before = joined[-1] if joined and isinstance(joined[-1], str) else ""
        is_cut = len(before) > 40 and before[-1] not in ".。:：" and isinstance(item, str)
        if is_cut and (
            item[0].islower()
            or item[0] == "("
            or (item[0].isdigit() and before[-1].islower() and not re.match(r"[\d.]+ [A-Z]", item))
        ):
            joined[-1] = f"{before} {item}"
        else:
            joined.append(item)
    return joined


def _as_source(pages: list[dict[str, Any]]) -> SourceFile:
    source, collector = SourceFile([], is_report=True, pages=len(pages)), Collector()
    for number, page in enumerate(pages, 1):
        source.scanned_pages += [number] if page["is_scanned"] else []
        source.has_pictures |= page["has_pictures"]
        for item in _with_lines_joined(page["items"]):
            if isinstance(item, str):
                add_prose(source.sheets, item, collector, number)
            else:
                source.sheets.append(table_sheet(item, collector, number))
    if source.scanned_pages and all(sheet.is_prose for sheet in source.sheets):
        message = say("table-files.pdf-scanned")
        raise BadInput.at("", message)
    return source
