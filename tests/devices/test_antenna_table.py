"""Pasting an antenna table, and setting antennas on many modes."""

import pytest
from django.test import Client

from labmpe.devices.editing.antenna_matching import EVERY
from labmpe.devices.editing.antenna_table import apply_table
from labmpe.devices.workbench.bands import gain_columns
from labmpe.exposure import BadInput
from labmpe.exposure.evaluation.fileformat import validate
from tests import cast
from tests.devices.typist import Typist
from tests.tabular.samples import tabbed

TABLE = "Antenna|Type|2.4 GHz (dBi)|5 GHz (dBi) // Ant 1|PIFA|3|5 // Ant 2|PIFA|3|5"


def mode(uid, mhz, chains, **settings):
    return {"id": uid, "name": uid, "measurements": [{"mhz": mhz, "chains_dbm": chains}], **settings}


@pytest.fixture
def device_with(engineer):
    def make(names=("Chain 1", "Chain 2"), modes=None, **antenna):
        data = {
            "format": "labmpe/1",
            "device": {"name": "Access point"},
            "antennas": [{"id": name, "name": name, **antenna} for name in names],
            "radios": [{"name": "WLAN", "modes": modes or [mode("n", 2437, [20] * len(names), antennas=list(names))]}],
        }
        return Typist(engineer, cast.device_of(engineer, validate(data)))

    return make


def plan_of(me, table, **choices):
    return apply_table(me.now().sheet, tabbed(table), choices)


def paste(me, table, **choices):
    me.do("paste-antennas", text=tabbed(table), shown=plan_of(me, table, **choices).digest, **choices)


def eirps(me):
    return [round(radiated.eirp_dbm, 2) for radiated in me.now().result.radiated_powers]


def dialog(client, me, table, **choices):
    return client.post(f"/devices/{me.id}/dialogs/antenna_table/", {"text": tabbed(table), **choices})


def test_a_table_sets_the_antennas_of_the_same_number_in_one_step_that_can_be_undone(device_with):
    me = device_with()
    before = me.now().evaluation
    paste(me, TABLE)
    assert eirps(me) == [29.02]  # 20 + 3.01 dBm, and 3 + 3.01 dBi
    assert [(one.name, one.type) for one in me.now().evaluation.antennas] == [("Chain 1", "PIFA"), ("Chain 2", "PIFA")]
    me.do("undo", action=me.snapshot.action.pk)
    assert me.now().evaluation == before


@pytest.mark.parametrize(
    ("names", "table", "targets"),
    [
        (("Aux", "Main"), "Antenna|Gain (dBi) // main|3 // AUX|4", ["Main", "Aux"]),
        (("Chain 1", "Chain 2"), "Antenna|Port|Gain (dBi) // 1|2|3 // 2|1|4", ["Chain 2", "Chain 1"]),
        (("Ant 1", "Ant 2"), "Antenna|Port|Gain (dBi) // 1|2|3 // 2|1|4", ["Ant 1", "Ant 2"]),
        (("Chain 0", "Chain 1", "Chain 2"), TABLE, ["", ""]),
        (("Left", "Right"), TABLE, ["", ""]),
        (("Ant 1",), TABLE, ["Ant 1", " new"]),
    ],
)
def test_antennas_are_matched_only_where_that_is_sure(device_with, names, table, targets):
    assert plan_of(device_with(names), table).targets == targets


def test_counting_from_0_and_from_1_is_asked_about(device_with):
    me = device_with(("Chain 0", "Chain 1"))
    with pytest.raises(BadInput, match="Answer each question"):
        paste(me, TABLE)
    assert plan_of(me, TABLE, **{"answer:order": "yes"}).targets == ["Chain 0", "Chain 1"]


def test_one_row_can_be_for_every_antenna(device_with):
    me = device_with()
    paste(me, "Model|Gain (dBi)|Cable loss (dB) // AB-1|5|1", **{"target:AB-1": EVERY})
    assert eirps(me) == [30.02]


@pytest.mark.parametrize(
    ("band", "mhz", "eirp"), [([2400, 2500], 2484, 23), ([5850, 5895], 5875, 25), ([5150, 5850], 5500, 25)]
)
def test_a_named_band_covers_the_whole_band_of_each_mode(device_with, band, mhz, eirp):
    me = device_with(("Ant 1",), [mode("a", mhz, [20], antennas=["Ant 1"], band_mhz=band, target_dbm=20)])
    paste(me, TABLE)
    assert eirps(me) == [eirp]


def test_a_stated_range_is_not_widened_and_the_dialog_says_what_it_leaves_open(device_with, client_of, engineer):
    me, table = device_with(), "Antenna|2400-2420 MHz (dBi) // 1|3 // 2|3"
    assert "will still have no gain" in dialog(client_of(engineer), me, table).text
    paste(me, table)
    assert set(me.codes()) == {"missing-gain"}


def test_a_gain_that_becomes_lower_is_marked_and_other_bands_stay(device_with, client_of, engineer):
    me = device_with(gains=[{"band_mhz": [2412, 2462], "dbi": 6}, {"band_mhz": [902, 928], "dbi": 1}])
    page = dialog(client_of(engineer), me, TABLE).text
    assert "<del>6 dBi</del> → 3 dBi" in page and "Lower gain" in page
    paste(me, TABLE)
    assert sorted(gain.dbi for gain in me.now().evaluation.antennas[0].gains) == [1, 3, 5]


def test_a_higher_directional_gain_is_pointed_out(device_with, client_of, engineer):
    me, table = device_with(), "Band|Ant 1 (dBi)|Ant 2 (dBi)|DG (dBi) // 2.4G|3|3|{}"
    (question,) = plan_of(me, table.format(6)).table.questions
    answer = {f"answer:{question.key}": "leave-out"}
    pages = [dialog(client_of(engineer), me, table.format(dbi), **answer).text for dbi in (6.01, 7)]
    assert ["directional gain is higher" in page for page in pages] == [False, True]


def test_an_antenna_that_no_mode_uses_is_pointed_out(device_with, client_of, engineer):
    assert "Not used: “Ant 2”." in dialog(client_of(engineer), device_with(("Ant 1",)), TABLE).text


def test_a_mode_with_channels_and_no_band_gets_a_gain_column_for_its_wifi_band(device_with):
    assert gain_columns(device_with().now().sheet) == ["all", "2400–2483.5"]


def test_nothing_is_set_but_what_was_shown(device_with):
    me = device_with()
    shown = plan_of(me, TABLE).digest
    me.type("antenna", "Chain 1", "gains.2400–2483.5", "9")
    with pytest.raises(BadInput, match="has changed, so nothing was set"):
        me.do("paste-antennas", text=tabbed(TABLE), shown=shown)


def test_a_refused_table_stays_in_the_dialog_as_text(device_with, client_of, engineer):
    page = dialog(client_of(engineer), device_with(), "Antenna|Gain (dBi) // Ant 1|</textarea><b>").text
    assert "is not a gain" in page and "Ant 1\t&lt;/textarea&gt;&lt;b&gt;" in page and "<b>" not in page


def test_only_an_engineer_is_offered_to_set_the_antennas(
    device_with, client_of, engineer, reviewer, administrator, viewer
):
    me = device_with()
    answers = [dialog(client_of(user), me, TABLE) for user in (engineer, reviewer, administrator, viewer)]
    assert [(one.status_code, "Set the antennas" in one.text) for one in answers] == [
        (200, True),
        (200, False),
        (200, False),
        (403, False),
    ]
    assert dialog(Client(), me, TABLE).status_code == 302
    assert me.now().device.version == 1


def test_antennas_are_set_on_many_modes(device_with):
    me = device_with(modes=[mode("g", 2412, [17, 17]), mode("n", 2437, [20, 20])], gains=[{"dbi": 3}])
    me.do("set-on-modes", uids=["g", "n"], antennas=["Chain 2", "Chain 1", "", ""])
    assert [one.antennas for _, _, one in me.now().evaluation.modes()] == [("Chain 2", "Chain 1")] * 2
    assert eirps(me) == [26.02, 29.02]


@pytest.mark.parametrize(
    ("misfit", "message"),
    [
        (mode("x", 2412, [17, 17, 17]), "readings up to chain 3"),
        (mode("x", 2412, [17]), "readings up to chain 1"),
        (mode("x", 2412, [17, 17], directional_gain_dbi=1), "has a declared gain"),
    ],
)
def test_a_mode_that_the_antennas_do_not_fit_is_named_and_nothing_changes(device_with, misfit, message):
    me = device_with(modes=[mode("n", 2437, [20, 20]), misfit])
    before = me.now().evaluation
    with pytest.raises(BadInput, match=message) as refusal:
        me.do("set-on-modes", uids=["n", "x"], antennas=["Chain 1", " "], tolerance_db="1")
    assert [problem.place.endswith("x") for problem in refusal.value.problems] == [True]
    assert me.now().evaluation == before


def test_a_dash_clears_the_declared_gain_as_the_antennas_are_set(device_with):
    me = device_with(("A",), [mode("b", 2412, [20], directional_gain_dbi=1)], gains=[{"dbi": 3}])
    me.do("set-on-modes", uids=["b"], antennas=["A"], directional_gain_dbi="-")
    assert eirps(me) == [23]


OLD = {"model": "EXT-8", "cable_loss_db": 4, "gains": [{"band_mhz": [2400, 2500], "dbi": 8}, {"dbi": 1}]}


def test_another_model_keeps_neither_the_old_loss_nor_the_old_gains(device_with):
    me = device_with(["Ant 1"], **OLD)
    paste(me, "Antenna|Model|2.4 GHz (dBi) // Ant 1|DIRECT-8|8")
    (antenna,) = me.now().evaluation.antennas
    assert (eirps(me), [gain.dbi for gain in antenna.gains]) == ([28], [8])


@pytest.mark.parametrize(("answer", "eirp_dbm"), [("keep", 25), ("clear", 29)])
def test_a_loss_that_the_table_does_not_give_is_asked_about(device_with, answer, eirp_dbm):
    me, table = device_with(["Ant 1"], **OLD), "Antenna|2.4 GHz (dBi) // Ant 1|9"
    assert not plan_of(me, table).is_ready
    paste(me, table, **{"answer:keep-loss": answer})
    assert eirps(me) == [eirp_dbm]


@pytest.mark.parametrize(("answer", "eirp_dbm"), [("net", 32), ("gross", 29)])
@pytest.mark.parametrize("heading", ["Effective gain (dBi)", "True gain (dBi)"])
def test_a_gain_that_may_have_the_loss_in_it_is_asked_about(device_with, heading, answer, eirp_dbm):
    me, table = device_with(["Ant 1"]), f"Antenna|{heading}|Cable loss (dB) // Ant 1|１２。0|3"
    assert not plan_of(me, table).is_ready
    paste(me, table, **{f"answer:net:{heading}": answer})
    assert eirps(me) == [eirp_dbm]


def test_a_table_that_counts_from_0_is_not_matched_by_name_to_antennas_that_count_from_1(device_with):
    me, table = device_with(["Ant 1", "Ant 2"]), "Antenna|Gain (dBi) // Ant 0|3 // Ant 1|5"
    assert plan_of(me, table).targets == ["", ""]
    assert plan_of(me, table, **{"answer:order": "yes"}).targets == ["Ant 1", "Ant 2"]
