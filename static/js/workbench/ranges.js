// What is done to a range: copy, paste, fill down, clear.

import { byId, state } from "./cells.js";
import { activate, cellEdit, editing, editor } from "./editor.js";
import { keepSpareRow, provisionalRows } from "./rows.js";
import { save } from "./saving.js";
import { acceptsText, range, rowsLike, selection, vertically } from "./selection.js";
import { toast } from "./status.js";

const FORMULA = /^[=+@]|^-(?![\d.]+$)/;
const DASH = /^[-–—−]+$/;

function asTabbed(text) {
  const inert = FORMULA.test(text) ? `'${text}` : text;
  return /["\t\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function parseTabbed(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text
    .replace(/\r\n?/g, "\n")
    .replace(/\n$/, "")
    .matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy)) {
    const cell = (quoted?.replaceAll('""', '"') ?? plain).trim().replace(/^'(?=[-=+@])/, "");
    rows.at(-1).push(DASH.test(cell) ? "" : cell);
    if (end === "\n") rows.push([]);
    else if (!end) break;
  }
  return rows;
}

export function clear() {
  save(
    range()
      .flat()
      .filter(acceptsText)
      .map((cell) => cellEdit(cell, "")),
  );
}

export function fillDown() {
  keepSpareRow();
  const rows = range();
  if (rows.length === 1) {
    const above = vertically(selection.active, -1)?.parentElement;
    if (!above) return;
    rows.unshift(rows[0].map((cell) => above.cells[cell.cellIndex]));
  }
  const [source, ...rest] = rows;
  const fillable = (cell, index) => acceptsText(cell) && acceptsText(source[index]);
  save(
    rest.flatMap((cells) =>
      cells.flatMap((cell, index) => (fillable(cell, index) ? [cellEdit(cell, source[index].textContent)] : [])),
    ),
  );
}

function hasHeadings(block, start) {
  const row = start.parentElement;
  if (row.dataset.kind !== "measurement" || block.length < 2) return false;
  const isWords = (text, index) =>
    /^\p{L}.*\p{L}/u.test(text) && row.cells[start.cellIndex + index]?.dataset.f !== "channel";
  return block[0].filter(isWords).length > 1;
}

function pasteBlock(block) {
  keepSpareRow();
  const selected = range();
  const start = selected[0][0];
  if (block.length === 1 && block[0].length === 1) {
    return save(
      selected
        .flat()
        .filter(acceptsText)
        .map((cell) => cellEdit(cell, block[0][0])),
    );
  }
  const like = rowsLike(start);
  const rows = like.slice(like.indexOf(start.parentElement)).slice(0, block.length);
  const grows = block.length > rows.length && start.parentElement.dataset.kind === "measurement";
  const added = grows ? provisionalRows(rows.at(-1), block.length - rows.length) : null;
  const targets = [...rows, ...(added?.rows ?? [])];
  const cells = [];
  let leftOut = 0;
  let corner = start;
  block.forEach((texts, r) =>
    texts.forEach((text, c) => {
      const cell = targets[r]?.cells[start.cellIndex + c];
      // A value for a closed cell is sent too, so that the server says why it does not fit.
      if (cell && (acceptsText(cell) || (text && "f" in cell.dataset))) cells.push(cellEdit((corner = cell), text));
      else if (text && text !== cell?.textContent) leftOut += 1;
    }),
  );
  save(cells, added?.operation).then(added?.finish);
  activate(start, corner);
  if (leftOut)
    toast(`${leftOut} of the pasted values fell outside the cells that can be typed in, and were left out.`, {
      level: "error",
    });
}

function sendToImport(text) {
  const form = byId("paste-form");
  form.elements.text.value = text;
  form.requestSubmit();
}

const isOnGrid = () => document.activeElement === editor && selection.active && !editing;

for (const name of ["copy", "cut"]) {
  document.addEventListener(name, (event) => {
    if (!isOnGrid()) return;
    event.preventDefault();
    event.clipboardData.setData(
      "text/plain",
      range()
        .map((cells) => cells.map((cell) => asTabbed(cell.textContent)).join("\t"))
        .join("\n"),
    );
    if (name === "cut" && state.editable) clear();
  });
}

document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  const inControl = document.activeElement.matches("input:not(#editor, [type=checkbox]), textarea, dialog *");
  if (!state.editable || !text || editing || inControl) return;
  event.preventDefault();
  const block = parseTabbed(text);
  if (isOnGrid() && !hasHeadings(block, range()[0][0])) pasteBlock(block);
  else if (block.length > 1) sendToImport(text);
});
