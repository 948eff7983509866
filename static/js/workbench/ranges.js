// What is done to a range: copy, paste, fill down, clear.

import { say } from "../messages.js";
import { addressOf, byId, labelOf, state } from "./cells.js";
import { activate, cancel, cellEdit, editing, editor } from "./editor.js";
import { declaredGainOf, enterRowGain, isRowGain } from "./row-gain.js";
import { keepSpareRow, provisionalRows } from "./rows.js";
import { save } from "./saving.js";
import { acceptsText, range, rowsLike, selection, vertically } from "./selection.js";
import { warn } from "./status.js";

const FORMULA = /^[=+@]|^-(?![\d.]+$)/;
const DASH = /^[-–—−]+$/;
const TABBED_CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;
const MOST_PASTED_ROWS = 5000;
/** Beside the text on the clipboard: the address of the first cell in each column that was copied. */
const COPIED_COLUMNS = "application/x-labmpe-columns";
const CONDUCTED_POWER = /^(chains_dbm|total_dbm|target_dbm)/;
const OTHER_READING = /^(eirp_dbm|erp_dbm|field_dbuv_m|sar_1g_w_kg|sar_10g_w_kg|e_v_m|h_a_m)$/;

function asTabbed(text) {
  const inert = FORMULA.test(text) ? `'${text}` : text;
  return /["\t\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function parseTabbed(text) {
  const rows = [[]];
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  for (const [, quoted, plain, end] of lines.matchAll(TABBED_CELL)) {
    const cell = (quoted?.replaceAll('""', '"') ?? plain).trim().replace(/^'(?=[-=+@])/, "");
    rows.at(-1).push(DASH.test(cell) ? "" : cell);
    if (end === "\n") rows.push([]);
    else if (!end) break;
  }
  return rows;
}

function fill(text) {
  const open = range().flat().filter(acceptsText);
  save(open.map((cell) => cellEdit(cell, text)));
}

export const clear = () => fill("");

export function fillDown() {
  const rows = range();
  if (rows.length === 1) {
    const above = vertically(selection.active, -1)?.parentElement;
    if (!above) return;
    rows.unshift(rows[0].map((cell) => above.cells[cell.cellIndex]));
  }
  keepSpareRow();
  const [source, ...rest] = rows;
  const filled = (cell, n) =>
    acceptsText(cell) && acceptsText(source[n]) ? cellEdit(cell, source[n].textContent) : [];
  save(rest.flatMap((cells) => cells.flatMap(filled)));
}

/** The words in a block's first row that would land where numbers belong. */
function headingsOf(block, start) {
  const row = start.parentElement;
  if (block.length < 2) return [];
  const isNumeric = (cell) => !cell?.matches('[data-f="channel"], .mode td, .antenna-grid td:nth-child(-n + 4)');
  return block[0].filter((text, n) => /^\p{L}/u.test(text) && isNumeric(row.cells[start.cellIndex + n]));
}

/** A block may have been copied for all the rows, and its later values would then land in the wrong modes. */
function hiddenRowsPassed(rows, toTheEnd) {
  const all = [...rows[0].closest("table").querySelectorAll(`tr[data-kind="${rows[0].dataset.kind}"]`)];
  return (toTheEnd ? all.length : all.indexOf(rows.at(-1)) + 1) - all.indexOf(rows[0]) - rows.length;
}

function pasteBlock(block, start) {
  const like = rowsLike(start);
  const rows = like.slice(like.indexOf(start.parentElement)).slice(0, block.length);
  const missing = block.findLastIndex((texts) => texts.some(Boolean)) + 1 - rows.length;
  const grows = missing > 0 && start.parentElement.dataset.kind === "measurement";
  const skipped = hiddenRowsPassed(rows, grows);
  if (skipped && !confirm(say("browser.paste.hidden-rows", { count: skipped }))) return;
  const added = grows ? provisionalRows(rows.at(-1), missing) : null;
  const targets = [...rows, ...(added?.rows ?? [])];
  const first = start.cellIndex;
  const pairs = block.flatMap((texts, r) => texts.map((text, c) => [targets[r]?.cells[first + c], text]));
  // A value for a closed cell is sent too, so that the server says why it does not fit.
  const fits = ([cell, text]) => cell && (acceptsText(cell) || (text && "f" in cell.dataset));
  const leftOut = pairs.filter(([cell, text]) => text && !fits([cell, text]) && text !== cell?.textContent).length;
  const cells = pairs.filter(fits).map(([cell, text]) => cellEdit(cell, text));
  save(cells, added?.operation).then(added?.finish);
  activate(start, pairs.findLast(fits)?.[0]);
  if (leftOut) warn(say("browser.paste.left-out", { count: leftOut }));
}

function sendToImport(text) {
  const form = byId("paste-form");
  form.elements.text.value = text;
  form.requestSubmit();
}

const readingIn = (field = "") => (CONDUCTED_POWER.test(field) ? "power" : OTHER_READING.test(field) ? field : "");

/** Radios have different columns, so a block that is copied from one can turn a SAR into a power in another. */
function keepsItsMeaning(block, copied) {
  const [cells] = range();
  const row = [...cells[0].parentElement.cells];
  const isOneValue = block.flat().length === 1;
  for (const [n, cell] of (isOneValue ? cells : row.slice(cells[0].cellIndex)).entries()) {
    const column = isOneValue ? 0 : n;
    const [source, field] = [copied[column], cell.dataset.f];
    if (!field || !readingIn(source?.field) || readingIn(source.field) === readingIn(field)) continue;
    if (!block.some((texts) => texts[column])) continue;
    return confirm(say("browser.paste.other-column", { source: labelOf(source), target: labelOf(addressOf(cell)) }));
  }
  return true;
}

function pasteOnGrid(block, text, copied) {
  const start = range()[0][0];
  const headings = headingsOf(block, start);
  if (headings.length > 1 && start.parentElement.dataset.kind !== "antenna") return sendToImport(text);
  // A heading would push every reading down a row; and were it a reading, dropping it would pull them all up.
  if (headings.length) return warn(say("browser.paste.heading", { text: headings[0] }));
  if (block.length > MOST_PASTED_ROWS) return warn(say("browser.paste.too-many-rows"));
  if (!keepsItsMeaning(block, copied)) return;
  const isOneGain = isRowGain(start) && block.flat().length === 1 && range().flat().length === 1;
  if (isOneGain) return enterRowGain(declaredGainOf(start), block[0][0]);
  keepSpareRow();
  if (block.flat().length === 1 && (acceptsText(start) || range().flat().length > 1)) fill(block[0][0]);
  else pasteBlock(block, start);
}

const isOnGrid = () => document.activeElement === editor && selection.active;

for (const name of ["copy", "cut"]) {
  document.addEventListener(name, (event) => {
    if (!isOnGrid() || editing) return;
    event.preventDefault();
    const lines = range().map((cells) => cells.map((cell) => asTabbed(cell.textContent)).join("\t"));
    // The last line break tells a blank last cell from no cell at all.
    event.clipboardData.setData("text/plain", lines.join("\n") + (lines.at(-1) ? "" : "\n"));
    event.clipboardData.setData(COPIED_COLUMNS, JSON.stringify(range()[0].map(addressOf)));
    if (name === "cut" && state.editable) clear();
  });
}

document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  const inControl = document.activeElement.matches("input:not(#editor, [type=checkbox]), textarea, dialog *");
  if (!state.editable || !text || inControl) return;
  const block = parseTabbed(text);
  if (editing && (block.flat().length === 1 || !isOnGrid())) return;
  event.preventDefault();
  cancel();
  if (isOnGrid()) pasteOnGrid(block, text, JSON.parse(event.clipboardData.getData(COPIED_COLUMNS) || "[]"));
  else if (block.length > 1) sendToImport(text);
});
