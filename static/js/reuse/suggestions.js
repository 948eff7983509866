// A list of what was used before, under an input. Nothing in it is chosen without a click, or an arrow and Enter.

import { say } from "../messages.js";

const DELAY_MS = 120;
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const hint = make("p", { className: "hint" });
const list = make("div", { id: "suggestion-list" });
const box = make("div", { id: "suggestions", hidden: true });
list.setAttribute("role", "listbox");
list.setAttribute("aria-label", say("browser.suggestions.heading"));
box.append(hint, list);
document.body.append(box);

/** While the list shows: its input, its suggestions, the index of the marked one, and the options of `offer`. */
let shown = null;
let timer;
let turn = 0;

function close() {
  clearTimeout(timer);
  turn += 1;
  shown?.input.removeAttribute("aria-activedescendant");
  shown?.input.removeAttribute("aria-controls");
  shown = null;
  box.hidden = true;
}

function place() {
  if (!shown) return;
  const { left, top, bottom } = shown.input.getBoundingClientRect();
  const below = innerHeight - bottom > Math.min(top, 240);
  Object.assign(box.style, {
    left: `${Math.max(0, Math.min(left, innerWidth - box.offsetWidth - 8))}px`,
    top: below ? `${bottom + 2}px` : "",
    bottom: below ? "" : `${innerHeight - top + 2}px`,
    maxHeight: `${(below ? innerHeight - bottom : top) - 10}px`,
  });
}

function show(input, suggestions, options) {
  shown = { input, suggestions, marked: -1, ...options };
  hint.textContent = options.inGrid ? say("browser.suggestions.in-grid") : say("browser.suggestions.heading");
  list.replaceChildren(
    ...suggestions.map(({ title, detail }, index) => {
      const option = make("div", { id: `suggestion-${index}`, onclick: () => choose(index) });
      option.setAttribute("role", "option");
      option.append(make("b", { textContent: title }), make("span", { className: "hint", textContent: detail }));
      return option;
    }),
  );
  input.setAttribute("aria-controls", list.id);
  box.hidden = false;
  place();
}

function mark(index) {
  shown.marked = (index + list.children.length) % list.children.length;
  [...list.children].forEach((option, n) => option.setAttribute("aria-selected", n === shown.marked));
  list.children[shown.marked].scrollIntoView({ block: "nearest" });
  shown.input.setAttribute("aria-activedescendant", list.children[shown.marked].id);
}

function choose(index) {
  const { suggestions, onChoice } = shown;
  close();
  onChoice(suggestions[index].values);
}

async function find(kind, q) {
  const url = document.querySelector("[data-suggestions]").dataset.suggestions;
  try {
    const answer = await fetch(`${url}?${new URLSearchParams({ kind, q })}`);
    return (await answer.json()).suggestions;
  } catch {
    return []; // Signed out or offline. Typing works without suggestions.
  }
}

/** Call it after each input event. In a grid the plain arrows move between cells, so there Alt+↓ enters the list. */
export function offer(input, options) {
  close();
  const thisTurn = turn;
  if (input.value.trim().length < 2) return;
  timer = setTimeout(async () => {
    const suggestions = await find(options.kind, input.value);
    if (thisTurn === turn && suggestions.length && document.activeElement === input) show(input, suggestions, options);
  }, DELAY_MS);
}

/** Whether the key was for the list. */
function onKey({ key, altKey }) {
  const inList = shown.marked >= 0;
  if (key === "ArrowDown" && (inList || altKey || !shown.inGrid)) mark(shown.marked + 1);
  else if (key === "ArrowUp" && inList) mark(shown.marked - 1);
  else if (key === "Enter" && inList) choose(shown.marked);
  else if (key === "Escape" && (inList || !shown.inGrid)) close();
  else return false;
  return true;
}

window.addEventListener(
  "keydown",
  (event) => {
    if (event.isComposing || ["Alt", "Shift", "Control", "Meta"].includes(event.key)) return;
    if (!shown || !onKey(event)) return close();
    event.preventDefault();
    event.stopPropagation();
  },
  true,
);
// A press in the list must leave the focus in the input.
window.addEventListener("mousedown", (event) => (box.contains(event.target) ? event.preventDefault() : close()), true);
window.addEventListener("focusout", close);
window.addEventListener("scroll", place, true);
window.addEventListener("resize", place);

/** The address that a company's field should have: the suggested one, unless the person keeps their own. */
export function addressToUse(typed, suggested) {
  if (!suggested || !typed.trim() || typed.trim() === suggested) return suggested || typed;
  return confirm(say("browser.suggestions.replace-address", { typed, suggested })) ? suggested : typed;
}
