"""The workbench in Chromium, against a running server: opening it, and from Enter to the updated verdict."""

import random
from typing import Any

from playwright.sync_api import Page, sync_playwright

from benchmarks.measure import milliseconds, percentile, report, scratch_installation
from tests import chromium

PASSWORD = "a benchmark password 5180"
SAVES = 60
OPENINGS = 5
CHANNELS = {"WLAN 2.4 GHz": (2412, 2437, 2457, 2462), "WLAN 5 GHz": (5180, 5200, 5220, 5240)}

# Resolves once the frame that shows the new highest ratio has been drawn.
STOPWATCH = """() => { window.lap = new Promise((resolve) => {
  let start;
  addEventListener("keydown", (event) => (start = event.timeStamp), {capture: true, once: true});
  new MutationObserver((_, observer) => {
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
  }).observe(document.getElementById("ratio-fcc"), {characterData: true, childList: true, subtree: true});
}) }"""


def device(rows: int) -> dict[str, Any]:
    """Two radios of four chains, four channels a mode, under two regimes."""
    dice, antennas = random.Random(rows), ["A", "B", "C", "D"]

    def mode(number: int, channels: tuple[int, ...]) -> dict[str, Any]:
        readings = [{"mhz": mhz, "chains_dbm": [round(dice.uniform(8, 9), 2) for _ in antennas]} for mhz in channels]
        band = [channels[0], channels[-1]]
        return {"name": f"Mode {number}", "band_mhz": band, "antennas": antennas, "measurements": readings}

    return {
        "format": "labmpe/1",
        "device": {"name": f"{rows} rows"},
        "regimes": ["fcc", "ised-6"],
        "antennas": [{"name": name, "gains": [{"dbi": 3}]} for name in antennas],
        "radios": [{"name": name, "modes": [mode(n, own) for n in range(rows // 8)]} for name, own in CHANNELS.items()],
    }


def open_page(page: Page, path: str) -> None:
    page.goto(path, wait_until="commit")
    page.wait_for_function("() => document.body && 'uiReady' in document.body.dataset")
    page.evaluate("() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))")


def save_times(page: Page) -> list[float]:
    page.locator('[data-f="chains_dbm.0"]').first.click()
    times = []
    for turn in range(SAVES):
        page.keyboard.type(f"{12 + turn % 2}.{turn:02}")
        page.evaluate(STOPWATCH)
        page.keyboard.press("Enter")
        times.append(page.evaluate("() => window.lap"))
        page.keyboard.press("ArrowUp")
    return times


def main() -> None:
    with scratch_installation() as lab, sync_playwright() as playwright:
        lab.run("adduser", "engineer", "--role", "engineer", "--password-stdin", stdin=PASSWORD)
        token = lab.run("token", "engineer").stdout.strip()
        page = chromium.launch(playwright).new_page(base_url=lab.serve().url, viewport={"width": 1366, "height": 768})
        page.goto("/devices/")
        page.fill("[name=username]", "engineer")
        page.fill("[name=password]", PASSWORD)
        with page.expect_navigation():
            page.keyboard.press("Enter")
        for rows, target_ms in ((200, 100), (2000, 300)):
            made = page.request.post("/api/v1/devices", data=device(rows), headers={"Authorization": f"Bearer {token}"})
            path = f"/devices/{made.json()['id']}/"
            openings = [milliseconds(lambda path=path: open_page(page, path)) for _ in range(OPENINGS)]
            report(f"Workbench usable, {rows:,} rows, slowest of {OPENINGS}", max(openings), "ms", under=1500)
            report(f"Enter to verdict, {rows:,} rows, p95", percentile(save_times(page), 95), "ms", under=target_ms)


if __name__ == "__main__":
    main()
