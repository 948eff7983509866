// A cell is any element with data-f inside one with data-kind and data-uid: a grid cell, or an ordinary control.
// Attributes that start with data-ui belong to the browser; the server never sends them.

import { say } from "../messages.js";

export const state = JSON.parse(document.getElementById("state").textContent);
export const byId = (id) => document.getElementById(id);
export const rowOf = (kind, uid) => byId(`${kind}-${encodeURIComponent(uid)}`);
export const keyOf = ({ kind, uid, field }) => `${kind}\n${uid}\n${field}`;
export const isGridCell = (element) => element.tagName === "TD";

export function addressOf(element) {
  const owner = element.closest("[data-kind]");
  return { kind: owner.getAttribute("data-kind"), uid: owner.getAttribute("data-uid"), field: element.dataset.f };
}

export function elementsAt({ kind, uid, field }) {
  const selector = `[data-f="${CSS.escape(field)}"]`;
  const owners = [rowOf(kind, uid)];
  if (kind === "device") owners.push(byId("device-panel"));
  if (kind === "mode") owners.push(byId("dialog").querySelector(`.controls[data-uid="${CSS.escape(uid)}"]`));
  return owners.map((owner) => (owner?.matches(selector) ? owner : owner?.querySelector(selector))).filter(Boolean);
}

/** A measurement is only ever in the grid. */
export const controlsAt = (address) =>
  address.kind === "measurement" ? [] : elementsAt(address).filter((element) => !isGridCell(element));

/** By grid cell, the saved text that an overlay hides. */
const hiddenTexts = new WeakMap();

/** What the server last said the cell holds, whatever is being shown in it. */
export const savedText = (element) => element.getAttribute("data-v") ?? hiddenTexts.get(element) ?? element.textContent;

/** Changing a text node costs the browser much less than replacing it. */
export function setText(element, text) {
  const node = element.firstChild;
  if (!text || node?.nodeType !== Node.TEXT_NODE || node.nextSibling) element.textContent = text;
  else if (node.data !== text) node.data = text;
}

const boxesOf = (element) => [...element.querySelectorAll("input[type=checkbox]")];
const isField = (element) => element.matches("input, select, textarea");

export function typedText(element) {
  if (isField(element)) return element.value;
  const ticked = Array.from(element.querySelectorAll("input:checked"), (box) => box.value);
  const saved = savedText(element).split("\n");
  const kept = saved.filter((value) => ticked.includes(value));
  return [...new Set([...kept, ...ticked])].join("\n");
}

/** Shows text that is not saved yet. */
export function overlay(element, text) {
  if (isGridCell(element)) {
    if (!hiddenTexts.has(element)) hiddenTexts.set(element, element.textContent);
    setText(element, text);
  } else if (!isField(element)) {
    for (const box of boxesOf(element)) box.checked = text.split("\n").includes(box.value);
  } else if (!("uiTyping" in element.dataset) && element.value !== text) {
    element.value = text;
  }
}

/** Shows what is saved again. */
export function revert(element) {
  if (isGridCell(element)) {
    if (hiddenTexts.has(element)) setText(element, hiddenTexts.get(element));
    hiddenTexts.delete(element);
  } else if (!isField(element)) {
    for (const box of boxesOf(element)) box.checked = box.defaultChecked;
  } else if (element.options) {
    for (const option of element.options) option.selected = option.defaultSelected;
  } else if (!("uiTyping" in element.dataset)) {
    element.value = element.defaultValue;
  }
}

/** Tells a control what the server holds, and how to show that. The grid needs no telling: it is redrawn. */
export function confirm(element, text, shown) {
  element.dataset.v = text;
  if (!isField(element)) {
    for (const box of boxesOf(element)) box.defaultChecked = text.split("\n").includes(box.value);
  } else if (element.options) {
    for (const option of element.options) option.defaultSelected = option.value === text;
  } else {
    element.defaultValue = shown;
  }
  revert(element);
}

/** For a grid cell that could not be redrawn. */
export function showSaved(element, text) {
  if (!isGridCell(element) || "w" in element.dataset) return;
  hiddenTexts.delete(element);
  if ("v" in element.dataset) element.dataset.v = text;
  element.textContent = text;
}

export function labelOf({ kind, uid, field }) {
  const [family, ...rest] = field.split(".");
  const which = rest.join(".");
  if (family === "chains_dbm") {
    const first = rowOf(kind, uid)?.closest(".radio")?.querySelector("th.chain-0") ? 0 : 1;
    return say("browser.cell.chain", { number: first + Number(which) });
  }
  if (family === "gains" && which === "all") return say("browser.cell.gain");
  if (family === "gains") return say("browser.cell.gain-in-band", { band: which });
  if (family === "regime_distances_cm") return say("browser.cell.distance", { standard: state.standards[which] });
  return state.labels[kind]?.[field] ?? "Radios";
}

export function placeOf({ kind, uid }) {
  const row = rowOf(kind, uid);
  const text = (owner, field) => {
    const cell = owner?.querySelector(`[data-f="${field}"]`);
    return cell ? savedText(cell) : "";
  };
  if (kind === "device" || kind === "group" || !row) return kind[0].toUpperCase() + kind.slice(1);
  if (kind === "antenna" || kind === "radio") return text(row, "name");
  const mhz = text(row, "mhz");
  const ofRow = kind !== "measurement" ? "" : mhz ? `${mhz} MHz` : `row ${row.sectionRowIndex}`;
  return [text(row.closest(".radio"), "name"), text(row.parentElement, "name"), ofRow].filter(Boolean).join(", ");
}

/** Keeps one attribute on exactly the given elements: `paint([[element, value], …])`. */
export function painter(attribute) {
  let painted = [];
  return (pairs) => {
    const wanted = new Map(pairs.filter(([element]) => element));
    for (const element of painted) if (!wanted.has(element)) element.removeAttribute(attribute);
    for (const [element, value] of wanted) {
      if (element.getAttribute(attribute) !== value) element.setAttribute(attribute, value);
    }
    painted = [...wanted.keys()];
  };
}

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}
