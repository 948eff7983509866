// A framed preview of a report, which follows the page's form if that has data-previews.

const TYPING_PAUSE_MS = 500;

for (const frame of document.querySelectorAll("[data-preview] iframe[src]")) {
  const show = () => frame.parentElement.classList.add("shown");
  frame.addEventListener("load", show);
  if (frame.contentDocument?.URL.startsWith("http")) show();
}

function inputFor(name, value) {
  const input = Object.assign(document.createElement("input"), { name });
  if (!(value instanceof File)) return Object.assign(input, { type: "hidden", value });
  const chosen = new DataTransfer();
  if (value.name) chosen.items.add(value);
  return Object.assign(input, { type: "file", files: chosen.files });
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
    const copy = Object.assign(document.createElement("form"), { method: "post", enctype: form.enctype, action: form.dataset.previews, target: frame.name, hidden: true });
    for (const [name, value] of new FormData(form)) copy.append(inputFor(name, value));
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
