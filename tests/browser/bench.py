"""Driving the workbench as a person does."""

from playwright.sync_api import expect


def open_bench(page_of, user, device):
    page = page_of(user, f"/devices/{device.pk}/")
    page.wait_for_selector("body[data-ui-ready]")
    return page


def cell(page, row, field):
    """`row` is an element's id, such as measurement-ch6."""
    return page.locator(f'#{row} [data-f="{field}"]')


def chain(page, uid, number):
    return cell(page, f"measurement-{uid}", f"chains_dbm.{number - 1}")


def enter(page, where, keys):
    """Clicks a cell and types; a tab or a line break in `keys` is that key."""
    where.click()
    press(page, keys)


def press(page, keys):
    for key in keys:
        page.keyboard.press({"\t": "Tab", "\n": "Enter"}[key]) if key in "\t\n" else page.keyboard.type(key)


def saved(page):
    expect(page.locator("#save-state")).to_have_text("Saved")


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")


def hold(page, pattern):
    """Keeps each such request from the server until the test lets it go."""
    held = []
    page.route(pattern, lambda route: held.append(route))
    return held


def hold_saves(page):
    return hold(page, "**/save/")


def release(page, held, count=1):
    for _ in range(count):
        while not held:
            page.wait_for_timeout(20)
        held.pop(0).continue_()
