// Asks for a new preview whenever the paste, the file or a choice changes.

import { showMessage } from "./page.js";

const MOST_BYTES = 10 * 1024 * 1024;
const form = document.getElementById("importing");
const [text, fileInput, remove, preview] = ["text", "file", "remove-file", "preview"].map((id) => document.getElementById(id));
let typing;

function refresh() {
  clearTimeout(typing);
  document.getElementById("import")?.setAttribute("disabled", "");
  form.dispatchEvent(new Event("preview"));
}

// Answers given about one table say nothing about the next.
function startAfresh() {
  preview.replaceChildren();
  document.getElementById("messages").replaceChildren();
}

async function useFile(file) {
  startAfresh();
  const kept = new DataTransfer();
  if (file?.size > MOST_BYTES) showMessage("The file is larger than 10 MB.");
  // A copy, because the browser refuses to send a file again once it has been saved over.
  else if (file) kept.items.add(new File([await file.arrayBuffer()], file.name));
  fileInput.files = kept.files;
  remove.hidden = !kept.files.length;
  document.getElementById("paste").hidden = !remove.hidden;
  refresh();
}

text.addEventListener("paste", () => {
  if (text.selectionEnd - text.selectionStart === text.value.length) startAfresh();
});
text.addEventListener("input", ({ inputType }) => {
  clearTimeout(typing);
  typing = setTimeout(refresh, inputType === "insertFromPaste" ? 0 : 400);
});
remove.addEventListener("click", () => useFile(null));

form.addEventListener("change", ({ target }) => {
  if (target === fileInput) useFile(fileInput.files[0]);
  else if (!target.matches("#text, #name")) refresh();
});

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  form.classList.add("dropping");
});
document.addEventListener("dragleave", () => form.classList.remove("dropping"));
document.addEventListener("drop", (event) => {
  form.classList.remove("dropping");
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  useFile(event.dataTransfer.files[0]);
});

// The button stays off while the next page loads, so that a second click cannot make a second device.
form.addEventListener("htmx:beforeRequest", ({ target }) => {
  if (target.id === "import") target.disabled = true;
});
for (const failure of ["htmx:responseError", "htmx:sendError"]) {
  form.addEventListener(failure, () => {
    if (form.elements.shown?.value) document.getElementById("import").disabled = false;
  });
}

// Someone may be typing the gain while the preview for the band arrives.
let draft;
form.addEventListener("htmx:beforeSwap", () => {
  const field = document.activeElement;
  draft = field.matches("#band, #gain") ? { id: field.id, value: field.value } : null;
});
form.addEventListener("htmx:afterSwap", () => {
  const field = draft && document.getElementById(draft.id);
  if (!field || field.value === draft.value) return;
  field.value = draft.value;
  field.addEventListener("blur", refresh, { once: true });
});
