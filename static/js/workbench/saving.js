// The queue of saves. They go one at a time and in order, and what was typed stays here until the server has it.
// No exception stops the queue: the job that met it is listed as not saved, and the next one is sent.

import { say } from "../messages.js";
import { confirm, controlsAt, elementsAt, isGridCell, keyOf, overlay, painter, revert } from "./cells.js";
import { savedText, showSaved, state } from "./cells.js";
import { redraw } from "./morph.js";
import { request } from "./transport.js";

const SAVE_URL = `${location.pathname}save/`;
/** Percent-encoding a large paste, and decoding it again, would take a tenth of a second. */
const ENCODING = "multipart/form-data";
const UNREACHABLE = [0, 502, 503, 504];
const RETRY_MS = [500, 1000, 2000, 5000];
const SCRIPT_FAILED = say("browser.saving.script-failed");

/** By cell, the latest edit that the server does not have. Its state is waiting, refused or conflict. */
export const edits = new Map();
export const view = { regime: "", all_columns: false, added_columns: {} };
/**
 * Announces "change" (edits or the connection), "queued" (a save), "redrawn", "saved" (cells, each with its outcome),
 * "done" (an entry in history) and "caution" (what the person should know about it).
 */
export const events = new EventTarget();
/** Why the queue stands still: "", "unreachable" or "signed-out". */
export let blocked = "";
/** Whether the last answer could not be drawn, so that the figures on the page are older than the saved ones. */
export let outOfDate = false;

const queue = [];
const paintState = painter("data-ui-state");
const paintInvalid = painter("aria-invalid");
let overlaid = [];
let running = null;
let resume = () => {};
let beingTyped = () => null;

const announce = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));
export const isSaving = () => queue.some((job) => job.cells.length || job.operation);
export const drained = () => running ?? Promise.resolve();
export const retryNow = () => resume();
export const watchTyping = (getter) => (beingTyped = getter);

/** Whether it ran to its end. An exception is reported, which the page shows, and goes no further. */
function tryTo(work) {
  try {
    work();
    return true;
  } catch (error) {
    reportError(error);
    return false;
  }
}

/**
 * Queues cells ({kind, uid, field, base, text}) and an operation ({operation, arguments}, or a function that gives one
 * when its turn comes), as one entry in history. Resolves to the server's answer, or to {error, lasting}.
 */
export function save(cells, operation = null) {
  const changed = [];
  for (const cell of cells) {
    const waiting = edits.get(keyOf(cell))?.state === "waiting";
    // A value is sent even if the cell shows it already: someone else may have changed it since.
    if (!cell.text && !cell.base && !waiting) forget(cell);
    else changed.push({ ...cell, state: "waiting", retriable: false });
  }
  for (const edit of changed) edits.set(keyOf(edit), edit);
  const answer = changed.length || operation ? enqueue({ cells: changed, operation }) : Promise.resolve({});
  if (changed.length || operation) announce("queued", { cells: changed, operation, answer });
  paint();
  return answer;
}

/** Keeps a cell as not saved until the person has answered the question in its `message`. */
export function holdBack(cell) {
  const edit = { ...cell, state: "question" };
  edits.set(keyOf(edit), edit);
  announce("queued", { cells: [edit], operation: null, answer: Promise.resolve({}) }); // So that Undo takes it back.
  paint();
}

/** Fetches other people's changes; or, with `force`, the grid in another view. */
export function catchUp(force = false) {
  return force || !queue.length ? enqueue({ cells: [], force }) : drained();
}

export function discard(...addresses) {
  addresses.forEach(forget);
  paint();
}

function forget(address) {
  if (edits.delete(keyOf(address))) tryTo(() => elementsAt(address).forEach(revert));
}

function enqueue(job) {
  const answer = new Promise((resolve) => queue.push({ ...job, resolve }));
  running ??= run();
  return answer;
}

async function run() {
  while (queue.length) {
    const job = queue[0];
    const answer = await send(job).catch((error) => {
      reportError(error);
      blocked = "";
      return fail(job, SCRIPT_FAILED);
    });
    queue.shift();
    paint();
    job.resolve(answer);
    await null; // Lets the caller record the answer before the next job is worked out.
  }
  running = null;
}

async function send(job) {
  const operation = typeof job.operation === "function" ? job.operation() : job.operation;
  for (let attempt = 0; ; attempt += 1) {
    const cells = job.cells.map(({ kind, uid, field, base, text }) => ({ kind, uid, field, base, text }));
    const shown = { ...view, layout: job.force ? "" : state.layout };
    const batch = { user: state.user, version: state.version, view: shown, cells, ...operation };
    const { status, text } = await request("POST", SAVE_URL, { batch: JSON.stringify(batch) }, ENCODING);
    const unreachable = UNREACHABLE.includes(status);
    // Sending cells twice is harmless. Most operations would be done twice if only the answer was lost.
    const repeatable = operation ? operation.operation === "add-rows" : cells.length > 0 || job.force;
    if (status !== 401 && !(unreachable && repeatable)) {
      blocked = "";
      return status === 200 ? accept(job, text) : status === 204 ? {} : refuse(job, status, text);
    }
    blocked = unreachable ? "unreachable" : "signed-out";
    announce("change");
    await new Promise((resolve) => {
      resume = resolve;
      setTimeout(resolve, RETRY_MS[unreachable ? Math.min(attempt, RETRY_MS.length - 1) : RETRY_MS.length - 1]);
    });
  }
}

function fail(job, error) {
  for (const edit of job.cells) Object.assign(edit, { state: "refused", message: error, retriable: true });
  return { error };
}

function refuse(job, status, text) {
  if (status === 409) queue.push({ cells: [], resolve: () => {} });
  return { ...fail(job, reasonFor(status, text)), lasting: status === 409 || status === 422 };
}

function reasonFor(status, text) {
  if (UNREACHABLE.includes(status))
    return say("browser.saving.no-answer");
  const inWords = status >= 400 && status < 500 && text && !text.trimStart().startsWith("<");
  return inWords ? text : say("browser.saving.server-failed", { status });
}

function accept(job, text) {
  let answer;
  try {
    answer = JSON.parse(text);
  } catch {
    return refuse(job, 200, ""); // A proxy's page, perhaps.
  }
  const later = [...queue.slice(1).flatMap((other) => other.cells), beingTyped()].filter(Boolean);
  const followers = new Map(later.map((edit) => [keyOf(edit), []]));
  for (const edit of later) followers.get(keyOf(edit)).push(edit);
  const answered = job.cells.map((edit, index) => [edit, answer.outcomes[index]]);
  for (const [edit, outcome] of answered) settle(edit, outcome, followers);
  outOfDate = !tryTo(() => draw(job, answer, answered, later));
  if (outOfDate) keepUsable(answered);
  announce("redrawn");
  const saved = answered.filter(([, outcome]) => outcome.state === "saved");
  announce("saved", saved);
  paint();
  if (answer.action) announce("done");
  if (answer.caution) announce("caution", answer.caution);
  return answer;
}

function settle(edit, outcome, followers) {
  if (outcome.state !== "saved") return Object.assign(edit, outcome);
  const key = keyOf(edit);
  // What was typed over this edit while it travelled now starts from its value.
  for (const follower of followers.get(key) ?? []) follower.base = outcome.value;
  if (edits.get(key) === edit) edits.delete(key);
}

const shownAsSaved = (address) => elementsAt(address).map(savedText)[0];

function draw(job, answer, answered, later) {
  overlaid.splice(0).filter(isGridCell).forEach(revert);
  for (const [edit, { state: outcome, value, shown }] of answered) {
    if (outcome !== "refused") controlsAt(edit).forEach((element) => confirm(element, value, shown));
  }
  // What is typed over one's own undo, before its answer, is no conflict.
  const onlyMine = job.operation && answer.action && answer.version === state.version + 1;
  const upToDate = onlyMine ? later.filter((edit) => edit.base === shownAsSaved(edit)) : [];
  answer.html.forEach(redraw);
  for (const edit of upToDate) edit.base = shownAsSaved(edit) ?? edit.base;
  const marks = { ...answer.marks, modes: Object.assign(state.marks.modes, answer.marks.modes) };
  Object.assign(state, { version: answer.version, layout: answer.layout, marks });
}

/** After a failed redraw, the typed cells still show what was saved, and the next answer draws the whole grid. */
function keepUsable(answered) {
  state.layout = "";
  for (const [edit, { state: outcome, value }] of answered) {
    if (outcome === "saved") tryTo(() => elementsAt(edit).forEach((element) => showSaved(element, value)));
  }
}

export function paint() {
  tryTo(paintEdits);
  announce("change");
}

function paintEdits() {
  const pairs = [...edits.values()].flatMap((edit) => elementsAt(edit).map((element) => [element, edit]));
  for (const [element, edit] of pairs) overlay(element, edit.text);
  overlaid = pairs.map(([element]) => element);
  paintState(pairs.map(([element, edit]) => [element, edit.state]));
  const invalid = pairs.filter(([element, edit]) => edit.state !== "waiting" && element.matches("input, textarea"));
  paintInvalid(invalid.map(([element]) => [element, "true"]));
}
