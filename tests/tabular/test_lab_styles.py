"""Tables in the styles of real labs, each of which could be read too low. The figures are made up."""

from decimal import Decimal

import pytest

from labmpe.exposure import BadInput
from labmpe.tabular.ledger import TableChoices
from labmpe.tabular.table import read_table
from tests.tabular.samples import eirps_of, evaluation_of, rows_of, tabbed

HEAD = "Mode|Frequency (MHz)"
PLAIN = f"{HEAD}|Power (dBm)|Gain (dBi)"


def eirps(table, **choices):
    return [eirp for _, eirp in eirps_of(tabbed(table), **choices)]


def notes(table, **choices):
    return " ".join(map(str, read_table(tabbed(table), TableChoices(**choices)).ledger.notes))


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (f"{HEAD}|Level dB(mW)|Gain dB(i) // b|2412|20|2", [22]),
        (f"{HEAD}|Power dB(W)|Gain (dBi) // b|2412|2|2", [34]),
        (f"{HEAD}|P (mW)|G (numeric) // b|2412|100|2", [23.01]),
        (f"{HEAD}|Power|Gain // b|2412|20 dBm (100 mW)|3 dBi (2.0)", [23]),
        (f"{PLAIN} // b|2412|19.5 (Note 1)|2", [21.5]),
        (f"{PLAIN}|Duty cycle // GPRS|824.2|33|1|1:8", [24.97]),
        (f"{PLAIN}|Array gain (dB)|NTX // ac|5180|20|3|3.01|2", [26.01]),
        (f"{PLAIN}|Beamforming gain (dB) // ac|5180|20|3|3", [26]),
        (f"{HEAD}|Power (dBm)|DG (dBi)|Array gain (dB) // ac|5180|20|6|3", [26]),
        (f"{PLAIN}|Tune-up EIRP (dBm) // b|2412|20|2|23.5", [23.5]),
        (f"{HEAD}|EIRP (dBm)|Tune-up EIRP (dBm) // b|2412|20|21.5 // g|2412|-|23", [21.5, 23]),
        (f"{HEAD}|EIRP (dBm) // b|2412|20±1", [21]),
        (f"{HEAD}|EIRP (dBm)|Tune-up EIRP (dBm) // b|2412|20|20±1", [21]),
        (f"{PLAIN}|Cable loss (dB)|Power at antenna (dBm) // b|2412|17|3|1|16", [19]),
        (f"{HEAD}|Ant 1 (dBm)|Ant 2 (dBm)|DG (dBi) // n|2412|17±1|17±1|3", [24.01]),
        (f"{HEAD}|Chain I (dBm)|Chain II (dBm)|DG (dBi) // n|2412|20|20|0", [23.01]),
        (f"{HEAD}|NTX|Power per chain (dBm)|DG (dBi) // n|2437|4|20|5", [31.02]),
        (f"{HEAD}|Frame-average tune-up (dBm)|Duty cycle (%)|Gain (dBi) // GSM|824.2|24|12.5|2", [26]),
        (f"{PLAIN}|Power Level|Power Class // b|2412|20|2|5|3", [22]),
        (f"{PLAIN}|zulässige Leistung [dBm]|許容値 [dBm] // b|2412|18|2|20|30", [20]),
        (
            f"{HEAD}|SISO Ant 1 (dBm)|MIMO Ant 1 (dBm)|MIMO Ant 2 (dBm)|DG (dBi) // b|2412|20|||2 // n|2412||21|21|2",
            [22, 26.01],
        ),
        (
            "Channel|Frequency|Chain 0|Chain 1|Total|Power|DG // ||Meas|Meas|Corr'd|Limit| // ||Power|Power|Power|| // "
            "|(MHz)|(dBm)|(dBm)|(dBm)|(dBm)|(dBi) // Low|5180|14|14|17.01|24|3",
            [20.01],
        ),
    ],
)
def test_every_column_that_bears_on_the_eirp_counts_and_no_other(table, expected):
    assert eirps(table) == expected


@pytest.mark.parametrize(
    ("table", "eirp"),
    [
        (f"{HEAD}|Reading (dBm)|Cable loss (dB)|Atten. loss (dB)|Result (dBm)|Gain (dBi) // b|2412|5|1|10|16|2", 18),
        (f"{HEAD}|Measured (dBm)|Cable loss (dB)|Output power (dBm)|Gain (dBi) // b|2412|15|1.5|16.5|2", 18.5),
        (f"{HEAD}|Conducted power (dBm)|Duty factor (dB)|Total power (dBm)|Gain (dBi) // b|2412|14|1|15|2", 17),
        (f"{HEAD}|Reading (dBm)|Correction factor (dB)|Gain (dBi)|EIRP (dBm) // LTE|1880|-15|31|9|25", 25),
    ],
)
def test_an_instrument_s_reading_and_the_set_up_s_losses_yield_to_their_result(table, eirp):
    assert eirps(table) == [eirp]
    assert "not read" in notes(table)


@pytest.mark.parametrize(
    ("table", "named", "outcomes"),
    [
        (f"{PLAIN}|Path loss (dB) // b|2412|16|2|11", "Path loss", {"included": [18], "add": [29], "device": [7]}),
        (f"{HEAD}|Reading (dBm)|Attenuator (dB)|Gain (dBi) // b|2412|6|10|2", "Attenuator", {"add": [18]}),
        (f"{HEAD}|Left (dBm)|Right (dBm)|DG (dBi) // n|2412|20|20|0", "Right", {"sum": [23.01]}),
        (f"{HEAD}|Power H (dBm)|Power V (dBm)|DG (dBi) // n|5800|20|20|0", "Power V", {"sum": [23.01]}),
        (f"{HEAD}|EIRP Ant 1 (dBm)|EIRP Ant 2 (dBm) // n|2412|20|20", "Ant 2", {"sum": [23.01], "highest": [20]}),
        (f"{HEAD}|Power (dBm)||DG (dBi) // n|2412|20|20|0", "Column D", {"sum": [23.01]}),
        (f"{HEAD}|ERP/EIRP (dBm) // LTE|824.7|22 // LTE|1880|25", "EIRP or an ERP", {"by-band": [24.15, 25]}),
        (
            f"{HEAD}|Antenna|Power (dBm)|DG (dBi) // 11N20MIMO|2412|Ant1|13|3 // ||Ant2|13|3",
            "together",
            {"together": [19.01], "apart": [16, 16]},
        ),
        (f"{PLAIN} // n|2412|17|3 // Specification||30|", "Specification", {"closing": [20], "reading": [20, 33]}),
        (
            f"{HEAD}|NTX|Chain 1 (dBm)|Chain 2 (dBm)|DG (dBi) // n|5800|4|20|20|0",
            "4 chains",
            {"all": [26.02], "these": [23.01]},
        ),
        (f"{PLAIN}|Tune-up (dBm) // b|2412|17|2|18 // g|2412|15|2|", "blank", {"yes": [20, 20], "no": [17, 20]}),
        (f"{PLAIN} // b|2412|10|2 // Max||20|", "“Max”", {"reading": [12, 22], "closing": [12]}),
    ],
)
def test_what_could_be_read_too_low_is_asked_about(table, named, outcomes):
    with pytest.raises(BadInput, match=named):
        evaluation_of(tabbed(table))
    (key,) = read_table(tabbed(table)).ledger.questions
    assert {answer: eirps(table, answers={key: answer}) for answer in outcomes} == outcomes


@pytest.mark.parametrize(
    "table",
    [
        f"{HEAD}|Distance (m)|EIRP (dBm) // X|60480|3|39",
        f"Radiated power, distance 3 m // {HEAD}|EIRP (dBm) // X|60480|39",
    ],
)
def test_a_test_site_s_distance_is_not_taken_for_the_separation_unasked(table):
    with pytest.raises(BadInput, match="separation distance"):
        evaluation_of(tabbed(table))
    ((key, question),) = read_table(tabbed(table)).ledger.questions.items()
    assert [rows_of(tabbed(table), answers={key: answer})[0]["distance_cm"] for answer in question.options] == [300, 20]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (f"{PLAIN} // Min|2412|10|2 // Max|2412|20|2", [12, 22]),
        (f"{PLAIN} // b|2412|10|2 // b|2437|20|2 // Max|2437|20|2", [12, 22]),
        (f"{PLAIN} // b|2412|20|2 // Power limit off|2412|25|2 // Limit||30|", [22, 27]),
        (f"{PLAIN} // Ant 1|2412|20|2 // Ant 2||20| // Total||23.01|", [22, 22, 25.01]),
        ("Mode|Band (MHz)|Power (dBm)|Gain (dBi) // Worst case|2400-2483.5|20|2", [22]),
    ],
)
def test_a_row_with_the_highest_power_is_no_closing_row(table, expected):
    assert eirps(table) == expected


@pytest.mark.parametrize(
    "closing",
    ["FCC limit|2412|30|6", "Grenzwert||20|", "Margin||19|", "平均||17|", "Uncertainty||±1 dB|"],
)
def test_a_limit_or_a_summary_under_the_powers_is_no_reading(closing):
    assert eirps(f"{PLAIN} // n|2412|17|3 // {closing}") == [20]


@pytest.mark.parametrize(
    "table",
    [
        "Mode|Port 1 (dBm)|DG (dBi) // 802.11b_1TX|-|- // 2412MHz|20|2",
        "Mode|Power (dBm)|Gain (dBi) // 802.11b 2412MHz|20|2",
        "Mode|Channel|Power (dBm)|Gain (dBi) // 11B|2412|20|2",
        "Mode|Channel|Power (dBm)|Gain (dBi) // 11B|2412 MHz|20|2",
        "Channel|Frequency (MHz)|EIRP (dBm) // Test Mode:|802.11b // 1|2412|22",
        "Channel|Frequency (MHz)|EIRP (dBm) // ||802.11b // 1|2412|22",
    ],
)
def test_mode_and_frequency_are_found_where_labs_put_them(table):
    (row,) = rows_of(tabbed(table))
    assert (row["mhz"], row["eirp_dbm"]) == (2412, 22)
    assert "11b" in row["mode"].lower() and "2412" not in row["mode"]


@pytest.mark.parametrize(
    "table",
    [
        "Mode|EIRP (dBm) // 5G NR|23",
        "Radio|Band|EIRP (dBm) // 4G/5G|B99|23",
        "Mode|Channel|EIRP (dBm) // LTE|2450|23",
    ],
)
def test_a_cellular_generation_or_channel_number_gives_no_frequency(table):
    assert rows_of(tabbed(table)) == []
    assert [row["limit_mhz"] for row in rows_of(tabbed(table), band_mhz=(Decimal(663), Decimal(698)))] == [663]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (f"{HEAD}|Leistungsgrenzwert [dBm]|Gain (dBi) // b|2412|20|2", "No column of powers"),
        (f"{HEAD}|标准要求(dBm)|Gain (dBi) // b|2412|20|2", "No column of powers"),
        (f"{HEAD}|Power per chain (dBm)|DG (dBi) // n|2412|20|2", "number of chains"),
    ],
)
def test_a_column_that_is_no_whole_reading_is_refused(table, cause):
    with pytest.raises(BadInput, match=cause):
        evaluation_of(tabbed(table))
