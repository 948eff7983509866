"""What stands around a table: sentences with no figure, and numbers with no unit.

The tables and notes are made up, and model-labelled with the exposure that a careful engineer would use.
"""

import json
from pathlib import Path

import pytest

from labmpe.exposure import BadInput
from labmpe.tabular.ledger import TableChoices
from labmpe.tabular.table import read_table
from tests.tabular.samples import docx_of, only_question, rows_of, tabbed, xlsx

HEAD = "Mode|Frequency (MHz)"
PLAIN = f"{HEAD}|Power (dBm)|Gain (dBi)"
ONE = f"{PLAIN} // 11b|2412|20|3"


def lines_of(name):
    return Path(__file__).with_name(name).read_text(encoding="utf-8").splitlines()


TABLES = [json.loads(line) for line in lines_of("annotated_tables.jsonl")]


def exposure(source, **choices):
    """The highest EIRP and the shortest distance."""
    rows = rows_of(tabbed(source) if isinstance(source, str) else source, **choices)
    return round(max(row["eirp_dbm"] for row in rows), 2), min(row["distance_cm"] for row in rows)


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table["name"])
def test_a_table_gives_the_engineer_s_exposure_or_a_question(table):
    try:
        rows = rows_of(tabbed(table["text"]))
    except BadInput:
        assert table["may_ask"]
    else:
        assert len(rows) >= table["rows"]
        assert exposure(table["text"]) == pytest.approx((table["eirp_dbm"], table["distance_cm"]), abs=0.05)


@pytest.mark.parametrize("note", lines_of("harmless_notes.txt"))
def test_a_harmless_note_raises_no_question(note):
    assert exposure(f"{note} // {ONE}") == (23, 20)


@pytest.mark.parametrize(
    ("table", "answer", "expected"),
    [
        (f"Uplift|2 //  // {ONE}", "add", (25, 20)),
        (f"Site offset: 10.5 // {ONE}", "add", (33.5, 20)),
        (f"Correction // 1.5 // {ONE}", "add", (24.5, 20)),
        (f"Zuschlag: 2,0 // {HEAD}|Target (dBm)|Gain (dBi) // 11b|2412|20|3", "add", (25, 20)),
        (f"{PLAIN}|Remark // 11b|2412|21|3| // 11g|2437|20|3|+2 in US", "add", (25, 20)),
        (f"Bluetooth earbud // {ONE}", "use", (23, 0.5)),
        (f"{ONE} // Das Gerät wird am Körper getragen.", "use", (23, 0.5)),
        (f"{HEAD}|NTX|Power (dBm)|DG (dBi) // 11n|2412|2|20|3 // * each transmitter", "each", (26.01, 20)),
        (f"{HEAD}|Field at 3 m (dBuV/m) // FSK|433.92|95.23 // These were in fact taken at 10 m.", "use", (10.46, 20)),
        (f"{ONE} // Add the beamforming gain.", "no", (23, 20)),
    ],
)
def test_the_answer_is_applied(table, answer, expected):
    assert exposure(table, answers={only_question(tabbed(table)).key: answer}) == expected


@pytest.mark.parametrize("line", ["No. of PAs|4", "R = 10", "Level: x2"])
def test_a_count_a_symbol_or_a_factor_is_not_offered_as_decibels(line):
    assert list(only_question(tabbed(f"{line} // {ONE}")).options) == ["no"]


@pytest.mark.parametrize(
    ("note", "covering", "expected"),
    [
        ("The tolerance is not included.", f"{PLAIN}|Tolerance (dB) // 11b|2412|20|3|1", (24, 20)),
        ("Bluetooth headset", f"{PLAIN}|Distance (mm) // 11b|2412|20|3|10", (23, 1)),
        ("Number of antennas|2", f"{HEAD}|Ant 1 (dBm)|Ant 2 (dBm)|DG (dBi) // 11n|2412|20|20|3", (26.01, 20)),
        ("Reduced power", f"{ONE} // Full power // {PLAIN} // 11b|2412|22|3", (25, 20)),
    ],
)
def test_a_note_is_a_question_only_if_the_rows_do_not_allow_for_it(note, covering, expected):
    assert note.replace("|", " ") in only_question(tabbed(f"{note} // {ONE}")).text
    assert exposure(f"{note} // {covering}") == expected


def test_a_power_that_is_headed_as_without_its_tolerance_needs_one():
    heading = f"{HEAD}|Power excl. tolerance (dBm)|Gain (dBi)"
    assert "excl. tolerance" in only_question(tabbed(f"{heading} // 11b|2412|20|3")).text
    assert exposure(f"{heading}|Tolerance (dB) // 11b|2412|20|3|1.5") == (24.5, 20)


def test_a_label_may_say_per_chain_but_a_choice_of_antennas_does_not():
    assert only_question(tabbed(f"{PLAIN} // 11n (per chain)|2412|20|3")).key.startswith("per-chain")
    assert exposure(f"{PLAIN}|Antenna // 11b|2412|20|3|Ant 1/Ant 2") == (23, 20)


def test_a_distance_that_the_engineer_gives_settles_a_worn_device():
    assert not read_table(tabbed(f"Bluetooth earbud // {ONE}"), TableChoices(distance_cm=1)).ledger.questions


def test_each_doubt_in_one_cell_needs_its_own_answer():
    table = tabbed(f"{ONE} // The tolerance is not included. An external amplifier is fitted.")
    first, second = read_table(table).ledger.open_questions
    assert "amplifier" in only_question(table, answers={first.key: "no"}).text
    assert exposure(table, answers={first.key: "no", second.key: "no"}) == (23, 20)


def test_notes_on_another_sheet_and_in_a_report_are_read_too():
    rows = [line.split("|") for line in ONE.split(" // ")]
    assert "Uplift 2" in only_question(xlsx({"Cover": [["Uplift", 2]], "Power": rows})).text
    assert "amplifier" in only_question(docx_of("An external amplifier is fitted.", ONE)).text


def test_a_form_s_unticked_boxes_and_counts_of_accessories_raise_no_question():
    cover = "Category|☐ Portable // |☒ Mobile // Accessory|Brand|Qty // Adapter|Ktec|2"
    assert exposure(f"{cover} //  // {ONE}") == (23, 20)


def test_a_note_on_the_readings_that_is_not_understood_is_pointed_out():
    (note,) = read_table(tabbed(f"{ONE} // The power is trimmed by the zorblax.")).ledger.notes
    assert "zorblax" in str(note)
    assert not read_table(tabbed(f"{ONE} // The gain is declared by the applicant.")).ledger.notes


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (f"{ONE} // These are the European settings; the US firmware runs at full power.", "US firmware"),
        (f"{ONE} // Shipping units have a zorblax.", "zorblax"),
        (f"{PLAIN}|Remark // 11b|2412|20|3|only with the zorblax off", "zorblax"),
        (f"{ONE} // 注：量产机型另有安排。", "量产"),
    ],
)
def test_the_preview_asks_about_any_sentence_that_it_does_not_understand(table, words):
    question = only_question(tabbed(table), asks_about_notes=True)
    assert words in question.text
    assert exposure(table, asks_about_notes=True, answers={question.key: "no"}) == exposure(table) == (23, 20)
    another = f"{table} // The quibble is frobbed."
    assert "quibble" in only_question(tabbed(another), asks_about_notes=True, answers={question.key: "no"}).text


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (f"{PLAIN}|Remark // 11b|2412|18|3| // 11b|2437|12|3|PA off", "PA off"),
        (f"{PLAIN}|Result // 11b|2412|18|3|Pass // 11b|2437|8|3|Invalid", "Invalid"),
        (f"{PLAIN}|비고 // 11b|2412|18|3|감쇠기 미보정", "미보정"),
    ],
)
def test_the_preview_asks_about_a_short_remark_in_a_row(table, words):
    assert words in only_question(tabbed(table), asks_about_notes=True).text


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (f"Power spectral density // {ONE}", "part of the bandwidth"),
        (f"Maximum power spectral density // {ONE}", "part of the bandwidth"),
        pytest.param(
            ONE + "".join(f" // B{n} back-off|2412|15|3" for n in range(101)), "not have the highest", id="many labels"
        ),
        (f"{PLAIN} // 11ax per RU26|5180|9|4", "part of the bandwidth"),
        (f"Minimum output power // {ONE}", "not have the highest"),
        (f"{HEAD}|Min. power (dBm)|Gain (dBi) // 11a|5180|7|4", "not have the highest"),
        (f"{HEAD}|Power (dBm)|Average gain (dBi) // 11a|5180|17|-2", "not have the highest"),
        (f"{PLAIN} // LTE B4 (power back-off, sensor on)|1732.5|15|2", "not have the highest"),
        (f"{ONE} // Measured at low power setting.", "not have the highest"),
        (f"{PLAIN} // 11b|2412|18|0 // Antenna gain not included.", "missing from"),
        (f"{PLAIN} // 11a|5180|18|3 // 11ac 80+80 segment 1|5210|18|3", "one of several"),
        (f"{PLAIN} // LoRa|915|20|3 // (W)||1|", "higher power"),
        (f"{PLAIN}|Qty // Zigbee|2440|18|3|2", "Qty"),
    ],
)
def test_a_title_heading_or_label_that_names_less_than_the_highest_is_a_question(table, words):
    assert words in only_question(tabbed(table)).text


@pytest.mark.parametrize(
    "table",
    [
        f"{PLAIN} // LTE B4|1732.5|20|3 // LTE B4 (power back-off)|1732.5|15|3",
        f"{HEAD}|Min. power (dBm)|Max. power (dBm)|Gain (dBi) // 11a|5180|17|20|3",
        f"Output power and PSD // {ONE}",
        f"{PLAIN} // 11ac 80+80 segment 1+2|5210|20|3",
        f"{PLAIN}|Qty // Zigbee|2440|20|3|1",
        f"{ONE} // The antenna gain is not included in the conducted power.",
    ],
)
def test_it_is_no_question_where_the_highest_is_there_too(table):
    assert exposure(table) == (23, 20)


def test_many_such_notes_are_one_question_that_marks_them_all():
    notes = " // ".join(f"The {'z' * n}orblax is frobbed." for n in range(1, 9))
    ledger = read_table(tabbed(f"{ONE} // {notes}"), TableChoices(asks_about_notes=True)).ledger
    (question,) = ledger.open_questions
    assert "marks 3 more" in question.text
    assert [entry.fate for entry in ledger.entries.values()].count("asked") == 8
    assert "3 more notes" in str(list(read_table(tabbed(f"{ONE} // {notes}")).ledger.notes)[-1])
