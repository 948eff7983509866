import pytest
from playwright.sync_api import expect

from labmpe.devices import services
from labmpe.exposure.regimes import all_regimes
from labmpe.lab import history
from tests import cast
from tests.browser.bench import cell, chain, enter, hold_saves, open_bench, paste, press, saved


@pytest.fixture
def page(page_of, engineer, device):
    return open_bench(page_of, engineer, device)


def table(page, device):
    saved(page)
    rows = services.read(device.pk).evaluation.radios[0].modes[0].measurements
    return [" ".join(str(value) for value in (row.mhz, *(row.chains_dbm or ()))) for row in rows]


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)


def is_at(page, label):
    expect(page.locator("#editor")).to_have_attribute("aria-label", label)


def test_arrows_enter_tab_and_escape_behave_as_in_a_spreadsheet(page, device):
    enter(page, chain(page, "ch1", 1), "1\t2\n")
    is_at(page, "Chain 1 (dBm), WLAN, 802.11n HT20, 2437 MHz")
    press(page, "3")
    keys(page, "ArrowRight", "9", "Escape", "F2", "ArrowLeft", "Backspace", "1", "Enter", "Shift+Tab", "Shift+Enter")
    is_at(page, "Chain 1 (dBm), WLAN, 802.11n HT20, 2437 MHz")
    keys(page, "Tab", "Tab")
    is_at(page, "Channel, WLAN, 802.11n HT20, 2462 MHz")
    keys(page, "ArrowDown")
    is_at(page, "Channel, Bluetooth, LE 1M, 2440 MHz")
    keys(page, "Alt+ArrowUp")
    is_at(page, "Name, Bluetooth, LE 1M")
    assert table(page, device) == ["2412 1 2", "2437 3 10", "2462 18.75 19"]
    keys(page, "Escape", "Tab")
    expect(page.locator("#editor")).not_to_be_focused()


def test_a_range_is_copied_filled_down_and_cleared(page, device):
    chain(page, "ch1", 1).click()
    keys(page, "Shift+ArrowRight", "Shift+ArrowDown", "Control+c")
    assert page.evaluate("navigator.clipboard.readText()") == "19.5\t19.25\n20\t20"
    keys(page, "Shift+ArrowDown", "Control+d")
    assert table(page, device) == ["2412 19.5 19.25", "2437 19.5 19.25", "2462 19.5 19.25"]
    chain(page, "ch6", 1).drag_to(chain(page, "ch11", 2))
    keys(page, "Delete")
    assert table(page, device) == ["2412 19.5 19.25", "2437", "2462"]


def test_a_block_from_excel_adds_the_rows_it_needs_and_is_undone_in_one_step(page, device):
    before = table(page, device)
    cell(page, "measurement-ch11", "mhz").click()
    paste(page, "2462\t10,5\t11\r\n2467\t12\t13\r\n2472\t14\t15\r\n")
    pasted = [*before[:2], "2462 10.5 11", "2467 12 13", "2472 14 15"]
    assert table(page, device) == pasted
    assert history.actions_on(device).count() == 2
    keys(page, "Control+z")
    assert table(page, device) == before
    expect(page.locator("#rows-ht20 tr")).to_have_count(4)
    keys(page, "Control+y")
    assert table(page, device) == pasted


def test_pasted_values_that_do_not_fit_are_named(page, device):
    chain(page, "ch1", 1).click()
    paste(page, "10\t10\t10\t10\n11\toops\t\t")
    expect(page.locator("#problems")).to_contain_text("this row's chains sum to 13.01 dBm")
    expect(page.locator("#problems")).to_contain_text("“oops” is not a number")
    expect(page.locator("#toast")).to_contain_text("1 of the pasted values")


def test_a_new_row_takes_typing_before_the_server_has_answered(page, device):
    held = hold_saves(page)
    enter(page, cell(page, "measurement-ch1", "mhz"), "2413")
    keys(page, "Control+Enter")
    press(page, "2417\t5\t6\n")
    page.unroute("**/save/")
    assert held
    assert table(page, device) == ["2413 19.5 19.25", "2417 5 6", "2437 20 20", "2462 18.75 19"]
    expect(page.locator('#rows-ht20 [data-f="mhz"]')).to_have_text(["2413", "2417", "2437", "2462"])


def test_typing_on_past_the_last_row_adds_rows_and_overwrites_nothing(page, device):
    enter(page, cell(page, "measurement-ch11", "mhz"), "2457\t1\t2\n2462\t3\t4\t12\t2467\t5\t6\n")
    expect(page.locator("#rows-ht20 tr")).to_have_count(7)
    assert table(page, device)[2:] == ["2457 1 2", "2462 3 4", "2467 5 6"]
    chain(page, "ch1", 1).click()
    expect(page.locator("#rows-ht20 tr")).to_have_count(6)
    page.locator("#mode-ht20 [data-adds-row]").click()
    press(page, "13\t2472\n")
    assert table(page, device)[5] == "2472"


def test_modes_collapse_and_filter_and_the_worst_row_is_found_behind_both(page):
    page.get_by_role("button", name="Collapse all").click()
    expect(page.locator("#measurement-ch6")).to_be_hidden()
    page.get_by_label("Filter modes").fill("le 1m")
    expect(page.locator("#mode-ht20")).to_be_hidden()
    expect(page.locator("#mode-le")).to_be_visible()
    expect(page.locator(".radio:visible")).to_have_count(1)
    page.get_by_role("button", name="Worst row").click()
    expect(page.locator("#measurement-ch6")).to_be_visible()
    keys(page, " ")
    expect(page.locator("#dialog")).to_contain_text("2437 MHz")


def test_a_paste_asks_before_it_skips_a_collapsed_mode(page_of, engineer):
    row = {"mhz": 2412, "total_dbm": 10}
    modes = [
        {"id": name, "name": name, "directional_gain_dbi": 0, "measurements": [row | {"id": f"{name}1"}]}
        for name in "bga"
    ]
    device = cast.device_of(engineer, cast.router(radios=[{"name": "R", "modes": modes}]))
    page, questions = open_bench(page_of, engineer, device), []
    page.on("dialog", lambda ask: (questions.append(ask.message), ask.accept() if questions[1:] else ask.dismiss()))
    page.locator("#mode-g [data-fold]").click()

    def powers_after_pasting(text):
        cell(page, "measurement-b1", "total_dbm").click()
        paste(page, text)
        saved(page)
        return [mode.measurements[0].total_dbm for mode in services.read(device.pk).evaluation.radios[0].modes]

    assert powers_after_pasting("1\n2") == [10, 10, 10]
    assert powers_after_pasting("3\n4") == [3, 10, 4]
    assert len(questions) == 2 and "would skip 1 row" in questions[0]


def test_the_frozen_columns_touch_and_cover_what_scrolls_under_them(page):
    page.set_viewport_size({"width": 800, "height": 600})
    chain(page, "ch6", 1).click()
    page.locator("#pane").evaluate("pane => pane.scrollTo(30, 0)")
    expect(page.locator("#pane")).to_have_class("sideways")
    channel, mhz = (cell(page, "measurement-ch6", field).bounding_box() for field in ("channel", "mhz"))
    assert mhz["x"] == pytest.approx(channel["x"] + channel["width"], abs=0.5)
    covered = mhz["x"] + mhz["width"] - page.locator("#editor").bounding_box()["x"]
    expect(page.locator("#editor")).to_have_css("clip-path", f"inset(0px 0px 0px {covered:g}px)")


def test_no_text_in_a_row_is_drawn_over_the_next_cell(page_of, engineer):
    powers = [-99.99, -88.888, 88.8888, 8.88888888888, 88.888, -8.888]
    rows = [{"channel": "WWWWWW", "mhz": 88888.8, "chains_dbm": [dbm, dbm]} for dbm in powers]
    rows += [{"mhz": 8888.8, "total_dbm": dbm, "stated_mw_cm2": 888888} for dbm in powers]
    rows += [{"mhz": 300, "total_dbm": dbm} for dbm in range(-100, 91, 10)]
    modes = [{"name": "M", "directional_gain_dbi": dbi, "measurements": rows} for dbi in (-80, 80)]
    device = cast.device_of(engineer, cast.router(radios=[{"name": "R", "modes": modes}], regimes=["fcc", "eu"]))
    page = open_bench(page_of, engineer, device)
    spills = """cells => cells.filter((cell) => {
      const text = document.createRange();
      text.selectNodeContents(cell);
      const isCut = getComputedStyle(cell).overflowX !== "visible";
      return !isCut && text.getBoundingClientRect().right > cell.getBoundingClientRect().right;
    }).map((cell) => cell.outerHTML)"""
    cells = page.locator("[data-kind=measurement] td:not(:empty)")
    expect(page.locator("[data-kind=measurement]")).to_have_count(2 * len(rows))
    assert cells.evaluate_all(spills) == []


def test_a_reviewer_can_look_and_copy_but_not_type(page_of, reviewer, device):
    page = open_bench(page_of, reviewer, device)
    enter(page, chain(page, "ch6", 1), "5\n")
    keys(page, "ArrowUp", "Delete", "Control+c")
    assert page.evaluate("navigator.clipboard.readText()") == "20"
    expect(page.locator("#save-state")).to_have_text("Read only")
    expect(page.locator("#problems")).to_be_hidden()


def test_backspace_starts_an_edit_that_escape_drops(page, device):
    chain(page, "ch1", 1).click()
    keys(page, "Backspace", "Escape", "ArrowDown", "Backspace", "7", "Enter")
    assert table(page, device)[:2] == ["2412 19.5 19.25", "2437 7 20"]
    assert history.actions_on(device).count() == 2


def test_enter_in_a_radio_s_name_goes_on_to_its_first_mode(page):
    page.get_by_label("Radio name").last.fill("BLE")
    keys(page, "Enter")
    saved(page)
    is_at(page, "Name, BLE, LE 1M")


def test_a_wide_device_keeps_its_channels_in_sight_and_clips_no_figure(page_of, engineer):
    rows = [{"id": "uwb", "mhz": 6489.625, "eirp_dbm": -25}]
    radios = [{"name": "UWB 超宽带 " * 20, "modes": [{"name": "Pulse", "measurements": rows}]}]
    radios.append({"name": "NFC", "modes": [{"name": "ASK", "measurements": [{"mhz": 13.56, "eirp_dbm": -20}]}]})
    device = cast.device_of(engineer, cast.router(radios=radios, regimes=list(all_regimes())))
    page = open_bench(page_of, engineer, device)
    cell(page, "measurement-uwb", "mhz").click()
    keys(page, "End")
    assert page.evaluate("pane.scrollLeft") > 100
    expect(cell(page, "measurement-uwb", "mhz")).to_be_in_viewport(ratio=1)
    cells = page.locator("#measurement-uwb td")
    assert cells.evaluate_all("all => all.filter(td => td.scrollWidth > td.clientWidth).map(td => td.outerHTML)") == []
    page.get_by_role("tab", name="Simultaneous").click()
    expect(page.locator("#group-panel .figure").last).to_be_in_viewport(ratio=1)
    page.get_by_role("tab", name="Antennas").click()
    assert page.evaluate("pane.scrollLeft") == 0
