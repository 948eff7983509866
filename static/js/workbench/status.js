// Saving, saved and failed, made visible; with what to do about each cell that is not saved.

import { say } from "../messages.js";
import { csrfToken } from "../page.js";
import { byId, element, elementsAt, labelOf, placeOf, state } from "./cells.js";
import { blocked, discard, edits, events, isSaving, outOfDate, retryNow, save } from "./saving.js";
import { signIn } from "./transport.js";

const MOST_LISTED = 30;
const TOAST_MS = 10_000;
const notice = (words, ...buttons) => element("p", {}, element("span", {}, ...words), ...buttons);
let listed = "";
let toastTimer;
/** Once a script has failed, nothing says that the page did all that was asked of it. Only a reload ends this. */
let scriptFailed = false;
const unsavedCells = element("span", { id: "unsaved-cells" });
byId("save-state").after(unsavedCells);

/** A click on it also goes to the cell at `target`, as on any button with data-goto. */
function button(textContent, onclick, target = null) {
  const made = element("button", { className: "small", textContent, onclick });
  if (target) made.dataset.goto = JSON.stringify(target);
  return made;
}

export const problems = () => [...edits.values()].filter((edit) => edit.state !== "waiting");

export function toast(text, { level = "", action } = {}) {
  const close = () => byId("toast").replaceChildren();
  const extra = action ? [button(action.label, () => (close(), action.run()))] : [];
  const note = notice([text], ...extra, button("Dismiss", close));
  Object.assign(note, { className: level || "passing", title: level ? "" : text });
  byId("toast").replaceChildren(note);
  clearTimeout(toastTimer);
  if (!level) toastTimer = setTimeout(close, TOAST_MS);
}

/** A passing remark, which leaves a warning or an error where it is. */
export function remark(text) {
  if (!byId("toast").querySelector(".error, .warning")) return toast(text);
  const note = Object.assign(notice([text]), { className: "remark" });
  byId("toast").querySelector(".remark")?.remove();
  byId("toast").append(note);
  setTimeout(() => note.remove(), TOAST_MS);
}

export const warn = (text) => toast(text, { level: "error" });

function explanation(edit) {
  if (edit.state === "question") return edit.message;
  if (edit.state === "conflict") return say("browser.saving.conflict", { text: edit.text, message: edit.message });
  const message = edit.message.replace(/[^.]$/, "$&.");
  // As whole words: “24” is not shown by a message that only has “2437 MHz”.
  const words = (text) => ` ${text.replace(/[\s“”,;:]+|\.$/g, " ").trim()} `;
  return words(message).includes(words(edit.text)) || !edit.text ? message : `“${edit.text}”: ${message}`;
}

function choices(edit) {
  if (edit.state === "question") {
    const answers = edit.answers.map(({ label, run, target }) => button(label, run, target));
    return [...answers, button("Discard", () => discard(edit))];
  }
  if (edit.state === "conflict") {
    return [
      button("Keep mine", () => save([{ ...edit, base: edit.value }])),
      button("Keep theirs", () => discard(edit)),
    ];
  }
  const again = edit.retriable
    ? button("Try again", () => save([edit]))
    : button("Go to cell", null, [edit.kind, edit.uid, edit.field]);
  return [again, button("Discard", () => discard(edit))];
}

function line(edit) {
  return notice([element("b", {}, `${placeOf(edit)}, ${labelOf(edit)}: `), explanation(edit)], ...choices(edit));
}

function connectionLines() {
  if (blocked === "unreachable") {
    const words = say("browser.saving.unreachable");
    return [notice([words], button("Retry now", retryNow))];
  }
  // Not opened unasked: it would take the keyboard in the middle of a number.
  const offer = button("Sign in", () => byId("sign-in-again").showModal());
  return blocked ? [notice([say("browser.saving.signed-out")], offer)] : [];
}

function scriptLines() {
  const words = say("browser.saving.reload");
  return scriptFailed ? [notice([words], button("Reload", () => location.reload()))] : [];
}

function lineForAll(count) {
  const again = button("Try all again", () => save(problems().filter((edit) => edit.state !== "question")));
  const drop = button("Discard all", () => discard(...problems()));
  return notice([say("browser.saving.cells-not-saved", { count })], again, drop);
}

function listProblems(failed) {
  const first = failed.slice(0, MOST_LISTED);
  const signature = JSON.stringify([blocked, scriptFailed, failed.length, first, byId("dialog").open]);
  if (signature === listed) return;
  listed = signature;
  const lines = [...connectionLines(), ...scriptLines(), ...first.map(line)];
  if (failed.length > 1) lines.unshift(lineForAll(failed.length));
  byId("problems").replaceChildren(...lines);
  byId("problems").hidden = !lines.length;
  // The list above is out of reach behind a dialog.
  const inDialog = failed.filter((edit) => elementsAt(edit).some((cell) => cell.closest("dialog")));
  byId("dialog")
    .querySelector(".dialog-problems")
    ?.replaceChildren(...connectionLines(), ...inDialog.map(line));
}

function headline(troubled) {
  if (troubled) return ["failed", "Not saved"];
  if (scriptFailed) return ["failed", "Page error"];
  return isSaving() ? ["saving", "Saving…"] : ["", "Saved"];
}

function nameUnsaved(cells) {
  if (cells.length > 1) return say("browser.saving.cells", { count: cells.length });
  return cells.length ? `${labelOf(cells[0])}, ${placeOf(cells[0])}` : "";
}

/** The header comes first, so that it is right even if the rest fails. */
function update() {
  const failed = problems();
  const troubled = failed.length > 0 || Boolean(blocked && isSaving());
  const [className, textContent] = headline(troubled);
  const header = byId("save-state");
  if (state.editable && header.textContent !== textContent) Object.assign(header, { className, textContent });
  document.body.toggleAttribute("data-ui-unsaved", troubled);
  document.body.toggleAttribute("data-ui-out-of-date", outOfDate);
  unsavedCells.title = unsavedCells.textContent = nameUnsaved(blocked ? [...edits.values()] : failed);
  listProblems(failed);
}
events.addEventListener("change", update);

function onScriptError() {
  if (scriptFailed) return;
  scriptFailed = true;
  update();
}
// An event without an error is only a notice, such as that of a ResizeObserver that needs another frame.
window.addEventListener("error", ({ error }) => error && onScriptError());
window.addEventListener("unhandledrejection", onScriptError);
// A moment later, so that the offer to undo an operation does not replace it.
events.addEventListener("caution", ({ detail }) => setTimeout(toast, 0, detail, { level: "warning" }));

const signInForm = byId("sign-in-again").querySelector("form");
signInForm.addEventListener("submit", async (event) => {
  event.preventDefault();
  const { status, text } = await signIn(signInForm.elements.username.value, signInForm.elements.password.value);
  const refusal = signInForm.querySelector(".notice");
  signInForm.elements.password.value = "";
  refusal.hidden = status === 204;
  refusal.textContent = status ? text : say("browser.server.unreachable");
  if (status !== 204) return;
  // Signing in has changed the CSRF token that the page's ordinary forms hold.
  for (const token of document.getElementsByName("csrfmiddlewaretoken")) token.value = csrfToken();
  byId("sign-in-again").close();
  retryNow();
});
