// The keyboard and the mouse on a grid, as in a spreadsheet.

import { addressOf, byId, keyOf, state } from "./cells.js";
import { addRow, openCell, openMenu } from "./actions.js";
import { activate, cancel, commit, editing, editor, startEditing } from "./editor.js";
import { clear, fillDown } from "./ranges.js";
import { spareRowBelow } from "./rows.js";
import { discard, edits } from "./saving.js";
import {
  acceptsText,
  adjacentRow,
  canExtendTo,
  firstCell,
  horizontally,
  nextTabStop,
  rowsLike,
  selection,
  vertically,
  visibleRows,
} from "./selection.js";

const ARROWS = {
  ArrowUp: [vertically, -1],
  ArrowDown: [vertically, 1],
  ArrowLeft: [horizontally, -1],
  ArrowRight: [horizontally, 1],
  Home: [horizontally, -1],
  End: [horizontally, 1],
};
const PAGE_ROWS = 15;

/** Where a run of Tabs began: Enter goes back to that column. */
let runStart = null;
let leaving = false;

function onArrow({ key, shiftKey, altKey }, control) {
  const [towards, step] = ARROWS[key];
  const { active, corner } = selection;
  const far = control || key === "Home" || key === "End";
  if (altKey) activate(adjacentRow(active, step) ?? active);
  else if (shiftKey) activate(active, towards(corner, step, { far }) ?? corner);
  else
    activate(
      towards(active, step, { far, anyRadio: true }) ??
        (towards === vertically ? adjacentRow(active, step) : null) ??
        active,
    );
}

function onTab(step) {
  const from = selection.active;
  const typed = Boolean(editing);
  commit();
  const next = nextTabStop(from, step) ?? (typed && step > 0 ? firstCell(spareRowBelow(from.parentElement)) : null);
  if (!next) return false;
  runStart = step > 0 && next.parentElement === from.parentElement ? (runStart ?? from) : null;
  activate(next);
  return true;
}

/** Past the last row it offers a new one: staying put would let the next number overwrite this one. */
function onEnter(start, step) {
  commit();
  const spare = () => (step > 0 && state.editable ? spareRowBelow(start.parentElement)?.cells[start.cellIndex] : null);
  activate(vertically(start, step) ?? spare() ?? selection.active);
}

function onEscape() {
  const address = addressOf(selection.active);
  if (editing) cancel();
  else if (edits.has(keyOf(address)) && edits.get(keyOf(address)).state !== "waiting") discard(address);
  else activate(selection.active);
}

/** Whether the key was dealt with. */
function onKey(event, control) {
  const { key, shiftKey } = event;
  const cell = selection.active;
  const step = shiftKey ? -1 : 1;
  const start = runStart?.parentElement === cell.parentElement ? runStart : cell;
  if (key === "Tab") return !leaving && onTab(step);
  if (key === "Enter" && control && state.editable) addRow(start);
  else if (key === "Enter") onEnter(start, step);
  else if (key === "Escape") onEscape();
  else if (
    key in ARROWS &&
    !(editing && (editing.inPlace || key === "Home" || key === "End") && ARROWS[key][0] === horizontally)
  )
    onArrow(event, control);
  else if (key === "F2")
    editing ? Object.assign(editing, { inPlace: true, text: null }) : startEditing({ inPlace: true });
  else return !editing && onKeyAtRest(event, control);
  runStart = null;
  return true;
}

function onKeyAtRest({ key, shiftKey }, control) {
  const cell = selection.active;
  const rows = () => rowsLike(cell);
  if (key === "PageDown" || key === "PageUp") {
    const step = key === "PageDown" ? 1 : -1;
    activate(vertically(cell, step * PAGE_ROWS) ?? vertically(cell, step, { far: true }));
  } else if (key === " ") openCell(cell);
  else if (key === "ContextMenu" || (key === "F10" && shiftKey)) openMenu(cell);
  else if (control && key.toLowerCase() === "a") activate(firstCell(rows()[0]), [...rows().at(-1).cells].at(-2));
  else if (!state.editable) return false;
  else if (key === "Delete" || key === "Backspace") clear();
  else if (control && key.toLowerCase() === "d") fillDown();
  else return false;
  return true;
}

editor.addEventListener("keydown", (event) => {
  if (event.isComposing || ["Shift", "Control", "Alt", "Meta"].includes(event.key)) return;
  const wasEditing = Boolean(editing);
  if (!selection.active) event.key === "Enter" && commit();
  else if (onKey(event, event.ctrlKey || event.metaKey)) event.preventDefault();
  leaving = event.key === "Escape" && !wasEditing;
});

editor.addEventListener("focus", () => {
  leaving = false;
  if (!selection.active && !editing)
    activate(
      firstCell(
        visibleRows(byId("pane").querySelector("[role=tabpanel]:not([hidden])")).find((row) => row.closest(".grid")),
      ) ?? null,
    );
});

const cellUnder = ({ target }) => (target.matches?.(".grid tbody td") ? target : null);
let pressed = null;

byId("pane").addEventListener("mousedown", (event) => {
  const cell = cellUnder(event);
  if (!cell) return;
  event.preventDefault();
  runStart = null;
  if (event.button !== 0 && "uiSelected" in cell.dataset) return;
  if (event.shiftKey && canExtendTo(cell)) return activate(selection.active, cell);
  if (!("menu" in cell.dataset && cell.parentElement.querySelector("[data-ui-selected]"))) activate(cell);
  pressed = event.button === 0 ? cell : null;
});

byId("pane").addEventListener("mouseover", (event) => {
  const cell = cellUnder(event);
  if (pressed && cell && event.buttons === 1 && canExtendTo(cell)) activate(selection.active, cell);
});

document.addEventListener("click", (event) => {
  if (pressed && cellUnder(event) === pressed) openCell(pressed);
  pressed = null;
});

byId("pane").addEventListener("dblclick", (event) => {
  const cell = cellUnder(event);
  if (cell && acceptsText(cell) && !("choices" in cell.dataset)) startEditing({ inPlace: true });
});

byId("pane").addEventListener("contextmenu", (event) => {
  const cell = cellUnder(event);
  if (cell && openMenu(cell)) event.preventDefault();
});
