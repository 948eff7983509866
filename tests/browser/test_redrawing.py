"""A page that has been redrawn in parts says what a freshly loaded one says."""

import random

import pytest

from tests.browser.bench import open_bench, press, saved
from tests.devices.random_edits import random_edit
from tests.devices.typist import Typist

CATCH_UP = """async () => {
  const saving = await import(new URL("saving.js", document.querySelector("[src$='workbench/main.js']").src));
  await saving.drained();
  await saving.catchUp();
}"""
# Blank cells are left out: an open page keeps a column that has been emptied.
EVERYTHING_SHOWN = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const said = (cell) => cell.textContent || cell.dataset.uiFinding;
  const looks = (cell) => JSON.stringify([cell.textContent, cell.className, Object.entries(cell.dataset).sort()]);
  return [
    ...all("#header, #summary, #group-panel").map((panel) => panel.textContent),
    ...all(".grid tbody tr:not([data-ui-keep])").map((row) => [row.id, ...[...row.cells].filter(said).map(looks)]),
    ...all("#pane [data-kind] :is(input, select)").map((control) => [control.value, control.checked]),
  ];
}"""


@pytest.mark.parametrize("seed", range(2))
def test_after_any_edits_by_two_people_the_page_is_what_a_reload_shows(page_of, engineer, colleague, device, seed):
    page, dice = open_bench(page_of, engineer, device), random.Random(seed)
    # A window of its own. Behind another tab, the first page would draw one frame a second.
    fresh, other = page_of(engineer), Typist(colleague, device)
    for _ in range(8):
        for _ in range(3):
            random_edit(other, dice)
            page.evaluate(CATCH_UP)
        if cells := page.locator('#radios [data-f^="chains_dbm"]').all():
            dice.choice(cells).click()
            press(page, f"{dice.randrange(30)}\n")
            page.wait_for_selector("#save-state:not(.saving)")
            if page.locator("#problems").is_visible():
                page.keyboard.press("Control+z")
        saved(page)
        fresh.goto(page.url)
        fresh.wait_for_selector("body[data-ui-ready]")
        assert page.evaluate(EVERYTHING_SHOWN) == fresh.evaluate(EVERYTHING_SHOWN)
