// Taps that cannot reach their race: shown, and saved as a finish sheet for "Import finishes".

import { clockTime, isoDay } from "./clock.js";
import { boatName, element, resultText, say, setup, small, startText } from "./markup.js";
import { boatOf, isLateEntry, startOf } from "./race.js";

// One that was made and undone on this device never reached the server, so there is nothing to take back.
const isOwed = (tap) => tap.unsent && (tap.state !== "undone" || !tap.kind);
export const owedTaps = (race) => race.taps.filter(isOwed);

function countsAsIs(race, tap) {
  const boat = boatOf(race, tap.entry);
  return Boolean(boat) && tap.state === "counted" && (tap.code ? tap.code === boat.code : tap.time === boat.time);
}

function contents(race) {
  const taps = owedTaps(race);
  const boats = race.boats.filter((boat) => taps.some((tap) => tap.entry === boat.id && countsAsIs(race, tap)));
  const givesStart = (tap) => tap.state === "counted" && tap.start_state === "set" && boats.some((boat) => boat.fleet === tap.fleet);
  const hasStart = (start) => start.state === "set" && start.time && (race.stranded || taps.some((tap) => tap.fleet === start.fleet));
  return { boats, hasStart, byHand: taps.filter((tap) => !countsAsIs(race, tap) && !givesStart(tap)) };
}

function tapText(race, tap) {
  const start = tap.fleet && startOf(race, tap.fleet);
  const text = start ? `${start.name}: ${startText(race, tap.time, tap.start_state)}` : `${resultText(race, tap)} ${boatName(boatOf(race, tap.entry), tap.sail)}`;
  const remark = { undone: "takenBack", void: "earlierAttempt", disputed: "undecided" }[tap.state];
  return remark ? `${text} (${say(remark)})` : text;
}

// As Dutch Excel reads it, and with no name that it could take for a formula.
const cell = (text) => `"${String(text).replace(/^(?=['\s]*[=+\-@])/, "'").replace(/"/g, '""')}"`;

export function finishSheet(race) {
  const { boats, hasStart, byHand } = contents(race);
  const moment = (seconds) => (seconds ? `${isoDay(seconds, race.zone)} ${clockTime(seconds, race.zone)}` : "");
  const rows = boats.map((boat) => {
    const start = startOf(race, boat.fleet);
    return [race.number, start.name, boat.sail, boat.name, moment(hasStart(start) && start.time), moment(boat.time), boat.code];
  });
  const notes = byHand.map((tap) => [`* ${say("byHand")}: ${tapText(race, tap)}`]);
  return `\ufeff${[setup.headings, ...rows, ...(notes.length ? [[], ...notes] : [])].map((row) => row.map(cell).join(";")).join("\r\n")}\r\n`;
}

export function saveSheet(race) {
  const href = URL.createObjectURL(new Blob([finishSheet(race)], { type: "text/csv" }));
  const link = element("a", { href, download: `${say("title", race).replace(/[^\p{L}\p{N}]+/gu, "-")}.csv` });
  document.body.append(link);
  link.click();
  link.remove();
}

// `key` names it among the device's races and copies, for the buttons.
export function rescueCard(key, race) {
  const { boats, byHand } = contents(race);
  const taps = owedTaps(race);
  const act = (what, attributes) => element("button", { type: "button", "data-rescue": what, "data-key": key, ...attributes }, say(what));
  return element("details", { class: race.stranded ? "fold rescue stranded" : "fold rescue" },
    element("summary", {}, element("span", {}, say(race.stranded ? "stranded" : "showUnsent", { count: taps.length }), small(say("title", race)))),
    element("p", {}, say(race.stranded ? "strandedHelp" : "unsentHelp")),
    element("ul", { class: "sentences" }, taps.map((tap) => element("li", {}, tapText(race, tap), byHand.includes(tap) && small(say("byHand"))))),
    element("p", { class: "help" }, say("sheetHelp"), boats.some((boat) => isLateEntry(race, boat)) && ` ${say("sheetLate")}`),
    element("p", { class: "actions" }, act("saveSheet", {}), race.stranded && act("forget", { class: "quiet" })));
}
