// The race as this device sees it: the server's last word, with the unsent actions played over it.
// This is only a forecast; races/operations/taps.py decides.

import { deviceName, load, unsent } from "./store.js";

const RULE_OUT_A_FINISH = ["DNC", "DNS", "DNF"];
// She sails on, and may be reinstated, so her time is still wanted.
const STILL_SAILING = ["", "OCS", "UFD", "BFD", "ZFP"];
const LAPSE_AT_RESTART = ["OCS", "UFD", "DNS"];

export const boatOf = (race, entry) => race.boats.find((boat) => boat.id === entry);
export const startOf = (race, fleet) => race.starts.find((start) => start.fleet === fleet);
export const tapsIn = (race, state) => race.taps.filter((tap) => tap.state === state).sort((a, b) => a.time - b.time);

export function contradicts(boat, tap) {
  if (boat.stated && (tap.time || RULE_OUT_A_FINISH.includes(tap.code))) return true;
  if (!tap.code) return (boat.time !== null && boat.time !== tap.time) || RULE_OUT_A_FINISH.includes(boat.code);
  return !["", tap.code].includes(boat.code) || (boat.time !== null && RULE_OUT_A_FINISH.includes(tap.code));
}

function count(race, tap) {
  const boat = boatOf(race, tap.entry);
  if (tap.fleet) Object.assign(startOf(race, tap.fleet) ?? {}, { time: tap.time, state: tap.start_state });
  else if (boat && tap.code) boat.code = tap.code;
  else if (boat) Object.assign(boat, { time: tap.time, code: RULE_OUT_A_FINISH.includes(boat.code) ? "" : boat.code });
  for (const other of tap.start_state === "recalled" ? race.boats : []) {
    if (other.fleet === tap.fleet && LAPSE_AT_RESTART.includes(other.code)) other.code = "";
  }
  tap.state = "counted";
}

function weigh(race, tap) {
  const boat = boatOf(race, tap.entry);
  if (!boat && !tap.fleet) tap.state = "unnamed";
  else if (boat && contradicts(boat, tap)) tap.state = "disputed";
  else count(race, tap);
}

function setAside(race, tap) {
  const boat = boatOf(race, tap.entry);
  if (tap.state === "counted") {
    if (tap.fleet) Object.assign(startOf(race, tap.fleet) ?? {}, { time: tap.seen_time, state: tap.seen_state });
    if (boat?.time === tap.time) boat.time = null;
    if (boat?.code === tap.code) boat.code = "";
  }
  tap.state = "undone";
}

function play(race, action) {
  if (action.kind === "checkin") {
    Object.assign(boatOf(race, action.entry) ?? {}, { came: action.came });
    return;
  }
  let tap = race.taps.find((known) => known.id === (action.tap ?? action.id));
  if (!tap && !action.tap) {
    tap = { entry: null, time: null, code: "", device: deviceName(), ...action, start_state: action.state };
    race.taps.push(tap);
    weigh(race, tap);
  }
  if (!tap) return;
  tap.unsent = true;
  if (action.kind === "undo" || action.kind === "name") setAside(race, tap);
  if (action.kind === "name") weigh(race, Object.assign(tap, { entry: action.entry }));
  if (action.kind === "accept") count(race, tap);
}

export function currentRace(id) {
  const race = load(`race.${id}`);
  if (race) unsent(id).forEach((action) => play(race, action));
  return race;
}

// By expected finish; boats that did not check in come last.
export function stillRacing(race) {
  const expected = (boat) => (startOf(race, boat.fleet).time ?? 1e11) + boat.expected_s;
  return race.boats
    .filter((boat) => boat.time === null && !boat.stated && STILL_SAILING.includes(boat.code))
    .filter((boat) => startOf(race, boat.fleet).state !== "abandoned")
    .sort((a, b) => b.came - a.came || expected(a) - expected(b));
}

export function unaccountedFor(race, now) {
  const hasStarted = ({ state, time }) => state === "set" && time !== null && time <= now;
  return race.boats.filter((boat) => boat.time === null && !boat.stated && !boat.code && hasStarted(startOf(race, boat.fleet)));
}

export function matches(boat, typed) {
  const wanted = typed.normalize("NFKD").toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  return boat.spellings.some((spelling) => spelling.includes(wanted));
}
