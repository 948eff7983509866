"""Fields and SAR that were measured elsewhere."""

from decimal import Decimal

import pytest

from labmpe.exposure import BadInput, evaluate
from labmpe.exposure.evaluation.overrides import override
from labmpe.tabular.ledger import TableChoices
from labmpe.tabular.merge.merger import merge
from labmpe.tabular.table import read_table
from tests.tabular.measured_tables import ASKED, FIELDS, KHZ, SARS, E, H
from tests.tabular.samples import evaluation_of, only_question, rows_of, tabbed

MPE = "Mode|Frequency (MHz)|Power (dBm)|Gain (dBi)"


def values_in(evaluation):
    found = []
    for _, _, mode in evaluation.modes():
        for one in mode.measurements:
            is_field = one.e_v_m is not None or one.h_a_m is not None
            pair = (one.e_v_m, one.h_a_m) if is_field else (one.sar_1g_w_kg, one.sar_10g_w_kg)
            mhz = mode.band_mhz[0] if mode.band_mhz else one.mhz
            figures = (mhz, evaluation.distance_for("fcc", mode), *pair)
            found.append(tuple(None if figure is None else float(figure) for figure in figures))
            assert (one.reading_key, mode.target_dbm) == (None, None)
    return found


def assert_holds(evaluation, expected):
    def in_order(rows):
        return sorted([-1 if figure is None else figure for figure in row] for row in rows)

    assert in_order(values_in(evaluation)) == [pytest.approx(row, rel=1e-4) for row in in_order(expected)]


@pytest.mark.parametrize(("table", "expected"), [*FIELDS.values(), *SARS.values()], ids=[*FIELDS, *SARS])
def test_an_ordinary_table_gives_each_of_its_values_with_no_question(table, expected):
    assert_holds(evaluation_of(tabbed(table)), expected)


@pytest.mark.parametrize(("table", "answer", "expected"), ASKED.values(), ids=ASKED)
def test_what_could_hide_exposure_is_asked_about(table, answer, expected):
    assert_holds(evaluation_of(tabbed(table), answers={only_question(tabbed(table)).key: answer}), expected)


@pytest.mark.parametrize("name", FIELDS)
def test_a_charger_is_one_radio(name):
    assert len(evaluation_of(tabbed(FIELDS[name][0])).radios) == 1


def test_each_position_is_named():
    (radio,) = evaluation_of(tabbed(FIELDS["positions under one merged heading"][0])).radios
    assert [mode.configuration for mode in radio.modes] == [*(f"Position {letter}" for letter in "ABCD"), "Top"]


def test_the_sar_of_two_radios_adds_up():
    (group,) = evaluate(evaluation_of(tabbed(SARS["a column for each radio"][0]))).regimes[0].groups
    assert (group.share, group.verdict) == (pytest.approx(1.7 / 1.6), "inconclusive")


@pytest.mark.parametrize(
    "rows",
    [
        "Mode // 128|0.9|Coil 1 // 128|0.9|Coil 2",
        "Coil // 128|0.9|Phone // 128|0.9|Earbuds",
        "Mode // 128|0.9|Phone // 145|0.9|Earbuds",
    ],
)
def test_two_coils_may_be_two_radios(rows):
    table = tabbed(f"{KHZ}|{H}|{rows}")
    assert len(evaluation_of(table, answers={only_question(table).key: "yes"}).radios) == 2


@pytest.mark.parametrize("heading", [H, E, "SAR 1g (W/kg)"])
def test_a_negative_value_is_refused_with_its_place(heading):
    with pytest.raises(BadInput, match=r"row 3, column C .*“-0.3” is negative"):
        evaluation_of(tabbed(f"Frequency (MHz)|Position|{heading} // 13.56|A|0.1 // 13.56|B|-0.3"))


# 100 mW EIRP at 20 cm: √(30 × 0.1) / 0.2 = 8.66 V/m, and 8.66 / 377 = 0.023 A/m.
@pytest.mark.parametrize(
    "table",
    [
        f"{MPE}|{E}|{H}|Limit (V/m) // 11b|2437|18|2|8.66|0.023|61",
        f"{MPE}|Calculated E (V/m)|B (µT) // 11b|2437|18|2|8.7|0.029",
        f"Mode|Frequency (MHz)|EIRP (W)|Distance (m)|{E}|Reference level (V/m) // 11b|2437|0.1|0.2|8.66|61",
        f"{MPE}|{E} // 11b|2437|18|2|2.1",
    ],
)
def test_a_calculated_field_does_not_take_the_place_of_the_power(table):
    assert [(row["method"], round(row["eirp_dbm"], 2)) for row in rows_of(tabbed(table))] == [("mpe", 20)]


@pytest.mark.parametrize(
    "limits",
    [
        f"Limits // Frequency range (MHz)|{E}|{H} // 0.3-3.0|614|1.63",
        f"Reference levels // Frequency range|{E}|B-field (µT) // 10-400 MHz|28|0.092 // 2-300 GHz|61|0.20",
        f"RF field strength limits // Frequency range (MHz)|{E}|Period (minutes) // 10-20|27.46|6 // 48-300|22.06|6",
        "15.249 limits // Frequency (MHz)|Field strength (mV/m) // 902-928|50 // 2400-2483.5|50",
        "SAR limits // Exposure|Whole body (W/kg)|Head 1g (W/kg) // General|0.08|1.6 // Occupational|0.4|8",
    ],
)
def test_a_table_of_limits_holds_no_measured_values(limits):
    assert [row["method"] for row in rows_of(tabbed(f"{limits} // {MPE} // 11b|2437|18|2"))] == ["mpe"]


def test_a_calculated_field_above_ours_is_a_question():
    table = tabbed(f"{MPE}|{E} // 11b|2437|18|2|17.32")
    (row,) = rows_of(table, answers={only_question(table).key: "table"})
    assert row["eirp_dbm"] == pytest.approx(26.02, abs=0.01)


def test_a_row_with_only_a_field_is_measured_among_rows_with_a_power():
    rows = rows_of(tabbed(f"{MPE}|{E}|{H} // 11b|2437|18|2|8.66|0.023 // NFC|13.56|-|-|3|0.1"))
    assert [row["method"] for row in rows] == ["mpe", "measured-field"]


def test_a_field_from_a_test_site_gives_an_eirp():
    """(2.5 V/m × 3 m)² / 30 is 1.875 W."""
    table = tabbed(ASKED["a field at a test site's distance"][0])
    (row,) = rows_of(table, answers={"field-distance": "site"})
    assert (row["eirp_dbm"], row["distance_cm"]) == (pytest.approx(32.73, abs=0.01), 20)


def test_a_field_in_db_stays_a_radiated_reading():
    (row,) = rows_of(tabbed("Frequency (MHz)|E-field (dBµV/m)|Distance (m) // 915|95.23|3"))
    assert (row["method"], round(row["eirp_dbm"], 1)) == ("mpe", 0)


def test_a_value_is_not_moved_to_a_shorter_distance_unasked():
    table = tabbed(f"{KHZ}|Distance (cm)|{H} // 128|30|0.2")
    assert only_question(table, distance_cm=Decimal(20)).key == "measured-farther"


def test_a_power_beside_a_sar_is_not_judged_at_20_cm_unasked():
    table = tabbed(f"Band|Reported SAR 1g (W/kg) // LTE B2|1.5 // {MPE} // BLE|2440|10|0")
    assert only_question(table).key == "close"
    assert [row["distance_cm"] for row in rows_of(table, answers={"close": "contact"})] == [20, 0.5]


def merged(first, second, **answers):
    table = read_table(tabbed(second), TableChoices(answers=answers))
    return merge(table, evaluation_of(tabbed(first))).evaluation


AT_A = f"{KHZ}|Position|{H} // 128|A|0.9"


@pytest.mark.parametrize(
    ("second", "answers", "expected"),
    [
        (AT_A, {}, [(None, 0.9)]),
        (f"{KHZ}|Position|{H} // 128|B|0.2", {}, [(None, 0.9), (None, 0.2)]),
        (f"{KHZ}|{H} // 128|0.2", {}, [(None, 0.9), (None, 0.2)]),
        (f"{KHZ}|Position|{E} // 128|A|3", {}, [(3, 0.9)]),
        (f"{KHZ}|Position|{H} // 128|A|0.2", {"other-values": "both"}, [(None, 0.9), (None, 0.2)]),
        (f"{KHZ}|Position|{H} // 128|A|0.2", {"other-values": "replace"}, [(None, 0.2)]),
    ],
)
def test_a_second_paste_loses_no_value(second, answers, expected):
    assert_holds(merged(AT_A, second, **answers), [(0.128, 20, *pair) for pair in expected])


def test_a_value_replaces_another_only_when_that_is_the_answer():
    with pytest.raises(BadInput, match="other measured values"):
        merged(AT_A, f"{KHZ}|Position|{H} // 128|A|0.2")


def test_a_power_and_a_sar_never_replace_each_other():
    power, sar = f"{MPE} // 11b|2437|18|2", "Mode|Frequency (MHz)|Reported SAR 1g (W/kg) // 11b|2437|0.5"
    for first, second in ((power, sar), (sar, power)):
        assert {row.decided_by.method.id for row in evaluate(merged(first, second)).regimes[0].rows} == {
            "mpe",
            "measured-sar",
        }


def test_a_value_keeps_its_own_distance_in_a_nearer_device():
    device = override(evaluation_of(tabbed(f"{MPE} // 11b|2437|18|2")), distance_cm=Decimal(15))
    paste = tabbed(f"{KHZ}|Distance (cm)|{H} // 128|20|0.2")
    with pytest.raises(BadInput, match=r"measured at 20 cm\. It does not apply at this device's 15 cm"):
        merge(read_table(paste), device)
    after = merge(read_table(paste, TableChoices(answers={"measured-farther": "table"})), device).evaluation
    assert [row.distance_cm for row in evaluate(after).regimes[0].rows] == [15, 20]
