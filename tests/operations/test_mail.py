import zipfile

import pytest

from tests.installation import LAZY_RENDERER, wait_for
from tests.mail_server import MailServer
from tests.operations import stored

pytestmark = pytest.mark.processes


def test_mail_outlives_a_killed_server_stays_out_of_backups_and_is_sent_once_by_two_nodes(staffed, kind, tmp_path):
    mail_server = MailServer(tmp_path)
    lab, staff = staffed(kind, program=LAZY_RENDERER, **mail_server.environment)
    models = "from labmpe.lab.models import *\n"
    lab.python(models + "User.objects.update(email='reviewer@lab.example')")
    server = staff.go_to(lab.serve())
    numbers = [engineer.submit(engineer.device)["number"] for engineer in staff.engineers[:4]]
    wait_for(lambda: len(stored.query(lab, "SELECT id FROM lab_waitingmail WHERE error <> ''")) == 4, "four failures")
    server.kill()

    lab.run("backup", tmp_path / "lab.zip")
    with zipfile.ZipFile(tmp_path / "lab.zip") as backup:
        assert [name for name in backup.namelist() if "mail" in name or "password" in name] == []

    # A minute later.
    lab.python(models + "for mail in WaitingMail.objects.all(): mail.next_try_at = mail.created_at; mail.save()")
    with mail_server:
        for _ in range(2):
            lab.launch("serve", "--port", "0")
        wait_for(lambda: not stored.query(lab, "SELECT id FROM lab_waitingmail"), "the mail to be sent")
    assert sorted(message["Subject"].partition(":")[0] for message in mail_server.received) == numbers


@pytest.mark.parametrize("content", [None, "", "not a certificate"])
def test_an_authoritys_file_that_cannot_be_used_stops_the_start(install, tmp_path, content):
    file = tmp_path / "ca.pem"
    if content is not None:
        file.write_text(content)
    refusal = install(LABMPE_SMTP_CA_FILE=str(file)).run("serve", "--port", "0", status=2).stderr
    assert refusal.startswith(f"labmpe: LABMPE_SMTP_CA_FILE ({file})")
