"""What a released version stored opens whole in this one. tests/released/make.py says what the files hold."""

import gzip
import json
from decimal import Decimal
from functools import cache
from hashlib import sha256
from io import BytesIO
from itertools import product
from zipfile import ZipFile

import docx
import lxml.html
import openpyxl
import pytest
from openxml_audit import OpenXmlValidator

from labmpe.exposure import read_evaluation, write_evaluation
from tests import cast
from tests.documents.reading import converted, pages_of
from tests.installation import CHECKOUT
from tests.operations import stored
from tests.visitor import Visitor

RELEASED = CHECKOUT / "tests/released/a73eb03"
REVISED, PUBLISHED, FAILING, EXEMPT, IN_REVIEW, DRAFT = range(1, 7)
COPIES = ("html", "docx", "xlsx")
# What the issued PDF says, by report and revision. 0.528 and 2.11 are example d's under its two gain rules.
PRINTED = {
    (REVISED, 1): ["0.081", "PASS", "=1+1 <b>stays text</b>", "RSS-102 Issue 6"],
    (REVISED, 2): ["Channel 6 was measured again.", "Above tune-up", "The applicant will raise the target."],
    (PUBLISHED, 1): ["0.528", "PASS", "LARGER-1"],
    (FAILING, 1): ["2.11", "FAIL"],
    (EXEMPT, 1): ["Pass (exempt)", "SAR-based", "Wrist tag"],
}


@pytest.fixture(params=["database", "backup on sqlite", "backup on postgresql"])
def arrival(request):
    return request.param


@pytest.fixture
def upgraded(install):
    """Makes an installation that has the released data, and gives it with its signed-in reviewer."""

    def make(arrival, **options):
        lab = install(arrival.rpartition(" ")[2], **options)
        if arrival == "database":
            lab.data.mkdir()
            (lab.data / "labmpe.sqlite3").write_bytes(gzip.decompress((RELEASED / "labmpe.sqlite3.gz").read_bytes()))
        else:
            lab.run("restore", RELEASED / "backup.zip")
        token = lab.run("token", "reviewer").stdout.strip()
        return lab, Visitor(lab.serve(), token=token).sign_in("reviewer", cast.PASSWORD)

    return make


def file_of(visitor, report, revision, extension):
    return visitor.get(f"/reports/{report}/revisions/{revision}/report.{extension}").expect(200).content


def approve(reviewer, report):
    submission = reviewer.get(f"/api/v1/reports/{report}").expect(200).json()["submission"]
    approval = {"password": cast.PASSWORD, "submission": submission}
    return reviewer.send_json("POST", f"/api/v1/reports/{report}/approve", approval)


def values_of(workbook):
    sheets = openpyxl.load_workbook(BytesIO(workbook), data_only=True)
    return [cell for sheet in sheets for row in sheet.iter_rows() for cell in row if cell.value is not None]


@cache
def words_of(content, extension):
    if extension == "pdf":
        parts = [page.extract_text() for page in pages_of(content)]
    elif extension == "html":
        parts = lxml.html.fromstring(content.decode()).find("body").itertext()
    elif extension == "docx":
        parts = docx.Document(BytesIO(content)).element.xpath("//w:t/text()")
    else:
        parts = [
            cell.value if cell.data_type == "s" else f"{cell.value:.{len(cell.number_format[2:])}f}"
            for cell in values_of(content)
        ]
    return " ".join(" ".join(parts).split())


def test_the_evaluation_file_is_read_and_written_with_every_digit():
    text = (RELEASED / "evaluation.json").read_text(encoding="utf-8")
    assert json.loads(write_evaluation(read_evaluation(text)), parse_float=str) == json.loads(text, parse_float=str)


@pytest.mark.processes
def test_every_row_opens_and_the_report_in_review_is_approved(upgraded, arrival):
    lab, reviewer = upgraded(arrival)
    with ZipFile(RELEASED / "backup.zip") as backup:
        tables = json.loads(backup.read("manifest.json"))["tables"]
    for name, table in tables.items():
        kept = f"SELECT count(*) FROM {name.replace('.', '_')} WHERE id <= {table['last_id'] or table['rows']}"
        assert stored.query(lab, kept) == [(table["rows"],)], name
    for report in range(1, DRAFT + 1):
        for page in (f"/reports/{report}/", f"/reports/{report}/history/", f"/devices/{report}/"):
            reviewer.get(page).expect(200)
    device = json.loads(reviewer.get(f"/api/v1/devices/{DRAFT}").expect(200).content, parse_float=Decimal)
    typed = json.loads((RELEASED / "evaluation.json").read_text(encoding="utf-8"), parse_float=Decimal)
    assert (device["device"], len(device["antennas"])) == (typed["device"], 8)
    assert "DRAFT" in file_of(reviewer, DRAFT, 1, "html").decode()

    approve(reviewer, IN_REVIEW).expect(200)
    for extension in ("pdf", *COPIES):
        # Two chains of 20 dBm with 3 dBi give 399 mW, which is 0.0794 mW/cm² at 20 cm.
        assert "0.0794" in words_of(file_of(reviewer, IN_REVIEW, 1, extension), extension)


@pytest.mark.processes
def test_under_another_engine_every_issued_file_has_its_frozen_result(upgraded, arrival, other_engine):
    _, reviewer = upgraded(arrival, cwd=other_engine)
    assert reviewer.get(f"/api/v1/devices/{FAILING}/result").json()["verdict"] == "pass"
    assert "computes another result" in approve(reviewer, IN_REVIEW).expect(409).text

    for (report, revision), expected in PRINTED.items():
        result = reviewer.get(f"/api/v1/reports/{report}/result?revision={revision}").json()
        rows = [row for regime in result["regimes"] for row in regime["rows"]]
        frozen = [f"{row['ratio']:.4f}" for row in rows if row["ratio"] > 1e-4]
        frozen += [finding["message"] for finding in result["findings"]]
        pdf = file_of(reviewer, report, revision, "pdf")
        printed = words_of(pdf, "pdf")
        assert [words for words in expected if words not in printed] == []
        for extension in COPIES:
            copy = words_of(file_of(reviewer, report, revision, extension), extension)
            wanted = [*expected, *frozen, "Test Engineer", "Test Reviewer", sha256(pdf).hexdigest()]
            assert [words for words in wanted if words not in copy] == [], (report, extension)


@pytest.mark.processes
def test_a_plain_copy_is_stored_once_and_a_backup_carries_it(upgraded, install, tmp_path):
    (lab, reviewer), restored = upgraded("database"), install()
    copies = {extension: file_of(reviewer, REVISED, 2, extension) for extension in COPIES}
    lab.run("backup", tmp_path / "lab.zip")
    restored.run("restore", tmp_path / "lab.zip")
    assert dict(stored.query(restored, "SELECT format, content FROM reports_issuedcopy")) == copies
    lab.python(
        "from django.db import connection; connection.cursor().execute('UPDATE reports_submission SET result=0')"
    )
    assert {extension: file_of(reviewer, REVISED, 2, extension) for extension in COPIES} == copies


@pytest.mark.processes
@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_an_upgraded_lab_compares_a_rule_and_a_backup_carries_that_and_its_use(upgraded, install, tmp_path, database):
    (lab, reviewer), restored = upgraded("database"), install(database)
    lab.python(
        "from labmpe.lab.models import User; from tests.reports import close_devices as close;"
        "engineer = User.objects.get(username='engineer');"
        "close.in_review_of(engineer, close.earbud()); close.compare(engineer, *close.TABLE_11)"
    )
    approve(reviewer, DRAFT + 1).expect(200)
    lab.run("backup", tmp_path / "lab.zip")
    restored.run("restore", tmp_path / "lab.zip")
    assert stored.query(restored, "SELECT regime, rule FROM devices_regimecheck") == [("ised-6", "rss-102-6-table")]
    visitor = Visitor(restored.serve(), token=restored.run("token", "reviewer").stdout.strip())
    new, old = (visitor.get(f"/api/v1/reports/{report}").expect(200).json() for report in (DRAFT + 1, EXEMPT))
    assert (new["outcome"]["method"], new["compared_rules"][0]["compared_by"]) == ("sar-based", "Test Engineer")
    assert (old["outcome"], old["compared_rules"]) == (None, [])


@pytest.mark.processes
def test_a_plain_workbook_recalculates_to_the_frozen_figures(upgraded, tmp_path):
    _, reviewer = upgraded("database")
    content = file_of(reviewer, REVISED, 2, "xlsx")
    # openpyxl saves formulas without their results, so LibreOffice has to work them out.
    (book := openpyxl.load_workbook(BytesIO(content))).save(bare := BytesIO())
    assert sum(cell.data_type == "f" for row in book["FCC"] for cell in row) == 2 * 4
    recalculated = converted({"copy.xlsx": bare.getvalue()}, "xlsx", tmp_path)["copy.xlsx"]
    assert [cell.value for cell in values_of(recalculated)] == pytest.approx([c.value for c in values_of(content)])


@pytest.mark.processes
def test_plain_copies_are_valid_word_and_excel_files(upgraded, tmp_path):
    _, reviewer = upgraded("database")
    for report, extension in product((REVISED, EXEMPT), ("docx", "xlsx")):
        (file := tmp_path / f"copy.{extension}").write_bytes(file_of(reviewer, report, 1, extension))
        assert OpenXmlValidator().validate(file).errors == []
