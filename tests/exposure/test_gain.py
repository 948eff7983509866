import pytest
from pytest import approx

from tests.exposure.builders import antenna, codes, mode, only_finding, row_of, run


def gain_of(antennas, mhz=2437, **keys):
    names = [entry["name"] for entry in antennas]
    return row_of(mode({"mhz": mhz, "total_dbm": 10}, antennas=names, **keys), antennas=antennas)["gain_dbi"]


@pytest.mark.parametrize(
    ("keys", "dbi"),
    [
        ({}, 7.067738),
        ({"gain_rule": "correlated"}, 7.067738),
        ({"gain_rule": "uncorrelated"}, 4.114126),
        ({"gain_rule": "beamforming"}, 8.0103),
        ({"gain_rule": "beamforming", "streams": 2}, 5),
        ({"gain_rule": "cdd"}, 5),
        ({"gain_rule": "highest"}, 5),
        ({"directional_gain_dbi": 0}, 0),
    ],
)
def test_each_rule_combines_gains_net_of_cable_loss(keys, dbi):
    assert gain_of([antenna("A", 3), antenna("B", 6, cable_loss_db=1)], **keys) == approx(dbi)


@pytest.mark.parametrize(
    ("count", "keys", "added_db"),
    [
        (4, {}, 0),
        (5, {}, 3),
        (8, {"streams": 4}, 1.50515),
        (8, {"bandwidth_mhz": 20}, 3),
        (8, {"bandwidth_mhz": 40}, 0),
    ],
)
def test_cyclic_delay_adds_gain_only_from_five_narrow_chains(count, keys, added_db):
    assert gain_of([antenna(str(n), 2) for n in range(count)], gain_rule="cdd", **keys) == approx(2 + added_db)


@pytest.mark.parametrize(
    ("mhz", "band", "dbi"),
    [
        (5180, [5150, 5250], 2),
        (5180, [5150, 5350], 6),
        (5250, [5150, 5250], 6),
        (5300, [5150, 5250], 6),
        (5180, None, 2),
    ],
)
def test_an_entry_counts_if_it_overlaps_the_band_or_holds_the_frequency(mhz, band, dbi):
    assert gain_of([antenna("A", (5150, 5250, 2), (5250, 5350, 6))], mhz, band_mhz=band) == dbi


def test_entries_that_meet_cover_a_band_together():
    assert gain_of([antenna("A", (5250, 5350, 1), (5150, 5250, 2))], None, band_mhz=[5150, 5350]) == 2


@pytest.mark.parametrize(
    ("measurement", "keys"),
    [
        ({"mhz": 5825}, {}),
        ({"mhz": 5400}, {"band_mhz": [5150, 5725]}),
        ({}, {"band_mhz": [5150, 5725]}),
        ({"mhz": 5180}, {"band_mhz": [5150, 5725], "target_dbm": 10}),
        ({"mhz": 5825}, {"band_mhz": [5150, 5250], "target_dbm": 10}),
    ],
)
def test_a_gap_in_any_antennas_gains_leaves_no_row(measurement, keys):
    antennas = [antenna("Wide", 2), antenna("Gappy", (5150, 5350, 2), (5470, 5725, 2))]
    result = run(mode({"total_dbm": 10, **measurement}, antennas=["Wide", "Gappy"], **keys), antennas=antennas)
    (error,) = (finding for finding in result.findings if finding.severity == "error")
    assert (error.code, error.field, result.regimes[0].rows) == ("missing-gain", "antennas[1]", [])
    assert "Gappy" in error.message
    assert result.verdict == "inconclusive"


def test_a_gain_for_one_band_is_not_borrowed_for_another():
    readings = [{"mhz": 5180, "total_dbm": 15}, {"mhz": 5825, "total_dbm": 15}]
    result = run(mode(*readings, antennas=["A"]), antennas=[antenna("A", (5150, 5250, 2))])
    assert [row.radiated.mhz for row in result.regimes[0].rows] == [5180]
    assert (only_finding(result).path, result.verdict) == ("radios[0].modes[0].measurements[1]", "inconclusive")


@pytest.mark.parametrize("names", [[], ["Bare"]])
def test_a_missing_gain_is_never_taken_as_0_dbi(names):
    assert codes(run(mode({"mhz": 2412, "total_dbm": 0}, antennas=names), antennas=[antenna("Bare")])) == [
        "missing-gain"
    ]


def test_a_declared_gain_needs_no_antenna_gain_and_takes_no_cable_loss():
    assert gain_of([antenna("Bare", cable_loss_db=3)], directional_gain_dbi=4) == 4
