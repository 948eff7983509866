"""What every layout must say. Figures come from the published appendices, or from the arithmetic beside them."""

import re

import pytest

from labmpe.exposure import evaluate
from labmpe.exposure.fileformat import validate
from reports.documents import LAYOUTS, Appendix, Lab, Particulars, render
from tests.documents.reading import page_of, tables_of, text_of, words_of
from tests.documents.samples import CHINESE_APPLICANT, NAMES, device, example, issued, mode, sample
from tests.exposure.strategies import random_device

every_layout = pytest.mark.parametrize("layout", LAYOUTS)


@every_layout
@pytest.mark.parametrize("appendix", [None, Appendix(start="5.10")])
def test_a_report_says_what_iso_17025_asks(layout, appendix):
    words = words_of(sample("eight-chains"), layout=layout, appendix=appendix, remarks="Sample 2 was not used.")
    for expected in (
        *("RF-2026-0007", "Rev. 02", "Example Test Laboratory", "1 Sample Road", "certificate 0000"),
        *(CHINESE_APPLICANT, "广东省深圳市", "Eight-chain enterprise access point", "XXX-EX8800", "Engineering sample"),
        *("23 Feb 2026", "2 Mar 2026 to 4 Mar 2026", "20 Mar 2026", "B. Approver Technical manager", "A. Preparer"),
        *("OET Bulletin 65", "Decision rule", "as the applicant declared them", "only for the item evaluated"),
        *("replaces Rev. 01, issued 9 Mar 2026. Reason: The antenna gain was corrected.", "Sample 2 was not used."),
        *("KDB 662911", "The output power is the average while transmitting", "Calculated minimum distance"),
    ):
        assert expected in words
    assert re.search("— End of [^—]+ —$", words)


@every_layout
def test_a_draft_is_marked_and_has_no_date_of_issue(layout):
    words = words_of(sample("b"), layout=layout, approver=None)
    assert "DRAFT" in words and "Not approved" in words
    assert "20 Mar 2026" not in words
    assert "DRAFT" not in words_of(sample("b"), layout=layout)


@every_layout
def test_no_other_labs_name_is_anywhere_in_the_file(layout):
    assert not re.search(b"(?i)sporton|veritas", render(sample("d"), issued(layout=layout), "html"))


@every_layout
@pytest.mark.parametrize(("name", "total"), [("d", "0.528"), ("e", "0.978"), ("failing", "2.11")])
def test_the_sum_of_ratios_is_the_published_one(layout, name, total):
    assert f"transmitting together, with an exposure ratio of {total}" in words_of(sample(name), layout=layout)


@every_layout
def test_a_failing_report_never_reads_as_a_pass(layout):
    lab = Lab(declaration="The equipment conforms to every standard.")
    words = words_of(sample("failing"), layout=layout, lab=lab)
    assert "Result: FAIL. The equipment does not comply" in words
    assert "met only from 29.1 cm" in words  # 20 × √2.112
    assert not re.search("complies|conforms|Conformity|PASS|the user manual should say", words)
    assert lab.declaration in words_of(sample("d"), layout=layout, lab=lab)


@every_layout
def test_each_regime_has_its_own_edition_units_and_result(layout):
    # 35 dBm at 20 cm is 0.6291 mW/cm²: under the FCC's 1, over Canada's 0.02619 × 2400^0.6834 = 5.348 W/m².
    words = words_of(device({"WLAN": [mode(target_dbm=35)]}, regimes=["fcc", "ised-5"]), layout=layout)
    assert "does not comply with the RF exposure limits of RSS-102 Issue 5." in words
    assert "complies with the RF exposure requirements of 47 CFR 1.1310." in words
    assert all(expected in words for expected in ("0.6291", "6.291", "5.34", "(W/m²)", "superseded by RSS-102 Issue 6"))


@every_layout
def test_the_row_with_the_highest_ratio_is_printed_though_another_has_more_power(layout):
    # At 20 cm, 27 dBm gives 0.0997 against 700/1500, and 27.5 dBm gives 0.1119 against 900/1500.
    readings = [{"mhz": 700, "total_dbm": 27}, {"mhz": 900, "total_dbm": 27.5}]
    words = words_of(device({"LTE": [mode(band=(700, 900), measurements=readings)]}), layout=layout)
    assert "0.0997" in words and "0.4667" in words


@every_layout
def test_every_failing_row_is_printed(layout):
    readings = [{"mhz": 2412, "total_dbm": 38}, {"mhz": 2437, "total_dbm": 40}]
    words = words_of(device({"WLAN": [mode(measurements=readings)]}), layout=layout)
    assert "1.2552" in words and "1.9894" in words  # 6310 and 10000 mW over 5026.5 cm²


@every_layout
def test_a_density_just_over_its_limit_does_not_print_as_equal_to_it(layout):
    # 4π × 400 mW is 37.01270 dBm.
    assert "1.00002 " in words_of(device({"WLAN": [mode(target_dbm=37.0128)]}), layout=layout)


@every_layout
def test_an_exemption_shows_its_test_and_threshold(layout):
    page = page_of(device({"Tag": [mode(band=(450, 450), target_dbm=13)]}, distance_cm=0.5), layout=layout)
    [[row]] = tables_of(page, "Exemption from routine evaluation: 47 CFR 1.1307(b)(3)")
    assert row[4:6] == ["SAR-based", "19.95"] and row[-1] == "Yes"
    assert round(float(row[6])) == 22  # FCC 19-126, for 450 MHz at 0.5 cm
    assert "Pass (exempt)" in text_of(page)


@every_layout
def test_radios_exempt_alone_but_not_together_are_shown_so(layout):
    tag = [mode(band=(450, 450), target_dbm=13)]
    words = words_of(device({"One": tag, "Two": tag}, distance_cm=0.5), layout=layout)
    assert re.search(r"sum to 0\.90\d+ \+ 0\.90\d+ = 1\.81\d+ > 1\. Not exempt", words)
    assert "Result: INCONCLUSIVE" in words and "SAR or near-field evaluation" in words


@every_layout
def test_the_eu_shows_each_quantity_beside_its_own_limit(layout):
    # 1 W at 20 cm is 1.9894 W/m², so E = √(377 S) = 27.39 V/m and H = E/377 = 0.0726 A/m.
    page = page_of(device({"WLAN": [mode(target_dbm=30)]}, regimes=["eu"]), layout=layout)
    [[row]] = tables_of(page, "EU: each quantity")
    assert row[3:] == ["27.39", "61.00", "0.0726", "0.1600", "1.9894", "10.0000"]


@every_layout
def test_the_manual_statement_agrees_with_distance_and_groups_and_is_in_french_for_canada(layout):
    radios = {name: [mode(target_dbm=10)] for name in ("WLAN", "LTE", "Zigbee")}
    keys = {"regimes": ["fcc", "ised-6"], "regime_distances_cm": {"ised-6": 22.5}}
    page = page_of(device(radios, simultaneous=[["WLAN", "LTE"], ["Zigbee"]], **keys), layout=layout)
    fcc, ised, french = (text_of(p) for p in page.xpath("//p[@class='quote'][contains(., 'anten')]"))
    assert "at least 20 cm" in fcc and "at least 22.5 cm" in ised and "au moins 22,5 cm" in french
    assert all(": WLAN + LTE." in statement for statement in (fcc, ised, french))
    alone = words_of(device(radios, simultaneous=[]), layout=layout)
    assert "must not transmit at the same time" in alone and "au moins" not in alone


def test_a_warning_is_printed_with_its_answer_and_without_its_instruction():
    [warning] = [finding for finding in sample("d").findings if finding.code == "channel-mismatch"]
    for key in (warning.id, warning.code):
        words = words_of(sample("d"), answers={key: "A slip in the power table."})
        assert "5210 MHz is channel 42, not 48. A slip in the power table." in words


@every_layout
def test_unfinished_work_is_on_the_page(layout):
    words = words_of(sample("awkward"), layout=layout)
    assert "Charger, Unfinished" in words and "Result: INCONCLUSIVE" in words
    assert "832–862 MHz, it is peak power" in words


@every_layout
@pytest.mark.parametrize(("start", "first"), [("5.10", "5.10.1"), ("Appendix I", "I.1"), ("7.", "7.1")])
def test_an_appendix_is_numbered_from_where_the_user_says(layout, start, first):
    page = page_of(sample("b"), layout=layout, appendix=Appendix(start=start, parent_number="FR-123"))
    assert [text_of(h1) for h1 in page.iter("h1")] == [f"{start.rstrip('.')} RF Exposure"]
    assert text_of(next(page.iter("h2"))).startswith(f"{first} ")
    assert not page.xpath("//nav | //*[@class='cover']")
    assert "Report No.: FR-123" in text_of(page) and "RF-2026-0007" in text_of(page)


def test_sporton_prints_the_limits_with_their_squares_occupational_first():
    occupational, general = tables_of(page_of(sample("d")), "FCC limits")
    assert occupational[1] == ["3–30", "1842/f", "4.89/f", "(900/f2)*", "6"]
    assert general[-1] == ["1,500–100,000", "–", "–", "1.0", "30"]


def test_sporton_has_a_table_per_configuration_with_each_reading_under_its_port():
    tables = tables_of(page_of(sample("a")), "Worst Maximum RF Output Power Result: FCC")
    assert [table[1] for table in tables] == [
        ["802.11a", "1", "–", "22.33", "22.33", "13.00", "35.33", "0.0189"],
        ["802.11a", "1", "–", "24.40", "24.40", "20.00", "44.40", "0.1522"],
        ["802.11a", "1", "–", "24.40", "24.40", "34.00", "58.40", "3.8232"],  # 691,831 mW over 180,956 cm²
    ]
    assert tables[0][-1] == ["Maximum permissible exposure limit (mW/cm²)", "5.0000"]


def test_sporton_gives_the_total_once_after_the_last_configuration():
    wlan = [mode(configuration="Dipole", target_dbm=30), mode(configuration="PIFA", target_dbm=20)]
    tables = tables_of(page_of(device({"WLAN": wlan, "Bluetooth": [mode(target_dbm=20)]})), "Worst Maximum")
    totals = [[row for row in table if row[0].startswith("Co-location")] for table in tables]
    assert totals == [[], [], [["Co-location total: WLAN + Bluetooth", "0.2188"]]]  # 1100 mW over 5026.5 cm²


def test_sporton_adds_columns_only_when_they_matter():
    optional = ("Tolerance", "Duty cycle", "Limit (", "Ratio")

    def headings(result):
        head = text_of(page_of(result).xpath("//thead[contains(., 'Worst Maximum')]")[0])
        return tuple(name for name in optional if name in head)

    assert headings(sample("b")) == ()
    modes = [mode(target_dbm=20, tolerance_db=1), mode(band=(902, 928), target_dbm=20, duty_cycle_percent=50)]
    assert headings(device({"Radio": modes})) == optional


def test_modes_of_one_name_are_told_apart_by_their_antennas():
    [table] = tables_of(page_of(sample("e")), "Worst Maximum")
    first = next(n for n, row in enumerate(table) if row[0] == "802.11b")
    assert (table[first][1], table[first + 1][0]) == ("ANT0", "ANT1")


def test_per_channel_prints_every_reading():
    page = page_of(sample("e"), layout="per-channel")
    rows = [row for name in ("RF4CE, ", "WLAN ") for table in tables_of(page, name) for row in table[:-1]]
    assert len(rows) == sum(len(own.measurements) for _, _, own in sample("e").evaluation.modes())
    assert rows[3][:7] == ["802.11b", "ANT0", "Lowest", "2412", "2.042", "24.64", "291.07"]


@pytest.mark.parametrize("layout", ["worked", "bureau-veritas"])
def test_the_directional_gain_is_worked_out(layout):
    assert re.search(r"\(10-1\.72/20 \+ 10-1\.66/20\)2.{0,6} = 1\.32 dBi", words_of(sample("c"), layout=layout))


def test_worked_writes_out_tune_up_and_eirp():
    words = words_of(sample("c"), layout="worked")
    assert "15 + 1.5) = 16.50 dBm" in words and "16.50 + 1.32 = 17.82 dBm" in words


@every_layout
def test_the_figure_is_drawn_on_request(layout):
    assert not page_of(sample("d"), layout=layout).xpath("//svg")
    curve, shares = (text_of(svg) for svg in page_of(sample("d"), layout=layout, figure=True).xpath("//svg"))
    assert "Limit reached at 14.6 cm" in curve  # 20 × √0.528, rounded up
    assert "WLAN 2.4 GHz: 0.322" in shares and "WLAN 5 GHz: 0.206" in shares


@every_layout
def test_any_device_can_be_printed_with_its_verdict(layout):
    results = [*map(sample, NAMES), example("d", regimes=["ised-4", "eu", "arpansa"], environment="occupational")]
    results += (evaluate(validate(random_device(seed, distances=(0.5, 5, 20, 100)))) for seed in range(25))
    for result in results:
        words = words_of(result, particulars=Particulars(layout=layout, figure=True))
        assert set(re.findall("Result: ([A-Z]{4,})\\.", words)) == {result.verdict.upper()}
