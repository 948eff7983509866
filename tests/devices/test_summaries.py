"""An entry in history, and so the message after a change, says what was changed."""

import pytest

from labmpe.exposure import BadInput
from tests import cast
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


def test_a_changed_cell_is_named_with_its_place(me):
    me.type("measurement", "ch6", "chains_dbm.1", "11")
    assert me.snapshot.action.summary == "Changed Chain 2 (dBm) of WLAN, 802.11n HT20, 2437 MHz"
    me.type("group", me.do("add-group").uid, "radios", "wlan")
    assert me.snapshot.action.summary == "Changed Radios of Simultaneous group 1"


def test_a_cell_of_a_removed_row_is_refused_with_the_rows_mode(me):
    me.do("remove", kind="measurement", uids=["ch6"])
    outcome = me.type("measurement", "ch6", "chains_dbm.0", "24", base="20")
    assert (outcome.state, outcome.message) == ("refused", "WLAN, 802.11n HT20, 2437 MHz has been removed")


def test_chains_that_the_grid_counts_from_0_are_counted_so_everywhere(me):
    me.type("antenna", me.values("mode", modes_of(me)[0])["antennas"].split()[0], "name", "Chain 0")
    me.type("measurement", "ch6", "chains_dbm.0", "")
    assert me.snapshot.action.summary.startswith("Changed Chain 0 (dBm) of")
    assert [change.label for change in me.snapshot.action.changes.all()] == ["Chain 0 (dBm)"]
    assert "Chain 0 has no reading." in [finding.fact for finding in me.now().result.findings]
    assert me.type("measurement", "ch6", "chains_dbm.2", "9").message.endswith("another for chain 2")
    with pytest.raises(BadInput, match="readings on chain 1;"):
        me.do("set-antennas", uid=modes_of(me)[0], antennas=[" "])


def test_a_chargers_empty_row_is_named_by_its_position_and_asks_for_a_field(me):
    me.do("add-preset", preset="charger-qi")
    front = "Wireless charger, Qi charging, 0.11–0.205 MHz, Front"
    found = {finding.place.label: (finding.advice, finding.field) for finding in me.now().result.findings}
    assert found[front] == ("Enter the measured E and H.", "e_v_m")
    assert front in {change.place for change in me.snapshot.action.changes.all()}


@pytest.mark.parametrize(
    ("key", "advice"), [("sar_1g_w_kg", "Enter the measured SAR."), ("total_dbm", "Enter a power")]
)
def test_an_empty_row_asks_for_what_the_other_rows_have(engineer, key, advice):
    mode = {"name": "LTE", "band_mhz": [1850, 1910], "measurements": [{key: 1}, {"channel": "7"}]}
    me = Typist(engineer, cast.device_of(engineer, cast.router(radios=[{"name": "WWAN", "modes": [mode]}])))
    (found,) = (each for each in me.now().result.findings if each.place.label == "WWAN, LTE, channel 7")
    assert found.advice.startswith(advice)
