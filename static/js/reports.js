// The pages of reports: forms that go once, answers that survive a detour, live previews, and dropping a PDF.

import { whileWaiting } from "./reports-progress.js";

const TYPING_PAUSE_MS = 500;

document.querySelector("dialog[data-open]")?.showModal();

for (const form of document.querySelectorAll("form[data-once]")) {
  let sent = false;
  let stop = () => {};
  form.addEventListener("submit", (event) => {
    if (sent) return event.preventDefault();
    sent = true;
    const place = form.querySelector("[data-progress]");
    if (place) stop = whileWaiting(form.dataset.slow, (...parts) => place.replaceChildren(...parts));
  });
  // The Back button can bring the page back as it was left.
  addEventListener("pageshow", () => {
    sent = false;
    stop();
    form.querySelector("[data-progress]")?.replaceChildren();
  });
}

// An engineer who leaves to mend one reading finds the other answers still there.
for (const form of document.querySelectorAll("form[data-keeps]")) {
  for (const field of [...form.elements].filter((element) => element.type === "textarea")) {
    const key = `${form.dataset.keeps} ${field.name}`;
    field.value = sessionStorage.getItem(key) ?? field.value;
    if (field.value) field.closest("details")?.setAttribute("open", "");
    field.addEventListener("input", () => sessionStorage.setItem(key, field.value));
  }
}

for (const frame of document.querySelectorAll("[data-preview] iframe[src]")) {
  const show = () => frame.parentElement.classList.add("shown");
  frame.addEventListener("load", show);
  if (frame.contentDocument?.URL.startsWith("http")) show();
}

// Each preview loads in a new frame behind the last, so that nothing flickers and the Back button is not filled.
function previewLive(form, box) {
  let [count, timer] = [0, 0];
  function refresh() {
    box.querySelector("iframe.loading")?.remove();
    const old = box.querySelector("iframe");
    const frame = Object.assign(document.createElement("iframe"), { name: `preview-${++count}`, title: old.title, className: "loading" });
    const waiting = setTimeout(() => frame.isConnected && box.classList.remove("shown"), 1000);
    box.append(frame);
    frame.addEventListener("load", () => {
      if (frame.contentDocument?.URL === "about:blank") return;
      clearTimeout(waiting);
      if (frame.contentDocument && old.contentDocument) frame.contentWindow.scrollTo(0, old.contentWindow.scrollY);
      old.remove();
      frame.className = "";
      box.classList.add("shown");
    });
    const copy = Object.assign(document.createElement("form"), { method: "post", action: form.dataset.previews, target: frame.name, hidden: true });
    for (const [name, value] of new FormData(form)) copy.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
    box.querySelector("form")?.remove();
    box.append(copy);
    copy.submit();
  }
  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(refresh, TYPING_PAUSE_MS);
  });
  refresh();
}
const previewed = document.querySelector("form[data-previews]");
if (previewed) previewLive(previewed, document.querySelector("[data-preview]"));

const drop = document.querySelector("form[data-drop]");
if (drop) {
  drop.addEventListener("change", () => drop.requestSubmit());
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    drop.classList.add("over");
  });
  document.addEventListener("dragleave", () => drop.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    drop.classList.remove("over");
    drop.elements.file.files = event.dataTransfer.files;
    drop.requestSubmit();
  });
}
