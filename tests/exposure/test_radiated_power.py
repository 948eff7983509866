import pytest
from pytest import approx

from tests.exposure.builders import antenna, codes, mode, only_finding, radio, row_of, run, simple

GAIN = {"directional_gain_dbi": 3}
TWO = [antenna("A", 3), antenna("B", 3)]


def test_chains_are_summed_in_milliwatts():
    assert row_of(mode({"mhz": 2412, "chains_dbm": [20, 20, 20, 20]}, **GAIN))["power_dbm"] == approx(26.0206)


@pytest.mark.parametrize(
    ("reading", "keys", "power_dbm"),
    [
        ({"total_dbm": 20}, {}, 20),
        ({"total_dbm": 20}, {"tolerance_db": 1.5}, 21.5),
        ({"total_dbm": 20}, {"target_dbm": 20, "tolerance_db": 1}, 21),
        ({"total_dbm": 22}, {"target_dbm": 20, "tolerance_db": 1}, 22),
        ({}, {"target_dbm": 20, "tolerance_db": 1}, 21),
        ({"total_dbm": -3}, {"target_dbm": 0}, 0),
        ({"total_dbm": 0}, {"target_dbm": -3}, 0),
        ({"eirp_dbm": 20}, {}, 17),
        ({"erp_dbm": 20}, {}, 19.15),
        ({"eirp_dbm": 20}, {"target_dbm": 18}, 18),
        ({"field_dbuv_m": 110, "field_distance_m": 3}, {}, 11.77121),
    ],
)
def test_the_evaluated_power_follows_the_reading_and_the_tune_up(reading, keys, power_dbm):
    row = row_of(mode({"mhz": 915, **reading}, **GAIN, **keys))
    assert (row["power_dbm"], row["eirp_dbm"]) == approx((power_dbm, power_dbm + 3), abs=1e-5)


def test_a_target_with_no_measurement_is_a_row_at_the_mode():
    row = row_of(mode(band_mhz=[699, 716], target_dbm=24, **GAIN))
    assert (row["path"], row["mhz"], row["limit_mhz"], row["eirp_dbm"]) == ("radios[0].modes[0]", None, 699, 27)


@pytest.mark.parametrize(("kind", "eirp_dbm"), [("average", 26.9691), ("peak", 26.9691), ("time-averaged", 36)])
def test_the_duty_cycle_counts_unless_the_power_already_holds_it(kind, eirp_dbm):
    assert row_of(simple(33, dbi=3, duty_cycle_percent=12.5, power_kind=kind))["eirp_dbm"] == approx(eirp_dbm)


def test_a_radiated_reading_with_no_gain_stands_alone():
    row = row_of(mode({"mhz": 433.92, "erp_dbm": 10}, tolerance_db=1, duty_cycle_percent=10))
    assert row["eirp_dbm"] == approx(3.15)
    assert (row["power_dbm"], row["gain_dbi"], row["max_gain_dbi"]) == (None, None, None)


def test_a_radiated_reading_beside_a_target_needs_a_gain():
    assert codes(run(mode({"mhz": 915, "eirp_dbm": 10}, target_dbm=10))) == ["missing-gain"]


@pytest.mark.parametrize(
    ("measurement", "keys", "limit_mhz"),
    [
        ({"mhz": 803}, {}, 803),
        ({}, {}, 698),
        ({"mhz": 803}, {"target_dbm": 24}, 698),
        ({"mhz": 650}, {"target_dbm": 24}, 650),
    ],
)
def test_the_limit_is_the_lowest_over_the_rows_span(measurement, keys, limit_mhz):
    row = row_of(mode({"total_dbm": 24, **measurement}, band_mhz=[698, 806], **GAIN, **keys))
    assert (row["limit_mhz"], row["limit_mw_cm2"]) == approx((limit_mhz, limit_mhz / 1500))


def test_without_a_band_a_target_holds_over_the_measured_frequencies():
    result = run(mode({"mhz": 900, "total_dbm": 20}, {"mhz": 750, "total_dbm": 19}, target_dbm=20, **GAIN))
    assert [row.limit.mhz for row in result.regimes[0].rows] == [750, 750]


@pytest.mark.parametrize(
    ("unfinished", "field"),
    [
        (mode(band_mhz=[2400, 2500], **GAIN), "target_dbm"),
        (mode({"mhz": 2412}, **GAIN), "chains_dbm[0]"),
        (mode({"total_dbm": 10}, **GAIN), "mhz"),
        (mode(target_dbm=10, **GAIN), "band_mhz"),
        (mode({"mhz": 2412, "chains_dbm": [10, None]}, antennas=["A", "B"]), "chains_dbm[1]"),
        (mode({"mhz": 2412, "chains_dbm": [None, None]}, antennas=["A", "B"], target_dbm=10), "chains_dbm[0]"),
        (mode({"mhz": 2412, "total_dbm": 10}, antennas=["A", "B"], streams=3), "streams"),
        (mode({"mhz": 2412, "field_dbuv_m": 90}), "field_distance_m"),
    ],
)
def test_something_unfinished_gives_no_row_and_keeps_a_good_row_from_passing(unfinished, field):
    result = run(simple(10), unfinished, antennas=TWO if "antennas" in unfinished else [])
    finding = only_finding(result)
    assert (finding.code, finding.severity, finding.field) == ("mode-not-evaluated", "error", field)
    assert finding.path.startswith("radios[0].modes[1]")
    assert (len(result.regimes[0].rows), result.verdict) == (1, "inconclusive")


def test_a_radio_with_no_mode_is_unfinished():
    result = run(radios=[radio("A", simple(10)), radio("B")])
    assert (only_finding(result).path, result.verdict) == ("radios[1]", "inconclusive")


def test_an_unfinished_mode_bears_only_on_the_regimes_that_have_it():
    result = run(simple(10), mode(regimes=["eu"]), regimes=["fcc", "eu"])
    assert [regime_result.verdict for regime_result in result.regimes] == ["pass", "inconclusive"]
    assert only_finding(result).regime == "eu"


def test_any_canadian_edition_stands_for_all_of_them():
    result = run(simple(10, regimes=["ised-5"]), regimes=["ised-4", "ised-6", "fcc"])
    assert [len(regime_result.rows) for regime_result in result.regimes] == [1, 1, 0]
