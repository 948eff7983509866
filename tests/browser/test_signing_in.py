"""The other browser tests start with a session's cookie. This one goes through the form."""

from playwright.sync_api import expect

from tests import cast
from tests.browser import bench


def test_signing_in_leads_to_the_page_that_was_asked_for_and_it_can_save(page_of, engineer, device):
    page = page_of(path=f"/devices/{device.pk}/")
    page.fill("[name=username]", engineer.username)
    page.fill("[name=password]", cast.PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_selector("body[data-ui-ready]")
    expect(page).to_have_url(f"/devices/{device.pk}/")
    bench.enter(page, bench.chain(page, "ch6", 1), "23\n")
    bench.saved(page)
    page.reload()
    expect(bench.chain(page, "ch6", 1)).to_have_text("23")
