// The pages of reports: forms that go once, answers that survive a detour, and dropping a PDF.

import { whileWaiting } from "./reports-progress.js";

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
