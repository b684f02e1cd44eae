// The measurement form on a quay: it shows which edge is meant, and keeps what is typed until it is saved.

const PATIENCE_MS = 5000;
const form = document.querySelector("form[data-keep]");
const key = `voorgift.measurement.${location.pathname}${location.search.replace(/[?&]lang=\w+/, "")}`;
const fields = [...form.elements].filter(({ name }) => name && name !== "csrfmiddlewaretoken");
const part = (name) => form.querySelector(`[data-${name}]`);
const addHidden = (name, value) => form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
let retry, attempt = 0;

function keep() {
  const values = Object.fromEntries(fields.filter((f) => f.type !== "radio" || f.checked).map((f) => [f.name, f.value]));
  try {
    localStorage.setItem(key, JSON.stringify({ boat: form.dataset.keep, url: location.pathname + location.search, values }));
    return true;
  } catch {
    return false;
  }
}

function restore() {
  let kept;
  try {
    kept = JSON.parse(localStorage.getItem(key));
  } catch {
    // Storage is blocked, so it holds nothing.
  }
  if (!kept) return;
  for (const field of fields.filter(({ name }) => name in kept.values)) {
    if (field.type === "radio") field.checked = field.value === kept.values[field.name];
    else field.value = kept.values[field.name];
    if (field.value) field.closest("details")?.setAttribute("open", "");
  }
  addHidden("came_back", ""); // it may have arrived, and only the answer been lost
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
  if (answered) return HTMLFormElement.prototype.submit.call(form);
  const notice = part(isKept ? "no-signal" : "not-kept");
  if (notice.hidden) Object.assign(notice, { hidden: false }).scrollIntoView({ block: "center" });
  retry = setTimeout(sendWhenThereIsASignal, PATIENCE_MS);
}

function stopTrying() {
  attempt += 1;
  clearTimeout(retry);
}

function markEdges(sail) {
  const edges = sail.querySelectorAll(".edge");
  sail.querySelectorAll("input").forEach((input, index) => {
    for (const type of ["focus", "blur"]) input.addEventListener(type, () => edges[index].classList.toggle("typed", type === "focus"));
  });
}

addHidden("kept_as", key);
if (form.querySelector("[role=alert]")) keep(); // the server has sent back what was typed
else restore();
form.addEventListener("input", () => {
  keep();
  stopTrying(); // a half-typed figure must not go out by itself
  part("no-signal").hidden = part("not-kept").hidden = true;
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  sendWhenThereIsASignal();
});
part("restored").querySelector("button").addEventListener("click", () => {
  localStorage.removeItem(key);
  location.replace(location.pathname + location.search);
});
form.querySelectorAll("[data-diagram]").forEach(markEdges);
