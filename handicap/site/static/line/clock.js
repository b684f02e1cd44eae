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
