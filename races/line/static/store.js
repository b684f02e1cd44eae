// What the device keeps. localStorage writes at once and, unlike a service worker, works on plain HTTP.

const PREFIX = "voorgift.";
const OUTBOX = "outbox.";
// What the browser refused to store lives here, until the page closes.
const memory = new Map();

export const isSafe = () => memory.size === 0;

export function load(key, otherwise = null) {
  try {
    return JSON.parse(memory.get(key) ?? localStorage.getItem(PREFIX + key)) ?? otherwise;
  } catch {
    return otherwise;
  }
}

// Returns whether it will outlast the page.
export function keep(key, value) {
  const text = JSON.stringify(value);
  try {
    localStorage.setItem(PREFIX + key, text);
    memory.delete(key);
  } catch {
    memory.set(key, text);
  }
  return !memory.has(key);
}

export function drop(key) {
  memory.delete(key);
  try {
    localStorage.removeItem(PREFIX + key);
  } catch {
    // It was never stored.
  }
}

export function keysUnder(start) {
  const keys = new Set(memory.keys());
  try {
    for (const key of Object.keys(localStorage)) if (key.startsWith(PREFIX)) keys.add(key.slice(PREFIX.length));
  } catch {
    // Only memory, then.
  }
  return [...keys].filter((key) => key.startsWith(start));
}

// crypto.randomUUID needs HTTPS.
function randomId() {
  const hex = [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0"));
  return hex.join("").replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export function deviceName() {
  if (!load("device")) keep("device", randomId().slice(0, 4).toUpperCase());
  return load("device");
}

// Each action has a key of its own, so two tabs cannot overwrite each other's.
export function enqueue(race, action) {
  const order = load("order", 0) + 1;
  const queued = { ...action, id: randomId() };
  keep(OUTBOX + queued.id, { race, order, action: queued });
  keep("order", order);
  return queued;
}

const outbox = () => keysUnder(OUTBOX).map((key) => load(key)).filter(Boolean).sort((a, b) => a.order - b.order);

export const unsent = (race) => outbox().filter((item) => item.race === race).map((item) => item.action);
export const racesWithUnsent = () => [...new Set(outbox().map((item) => item.race))];
// The actions that made or changed these taps.
export function markInSheet(taps) {
  for (const item of outbox().filter(({ action }) => taps.some((tap) => tap.id === (action.tap ?? action.id)))) {
    keep(OUTBOX + item.action.id, { ...item, action: { ...item.action, in_sheet: true } });
  }
}
export const markSent = (action) => drop(OUTBOX + action.id);

// A copy of a race as this device knew it, with taps that the server has lost or has no race for.
export const strand = (id, race) => keep(`stranded.${id}.${randomId()}`, race);
export const strandedKeys = () => keysUnder("stranded.").sort();
