// Taps that cannot reach their race: shown, and saved as a finish sheet for "Import finishes".

import { clockTime, isoDay } from "./clock.js";
import { currentRace } from "./forecast.js";
import { boatName, element, resultText, say, setup, small, startText } from "./markup.js";
import { asStranded, boatOf, isLateEntry, startOf } from "./race.js";
import { drop, load, markInSheet, racesWithUnsent, strandedKeys } from "./store.js";
import { forget } from "./sync.js";

// One that was made and undone on this device never reached the server, unless a saved sheet took it there.
const isOwed = (tap) => tap.unsent && (tap.state !== "undone" || !tap.kind || tap.in_sheet);
const owedTaps = (race) => race.taps.filter(isOwed);
const owedLaps = (race) => (race.laps ?? []).filter((lap) => lap.unsent);
const lapText = (race, lap) => `${resultText(race, lap)} ${boatName(boatOf(race, lap.entry))} (${say("aLap")})`;

function countsAsIs(race, tap) {
  const boat = boatOf(race, tap.entry);
  return Boolean(boat) && tap.state === "counted" && (tap.code ? tap.code === boat.code : tap.time === boat.time);
}

function contents(race) {
  const taps = owedTaps(race);
  const hasNewLaps = (boat) => boat.time && owedLaps(race).some((lap) => lap.entry === boat.id);
  const boats = race.boats.filter((boat) => hasNewLaps(boat) || taps.some((tap) => tap.entry === boat.id && countsAsIs(race, tap)));
  const givesStart = (tap) => tap.state === "counted" && tap.start_state === "set" && boats.some((boat) => boat.fleet === tap.fleet);
  const hasStart = (start) => start.state === "set" && start.time && (race.stranded || taps.some((tap) => tap.fleet === start.fleet));
  return { boats, hasStart, byHand: taps.filter((tap) => !countsAsIs(race, tap) && !givesStart(tap)) };
}

function tapText(race, tap) {
  const start = tap.fleet && startOf(race, tap.fleet);
  const text = start ? `${start.name}: ${startText(race, tap.time, tap.start_state)}` : `${resultText(race, tap)} ${boatName(boatOf(race, tap.entry), tap.sail)}`;
  const remark = { void: "earlierAttempt", disputed: "undecided" }[tap.state];
  return remark ? `${text} (${say(remark)})` : text;
}

const handwork = (tap) => say(tap.state === "undone" ? "removeByHand" : "byHand");

// As Dutch Excel reads it, and with no name that it could take for a formula.
const cell = (text) => `"${String(text).replace(/^(?=['\s]*[=+\-@])/, "'").replace(/"/g, '""')}"`;

function finishSheet(race) {
  const { boats, hasStart, byHand } = contents(race);
  const moment = (seconds) => (seconds ? `${isoDay(seconds, race.zone)} ${clockTime(seconds, race.zone)}` : "");
  const onLaps = race.starts.some((start) => start.counts_laps);
  const rows = boats.map((boat) => {
    const start = startOf(race, boat.fleet);
    return [race.number, start.name, boat.sail, boat.name, moment(hasStart(start) && start.time), moment(boat.time), boat.code, ...(onLaps ? [boat.laps ?? ""] : [])];
  });
  const notes = byHand.map((tap) => [`* ${handwork(tap)}: ${tapText(race, tap)}`]);
  notes.push(...owedLaps(race).filter((lap) => !boatOf(race, lap.entry)?.time).map((lap) => [`* ${say("byHand")}: ${lapText(race, lap)}`]));
  return `\ufeff${[[...setup.headings, ...(onLaps ? [setup.lapsHeading] : [])], ...rows, ...(notes.length ? [[], ...notes] : [])].map((row) => row.map(cell).join(";")).join("\r\n")}\r\n`;
}

function saveSheet(race) {
  const href = URL.createObjectURL(new Blob([finishSheet(race)], { type: "text/csv" }));
  const link = element("a", { href, download: `${say("title", race).replace(/[^\p{L}\p{N}]+/gu, "-")}.csv` });
  document.body.append(link);
  link.click();
  link.remove();
}

function card(key, race) {
  const { boats, byHand } = contents(race);
  const act = (what, attributes) => element("button", { type: "button", "data-rescue": what, "data-key": key, ...attributes }, say(what));
  const steps = [
    "stepSave",
    race.stranded && "stepEvent",
    !race.stranded && boats.some((boat) => isLateEntry(race, boat)) && "stepLate",
    "stepImport",
    byHand.length > 0 && "stepByHand",
    race.stranded && "stepForget",
  ];
  return element("details", { class: race.stranded ? "fold rescue stranded" : "fold rescue" },
    element("summary", {}, element("span", {}, say(race.stranded ? "stranded" : "showUnsent"), small(say("title", race)))),
    element("p", {}, say(race.stranded ? "strandedHelp" : "unsentHelp")),
    element("ol", {}, steps.filter(Boolean).map((step) => element("li", {}, say(step)))),
    element("p", { class: "actions" }, act("saveSheet", {}), race.stranded && act("forget", { class: "quiet" })),
    element("ul", { class: "sentences" }, owedTaps(race).map((tap) => element("li", {}, tapText(race, tap), byHand.includes(tap) && element("strong", {}, ` ${handwork(tap)}`))),
      owedLaps(race).map((lap) => element("li", {}, lapText(race, lap)))));
}

const isCopy = (key) => strandedKeys().includes(key);

// `key` is that of a stranded copy, or a race's id. Of a race that is gone, the server lacks every tap.
function raceAt(key, status) {
  if (isCopy(key)) return load(key);
  const race = currentRace(Number(key));
  return race && status === "gone" && Number(key) === setup.race ? asStranded(race) : race;
}

// Those that the server has no place for, and those that wait for it.
export function rescueCards(status) {
  const own = ["starting", "online"].includes(status) ? [] : [setup.race];
  const keys = [...strandedKeys(), ...own, ...racesWithUnsent().filter((id) => id !== setup.race)];
  const owed = keys.map((key) => [key, raceAt(key, status)]).filter(([, race]) => race && owedTaps(race).length + owedLaps(race).length > 0);
  return [true, false].map((isLost) => owed.filter(([, race]) => Boolean(race.stranded) === isLost).map(([key, race]) => card(key, race)));
}

export function rescue({ rescue: what, key }, status) {
  if (what === "saveSheet") {
    const race = raceAt(key, status);
    saveSheet(race);
    markInSheet(owedTaps(race));
  } else if (confirm(say("forgetSure"))) {
    if (isCopy(key)) drop(key);
    else forget(Number(key));
  }
}
