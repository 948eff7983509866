"""An entry in history, and so the message after a change, says what was changed."""

import pytest

from tests.devices.typist import Typist


@pytest.fixture
def me(engineer, device):
    return Typist(engineer, device)


def modes_of(me):
    return [mode.uid for mode in me.now().sheet.all_modes()]


def test_removed_rows_are_named_by_their_mode(me):
    rows = [row.uid for row in me.now().sheet.children("measurement", modes_of(me)[0])]
    me.do("remove", kind="measurement", uids=rows[:2])
    assert me.snapshot.action.summary == "Removed 2 rows of WLAN, 802.11n HT20, 2400–2483.5 MHz"


def test_many_modes_are_named_by_their_radios(me):
    me.do("set-on-modes", uids=modes_of(me), tolerance_db="2.5")
    assert me.snapshot.action.summary == "Set Tolerance on 2 modes of WLAN; Bluetooth"
    me.do("undo", action=me.snapshot.action.pk)
    assert me.snapshot.action.summary == "Undid: Set Tolerance on 2 modes of WLAN; Bluetooth"


def test_only_the_first_few_are_named(me):
    for _ in range(3):
        me.do("add-radio")
    me.do("remove", kind="mode", uids=modes_of(me))
    assert me.snapshot.action.summary == "Removed 5 modes of WLAN; Bluetooth; Radio 3; and 2 more"
