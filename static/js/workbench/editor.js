// The one text input of the grids. It floats over the active cell and is never redrawn, so no answer disturbs typing.

import { say } from "../messages.js";
import { addressOf, byId, keyOf, labelOf, placeOf, savedText, state } from "./cells.js";
import { declaredGainOf, enterRowGain, isRowGain } from "./row-gain.js";
import { dropSpareRow, keepSpareRow } from "./rows.js";
import { edits, events, save, watchTyping } from "./saving.js";
import { acceptsText, reselect, select, selection } from "./selection.js";

export const editor = byId("editor");
const pane = byId("pane");
const COMMANDS = {
  "[data-menu]": "Menu",
  "[data-fold]": "Collapse or expand",
  "[data-adds-row]": "Add a row",
  ".antennas": "Antennas",
  ".details": "Settings",
};

/** While someone types: the cell's address, the value that they started from, and whether arrows move the caret. */
export let editing = null;

/** Whether the edit began with an input method's composition, and so is dropped if that is cancelled. */
let composing = false;

export const cellEdit = (cell, text) => ({ ...addressOf(cell), base: savedText(cell), text });

export function activate(cell, corner = cell) {
  commit();
  dropSpareRow(cell, corner);
  select(cell, corner);
  corner?.scrollIntoView({ block: "nearest", inline: "nearest" });
  refresh();
  if (cell) editor.focus({ preventScroll: true });
}

function describe(cell) {
  const address = addressOf(cell);
  const heading = cell.closest("table").tHead.rows[0].cells[cell.cellIndex];
  const opens = Object.entries(COMMANDS).find(([selector]) => cell.matches(selector))?.[1];
  const what = address.field ? labelOf(address) : (opens ?? heading?.innerText.replace(/\s+/, " ") ?? "Figure");
  const name = `${what}, ${placeOf(address)}`;
  return acceptsText(cell) && !("choices" in cell.dataset) ? name : say("browser.cell.space-opens", { name });
}

/** Where the frozen columns before a cell end. The editor is hidden under them with its cell. */
function frozenEdge(cell) {
  const before = pane.scrollLeft ? [...cell.parentElement.cells].slice(0, cell.cellIndex) : [];
  return before.findLast((other) => getComputedStyle(other).position === "sticky")?.getBoundingClientRect().right ?? 0;
}

function float() {
  const cell = selection.active;
  const box = cell?.getBoundingClientRect();
  editor.classList.toggle("parked", !box?.width && !editing);
  if (!box?.width) return;
  const frame = pane.getBoundingClientRect();
  const covered = frozenEdge(cell) - box.left;
  Object.assign(editor.style, {
    left: `${box.left - frame.left + pane.scrollLeft}px`,
    top: `${box.top - frame.top + pane.scrollTop}px`,
    width: `${box.width}px`,
    height: `${box.height}px`,
    textAlign: getComputedStyle(cell).textAlign,
    clipPath: covered > 0 && !editing ? `inset(0 0 0 ${covered}px)` : "",
  });
}

export function refresh() {
  if (selection.active && !selection.active.isConnected) reselect();
  const cell = selection.active;
  editor.classList.toggle("editing", Boolean(editing));
  float();
  if (editing) return;
  // A closed cell takes typing too: the value is then kept, and the server says why it does not fit.
  editor.readOnly = !state.editable || !(cell?.dataset.f || isRowGain(cell));
  editor.ariaLabel = cell ? describe(cell) : "Grid";
  editor.value = cell?.textContent ?? "";
  // Selected whole, so that the first character typed replaces it. Unlike select(), this never takes the focus.
  editor.setSelectionRange(0, editor.value.length);
}

export function startEditing({ inPlace }) {
  if (editor.readOnly) return;
  const cell = selection.active;
  const declaredGain = isRowGain(cell) ? declaredGainOf(cell) : null;
  editing = { ...cellEdit(declaredGain ?? cell, cell.textContent), inPlace, declaredGain };
  if (!declaredGain && !composing) keepSpareRow();
  select(selection.active);
  if (inPlace) editor.setSelectionRange(editor.value.length, editor.value.length);
  refresh();
}

export function cancel() {
  editing = null;
  composing = false;
  refresh();
}

/** What was composed stays, and so does the new row that it is in. */
function endComposing() {
  if (composing && !isRowGain(selection.active)) keepSpareRow();
  composing = false;
}

export function commit() {
  if (!editing) return;
  const [edit, typed] = [editing, editor.value];
  const { kind, uid, field, base, text, inPlace, declaredGain } = edit;
  editing = null;
  try {
    endComposing();
    const unsaved = edits.has(keyOf({ kind, uid, field }));
    const changed = !inPlace || typed !== text;
    if (declaredGain && changed) enterRowGain(declaredGain, typed, base);
    else if (!declaredGain && (changed || unsaved)) save([{ kind, uid, field, base, text: typed }]);
  } catch (error) {
    // The value may not have reached the queue, so it stays in the editor.
    [editing, editor.value] = [edit, typed];
    throw error;
  }
  refresh();
}

editor.addEventListener("compositionstart", () => {
  composing = !editing && !editor.readOnly;
  if (composing) startEditing({ inPlace: false });
});
editor.addEventListener("compositionend", ({ data }) => data && endComposing());
editor.addEventListener("compositioncancel", () => (composing ? cancel() : refresh()));
editor.addEventListener("input", ({ inputType, data }) => {
  // Firefox sends one more input event after a composition was cancelled.
  if (!editing && (data || !/Composition/.test(inputType))) startEditing({ inPlace: false });
});
// Looking at another window, such as the spreadsheet being copied from, does not end the edit.
editor.addEventListener("blur", () => document.hasFocus() && commit());

watchTyping(() => editing);
events.addEventListener("redrawn", reselect);
events.addEventListener("change", refresh);
pane.addEventListener("scroll", () => {
  pane.classList.toggle("sideways", pane.scrollLeft > 0);
  float();
});
new ResizeObserver(refresh).observe(pane);
