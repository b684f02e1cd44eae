// pages.js fetches the answer while she types. This keeps the address and the fields' errors in step with it.

import { markEdges } from "../measuring/edges.js";

const form = document.querySelector("form.calculator");
const target = form.querySelector("[data-preview-target]");
const running = form.querySelector(".running");

function keepAddress() {
  const address = target.querySelector("[data-address]")?.dataset.address;
  if (!address) return;
  const language = document.querySelector("a.language");
  language.href = `${address}&lang=${language.lang}`;
  history.replaceState(null, "", address);
}

// On a phone the answer is far below the field.
function showRefusals() {
  for (const field of form.querySelectorAll("[data-field]")) {
    const cause = target.querySelector(`[data-about="${CSS.escape(field.dataset.field)}"]`)?.textContent;
    field.querySelector(".errorlist")?.remove();
    field.classList.toggle("invalid", Boolean(cause));
    for (const input of field.querySelectorAll("input, select")) input.setAttribute("aria-invalid", Boolean(cause));
    if (cause) field.append(Object.assign(document.createElement("p"), { className: "errorlist", textContent: cause }));
  }
}

// A phone's keyboard slides the page up without scrolling it, and what sticks to the top goes along.
function stayInView() {
  running.style.top = `${visualViewport.offsetTop}px`;
}

form.addEventListener("input", () => form.classList.add("waiting"));
form.addEventListener("previewed", () => {
  form.classList.remove("waiting");
  showRefusals();
  keepAddress();
});
form.querySelectorAll("[data-diagram]").forEach(markEdges);
for (const type of ["scroll", "resize"]) visualViewport.addEventListener(type, stayInView);
