// A button with data-copies="ID" copies that input's value.

document.addEventListener("click", ({ target }) => {
  const input = document.getElementById(target.dataset.copies);
  if (!input) return;
  input.select();
  // navigator.clipboard is missing where a lab serves plain HTTP on its own network.
  if (document.execCommand("copy")) target.textContent = "Copied";
});
