// Delivering the outbox. An action leaves it only when the server has answered for it;
// the server knows each by its id, so sending one again does no harm.

import { adjust } from "./clock.js";
import { deviceName, drop, keep, keysUnder, load, markSent, racesWithUnsent, unsent } from "./store.js";

const BATCH = 25;
const PATIENCE_MS = 10_000;
const KEPT_RACES = 12;

const request = (race, part, options) =>
  fetch(`/races/${race}/line/${part}/`, { cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS), ...options });

// Works only while logged in. The pass then lasts for a week by itself.
export async function renewPass(race) {
  const response = await request(race, "pass", { redirect: "manual" });
  if (response.ok) keep(`pass.${race}`, (await response.json()).pass);
  return response.ok;
}

// A boat or fleet that was added or removed meanwhile waits for the next full answer.
function updated(known, { starts, results, taps }) {
  const entries = new Set([null, ...known.boats.map((boat) => boat.id)]);
  const fleets = new Set([null, ...known.starts.map((start) => start.fleet)]);
  return {
    ...known,
    starts: known.starts.map((old) => starts.find((start) => start.fleet === old.fleet) ?? old),
    boats: known.boats.map((boat) => ({ ...boat, ...results[boat.id] })),
    taps: taps.filter((tap) => entries.has(tap.entry) && fleets.has(tap.fleet)),
  };
}

async function send(race, actions) {
  const left = Date.now();
  // Taps get a brief answer. The boats themselves come with every request that carries none, or a late entry.
  const known = actions.length && !actions.some((action) => action.kind === "enter") ? load(`race.${race}`) : null;
  const response = await request(race, "sync", {
    method: "POST",
    headers: { "Content-Type": "application/json", "Line-Pass": load(`pass.${race}`, "") },
    body: JSON.stringify({ device: deviceName(), actions, knows_boats: Boolean(known) }),
  });
  const back = Date.now();
  if (!response.ok) return { 403: "log-in", 404: "gone" }[response.status] ?? "offline";
  const reply = await response.json();
  adjust(left, reply.received_ms, reply.sent_ms, back);
  keep(`race.${race}`, { ...(known ? updated(known, reply.state) : reply.state), at: back });
  const refused = actions.map((action, index) => ({ action, cause: reply.refusals[index] })).filter((item) => item.cause);
  if (refused.length) keep(`refused.${race}`, [...load(`refused.${race}`, []), ...refused]);
  actions.forEach(markSent);
  return "online";
}

// Returns "online", "offline", "log-in" or "gone".
export async function deliver(race) {
  try {
    let status;
    do {
      const actions = unsent(race).slice(0, BATCH);
      status = await send(race, actions);
      if (status === "log-in" && (await renewPass(race))) status = await send(race, actions);
    } while (status === "online" && unsent(race).length);
    return status;
  } catch {
    return "offline";
  }
}

// Returns the races that still have something unsent.
export async function deliverAll(except) {
  for (const race of racesWithUnsent()) if (race !== except) await deliver(race);
  return racesWithUnsent();
}

// Old races must not fill the storage that new taps need.
export function forgetOldRaces(except) {
  const races = keysUnder("race.").map((key) => Number(key.split(".")[1]));
  races.sort((a, b) => load(`race.${b}`).at - load(`race.${a}`).at);
  for (const race of races.slice(KEPT_RACES)) {
    if (race !== except && !unsent(race).length) ["race", "pass", "last", "flags"].forEach((part) => drop(`${part}.${race}`));
  }
}
