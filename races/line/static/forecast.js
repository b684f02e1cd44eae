// The server's last word, with the unsent actions played over it.
// This is only a forecast; races/line/operations.py decides.

import { dayOf, nowSeconds } from "./clock.js";
import { PENALTIES, RULE_OUT_A_FINISH, boatOf, boatsOf, contradicts, entryKey, isCalledOff, lapsAtFinish, squeezed, startOf } from "./race.js";
import { deviceName, load, unsent } from "./store.js";

const NO_RESULT = { time: null, code: "", stated: "", z_flag: false, laps: null };
const USUAL_RACE_S = 3600;

const tapsOfFleet = (race, start) => race.taps.filter((tap) => boatOf(race, tap.entry)?.fleet === start.fleet);

function countBoat(boat, tap) {
  if (tap.code === "ZFP") Object.assign(boat, { z_flag: true, code: boat.code || tap.code });
  else if (tap.code) boat.code = tap.code;
  else Object.assign(boat, { time: tap.time, stated: "", code: RULE_OUT_A_FINISH.includes(boat.code) ? "" : boat.code });
}

// Her laps follow the change, unless the desk has given her another number.
function recounting(race, boat, change) {
  const before = lapsAtFinish(race, boat);
  change();
  if (boat.time && [null, before].includes(boat.laps ?? null)) boat.laps = lapsAtFinish(race, boat);
}

function countSignal(race, start, tap) {
  const isLater = tap.start_state === "postponed" || (tap.start_state === "set" && tap.time > start.time);
  Object.assign(tap, { attempt: start.attempt, seen_time: start.time, seen_state: start.state });
  if (isCalledOff(start) && isLater) beginAttempt(race, start, tap.start_state === "set" ? tap.time : Infinity);
  Object.assign(start, { time: tap.time, state: tap.start_state });
}

// Rule 36. A time after the new start is of the restart after a recall, and in doubt after an abandonment.
function beginAttempt(race, start, at) {
  const restartedAt = start.state === "recalled" ? at : Infinity;
  for (const tap of tapsOfFleet(race, start)) {
    if (!["counted", "disputed"].includes(tap.state) || tap.time > restartedAt) continue;
    Object.assign(tap, { state: tap.time > at ? "disputed" : "void", attempt: start.attempt });
  }
  for (const boat of boatsOf(race, start)) {
    const carried = { black_flag: boat.black_flag || boat.code === "BFD", earlier_z_flags: (boat.earlier_z_flags ?? 0) + Boolean(boat.z_flag) };
    Object.assign(boat, NO_RESULT, carried, boat.time > restartedAt && { time: boat.time, laps: boat.laps }, (race.duties ?? ["OOD"]).includes(boat.code) && { code: boat.code });
  }
  const attempt = start.next_attempt ?? 2;
  Object.assign(start, { attempt, next_attempt: attempt + 1, shortened: null });
}

function returnToAttempt(race, start, attempt) {
  Object.assign(start, { next_attempt: start.attempt, attempt });
  for (const tap of tapsOfFleet(race, start).filter((old) => old.state === "void" && old.attempt === attempt)) {
    const boat = boatOf(race, tap.entry);
    if (tap.code === "BFD") boat.black_flag = false;
    if (tap.code === "ZFP") boat.earlier_z_flags = Math.max(0, boat.earlier_z_flags - 1);
    weigh(race, tap);
  }
}

function count(race, tap) {
  const [boat, start] = [boatOf(race, tap.entry), tap.fleet && startOf(race, tap.fleet)];
  if (start) countSignal(race, start, tap);
  else if (boat) recounting(race, boat, () => countBoat(boat, tap));
  tap.state = "counted";
}

function weigh(race, tap) {
  const boat = boatOf(race, tap.entry);
  const isBeforeStart = boat && tap.time && startOf(race, boat.fleet).state === "set" && tap.time <= startOf(race, boat.fleet).time;
  if (!boat && !tap.fleet) tap.state = "unnamed";
  else if (boat && (contradicts(boat, tap) || isBeforeStart)) tap.state = "disputed";
  else count(race, tap);
}

function setAside(race, tap) {
  const [boat, start] = [boatOf(race, tap.entry), tap.fleet && startOf(race, tap.fleet)];
  if (tap.state === "counted" && start?.time === tap.time && start?.state === tap.start_state) {
    if (tap.attempt && tap.attempt !== start.attempt) returnToAttempt(race, start, tap.attempt);
    Object.assign(start, { time: tap.seen_time, state: tap.seen_state });
  } else if (tap.state === "counted" && boat) {
    if (boat.time === tap.time) Object.assign(boat, { time: null, laps: boat.stated ? boat.laps : null });
    if (boat.code === tap.code) boat.code = boat.z_flag && !PENALTIES.includes(tap.code) ? "ZFP" : "";
    if (tap.code === "ZFP") boat.z_flag = false;
  }
  tap.state = "undone";
}

function playTap(race, action) {
  let tap = race.taps.find((known) => known.id === (action.tap ?? action.id));
  if (!tap && !action.tap) {
    tap = { time: null, code: "", device: deviceName(), ...action, entry: entryKey(race, action.entry), start_state: action.state };
    race.taps.push(tap);
    weigh(race, tap);
  }
  if (!tap) return;
  tap.unsent = true;
  if (action.kind === "undo" || action.kind === "name") setAside(race, tap);
  if (action.kind === "name") weigh(race, Object.assign(tap, { entry: entryKey(race, action.entry) }));
  if (action.kind === "accept") count(race, tap);
}

const PLAYS = {
  lap(race, { id, entry, time }) {
    const boat = boatOf(race, entry);
    if (!boat || race.laps.some((lap) => lap.id === id)) return;
    recounting(race, boat, () => race.laps.push({ id, entry: boat.id, time, device: deviceName(), unsent: true }));
  },
  undo(race, action) {
    const lap = race.laps.find((each) => each.id === action.tap);
    if (!lap) return playTap(race, action);
    recounting(race, boatOf(race, lap.entry), () => race.laps.splice(race.laps.indexOf(lap), 1));
  },
  checkin: (race, { entry, came }) => Object.assign(boatOf(race, entry) ?? {}, { came }),
  shorten: (race, { fleet, shortened, where }) => Object.assign(startOf(race, fleet) ?? {}, { shortened: shortened ? where : null }),
  enter(race, { id, fleet, sail, name }) {
    if (boatOf(race, id) || !startOf(race, fleet)) return;
    race.boats.push({ id, fleet, sail, name, spellings: [sail, name].map(squeezed), expected_s: USUAL_RACE_S, came: true, ...NO_RESULT });
  },
};

// A resail on another day needs its own check-in.
function forgetOldCheckIns(race) {
  const today = dayOf(nowSeconds(), race.zone);
  for (const boat of race.boats) {
    if (boat.came_at && isCalledOff(startOf(race, boat.fleet)) && dayOf(boat.came_at, race.zone) !== today) boat.came = false;
  }
}

export function currentRace(id) {
  const race = load(`race.${id}`);
  if (!race) return null;
  race.laps = (race.laps ?? []).filter((lap) => boatOf(race, lap.entry));
  forgetOldCheckIns(race);
  for (const action of unsent(id)) (PLAYS[action.kind] ?? playTap)(race, action);
  return race;
}
