"""What a table of measured values must never lose unasked. The tables are made up, and their values model-labelled."""

from decimal import Decimal

import pytest

from labmpe.exposure import BadInput
from labmpe.exposure.evaluation.overrides import override
from labmpe.tabular.ledger import TableChoices
from labmpe.tabular.merge.merger import merge
from labmpe.tabular.table import read_table
from tests.tabular.measured_tables import AT_15_AND_20, KHZ, E, H
from tests.tabular.samples import evaluation_of, only_question, rows_of, tabbed
from tests.tabular.test_measured import MPE, assert_holds

WLAN, SAR = "Mode|Frequency (MHz)", "Measured SAR 1g (W/kg)"
DENSITY = "Measured power density (mW/cm2)"


def answered(table, *answers):
    """The answers by their questions' keys. Each question must be the only one at its turn."""
    given = {}
    for answer in answers:
        given[only_question(tabbed(table), answers=dict(given)).key] = answer
    return given


def evaluation_after(table, *answers):
    return evaluation_of(tabbed(table), answers=answered(table, *answers))


@pytest.mark.parametrize(
    "table",
    [
        f"{WLAN}|{SAR} // 11b|2437|1.45",
        f"{WLAN}|Conducted power (dBm)|{SAR} // 11b|2437|16|1.45",
        f"{WLAN}|Unscaled SAR 1g (W/kg) // 11b|2437|1.45",
        f"{WLAN}|SAR 1g gemessen (W/kg) // 11b|2437|1,45",
        f"{WLAN}|SAR測定値 1g (W/kg) // 11b|2437|1.45",
        f"Measured SAR results // {WLAN}|SAR 1g (W/kg) // 11b|2437|1.45",
    ],
)
def test_a_measured_sar_with_nothing_to_scale_it_by_is_a_question(table):
    assert only_question(tabbed(table)).key.startswith("unscaled:")
    assert_holds(evaluation_after(table, "scaled"), [(2437, 20, 1.45, None)])


def test_a_reported_sar_does_not_vouch_for_a_measured_one_of_another_mass():
    table = f"{WLAN}|Reported SAR 1g (W/kg)|Measured SAR 10g (W/kg) // 11b|2437|1.4|0.9"
    assert only_question(tabbed(table)).key == "unscaled:measured sar 10g (w/kg)"


@pytest.mark.parametrize(
    ("rest", "answers", "w_kg"),
    [
        ("|Duty cycle (%) // 11b|2437|0.9|50", ("scale", "scaled"), 1.8),
        (" // 11b|2437|0.9 // Note: tune-up tolerance is ±1 dB.", ("no", "scaled"), 0.9),
        (" // 11b|2437|0.9 // Note: results are to be scaled by 1.26 for production.", ("use",), 1.134),
        ("|Power (dBm) // 11b|2437|0.9|17 // Note: maximum tune-up power is 17 dBm.", (), 0.9),
    ],
)
def test_only_a_tune_up_power_or_a_factor_spares_that_question(rest, answers, w_kg):
    assert_holds(evaluation_after(f"{WLAN}|{SAR}{rest}", *answers), [(2437, 20, w_kg, None)])


@pytest.mark.parametrize(
    "heading",
    ["Low battery", "Standby", "Max load", "10% battery", "Sample 2", "Vertical", "Battery", "满载"],
)
def test_whole_numbers_under_one_case_may_be_fields(heading):
    table = f"{KHZ}|Position|{E}|{heading} // 128|Top|3|700"
    assert_holds(evaluation_after(table, "e-field", "V/m"), [(0.128, 20, 3, None), (0.128, 20, 700, None)])


@pytest.mark.parametrize("heading", ["Low battery", "Vertical", "Coil 2"])
def test_so_may_numbers_that_could_be_a_level_or_a_temperature(heading):
    assert only_question(tabbed(f"{KHZ}|{E}|{heading} // 128|3|25")).key == f"column:{heading.lower()}"


@pytest.mark.parametrize(
    "heading", ["Battery level", "Low battery (%)", "Load", "Test point", "Point No.", "电量", "Humidity", "Plot No."]
)
def test_whole_numbers_under_what_a_test_varies_are_labels(heading):
    evaluation = evaluation_after(f"{KHZ}|{heading}|{H} // 128|1|0.4 // 128|50|0.3")
    assert_holds(evaluation, [(0.128, 20, None, 0.4), (0.128, 20, None, 0.3)])


@pytest.mark.parametrize(
    "table",
    [
        "E-field (V/m) at 128 kHz // Side|Standby|Low battery // Top|2|700",
        "Frequency: 128 kHz // Position|Low battery|Full battery|Unit|Limit // Left|700|2|V/m|614",
    ],
)
def test_loads_may_be_the_columns(table):
    assert_holds(evaluation_after(table), [(0.128, 20, 2, None), (0.128, 20, 700, None)])


MEASURED_AT_30_CM = [
    (f"{KHZ}|Probe to EUT (cm)|{H} // 128|30|1.2", ("distance",)),
    (f"{KHZ}|Height (cm)|{H} // 128|30|1.2", ("distance",)),
    (f"{KHZ}|Radius (m)|{H} // 128|0.3|1.2", ("distance",)),
    (f"{KHZ}|Position|{H} // 128|Top|1.2 // Probe height above the EUT: 30 cm", ()),
    (f"{KHZ}|{H} // 128|1.2 // Measured 30 cm above the top", ()),
    (f"{KHZ}|Distance (cm)|{H} // 128|20-30|1.2", ("30",)),
    (f"Measured at 30 cm // {KHZ}|Separation distance (cm)|{H} // 128|20|1.2", ("use",)),
    (f"{KHZ}|Position|Distance (cm)|{H} // 128|Top (30 cm)|20|1.2", ("use",)),
    (f"{KHZ}|Separation distance (cm)|Measurement distance (cm)|{H} // 128|20|30|1.2", ("30",)),
    (f"{KHZ}|Distance (cm)|H at 15 cm (A/m) // 128|30|1.2", ("30", "no")),
]


@pytest.mark.parametrize(("table", "answers"), MEASURED_AT_30_CM)
def test_a_value_is_judged_at_a_shorter_distance_than_its_own_only_after_a_question(table, answers):
    given = answered(table, *answers)
    assert_holds(evaluation_of(tabbed(table), answers=given), [(0.128, 30, None, 1.2)])
    assert only_question(tabbed(table), answers=given, distance_cm=Decimal(20)).key == "measured-farther"
    device = override(evaluation_of(tabbed(f"{MPE} // 11b|2437|18|2")), distance_cm=Decimal(25))
    with pytest.raises(BadInput, match=r"measured at 30 cm\. It does not apply at this device's 25 cm"):
        merge(read_table(tabbed(table), TableChoices(answers=given)), device)


@pytest.mark.parametrize(
    ("table", "key"),
    [
        (f"{KHZ}|H at 12 in (A/m) // 128|1.2", "measured-farther"),
        (f"{KHZ}|{H} // 128|1.2 // Note: the probe was 1 m from the EUT.", "field-distance"),
    ],
)
def test_a_distance_in_inches_or_whole_metres_is_seen_too(table, key):
    assert only_question(tabbed(table), distance_cm=Decimal(20)).key == key


def test_the_top_among_lettered_positions_is_asked_for():
    table = f"H-field (A/m) at {AT_15_AND_20} // {KHZ}|Position A|Position B|Position E // 128|0.1|0.2|0.5"
    expected = [(0.128, 15, None, 0.1), (0.128, 15, None, 0.2), (0.128, 20, None, 0.5)]
    assert_holds(evaluation_after(table, "e"), expected)


def test_a_longer_separation_for_users_is_no_question():
    table = f"{KHZ}|Distance (cm)|{H} // 128|15|0.2 // Note: the separation distance is 20 cm."
    assert_holds(evaluation_after(table), [(0.128, 15, None, 0.2)])


def test_an_area_is_no_distance():
    table = f"{WLAN}|Reported SAR 1g (W/kg) // 11b|2437|0.6 // Note: the probe's face is 4 cm2."
    assert_holds(evaluation_after(table), [(2437, 20, 0.6, None)])


@pytest.mark.parametrize(
    "table",
    [
        f"{MPE}|{DENSITY} // 11b|2437|18|2|1.4",
        f"{MPE}|Calculated PD (mW/cm2)|Measured PD (W/m2) // 11b|2437|18|2|0.0199|14",
        f"{MPE}|Duty cycle (%)|{DENSITY} // 11b|2437|18|2|50|1.4",
        f"{WLAN}|EIRP (dBm)|Front (mW/cm2)|Back (mW/cm2) // 11b|2437|20|0.02|1.4",
        f"Measured power density // {MPE}|S (mW/cm2) // 11b|2437|18|2|1.4",
    ],
)
def test_a_measured_density_above_that_of_the_power_is_a_question(table):
    (row,) = rows_of(tabbed(table), answers=answered(table, "table"))
    assert (row["density_mw_cm2"], row["verdict"]) == (pytest.approx(1.4, rel=1e-4), "fail")


@pytest.mark.parametrize(
    "table",
    [
        f"{MPE}|{DENSITY} // 11b|2437|18|2|0.005",  # It may have been measured farther off.
        f"{MPE}|Measured power density // 11b|2437|18|2|1.4",
        f"{WLAN}|Power (dBm)|{DENSITY} // 11b|2437|18|1.4",
        f"{MPE} // 11b|2437|18|2 // Note: the measured power density was 1.4 mW/cm2.",
        f"{WLAN}|{E}|Calculated PD (mW/cm2)|{DENSITY} // 11b|2437|12|0.038|1.4",
        f"{WLAN}|{E}|{DENSITY} // 11b|2437|12|>1",
        f"{WLAN}|Reported SAR 1g (W/kg) // 11b|2437|0.6 // Highest reported power density (n260): 12.4 W/m2",
    ],
)
def test_no_other_measured_density_is_dropped_unasked(table):
    assert "density" in only_question(tabbed(table)).key


# 100 mW over 4π × (20 cm)² is 0.0199 mW/cm².
@pytest.mark.parametrize(
    "table",
    [
        f"{MPE}|{DENSITY} // 11b|2437|18|2|0.0199",
        f"{MPE}|Distance (cm)|{DENSITY} // 11b|2437|18|2|20|0.005",
        f"RF exposure measurement // {MPE}|Power density (mW/cm2) // 11b|2437|18|2|1.4",
    ],
)
def test_a_density_that_is_covered_or_calculated_leaves_the_power_as_it_is(table):
    assert [row["eirp_dbm"] for row in rows_of(tabbed(table))] == [20]


def test_a_table_of_only_densities_is_told_what_to_enter():
    with pytest.raises(BadInput, match="enter it as its E field"):
        evaluation_of(tabbed(f"Frequency (GHz)|Position|{DENSITY} // 60.5|Front|1.35"))


def test_an_e_in_db_beside_a_measured_h_is_kept():
    """160 dBµV/m is 100 V/m."""
    table = f"Frequency (MHz)|Position|E-field (dBµV/m)|{H} // 13.56|Front|160|0.02"
    assert_holds(evaluation_after(table, "measured", "measured"), [(13.56, 20, 100, 0.02)])
