// New rows that can be typed into at once, before the server has heard of them.

import { save } from "./saving.js";
import { warn } from "./status.js";

/** The blank row under the last, as a spreadsheet has. It is only kept if something is entered in it. */
let spare = null;

const asHex = (byte) => byte.toString(16).padStart(2, "0");
export const newUid = () => Array.from(crypto.getRandomValues(new Uint8Array(6)), asHex).join("");

function blankCopy(above) {
  const row = above.cloneNode(true);
  for (const node of [row, ...row.cells]) {
    for (const name of node.getAttributeNames())
      if (/^data-(ui|bar|long|menu|v$)/.test(name)) node.removeAttribute(name);
  }
  for (const cell of row.cells) {
    cell.textContent = "";
    if ("f" in cell.dataset) delete cell.dataset.w;
    else if ("w" in cell.dataset) cell.className = "";
  }
  Object.assign(row.dataset, { uid: newUid(), uiKeep: "" });
  row.id = `measurement-${row.dataset.uid}`;
  return row;
}

/** The rows, the operation that tells the server of them, and what to call with its answer. */
export function provisionalRows(above, count) {
  const rows = Array.from({ length: count }, () => blankCopy(above));
  above.after(...rows);
  const mode = above.parentElement.rows[0].dataset.uid;
  const operation = {
    operation: "add-rows",
    arguments: { uid: mode, uids: rows.map((row) => row.dataset.uid), after: above.dataset.uid },
  };
  const finish = ({ error }) => {
    for (const row of rows) error ? row.remove() : delete row.dataset.uiKeep;
    if (error) warn(error);
  };
  return { rows, operation, finish };
}

export function spareRowBelow(row) {
  if (row.dataset.kind !== "measurement" || row === spare?.rows[0]) return null;
  dropSpareRow();
  spare = provisionalRows(row, 1);
  return spare.rows[0];
}

export function keepSpareRow() {
  if (spare) save([], spare.operation).then(spare.finish);
  spare = null;
}

export function dropSpareRow(...unlessIn) {
  if (!spare || unlessIn.some((cell) => spare.rows[0].contains(cell))) return;
  spare.rows[0].remove();
  spare = null;
}
