"""What every layout must say."""

import re

import pytest

from labmpe.exposure import evaluate
from labmpe.exposure.evaluation.fileformat import validate
from reports.documents import LAYOUTS, Appendix, HouseStyle, Lab, ReportFacts, render
from tests.documents.reading import page_of, tables_of, text_of, words_of
from tests.documents.samples import CHINESE_APPLICANT, NAMES, device, example, issued, mode, sample, signed
from tests.exposure import builders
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
        *("OET Bulletin 65", "Decision rule", "as the applicant declared them", "only to the item as received"),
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
def test_a_failing_report_never_reads_as_a_pass(layout):
    lab = Lab(declaration="The equipment conforms to every standard.")
    words = words_of(sample("failing"), layout=layout, lab=lab)
    assert "Result: FAIL. The equipment does not comply" in words
    assert "met only at 29.1 cm or more" in words  # 20 × √2.112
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
def test_the_eu_shows_the_quantity_that_decides_against_its_own_limit(layout):
    # 1 W at 20 cm is 1.9894 W/m², so H = √(S/377) = 0.07264 A/m, and (0.07264 / 0.16)² = 0.2061.
    words = words_of(device({"WLAN": [mode(target_dbm=30)]}, regimes=["eu"]), layout=layout)
    assert "H (A/m) Limit (A/m) Ratio" in words and " 1.9894 0.07264 0.16 0.2061 " in words
    assert "The ratio of a field is (value / limit)2" in words and "9.65" not in words


@every_layout
def test_on_request_each_quantity_stands_beside_its_own_limit(layout):
    # E = √(377 × 1.9894) = 27.39 V/m.
    style = HouseStyle(name="All", layout=layout, extras={"all_quantities": True})
    page = page_of(device({"WLAN": [mode(target_dbm=30)]}, regimes=["eu"]), style=style)
    [[row]] = tables_of(page, "EU: each quantity")
    assert row[3:] == ["27.39", "61", "0.07264", "0.16", "1.9894", "10"]


@every_layout
def test_the_manual_statement_agrees_with_distance_and_groups_and_is_in_french_for_canada(layout):
    radios = {name: [mode(target_dbm=10)] for name in ("WLAN", "LTE", "Zigbee")}
    keys = {"regimes": ["fcc", "ised-6"], "regime_distances_cm": {"ised-6": 22.5}}
    page = page_of(device(radios, simultaneous=[["WLAN", "LTE"], ["Zigbee"]], **keys), layout=layout)
    fcc, ised, french = (text_of(p) for p in page.xpath("//p[@class='quote'][contains(., 'anten')]"))
    assert "at least 20 cm" in fcc and "at least 22.5 cm" in ised and "au moins 22,5 cm" in french
    assert "Only these radios in the device may transmit at the same time: WLAN and LTE." in fcc
    assert ": WLAN and LTE." in ised and ": WLAN et LTE." in french
    assert "The radios in this device may transmit at the same time." in words_of(device(radios), layout=layout)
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
        words = words_of(result, facts=ReportFacts(layout=layout, figure=True))
        assert set(re.findall("Result: ([A-Z]{4,})\\.", words)) == {result.verdict.upper()}


@every_layout
@pytest.mark.parametrize(
    ("distances", "cited"), [([20], "2.1091"), ([0.5], "2.1093"), ([0.5, 20], "2.1091, 47 CFR 2.1093")]
)
def test_an_fcc_report_cites_what_a_filing_cites(layout, distances, cited):
    modes = [mode(target_dbm=0, distance_cm=cm) for cm in distances]
    assert f"47 CFR 1.1310, 47 CFR {cited}, KDB 447498" in words_of(device({"Radio": modes}), layout=layout)
    assert not re.search(r"2\.109|447498", words_of(device({"Radio": modes}, regimes=["eu"]), layout=layout))


@every_layout
@pytest.mark.parametrize("appendix", [None, Appendix()])
@pytest.mark.parametrize(
    ("regime", "printed"), [("fcc", {"XXX-EX630", "YYY-BLE1"}), ("ised-5", {"00000-EX630"}), ("eu", set())]
)
def test_each_market_has_its_own_identifier_only(layout, appendix, regime, printed):
    about = sample("three-bands").evaluation.device.model_dump(exclude_none=True)
    result = device({"Radio": [mode(target_dbm=0)]}, regimes=[regime], device=about)
    words = words_of(result, layout=layout, appendix=appendix)
    assert {name for name in ("XXX-EX630", "YYY-BLE1", "00000-EX630") if name in words} == printed
    assert "Series models : EX-630-EU, EX-630-CA" in words and "Example Assembly Co. Address : 3 Factory Lane" in words


@every_layout
@pytest.mark.parametrize("appendix", [None, Appendix()])
def test_each_signature_and_the_mark_print_once_and_a_draft_has_no_approver(layout, appendix):
    def images(**changes):
        return sorted(page_of(sample("b"), signed(layout=layout, appendix=appendix, **changes)).xpath("//img/@alt"))

    assert images() == ["Accreditation mark", "Logo", "Signature of A. Preparer", "Signature of B. Approver"]
    assert images(approver=None) == ["Accreditation mark", "Logo", "Signature of A. Preparer"]


def test_only_a_draft_says_that_a_note_is_still_to_come():
    assert "not 48. None yet" in words_of(sample("d"), approver=None)
    assert not re.search("None yet|Engineer’s note", words_of(sample("d")))


@every_layout
@pytest.mark.parametrize(("dbuv_m", "verdict"), [(90, "INCONCLUSIVE"), (140, "FAIL")])
def test_a_strong_loop_is_given_no_margin_and_no_distance_to_keep(layout, dbuv_m, verdict):
    words = words_of(builders.run(builders.loop(dbuv_m)), layout=layout)
    assert f"Result: {verdict}" in words and "The magnetic field must be measured." in words
    assert not re.search(r"against a limit of 1|is met only at|Keep at least|49\.4 cm", words)
