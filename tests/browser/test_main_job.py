import pdfplumber
from playwright.sync_api import expect

from labmpe.lab.first_start import first_start_path
from tests import cast
from tests.browser.bench import enter, press, saved

# The two worst-case rows of a published appendix for a four-chain router.
RADIOS = [
    ("WLAN 2.4 GHz", "802.11b\t2400-2483.5\tcdd\t5.03\n", "20.31\t20.78\t21.49\t21.49\n"),
    ("WLAN 5 GHz", "802.11n HT40\t5725-5850\tcdd\t5.01\n", "19.24\t18.20\t17.93\t20.57\n"),
]


def test_from_an_empty_database_to_a_pdf(page_of, tmp_path):
    page = page_of(None, first_start_path())
    page.fill("[name=username]", "first")
    for field in page.locator("main input[type=text][required]:not([name=username])").all():
        field.fill("Test Lab")
    for field in page.locator("input[type=password]").all():
        field.fill(cast.PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    page.get_by_role("link", name="Devices").first.click()
    page.get_by_role("link", name="New device").click()
    page.get_by_label("Name").fill("Four-chain router")
    page.get_by_role("button", name="Create device").click()
    page.wait_for_selector("body[data-ui-ready]")

    for index, (name, mode, chains) in enumerate(RADIOS):
        page.get_by_role("button", name="Add radio").click()
        radio = page.locator(".radio").nth(index)
        expect(radio.get_by_label("Radio name")).to_be_focused()
        press(page, f"{name}\n")
        enter(page, radio.locator('.mode [data-f="name"]'), mode)
        enter(page, radio.locator('[data-f="chains_dbm.0"]'), chains)
    saved(page)
    expect(page.locator("#worst-case .total")).to_contain_text("0.528")
    expect(page.locator("#verdict")).to_have_text("Pass")

    with page.expect_download(timeout=120_000) as download:
        page.get_by_role("link", name="Draft PDF").click()
    download.value.save_as(tmp_path / "draft.pdf")
    with pdfplumber.open(tmp_path / "draft.pdf") as pdf:
        words = {word["text"] for sheet in pdf.pages for word in sheet.extract_words()}
    # 508.93 mW × 3.1842 / 5026.5 cm² = 0.3224. The appendix, from unrounded readings, prints 0.3228.
    assert words >= {"20.31", "20.78", "21.49", "27.07", "32.10", "0.3224", "DRAFT"}
    assert words >= {"19.24", "18.20", "17.93", "20.57", "25.13", "30.14", "0.2056", "0.528"}
