// The sound signals of rule 26, as a prompt for whoever has the horn.

import { load } from "./store.js";

const SHORT_S = 0.6;
const LONG_S = 1.8;
// By the seconds before the start.
const SIGNALS = { 300: SHORT_S, 240: SHORT_S, 60: LONG_S, 0: SHORT_S };
const PIPS = 3;

let context;
const sounded = new Set();

export const isSilent = () => load("silent", false);

// A browser allows sound only after a touch.
export function wakeSound() {
  const Context = window.AudioContext ?? window.webkitAudioContext;
  context ??= Context && new Context();
  context?.resume().catch(() => {});
}

function tone(hertz, after, seconds) {
  if (!context || isSilent()) return;
  const [voice, volume] = [context.createOscillator(), context.createGain()];
  voice.type = "square";
  voice.frequency.value = hertz;
  volume.gain.value = 0.4;
  voice.connect(volume).connect(context.destination);
  voice.start(context.currentTime + after);
  voice.stop(context.currentTime + after + seconds);
}

export function sound(times, seconds = SHORT_S) {
  for (let index = 0; index < times; index++) tone(520, index * (seconds + 0.3), seconds);
}

// Once a second at most: one fleet's start is often the next one's warning signal. A missed signal stays missed.
export function soundCountdowns(race, now) {
  if (sounded.has(now)) return;
  const left = race.starts.filter((start) => start.state === "set" && start.time).map((start) => start.time - now);
  const length = Math.max(0, ...left.map((seconds) => SIGNALS[seconds] ?? 0));
  const isNear = left.some((seconds) => Object.keys(SIGNALS).some((at) => seconds > at && seconds - at <= PIPS));
  if (length) sound(1, length);
  else if (isNear) tone(1040, 0, 0.08);
  if (length || isNear) sounded.add(now);
}
