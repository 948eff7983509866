import shutil

import pytest
from django.core.management import call_command

from tests.operations import stored
from tests.operations.staff import ENGINEERS


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", "--check", "--dry-run")


@pytest.mark.processes
def test_sqlite_is_copied_once_before_it_is_upgraded(staffed, install, next_version):
    lab, _ = staffed("sqlite", cwd=next_version)
    before = stored.everything(lab)
    servers = [lab.launch("serve", "--port", "0") for _ in range(2)]
    logs = "".join(server.ready().log for server in servers)
    (copy,) = (lab.data / "backups").iterdir()
    assert logs.count(str(copy)) == 1
    assert stored.query(lab, "SELECT count(*) FROM lab_badge") == [(ENGINEERS + 1,)]

    earlier_version = install(LABMPE_DATA_DIR=str(lab.data))
    assert "a later labmpe" in earlier_version.run("serve", "--port", "0", status=2).stderr

    gone_back = install()
    gone_back.data.mkdir()
    shutil.copy(copy, gone_back.data / "labmpe.sqlite3")
    gone_back.python("")
    assert stored.everything(gone_back) == before
    assert not (gone_back.data / "backups").exists()


@pytest.mark.processes
def test_without_its_copy_sqlite_is_not_upgraded(staffed, next_version):
    lab, _ = staffed("sqlite", cwd=next_version)
    (lab.data / "backups").touch()
    assert "was not upgraded" in lab.run("serve", "--port", "0", status=2).stderr
    assert stored.query(lab, "SELECT name FROM sqlite_master WHERE name = 'lab_badge'") == []
