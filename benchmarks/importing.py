"""Times imports through a real server, and the refusal of oversize files: python -m benchmarks.importing"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import milliseconds, report, scratch_installation
from tests.tabular.ordinary import TABLES, read
from tests.tabular.samples import html_table, ods, pdf_of, xls, xlsx, zipped
from tests.visitor import Answer, Visitor

HEADER = ["Mode", "Channel", "Frequency (MHz)", *(f"Chain {n} (dBm)" for n in range(1, 5)), "Directional gain (dBi)"]
SET_UP = """
from tests import cast
from labmpe.exposure.evaluation.fileformat import validate
engineer = cast.person("engineer", "engineer")
empty = validate({"format": "labmpe/1", "device": {"name": "Benchmark"}})
print(cast.device_of(engineer, empty).pk, cast.device_of(engineer, empty).pk, cast.PASSWORD)
"""
# Run in a process of its own, so that the peak of its memory is the refusal's.
REFUSE = """
import re, sys
from labmpe.cli import main
status = main(["evaluate", sys.argv[1]])
print(status, re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""
READ_PDF = """
import re, resource, sys
from labmpe.tabular.ledger import TableChoices
from labmpe.tabular.table import read_table
assert read_table(open(sys.argv[1], "rb").read(), TableChoices(tables=("all",))).rows
own_kb = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
print(own_kb + resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def table(rows: int, dbm: int = 10) -> list[list[object]]:
    def row(n: int) -> list[object]:
        channel = 36 + 4 * (n % 5)
        chains = [dbm + (n * 7 + chain * 31) % 300 / 100 for chain in range(4)]
        return [f"802.11ax RU{n // 5}", channel, 5000 + 5 * channel, *chains, 4.5]

    return [list(HEADER), *map(row, range(rows))]


def as_text(rows: list[list[object]]) -> bytes:
    return "\n".join("\t".join(map(str, row)) for row in rows).encode()


def send(visitor: Visitor, path: str, content: bytes, fields: dict[str, str]) -> Answer:
    parts = [(f'name="{name}"', value.encode()) for name, value in fields.items()]
    parts.append(('name="file"; filename="powers"', content))
    body = b"".join(
        f"--cut\r\nContent-Disposition: form-data; {head}\r\n\r\n".encode() + data + b"\r\n" for head, data in parts
    )
    headers = {"Content-Type": "multipart/form-data; boundary=cut", "HX-Request": "true"}
    return visitor.request("POST", path, body + b"--cut--\r\n", headers).expect(200)


def time_import(visitor: Visitor, device: str, name: str, content: bytes) -> None:
    path, answers = f"/devices/{device}/import/", []
    preview_ms = milliseconds(lambda: answers.append(send(visitor, path, content, {})))
    fields = {"import": "1", "shown": re.findall(r'name="shown" value="(\w+)"', answers[0].text)[0]}
    import_ms = milliseconds(lambda: answers.append(send(visitor, path, content, fields)))
    assert "?undo=" in answers[1].headers["HX-Redirect"]
    report(f"2,000 rows of four chains, {name}: preview", preview_ms / 1000, "s")
    report(f"2,000 rows of four chains, {name}: import", import_ms / 1000, "s", under=3)


def long_report(pages: int) -> bytes:
    """Each page has a paragraph and a ruled table of 25 rows."""
    rows = " // ".join("|".join(map(str, row)) for row in table(25))
    text = (
        "<p>" + "The output of the device was led to a power meter, and each chain was measured in turn. " * 6 + "</p>"
    )
    page_break = '<div style="break-after: page"></div>'
    return pdf_of(
        "<style>@page { size: A3 }</style>"
        + page_break.join(text + html_table(rows, f"Table {n + 1}") for n in range(pages))
    )


def time_long_report(visitor: Visitor, device: str) -> None:
    content, answers = long_report(100), []
    path, fields = f"/devices/{device}/import/", {"table": "1"}
    elapsed_ms = milliseconds(lambda: answers.append(send(visitor, path, content, fields)))
    assert "page 100 of 100" in answers[0].text and "25 rows to add" in answers[0].text
    report("a PDF of 100 pages: preview", elapsed_ms / 1000, "s", under=15)
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "report.pdf")).write_bytes(content)
        peak_kb = subprocess.check_output([sys.executable, "-c", READ_PDF, str(file)], text=True)
    report(
        "a PDF of 100 pages: peak memory, with the process that reads the pages", int(peak_kb) / 1000, "MB", under=500
    )


def time_refusal(name: str, content: bytes) -> None:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "oversize")).write_bytes(content)
        command, runs = [sys.executable, "-c", REFUSE, str(path)], []
        elapsed_ms = milliseconds(
            lambda: runs.append(subprocess.run(command, capture_output=True, text=True, check=True))
        )
    status, peak_kb = runs[0].stdout.split()
    assert status == "2" and "than" in runs[0].stderr, runs[0].stderr
    report(f"refusing {name}, start-up included", elapsed_ms / 1000, "s", under=2)
    report(f"refusing {name}, peak memory", int(peak_kb) / 1000, "MB")


def main() -> None:
    with scratch_installation() as lab:
        first, second, password = lab.python(SET_UP).strip().split(maxsplit=2)
        visitor = Visitor(lab.serve()).sign_in("engineer", password)
        time_import(visitor, first, "text", as_text(table(2000)))
        time_import(visitor, first, "a retest of them all", as_text(table(2000, dbm=11)))
        time_long_report(visitor, second)
        time_import(visitor, second, "xlsx", xlsx({"Power": table(2000)}))
    asked = sum(read(one) is None for one in TABLES.values())
    report(f"ordinary tables that raise a question, of {len(TABLES)}", 100 * asked / len(TABLES), "%", under=10)
    just_over, far_over = table(20_001), table(40_000)
    time_refusal("11 MB", b"x" * (11 << 20))
    time_refusal("20,001 rows of text", as_text(just_over))
    time_refusal("150,000 rows of text", as_text(table(150_000)))
    for kind, write in [("xlsx", xlsx), ("xls", xls), ("ods", ods)]:
        time_refusal(f"20,001 rows of {kind}", write({"Power": just_over}))
        time_refusal(f"40,000 rows of {kind}", write({"Power": far_over}))
    time_refusal("a workbook that unpacks to 500 MB", zipped({"xl/workbook.xml": b" " * (500 << 20)}))


if __name__ == "__main__":
    main()
