"""Every figure is used, checked, set aside for a reason, or asked about. The figures are made up."""

from decimal import Decimal

import pytest
from openpyxl.comments import Comment

from labmpe.exposure import BadInput
from labmpe.tabular.ledger import Fate, TableChoices
from labmpe.tabular.table import read_table
from tests.tabular.samples import RESULT, evaluation_of, only_question, rows_of, tabbed, xlsx

HEAD = "Mode|Frequency (MHz)"
PLAIN = f"{HEAD}|Power (dBm)|Gain (dBi)"
ONE = f"{PLAIN} // 11b|2412|20|3"
NO_GAIN = f"{HEAD}|Power (dBm) // 11b|2412|20"
TWO_BANDS = f"{NO_GAIN} // 11a|5180|20"


def beside(heading, cell):
    return f"{PLAIN}|{heading} // 11b|2412|20|3|{cell}"


def eirps(table, **choices):
    return [round(row["eirp_dbm"], 2) for row in rows_of(tabbed(table), **choices)]


def distances(table, **choices):
    return [row["distance_cm"] for row in rows_of(tabbed(table), **choices)]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (beside("Return loss (dB)", 10), [23]),
        (beside("Cable length (cm)", 15), [23]),
        (beside("Temperature (°C)", 25), [23]),
        (beside("PSD (dBm/MHz)", 29), [23]),
        (beside("Remark", "retest 2024-01-03"), [23]),
        (beside("± (dB)", 2), [25]),
        (beside("Deviation (dB)", "±2"), [25]),
        (beside("Tune-up tolerance (dBm)", 2), [25]),
        (beside("Tolerance", "-3~+2"), [25]),
        (beside("Upper/lower tolerance (dB)", 2), [25]),
        (beside("Tolerance (dB)|Gain tolerance (dB)", "2|0.5"), [25.5]),
        (beside("許容差(dB)", 2), [25]),
        (f"{HEAD}|Power (W)|Tolerance (%)|Gain (dBi) // FM|450|5|20|0", [37.78]),
        (f"{HEAD}|Power (W)|Tolerance (W)|Gain (dBi) // FM|450|5|1|0", [37.78]),
        (f"{HEAD}|Power (W)|Tolerance|Gain (dBi) // FM|450|5|+20%/-80%|0", [37.78]),
        (f"{ONE} // Note: tune-up tolerance is ±2 dB", [25]),
        (f"{ONE} // Tune-up tolerance +2/-1 dB", [25]),
        (f"{ONE} // 備考：許容差は±2dB", [25]),
        (f"{ONE} // 注：发射功率容差 ±2 dB", [25]),
        (f"{ONE} // Tolerance (dB)|2", [25]),
        (f"{ONE} // Tolerance||±2|", [25]),
        (f"{ONE} // Band|Tolerance (dB) // 2.4 GHz|2", [25]),
        (f"{ONE} // Max. tune-up power (dBm)|22", [25]),
        (f"{ONE} // Mode|Target (dBm)|Tolerance (dB) // 802.11b|21|1", [25]),
        (f"{ONE} // Note: the measurement uncertainty is ±1.5 dB", [23]),
        (f"{ONE} // Note: the limit is 30 dBm, since the gain is less than 6 dBi", [23]),
        (f"{ONE} // Note: the power limit is reduced to 29.2 dBm. ERP = EIRP - 2.15 dB", [23]),
        (f"{ONE} // Limit test sample 2|2437|22|3", [23, 25]),
        (f"{ONE} // Cable loss of 11 dB was entered as an offset", [23]),
        (f"{HEAD}|Max tune-up (dBm)|Gain (dBi) // 11b|2412|22|3 // Note: tolerance ±2 dB", [25]),
        (f"Antenna gain: 5 dBi/3 dBi // {NO_GAIN}", [25]),
        (f"Antenna gain: 5/3 dBi // {NO_GAIN}", [25]),
        (f"Output of the AB-12 (antenna gain 5 dBi, rubber duck) // {NO_GAIN}", [25]),
        (f"Antenna gain: 2.4 GHz 3 dBi, 5 GHz 6 dBi // {TWO_BANDS}", [23, 26]),
        (f"Band|Gain (dBi) // 2400-2500 MHz|3 // U-NII-1|6 // {TWO_BANDS}", [23, 26]),
        (f"Gain: 3 dBi // {NO_GAIN} // Gain: 8 dBi // {HEAD}|Power (dBm) // 11a|5180|20", [23, 28]),
        (f"{NO_GAIN} // Note: gain 8 dBi // {HEAD}|Power (dBm) // 11a|5180|20 // Note: gain 3 dBi", [28, 23]),
        (f"{HEAD}|Power (dBm)|2.4G gain (dBi)|5G gain (dBi) // 11b|2412|20|2|8 // 11a|5180|20||8", [22, 28]),
        (f"{HEAD}|Power (dBm)|Antenna // 11b|2412|20|Dipole 5 dBi", [25]),
        (f"{HEAD}|Paths|Power per path (dBm)|DG (dBi) // 11n|2412|4|20|3", [29.02]),
        (f"{HEAD}|NTX|Power per chain (dBm)|DG (dBi) // 11n|2412|1/2/4|20|3", [29.02]),
        (f"{HEAD}|Chain 0 (dBm)||Chain 1 (dBm)|DG (dBi) // 11n|2412|20||20|3", [26.01]),
        (f"{HEAD}|Ant 0 (dBm)|Ant 1 (dBm)|Duty factor (dB)|Total (dBm)|DG (dBi) // n|2412|20|20|0.5|23.51|3", [26.51]),
        (f"{HEAD}|Power at 3.0 V (dBm)|Power at high voltage (dBm)|Gain (dBi) // 11b|2412|20|20|3", [23]),
        (f"{HEAD}|Normal voltage (dBm)|High voltage (dBm)|Gain (dBi) // 11b|2412|20|22|3", [25]),
        (f"{HEAD}|Power incl. duty cycle (dBm)|Duty cycle (%)|Gain (dBi) // GSM|850|24|12.5|3", [27]),
        (f"{PLAIN}|EIRP (dBm)|EIRP (W) // 11b|2412|19.96|2.64|23|0.18", [22.6]),
        (f"{PLAIN} // FM|136.025|37|0", [37]),
        (f"Measured at 10 m // {HEAD}|Field strength (dBuV/m) // X|915|100", [15.23]),
    ],
)
def test_what_is_clear_is_read_with_no_question(table, expected):
    assert eirps(table) == expected


@pytest.mark.parametrize(
    ("table", "cm"),
    [
        (f"Minimum test separation distance: 5 mm // {ONE}", 0.5),
        (f"{ONE} // Separation distance (mm)|5", 0.5),
        (f"{ONE} // Position|Distance (mm) // Front|5 // Back|10", 0.5),
        (f"Separation distance: 15-25 cm // {ONE}", 15),
        (f"Separation distance: 1/2 inch // {ONE}", 1.27),
        (f"距離：5ミリ // {ONE}", 0.5),
        (f"Separation of 25 cm from the body // {ONE}", 25),
        (beside("Distance (mm)", "<5"), 0.5),
        (beside("Distance (mm)", 0), 0.5),
        (beside("Body spacing (mm)", 5), 0.5),
        (beside("Distance (ft)", 2), 60.96),
        (beside("Distance (inch)", 8), 20.32),
        (beside("Antenna-to-antenna distance (cm)", 50), 20),
        (f"Test distance: 3 m // {ONE}", 20),
    ],
)
def test_a_distance_is_applied_where_it_is_the_separation(table, cm):
    assert distances(table) == [cm]


@pytest.mark.parametrize(
    ("table", "outcomes"),
    [
        (beside("Spread (dB)", 2), {"tolerance": [25], "setup-loss": [25], "cable-loss": [21], "ignored": [23]}),
        (beside("Zuschlag", 1.5), {"tolerance": [24.5]}),
        (beside("Tolerance incl. uncertainty (dB)", 2), {"tolerance": [25]}),
        (beside("Manufacturer spec. (dBm)", 22), {"tune-up": [25], "ignored": [23]}),
        (beside("Max power setting (dBm)", 22), {"tune-up": [25]}),
        (beside("EIRP (dBm)", 26), {"table": [26], "ours": [23]}),
        (beside("Power (mW)", 400), {"table": [29.02]}),
        (beside("Remark", "with 9 dBi Yagi"), {"use": [29], "no": [23]}),
        (beside("Remark", "max 22 dBm"), {"use": [25]}),
        (beside("Remark", "retest: 21.4"), {"no": [23]}),
        (beside("Scaling factor", 1.26), {"included": [23]}),
        (f"{ONE} // Note: production units may be 25 % higher", {"use": [23.97]}),
        (beside("Duty factor (dB)", 0.5), {"add": [23.5], "included": [23]}),
        (beside("Duty cycle (%)", "0.99"), {"numeric": [22.96]}),
        (beside("Duty cycle", 50), {"%": [19.99], "ignored": [23]}),
        (beside("Min. duty cycle (%)", 10), {"ignored": [23]}),
        (beside("Measurement cable loss (dB)", 3), {"add": [26], "device": [20]}),
        (beside("Cable loss", 3), {"included": [23]}),
        (f"{beside('Cable loss (dB)', 3)} // Note: the gain includes the cable loss", {"included": [23]}),
        (f"{beside('Duty cycle (%)', 50)} // Note: the powers are time-averaged", {"time-averaged": [23]}),
        (f"{HEAD}|Chain 0 (dBm)|Chain 1 (dBm)|Total (dBm)|DG (dBi) // 11n|2412|20||26|3", {"table": [29]}),
        (f"{HEAD}|Ant 0 (dBm)|Ant 1 (dBm)|Tune-up (dBm)|DG (dBi) // 11n|2412|20|20|21|3", {"each": [27.01]}),
        (f"{HEAD}|Power per chain (dBm)|DG (dBi) // 11n MIMO|2412|20|3", {"4": [29.02]}),
        (f"{HEAD}|Antenna|Power (dBm)|DG (dBi) // 11n|2412|Ant 1|20|3 // ||Ant 2|20|", {"together": [26.01]}),
        (f"Ant 1 // {ONE} // Ant 2 // {ONE}".replace("Gain", "DG"), {"together": [26.01], "apart": [23, 23]}),
        (f"{HEAD}|Peak power (MW)|Gain (dBi) // Pulse|3000|1|0", {"MW": [90], "mW": [0]}),
        (f"{ONE} // Note: the booster gives 3 dB", {"add": [26], "no": [23]}),
        (f"{ONE} // Note: a 10 dB attenuator must be included", {"add": [33]}),
        (f"{ONE} // Note: the highest conducted power is 200 mW", {"use": [26.01]}),
        (f"{ONE} // Note: antennas with a gain of up to 6 dBi may be used", {"use": [26]}),
        (f"{ONE} // Note: tune-up tolerance of 2", {"use": [25]}),
        (f"{ONE} // Note: add 2 to all values for tune-up", {"no": [23]}),
        (f"{ONE} // Note: the antenna gain is in dBd", {"no": [23]}),
        (f"{ONE} // Note: gains are relative to a dipole.", {"no": [23]}),
        (f"{ONE} // Duty cycle: 10 %", {"use": [13], "no": [23]}),
        (f"{ONE} // Aufschlag||2|", {"no": [23]}),
        (f"{ONE} // Vezuku|||1 dB", {"add": [24]}),
        pytest.param(f"{ONE} // Note: {'and so on ' * 110}tolerance ±2 dB", {"no": [23]}, id="a very long note"),
        (f"{ONE} // Total||26|", {"reading": [23, 29], "closing": [23]}),
        (f"Taajuus|Teho|Vahvistus // 915|31.5|2.5 // {ONE}", {"no": [23]}),
    ],
)
def test_a_figure_that_could_raise_the_exposure_or_wrongly_lower_it_is_a_question(table, outcomes):
    with pytest.raises(BadInput, match=r"row \d"):
        evaluation_of(tabbed(table))
    (key,) = read_table(tabbed(table)).ledger.questions
    assert {answer: eirps(table, answers={key: answer}) for answer in outcomes} == outcomes


@pytest.mark.parametrize(
    ("table", "cm"),
    [
        (beside("Test distance (cm)", 300), 300),
        (beside("Operating distance (m)", 30), 3000),
        (beside("Position", "Body touch"), 0.5),
        (f"{ONE} // Note: the device is worn on the wrist.", 0.5),
        (f"Transmission distance 100 m // {ONE}", 10_000),
        (f"Antenna separation: 50 cm // {ONE}", 50),
        (f"{beside('Distance (cm)', 25)} // Note: worn at a distance of 5 mm", 0.5),
    ],
)
def test_a_distance_that_may_not_be_the_separation_is_a_question(table, cm):
    ((key, question),) = read_table(tabbed(table)).ledger.questions.items()
    taken, left = (distances(table, answers={key: answer})[0] for answer in question.options)
    assert taken == cm != left


def test_a_long_distance_is_not_filled_down_into_another_mode_unasked():
    table = f"{beside('Separation distance (cm)', 40)} // BLE|2440|19|3|"
    (key,) = read_table(tabbed(table)).ledger.questions
    assert [distances(table, answers={key: answer}) for answer in ("yes", "no")] == [[40, 40], [40, 20]]
    assert distances(table.replace("|40 ", "|5 ")) == [5, 5]


def test_a_title_s_gain_is_not_lent_to_another_band_s_table():
    table = f"WLAN 2.4 GHz // Gain: 3 dBi // {NO_GAIN} // WLAN 5 GHz // {HEAD}|Power (dBm) // 11a|5180|20"
    assert eirps(table) == [23]
    assert eirps(table, gain_dbi=Decimal(1)) == [23, 21]


def test_many_stray_figures_make_few_questions():
    notes = " // ".join(f"Note: stage {n} gives {n}.5 dB" for n in range(1, 30))
    ledger = read_table(tabbed(f"{ONE} // {notes}")).ledger
    assert len(ledger.open_questions) == 6
    assert (
        len(
            read_table(
                tabbed(f"{ONE} // {notes}"), TableChoices(answers={"other-figures": "each"})
            ).ledger.open_questions
        )
        == 29
    )


def test_every_cell_with_a_digit_has_its_fate():
    table = read_table(RESULT)
    (sheet,) = table.source.sheets
    fates = {
        cell: table.ledger.entries[sheet.spot(line, n)].fate
        for line in sheet.lines
        for n, cell in line.filled()
        if any(map(str.isdigit, cell))
    }
    assert [fates[cell] for cell in ("120", "20.59", "24.67", "37.67", "5")] == [
        Fate.USED,
        Fate.USED,
        Fate.CHECKED,
        Fate.CHECKED,
        Fate.SET_ASIDE,
    ]


ROWS = [line.split("|") for line in ONE.split(" // ")]


def test_other_sheets_names_comments_and_print_headers_are_read():
    def eirp_and_distance(sheets, change=None):
        (row,) = rows_of(xlsx(sheets, change))
        return row["eirp_dbm"], row["distance_cm"]

    def comment(book):
        book["S"]["C2"].comment = Comment("Tolerance ±2 dB", "")

    def print_header(book):
        book["S"].oddHeader.center.text = "Separation 5 mm"

    assert eirp_and_distance({"S": ROWS, "Notes": [["Tune-up tolerance (dB)", 1.5]]}) == (24.5, 20)
    assert eirp_and_distance({"Body 5mm": ROWS}) == (23, 0.5)
    assert eirp_and_distance({"S": ROWS}, comment) == (25, 20)
    assert eirp_and_distance({"S": ROWS}, print_header) == (23, 0.5)


def test_a_hidden_row_is_read_and_a_hidden_sheet_with_rows_of_its_own_is_a_question():
    def hide(book):
        book["Now"].row_dimensions[3].hidden = True
        book["Old"].sheet_state = "hidden"

    book = xlsx({"Now": [*ROWS, ["11g", 2437, 25, 3]], "Old": [ROWS[0], ["11n", 2462, 29, 3]]}, hide)
    with pytest.raises(BadInput, match="“Old” is hidden"):
        evaluation_of(book)
    assert [row["eirp_dbm"] for row in rows_of(book, answers={"hidden:Old": "no"})] == [23, 28]
    assert [row["eirp_dbm"] for row in rows_of(book, answers={"hidden:Old": "read"})] == [23, 28, 32]


@pytest.mark.parametrize("gain", ["Effective gain", "True gain", "Final gain", "Total gain", "实际增益", "System gain"])
def test_a_cable_loss_is_not_subtracted_unasked_from_a_gain_that_may_have_it_already(gain):
    table = f"{HEAD}|Power (dBm)|{gain} (dBi)|Cable loss (dB) // 11b|2412|26|12|3"
    key = only_question(tabbed(table)).key
    assert [eirps(table, answers={key: answer}) for answer in ("included", "device")] == [[38], [35]]
