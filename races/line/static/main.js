// Wires the finish line together: draws it, takes the taps and keeps delivering them.

import { maySleep, stayAwake } from "./awake.js";
import { clockTime, nowMs, nowSeconds } from "./clock.js";
import { commands } from "./commands.js";
import { currentRace } from "./forecast.js";
import { lastDone } from "./history.js";
import { patch, say, setup } from "./markup.js";
import { panelView } from "./panels.js";
import { countsLaps, entryKey, hasStarted, inFinishingOrder, isRacing, matches, tapsIn } from "./race.js";
import { rescue, rescueCards } from "./rescue.js";
import { soundCountdowns, wakeSound } from "./sound.js";
import { startCommands } from "./start-commands.js";
import { isSafe, load, unsent } from "./store.js";
import { deliver, deliverAll, forgetOldRaces, outage, renewPass } from "./sync.js";
import { dock, views } from "./views.js";

const SYNC_EVERY_MS = 3000;
// A wet thumb taps twice. After these commands another button lies under it, so the second tap must do nothing.
const REARRANGING = ["signal", "shiftAll", "shorten", "openPanel", "closePanel", "goToBoats", "showAll", "rest", "undo", "accept", "restore", "rename", "startNaming"];
// These would be undone or repeated by it.
const ONCE = ["checkIn", "over", "lap", "undoLast"];
const BOUNCE_MS = 500;
const AFTER_A_SIGNAL_MS = 1000;

const part = (id) => document.getElementById(id);
const screen = { view: location.hash.slice(1), filter: "", naming: null, panel: null, order: [] };
let status = "starting";

const firstView = (race) => (race.starts.some((start) => hasStarted(start, nowSeconds())) ? "finish" : "boats");

// A tile keeps its place for as long as the tab is open. A late entry is added at the end.
function arrange(race) {
  const placed = screen.order.map((entry) => entryKey(race, entry));
  screen.order = [...placed, ...inFinishingOrder(race).map((boat) => boat.id).filter((entry) => !placed.includes(entry))];
}

function drawStatus(race) {
  const count = unsent(setup.race).length;
  const words = [{ offline: say("offline"), outage: say("serverFault"), fault: say("serverFault") }[status], count ? say("unsent", { count }) : status === "online" && say("allSent")];
  const text = words.filter(Boolean).join(" · ");
  if (part("signal").textContent !== text) part("signal").textContent = text;
  part("signal").className = count ? "waiting" : "";
  part("log-in").hidden = status !== "log-in";
  part("gone").hidden = status !== "gone";
  part("no-race").hidden = Boolean(race) || status !== "offline";
  part("no-storage").hidden = isSafe();
  part("plain-http").hidden = isSecureContext;
  part("may-sleep").hidden = !maySleep();
  const fault = { outage, fault: say("fault") }[status] ?? "";
  if (part("fault").textContent !== fault) part("fault").textContent = fault;
  part("fault").hidden = !fault;
}

// What may yet be sent comes below the tiles, which must not move when the signal drops.
function drawRescue() {
  const [lost, waiting] = rescueCards(status);
  const isInLog = screen.view === "log";
  patch(part("above"), isInLog ? [...lost, ...waiting] : lost);
  patch(part("below"), isInLog ? [] : waiting);
}

function draw() {
  const race = currentRace(setup.race);
  drawStatus(race);
  drawRescue();
  if (!race) return part("view").replaceChildren();
  if (!Object.keys(views).includes(screen.view)) screen.view = firstView(race);
  if (!tapsIn(race, "unnamed").some((tap) => tap.id === screen.naming)) screen.naming = null;
  Object.assign(screen, { now: nowSeconds(), last: lastDone(), refused: load(`refused.${setup.race}`, []) });
  arrange(race);
  part("title").textContent = say("title", race);
  part("clock").textContent = clockTime(screen.now, race.zone);
  part("tools").hidden = !["finish", "boats"].includes(screen.view);
  part("now").hidden = screen.view !== "finish";
  if (part("filter").value !== screen.filter) part("filter").value = screen.filter;
  for (const tab of document.querySelectorAll("nav button")) tab.setAttribute("aria-current", tab.dataset.view === screen.view);
  // One panel's fields must not hand what was typed in them to the next.
  if (screen.drawnPanel !== screen.panel) part("view").replaceChildren();
  screen.drawnPanel = screen.panel;
  patch(part("view"), (screen.panel ? panelView : views[screen.view])(race, screen).filter(Boolean));
  soundCountdowns(race, screen.now);
  patch(part("dock"), dock(race, screen).filter(Boolean));
}

let syncing = false;

async function sync() {
  if (syncing) return;
  syncing = true;
  try {
    status = await deliver(setup.race);
    draw();
    if (status === "online") await deliverAll(setup.race);
  } finally {
    syncing = false;
  }
}

let settling;

function holdStill(ms) {
  part("view").classList.add("settling");
  clearTimeout(settling);
  settling = setTimeout(() => part("view").classList.remove("settling"), ms);
}

// A command that a form submits returns the reason if it refuses.
function run(command, data, isForm = false) {
  const race = currentRace(setup.race);
  if (!race) return;
  const outcome = (commands[command] ?? startCommands[command])(race, screen, data);
  if (isForm) screen.panel = typeof outcome === "string" ? Object.assign(screen.panel, { error: outcome }) : null;
  if (isForm || REARRANGING.includes(command)) holdStill(command === "signal" ? AFTER_A_SIGNAL_MS : BOUNCE_MS);
  navigator.vibrate?.(30);
  draw();
  sync();
}

let lastTap = {};

function isBounce({ do: command, entry, code }) {
  const before = lastTap;
  lastTap = { command, entry, code, at: performance.now() };
  return ONCE.includes(command) && before.command === command && before.entry === entry && before.code === code && lastTap.at - before.at < BOUNCE_MS;
}

const isRiskyToLeave = () => (!isSecureContext && status === "offline") || (!isSafe() && unsent(setup.race).length > 0);
let isLeaving = false;

// What the finger landed on is what counts, even if the screen changed before it lifted.
let pressed = null;
document.addEventListener("pointerdown", (event) => {
  const target = event.target.closest("[data-do]");
  pressed = target && { target, data: { ...target.dataset } };
});
document.addEventListener("click", (event) => {
  wakeSound();
  stayAwake(true);
  if (event.target.dataset.rescue) {
    rescue(event.target.dataset, status);
    return draw();
  }
  // iOS never asks on beforeunload, so the page's own links do.
  if (event.target.closest("a:not([download])") && isRiskyToLeave()) {
    isLeaving = confirm(say("leaveSure"));
    if (!isLeaving) event.preventDefault();
  }
  const target = event.target.closest("[data-do]");
  const data = event.detail && pressed?.target === target ? pressed.data : target?.dataset;
  if (!data || isBounce(data)) return;
  run(data.do, data);
  if (screen.filter && data.entry) part("filter").select();
});
document.addEventListener("change", ({ target }) => {
  const command = target.dataset.change;
  if (command) run(command, { ...target.dataset, [command]: target.value });
});
document.addEventListener("submit", (event) => {
  event.preventDefault();
  run(event.target.dataset.submit, { ...event.target.dataset, ...Object.fromEntries(new FormData(event.target)) }, true);
});
part("filter").addEventListener("input", ({ target }) => {
  Object.assign(screen, { filter: target.value, panel: null });
  draw();
});
part("filter").addEventListener("keydown", ({ key }) => {
  const race = currentRace(setup.race);
  if (key !== "Enter" || !screen.filter || !race) return;
  const fitting = race.boats.filter((boat) => matches(boat, screen.filter) && (screen.view === "boats" || isRacing(race, boat)));
  if (fitting.length !== 1) return;
  // On average laps, Enter could mean a lap or her finish.
  if (screen.view === "finish" && !screen.naming && countsLaps(race, fitting[0])) return;
  screen.filter = "";
  run(screen.view === "boats" ? "checkIn" : screen.naming ? "name" : "time", { entry: fitting[0].id });
});
// The search stays after a tap, so that no other boat takes the tile's place. The next digits replace it.
part("filter").addEventListener("click", ({ target }) => target.select());

function wake() {
  isLeaving = false;
  if (!document.hidden) stayAwake();
  sync(); // also on leaving, which may be the last chance for days
}

async function keepForOffline() {
  await navigator.serviceWorker.register("/line/worker.js");
  const name = `line ${setup.files[0]}`;
  await (await caches.open(name)).addAll([location.pathname, ...setup.files]);
  for (const old of await caches.keys()) if (old.startsWith("line ") && old !== name) await caches.delete(old);
  document.body.dataset.readyOffline = "";
  await navigator.storage?.persist?.();
}

function tick() {
  setTimeout(tick, 1000 - (nowMs() % 1000) + 5);
  draw();
}

addEventListener("online", sync);
addEventListener("storage", draw);
addEventListener("beforeunload", (event) => !isLeaving && isRiskyToLeave() && event.preventDefault());
document.addEventListener("visibilitychange", wake);

forgetOldRaces(setup.race);
tick();
renewPass(setup.race).catch(() => {}).then(wake);
setInterval(sync, SYNC_EVERY_MS);
if (isSecureContext) keepForOffline().catch(() => {});
