// Shows that the server converted a value from another unit: in words for a moment, and as a mark on its cell.

import { say } from "../messages.js";
import { byId, elementsAt, keyOf, painter, savedText } from "./cells.js";
import { events } from "./saving.js";
import { remark } from "./status.js";

const UNITS = JSON.parse(byId("cell-units").textContent);
const paintMarks = painter("data-ui-converted");
/** By cell, the latest conversion. It is marked for as long as the cell holds that value. */
const converted = new Map();

const PLAIN_NUMBER = /^[-\d.]*$/;
const unitIn = (text) => text.normalize("NFKC").replace(/\P{L}/gu, "").toLowerCase();

function conversionOf([edit, { value, shown }]) {
  if (PLAIN_NUMBER.test(edit.text)) return [];
  const unit = UNITS[edit.field.split(".")[0]];
  const result = `${shown} ${unit}`.trim();
  if (unit === undefined || !unitIn(edit.text) || unitIn(edit.text) === unitIn(result) || !value) return [];
  return { edit, value, words: say("browser.cell.converted", { typed: edit.text.trim(), result }) };
}

events.addEventListener("saved", ({ detail: saved }) => {
  const found = saved.flatMap(conversionOf);
  for (const [edit] of converted.size ? saved : []) converted.delete(keyOf(edit));
  for (const conversion of found) converted.set(keyOf(conversion.edit), conversion);
  const marks = ({ edit, value, words }) =>
    elementsAt(edit).flatMap((cell) => (savedText(cell) === value ? [[cell, words]] : []));
  paintMarks([...converted.values()].flatMap(marks));
  if (found.length > 1) remark(say("browser.cell.many-converted", { count: found.length, first: found[0].words }));
  else if (found.length) remark(found[0].words);
});
