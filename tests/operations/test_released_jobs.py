"""A lab that used templates, reuse and every method opens whole. tests/released/make_every_job.py says what it has."""

import json
from hashlib import sha256

import pytest

from tests import cast
from tests.installation import CHECKOUT
from tests.operations.test_released_data import approve, file_of, words_of
from tests.visitor import Visitor

RELEASED = CHECKOUT / "tests/released/b4d389f"
MODULE, EARBUD, CHANGE, TRACKER, CHARGER, HOST = range(1, 7)
# Words that each report in review must print once it is approved.
PRINTED = {
    CHANGE: ["A new antenna.", "MODULE"],
    TRACKER: ["Our Assessment", "SAR report <b>7</b>"],
    CHARGER: ["Probe 3"],
}


@pytest.mark.processes
def test_its_files_come_back_byte_for_byte_and_its_work_goes_on(install, kind):
    lab = install(kind)
    lab.run("restore", RELEASED / "backup.zip")
    token = lab.run("token", "reviewer").stdout.strip()
    reviewer = Visitor(lab.serve(), token=token).sign_in("reviewer", cast.PASSWORD)

    digests = json.loads((RELEASED / "downloads.json").read_text(encoding="utf-8"))
    assert {address: sha256(reviewer.get(address).expect(200).content).hexdigest() for address in digests} == digests
    for number in range(MODULE, HOST + 1):
        for page in ("/reports/{}/", "/reports/{}/history/", "/devices/{}/", "/devices/{}/history/"):
            reviewer.get(page.format(number)).expect(200)
    assert "Combo module" in reviewer.get(f"/devices/{HOST}/origins/").expect(200).text

    for report, expected in PRINTED.items():
        approve(reviewer, report).expect(200)
        printed = words_of(file_of(reviewer, report, 1, "pdf"), "pdf")
        assert [words for words in expected if words not in printed] == []
