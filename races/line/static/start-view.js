// The start tab: a card per fleet, and below those the boats, to mark one that is over the line.

import { button, element, quiet, say, small, startText } from "./markup.js";
import { boatsOf, hasFinished, hasStarted, isToCome } from "./race.js";
import { isSilent } from "./sound.js";
import { flagOf, laterStartsFollow } from "./start-commands.js";

// Rules 29.1 and 30: the preparatory flag, and what a boat that is over the line can score under it.
const CODES_UNDER = { P: ["OCS"], I: ["OCS"], Z: ["ZFP", "OCS"], U: ["UFD"], black: ["BFD"] };
const AFTER = { postponed: "afterPostponed", recalled: "afterRecalled", abandoned: "afterAbandoned" };
const FLAG_FOR = { postponed: "AP", recalled: "substitute", abandoned: "N" };
// Rule 26: seconds before the start, and the signal that comes next.
const SEQUENCE = [[300, "untilWarning"], [240, "untilPreparatory"], [60, "untilMinute"], [0, "untilStart"]];
const INDIVIDUAL_RECALL_S = 240;
const LONGEST_SHOWN_S = 10 * 3600;
const SHIFT_S = 300;

const secondsLeft = (start, now) => (start.state === "set" && start.time ? start.time - now : null);
const flagName = (flag) => say(`flag_${flag}`);

function countdown(seconds) {
  const whole = Math.abs(seconds);
  const pair = (number) => String(number).padStart(2, "0");
  const minutes = Math.floor(whole / 60);
  const lead = minutes >= 60 ? `${Math.floor(minutes / 60)}:${pair(minutes % 60)}` : minutes;
  return `${seconds < 0 ? "+" : ""}${lead}:${pair(whole % 60)}`;
}

function flagsUp(race, start, left) {
  if (start.state !== "set") return [FLAG_FOR[start.state]];
  if (left === null || left > 300) return [];
  if (left > 0) return ["class", left <= 240 && left > 60 && flagOf(start.fleet)].filter(Boolean);
  const isRecalling = -left < INDIVIDUAL_RECALL_S && boatsOf(race, start).some((boat) => boat.code === "OCS");
  return [isRecalling && "X", typeof start.shortened === "string" && "S"].filter(Boolean);
}

function nextStep(start, left) {
  if (left === null) return start.state === "set" ? "" : say(AFTER[start.state]);
  const key = SEQUENCE.find(([before]) => left > before)?.[1] ?? (typeof start.shortened === "string" ? "shortened" : "racing");
  return say(key, { flag: flagName(flagOf(start.fleet)) });
}

// The two things most likely to be wanted now. A running start offers nothing that would replace it,
// and no start is given by the button that takes the place of "Postpone" or "General recall".
function mainButtons(race, start, left) {
  const { fleet } = start;
  const signal = (key, state, after) => quiet("signal", { fleet, state, after }, key);
  const over = quiet("goToBoats", { fleet }, "overTheLine");
  if (start.state === "postponed") return [signal("inSix", "set", 360), quiet("openPanel", { panel: "startTime", fleet }, "typeStart")];
  if (start.state === "recalled") return [signal("inSix", "set", 360), over];
  if (left === null) return [start.state === "set" ? signal("inFive", "set", 300) : signal("inSix", "set", 360), signal("startNow", "set", 0)];
  if (left > 0) return [left > 360 ? signal("inFive", "set", 300) : over, signal("postpone", "postponed")];
  const isFinishing = boatsOf(race, start).some(hasFinished);
  return [over, isFinishing ? quiet("openPanel", { panel: "shorten", fleet }, "shorten") : signal("recall", "recalled")];
}

function card(race, start, now) {
  const left = secondsLeft(start, now);
  const chosen = flagOf(start.fleet);
  const flags = Object.keys(CODES_UNDER).map((flag) => element("option", { value: flag, selected: flag === chosen }, flag === "black" ? say("black") : flag));
  return element("section", { class: "card start", "aria-label": start.name },
    element("div", { class: "top" },
      element("h2", {}, element("span", {}, start.name), small(startText(race, start.time, start.state))),
      element("span", { class: "flags" }, flagsUp(race, start, left).map((flag) => element("span", { class: `flag flag-${flag}`, role: "img", "aria-label": flagName(flag) }))),
      left !== null && Math.abs(left) < LONGEST_SHOWN_S && element("p", { class: left > 0 && left <= 60 ? "countdown close" : "countdown", role: "timer" }, countdown(left))),
    element("p", { class: "next" }, nextStep(start, left)),
    element("div", { class: "controls" },
      element("select", { "data-change": "flag", "data-fleet": start.fleet, "aria-label": say("flagFor", start) }, flags),
      mainButtons(race, start, left),
      button("openPanel", { panel: "start", fleet: start.fleet }, { class: "quiet more" }, say("more"))));
}

function overTheLine(race, start, now) {
  const left = secondsLeft(start, now);
  // After a general recall, the numbers under a Z flag or a black flag are still to be noted.
  const isOpen = left === null ? start.state === "recalled" : left <= 60;
  const tile = (code) => (boat) => {
    const isOver = code === "ZFP" ? Boolean(boat.z_flag) : boat.code === code;
    const detail = isOver ? code : boat.code || (boat.black_flag && say("blackFlagged")) || boat.name;
    return button("over", { entry: boat.id, code }, { "aria-pressed": String(isOver), disabled: !isOpen }, element("strong", {}, boat.sail), small(detail));
  };
  const boats = boatsOf(race, start);
  return boats.length > 0 && element("section", { id: `over-${start.fleet}`, class: "over" },
    CODES_UNDER[flagOf(start.fleet)].map((code) => [
      element("h2", {}, say("overIn", { name: start.name, code }), small(say(!isOpen ? "fromLastMinute" : code === "OCS" ? "tapOver" : "tapOverForGood"))),
      element("div", { class: "tiles small" }, boats.map(tile(code))),
    ]));
}

export function startView(race, { now }) {
  const anyToCome = race.starts.some((start) => start.state === "set" && isToCome(start, now));
  const toggle = (command, isOn, key) => button(command, {}, { class: "quiet toggle", "aria-pressed": String(isOn) }, say(key));
  return [
    element("div", { class: "controls" },
      race.starts.length > 1 && toggle("toggleFollow", laterStartsFollow(), "follow"),
      button("shiftAll", { by: SHIFT_S }, { class: "quiet", disabled: !anyToCome }, say(race.starts.length > 1 ? "shiftAll" : "shiftOne")),
      toggle("toggleSound", !isSilent(), "sound")),
    ...race.starts.map((start) => card(race, start, now)),
    ...race.starts.map((start) => overTheLine(race, start, now)),
  ];
}

// All else that can be done to a start.
export function startChoices(race, start, now) {
  const signal = (key, state, after) => quiet("signal", { fleet: start.fleet, state, after }, key);
  const panel = (name, key) => quiet("openPanel", { panel: name, fleet: start.fleet }, key);
  const restarts = [signal("inSix", "set", 360), signal("inFive", "set", 300), signal("startNow", "set", 0)];
  const typed = panel("startTime", "typeStart");
  if (start.state === "abandoned") return [restarts, typed, start.time && signal("resume", "set")];
  if (start.state === "recalled") return [restarts, typed, signal("resume", "set"), signal("abandon", "abandoned")];
  if (!hasStarted(start, now)) return [restarts, typed, start.state === "set" && signal("postpone", "postponed"), signal("abandon", "abandoned")];
  // The planned time may simply have passed without a gun.
  const hasRaced = boatsOf(race, start).some((boat) => hasFinished(boat) || !["", "DNC", "OOD"].includes(boat.code));
  return [!hasRaced && signal("notStarted", "postponed"), panel("startTime", "correctStart"), panel("shorten", "shorten"), signal("abandon", "abandoned")];
}
