// Small comforts. Every page works without them.

import { markHerRows, showHerCard } from "./my-boat.js";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const squeezed = (text) => text.normalize("NFKD").toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
const hiddenInput = (name, value = "") => Object.assign(document.createElement("input"), { type: "hidden", name, value });
const cameBack = () => performance.getEntriesByType("navigation")[0]?.type === "back_forward";

// The server works out the preview, so that it is the very sum that the certificate will show.
function previewWhileTyping(form) {
  const target = form.querySelector("[data-preview-target]");
  const copy = form.querySelector("[data-headline-copy]");
  const copyHeadline = () => copy?.replaceChildren(target.querySelector("[data-headline]").cloneNode(true));
  let timer, request;
  async function refresh() {
    request?.abort();
    request = new AbortController();
    try {
      const body = new FormData(form), options = { signal: request.signal, redirect: "error" };
      const response = await (form.matches("[method=post]")
        ? fetch(form.dataset.preview, { ...options, method: "POST", body })
        : fetch(`${form.dataset.preview}?${new URLSearchParams(body)}`, options));
      if (!response.ok) throw new Error(response.status);
      target.innerHTML = await response.text();
    } catch (error) {
      if (error.name === "AbortError") return;
      // No figure is better than the figure for other measurements.
      const headline = target.querySelector("[data-headline]");
      headline.querySelector("strong").textContent = "–";
      headline.lastElementChild.textContent = form.dataset.failed ?? "";
      target.replaceChildren(headline);
      clearTimeout(timer);
      timer = setTimeout(refresh, 5000);
    }
    copyHeadline();
    form.dispatchEvent(new Event("previewed"));
  }
  form.addEventListener("input", () => {
    request?.abort();
    clearTimeout(timer);
    timer = setTimeout(refresh, 120);
  });
  copyHeadline();
  if (form.querySelector(".errorlist, [role=alert]")) refresh();
}

function filterTicks(input) {
  const form = input.closest("form");
  const items = all("[data-item]", form);
  input.addEventListener("input", () => {
    for (const item of items) item.hidden = !squeezed(item.textContent).includes(squeezed(input.value));
  });
  input.addEventListener("keydown", (event) => event.key === "Enter" && input.form === form && event.preventDefault());
  // Whoever chooses a sail plan for a boat means her to be ticked.
  for (const item of items) item.querySelector("select")?.addEventListener("change", () => (item.control.checked = true));
}

function tickAll(box) {
  box.addEventListener("change", () => {
    for (const item of all("[data-item]", box.form)) if (!item.hidden) item.control.checked = box.checked;
  });
}

// The server draws the list that it would save. If this fails, saving shows that list first.
function refreshWhileTyping(form) {
  const region = form.querySelector("[data-refreshed]");
  let timer, request;
  async function refresh() {
    request = new AbortController();
    const body = new FormData(form);
    body.set("preview", "");
    try {
      const response = await fetch(location.href, { method: "POST", body, signal: request.signal, redirect: "error" });
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      const fresh = page.querySelector("[data-refreshed]");
      if (!fresh) return;
      const focused = region.contains(document.activeElement) && document.activeElement.id;
      region.replaceChildren(...fresh.childNodes);
      region.removeAttribute("aria-busy");
      if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
    } catch {
      // The list stays dimmed until an answer comes.
    }
  }
  function refreshSoon() {
    request?.abort();
    clearTimeout(timer);
    region.setAttribute("aria-busy", "true");
    timer = setTimeout(refresh, 200);
  }
  form.addEventListener("input", refreshSoon);
  // After Back, the browser fills in what was typed, under a list that is of other values.
  if (cameBack()) addEventListener("pageshow", refreshSoon);
}

function showAboveOne(part) {
  const count = part.closest("form").elements[part.dataset.shownAboveOne];
  const show = () => (part.hidden = !(count.value > 1 || part.querySelector("input").value));
  count.addEventListener("input", show);
  addEventListener("pageshow", show);
  show();
}

function moveOnWithEnter(form) {
  const inputs = all("input[type=text]", form);
  inputs.slice(1).forEach((next, index) => {
    inputs[index].addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      next.focus();
      next.select();
    });
  });
  form.querySelector("[autofocus]")?.select();
}

// Said at once, not after the whole file has crossed a slow line.
function refuseLargeFile(input) {
  input.addEventListener("change", () => {
    input.setCustomValidity(input.files[0]?.size > input.dataset.mostBytes ? input.dataset.tooLarge : "");
    if (!input.reportValidity()) input.value = "";
  });
}

// A choice shows its effect at once. After typing, the button that confirms a preview refreshes it instead.
function submitOnChange(form) {
  document.addEventListener("change", ({ target }) => {
    if (target.form !== form || !target.matches("select, [type=checkbox]")) return;
    // On a phone, the next question is far down the page that comes back.
    if (target.id.startsWith("answer-")) form.action = `#${target.id}`;
    form.submit();
  });
  form.addEventListener("input", () => {
    for (const button of all("[data-confirms]")) {
      button.setAttribute("form", form.id);
      button.removeAttribute("name");
      button.textContent = form.querySelector("button").textContent;
    }
  });
}

// The server saves a form once, but only its first answer can show a new API token.
const sentAt = new WeakMap();
function ignoreDoubleClick(form) {
  form.addEventListener("submit", (event) => {
    if (event.timeStamp - sentAt.get(form) < 1000) event.preventDefault();
    else sentAt.set(form, event.timeStamp);
  });
}

// Without a signal, posting would trade the form for the browser's error page.
// A browser also says that it is offline when the server is on the same laptop, so the server is asked.
async function holdWithoutASignal(event) {
  const { target: form, submitter } = event, template = document.querySelector("template[data-offline]");
  if (navigator.onLine || event.defaultPrevented || !template) return;
  event.preventDefault();
  document.querySelector("p[data-offline]")?.remove();
  if (await fetch(template.dataset.offline, { cache: "no-store" }).then(() => true, () => false)) {
    const pressed = hiddenInput(submitter?.name ?? "", submitter?.value);
    form.append(pressed);
    HTMLFormElement.prototype.submit.call(form);
    return pressed.remove();
  }
  sentAt.delete(form);
  const notice = template.content.firstElementChild.cloneNode(true);
  (submitter?.closest(".actions") ?? form).before(notice);
  notice.scrollIntoView({ block: "center" });
}

// After Back, the same values are a repeat and not a second record.
function sayIfCameBack(form) {
  if (cameBack()) form.append(hiddenInput("came_back"));
}

// navigator.clipboard is missing without HTTPS, as on a laptop in the clubhouse. If this fails, the text stays selected.
function copyOnPress(button) {
  const input = button.previousElementSibling, label = button.textContent;
  button.addEventListener("click", () => {
    input.focus();
    input.setSelectionRange(0, input.value.length);
    if (!document.execCommand("copy")) return;
    button.focus();
    button.textContent = button.dataset.copied;
    setTimeout(() => (button.textContent = label), 3000);
  });
}

function openLinkedResult() {
  const linked = document.getElementById(location.hash.slice(1));
  if (linked instanceof HTMLDetailsElement) linked.open = true;
}

// Taps from a finish line that was closed too soon go out from any page.
async function deliverLeftoverTaps() {
  const notice = document.querySelector("[data-unsent]");
  let keys = [];
  try {
    keys = Object.keys(localStorage);
  } catch {
    // Storage is blocked, so it holds nothing.
  }
  if (!notice || !keys.some((key) => /^voorgift\.(outbox|stranded)\./.test(key))) return;
  const { deliverAll } = await import("./line/sync.js");
  const [race] = await deliverAll();
  notice.hidden = race === undefined;
  notice.firstElementChild.href = `/line/${document.documentElement.lang}/${race}/`;
  setTimeout(deliverLeftoverTaps, 10_000);
}

// What measuring/quay.js keeps: a saved measurement is forgotten, and the others are pointed out.
function listKeptMeasurements(notice) {
  try {
    for (const saved of notice.dataset.keptMeasurements.split(" ")) localStorage.removeItem(saved);
    for (const key of Object.keys(localStorage).filter((each) => each.startsWith("voorgift.measurement."))) {
      const { boat, url } = JSON.parse(localStorage[key]);
      if (url.split("?")[0] === location.pathname) continue;
      notice.append(" ", Object.assign(document.createElement("a"), { href: url, textContent: boat }));
      notice.append(Object.assign(notice.querySelector("template").content.firstChild.cloneNode(true), {
        onclick: () => {
          localStorage.removeItem(key);
          location.reload();
        },
      }));
      notice.hidden = false;
    }
  } catch {
    // Storage is blocked, so it holds nothing.
  }
}

all("[data-kept-measurements]").forEach(listKeptMeasurements);
all("[data-needs-script]").forEach((element) => (element.hidden = false));
all("form[data-preview]").forEach(previewWhileTyping);
all("form[method=post]").forEach(ignoreDoubleClick);
all("form[method=post]").forEach(sayIfCameBack);
addEventListener("submit", holdWithoutASignal); // last, after the forms that see to this themselves
all("[data-filter]").forEach(filterTicks);
all("[data-tick-all]").forEach(tickAll);
all("form[data-refreshes]").forEach(refreshWhileTyping);
all("[data-shown-above-one]").forEach(showAboveOne);
all("form[data-enter-moves-on]").forEach(moveOnWithEnter);
all("[data-most-bytes]").forEach(refuseLargeFile);
all("[data-submit-on-change]").forEach(submitOnChange);
all("[data-submit-on-tick]").forEach((form) => form.addEventListener("change", () => form.submit()));
all("[data-without-script]").forEach((element) => (element.hidden = true));
all("[data-select]").forEach((input) => input.addEventListener("focus", () => input.select()));
all("[data-copied]").forEach(copyOnPress);
document.querySelector("form:not([data-enter-moves-on]) [aria-invalid=true]")?.focus();
openLinkedResult();
markHerRows();
document.addEventListener("visibilitychange", markHerRows); // she may have chosen in another tab, or before Back
all("[data-my-boat]").forEach(showHerCard);
all("[data-live]").forEach((region) => import("./live.js").then((live) => live.keepFresh(region)));
deliverLeftoverTaps();
