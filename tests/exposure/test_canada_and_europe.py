import pytest
from pytest import approx

from tests.exposure.builders import codes, mode, radio, row_of, run, simple


def band(low, high, dbm=-10):
    return mode(band_mhz=[low, high], target_dbm=dbm, directional_gain_dbi=0)


@pytest.mark.parametrize(
    ("regime", "span", "cm", "mw"),
    [
        ("ised-5", (2450, 2450), 0.1, 4),
        ("ised-5", (2450, 2450), 0.99, 4),
        ("ised-5", (2450, 2450), 1, 7),
        ("ised-5", (2450, 2450), 5, 309),
        ("ised-6", (2450, 2450), 5, 209),
        ("ised-6", (2450, 2450), 5.01, 245),
        ("ised-6", (10, 300), 0.5, 45),
        ("ised-6", (2402, 2480), 0.5, 3 - 30 / 1050),
        ("ised-5", (700, 1000), 5, 130),
        ("ised-5", (5800, 6000), 0.5, 1 - 200 / 2300),
        ("ised-5", (5900, 5900), 1, 6),
        ("ised-6", (6000, 30_000), 10, 1),
        ("ised-6", (5925, 6425), 1, None),
        ("ised-6", (9.9, 20), 1, None),
        ("ised-6", (29_000, 30_001), 1, None),
        ("ised-4", (2450, 2450), 1, None),
    ],
)
def test_canadas_threshold_is_the_lowest_of_its_column_over_the_span(regime, span, cm, mw):
    row = row_of(band(*span), regimes=[regime], distance_cm=cm)
    assert (row["threshold"], row["verdict"]) == ((approx(mw), "pass") if mw else (None, "inconclusive"))


@pytest.mark.parametrize(
    ("part", "environment", "canada", "above_6_ghz", "europe"),
    [
        ("head-and-trunk", "general", 3, 1, 20),
        ("limb", "general", 7.5, 1, 40),
        ("head-and-trunk", "occupational", 15, 1, 100),
        ("limb", "occupational", 15, 1, 200),
        ("implant", "occupational", 1, 1, None),
    ],
)
def test_the_body_part_and_the_environment_set_the_threshold(part, environment, canada, above_6_ghz, europe):
    keys = {"distance_cm": 0.5, "body_part": part, "environment": environment}
    cases = ("ised-6", 2450), ("ised-6", 7000), ("eu", 2450)
    found = [row_of(simple(-5, mhz), regimes=[regime], **keys)["threshold"] for regime, mhz in cases]
    assert found == [canada, above_6_ghz, europe]


@pytest.mark.parametrize("regime", ["ised-6", "eu"])
def test_the_greater_of_power_and_eirp_is_compared_and_both_must_be_known(regime):
    keys = {"regimes": [regime], "distance_cm": 1}
    assert [row_of(simple(0, dbi=dbi), **keys)["value"] for dbi in (-10, 10)] == approx([1, 10])
    result = run(mode({"mhz": 2450, "eirp_dbm": -20}), **keys)
    assert (result.verdict, codes(result)) == ("inconclusive", ["too-close"])
    assert "needs the power into the antenna" in result.findings[0].fact


def test_equality_is_excluded_and_a_hundredth_of_a_decibel_more_is_not():
    keys = {"regimes": ["eu"], "distance_cm": 1}
    assert [run(simple(dbm, duty_cycle_percent=20), **keys).verdict for dbm in (20, 20.01)] == ["pass", "inconclusive"]


def test_mpe_never_judges_an_implant():
    result = run(simple(20, 403, -20), body_part="implant", regimes=["fcc", "ised-6", "ised-4", "eu"], distance_cm=100)
    assert {regime_result.verdict for regime_result in result.regimes} == {"inconclusive"}
    assert {regime_result.rows[0].as_json()["exemption"] for regime_result in result.regimes} == {None}


def test_each_market_sums_its_own_shares():
    radios = [radio("A", simple(0)), radio("B", simple(-10, 7000)), radio("Far", simple(30, 7000, distance_cm=20))]
    canada, europe = run(radios=radios, distance_cm=0.5, regimes=["ised-6", "eu"]).regimes
    assert canada.groups[0].share == approx(0.25 / 3 + 0.1 * 0.1 + 0.19894, rel=1e-4)
    assert europe.groups[0].share == approx(1 / 20 + 0.1 / 20 + 1.9894 / (377 * 0.16**2), rel=1e-4)


def test_radios_that_are_excluded_alone_can_be_over_together():
    result = run(radios=[radio("A", simple(11)), radio("B", simple(11))], distance_cm=1, regimes=["eu"])
    assert (result.verdict, codes(result)) == ("inconclusive", ["too-close"])
    assert result.regimes[0].outcome.text == "1.259 of 1"


def test_what_decides_is_the_nearest_to_its_own_threshold_and_not_the_highest_ratio():
    # At 5 mm the far-field ratio is higher at 835 MHz, but the threshold there is 21 mW against 1 mW.
    result = run(simple(10, 835), simple(-1, 5800), distance_cm=0.5, regimes=["eu", "ised-6"])
    canada = result.regimes[1]
    assert (canada.worst, canada.deciding) == tuple(canada.rows)
    assert (canada.outcome.text, canada.outcome.margin_text) == ("0.7943 of 1.000 mW", "1.0")
    assert (result.governing, canada.decided_by_ratio) == (canada, False)


def test_of_channels_that_tie_the_one_at_the_lowest_threshold_is_named():
    channels = mode(*({"mhz": mhz} for mhz in (2402, 2480, 2440)), target_dbm=0, directional_gain_dbi=0)
    (alone,) = run(channels, distance_cm=0.5, regimes=["ised-6"]).regimes
    (both,) = run(radios=[radio("A", channels), radio("B", channels)], distance_cm=0.5, regimes=["ised-6"]).regimes
    assert [row.radiated.mhz for row in (alone.deciding, *both.groups[0].counted_rows)] == [2480] * 3
