"""What users of other lab software complain of must not happen here."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from labmpe.devices import services
from tests import cast
from tests.browser.bench import cell, chain, enter, hold_saves, open_bench, press, release, saved


@pytest.fixture
def page(page_of, engineer, device):
    return open_bench(page_of, engineer, device)


def chains(device):
    rows = services.read(device.pk).evaluation.radios[0].modes[0].measurements
    return [[str(dbm) for dbm in row.chains_dbm] for row in rows]


def test_a_cell_updates_its_row_the_worst_case_the_group_and_the_verdict_in_place(page):
    page.evaluate("window.notReloaded = true")
    enter(page, chain(page, "ch1", 1), "37\t37\n")
    # 2 × 5011.9 mW × 1.9953 / 5026.5 cm² = 3.979, and 0.001 of Bluetooth
    expect(page.locator('#measurement-ch1 [data-w="ratio"][data-ui-worst]')).to_have_text("3.979")
    expect(page.locator("#verdict")).to_have_text("Fail")
    expect(page.locator("#worst-case")).to_contain_text("2412 MHz")
    expect(page.locator("#group-panel .figure")).to_have_text("3.980")
    expect(page.locator("#editor")).to_be_focused()
    assert page.evaluate("window.notReloaded")


def test_a_forgotten_tab_shows_both_values_and_overwrites_nothing(page, page_of, colleague, device):
    other = open_bench(page_of, colleague, device)
    enter(page, chain(page, "ch6", 1), "2")
    enter(other, chain(other, "ch6", 1), "22\n")
    saved(other)
    press(page, "1\n")
    expect(page.locator("#problems")).to_contain_text("You entered “21”. Test Colleague has since changed it to “22”.")
    assert chains(device)[1] == ["22", "20"]
    page.get_by_role("button", name="Keep mine").click()
    saved(page)
    assert chains(device)[1] == ["21", "20"]

    other.evaluate("dispatchEvent(new Event('focus'))")
    expect(chain(other, "ch6", 1)).to_have_text("21")


def test_a_conflict_in_an_ordinary_field_can_be_given_up(page, page_of, colleague, device):
    other = open_bench(page_of, colleague, device)
    for window, distance in ((page, "25"), (other, "30")):
        window.get_by_role("tab", name="Device").click()
        window.get_by_label("Distance", exact=True).fill(distance)
    other.keyboard.press("Enter")
    saved(other)
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(page.locator("#header")).to_contain_text("30 cm")
    expect(page.get_by_label("Distance", exact=True)).to_have_value("25")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Keep theirs").click()
    expect(page.get_by_label("Distance", exact=True)).to_have_value("30 cm")
    assert services.read(device.pk).evaluation.distance_cm == 30


def test_two_people_on_different_cells_of_one_row_keep_both(page, page_of, colleague, device):
    other = open_bench(page_of, colleague, device)
    enter(other, chain(other, "ch6", 2), "22\n")
    saved(other)
    enter(page, chain(page, "ch6", 1), "21\n")
    saved(page)
    expect(chain(page, "ch6", 2)).to_have_text("22")
    assert chains(device)[1] == ["21", "22"]


def test_late_answers_neither_disturb_typing_nor_drop_a_save(page, device):
    held = hold_saves(page)
    enter(page, chain(page, "ch1", 1), "11\t12\n13\t14\n")
    enter(page, chain(page, "ch1", 1), "10\n")
    enter(page, chain(page, "ch1", 1), "9.")
    expect(page.locator("#save-state")).to_have_text("Saving…")
    release(page, held, 5)
    saved(page)
    expect(page.locator("#editor")).to_have_value("9.")
    press(page, "5\n")
    release(page, held)
    saved(page)
    assert chains(device)[:2] == [["9.5", "12"], ["13", "14"]]


@pytest.mark.parametrize("reaches_server", [False, True])
def test_a_save_that_is_dropped_on_the_way_there_or_back_is_sent_again(page, device, reaches_server):
    def drop(route):
        if reaches_server:
            route.fetch()
        route.abort()

    page.route("**/save/", drop)
    enter(page, chain(page, "ch6", 1), "21\t22\n")
    expect(page.locator("#save-state")).to_have_text("Not saved")
    expect(page.locator("#problems")).to_contain_text("cannot be reached")
    expect(chain(page, "ch6", 2)).to_have_text("22")
    page.unroute("**/save/")
    saved(page)
    assert chains(device)[1] == ["21", "22"]
    assert services.read(device.pk).device.version == 3


def test_a_server_error_keeps_the_value_and_lets_later_saves_through(page, device):
    page.route("**/save/", lambda route: route.fulfill(status=500, body="<h1>Error</h1>"), times=1)
    enter(page, chain(page, "ch6", 1), "21\t22\n")
    expect(page.locator("#problems")).to_contain_text("error 500")
    page.get_by_role("button", name="Try again").click()
    saved(page)
    assert chains(device)[1] == ["21", "22"]


def test_after_sign_in_has_ended_typing_is_kept_and_saved_on_signing_in(page, device):
    Session.objects.all().delete()
    page.context.clear_cookies()
    enter(page, chain(page, "ch6", 1), "21\t22\n")
    page.locator("#problems").get_by_role("button", name="Sign in").click()
    expect(page.locator("#pane [name=password]")).to_have_count(0)
    page.get_by_label("Password").fill("wrong")
    page.keyboard.press("Enter")
    expect(page.locator("#sign-in-again [role=alert]")).to_be_visible()
    page.get_by_label("Password").fill(cast.PASSWORD)
    page.keyboard.press("Enter")
    saved(page)
    assert chains(device)[1] == ["21", "22"]


def test_decimal_commas_spaced_digits_and_the_minus_sign_are_numbers(page, device):
    enter(page, cell(page, "measurement-ch1", "mhz"), "2 412\t20,31\t−1.5\n")
    saved(page)
    expect(chain(page, "ch1", 1)).to_have_text("20.31")
    assert chains(device)[0] == ["20.31", "-1.5"]
    expect(page.locator("input[type=number]")).to_have_count(0)


def test_a_bad_cell_keeps_what_was_typed_says_why_and_guards_the_way_out(page, device):
    enter(page, chain(page, "ch6", 1), "2031\t21\n")
    expect(page.locator("#problems")).to_contain_text("2437 MHz, Chain 1 (dBm): must be from -100 to 90 dBm, not 2031")
    expect(page.locator('#measurement-ch6 [data-w="total"]')).to_have_text("23.54")
    expect(chain(page, "ch6", 1)).to_have_text("2031")
    expect(page.locator("#summary .unsaved")).to_be_visible()
    assert chains(device)[1] == ["20", "21"]
    assert not page.evaluate("dispatchEvent(new Event('beforeunload', {cancelable: true}))")
    chain(page, "ch6", 1).click()
    page.keyboard.press("Escape")
    expect(chain(page, "ch6", 1)).to_have_text("20")
    saved(page)


def test_a_link_waits_for_what_was_typed_just_before(page, device):
    held = hold_saves(page)
    enter(page, chain(page, "ch6", 1), "23")
    page.get_by_role("link", name="Devices").first.click()
    release(page, held)
    expect(page.get_by_role("heading", name="Devices")).to_be_visible()
    assert chains(device)[1] == ["23", "20"]


def test_typing_into_a_row_that_someone_removed_is_not_lost_silently(page, page_of, colleague, device):
    other = open_bench(page_of, colleague, device)
    enter(page, chain(page, "ch6", 1), "2")
    other.locator("#measurement-ch6 [data-menu]").click()
    other.get_by_role("button", name="Remove the selected rows").click()
    saved(other)
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(page.locator("#measurement-ch6")).to_have_count(0)
    press(page, "4\n")
    expect(page.locator("#problems")).to_contain_text("“24”: WLAN, 802.11n HT20, 2437 MHz has been removed")
