// Wires the finish line together: draws it, takes the taps and keeps delivering them.

import { nowMs, nowSeconds } from "./clock.js";
import { commands, lastDone } from "./commands.js";
import { clockTime, patch, say, setup } from "./markup.js";
import { boatOf, currentRace, matches, stillRacing, tapsIn } from "./race.js";
import { isSafe, load, unsent } from "./store.js";
import { deliver, deliverAll, forgetOldRaces, renewPass } from "./sync.js";
import { dock, views } from "./views.js";

const SYNC_EVERY_MS = 3000;
// Buttons keep their places this long after a touch, so that a quick second tap hits the boat it aimed at.
const SETTLE_MS = 4000;

const part = (id) => document.getElementById(id);
const screen = { view: location.hash.slice(1), filter: "", naming: null, order: [], touchedAt: -Infinity };
let status = "starting";

function firstView(race) {
  const started = race.starts.some((start) => start.state === "set" && start.time && start.time <= nowSeconds());
  return started ? "finish" : "boats";
}

function arrange(race) {
  screen.racing = stillRacing(race).map((boat) => boat.id);
  const settled = performance.now() - screen.touchedAt > SETTLE_MS;
  screen.order = settled ? screen.racing : [...new Set([...screen.order, ...screen.racing])];
}

function drawStatus(race) {
  const count = unsent(setup.race).length;
  const words = [status === "offline" && say("offline"), count ? say("unsent", { count }) : status === "online" && say("allSent")];
  const text = words.filter(Boolean).join(" · ");
  if (part("signal").textContent !== text) part("signal").textContent = text;
  part("signal").className = count ? "waiting" : "";
  part("log-in").hidden = status !== "log-in";
  part("gone").hidden = status !== "gone";
  part("no-race").hidden = Boolean(race) || status !== "offline";
  part("no-storage").hidden = isSafe();
  part("plain-http").hidden = isSecureContext;
}

function draw() {
  const race = currentRace(setup.race);
  drawStatus(race);
  if (!race) return;
  if (!Object.hasOwn(views, screen.view)) screen.view = firstView(race);
  if (!tapsIn(race, "unnamed").some((tap) => tap.id === screen.naming)) screen.naming = null;
  Object.assign(screen, { now: nowSeconds(), last: lastDone(), refused: load(`refused.${setup.race}`, []) });
  arrange(race);
  part("title").textContent = say("title", race);
  part("clock").textContent = clockTime(screen.now, race.zone);
  part("tools").hidden = !["finish", "boats"].includes(screen.view);
  part("now").hidden = screen.view !== "finish";
  if (part("filter").value !== screen.filter) part("filter").value = screen.filter;
  for (const tab of document.querySelectorAll("nav button")) tab.ariaCurrent = String(tab.dataset.view === screen.view);
  patch(part("view"), views[screen.view](race, screen).filter(Boolean));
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

function run(command, data) {
  const race = currentRace(setup.race);
  if (!race) return;
  screen.touchedAt = performance.now();
  commands[command](race, screen, data);
  navigator.vibrate?.(30);
  draw();
  sync();
}

// What the finger landed on is what counts, even if the screen changed before it lifted.
let pressed = null;
document.addEventListener("pointerdown", (event) => {
  screen.touchedAt = performance.now();
  const target = event.target.closest("[data-do]");
  pressed = target && { target, data: { ...target.dataset } };
});
document.addEventListener("click", (event) => {
  const target = event.target.closest("[data-do]");
  const data = event.detail && pressed?.target === target ? pressed.data : target?.dataset;
  if (data) run(data.do, data);
});
document.addEventListener("change", ({ target }) => {
  if (target.matches("select")) run("code", { entry: target.dataset.entry, code: target.value });
});
part("filter").addEventListener("input", ({ target }) => {
  screen.filter = target.value;
  draw();
});
part("filter").addEventListener("keydown", ({ key }) => {
  const race = currentRace(setup.race);
  if (key !== "Enter" || !screen.filter || !race) return;
  const boats = screen.view === "boats" ? race.boats : screen.racing.map((entry) => boatOf(race, entry));
  const fitting = boats.filter((boat) => boat && matches(boat, screen.filter));
  if (fitting.length === 1) run(screen.view === "boats" ? "checkIn" : screen.naming ? "name" : "time", { entry: fitting[0].id });
});

function wake() {
  if (document.hidden) return;
  navigator.wakeLock?.request("screen").catch(() => {});
  sync();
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
addEventListener("beforeunload", (event) => {
  const mayNotComeBack = !isSecureContext && status === "offline";
  if (mayNotComeBack || (!isSafe() && unsent(setup.race).length)) event.preventDefault();
});
document.addEventListener("visibilitychange", wake);

forgetOldRaces(setup.race);
tick();
renewPass(setup.race).catch(() => {}).then(wake);
setInterval(sync, SYNC_EVERY_MS);
if (isSecureContext) keepForOffline().catch(() => {});
