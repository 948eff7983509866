// The server's dialogs and tabs, fetched once everything typed before them has been saved.

import { byId } from "./cells.js";
import { commit } from "./editor.js";
import { blocked, catchUp, drained, paint, view } from "./saving.js";
import { toast } from "./status.js";
import { request } from "./transport.js";

const dialog = byId("dialog");

/** Resolves to whether it worked. */
export async function load(url, into, values) {
  commit();
  if (!blocked) await drained();
  const { status, text } = await request("GET", url, values);
  if (status === 200) htmx.swap(into, text, { swapStyle: "innerHTML", settleDelay: 0 });
  else if (status === 401) catchUp();
  else
    toast(status ? `The server could not show that (error ${status}).` : "The server cannot be reached.", {
      level: "error",
    });
  return status === 200;
}

export async function openDialog(name, { kind, uid, figure, regime, was, page }) {
  const given = Object.entries({ kind, uid, figure, was, page, regime: regime ?? view.regime });
  if (
    !(await load(
      `${location.pathname}dialogs/${name}/`,
      dialog,
      Object.fromEntries(given.filter(([, value]) => value !== undefined)),
    ))
  )
    return;
  if (!dialog.open) dialog.showModal();
  dialog.querySelector("[autofocus]")?.focus();
  paint();
}

dialog.addEventListener("change", ({ target }) => {
  if (!("ticksAll" in target.dataset)) return;
  for (const box of target.closest("fieldset").querySelectorAll("input")) box.checked = target.checked;
});

dialog.addEventListener("close", () => dialog.open || dialog.replaceChildren());
