"""Four kinds of device, each from the New device page to a pass. The expected figures are worked by hand."""

import re

import pdfplumber
from playwright.sync_api import expect

from tests import cast
from tests.browser.bench import enter, paste, press, saved


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def new_device(page_of, engineer, name, use, markets=(), procedure=None):
    page = page_of(engineer, "/devices/new/")
    page.get_by_label("Name").fill(name)
    page.get_by_label(use).check()
    for market in markets:
        page.check(f"[name=regimes][value={market}]")
    if procedure:
        page.get_by_label("FCC procedure").select_option(procedure)
    click(page, "Create device")
    page.wait_for_selector("body[data-ui-ready]")
    return page


def radio_named(page, name):
    return page.locator(f'.radio:has(.radio-head input[data-v="{name}"])')


def add_radio(page, name, mode, band, gain, target):
    """One mode, at its target power over its whole band."""
    click(page, "Add radio")
    expect(page.get_by_label("Radio name").last).to_be_focused()
    press(page, f"{name}\n{mode}\t{band}\t\t{gain}\t{target}\n")
    saved(page)
    return radio_named(page, name)


def add_preset(page, preset, first_cell):
    click(page, "Add preset")
    page.get_by_label("Technology and band").select_option(preset)
    click(page, "Add modes")
    expect(page.locator("#editor")).to_have_attribute("aria-label", re.compile(first_cell))


def decided(radio, regime):
    return radio.locator(f'[data-w=method][data-regime="{regime}"]').first


def test_an_earbud_for_three_markets(page_of, engineer, axe_violations):
    page = new_device(page_of, engineer, "Earbud", "Near the head or body", ["ised-6", "eu"])
    expect(page.locator("#header")).to_contain_text("Head and trunk · 5 mm")
    bluetooth = add_radio(page, "Bluetooth", "LE 1M", "2402-2480", "0", "6")
    # 6 dBm is 3.981 mW. Pth at 2480 MHz and 5 mm is 3060 × (0.5/20)^1.9048 = 2.717 mW.
    expect(page.locator("#verdict")).to_have_text("Inconclusive")
    expect(decided(bluetooth, "fcc")).to_contain_text("3.981 of 2.717 mW SAR-based exemption over by 1.7 dB")
    expect(page.locator("#remedies")).to_contain_text("KDB 447498")

    enter(page, bluetooth.locator('[data-f="target_dbm"]'), "4\n")
    expect(page.locator("#verdict")).to_have_text("Pass")
    expect(page.locator(".outcome")).to_contain_text("margin 0.3 dB")
    expect(decided(bluetooth, "fcc")).to_contain_text("2.512 of 2.717 mW")
    expect(decided(bluetooth, "ised-6")).to_contain_text("2.512 of 2.971 mW")  # 3 − 30/1050
    expect(decided(bluetooth, "eu")).to_contain_text("2.512 of 20.00 mW")
    assert not re.search(r"20 cm|Limit reached|0\.800", page.locator(".workbench-body").inner_text())
    assert axe_violations(page) == []

    decided(bluetooth, "ised-6").click()
    expect(page.locator("#dialog")).to_contain_text("2.971")
    expect(page.locator("#dialog .rule")).to_contain_text("Source: recalled")
    page.locator("#dialog .rule a").click()
    expect(page).to_have_url(re.compile("/regimes/ised-6/rules/"))
    page.goto("/devices/")
    expect(page.locator("table.devices")).to_contain_text(re.compile(r"2\.512 of 2\.717 mW\s+0\.3 dB\s+FCC SAR-based"))


def test_a_watch_with_nfc(page_of, engineer):
    page = new_device(page_of, engineer, "Watch", "On a limb", procedure="kdb-v06")
    bluetooth = add_radio(page, "Bluetooth", "LE 1M", "2402-2480", "-3", "10")
    # T = 7.5 × 5 / √2.48 = 23.81 mW, and (10 / 5) × √2.48 = 3.15.
    expect(decided(bluetooth, "fcc")).to_contain_text("10.00 of 23.81 mW")
    expect(decided(bluetooth, "fcc")).to_contain_text("exclusion value 3.15, rounded 3.1 ≤ 7.5")

    add_preset(page, "nfc", "Total power")
    nfc = radio_named(page, "NFC")
    press(page, "20\n")
    enter(page, nfc.locator('[data-f="directional_gain_dbi"]'), "-30\n")
    # T = 7.5 × 50 / √0.1 × (1 + log(100 / 13.56)) / 2 = 1107 mW.
    expect(decided(nfc, "fcc")).to_contain_text("100.00 of 1107.43 mW")
    expect(page.locator("#verdict")).to_have_text("Pass")
    # 0.1 × 10 / 23.81 + 0.25 × 100 / 1107 = 0.042 + 0.023.
    page.get_by_role("tab", name="Simultaneous").click()
    expect(page.locator("table.groups")).to_contain_text(
        re.compile(r"0\.065 of 1\s+Pass\s+Sum of shares · margin 11\.8")
    )


def test_a_charger_with_wifi(page_of, engineer, axe_violations):
    page = new_device(page_of, engineer, "Charger", "20 cm or more")
    add_preset(page, "charger-qi", "Measured E")
    press(page, "12\t-0.4\n")
    expect(page.locator("#problems")).to_contain_text("Measured H (A/m): must be from 0 to 1,000,000 A/m, not -0.4")
    charger = radio_named(page, "Wireless charger")
    charger.locator('[data-f="e_v_m"]').first.click()
    paste(page, "12\t0.40\n9\t0.31\n8\t0.22\n7\t0.25\n6\t0.28\n")
    saved(page)
    expect(page.locator("#findings")).to_contain_text("None")
    # 20·log(1.63 / 0.4) = 12.2 dB.
    expect(decided(charger, "fcc")).to_contain_text(re.compile(r"0\.4 of 1\.63 A/m .* margin 12\.2 dB"))
    charger.locator(".details").click()
    page.get_by_label("Source of the measured values").fill("Field probe, serial 7")
    click(page, "Close")

    add_radio(page, "WLAN", "802.11b", "2412-2462", "3", "27")
    expect(page.locator("#verdict")).to_have_text("Pass")
    # (0.4 / 1.63)² + 1000 mW / 5026.5 cm² = 0.060 + 0.199.
    expect(page.locator("#worst-case .total")).to_have_text("Sum of shares0.259")
    expect(charger.locator(".details")).to_have_text("Field probe, serial 7")
    assert axe_violations(page) == []


def test_an_lte_module(page_of, engineer, axe_violations):
    page = new_device(page_of, engineer, "Module", "20 cm or more", ["ised-6"])
    click(page, "Cellular bands")
    for band in (2, 4, 12):
        page.get_by_label(f"LTE band {band}", exact=True).check()
    page.get_by_label("Highest tune-up power (dBm), LTE").fill("25")
    assert axe_violations(page) == []
    click(page, "Add bands")
    expect(page.locator(".radio")).to_have_count(1)
    click(page, "Find the maximum gain")

    # Band 12 under the FCC: 10·log(699/1500 × 5026.5) − 25 = 8.69. Under RSS-102: 0.02619 × 699^0.6834 W/m² gives 5.63.
    band_12 = page.locator("table.gains tbody tr").last.locator("td")
    expect(band_12).to_have_text(["699–716", "25.00", "36.92", "8.69", "11.92", "8.69", "5.63", "5.63", "–"])
    assert axe_violations(page) == []
    band_12.get_by_role("button").first.click()
    expect(page.locator("#dialog")).to_contain_text(re.compile(r"0\.466.* − \(25\.00\) → 8\.69 dBi"))
    click(page, "Close")
    click(page, "Set every band to its highest gain")
    expect(page.locator("#verdict")).to_have_text("Pass")
    expect(band_12.last).to_have_text("5.63")
    gains = page.locator('[data-f="directional_gain_dbi"]')
    expect(gains).to_have_text(["8.01", "5.00", "5.63"])  # Bands 2 and 4 are at their caps of 33.01 and 30 dBm.
    page.keyboard.press("Control+z")
    expect(gains).to_have_text(["", "", ""])
    expect(band_12.last).to_have_text("–")


def test_a_gain_that_is_too_high_is_lowered_once_that_is_ticked(page_of, engineer):
    band = {"name": "Band 12", "band_mhz": [699, 716], "target_dbm": 25, "directional_gain_dbi": 12}
    device = cast.device_of(engineer, cast.router(radios=[{"name": "LTE", "modes": [band]}], simultaneous=None))
    page = page_of(engineer)
    page.goto(f"/devices/{device.pk}/")
    page.wait_for_selector("body[data-ui-ready]")
    page.get_by_role("tab", name="Maximum gain").click()
    click(page, "Set every band to its highest gain")
    expect(page.get_by_text("Its gain is 12 dBi")).to_be_visible()
    page.get_by_label("Lower the gains that are too high").check()
    click(page, "Set every band to its highest gain")
    expect(page.locator("#verdict")).to_have_text("Pass")


def test_eight_lte_bands_go_from_paste_to_pdf_in_few_clicks(page_of, engineer, tmp_path):
    page, clicks = page_of(engineer), []
    page.expose_function("countClick", lambda: clicks.append(1))
    page.add_init_script("addEventListener('pointerdown', () => countClick(), true)")
    page.reload()
    page.get_by_role("link", name="Paste or import").click()
    expect(page.get_by_label("Paste a table")).to_be_focused()
    paste(page, "Band\tMax tune-up power (dBm)\n" + "".join(f"LTE B{n}\t25\n" for n in (2, 4, 5, 12, 13, 25, 26, 66)))
    click(page, "Create the device")
    page.wait_for_selector("body[data-ui-ready]")
    click(page, "Find the maximum gain")
    click(page, "Set every band to its highest gain")
    expect(page.locator("#verdict")).to_have_text("Pass")
    with page.expect_download(timeout=120_000) as download:
        page.get_by_role("link", name="Draft PDF").click()
    download.value.save_as(tmp_path / "draft.pdf")
    with pdfplumber.open(tmp_path / "draft.pdf") as pdf:
        words = {word["text"] for sheet in pdf.pages for word in sheet.extract_words()}
    # Band 13: 10·log(777/1500 × 5026.5) − 25 = 9.15 dBi.
    assert words >= {"8.01", "5.00", "8.69", "9.15"}
    assert len(clicks) == 5
