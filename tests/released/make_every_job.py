"""Makes backup.zip and downloads.json for a release that has templates, reuse and the methods beside MPE.

Run it as make.py is run. downloads.json has the SHA-256 of each issued file and each device's file, by address.
The lab, its people and its devices are made up.
"""

import json
import os
import sys
import tempfile
from hashlib import sha256
from pathlib import Path

RETEST = "Mode\tMHz\tChain 1 (dBm)\tChain 2 (dBm)\n802.11n HT20\t2437\t21\t22.5\n"


def import_retest(client, device):
    address, form = f"/devices/{device.pk}/import/", {"text": RETEST}
    shown = client.post(address, form, headers={"HX-Request": "true"}).context["proposal"].digest
    client.post(address, form | {"import": "1", "shown": shown}, headers={"HX-Request": "true"})


def fill(client):
    from labmpe.lab import profile
    from reports import services
    from reports.options import Options
    from tests import cast
    from tests.devices.reuse import hosts
    from tests.devices.typist import Typist
    from tests.reports import close_devices, steps

    administrator = cast.person("administrator", "admin")
    engineer, reviewer = cast.person("engineer", "engineer"), cast.person("reviewer", "reviewer")
    profile.update(actor=administrator, version=0, values={"name": "Example Test Laboratory"})
    client.force_login(engineer, backend="django.contrib.auth.backends.ModelBackend")
    template = steps.template(administrator, layout="worked", wording={"report.title": "Our Assessment"})
    styled = {"layout": "worked", "template": template}

    def submit(draft):
        return steps.submit(engineer, draft, steps.answers_for(draft.report.device))

    module = hosts.module_of(engineer)
    import_retest(client, module)
    original = steps.approve(reviewer, submit(steps.create(engineer, module, number="MODULE", **styled)))
    close_devices.compare(engineer, *close_devices.TABLE_11)
    steps.approve(reviewer, submit(close_devices.draft_of(engineer, close_devices.earbud(), number="EARBUD")))

    options = Options(number="CHANGE", change_description="A new antenna.")
    change = services.create_permissive_change(actor=engineer, original_id=original.report_id, options=options)
    steps.edit(engineer, change.report.device, lambda data: data["antennas"][0].update(gains=[{"dbi": 6}]))
    submit(change)
    submit(close_devices.draft_of(engineer, close_devices.tracker(), number="TRACKER", **styled))
    submit(close_devices.draft_of(engineer, close_devices.charger(), number="CHARGER"))

    host = hosts.empty_host(engineer)
    hosts.add(client, host, module)
    steps.send_back(reviewer, submit(steps.create(engineer, host, number="HOST")))
    typist = Typist(engineer, host)
    typist.type("device", "", "model", "TH-1")
    typist.do("undo", action=typist.snapshot.action.pk)


def downloads(client):
    from labmpe.devices.models import Device
    from labmpe.lab.models import User
    from tests import cast

    api = cast.api_client(User.objects.get(username="reviewer"))
    addresses = [f"/reports/{n}/revisions/1/report.{each}" for n in (1, 2) for each in ("pdf", "html", "docx", "xlsx")]
    answers = {address: client.get(address) for address in addresses}
    addresses = [f"/api/v1/devices/{device.pk}" for device in Device.objects.order_by("pk")]
    answers |= {address: api.get(address) for address in addresses}
    assert {answer.status_code for answer in answers.values()} == {200}
    return {address: sha256(answer.getvalue()).hexdigest() for address, answer in answers.items()}


def main(folder):
    from django.test import Client
    from django.test.utils import setup_test_environment

    from labmpe.operations import backups, database

    with tempfile.TemporaryDirectory() as data:
        os.environ["LABMPE_DATA_DIR"] = data
        with database.opened():
            setup_test_environment()
            fill(client := Client())
            (folder / "downloads.json").write_text(json.dumps(downloads(client), indent=1) + "\n", encoding="utf-8")
            backups.back_up(folder / "backup.zip")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
