"""The server's worker is killed after each write of a request in turn, and is replaced with nobody's help."""

import itertools
import sys
from hashlib import sha256

import pytest

from tests.operations import stored
from tests.operations.staff import FIRST_READING

pytestmark = pytest.mark.processes
DOOMED = (sys.executable, "-m", "tests.operations.doomed")


def is_killed(lab, point, request):
    fuse = lab.data / "fuse"
    fuse.write_text(str(point))
    try:
        assert request().status in (200, 302)
    except ConnectionError:
        assert not fuse.exists()
        return True
    fuse.unlink()
    return False


def kill_after_each_write(lab, request):
    """Until the request gets through. Each death must leave no trace."""
    before = stored.everything(lab)
    for write in itertools.count(1):
        if not is_killed(lab, write, request):
            break
        assert stored.everything(lab) == before, f"Killed after write {write}"
    assert write > 4


@pytest.fixture
def doomed(staffed, kind):
    lab, staff = staffed(kind, program=DOOMED)
    staff.go_to(lab.serve())
    for person in (staff.engineers[0], staff.reviewer):
        # A token's first use of the day is recorded, apart from what the request goes on to do.
        person.get(f"/api/v1/devices/{staff.engineers[0].device}").expect(200)
    return lab, staff.engineers[0], staff.reviewer


def test_a_save_is_whole_or_absent_and_can_be_sent_again(doomed):
    lab, engineer, _ = doomed
    kill_after_each_write(lab, lambda: engineer.type_in(engineer.device, 0, base=FIRST_READING, text="12.5"))

    def second_save():
        return engineer.type_in(engineer.device, 0, base="12.5", text="13.5")

    assert is_killed(lab, "committed", second_save)
    assert second_save().json()["outcomes"][0]["state"] == "saved"
    assert stored.typed_readings(lab) == {(engineer.device, 0): ["12.5", "13.5"]}


def test_an_import_is_whole_or_absent(doomed):
    lab, engineer, _ = doomed
    rows = (f"UNII\tOFDM {n // 20}\t{5180 + 5 * (n % 20)}\t14.{n}1\t3" for n in range(60))
    table = "\n".join(["Radio\tMode\tFrequency (MHz)\tTotal power (dBm)\tGain (dBi)", *rows])
    kill_after_each_write(lab, engineer.previewed_import(engineer.device, table))
    imported = stored.query(lab, "SELECT total_dbm FROM devices_measurement WHERE total_dbm IS NOT NULL")
    assert sorted(imported) == sorted((f"14.{n}1",) for n in range(60))
    assert stored.query(lab, "SELECT subject_id, version FROM lab_action WHERE version > 1") == [(engineer.device, 2)]


def test_an_approval_is_whole_or_absent_and_issues_once(doomed):
    lab, engineer, reviewer = doomed
    first, second = engineer.submit(engineer.device), engineer.submit(engineer.device)
    before = stored.everything(lab)
    assert is_killed(lab, "rendering", lambda: reviewer.approve(first))
    assert stored.everything(lab) == before
    kill_after_each_write(lab, lambda: reviewer.approve(first))

    assert is_killed(lab, "committed", lambda: reviewer.approve(second))
    reviewer.approve(second).expect(409)
    for report in (first, second):
        issued = reviewer.get(f"/api/v1/reports/{report['id']}").json()
        assert (issued["state"], issued["sha256"]) == ("approved", sha256(reviewer.pdf(report)).hexdigest())
    assert stored.query(lab, "SELECT count(*) FROM reports_issue") == [(2,)]
