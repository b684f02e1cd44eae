// Delivering the outbox. An action leaves it only when the server has answered for it;
// the server knows each by its id, so sending one again does no harm.

import { fetchWithin } from "../patience.js";
import { adjust } from "./clock.js";
import { currentRace } from "./forecast.js";
import { asStranded } from "./race.js";
import { deviceName, drop, keep, keysUnder, load, markSent, racesWithUnsent, strand, strandedKeys, unsent } from "./store.js";

const BATCH = 25;
const PATIENCE_MS = 10_000;
const KEPT_RACES = 12;

class NoSignal extends Error {}

// The status, and the answer if it is JSON. Only a failure here counts as no signal.
async function request(race, part, options) {
  const asked = fetchWithin(PATIENCE_MS, `/races/${race}/line/${part}/`, { cache: "no-store", ...options });
  try {
    const response = await asked;
    const isJson = response.headers.get("Content-Type") === "application/json";
    return [response.status, isJson ? await response.json() : null];
  } catch {
    throw new NoSignal();
  }
}

// Works only while logged in. The pass then lasts for a week by itself.
export async function renewPass(race) {
  const [, reply] = await request(race, "pass", { redirect: "manual" });
  if (reply?.pass) keep(`pass.${race}`, reply.pass);
  return Boolean(reply?.pass);
}

export function forget(race) {
  unsent(race).forEach(markSent);
  for (const part of ["race", "pass", "last", "flags"]) drop(`${part}.${race}`);
}

function keepCopy(race, known, isLost) {
  const copy = asStranded(known, isLost);
  return !copy.taps.some((tap) => tap.unsent) || strand(race, copy);
}

// The server was restored, and another race has this id now. Returns whether the device is free for that one.
function makeWayFor(race, mark) {
  const known = currentRace(race);
  drop(`pass.${race}`);
  if (!known || (known.mark ?? "") === mark) return true;
  if (!keepCopy(race, known)) return false;
  forget(race);
  return true;
}

// The server never drops a tap, so one that it had and now lacks went in a restore.
function keepWhatWasLost(race, reply) {
  const known = load(`race.${race}`);
  const present = new Set(reply.state.taps.map((tap) => tap.id));
  if (reply.received_ms > known?.sent_ms) keepCopy(race, known, (tap) => !present.has(tap.id));
}

// A boat or fleet that was added or removed meanwhile waits for the next full answer.
function updated(known, { starts, results, taps, laps }) {
  const entries = new Set([null, ...known.boats.map((boat) => boat.id)]);
  const fleets = new Set([null, ...known.starts.map((start) => start.fleet)]);
  return {
    ...known,
    starts: known.starts.map((old) => starts.find((start) => start.fleet === old.fleet) ?? old),
    boats: known.boats.map((boat) => ({ ...boat, ...results[boat.id] })),
    taps: taps.filter((tap) => entries.has(tap.entry) && fleets.has(tap.fleet)),
    laps,
  };
}

// The server's own words for why it cannot save.
export let outage = "";

async function send(race, actions) {
  const left = Date.now();
  const stored = load(`race.${race}`);
  // Taps get a brief answer. The boats themselves come with every request that carries none, or a late entry.
  const known = actions.length && !actions.some((action) => action.kind === "enter") ? stored : null;
  const [status, reply] = await request(race, "sync", {
    method: "POST",
    headers: { "Content-Type": "application/json", "Line-Pass": load(`pass.${race}`, "") },
    body: JSON.stringify({ device: deviceName(), actions, knows_boats: Boolean(known), race_mark: stored && (stored.mark ?? "") }),
  });
  const back = Date.now();
  if (status === 409 && reply) return makeWayFor(race, reply.mark) ? "log-in" : "gone";
  if (status === 503 && reply) outage = reply.detail;
  if (status !== 200 || !reply) return { 403: "log-in", 404: "gone", 500: "fault", 503: reply && "outage" }[status] ?? "offline";
  adjust(left, reply.received_ms, reply.sent_ms, back);
  keepWhatWasLost(race, reply);
  keep(`race.${race}`, { ...(known ? updated(known, reply.state) : reply.state), at: back, sent_ms: reply.sent_ms });
  const refused = actions.map((action, index) => ({ action, cause: reply.refusals[index] })).filter((item) => item.cause);
  if (refused.length) keep(`refused.${race}`, [...load(`refused.${race}`, []), ...refused]);
  actions.forEach(markSent);
  return "online";
}

// Returns "online", "offline", "log-in", "gone", "outage" or "fault".
export async function deliver(race) {
  const sendSome = () => send(race, unsent(race).slice(0, BATCH));
  try {
    let status;
    do {
      status = await sendSome();
      if (status === "log-in" && (await renewPass(race))) status = await sendSome();
    } while (status === "online" && unsent(race).length);
    return status;
  } catch (error) {
    if (error instanceof NoSignal) return "offline";
    console.error(error);
    return "fault";
  }
}

// Returns the races that still have something unsent or stranded.
export async function deliverAll(except) {
  for (const race of racesWithUnsent()) if (race !== except) await deliver(race);
  return [...racesWithUnsent(), ...strandedKeys().map((key) => Number(key.split(".")[1]))];
}

// Old races must not fill the storage that new taps need.
export function forgetOldRaces(except) {
  const races = keysUnder("race.").map((key) => Number(key.split(".")[1]));
  races.sort((a, b) => load(`race.${b}`).at - load(`race.${a}`).at);
  for (const race of races.slice(KEPT_RACES)) {
    if (race !== except && !unsent(race).length) forget(race);
  }
}
