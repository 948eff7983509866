import pytest
from pytest import approx

from tests.exposure.builders import antenna, codes, example, mode, only_finding, radio, result_of, run, simple

UNEQUAL = [antenna("Strong", 8), antenna("Weak", 2)]


def chains(*dbm, rule="uncorrelated", **keys):
    return mode({"mhz": 2437, "chains_dbm": dbm}, antennas=["Strong", "Weak"], gain_rule=rule, **keys)


@pytest.mark.parametrize(
    ("regime", "mhz", "advice"), [("fcc", 122_000, "does not apply to it"), ("eu", 6.78, "measured E and H fields")]
)
def test_a_frequency_with_no_limit_is_an_error_of_that_regime(regime, mhz, advice):
    result = run(simple(10, mhz), regimes=[regime])
    finding = only_finding(result)
    assert (finding.code, finding.regime, result.verdict) == ("outside-regime", regime, "inconclusive")
    assert advice in finding.message


def test_a_close_device_is_told_what_it_needs_under_each_regime():
    fcc, ised = run(simple(24), distance_cm=5, regimes=["fcc", "ised-4"]).findings
    assert {(finding.code, finding.severity) for finding in (fcc, ised)} == {("too-close", "error")}
    assert "251.19 of 219.03 mW). It needs a SAR measurement" in fcc.message
    assert "Low-power exemptions under RSS-102 Issue 4 are not assessed here" in ised.message


@pytest.mark.parametrize(
    ("dbm", "expected"), [(36.51, []), (36.52, ["thin-margin"]), (37.01, ["thin-margin"]), (37.02, [])]
)
def test_a_pass_with_under_half_a_decibel_to_spare_is_noted(dbm, expected):
    assert codes(run(simple(dbm))) == expected


def test_a_group_stated_twice_is_noted_once():
    radios = [radio("A", simple(33.9)), radio("B", simple(33.9))]
    finding = only_finding(run(radios=radios, simultaneous=[["A", "B"], ["B", "A"]]))
    assert (finding.code, finding.severity) == ("thin-margin", "note")


def test_an_exempt_close_row_has_no_margin_to_be_thin():
    assert codes(run(simple(0, dbi=10.8), distance_cm=1)) == []


@pytest.mark.parametrize(
    ("unequal", "excess_db", "expected"),
    [
        (chains(19, 16), 0.7882, ["gain-understated"]),
        (chains(17, 16), 0.2888, []),
        (chains(16, 19), 0, []),
        (chains(19, 13, rule="correlated"), 0.4544, []),
        (chains(19, 10, rule="highest"), 0, []),
        (chains(19, 10, directional_gain_dbi=6), 0, []),
    ],
)
def test_a_strong_chain_on_a_strong_antenna_is_warned_of_over_half_a_decibel(unequal, excess_db, expected):
    result = run(unequal, antennas=UNEQUAL)
    assert result.radiated_powers[0].excess_db == approx(excess_db, abs=1e-3)
    assert (codes(result), result.verdict) == (expected, "pass")


def errors(result):
    return [(finding.code, finding.path, finding.regime) for finding in result.findings if finding.severity == "error"]


FIRST_ROW = "radios[0].modes[0].measurements[0]"


@pytest.mark.parametrize("dbm", [(29, 26), (28.4, 27.4)])
def test_an_excess_of_any_size_is_an_error_where_it_would_turn_the_verdict(dbm):
    result = run(chains(*dbm), antennas=UNEQUAL, regimes=["fcc", "eu"], regime_distances_cm={"eu": 50})
    assert result.regimes[0].ratio < 1
    assert [regime_result.verdict for regime_result in result.regimes] == ["inconclusive", "pass"]
    assert errors(result) == [("gain-understated", FIRST_ROW, "fcc")]


def test_an_excess_that_tips_a_group_is_an_error_even_off_the_radios_worst_row():
    radios = [radio("A", chains(26, 23), simple(33.9), chains(10, 9)), radio("B", simple(33.9))]
    result = run(radios=radios, antennas=UNEQUAL)
    assert (result.verdict, errors(result)) == ("inconclusive", [("gain-understated", FIRST_ROW, "fcc")])


def test_an_excess_that_ends_an_exemption_is_an_error():
    result = run(chains(4.2, 1.2), antennas=UNEQUAL, distance_cm=1)
    assert result.regimes[0].rows[0].verdict == "pass"
    assert (result.verdict, errors(result)) == ("inconclusive", [("gain-understated", FIRST_ROW, "fcc")])


@pytest.mark.parametrize("radios", [[radio("A", chains(33, 32))], [radio("A", chains(27, 26)), radio("B", simple(36))]])
def test_an_excess_is_no_error_where_its_row_or_group_fails_without_it(radios):
    result = run(radios=radios, antennas=UNEQUAL)
    assert (result.verdict, errors(result)) == ("fail", [])


def test_an_excess_is_no_error_in_a_regime_that_fails_by_another_row():
    assert errors(run(chains(10, 9), simple(40), antennas=UNEQUAL)) == []


@pytest.mark.parametrize(
    ("mhz", "size_cm", "cm", "edge"),
    [(146, None, 32, "λ/2π = 32.7"), (146, None, 33, None), (5800, 60, 1390, "2D²/λ = 1393.0"), (5800, 60, 1394, None)],
)
def test_a_row_judged_in_the_near_field_is_warned_of(mhz, size_cm, cm, edge):
    antennas = [antenna("A", 0, size_cm=size_cm)]
    result = run(mode({"mhz": mhz, "total_dbm": 10}, antennas=["A"]), antennas=antennas, distance_cm=cm)
    assert [(finding.code, edge in finding.message) for finding in result.findings] == [("near-field", True)] * bool(
        edge
    )


def test_the_near_field_is_found_only_under_the_regime_that_stands_in_it():
    assert only_finding(run(simple(10, 146), regimes=["fcc", "eu"], regime_distances_cm={"fcc": 50})).regime == "eu"


@pytest.mark.parametrize(
    ("stated", "differs"),
    [
        ("0.1989", False),
        ("0.1998", False),
        ("0.2000", True),
        (0.2, False),
        ("0,19", False),
        (0.18, True),
        (1.989, True),
    ],
)
def test_a_stated_density_must_differ_by_half_a_percent_and_by_its_last_digit(stated, differs):
    result = run(mode({"mhz": 2450, "eirp_dbm": 30, "stated_mw_cm2": stated}))
    assert codes(result) == ["stated-differs"] * differs


def test_a_radio_left_out_of_the_groups_is_told_what_it_would_add():
    (finding,) = (finding for finding in result_of(example("e")).findings if finding.code == "radio-not-grouped")
    assert finding.path == "radios[0]"
    assert "1.091 under FCC, over the limit" in finding.message


@pytest.mark.parametrize("simultaneous", [None, [], [["A"], ["B"]], [["A", "B"]]])
def test_no_radio_is_left_out_when_none_is_grouped_or_each_is(simultaneous):
    assert run(radios=[radio("A", simple(10)), radio("B", simple(10))], simultaneous=simultaneous).findings == []


def test_a_findings_id_follows_its_place_and_not_its_figures_or_position():
    def ids(*modes):
        return [finding.id for finding in run(*modes, regimes=["fcc", "eu"], distance_cm=5).findings]

    def close(dbm):
        return mode({"id": "m1", "mhz": 2450, "eirp_dbm": dbm})

    assert len(set(ids(close(24)))) == 2
    assert ids(close(24)) == ids(simple(0, distance_cm=20), close(25))


def test_findings_come_errors_first():
    result = run(simple(36.9, band_mhz=[2400, 2440]), mode())
    assert [finding.severity for finding in result.findings] == ["error", "warning", "note"]
