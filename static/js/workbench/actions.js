// Buttons, menus and dialogs: whatever changes the device's structure, or shows more of it.

import { byId, rowOf, state } from "./cells.js";
import { openDialog } from "./dialogs.js";
import { activate, cellEdit, commit, editing, editor } from "./editor.js";
import { keepSpareRow, newUid, provisionalRows } from "./rows.js";
import { events, save } from "./saving.js";
import { acceptsText, firstCell, range, selection } from "./selection.js";
import { toast } from "./status.js";
import { goTo, toggleFold } from "./view.js";

const undoable = state.action ? [state.action.id] : [];
const redoable = [];
const ARGUMENTS = {
  "add-mode": ({ uid }) => ({ uid }),
  move: ({ kind, uid, direction }) => ({ kind, uid, direction }),
  remove: ({ kind, uid }) => {
    const selected = range().map(([cell]) => cell.parentElement.dataset);
    const within = selected.some((row) => row.kind === kind && row.uid === uid) && kind === "measurement";
    return { kind, uids: within ? selected.map((row) => row.uid) : [uid] };
  },
  "set-grouping": ({ together }) => ({ together }),
  undo: ({ action }) => ({ action: Number(action) }),
  restore: ({ change }) => ({ change: Number(change) }),
};

const offerUndo = ({ id, summary }) =>
  toast(summary, { action: { label: "Undo", run: () => operate("undo", { action: id }) } });

/** Resolves to why it was refused, if it was. */
export async function operate(operation, values, { quiet = false } = {}) {
  commit();
  const before = selection.active;
  const { error, action, focus } = await save([], { operation, arguments: values });
  if (error && !quiet) toast(error, { level: "error" });
  if (error) return error;
  byId("dialog").close();
  if (action) offerUndo(action);
  if (focus && !editing && selection.active === before)
    goTo([...focus, focus[0] === "measurement" ? "chains_dbm.0" : "name"]);
}

async function travel(from, to) {
  commit();
  let id;
  const next = () => ((id = from.pop()) ? { operation: "undo", arguments: { action: id } } : null);
  next.travels = true;
  const { error, action } = await save([], next);
  if (action) to.push(action.id);
  if (error || action) toast(error ?? action.summary, { level: error ? "error" : "" });
  showStacks();
}

function showStacks() {
  if (!state.editable) return;
  byId("undo").disabled = !undoable.length;
  byId("redo").disabled = !redoable.length;
}

events.addEventListener("done", ({ detail: { id, job } }) => {
  if (job.operation?.travels) return;
  undoable.push(id);
  redoable.length = 0;
  showStacks();
});

export async function addRow(cell) {
  commit();
  keepSpareRow();
  const row = cell.parentElement;
  if (row.dataset.kind === "antenna") return operate("add-antenna", {});
  toggleFold(row.parentElement, false);
  const above = row.dataset.kind === "measurement" ? row : [...row.parentElement.rows].at(-1);
  if (above.dataset.kind !== "measurement") {
    const uid = newUid();
    activate(null);
    await operate("add-rows", { uid: row.dataset.uid, uids: [uid] });
    return editing || goTo(["measurement", uid, "channel"]);
  }
  const { rows, operation, finish } = provisionalRows(above, 1);
  const below = rows[0].cells[cell.cellIndex];
  activate(above === row && acceptsText(below) ? below : firstCell(rows[0]));
  save([], operation).then(finish);
}

function showMenu(menu, anchor) {
  const { kind, uid } = anchor.closest("[data-kind]").dataset;
  Object.assign(menu.dataset, { kind, uid });
  menu.showPopover();
  const { left, bottom, top } = anchor.getBoundingClientRect();
  menu.style.left = `${Math.min(left, innerWidth - menu.offsetWidth - 8)}px`;
  menu.style.top = `${bottom + menu.offsetHeight < innerHeight ? bottom : top - menu.offsetHeight}px`;
  menu.firstElementChild.focus();
}

export function openMenu(anchor) {
  const menu = byId(`menu-${anchor.closest("[data-kind]").dataset.kind}`);
  // After the button is up again, which would otherwise dismiss it.
  if (menu && anchor.matches(":active"))
    document.addEventListener("pointerup", () => setTimeout(showMenu, 0, menu, anchor), { once: true });
  else if (menu) showMenu(menu, anchor);
  return Boolean(menu);
}

export function openCell(cell) {
  const { kind, uid } = cell.parentElement.dataset;
  const { w: figure, dialog, regime } = cell.dataset;
  if ("fold" in cell.dataset) toggleFold(cell.closest("tbody"));
  else if ("menu" in cell.dataset) openMenu(cell);
  else if ("addsRow" in cell.dataset) addRow(cell);
  else if ("choices" in cell.dataset && state.editable) showMenu(byId("menu-choices"), cell);
  else if (dialog) openDialog(dialog, { uid });
  else if (figure && cell.textContent) openDialog("working", { kind, uid, figure, regime });
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (!button) return;
  const given = { ...button.closest("[data-kind]")?.dataset, ...button.dataset };
  const { operation, dialog, goto, choice } = button.dataset;
  button.closest("[popover]")?.hidePopover();
  if (operation) operate(operation, ARGUMENTS[operation]?.(given) ?? {});
  else if (dialog) openDialog(dialog, given);
  else if (goto) goTo(JSON.parse(goto));
  else if (choice) save([cellEdit(selection.active, choice)]);
  else if ("menu" in button.dataset) openMenu(button);
  else if ("addsRow" in button.dataset) addRow(firstCell(rowOf(given.kind, given.uid)));
  else if (button.id === "undo") travel(undoable, redoable);
  else if (button.id === "redo") travel(redoable, undoable);
});

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (target.parentElement?.popover && (key === "ArrowDown" || key === "ArrowUp")) {
    event.preventDefault();
    (key === "ArrowDown" ? target.nextElementSibling : target.previousElementSibling)?.focus();
  }
  const inText = target === editor ? editing : target.matches("input:not([type=checkbox]), textarea, dialog *");
  const letter = event.ctrlKey || event.metaKey ? key.toLowerCase() : "";
  if (!state.editable || inText || (letter !== "z" && letter !== "y")) return;
  event.preventDefault();
  if (letter === "y" || event.shiftKey) travel(redoable, undoable);
  else travel(undoable, redoable);
});

byId("dialog").addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  const values = {};
  for (const [name, value] of new FormData(form)) {
    if (name.endsWith("[]")) (values[name.slice(0, -2)] ??= []).push(value);
    else values[name] = value;
  }
  const submit = form.querySelector("button.primary");
  submit.disabled = true;
  const error = await operate(form.dataset.submits, values, { quiet: true });
  submit.disabled = false;
  Object.assign(form.querySelector("[role=alert]"), { hidden: !error, textContent: error ?? "" });
});

export function start() {
  showStacks();
  if (state.action) offerUndo(state.action);
}
