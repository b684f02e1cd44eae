// The server's time, as well as this device knows it.

import { keep, load } from "./store.js";

// A kept reading is trusted less as it ages: a phone's clock drifts far less than this.
const DRIFT = 1 / 10_000;

export const nowMs = () => Date.now() + load("clock", { offset: 0 }).offset;
export const nowSeconds = () => Math.floor(nowMs() / 1000);

// As NTP does it: the true offset lies within half the time on the wire of the measured one.
export function adjust(left, received, sent, back) {
  const reading = { offset: (received - left + sent - back) / 2, error: (back - left - (sent - received)) / 2, at: back };
  if (reading.error < -5) return; // the device's clock was set during this request
  const known = load("clock");
  const knownError = known ? known.error + Math.abs(back - known.at) * DRIFT : Infinity;
  const clockWasSet = known && Math.abs(known.offset - reading.offset) > knownError + reading.error;
  if (reading.error <= knownError || clockWasSet) keep("clock", reading);
}

const DAY_S = 86_400;
const formats = new Map();

// In the club's time zone, whatever the phone's is.
function written(seconds, timeZone, style, language) {
  const key = `${timeZone} ${style}`;
  if (!formats.has(key)) formats.set(key, new Intl.DateTimeFormat(language, { timeZone, [style]: "medium" }));
  return formats.get(key).format(seconds * 1000);
}

export const clockTime = (seconds, zone) => written(seconds, zone, "timeStyle", "en-GB");
export const dayOf = (seconds, zone) => written(seconds, zone, "dateStyle", document.documentElement.lang === "nl" ? "nl" : "en-GB");
export const isoDay = (seconds, timeZone) => {
  const parts = new Intl.DateTimeFormat("en-GB", { timeZone, year: "numeric", month: "2-digit", day: "2-digit" }).formatToParts(seconds * 1000);
  return ["year", "month", "day"].map((type) => parts.find((part) => part.type === type).value).join("-");
};

// The nearest moment at which the club's clock shows what was typed, or null.
export function typedMoment(text, zone, needsSeconds) {
  const found = /^(\d{1,2})[.:, ]?([0-5]\d)(?:[.:, ]?([0-5]\d))?$/.exec(text.trim());
  if (!found || found[1] > 23 || (needsSeconds && !found[3])) return null;
  const ofDay = ([hours, minutes, seconds = 0]) => hours * 3600 + minutes * 60 + Number(seconds);
  const towards = (from) => from + ((ofDay(found.slice(1)) - ofDay(clockTime(from, zone).split(":")) + 1.5 * DAY_S) % DAY_S) - DAY_S / 2;
  return towards(towards(nowSeconds())); // twice, in case the clock changed in between
}
