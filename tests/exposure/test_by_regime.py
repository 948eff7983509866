import json

import pytest
from pytest import approx

from tests.exposure.builders import DBM_AT_LIMIT, SPHERE_AT_20_CM, example, mode, radio, result_of, row_of, run, simple

HALF = simple(DBM_AT_LIMIT - 3.0103)
FIFTH = simple(DBM_AT_LIMIT - 6.9897)


def test_a_row_gives_every_figure_of_the_far_field_formula():
    ratio = 1000 / SPHERE_AT_20_CM / 0.6
    assert row_of(
        mode({"channel": "5", "mhz": 900, "total_dbm": 27}, directional_gain_dbi=3, configuration="Whip")
    ) == {
        "path": "radios[0].modes[0].measurements[0]",
        "radio": "Radio",
        "mode": "Mode",
        "configuration": "Whip",
        "channel": "5",
        "mhz": 900,
        "limit_mhz": 900,
        "power_dbm": 27,
        "gain_dbi": 3,
        "eirp_dbm": 30,
        "distance_cm": 20,
        "density_mw_cm2": approx(0.1989437),
        "e_v_m": approx(30**0.5 / 0.2, rel=1e-4),
        "limit_mw_cm2": approx(0.6),
        "ratio": approx(ratio),
        "min_distance_cm": approx(11.51647),
        "max_gain_dbi": approx(7.794211),
        "allowed_gain_dbi": approx(7.794211),
        "exemption": "sar-based",
        "method": "mpe",
        "value": approx(0.1989437),
        "threshold": approx(0.6),
        "unit": "mW/cm²",
        "exclusion_value": None,
        "verdict": "pass",
    }


@pytest.mark.parametrize(("dbm", "verdict"), [(37.012, "pass"), (37.013, "fail")])
def test_the_verdict_turns_on_the_unrounded_ratio(dbm, verdict):
    assert run(simple(dbm)).verdict == verdict


@pytest.mark.parametrize(("dbm", "ratio"), [(24, 0.7995583), (34, 7.995583)])
def test_under_20_cm_a_ratio_is_only_information(dbm, ratio):
    (regime_result,) = run(simple(dbm, 2437), distance_cm=5).regimes
    assert (regime_result.ratio, regime_result.verdict) == (approx(ratio), "inconclusive")


def test_a_modes_distance_comes_before_its_regimes_and_that_before_the_devices():
    result = run(simple(10), simple(10, distance_cm=50), regimes=["fcc", "eu"], regime_distances_cm={"eu": 30})
    assert [[row.distance_cm for row in regime_result.rows] for regime_result in result.regimes] == [[20, 50], [30, 50]]


def test_a_group_sums_ratios_and_its_worst_mode_is_not_the_one_with_most_eirp():
    band_12 = mode(band_mhz=[699, 716], directional_gain_dbi=6.5, target_dbm=24, tolerance_db=1)
    radios = [radio("LTE", simple(25, 1850, 7), band_12), radio("WLAN", simple(27, 2412, 6.5))]
    (regime_result,) = run(radios=radios).regimes
    assert [group.as_json() for group in regime_result.groups] == [
        {
            "radios": ["LTE", "WLAN"],
            "worst_rows": [1, 2],
            "ratio": approx(1.048417),
            "share": approx(1.048417),
            "min_distance_cm": approx(20.47845),
            "verdict": "fail",
        }
    ]
    assert regime_result.rows[1].max_gain_dbi == approx(6.136518)


def test_the_worst_mode_differs_by_regime():
    radios = [radio("A", simple(30, 2412), simple(31, 5800)), radio("B", FIFTH)]
    assert [
        regime_result.groups[0].worst_rows for regime_result in run(radios=radios, regimes=["fcc", "ised-6"]).regimes
    ] == [
        [1, 2],
        [0, 2],
    ]


def test_a_groups_distance_takes_each_radios_greatest_and_not_that_of_its_worst_row():
    radios = [radio("A", HALF, simple(DBM_AT_LIMIT, distance_cm=100)), radio("B", HALF)]
    assert run(radios=radios).regimes[0].groups[0].min_distance_cm == approx((400 + 200) ** 0.5)


@pytest.mark.parametrize(
    ("simultaneous", "ratios", "verdict"),
    [
        (None, [1.2], "fail"),
        ([], [], "pass"),
        ([["A"], ["B", "C"]], [0.7], "pass"),
        ([["A", "C"], ["C", "B"]], [0.7, 0.7], "pass"),
    ],
)
def test_all_radios_transmit_together_until_groups_are_stated(simultaneous, ratios, verdict):
    result = run(radios=[radio("A", HALF), radio("B", HALF), radio("C", FIFTH)], simultaneous=simultaneous)
    assert ([group.ratio for group in result.regimes[0].groups], result.verdict) == (approx(ratios), verdict)


def test_a_radio_with_no_row_under_a_regime_leaves_its_groups_there():
    result = run(radios=[radio("A", FIFTH), radio("B", HALF | {"regimes": ["fcc"]})], regimes=["fcc", "eu"])
    assert [len(regime_result.groups) for regime_result in result.regimes] == [1, 0]


def test_the_maximum_gain_is_that_of_the_tightest_group():
    radios = [radio("A", FIFTH), radio("B", FIFTH), radio("C", HALF)]
    row = run(radios=radios, simultaneous=[["A", "B"], ["A", "C"]]).regimes[0].rows[0]
    assert row.max_gain_dbi == approx(3.9794)


def test_there_is_no_maximum_gain_when_the_others_use_the_whole_limit():
    rows = run(radios=[radio("A", FIFTH), radio("B", simple(38))]).regimes[0].rows
    assert [row.max_gain_dbi for row in rows] == [None, approx(DBM_AT_LIMIT - 38 - 0.9691)]


def test_a_huge_ratio_does_not_swallow_the_share_of_the_others():
    rows = run(radios=[radio("A", simple(90, dbi=80, distance_cm=0.1)), radio("B", HALF)]).regimes[0].rows
    assert rows[0].max_gain_dbi == approx(DBM_AT_LIMIT - 46.0206 - 90 - 3.0103)


@pytest.mark.parametrize(("dbm", "verdict"), [(33, "inconclusive"), (35, "fail")])
def test_a_group_with_a_close_row_fails_only_by_the_rows_that_mpe_can_judge(dbm, verdict):
    radios = [radio("A", simple(dbm)), radio("B", HALF, simple(30, distance_cm=5))]
    assert run(radios=radios).regimes[0].groups[0].verdict == verdict


def test_a_group_with_a_row_outside_the_regime_is_inconclusive():
    (regime_result,) = run(radios=[radio("A", FIFTH), radio("Radar", simple(10, 122_000))]).regimes
    assert (regime_result.groups[0].verdict, regime_result.groups[0].ratio, regime_result.rows[1].ratio) == (
        "inconclusive",
        approx(0.2),
        None,
    )


@pytest.mark.parametrize("radios", [[], [radio("A", simple(10, regimes=["eu"]))]])
def test_a_regime_with_no_row_is_inconclusive(radios):
    (regime_result,) = run(radios=radios).regimes
    assert (regime_result.verdict, regime_result.ratio, regime_result.min_distance_cm) == ("inconclusive", None, None)


def test_a_fail_outranks_an_error_finding_and_the_worst_regime_governs():
    result = run(simple(35.5, 2412), mode(), regimes=["fcc", "ised-6", "eu"])
    assert [regime_result.verdict for regime_result in result.regimes] == ["inconclusive", "fail", "inconclusive"]
    assert (result.verdict, result.governing.regime.id) == ("fail", "ised-6")


def test_the_four_chain_router_is_closer_to_canadas_limit_than_to_the_fccs():
    result = result_of(example("d", regimes=["fcc", "ised-6"]))
    assert [regime_result.ratio for regime_result in result.regimes] == approx([0.52804, 0.815145], rel=1e-5)
    assert (result.verdict, result.governing.regime.id) == ("pass", "ised-6")


def test_the_beamforming_power_that_the_routers_report_left_out_is_its_worst_case():
    data = example("d")
    antennas = [antenna["name"] for antenna in data["antennas"]]
    beamforming = mode({"total_dbm": 22.41}, band_mhz=[5150, 5250], antennas=antennas, gain_rule="beamforming")
    data["radios"][1]["modes"].append(beamforming)
    (regime_result,) = result_of(data).regimes
    assert (regime_result.ratio, regime_result.min_distance_cm) == approx((0.7617247, 17.45537))


def test_the_media_box_fails_with_its_third_radio():
    (regime_result,) = result_of(example("e", simultaneous=None)).regimes
    assert (regime_result.verdict, regime_result.ratio, regime_result.min_distance_cm) == (
        "fail",
        approx(1.090727),
        approx(20.88758),
    )


def test_the_result_is_plain_json_in_the_files_order():
    data = json.loads(json.dumps(result_of(example("e", regimes=["eu", "fcc"])).as_json(), allow_nan=False))
    assert (data["format"], [regime_result["regime"] for regime_result in data["regimes"]]) == (
        "labmpe-result/1",
        ["eu", "fcc"],
    )
    assert set(data["regimes"][0]) == {"regime", "verdict", "ratio", "min_distance_cm", "rows", "groups"}
    assert set(data["findings"][0]) == {"id", "code", "severity", "path", "regime", "message", "field"}
