// The selected range, and the ways to move it. Modes' headings and their rows are two grids woven into one table.

import { painter, rowOf } from "./cells.js";

const paintRange = painter("data-ui-selected");

/** `active` is the cell that typing goes to; `corner` is the far corner of the range. */
export const selection = { active: null, corner: null };
let remembered = null;

export const columnOf = (cell) => cell.dataset.f ?? `${cell.dataset.w ?? cell.className} ${cell.dataset.regime ?? ""}`;
export const acceptsText = (cell) => cell.matches("[data-f]:not([data-w], .unused)");
// A collapsed mode shows its worst figure in place of the cells that open a dialog or add a row.
const isStop = (cell) =>
  cell.matches("[data-f], [data-w], [data-menu], [data-fold]") ||
  (cell.matches("[data-dialog], [data-adds-row]") && !cell.closest("[data-ui-folded]"));

function isVisible(row) {
  const body = row.parentElement;
  return !body.hasAttribute("data-ui-filtered") && !(body.hasAttribute("data-ui-folded") && row.dataset.kind !== "mode");
}

export const visibleRows = (within, kind) =>
  [...within.querySelectorAll(kind ? `tr[data-kind="${kind}"]` : "tr[data-kind]")].filter(isVisible);
export const rowsLike = (cell) => visibleRows(cell.closest("table"), cell.parentElement.dataset.kind);
export const firstCell = (row) => row && ([...row.cells].find(acceptsText) ?? [...row.cells].find(isStop));
const sameColumn = (row, cell) => [...row.cells].find((other) => columnOf(other) === columnOf(cell));

export function select(active, corner = active) {
  Object.assign(selection, { active, corner });
  remembered = active && { ...active.parentElement.dataset, column: columnOf(active) };
  const cells = range().flat();
  paintRange(cells.length > 1 ? cells.map((cell) => [cell, ""]) : []);
}

/** After a redraw the same element may hold another column, or be gone. */
export function reselect() {
  if (!remembered) return;
  const row = rowOf(remembered.kind, remembered.uid);
  const active = row && [...row.cells].find((cell) => columnOf(cell) === remembered.column);
  const unmoved = active === selection.active && selection.corner.isConnected;
  select(active ?? null, unmoved ? selection.corner : (active ?? null));
}

export function canExtendTo(cell) {
  const { active } = selection;
  if (active?.closest("table") !== cell.closest("table")) return false;
  return active.parentElement.dataset.kind === cell.parentElement.dataset.kind;
}

/** The selected cells, row by row. */
export function range() {
  const { active, corner } = selection;
  if (!active || active === corner) return active ? [[active]] : [];
  const rows = rowsLike(active);
  const between = (list, a, b) => list.slice(Math.min(a, b), Math.max(a, b) + 1);
  const chosen = between(rows, rows.indexOf(active.parentElement), rows.indexOf(corner.parentElement));
  const ends = [active.cellIndex, corner.cellIndex];
  const columns = between(Array.from({ length: Math.max(...ends) + 1 }, (_, index) => index), ...ends);
  return chosen.map(({ cells }) => columns.map((index) => cells[index]).filter(Boolean));
}

/** Up or down among rows of the same kind; with `anyRadio`, on into the next table. */
export function vertically(cell, step, { far = false, anyRadio = false } = {}) {
  const within = cell.closest(anyRadio && !far ? "[role=tabpanel]" : "table");
  const rows = visibleRows(within, cell.parentElement.dataset.kind);
  const row = far ? rows.at(step > 0 ? -1 : 0) : rows[rows.indexOf(cell.parentElement) + step];
  return row && (sameColumn(row, cell) ?? firstCell(row));
}

export function horizontally(cell, step, { far = false } = {}) {
  const stops = [...cell.parentElement.cells].filter(isStop);
  return far ? stops.at(step > 0 ? -1 : 0) : stops[stops.indexOf(cell) + step];
}

export function adjacentRow(cell, step) {
  const rows = visibleRows(cell.closest("[role=tabpanel]"));
  return firstCell(rows[rows.indexOf(cell.parentElement) + step]);
}

/** Judged from what is on the screen, saved or not, so that Tab stops in the same places however fast one types. */
function isTabStop(cell) {
  if (!("f" in cell.dataset) || cell.classList.contains("unused")) return false;
  const chains = cell.dataset.f === "total_dbm" ? cell.parentElement.querySelectorAll('[data-f^="chains_dbm"]') : [];
  return ![...chains].some((chain) => chain.textContent);
}

export function nextTabStop(cell, step) {
  const rows = rowsLike(cell);
  for (let index = rows.indexOf(cell.parentElement); rows[index]; index += step) {
    const ahead = (other) => rows[index] !== cell.parentElement || (other.cellIndex - cell.cellIndex) * step > 0;
    const found = [...rows[index].cells].filter((other) => isTabStop(other) && ahead(other)).at(step > 0 ? 0 : -1);
    if (found) return found;
  }
  return null;
}
