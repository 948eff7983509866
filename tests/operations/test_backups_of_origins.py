import pytest

from tests.operations import stored

pytestmark = pytest.mark.processes

COPY_A_RADIO = """
from labmpe.devices.reuse import copying, origins, sources
from labmpe.lab.models import User
source = sources.Devices().load(2)
choices = copying.CopyChoices([source.evaluation.radios[0].id], with_antennas=True)
origins.add_radios(actor=User.objects.get(pk=1), device_id=1, version=1, source=source, choices=choices)
"""
CHANGE_THE_SOURCE = """
from labmpe.devices.models import Device
from labmpe.devices.reuse import origins
from labmpe.lab.models import User
from tests.devices.typist import Typist
Typist(User.objects.get(pk=1), Device(pk=2)).type("measurement", "0", "chains_dbm.0", "12")
print([(change.old, change.new) for copy in origins.compare_with_sources(Device(pk=1)) for change in copy.changes])
"""


def test_a_restored_copy_still_knows_its_source(staffed, install, tmp_path):
    (old, _), new = staffed("sqlite"), install("postgresql")
    old.python(COPY_A_RADIO)
    old.run("backup", tmp_path / "lab.zip")
    new.run("restore", tmp_path / "lab.zip")
    assert stored.query(new, "SELECT count(*) FROM devices_copiedmode") == [(1,)]
    assert new.python(CHANGE_THE_SOURCE).strip() == "[('10', '12')]"
