import pytest
from django.core.exceptions import PermissionDenied

from labmpe.devices import services
from labmpe.lab import history
from labmpe.lab.errors import WrongState
from tests import cast
from tests.devices.typist import Typist


@pytest.fixture
def me(engineer, device):
    return Typist(engineer, device)


@pytest.mark.parametrize(
    ("field", "text", "stored"),
    [
        ("chains_dbm.0", "20,31", "20.31"),
        ("chains_dbm.0", "−1.5", "-1.5"),
        ("chains_dbm.0", " 20.10 dBm", "20.10"),
        ("mhz", "2 412", "2412"),
    ],
)
def test_a_number_is_stored_with_the_digits_that_were_typed(me, field, text, stored):
    assert me.type("measurement", "ch6", field, text).state == "saved"
    assert me.values("measurement", "ch6")[field] == stored


@pytest.mark.parametrize(
    ("kind", "uid", "field", "text", "why"),
    [
        ("measurement", "ch6", "chains_dbm.0", "2O.3", "not a number"),
        ("measurement", "ch6", "chains_dbm.0", "-", "not a number"),
        ("measurement", "ch6", "chains_dbm.0", "2031", "from -100 to 90 dBm"),
        ("measurement", "ch6", "chains_dbm.2", "20", "has 2 antennas"),
        ("measurement", "ch6", "chains_dbm.64", "20", "no such cell"),
        ("measurement", "ch6", "chains", "1", "no such cell"),
        ("measurement", "ch6", "total_dbm", "20", "sum to 23.01"),
        ("measurement", "ch6", "eirp_dbm", "20", "already has chain powers"),
        ("measurement", "le19", "chains_dbm.0", "5", "already has a total"),
        ("measurement", "ch6", "channel", "6\x00", "control character"),
        ("mode", "ht20", "band_mhz", "2483.5-2400", "reversed"),
        ("mode", "ht20", "duty_cycle_percent", "0", "must be from"),
        ("mode", "ht20", "streams", "1.5", "whole number"),
        ("mode", "ht20", "gain_rule", "average", "not one of"),
        ("mode", "ht20", "name", " ", "blank"),
        ("radio", "bt", "name", "WLAN", "already named"),
        ("antenna", "a", "gains.5150-5850", "3", "not a band"),
        ("device", "", "distance_cm", "0", "must be from"),
        ("device", "", "regimes", "mars", "not known"),
    ],
)
def test_a_bad_cell_says_why_and_changes_nothing(me, kind, uid, field, text, why):
    before = me.now()
    outcome = me.type(kind, uid, field, text)
    assert outcome.state == "refused"
    assert why in outcome.message
    assert (me.now().device.version, me.now().evaluation) == (before.device.version, before.evaluation)


def test_a_bad_cell_in_a_block_does_not_hold_up_the_others(me):
    cells = [
        {"kind": "measurement", "uid": "ch6", "field": f"chains_dbm.{n}", "base": "20", "text": text}
        for n, text in enumerate(["oops", "21"])
    ]
    assert [outcome.state for outcome in me.save(cells=cells).outcomes] == ["refused", "saved"]
    assert me.now().evaluation.radios[0].modes[0].measurements[1].chains_dbm == (20, 21)


def test_a_pasted_total_that_agrees_with_the_chains_is_not_an_error(me):
    assert me.type("measurement", "ch6", "total_dbm", "23.01").state == "saved"
    assert "total_dbm" not in me.values("measurement", "ch6")


def test_a_change_is_recorded_with_who_and_both_values(me, device, engineer):
    me.type("measurement", "ch6", "chains_dbm.1", "21.50")
    action = history.actions_on(device).first()
    [change] = action.changes.all()
    assert (action.actor, action.version) == (engineer, 2)
    assert (change.place, change.label) == ("WLAN, 802.11n HT20, 2437 MHz", "Chain 2 (dBm)")
    assert (change.old, change.new) == ("20", "21.50")


def test_a_save_that_started_from_an_older_value_is_a_conflict(me, colleague, device):
    Typist(colleague, device).type("measurement", "ch6", "chains_dbm.0", "22")
    outcome = me.type("measurement", "ch6", "chains_dbm.0", "21", base="20")
    assert outcome == ("conflict", "22", "Test Colleague has since changed it to “22”.")
    assert me.type("measurement", "ch6", "chains_dbm.1", "21", base="20").state == "saved"
    assert me.now().evaluation.radios[0].modes[0].measurements[1].chains_dbm == (22, 21)


def test_a_save_sent_twice_is_done_once(me):
    for _ in range(2):
        assert me.type("measurement", "ch6", "chains_dbm.0", "21,5", base="20") == ("saved", "21.5", "")
    assert me.now().device.version == 2


def test_a_cleared_chain_is_a_finding_and_never_a_lower_sum(me):
    me.type("measurement", "ch6", "chains_dbm.1", "")
    assert (me.now().result.verdict, me.codes()) == ("inconclusive", ["mode-not-evaluated"])


def test_without_antennas_every_row_of_a_mode_has_as_many_chains_as_the_widest(me):
    me.type("mode", "ht20", "directional_gain_dbi", "3")
    me.do("set-antennas", uid="ht20", antennas=[])
    me.type("measurement", "ch6", "chains_dbm.2", "20")
    assert me.codes() == ["mode-not-evaluated"] * 2
    me.type("measurement", "ch6", "chains_dbm.2", "")
    assert me.codes() == []


def test_a_row_whose_chains_are_all_cleared_takes_a_total(me):
    for chain in range(2):
        me.type("measurement", "ch6", f"chains_dbm.{chain}", "")
    assert me.type("measurement", "ch6", "total_dbm", "30").state == "saved"
    assert me.now().result.regimes[0].rows[1].radiated.eirp_dbm == 33


def test_renaming_an_antenna_keeps_it_on_its_chains(me):
    me.type("antenna", "b", "name", "Side")
    assert me.now().evaluation.radios[0].modes[0].antennas == ("A", "Side")


def test_the_list_follows_the_verdict(me, device):
    me.type("measurement", "ch6", "chains_dbm.0", "37")
    device.refresh_from_db()
    # (5011.9 + 100) mW × 1.9953 / 5026.5 cm², and 0.0013 of Bluetooth
    assert (device.verdict, round(device.ratio, 3)) == ("fail", 2.030)


def test_only_an_engineer_edits_and_not_in_the_archive(me, device, engineer, reviewer, administrator):
    for other in (reviewer, administrator):
        with pytest.raises(PermissionDenied):
            Typist(other, device).type("measurement", "ch6", "mhz", "2442")
    services.set_archived(actor=engineer, device_id=device.pk, archived=True)
    with pytest.raises(WrongState):
        me.type("measurement", "ch6", "mhz", "2442")


def test_one_block_puts_a_chain_power_where_a_row_had_a_total(me):
    row = {"kind": "measurement", "uid": "le19"}
    cells = [("mhz", "2440", "2440"), ("chains_dbm.0", "", "6"), ("total_dbm", "5", "")]
    report = me.save(cells=[row | {"field": field, "base": base, "text": text} for field, base, text in cells])
    assert [outcome.value for outcome in report.outcomes] == ["2440", "6", ""]
    assert me.now().evaluation.radios[1].modes[0].measurements[0].chains_dbm == (6,)
    assert me.snapshot.action.summary == "Changed 2 cells of Bluetooth, LE 1M, 2402–2480 MHz"


@pytest.mark.parametrize("colleague_does", ["type", "remove"])
def test_a_paste_over_a_colleagues_work_reads_history_once(
    engineer, colleague, django_assert_max_num_queries, colleague_does
):
    rows = [{"id": f"r{n}", "mhz": 2400 + n, "total_dbm": 1} for n in range(50)]
    mode = {"id": "m", "name": "M", "directional_gain_dbi": 0, "measurements": rows}
    device = cast.device_of(engineer, cast.router(radios=[{"name": "R", "modes": [mode]}]))

    def cells(text):
        return [{"kind": "measurement", "uid": r["id"], "field": "total_dbm", "base": "1", "text": text} for r in rows]

    if colleague_does == "type":
        Typist(colleague, device).save(cells=cells("2"))
        expected = ["Test Colleague has since changed it to “2”."] * 50
    else:
        Typist(colleague, device).do("remove", kind="mode", uids=["m"])
        expected = [f"R, M, {row['mhz']} MHz has been removed" for row in rows]
    with django_assert_max_num_queries(10):
        outcomes = Typist(engineer, device).save(version=1, cells=cells("3")).outcomes
    assert [outcome.message for outcome in outcomes] == expected
