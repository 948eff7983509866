import json
import random
import shutil
import sqlite3
import stat
from hashlib import sha256
from zipfile import ZipFile

import pytest

from labmpe.exposure import BadInput
from labmpe.operations.backups import archive
from tests.installation import LAZY_RENDERER
from tests.operations import stored
from tests.operations.crowd import Crowd
from tests.operations.staff import ENGINEERS

pytestmark = pytest.mark.processes

AWKWARD_VALUES = r"""
from labmpe.devices.models import Device
from labmpe.lab.models import LabProfile, Token
LabProfile(name="實驗室 \\N", address="Tab\there\r\n\\. \u2028").save()
Device.objects.filter(pk=2).update(brand="", model=None, applicant="null 🛜", series_models="A\nB", ratio=0.1 + 0.2)
Token.objects.create(owner_id=1, name="revoked", digest="0").delete()
from reports.models import ReportTemplate
style = {"name": "樣式", "layout": "worked", "columns": ["power", "gain"], "wording": {"text.text-1": "{model}\n\\N"}}
ReportTemplate.objects.create(name="樣式", name_key="樣式", style=style, is_default=True)
"""
EVERY_BYTE = """
from labmpe.lab.models import LabProfile, SignatureImage
LabProfile.objects.update(logo=bytes(range(256)), accreditation_mark=bytes(reversed(range(256))))
SignatureImage.objects.create(owner_id=1, png=bytes(range(256)))
"""


@pytest.fixture(scope="module")
def taken():
    return []


@pytest.fixture
def backup(staffed, taken, tmp_path):
    """A copy of one backup of the staffed lab."""
    if not taken:
        lab, _ = staffed("sqlite")
        lab.run("backup", lab.folder / "lab.zip")
        taken.append(lab.folder / "lab.zip")
    return shutil.copy(taken[0], tmp_path / "lab.zip")


def rewrite(backup, member, change):
    """Changes one member, and gives the file a checksum that matches."""
    with ZipFile(backup) as old:
        members = {name: old.read(name) for name in old.namelist()}
    with archive.writing(backup) as new:
        for name, content in members.items():
            new.writestr(name, change(content) if name == member else content)


def test_sqlite_to_postgresql_and_back_changes_nothing(staffed, install, tmp_path):
    (start, staff), middle, end = staffed("sqlite"), install("postgresql", program=LAZY_RENDERER), install()
    engineer = staff.engineers[0]
    start.python(AWKWARD_VALUES)
    server = staff.go_to(start.serve())
    engineer.type_in(engineer.device, 0, base="10", text="20.30").expect(200)
    report = engineer.submit(engineer.device)
    issued = staff.reviewer.approve(report).expect(200).json()
    evaluation = engineer.get(f"/api/v1/devices/{engineer.device}").expect(200).content
    word = engineer.get(f"/reports/{report['id']}/revisions/1/report.docx").expect(200).content
    server.kill()
    start.python(EVERY_BYTE)

    # As in a container, where the server is already running on the empty database.
    staff.go_to(middle.serve())
    for source, target in ((start, middle), (middle, end)):
        source.run("backup", tmp_path / "lab.zip")
        target.run("restore", tmp_path / "lab.zip")
    assert stored.everything(end) == stored.everything(start)
    sequences = "SELECT name, seq FROM sqlite_sequence WHERE name LIKE 'lab_%' AND seq > 0"
    before = {name: last for name, last in stored.query(start, sequences) if name not in stored.PASSING}
    assert {name: last for name, last in stored.query(end, sequences) if name not in stored.PASSING} == before

    assert sha256(engineer.pdf(report)).hexdigest() == issued["sha256"]
    assert stored.query(end, "SELECT content FROM reports_issuedcopy WHERE format = 'docx'") == [(word,)]
    assert engineer.get(f"/api/v1/devices/{engineer.device}").content == evaluation
    assert engineer.send_json("POST", "/api/v1/devices", json.loads(evaluation)).json()["id"] == ENGINEERS + 1


def test_a_backup_taken_while_everyone_saves_is_of_one_instant(staffed, install, kind, tmp_path):
    (lab, staff), restored = staffed(kind, program=LAZY_RENDERER), install()
    staff.go_to(lab.serve())
    with Crowd(staff.engineers) as crowd:
        crowd.everyone_saves()
        before = {cell: len(saves) for cell, saves in crowd.acknowledged.items()}
        lab.run("backup", tmp_path / "lab.zip")
    assert not crowd.failures
    restored.run("restore", tmp_path / "lab.zip")
    found = stored.typed_readings(restored)
    for cell, saves in crowd.acknowledged.items():
        assert found[cell] == saves[: max(before[cell], len(found[cell]))]


def test_a_backup_does_not_wait_for_a_writer(staffed, tmp_path):
    lab, _ = staffed("sqlite")
    writer = sqlite3.connect(lab.data / "labmpe.sqlite3")
    writer.execute("UPDATE devices_device SET name = 'Not committed'")
    lab.run("backup", tmp_path / "lab.zip")
    writer.close()
    with ZipFile(tmp_path / "lab.zip") as written:
        assert written.read("tables/devices.device.jsonl").count(b"Test router") == ENGINEERS


def test_a_backup_is_private_and_has_no_session(backup):
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    with ZipFile(backup) as written:
        assert {name.partition(".")[0] for name in written.namelist()} == {
            "manifest",
            *(f"tables/{app}" for app in ("lab", "devices", "reports")),
        }


def test_a_database_with_data_is_refused_and_left_alone(staffed, kind, backup):
    lab, _ = staffed(kind)
    before = stored.everything(lab)
    assert "already has data" in lab.run("restore", backup, status=2).stderr
    assert stored.everything(lab) == before


def test_any_changed_missing_or_added_byte_is_noticed(backup):
    sound, chance = backup.read_bytes(), random.Random(1)
    places = [*range(80), *chance.sample(range(len(sound)), 100), *range(len(sound) - 120, len(sound))]
    damaged = [sound[:n] + bytes([sound[n] ^ 1]) + sound[n + 1 :] for n in places] + [sound[:n] for n in places]
    for content in [*damaged, sound + b"\n"]:
        backup.write_bytes(content)
        with pytest.raises(BadInput, match="is damaged"), archive.reading(backup):
            pass


def test_a_later_format_is_refused_by_the_version_that_made_it(backup):
    rewrite(backup, "manifest.json", lambda _: '{"format": "labmpe-backup/2", "software_version": "7.0"}')
    with pytest.raises(BadInput, match=r"made by a later labmpe \(7.0\)"), archive.reading(backup):
        pass


@pytest.mark.parametrize(
    ("kind", "change", "reason"),
    [
        ("sqlite", lambda rows: rows.partition(b"\n")[2], "does not contain what its manifest says"),
        ("postgresql", lambda rows: rows.replace(b"engineer-2", b"engineer-1"), "lab.user: the database refuses"),
    ],
    ids=["a missing row", "a doubled name"],
)
def test_a_restore_that_fails_part_way_leaves_no_row(install, kind, backup, change, reason):
    lab = install(kind)
    rewrite(backup, "tables/lab.user.jsonl", change)
    assert reason in lab.run("restore", backup, status=2).stderr
    assert not any(stored.everything(lab).values())


def test_a_later_version_that_was_already_started_restores_through_its_migrations(install, kind, backup, next_version):
    later = install(kind, cwd=next_version)
    later.serve().kill()
    later.run("restore", backup)
    assert stored.query(later, "SELECT count(*) FROM lab_badge WHERE name LIKE 'ENGINEER-%'") == [(ENGINEERS,)]

    if kind == "sqlite":
        later.run("backup", backup)
        assert "made by a later labmpe" in install().run("restore", backup, status=2).stderr


def test_backing_up_the_wrong_data_folder_is_refused(install, tmp_path):
    assert "contains nothing to back up" in install().run("backup", tmp_path / "lab.zip", status=2).stderr
    assert not (tmp_path / "lab.zip").exists()


def test_a_backup_that_fails_leaves_the_last_one(backup):
    last = backup.read_bytes()
    with pytest.raises(BadInput, match="No space left"), archive.writing(backup):
        raise OSError(28, "No space left on device")
    assert backup.read_bytes() == last
    assert not list(backup.parent.glob(".labmpe-*"))


@pytest.mark.parametrize("name", ["notes.txt", "folder", "missing/lab.zip"])
def test_a_backup_replaces_nothing_but_a_backup(tmp_path, name):
    (tmp_path / "notes.txt").write_text("Someone's notes")
    (tmp_path / "folder").mkdir()
    with pytest.raises(BadInput, match=name), archive.writing(tmp_path / name):
        pass
    assert (tmp_path / "notes.txt").read_text() == "Someone's notes"
