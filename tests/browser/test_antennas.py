import math
import time

import pdfplumber
import pytest
from playwright.sync_api import expect

from labmpe.devices import services
from labmpe.devices.models import Device
from tests.tabular.samples import tabbed

POWERS = tabbed(
    "Mode|Channel|Frequency (MHz)|Chain 1 (dBm)|Chain 2 (dBm)|Chain 3 (dBm)|Chain 4 (dBm)"
    " // 802.11b|6|2437|20.0|-|-|- // 802.11be EHT20|1|2412|14.0|14.0|14.0|14.0 // |11|2462|13.1|13.4|13.2|13.0"
    " // 802.11be EHT80|42|5210|12.0|12.0|12.0|12.0 // |155|5775|13.0|13.0|13.0|13.0"
    " // 802.11be EHT320|31|6105|11.0|11.0|11.0|11.0 // |191|6905|10.2|10.4|10.1|10.3"
)
ANTENNAS = tabbed(
    "Antenna|Type|Model|Cable loss (dB)|Peak gain (dBi)||| // ||||2.4 GHz|5150-5250|UNII-3|6G"
    + "".join(f" // Ant {n}|PIFA|AP-{n}|0.5|3.5|4.5|5.5|4.0" for n in (1, 2, 3, 4))
)


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+V")


def test_a_four_chain_three_band_access_point_reaches_its_pdf_within_15_clicks(page_of, engineer):
    page, clicks = page_of(engineer), []
    page.expose_function("countClick", lambda: clicks.append(1))
    page.add_init_script("addEventListener('mousedown', () => countClick(), true)")
    page.reload()
    started = time.monotonic()

    page.get_by_role("link", name="New device").first.click()
    page.fill("[name=name]", "Access point")
    for regime in ("fcc", "ised-6", "eu"):
        page.check(f"[name=regimes][value={regime}]")
    page.get_by_role("button", name="Create device").click()
    page.wait_for_selector("body[data-ui-ready]")
    paste(page, POWERS)
    with page.expect_navigation(url="**/devices/*/?undo=*"):
        page.get_by_role("button", name="Import").click()
    page.wait_for_selector("body[data-ui-ready]")
    expect(page.locator("#verdict")).to_have_text("Inconclusive")
    page.get_by_role("tab", name="Antennas").click()
    paste(page, ANTENNAS)
    expect(page.locator("#antenna-settings tbody th")).to_have_text([f"Chain {n}" for n in (1, 2, 3, 4)])
    page.get_by_role("button", name="Set the antennas").click()
    expect(page.locator("#verdict")).to_have_text("Pass")
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("link", name="Draft PDF").click()
    print(f"{len(clicks)} clicks and 2 pastes in {time.monotonic() - started:.1f} s")

    assert 1 <= len(clicks) <= 15
    snapshot = services.read(Device.objects.get().pk)
    assert set(snapshot.evaluation.regimes) == {"fcc", "ised-6", "eu"}
    # Four equal, correlated chains add 6.02 dB to the power and 6.02 dB to the gain.
    four = 20 * math.log10(4)
    expected = {2437: 20 + 3, 2412: 14 + 3 + four, 5210: 12 + 4 + four, 5775: 13 + 5 + four, 6105: 11 + 3.5 + four}
    eirps = {radiated.mhz: radiated.eirp_dbm for radiated in snapshot.result.radiated_powers}
    assert {mhz: eirps[mhz] for mhz in expected} == pytest.approx(expected)
    with pdfplumber.open(download.value.path()) as pdf:
        printed = " ".join(sheet.extract_text() for sheet in pdf.pages)
    assert "AP-4" in printed and "11.02" in printed  # the directional gain in U-NII-3


def test_a_bad_cell_and_a_question_are_settled_in_the_dialog_and_undo_takes_it_back(
    page_of, engineer, device, axe_violations
):
    before = services.read(device.pk).evaluation
    page = page_of(engineer, f"/devices/{device.pk}/")
    page.get_by_role("tab", name="Antennas").click()
    page.locator(".antenna-grid td[data-f=type]").first.click()
    table = tabbed("Band|Ant 1|Ant 2 // 2.4 GHz|1.O|7")
    paste(page, table)
    expect(page.locator("#antenna-problems")).to_contain_text("“1.O” is not a gain")
    expect(page.locator("#antenna-text")).to_have_value(table)

    page.fill("#antenna-text", table.replace("1.O", "1.0"))
    page.get_by_role("radio", name="dBd").check()
    expect(page.locator(".antenna-question.warning")).to_have_count(1)
    expect(page.get_by_role("button", name="Set the antennas")).to_be_disabled()
    assert axe_violations(page) == []
    page.get_by_role("radio", name="match them in order").check()
    expect(page.locator("#antenna-settings")).to_contain_text("9.15 dBi")
    assert axe_violations(page) == []
    page.get_by_role("button", name="Set the antennas").click()
    expect(page.locator(".antenna-grid")).to_contain_text("9.15")

    page.locator("#toast").get_by_role("button", name="Undo").click()
    expect(page.locator("#toast")).to_contain_text("Undid")
    assert services.read(device.pk).evaluation == before


def test_set_on_many_modes_keeps_its_choices_when_the_antennas_do_not_fit(page_of, engineer, device):
    page = page_of(engineer, f"/devices/{device.pk}/")
    page.get_by_role("button", name="Set on many modes").click()
    dialog = page.locator("#dialog")
    dialog.locator("[name='uids[]']").first.check()
    dialog.get_by_label("Chain 1").select_option(label="B")
    dialog.get_by_role("button", name="Apply").click()
    expect(dialog.get_by_role("alert")).to_contain_text("readings up to chain 2")
    dialog.get_by_label("Chain 2").select_option(label="A")
    dialog.get_by_role("button", name="Apply").click()
    expect(page.locator("#toast")).to_contain_text("Set Antennas")
    assert services.read(device.pk).evaluation.radios[0].modes[0].antennas == ("B", "A")
