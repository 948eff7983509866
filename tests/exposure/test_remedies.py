import random
from collections import Counter
from decimal import Decimal

import pytest

from labmpe.exposure.advice.remedies import remedies
from tests.exposure.advice_taken import with_ceilings, with_distance
from tests.exposure.builders import antenna, device, example, loop, mode, radio, result_of, simple
from tests.exposure.strategies import random_device

HALF_A_DECIBEL = 10**-0.05


def remedies_for(data, regime=0):
    result = result_of(data)
    return remedies(result, result.regimes[regime])


def test_a_comfortable_pass_needs_nothing():
    assert remedies_for(example("d")) == []


def test_a_failing_group_is_offered_a_distance_and_each_radios_gain_and_power():
    band_12 = mode(name="Band 12", band_mhz=[699, 716], directional_gain_dbi=6.5, target_dbm=24, tolerance_db=1)
    radios = [radio("LTE", simple(25, 1850, 7), band_12), radio("WLAN", simple(27, 2412, 6.5, name="802.11b"))]
    (remedy,) = remedies_for(device(radios=radios))
    assert (remedy.label, remedy.aim, remedy.distance_text) == (
        "LTE + WLAN",
        "To pass",
        "Raise the distance to 20.5 cm.",
    )
    assert remedy.modes_text == "Or lower the listed modes of any one radio:"
    assert [(over.label, over.text) for over in remedy.modes] == [
        ("LTE, Band 12, 699–716 MHz", "directional gain at most 6.13 dBi, or target power at most 23.63 dBm"),
        ("WLAN, 802.11b", "directional gain at most 6.00 dBi, or total power at most 26.50 dBm"),
    ]


def test_an_antennas_gain_is_offered_before_cable_loss_and_a_chains_power_before_tolerance():
    two_chains = mode({"mhz": 2450, "chains_dbm": [27, 27]}, antennas=["A", "B"], tolerance_db=1)
    antennas = [antenna(name, 8, cable_loss_db=2) for name in "AB"]
    (remedy,) = remedies_for(device(two_chains, antennas=antennas))
    assert remedy.modes[0].text == "antenna gain at most 4.99 dBi, or each chain at most 23.99 dBm"


def test_a_radiated_reading_is_offered_no_gain():
    (remedy,) = remedies_for(device(mode({"mhz": 2450, "erp_dbm": 36}, directional_gain_dbi=3)))
    assert remedy.modes[0].text == "ERP at most 34.86 dBm"


def test_a_reading_above_the_highest_tune_up_must_come_down_with_the_target():
    (remedy,) = remedies_for(device(simple(38, target_dbm=38, tolerance_db=1)))
    assert remedy.modes[0].power_text == "target power at most 36.01 dBm and total power at most 37.01 dBm"


def test_radios_that_each_use_the_whole_limit_must_all_give_way():
    (remedy,) = remedies_for(device(radios=[radio("A", simple(40)), radio("B", simple(40))]))
    assert remedy.modes_text == "Or lower all of these modes:"
    assert [over.power_text for over in remedy.modes] == ["total power at most 34.00 dBm"] * 2


def test_the_distance_names_the_settings_that_hold_it_and_leaves_a_far_radio_where_it_is():
    radios = [
        radio("Far", simple(47, distance_cm=100)),
        radio("Own", simple(33, distance_cm=21)),
        radio("C", simple(33)),
    ]
    (remedy,) = remedies_for(device(radios=radios, regime_distances_cm={"fcc": 20}))
    assert remedy.distance_text == "Raise the distance to 23.0 cm for Own, Mode; FCC."


def test_nothing_is_offered_that_could_not_be_entered():
    (remedy,) = remedies_for(device(mode({"mhz": 100, "total_dbm": 90}, directional_gain_dbi=80)))
    assert (remedy.distance_cm, remedy.modes[0].text) == (
        None,
        "directional gain at most -59.98 dBi, or total power at most -49.98 dBm",
    )


def as_a_loop(row):
    reading, low_mhz = row.radiated.measurement, row.radiated.span[0]
    if not reading or reading.field_dbuv_m is None or low_mhz >= 30:
        return 1
    return max(min(100 * float(reading.field_distance_m), 4771.345159 / low_mhz) / row.distance_cm, 1) ** 4


def ratio_with_excess(data, regime, remedy):
    names = [one.name for one in getattr(remedy.place, "radios", None) or [remedy.place.radio]]
    rows = result_of(data).regimes[regime].rows
    return sum(
        max(
            (
                row.ratio * 10 ** (row.radiated.excess_db / 10) * as_a_loop(row)
                for row in rows
                if row.radiated.radio.name == name and row.mpe_applies
            ),
            default=0,
        )
        for name in names
    )


def offers(seeds, **keys):
    for seed in seeds:
        data = random_device(seed, **keys)
        for regime in range(2):
            for remedy in remedies_for(data, regime):
                yield data, regime, remedy, HALF_A_DECIBEL if remedy.reason == "thin" else 1


def test_the_distance_typed_back_mends_and_a_millimetre_less_does_not():
    reasons = Counter()
    for data, regime, remedy, goal in offers(range(300), distances=(5, 20, 20, 20, 20, 35.5, 100)):
        reasons[remedy.reason] += 1
        mended = with_distance(data, remedy)
        assert ratio_with_excess(mended, regime, remedy) <= goal
        again = [other.reason for other in remedies_for(mended, regime) if other.label == remedy.label]
        assert again in ([], ["thin"] * (remedy.reason != "thin"))
        # test_close_advice.py does the same for distances up to 20 cm, where the ratio does not decide.
        if Decimal(remedy.distance_cm) > 20:
            remedy.distance_cm = str(Decimal(remedy.distance_cm) - Decimal("0.1"))
            assert ratio_with_excess(with_distance(data, remedy), regime, remedy) > goal
    assert set(reasons) >= {"fail", "thin", "too-close"}


@pytest.mark.parametrize("everywhere", [False, True])
@pytest.mark.parametrize("gain", [False, True])
def test_the_gains_or_the_powers_typed_back_mend(gain, everywhere):
    keys = set()
    for data, regime, remedy, goal in offers(range(200)):
        assert remedy.modes
        names = {over.place.radio.name for over in remedy.modes}
        for chosen in [names] if remedy.every_radio else [{name} for name in names]:
            modes = [over for over in remedy.modes if over.place.radio.name in chosen]
            keys |= {ceiling.key for over in modes for ceiling in (over.gain, *over.powers) if ceiling}
            assert (
                ratio_with_excess(with_ceilings(data, modes, gain=gain, everywhere=everywhere), regime, remedy) <= goal
            )
    assert len(keys) == 8


def test_unequal_chains_that_would_tip_a_pass_are_mended_too():
    unequal = mode({"mhz": 2437, "chains_dbm": [29, 22]}, antennas=["A", "B"], gain_rule="uncorrelated")
    data = device(unequal, antennas=[antenna("A", 8), antenna("B", 2)])
    (remedy,) = remedies_for(data)
    assert (result_of(data).verdict, remedy.reason) == ("inconclusive", "understated")
    ways = [with_ceilings(data, remedy.modes, gain=gain, everywhere=False) for gain in (False, True)]
    assert [result_of(way).verdict for way in [*ways, with_distance(data, remedy)]] == ["pass"] * 3


def verdicts_after_each_offer(data):
    (remedy,) = remedies_for(data)
    ways = [with_distance(data, remedy)] if remedy.distance_cm else []
    for name in {over.place.radio.name for over in remedy.modes}:
        modes = [over for over in remedy.modes if remedy.every_radio or over.place.radio.name == name]
        ways += (with_ceilings(data, modes, gain=gain, everywhere=False) for gain in (False, True))
    return remedy, {result_of(way).verdict for way in ways}


def test_a_loop_is_offered_the_distance_and_the_field_at_which_it_passes_as_a_loop():
    remedy, verdicts = verdicts_after_each_offer(device(loop(90)))
    # As a loop its ratio is 3.0865, and it falls as d⁻⁶.
    assert (remedy.reason, remedy.distance_cm, verdicts) == ("loop", "24.2", {"pass"})
    assert remedy.modes[0].text == "field strength at most 85.10 dBµV/m"


def test_every_offer_gives_a_pass_beside_a_loop_or_a_close_radio():
    chance, reasons = random.Random(1), Counter()
    for _ in range(400):
        others = [
            loop(round(chance.uniform(60, 140)), metres=chance.choice([0.1, 1, 3, 30])),
            loop(round(chance.uniform(78, 86))),
            simple(round(chance.uniform(25, 46))),
            simple(round(chance.uniform(-5, 8)), distance_cm=0.5),
        ]
        radios = [radio(f"R{n}", each) for n, each in enumerate(chance.sample(others, chance.randint(1, 3)))]
        data = device(radios=radios, environment=chance.choice(["general", "occupational"]))
        if result_of(data).verdict != "pass":
            remedy, verdicts = verdicts_after_each_offer(data)
            assert verdicts == {"pass"}, data
            reasons[remedy.reason] += 1
    assert set(reasons) == {"fail", "loop", "too-close"}
