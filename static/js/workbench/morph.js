// Brings elements in line with the server's HTML without replacing them, so that focus, scroll and typing survive.
// An empty element with data-unchanged stands for the one that the page has under that id.

import { setText } from "./cells.js";

const isKept = (node) => node.hasAttribute?.("data-ui-keep");

export function redraw(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  const fresh = template.content.firstElementChild;
  const old = document.getElementById(fresh.id);
  if (old) morph(old, fresh);
}

function morph(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  // A control that is being typed in keeps its old data-v too: its save must say which value it started from.
  if (fresh.hasAttribute("data-unchanged") || old.hasAttribute("data-ui-typing") || old.isEqualNode(fresh)) return;
  morphAttributes(old, fresh);
  morphChildren(old, fresh);
  if (old.tagName === "OPTION") old.selected = old.defaultSelected;
  else if (old.type === "checkbox") old.checked = old.defaultChecked;
  else if (old.defaultValue !== undefined && old.value !== old.defaultValue) old.value = old.defaultValue;
}

function morphAttributes(old, fresh) {
  const names = fresh.getAttributeNames();
  for (const name of old.getAttributeNames()) {
    if (!names.includes(name) && !name.startsWith("data-ui")) old.removeAttribute(name);
  }
  for (const name of names) {
    const value = fresh.getAttribute(name);
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}

function childrenById(parent) {
  const found = new Map();
  for (let child = parent.firstElementChild; child; child = child.nextElementSibling) {
    if (child.id) found.set(child.id, child);
  }
  return found;
}

function morphChildren(old, fresh) {
  if (!old.firstElementChild && !fresh.firstElementChild) return setText(old, fresh.textContent);
  const [known, wanted] = [childrenById(old), childrenById(fresh)];
  for (const [id, child] of known) if (!wanted.has(id) && !isKept(child)) child.remove();
  let at = old.firstChild;
  for (let node = fresh.firstChild, next; node; node = next) {
    next = node.nextSibling;
    while (at && isKept(at) && !wanted.has(at.id)) at = at.nextSibling;
    const match = node.id ? known.get(node.id) : at && !at.id && at.nodeName === node.nodeName ? at : null;
    if (match) morph(match, node);
    else if (node.hasAttribute?.("data-unchanged")) throw new Error(node.id);
    if (match && match === at) at = at.nextSibling;
    else old.insertBefore(match ?? node, at);
  }
  while (at) {
    const next = at.nextSibling;
    if (!isKept(at)) at.remove();
    at = next;
  }
}
