import os

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.test.testcases import QuietWSGIRequestHandler
from playwright.sync_api import expect, sync_playwright
from pytest_django.live_server_helper import LiveServer

from tests import chromium

# Playwright's synchronous API keeps an event loop running, which Django would take for asynchronous code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield chromium.launch_for_many_windows(playwright)


@pytest.fixture(scope="session")
def live_server():
    """pytest-django's server, but like the product's in two things that save time."""
    server = LiveServer("localhost", start=False)
    # WhiteNoise serves the static files, so a window fetches each of them once.
    server.thread.static_handler = lambda application: application
    # An answer's body does not wait 40 ms for its headers to be acknowledged.
    QuietWSGIRequestHandler.disable_nagle_algorithm = True
    server.start()
    yield server
    server.stop()


@pytest.fixture
def script_errors():
    """A test that causes an error on purpose takes it out of this list."""
    return []


@pytest.fixture
def page_of(browser, live_server, transactional_db, client_of, script_errors):
    """Opens a window for a person, or for a stranger. A script error or a blocked resource fails the test."""
    contexts, errors = [], script_errors

    def open_window(user=None, path="/devices/"):
        context = browser.new_context(
            base_url=live_server.url,
            viewport={"width": 1366, "height": 768},
            permissions=["clipboard-read", "clipboard-write"],
        )
        contexts.append(context)
        if user:
            session = client_of(user).cookies["sessionid"]
            context.add_cookies(
                [{"name": session.key, "value": session.value, "url": live_server.url, "httpOnly": True}]
            )
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
        page.goto(path)
        return page

    yield open_window
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def axe_violations():
    """The serious and critical accessibility faults of a page as it stands."""

    def run(page):
        found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False, "iframes": False})
        return [
            (violation["id"], [node["html"][:160] for node in violation["nodes"][:3]])
            for violation in found.response["violations"]
            if violation["impact"] in ("serious", "critical")
        ]

    return run
