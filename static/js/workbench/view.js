// What is in sight: the tab, the filter, collapsed modes, and the marks of findings and worst rows.

import { say } from "../messages.js";
import { byId, element, elementsAt, isGridCell, painter, rowOf, state } from "./cells.js";
import { load, openDialog } from "./dialogs.js";
import { activate, refresh } from "./editor.js";
import { showGains } from "./gains.js";
import { catchUp, events, view } from "./saving.js";
import { firstCell } from "./selection.js";
import { toast } from "./status.js";

const TAB_OF = { antenna: "antennas", group: "simultaneous", device: "device" };
const tabs = [...document.querySelectorAll(".tabs [role=tab]")];
const nameOf = (tab) => tab.getAttribute("aria-controls");
const bodies = () => [...byId("measurements").getElementsByTagName("tbody")];
const isFiltered = (body) => body.hasAttribute("data-ui-filtered");
const paintFindings = painter("data-ui-finding");
const paintWorst = painter("data-ui-worst");
const scrolled = {};
let current = "measurements";

export function showTab(name) {
  if (name !== current) {
    activate(null);
    scrolled[current] = [byId("pane").scrollLeft, byId("pane").scrollTop];
  }
  for (const tab of tabs) {
    const chosen = nameOf(tab) === name;
    Object.assign(tab, { ariaSelected: String(chosen), tabIndex: chosen ? 0 : -1 });
    byId(nameOf(tab)).hidden = !chosen;
  }
  document.querySelector(".toolbar").hidden = name !== "measurements";
  byId("editor").hidden = name !== "measurements" && name !== "antennas";
  if (name !== current) byId("pane").scrollTo(...(scrolled[name] ?? [0, 0]));
  current = name;
  history.replaceState(null, "", location.pathname + (name === "measurements" ? "" : `#${name}`));
  if (name === "gains") showGains();
  else if (byId(name).dataset.loads) fetchTab(byId(name));
}

/** A tab with filters is fetched through their form, so that they hold. */
function fetchTab(panel) {
  const filters = panel.querySelector("form[role=search]");
  if (filters) filters.requestSubmit();
  else load(panel.dataset.loads, panel);
}

export function toggleFold(body, folded) {
  body.toggleAttribute("data-ui-folded", folded);
  showWorstOfCollapsed();
  refresh();
}

/** A mode with an error has no worst figure yet, unless one of its rows does not pass already. */
function worstOf(mode) {
  const [worst, error] = [state.marks.modes[mode], state.marks.errors[mode]];
  if (["fail", "inconclusive"].includes(worst?.[2])) return worst;
  return error ?? worst ?? ["Not evaluated", "", ""];
}

function showWorstOfCollapsed() {
  for (const body of bodies().filter((each) => each.hasAttribute("data-ui-folded"))) {
    const cell = body.querySelector(".worst");
    const [figure, source, looks] = worstOf(cell.parentElement.dataset.uid);
    cell.replaceChildren(element("b", { className: looks }, figure), " ", element("small", {}, source));
  }
}

function applyFilter() {
  const words = byId("filter").value.toLowerCase().split(/\s+/).filter(Boolean);
  for (const body of bodies()) {
    const cells = words.length ? body.querySelectorAll('.mode td, [data-f="channel"], [data-f="mhz"]') : [];
    const text = [body.parentElement.ariaLabel, ...[...cells].map((cell) => cell.textContent)].join(" ").toLowerCase();
    body.toggleAttribute("data-ui-filtered", !words.every((word) => text.includes(word)));
  }
  showWhatMatches();
}

/** A stylesheet could hide a radio with :has(), but the browser would then check that at each change to a cell. */
function showWhatMatches() {
  byId("no-match").hidden = !byId("filter").value.trim() || !bodies().every(isFiltered);
  for (const radio of byId("radios").children) {
    const modes = [...radio.getElementsByTagName("tbody")];
    radio.toggleAttribute("data-ui-filtered", modes.length > 0 && modes.every(isFiltered));
  }
}

function cellAt([kind, uid, field], regime) {
  if (field !== "ratio") return elementsAt({ kind, uid, field })[0];
  return rowOf(kind, uid)?.querySelector(regime ? `[data-regime="${regime}"]` : "[data-regime]");
}

function isInSight(cell) {
  const [box, frame] = [cell, byId("pane")].map((each) => each.getBoundingClientRect());
  return box.top >= frame.top && box.bottom <= frame.bottom;
}

export async function goTo(target) {
  const [kind, uid, field] = target;
  byId("dialog").close();
  showTab(TAB_OF[kind] ?? "measurements");
  const row = rowOf(kind, uid);
  const body = row?.closest("#measurements tbody");
  if (body && isFiltered(body)) {
    byId("filter").value = "";
    applyFilter();
  }
  if (body) toggleFold(body, false);
  let cell = cellAt(target);
  if (kind === "mode" && !cell?.closest(".grid")) {
    await openDialog("mode", { uid });
    cell = cellAt(target);
  }
  // A band's column may have gone since the target was drawn. That for all frequencies is always there.
  if (field?.startsWith("gains.")) cell ??= cellAt([kind, uid, "gains.all"]);
  cell ??= row?.cells ? (firstCell(row) ?? row) : row;
  if (!cell) return;
  if (!isInSight(cell)) cell.scrollIntoView({ block: "center", inline: "nearest" });
  if (isGridCell(cell)) return activate(cell);
  const control = cell.matches("input, select, textarea") ? cell : cell.querySelector("input:enabled, button");
  control?.focus();
  control?.select?.();
}

function paintMarks() {
  const inMode = ([kind, uid]) => (kind === "mode" ? rowOf(kind, uid)?.querySelector(".details") : null);
  paintFindings(state.marks.findings.map((mark) => [cellAt(mark) ?? inMode(mark), mark[3]]));
  paintWorst(state.marks.worst.map(([kind, uid, regime]) => [cellAt([kind, uid, "ratio"], regime), ""]));
  showWorstOfCollapsed();
}

for (const tab of tabs) {
  tab.addEventListener("click", () => showTab(nameOf(tab)));
  tab.addEventListener("keydown", ({ key }) => {
    const next = tabs[tabs.indexOf(tab) + ({ ArrowRight: 1, ArrowLeft: -1 }[key] ?? NaN)];
    next?.focus();
    next?.click();
  });
}

byId("filter").addEventListener("input", () => {
  activate(null);
  applyFilter();
});

byId("fold-all").addEventListener("click", ({ target }) => {
  const folded = target.toggleAttribute("data-ui-folded-all");
  activate(null);
  for (const body of bodies()) body.toggleAttribute("data-ui-folded", folded);
  showWorstOfCollapsed();
  target.textContent = folded ? "Expand all" : "Collapse all";
});

let worstTurn = 0;
byId("to-worst").addEventListener("click", () => {
  const rows = document.querySelectorAll("#worst-case [data-goto]");
  rows[worstTurn++ % rows.length]?.click();
});

document.addEventListener("change", ({ target }) => {
  if (target.id === "all-columns") view.all_columns = target.checked;
  else if (target.id === "shown-regime") view.regime = target.value;
  else return;
  catchUp(true);
});

events.addEventListener("redrawn", paintMarks);
events.addEventListener("redrawn", showWhatMatches);
events.addEventListener("done", () => current === "history" && fetchTab(byId("history")));

/** The address can name a tab, as in #antennas, or a finding, as in #finding=ID. */
async function followHash() {
  const finding = new URLSearchParams(location.hash.slice(1)).get("finding");
  showTab(tabs.map(nameOf).find((name) => `#${name}` === location.hash) ?? "measurements");
  if (!finding) return;
  // While a page loads, the browser moves the focus to what the address names, and so out of the cell.
  if (document.readyState !== "complete") await new Promise((done) => window.addEventListener("load", done));
  const mark = state.marks.findings.find(([, , , , ids]) => ids.includes(finding));
  if (mark) goTo(mark);
  else toast(say("browser.cell.finding-gone"), { level: "warning" });
}

export function start() {
  window.addEventListener("hashchange", followHash);
  followHash();
  paintMarks();
}
