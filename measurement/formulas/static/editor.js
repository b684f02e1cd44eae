// The editor of a rule: rows are added, moved and removed here, and the server works each one out.

const form = document.querySelector("form[data-trial]");
const part = (name) => form.querySelector(`[data-${name}]`);
let timer, request, sizes = "", isUnsaved = "unsaved" in form.dataset;

function show({ outcomes, tcf, headline }) {
  part("tcf").textContent = tcf;
  part("headline").textContent = headline;
  for (const section of form.querySelectorAll("[data-section]")) {
    section.querySelectorAll("output").forEach((output, index) => {
      const [text, tone] = outcomes[section.dataset.section]?.[index] ?? ["", ""];
      Object.assign(output, { textContent: text, className: `outcome ${tone}` });
    });
  }
}

async function workOut() {
  clearTimeout(timer);
  request?.abort();
  request = new AbortController();
  // Logging in again, in another tab, gives a new token.
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/);
  if (token && !part("not-sent").hidden) form.elements.csrfmiddlewaretoken.value = token[1];
  try {
    const options = { method: "POST", body: new FormData(form), signal: request.signal, redirect: "error" };
    const answer = await (await fetch(form.dataset.trial, options)).json();
    sizes = answer.sizes;
    show(answer);
    return true;
  } catch (error) {
    // No figure is better than the figure of another formula.
    if (error.name !== "AbortError") show({ outcomes: {}, tcf: "–", headline: part("headline").dataset.failed });
    return false;
  }
}

// Without a signal or a login, posting would trade the whole rule for an error page.
async function save(event) {
  event.preventDefault();
  const answer = workOut(), own = request, isAnswered = await answer;
  if (own.signal.aborted) return;
  part("not-sent").hidden = isAnswered;
  if (!isAnswered) return;
  isUnsaved = false;
  HTMLFormElement.prototype.submit.call(form);
}

function changed() {
  isUnsaved = true;
  request?.abort();
  clearTimeout(timer);
  timer = setTimeout(workOut, 200);
}

function fitHeight(area) {
  area.rows = Math.max(2, area.value.split("\n").length);
  while (area.scrollHeight > area.clientHeight && area.rows < 20) area.rows += 1;
}

function addRow(section) {
  const rows = section.querySelector("[data-rows]");
  const row = section.querySelector("template").content.firstElementChild.cloneNode(true);
  // The last step is the factor, and a new one must not take that place unnoticed.
  rows.insertBefore(row, section.dataset.section === "steps" ? rows.lastElementChild : null);
  if (section.dataset.section === "samples") row.querySelector("textarea").value = sizes;
  if (section.dataset.section === "inputs") row.querySelector("[name=inputs-min]").value = "0";
  row.querySelector("input, textarea").focus();
}

form.addEventListener("click", ({ target }) => {
  const row = target.closest("[data-row]");
  if (target.matches("[data-add]")) addRow(target.closest("[data-section]"));
  else if (target.matches("[data-remove]")) row.remove();
  else if (target.dataset.move === "up") row.after(row.previousElementSibling ?? "");
  else if (target.dataset.move === "down") row.before(row.nextElementSibling ?? "");
  else return;
  changed();
});
form.addEventListener("input", ({ target }) => {
  if (target.matches("textarea")) fitHeight(target);
  changed();
});
form.addEventListener("keydown", (event) => event.key === "Enter" && event.target.matches("input") && event.preventDefault());
form.addEventListener("submit", save);
window.addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());
form.querySelectorAll("textarea").forEach(fitHeight);
workOut();
