"""Chain columns with no gain make antennas, and never borrow a gain."""

import pytest

from labmpe.exposure import evaluate
from labmpe.exposure.evaluation.fileformat import as_data, validate
from labmpe.tabular.ledger import TableChoices
from labmpe.tabular.merge.merger import merge
from labmpe.tabular.table import read_table
from tests.tabular.samples import tabbed

CHAINS = "Mode|Frequency (MHz)|Chain 1 (dBm)|Chain 2 (dBm)"


def device(*names):
    antennas = [{"name": name, "gains": [{"dbi": 3}]} for name in names]
    return validate({"format": "labmpe/1", "device": {"name": "Device"}, "antennas": antennas})


def merged(table, evaluation=None):
    return merge(read_table(tabbed(table), TableChoices()), evaluation or device())


def wiring(result):
    return [mode.antennas for _, _, mode in result.evaluation.modes()]


def with_gains(evaluation, dbi):
    data = as_data(evaluation)
    return validate(data | {"antennas": [antenna | {"gains": [{"dbi": dbi}]} for antenna in data["antennas"]]})


def test_chain_columns_make_antennas_that_all_bands_share_and_that_have_no_gain():
    result = merged(f"{CHAINS} // 802.11n|2412|17|17 // 802.11ac|5180|16|16")
    assert wiring(result) == [("Chain 1", "Chain 2")] * 2
    assert [(one.name, one.gains) for one in result.evaluation.antennas] == [("Chain 1", ()), ("Chain 2", ())]
    assert all(change.lacks_gain for change in result.changes)
    outcome = evaluate(result.evaluation)
    assert (outcome.verdict, {finding.code for finding in outcome.findings}) == ("inconclusive", {"missing-gain"})


def test_a_mode_that_uses_some_chains_is_wired_to_those_alone():
    result = merged(f"{CHAINS} // 802.11b|2412|20| // 802.11b|2412||19 // 802.11n|2412|17|17")
    assert wiring(result) == [("Chain 1",), ("Chain 2",), ("Chain 1", "Chain 2")]


def test_rows_with_one_label_and_different_chains_keep_their_own_antennas_in_a_retest():
    first = merged(f"Antenna|{CHAINS} // SISO|802.11b|2412|20| // SISO|802.11b|2412||19")
    again = merged(f"Antenna|{CHAINS} // SISO|802.11b|2412||21 // SISO|802.11b|2437||22", first.evaluation)
    readings = {mode.antennas: [row.chains_dbm for row in mode.measurements] for _, _, mode in again.evaluation.modes()}
    assert readings == {("Chain 1",): [(20,)], ("Chain 2",): [(21,), (22,)]}


def test_a_table_of_another_chain_alone_replaces_nothing():
    first = merged("Mode|Frequency (MHz)|Chain 1 (dBm) // 802.11b|2412|20").evaluation
    result = merged("Mode|Frequency (MHz)|Chain 2 (dBm) // 802.11b|2412|19", first)
    assert (wiring(result), result.changes[0].action) == ([("Chain 1",), ("Chain 2",)], "add")


def test_a_beamforming_mode_gets_its_rule():
    (_, _, mode), *_ = merged(f"{CHAINS} // 802.11ac TxBF|5180|16|16").evaluation.modes()
    assert mode.gain_rule == "beamforming"


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (("Chain 1", "Chain 2", "Chain 3"), ("Chain 1", "Chain 2")),
        (("Ant 2", "Ant 1"), ("Ant 1", "Ant 2")),
        (("Chain 1",), ("Chain 1", "Chain 2")),
        (("Ant 0", "Ant 1"), ("Chain 1", "Chain 2")),
        (("Ant 1", "Ant 2", "Ant 3"), ("Chain 1", "Chain 2")),
    ],
)
def test_the_device_s_antennas_are_used_only_where_that_is_sure(names, expected):
    assert wiring(merged(f"{CHAINS} // 802.11n|2412|17|17", device(*names))) == [expected]


def test_another_radio_in_the_same_band_does_not_get_the_gain_of_a_chain_with_the_same_number():
    wifi = with_gains(merged(f"{CHAINS} // 802.11n|2412|17|17").evaluation, 2)
    result = merged(f"Radio|{CHAINS} // Zigbee|O-QPSK|2405|10|10", wifi)
    assert wiring(result)[1] == ("Zigbee Chain 1", "Zigbee Chain 2")
    assert result.changes[0].lacks_gain


def test_each_set_of_antennas_gets_its_own():
    result = merged(f"Antenna|{CHAINS} // Dipole|802.11n|2412|17|17 // Panel|802.11n|2412|12|12")
    assert len({name for names in wiring(result) for name in names}) == 4


def test_a_later_table_s_gains_do_not_reach_another_radio():
    first = merged(f"Radio|{CHAINS} // Zigbee|O-QPSK|2412|10|10").evaluation
    result = merged(f"{CHAINS}|Gain chain 1 (dBi)|Gain chain 2 (dBi) // 802.11n|2412|17|17|2|3", first)
    assert [radiated.place.mode.name for radiated in evaluate(result.evaluation).radiated_powers] == ["802.11n"]


def test_an_eirp_still_comes_first_in_a_mode_whose_antennas_have_no_gain():
    first = merged(f"{CHAINS} // 802.11n|2412|17|17").evaluation
    result = merged(f"{CHAINS}|EIRP (dBm) // 802.11n|2412|17|17|26", first)
    assert [radiated.eirp_dbm for radiated in evaluate(with_gains(result.evaluation, 0)).radiated_powers] == [26]


def test_pasting_the_same_chains_again_changes_nothing():
    table = f"{CHAINS} // 802.11b|2412|20| // 802.11b|2412||19 // 802.11n|2412|17|17"
    first = merged(table).evaluation
    assert merged(table, first).evaluation == first
