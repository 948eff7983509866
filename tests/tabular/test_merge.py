from decimal import Decimal

import pytest

from labmpe.exposure import BadInput, evaluate
from labmpe.exposure.evaluation.fileformat import as_data, validate
from labmpe.tabular.ledger import TableChoices
from labmpe.tabular.merge.merger import merge
from labmpe.tabular.table import read_table
from tests.cast import router
from tests.tabular.samples import FILL_DOWN, RESULT, evaluation_of, tabbed

CHAINS = "Mode|Frequency (MHz)|Chain 1 (dBm)|Chain 2 (dBm)"
GAIN = "Mode|Frequency (MHz)|Power (dBm)|Gain (dBi)"


def merged(table, evaluation=None, **answers):
    return merge(read_table(tabbed(table), TableChoices(answers=answers)), evaluation or router())


def eirps(evaluation):
    """By the measurement's id, or else its frequency."""
    radiated_powers = evaluate(evaluation).radiated_powers
    return {one.measurement.id or one.mhz: round(one.eirp_dbm, 2) for one in radiated_powers}


def test_a_retest_updates_its_row_and_leaves_all_else_as_it_was():
    result = merged(f"{CHAINS} // IEEE 802.11n (HT20)|2437|21.0|22")
    expected = as_data(router())
    expected["radios"][0]["modes"][0]["measurements"][1]["chains_dbm"] = [Decimal("21.0"), Decimal(22)]
    assert result.evaluation == validate(expected)
    assert [(change.action, change.old_measurement["id"]) for change in result.changes] == [("replace", "ch6")]


@pytest.mark.parametrize(
    "table",
    [
        FILL_DOWN,
        RESULT,
        f"{GAIN} // b|2412|20|2 // b|2412|19|2 // b|2412|18|6 // b|2462|20|3",
        f"{GAIN}|Cable loss (dB)|Tune-up (dBm) // b|2412|20|2|1|20±1 // b|2437|19|2|1|19±1",
        f"{CHAINS}|Gain ant 1 (dBi)|Gain ant 2 (dBi) // b|2412|20||2|3 // b|2412||19|2|3 // n|2412|17|17|2|3",
    ],
)
def test_importing_a_table_again_changes_nothing(table):
    first = evaluation_of(tabbed(table))
    again = merged(table, first)
    assert again.evaluation == first
    assert {change.action for change in again.changes} == {"same"}


def test_a_new_channel_joins_its_mode_and_takes_its_antennas():
    result = merged(f"{CHAINS} // 11n HT20|2467|10|10")
    assert len(result.evaluation.radios[0].modes) == 1
    assert eirps(result.evaluation)[2467] == 16.01


def test_a_new_wifi_mode_joins_the_wifi_radio_of_its_band_and_another_band_is_a_new_radio():
    result = merged(f"{GAIN} // 802.11b|2412|20|2 // 802.11a|5180|20|2")
    assert [change.radio for change in result.changes] == ["WLAN", "5 GHz"]
    assert result.new_radios == ["5 GHz"]


def test_a_retest_finds_its_rows_after_the_radios_are_merged():
    table = f"{GAIN} // n|2412|20|2 // n|5180|20|2"
    data = as_data(evaluation_of(tabbed(table)))
    data["radios"] = [{"name": "Both", "modes": [mode for radio in data["radios"] for mode in radio["modes"]]}]
    assert eirps(merged(table.replace("5180|20", "5180|15"), validate(data)).evaluation) == {2412: 22.0, 5180: 17.0}


def test_a_changed_gain_is_asked_about():
    table = f"{CHAINS}|Directional gain (dBi) // 802.11n HT20|2437|20|20|9"
    with pytest.raises(BadInput, match=r"3\.00 dBi.*9\.00 dBi"):
        merged(table)
    before = eirps(router())
    assert eirps(merged(table, **{"changed-gain": "replace"}).evaluation) == before | {"ch6": 32.01}
    assert eirps(merged(table, **{"changed-gain": "both"}).evaluation) == before | {2437: 32.01}


def test_a_row_with_another_gain_does_not_take_the_place_of_one_that_the_table_repeats():
    result = merged(f"{GAIN} // b|2412|18|6 // b|2412|21|2", evaluation_of(tabbed(f"{GAIN} // b|2412|20|2")))
    assert [change.action for change in result.changes] == ["add", "replace"]


def test_a_gain_that_the_antennas_already_give_leaves_them_in_place():
    result = merged(f"{CHAINS}|Directional gain (dBi) // 802.11n HT20|2437|20|20|3")
    assert result.evaluation == router()


def test_a_gain_that_is_supplied_yields_to_one_that_the_device_has():
    table = read_table(
        tabbed(f"{CHAINS} // 802.11n HT20|2437|20|20 // 802.11a|5180|20|"), TableChoices(gain_dbi=Decimal(9))
    )
    assert eirps(merge(table, router()).evaluation) == eirps(router()) | {5180: 29.0}


def test_a_row_s_duty_cycle_does_not_reach_the_rows_that_were_not_retested():
    result = merged(f"{CHAINS}|Duty cycle (%) // 802.11n HT20|2437|20|20|10")
    assert eirps(result.evaluation) == eirps(router()) | {"ch6": 16.01}


def test_a_tune_up_alone_keeps_the_reading():
    result = merged("Mode|Frequency (MHz)|Tune-up (dBm) // LE 1M|2440|6±1")
    (mode,) = result.evaluation.radios[1].modes
    assert (mode.id, mode.target_dbm, mode.measurements[0].total_dbm) == ("le", 6, 5)


def test_a_row_on_one_chain_does_not_replace_a_reading_on_two():
    result = merged(f"{CHAINS}|Gain (dBi) // 802.11n HT20|2437|20||3")
    assert eirps(result.evaluation) == eirps(router()) | {2437: 23.0}


def test_a_declared_gain_is_not_lent_to_a_far_channel():
    result = merged("Mode|MHz|Power (dBm) // a|5745|20", evaluation_of(tabbed(f"{GAIN} // a|5180|20|2")))
    assert [finding.code for finding in evaluate(result.evaluation).findings] == ["missing-gain"]


def test_a_new_mode_uses_the_antennas_that_its_columns_name():
    result = merged("Mode|Frequency (MHz)|Antenna|Power (dBm) // 802.11b|2412|A|20")
    assert eirps(result.evaluation)[2412] == 23.0


def test_a_table_at_another_distance_than_the_device_is_asked_about():
    table = f"{GAIN}|Distance (cm) // 802.11b|2412|20|2|50"
    with pytest.raises(BadInput, match="50 cm"):
        merged(table)
    assert merged(table, distance="device").evaluation.radios[0].modes[1].distance_cm is None
    assert merged(table, distance="table").evaluation.radios[0].modes[1].distance_cm == 50


def test_a_radio_imported_after_none_transmit_together_was_stated_is_asked_about():
    evaluation = merged(f"Radio|{GAIN} // LTE|Band 2|1850|23|2", router(simultaneous=[])).evaluation
    assert [(each.code, each.place.label) for each in evaluate(evaluation).findings] == [("radio-not-grouped", "LTE")]
    assert merged(f"{CHAINS} // 802.11n HT20|2437|21.0|22", router(simultaneous=[])).evaluation.simultaneous == ()
