// The tab with what is recorded, and what waits for a decision.

import { boatName, button, element, empty, lapsText, quiet, resultText, say, small, startText } from "./markup.js";
import { boatOf, boatsOf, contradicts, startOf, tapsIn } from "./race.js";

const LONGEST_RACE_S = 30 * 86_400;

const source = (from) => (from ? say("tappedBy", { name: from.by ?? "", device: from.device }) : say("typed"));
const isOfOtherAttempt = (race, tap) => {
  const boat = boatOf(race, tap.entry);
  return Boolean(boat && tap.attempt) && tap.attempt !== startOf(race, boat.fleet).attempt;
};

// Then it waits because the desk may have removed it after an import.
function fitsStart(race, boat, tap) {
  const { state, time } = startOf(race, boat.fleet);
  return Boolean(tap.code) || (state === "set" && time !== null && time < tap.time && tap.time - time <= LONGEST_RACE_S);
}

function dispute(race, tap) {
  const [boat, start] = [boatOf(race, tap.entry), tap.fleet && startOf(race, tap.fleet)];
  const theirs = start ? startText(race, tap.time, tap.start_state) : resultText(race, tap);
  const isTooLate = start && start.state === "set" && tap.start_state === "set" && boatsOf(race, start).some((each) => each.time && each.time <= tap.time);
  const standing = start ? !isTooLate && startText(race, start.time, start.state) : boat && (contradicts(boat, tap) || fitsStart(race, boat, tap)) && (resultText(race, boat) || say("noResult"));
  const counted = race.taps.filter((other) => other.state === "counted" && other.entry === tap.entry && other.fleet === tap.fleet).pop();
  return element("section", { class: "card dispute" },
    element("h2", {}, say(standing ? "disagree" : start ? "misfitStart" : "misfit", { subject: start?.name ?? boatName(boat) })),
    element("div", { class: "signals" },
      standing ? button("undo", { tap: tap.id }, { class: "quiet" }, say("keep", { value: standing }), small(source(counted))) : quiet("undo", { tap: tap.id }, "setAside"),
      !isTooLate && button("accept", { tap: tap.id }, { class: "quiet" }, say("use", { value: theirs }), small(source(tap)))));
}

// One question for all of them: a device that missed a resail has missed it for every boat.
function ofOtherAttempt(race, taps) {
  const all = { tap: taps.map((tap) => tap.id).join(" ") };
  return element("section", { class: "card dispute" },
    element("h2", {}, say("otherAttempt")),
    element("ul", { class: "sentences" }, taps.map((tap) => element("li", {}, `${resultText(race, tap)} ${boatName(boatOf(race, tap.entry))}`, small(source(tap))))),
    element("div", { class: "signals" }, quiet("undo", all, "setAside"), quiet("accept", all, "countInLatest")));
}

const line = (race, result, boat, isUnsent, ...buttons) =>
  element("li", {},
    element("span", { class: "main" }, element("strong", {}, resultText(race, result)), small(boatName(boat, result.sail), result.time && result.laps && ` · ${lapsText(result.laps)}`)),
    isUnsent && element("span", { class: "badge upcoming" }, say("unsentOne")),
    buttons);

function recorded(race) {
  const behind = (boat) => race.taps.filter((tap) => tap.entry === boat.id && tap.state === "counted" && (tap.code ? tap.code === boat.code : tap.time === boat.time)).pop();
  return race.boats.filter((boat) => boat.time || boat.code || boat.stated).sort((a, b) => b.time - a.time).map((boat) => {
    const tap = behind(boat);
    const isUnsent = race.taps.some((each) => each.entry === boat.id && each.unsent);
    return line(race, boat, boat, isUnsent, tap?.time && quiet("rename", { tap: tap.id }, "wrongBoat"), tap && quiet("undo", { tap: tap.id }, "undo"));
  });
}

const fold = (key, lines) => lines.length > 0 && element("details", { class: "fold" }, element("summary", {}, say(key)), element("ul", { class: "rows" }, lines));

export function logView(race, screen) {
  const unnamed = tapsIn(race, "unnamed").map((tap) =>
    line(race, tap, null, tap.unsent,
      button("startNaming", { tap: tap.id }, {}, say("name")),
      quiet("openPanel", { panel: "late", tap: tap.id, sail: tap.sail }, "lateEntry"),
      quiet("undo", { tap: tap.id }, "setAside")));
  const isAside = (tap) => tap.state === "undone" || (tap.state === "counted" && boatOf(race, tap.entry)?.time !== tap.time);
  const restore = (tap) => quiet("restore", { tap: tap.id }, "restore");
  const aside = race.taps.filter((tap) => tap.time && !tap.start_state && isAside(tap)).map((tap) => line(race, tap, boatOf(race, tap.entry), tap.unsent, restore(tap)));
  // A time since the latest start can be of that one after all.
  const isSince = (tap) => tap.time > startOf(race, boatOf(race, tap.entry)?.fleet)?.time;
  const earlier = tapsIn(race, "void").map((tap) => line(race, tap, boatOf(race, tap.entry), tap.unsent, isSince(tap) && restore(tap)));
  const laps = [...race.laps].sort((a, b) => b.time - a.time).map((lap) => line(race, lap, boatOf(race, lap.entry), lap.unsent, quiet("undo", { tap: lap.id }, "undo")));
  const refusals = screen.refused.map(({ action, cause }) => element("p", { class: "notice problem" }, `${action.sail ?? ""} ${resultText(race, action)} ${say("refused", { cause })}`));
  const [disputed, lines] = [tapsIn(race, "disputed"), [...unnamed, ...recorded(race)]];
  const unsure = disputed.filter((tap) => isOfOtherAttempt(race, tap));
  return [
    refusals,
    refusals.length > 0 && quiet("dismiss", {}, "dismiss"),
    disputed.filter((tap) => !unsure.includes(tap)).map((tap) => dispute(race, tap)),
    unsure.length > 0 && ofOtherAttempt(race, unsure),
    lines.length ? element("ul", { class: "rows" }, lines) : !laps.length && empty("nothingYet"),
    fold("lapList", laps),
    fold("setAsideList", aside),
    fold("earlierAttempt", earlier),
  ].flat();
}
