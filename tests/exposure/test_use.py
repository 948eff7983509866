from decimal import Decimal

import pytest

from labmpe.exposure import BadInput, evaluate
from labmpe.exposure.advice.max_gain import highest_gains
from labmpe.exposure.advice.remedies import remedies
from labmpe.exposure.evaluation.fileformat import validate
from labmpe.exposure.evaluation.overrides import override
from tests.exposure.builders import antenna, codes, device, mode, only_finding, radio, run, simple

V06 = {"fcc_procedure": "kdb-v06", "distance_cm": 0.5}


@pytest.mark.parametrize(
    ("gains", "declared", "severity", "verdict"),
    [
        ([12.1], 8.69, "error", "inconclusive"),
        ([12.1], 12, "error", "inconclusive"),
        ([9], 8, "warning", "pass"),
        ([9], 8.6, None, "pass"),
        ([12, 0], 9, None, "pass"),
        ([12, 0], 8, "warning", "pass"),
    ],
)
def test_a_declared_gain_cannot_hide_the_gain_of_the_antennas(gains, declared, severity, verdict):
    # 25 dBm passes with up to 12.01 dBi.
    antennas = [antenna(f"A{n}", gain) for n, gain in enumerate(gains)]
    result = run(simple(25, dbi=declared, antennas=[each["name"] for each in antennas]), antennas=antennas)
    found = [each.severity for each in result.findings if each.code == "declared-gain-too-low"]
    assert (found, result.verdict) == ([severity] if severity else [], verdict)


def test_no_declared_gain_is_advised_that_the_antennas_rule_out():
    result = run(simple(25, dbi=14, antennas=["A"]), antennas=[antenna("A", 14)])
    assert remedies(result, result.regimes[0])[0].modes[0].text == "total power at most 23.01 dBm"


def test_a_limb_at_20_cm_is_asked_about():
    assert codes(run(simple(18), body_part="limb", regimes=["fcc", "eu"])) == ["limb-at-20-cm"]
    assert codes(run(simple(0), body_part="limb", distance_cm=0.5)) == []


@pytest.mark.parametrize(
    ("keys", "distance"),
    [({"distance_cm": 0.5}, None), ({"distance_cm": 10, "body_part": "limb"}, None), ({"distance_cm": 5}, "20.0")],
)
def test_a_worn_device_is_not_told_to_keep_20_cm(keys, distance):
    result = run(simple(18), regimes=["eu"], **keys)
    (remedy,) = remedies(result, result.regimes[0])
    assert (remedy.distance_cm, bool(remedy.modes)) == (distance, True)


@pytest.mark.parametrize(("band", "found"), [([2.402, 2.48], True), ([0.902, 0.928], True), ([6.78, 6.78], False)])
def test_gigahertz_typed_for_megahertz_is_asked_about_whatever_the_name(band, found):
    result = run(mode(band_mhz=band, target_dbm=15, directional_gain_dbi=0), **V06)
    assert codes(result) == ["unlikely-frequency"] * found


def test_a_value_that_was_measured_further_away_than_the_device_is_used_is_asked_about():
    sar = mode({"mhz": 1880, "sar_1g_w_kg": 1.2}, distance_cm=1.5)
    assert "measured at 15 mm, but the device is evaluated at 5 mm" in only_finding(run(sar, distance_cm=0.5)).fact
    assert codes(run(sar, distance_cm=1.5)) == []


@pytest.mark.parametrize(
    ("dbm", "mhz", "text"),
    [
        (9, 2412, "7.943 of 9.658 mW"),
        (9.82, 2412, "rounded exclusion value 3.1 > 3.0"),
        (8.06, 5800, "rounded exclusion value 2.9 ≤ 3.0"),
    ],
)
def test_the_figures_that_are_shown_never_contradict_the_verdict(dbm, mhz, text):
    assert run(simple(dbm, mhz), **V06).regimes[0].outcome.text == text


def test_no_gain_is_set_where_the_exclusion_ignores_it():
    with pytest.raises(BadInput, match="does not depend on the gain"):
        highest_gains(validate(device(mode(band_mhz=[2402, 2480], target_dbm=3), **V06)))


@pytest.mark.parametrize(
    ("radiator", "keys", "advice"),
    [
        (simple(-30, 403), {"body_part": "implant", "regimes": ["eu"]}, "It needs a SAR measurement."),
        (simple(30, 60_000), {"distance_cm": 1, "regimes": ["ised-6"]}, "It needs a power density measurement."),
        (simple(3, 403), {"body_part": "implant"}, "It needs a SAR measurement, or less power."),
        (mode({"mhz": 2450, "eirp_dbm": 0}), {"distance_cm": 0.5}, "Enter the antenna's gain."),
    ],
)
def test_a_close_row_is_told_only_what_can_help(radiator, keys, advice):
    assert only_finding(run(radiator, **keys)).advice == advice


@pytest.mark.parametrize(("cm", "used", "found"), [(20, 30, ["measured-further-away"]), (40, 40, [])])
def test_an_override_does_not_move_a_measured_value_nearer(cm, used, found):
    field = mode({"mhz": 0.128, "e_v_m": 1, "h_a_m": 0.1}, distance_cm=30)
    result = evaluate(override(validate(device(field, simple(10, distance_cm=30))), distance_cm=Decimal(cm)))
    assert ([row.distance_cm for row in result.regimes[0].rows], codes(result)) == ([used, cm], found)


@pytest.mark.parametrize(
    ("stated", "used", "found"),
    [
        ({"distance_cm": 1.5}, 1.5, ["measured-further-away"]),
        ({"regime_distances_cm": {"fcc": 1}}, 1, ["measured-further-away"]),
        ({"distance_cm": 0.2}, 0.5, []),
        ({}, 0.5, []),
    ],
)
def test_an_override_keeps_a_measured_value_at_the_distance_that_the_file_states_for_the_device(stated, used, found):
    file = validate(device(mode({"mhz": 1880, "sar_1g_w_kg": 1.2}), **stated))
    result = evaluate(override(file, distance_cm=Decimal("0.5")))
    assert (result.regimes[0].rows[0].distance_cm, codes(result)) == (used, found)


def test_one_field_is_not_taken_for_two_distances_unasked():
    field, keys = (
        {"mhz": 0.128, "e_v_m": 1, "h_a_m": 0.1},
        {"regimes": ["fcc", "eu"], "regime_distances_cm": {"fcc": 15}},
    )
    assert only_finding(run(mode(field), **keys)).regimes == ("fcc",)
    assert codes(run(mode(field, distance_cm=15), **keys)) == []


def test_type_a_of_nfc_is_not_802_11a():
    assert "unlikely-frequency" not in codes(run(radios=[radio("NFC", simple(-10, 13.56, name="A"))], distance_cm=1))
