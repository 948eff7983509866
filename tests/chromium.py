"""The system's Chromium, for browser tests and benchmarks."""

import os
import re
import shutil

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]
# Web pages that every new window loads for its own address bar, even when headless. They cost a second each time.
ADDRESS_BAR = ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup"]


def executable():
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    assert path, "Chromium is not on PATH. Install it, or set CHROMIUM to its path."
    return path


def launch(playwright):
    return playwright.chromium.launch(executable_path=executable(), args=QUIET)


def launch_for_many_windows(playwright):
    # Chromium obeys only the last --disable-features, so Playwright's own list is read from a first start and repeated.
    with launch(playwright) as first:
        command = first.new_browser_cdp_session().send("SystemInfo.getInfo")["commandLine"]
    features = ",".join([*re.findall(r"--disable-features=(\S+)", command), *ADDRESS_BAR])
    return playwright.chromium.launch(executable_path=executable(), args=[*QUIET, f"--disable-features={features}"])
