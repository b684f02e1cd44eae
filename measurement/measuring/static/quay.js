// The measurement form on a quay: it shows which edge is meant, and keeps what is typed until it is saved.

import { markEdges } from "./edges.js";

const PATIENCE_MS = 5000;
const form = document.querySelector("form[data-keep]");
const formKey = `voorgift.measurement.${location.pathname}${location.search.replace(/[?&]lang=\w+/, "")}#`;
const fields = [...form.elements].filter(({ name }) => name && name !== "csrfmiddlewaretoken");
const part = (name) => form.querySelector(`[data-${name}]`);
const addHidden = (name) => form.appendChild(Object.assign(document.createElement("input"), { type: "hidden", name }));
// Each tab keeps its own, under a key that the server names once it has saved it.
const key = addHidden("kept_as");
let retry, attempt = 0, wasSent = false;

function inStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return undefined; // it is blocked or full
  }
}

const forget = () => inStorage((storage) => storage.removeItem(key.value));

function keep() {
  const values = Object.fromEntries(fields.filter((f) => f.type !== "radio" || f.checked).map((f) => [f.name, f.value]));
  const kept = { boat: form.dataset.keep, url: location.pathname + location.search, values };
  return inStorage((storage) => storage.setItem(key.value, JSON.stringify(kept)) ?? true);
}

function takeNewKey() {
  forget();
  key.value = `${formKey}${Date.now()}-${Math.random().toString(36).slice(2, 8)}`;
  history.replaceState({ key: key.value }, "");
  wasSent = false;
}

// After a reload it is this tab's own, and otherwise the latest.
function restore() {
  const keys = inStorage((storage) => Object.keys(storage).filter((each) => each.startsWith(formKey)).sort()) ?? [];
  key.value = keys.find((each) => each === history.state?.key) ?? keys.pop() ?? "";
  const kept = inStorage((storage) => JSON.parse(storage.getItem(key.value)));
  takeNewKey();
  if (!kept) return;
  for (const field of fields.filter(({ name }) => name in kept.values)) {
    if (field.type === "radio") field.checked = field.value === kept.values[field.name];
    else field.value = kept.values[field.name];
    if (field.value) field.closest("details")?.setAttribute("open", "");
  }
  addHidden("came_back"); // the server looks whether it has this one already
  part("restored").hidden = false;
  form.dispatchEvent(new Event("input"));
}

// Without a signal, posting would trade the form for the browser's error page.
async function sendWhenThereIsASignal() {
  stopTrying();
  const own = attempt, isKept = keep(), probe = new AbortController();
  setTimeout(() => probe.abort(), PATIENCE_MS);
  const answered = await fetch(form.dataset.probe, { cache: "no-store", signal: probe.signal }).then(() => true, () => false);
  if (own !== attempt) return;
  if (answered) {
    wasSent = true;
    return HTMLFormElement.prototype.submit.call(form);
  }
  const notice = part(isKept ? "no-signal" : "not-kept");
  if (notice.hidden) Object.assign(notice, { hidden: false }).scrollIntoView({ block: "center" });
  retry = setTimeout(sendWhenThereIsASignal, PATIENCE_MS);
}

function stopTrying() {
  attempt += 1;
  clearTimeout(retry);
}

form.addEventListener("input", () => {
  if (wasSent) takeNewKey();
  keep();
  stopTrying(); // a half-typed figure must not go out by itself
  part("no-signal").hidden = part("not-kept").hidden = true;
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  sendWhenThereIsASignal();
});
part("restored").querySelector("button").addEventListener("click", () => {
  forget();
  location.replace(location.pathname + location.search);
});
// Without a signal, Cancel may only be a way to try another page.
form.querySelector(".actions a.quiet").addEventListener("click", () => navigator.onLine && forget());
form.querySelectorAll("[data-diagram]").forEach(markEdges);
if (form.dataset.sentAs) key.value = form.dataset.sentAs; // the server has sent back what was typed
else restore();
