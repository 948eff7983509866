from playwright.sync_api import expect

from labmpe.devices import services
from tests import cast
from tests.browser.bench import cell, enter, open_bench, press, saved


def test_a_worn_device_gets_its_distance_in_mm_and_its_sar(page_of, engineer, device):
    page = open_bench(page_of, engineer, device)
    cell(page, "measurement-le19", "total_dbm").click()
    page.keyboard.press("Delete")
    page.locator("#radio-bt").get_by_role("button", name="Enter SAR").click()
    expect(page.locator("#editor")).to_have_attribute("aria-label", "SAR over 1 g (W/kg), Bluetooth, LE 1M, 2440 MHz")
    press(page, "0.8\t0.4\n")
    expect(page.locator("#measurement-le19 [data-w=method]")).to_have_text("0.8 of 1.6 W/kg Measured SAR margin 3.0 dB")

    page.get_by_role("tab", name="Device").click()
    distance = page.get_by_label("Distance", exact=True)
    distance.fill("5")
    distance.press("Enter")
    expect(page.locator("#problems")).to_contain_text("could be 5 mm or 5 cm")
    distance.fill("0.5 cm")
    distance.press("Enter")
    expect(distance).to_have_value("5 mm")
    expect(page.locator("#toast")).to_contain_text("The mode keeps that distance")
    expect(page.locator("body")).to_contain_text(
        "Its values were measured at 20 cm, but the device is evaluated at 5 mm"
    )
    page.get_by_label("Body part").select_option("limb")
    page.get_by_label("FCC procedure").select_option("kdb-v06")
    expect(page.locator("#header")).to_contain_text("Limb · 5 mm")
    saved(page)
    assert services.read(device.pk).evaluation.fcc_procedure == "kdb-v06"
    expect(page.locator("#measurement-le19 [data-w=method]")).to_contain_text("0.4 of 4 W/kg")


def test_a_row_that_has_a_power_keeps_it_and_the_sar_gets_a_new_row(page_of, engineer, device):
    page = open_bench(page_of, engineer, device)
    page.locator("#radio-bt").get_by_role("button", name="Enter SAR").click()
    expect(page.locator("#editor")).to_have_attribute("aria-label", "SAR over 1 g (W/kg), Bluetooth, LE 1M, row 2")
    press(page, "0.8\t")
    saved(page)
    power, sar = services.read(device.pk).evaluation.radios[1].modes[0].measurements
    assert (power.reading_key, str(sar.sar_1g_w_kg)) == ("total_dbm", "0.8")


def test_the_sar_of_a_limb_is_entered_over_10_g(page_of, engineer):
    page = open_bench(page_of, engineer, cast.device_of(engineer, cast.router(body_part="limb", distance_cm=0.5)))
    page.locator("#radio-bt").get_by_role("button", name="Enter SAR").click()
    expect(page.locator("#editor")).to_have_attribute("aria-label", "SAR over 10 g (W/kg), Bluetooth, LE 1M, row 2")


def test_a_band_that_has_no_row_gets_one_for_its_sar(page_of, engineer):
    modem = {"name": "Modem", "modes": [{"name": "LTE band 2", "band_mhz": [1850, 1910], "target_dbm": 24}]}
    page = open_bench(page_of, engineer, cast.device_of(engineer, cast.router(radios=[modem], distance_cm=1)))
    page.get_by_role("button", name="Enter SAR").click()
    expect(page.locator("#editor")).to_have_attribute("aria-label", "SAR over 1 g (W/kg), Modem, LTE band 2, row 1")
    press(page, "1.7\t")
    expect(page.locator(".outcome")).to_have_text("Fail over by 0.3 dB Measured SAR: 1.7 of 1.6 W/kg")


def test_a_sar_becomes_a_power_only_if_the_person_says_so(page_of, engineer, device):
    page, questions = open_bench(page_of, engineer, device), []
    page.on("dialog", lambda dialog: (questions.append(dialog.message), dialog.dismiss()))
    page.get_by_label("All columns").check()
    sar = cell(page, "measurement-le19", "sar_1g_w_kg")
    expect(sar).to_be_attached()
    cell(page, "measurement-le19", "total_dbm").click()
    page.keyboard.press("Delete")
    enter(page, sar, "1.2\t")
    saved(page)
    sar.click()
    page.keyboard.press("Control+c")
    cell(page, "measurement-ch6", "chains_dbm.0").click()
    page.keyboard.press("Control+v")
    expect(cell(page, "measurement-ch6", "chains_dbm.0")).to_have_text("20")

    cell(page, "measurement-ch1", "chains_dbm.1").click()
    page.keyboard.press("Control+c")
    cell(page, "measurement-ch6", "chains_dbm.0").click()
    page.keyboard.press("Control+v")
    expect(cell(page, "measurement-ch6", "chains_dbm.0")).to_have_text("19.25")
    assert questions == ["You copied SAR over 1 g (W/kg), and it would be entered as Chain 1 (dBm). Paste it?"]
