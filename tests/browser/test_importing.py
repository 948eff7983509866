import re

import pdfplumber
import pytest
from playwright.sync_api import expect

from labmpe.devices import services
from labmpe.devices.models import Device
from labmpe.exposure.evaluation.fileformat import validate
from tests import cast
from tests.tabular.samples import FILL_DOWN, RESULT, html_table, pdf_of, tabbed, xlsx


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+V")


@pytest.fixture
def empty_device(transactional_db, engineer):
    return cast.device_of(engineer, validate({"format": "labmpe/1", "device": {"name": "Empty"}}))


def test_a_pasted_table_reaches_a_pdf_within_three_clicks(page_of, engineer, empty_device):
    page = page_of(engineer, f"/devices/{empty_device.pk}/")
    clicks = []
    page.expose_function("countClick", lambda: clicks.append(1))
    page.add_init_script("addEventListener('mousedown', () => countClick(), true)")
    page.reload()

    with page.expect_navigation():
        page.get_by_role("link", name="Paste or import").first.click()
    paste(page, FILL_DOWN)
    expect(page.get_by_role("heading", name="17 rows to add")).to_be_visible()
    with page.expect_navigation():
        page.get_by_role("button", name="Import").click()
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("link", name="Draft PDF").click()

    with pdfplumber.open(download.value.path()) as pdf:
        printed = " ".join(sheet.extract_text() for sheet in pdf.pages)
    # The published worst row: 14.49 dBm and a numeric gain of 4.18 give 0.023 39 mW/cm².
    assert "14.49" in printed and "0.023" in printed
    assert 1 <= len(clicks) <= 3


def test_questions_and_bad_cells_are_settled_in_the_preview_and_the_import_can_be_undone(
    page_of, engineer, empty_device, axe_violations
):
    page = page_of(engineer, f"/devices/{empty_device.pk}/import/")
    table = tabbed("Draft // Mode|MHz|Power|Col X (dB) // LE|2402|7.1|2 // LE|2440|7.O|2")
    paste(page, table)
    expect(page.locator("#faults")).to_contain_text("“7.O” is not a number")
    expect(page.get_by_role("button", name="Import")).to_be_disabled()
    assert axe_violations(page) == []

    page.get_by_role("radio", name="dBm").check()
    expect(page.get_by_role("heading", name="1 question to answer, 1 error to correct")).to_be_visible()
    page.fill("#text", table.replace("7.O", "7.0"))
    expect(page.get_by_role("heading", name="1 question to answer", exact=True)).to_be_visible()
    page.get_by_role("combobox", name="Col X").select_option(label="Antenna gain")
    expect(page.locator("#changes tbody td:last-child")).to_have_text(["9.10", "9.00"])
    assert axe_violations(page) == []

    with page.expect_navigation():
        page.get_by_role("button", name="Import").click()
    assert len(services.read(empty_device.pk).result.radiated_powers) == 2
    page.locator("#toast").get_by_role("button", name="Undo").click()
    expect(page.locator("#toast")).to_contain_text("Undid")
    assert services.read(empty_device.pk).evaluation.radios == ()


def test_a_chosen_workbook_makes_one_device_however_often_the_button_is_pressed(page_of, engineer, tmp_path):
    book = tmp_path / "Gateway.xlsx"
    book.write_bytes(xlsx({name: [["MHz", "EIRP (dBm)"], [mhz, 20]] for name, mhz in [("Low", 2412), ("High", 5180)]}))
    page = page_of(engineer, "/devices/import/")
    page.set_input_files("#file", book)
    expect(page.get_by_role("heading", name="2 rows to add")).to_be_visible()
    book.write_bytes(b"saved over in the meantime")
    page.get_by_label("Sheet").select_option("High")
    expect(page.get_by_role("heading", name="1 row to add")).to_be_visible()
    with page.expect_navigation():
        page.get_by_role("button", name="Create the device").dblclick()
    assert [device.name for device in Device.objects.all()] == ["Gateway"]


def test_a_second_opinion_marks_a_wrong_density(page_of, reviewer, axe_violations):
    page = page_of(reviewer, "/second-opinion/")
    paste(page, RESULT.replace("0.01886", "0.00943"))
    expect(page.locator("#comparison tbody td:last-child")).to_have_text(["▼ Understated", "✓ Agrees", "✓ Agrees"])
    assert axe_violations(page) == []


def test_the_first_click_on_import_after_typing_a_gain_imports_with_that_gain(page_of, engineer, empty_device):
    page = page_of(engineer, f"/devices/{empty_device.pk}/import/")
    paste(page, tabbed("Mode|MHz|Power (dBm) // 802.11b|2412|20"))
    page.get_by_label("Directional gain").click()
    page.keyboard.type("3.5")
    with page.expect_navigation():
        page.get_by_role("button", name="Import").click(delay=150)
    assert [one.eirp_dbm for one in services.read(empty_device.pk).result.radiated_powers] == [23.5]


def test_a_question_is_answered_with_one_click_and_the_device_keeps_table_and_answer(
    page_of, engineer, empty_device, axe_violations
):
    page = page_of(engineer, f"/devices/{empty_device.pk}/import/")
    paste(page, tabbed("Gain: 3 dBi // Mode|MHz|Power (dBm)|Spread (dB) // 11b|2412|20|2 // BLE|2402|5|1.5"))
    expect(page.locator("#as-read td.asked")).to_have_text(["2", "1.5"])
    page.get_by_role("radio", name="A tolerance").click()
    expect(page.locator("#changes tbody td:last-child")).to_have_text(["25.00", "9.50"])
    page.locator("#radios").get_by_label("Bluetooth").select_option("2.4 GHz")
    expect(page.locator(".notice.warning")).to_contain_text("are not added up")
    assert axe_violations(page) == []
    with page.expect_navigation():
        page.get_by_role("button", name="Import").click()

    page.get_by_text("More", exact=True).click()
    with page.expect_navigation():
        page.get_by_role("link", name="Source tables").click()
    expect(page.locator(".said")).to_contain_text("The column “Spread (dB)” Tolerance")
    expect(page.locator(".marked tbody tr").nth(2)).to_contain_text("2.4 GHz, 11b, 2412 MHz: 20, gain 3, ±2 dB")
    assert axe_violations(page) == []


def test_a_long_pdf_shows_its_progress_and_its_tables_are_picked(page_of, engineer, tmp_path):
    tables = [html_table(f"Mode|MHz|EIRP (dBm) // 11b|2412|{10 + n}", f"Table {n + 1}") for n in range(12)]
    (report := tmp_path / "Report.pdf").write_bytes(pdf_of('<div style="break-after: page"></div>'.join(tables)))
    page = page_of(engineer, "/devices/import/")
    page.evaluate("""() => {
        const words = document.getElementById("reading");
        window.said = [];
        new MutationObserver(() => said.push(words.textContent)).observe(words, { childList: true });
    }""")
    page.set_input_files("#file", report)
    expect(page.get_by_role("heading", name="1 question to answer")).to_be_visible(timeout=60_000)
    assert any(re.fullmatch(r"Reading page \d+ of 12", words) for words in page.evaluate("said"))
    page.get_by_role("checkbox", name="(page 3)").check()
    expect(page.locator("#changes tbody td:last-child")).to_have_text(["12.00"])
    with page.expect_navigation():
        page.get_by_role("button", name="Create the device").click()
    assert len(services.read(Device.objects.get(name="Report").pk).result.radiated_powers) == 1


def test_eight_bands_with_no_gain_go_from_a_paste_to_a_pdf_in_five_clicks(page_of, engineer, empty_device):
    page = page_of(engineer, f"/devices/{empty_device.pk}/")
    with page.expect_navigation():
        page.get_by_role("link", name="Paste or import").first.click()
    paste(page, "Band\tTune-up (dBm)\n" + "".join(f"LTE Band {n}\t24.5\n" for n in (2, 4, 5, 12, 13, 14, 66, 71)))
    expect(page.locator(".outcome")).to_contain_text("The workbench will give the maximum gain of each band")
    with page.expect_navigation():
        page.get_by_role("button", name="Import").click()
    page.get_by_text("Find the maximum gain").click()
    page.get_by_role("button", name="Set every band to its highest gain").click()
    expect(page.locator("#toast")).to_contain_text("gain")
    with page.expect_download(timeout=90_000):
        page.get_by_role("link", name="Draft PDF").click()

    stored = services.read(empty_device.pk)
    gains = {mode.name: mode.directional_gain_dbi for _, _, mode in stored.evaluation.modes()}
    assert (stored.result.verdict, len(gains), float(gains["LTE Band 4"])) == ("pass", 8, 30 - 24.5)


def test_a_letter_s_procedure_and_a_sar_s_mass_are_chosen_in_the_preview(page_of, engineer, axe_violations):
    page = page_of(engineer, "/devices/import/")
    paste(page, tabbed("Mode|MHz|Tune-up (dBm)|Gain (dBi)|Distance (mm)|Result|Limit // BLE|2480|8|0|5|1.99|3.0"))
    expect(page.locator("#suggestions")).to_contain_text("With the table's procedure, it would pass.")
    page.get_by_label("FCC procedure").select_option("kdb-v06")
    expect(page.locator(".outcome")).to_contain_text("rounded exclusion value 1.9 ≤ 3.0")
    assert axe_violations(page) == []

    page.fill("#text", tabbed("Band|Position|Gap (mm)|SAR (W/kg) // LTE B2|Back|10|1.2 // LTE B2|Front|10|0.4"))
    page.get_by_role("radio", name="A measured SAR over 1 g").click()
    expect(page.locator(".outcome")).to_contain_text("Measured SAR: 1.2")
