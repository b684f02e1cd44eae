// The four tabs and the dock below them. Each takes the race and the screen's state, and returns elements.

import { boatName, button, clockTime, element, say } from "./markup.js";
import { boatOf, contradicts, matches, startOf, tapsIn, unaccountedFor } from "./race.js";

const CODES = ["OCS", "UFD", "BFD", "DNS", "DNF", "RET", "NSC", "DNC"];
// Rule 26: seconds before the start, and the signal that comes next.
const SEQUENCE = [[300, "untilWarning"], [240, "untilPreparatory"], [60, "untilMinute"], [0, "untilStart"]];

const small = (...words) => element("small", {}, words);
const empty = (key) => element("p", { class: "empty" }, say(key));
const quiet = (command, data, key) => button(command, data, { class: "quiet" }, say(key));
const unsentMark = (isUnsent) => isUnsent && element("span", { class: "badge upcoming" }, say("unsentOne"));
const hasUnsent = (race, boat) => race.taps.some((tap) => tap.entry === boat.id && tap.unsent);
const resultText = (race, { time, code, stated }) => stated || [time && clockTime(time, race.zone), code].filter(Boolean).join(" ");

export function startText(race, time, state) {
  if (state !== "set") return say(state);
  return time ? say("startAt", { time: clockTime(time, race.zone) }) : say("noStart");
}

function boats(race, screen) {
  if (!race.boats.length) return [empty("noBoats")];
  const row = (boat) => {
    const codes = [...new Set(["", ...CODES, boat.code])];
    const options = codes.map((code) => element("option", { value: code, selected: code === boat.code }, code || say("code")));
    const typed = boat.code && !race.taps.some((tap) => tap.entry === boat.id && tap.code === boat.code && tap.state === "counted");
    return element("li", {},
      button("checkIn", { entry: boat.id }, { class: "check", "aria-pressed": String(boat.came) },
        element("span", {}, element("strong", {}, boat.sail), small(boat.name)),
        boat.unrated && element("span", { class: "badge ended" }, say("noRating"))),
      element("select", { "data-entry": boat.id, "aria-label": say("codeFor", { boat: boatName(boat) }), disabled: Boolean(typed) }, options));
  };
  return race.starts.flatMap((start) => {
    const own = race.boats.filter((boat) => boat.fleet === start.fleet);
    const shown = own.filter((boat) => matches(boat, screen.filter));
    const tally = say("checkedIn", { count: own.filter((boat) => boat.came).length, total: own.length });
    return shown.length ? [element("h2", {}, start.name, small(tally)), element("ul", { class: "checks" }, shown.map(row))] : [];
  });
}

function countdown(seconds) {
  const whole = Math.abs(seconds);
  const pair = (number) => String(number).padStart(2, "0");
  const minutes = Math.floor(whole / 60);
  const lead = minutes >= 60 ? `${Math.floor(minutes / 60)}:${pair(minutes % 60)}` : minutes;
  return `${seconds < 0 ? "+" : ""}${lead}:${pair(whole % 60)}`;
}

function start(race, screen) {
  return race.starts.map(({ fleet, name, time, state }) => {
    const left = state === "set" && time ? time - screen.now : null;
    const signal = (key, next, after) => quiet("signal", { fleet, state: next, after }, key);
    const restarts = [signal("inSix", "set", 360), signal("inFive", "set", 300), signal("startNow", "set", 0)];
    let buttons = [restarts, state !== "postponed" && signal("postpone", "postponed"), signal("abandon", "abandoned")];
    if (state === "abandoned") buttons = [restarts, time && signal("resume", "set")];
    else if (left !== null && left <= 0) {
      // Until a boat finishes, the planned start may simply have passed without a gun.
      const finishing = race.boats.some((boat) => boat.fleet === fleet && boat.time);
      buttons = finishing ? [signal("abandon", "abandoned")] : [signal("recall", "recalled"), ...buttons];
    }
    return element("section", { class: "card" },
      element("h2", {}, name, small(startText(race, time, state))),
      left !== null && element("p", { class: left > 0 && left <= 60 ? "countdown close" : "countdown", role: "timer" }, countdown(left)),
      left !== null && element("p", { class: "next" }, say(SEQUENCE.find(([before]) => left > before)?.[1] ?? "racing")),
      element("div", { class: "signals" }, buttons));
  });
}

function finish(race, screen) {
  const anyCame = race.boats.some((boat) => boat.came);
  const shown = screen.order.map((entry) => boatOf(race, entry)).filter((boat) => boat && matches(boat, screen.filter));
  const tile = (boat) => {
    const done = !screen.racing.includes(boat.id);
    const absent = anyCame && !boat.came && !done;
    const detail = done ? resultText(race, boat) : boat.code || (absent && say("notCheckedIn"));
    return button(screen.naming ? "name" : "time", { entry: boat.id }, { class: done ? "done" : absent && "absent", disabled: done },
      element("strong", {}, boat.sail), small(boat.name), detail && small(detail));
  };
  const rest = unaccountedFor(race, screen.now).length;
  return [
    element("div", { class: screen.naming ? "tiles naming" : "tiles" }, shown.map(tile)),
    !shown.length && empty(screen.filter ? "noMatch" : race.boats.length ? "allIn" : "noBoats"),
    rest > 0 && !screen.filter && element("p", { class: "actions" }, button("rest", {}, { class: "quiet" }, `${say("rest")} (${rest})`)),
  ];
}

function dispute(race, tap) {
  const boat = boatOf(race, tap.entry);
  const fleet = startOf(race, tap.fleet);
  const subject = fleet?.name ?? boatName(boat);
  const theirs = fleet ? startText(race, tap.time, tap.start_state) : resultText(race, tap);
  const changedUnseen = fleet && (fleet.time !== tap.seen_time || fleet.state !== tap.seen_state);
  const standing = changedUnseen ? startText(race, fleet.time, fleet.state) : boat && contradicts(boat, tap) && resultText(race, boat);
  const source = (from) => (from ? say("tappedBy", { name: from.by ?? "", device: from.device }) : say("typed"));
  const counted = race.taps.findLast((other) => other.state === "counted" && other.entry === tap.entry && other.fleet === tap.fleet);
  return element("section", { class: "card dispute" },
    element("h2", {}, say(standing ? "disagree" : fleet ? "misfitStart" : "misfit", { subject })),
    element("div", { class: "signals" },
      standing ? button("undo", { tap: tap.id }, { class: "quiet" }, say("keep", { value: standing }), small(source(counted))) : quiet("undo", { tap: tap.id }, "setAside"),
      button("accept", { tap: tap.id }, { class: "quiet" }, say("use", { value: theirs }), small(source(tap)))));
}

function log(race, screen) {
  const line = (result, boat, isUnsent, ...buttons) =>
    element("li", {}, element("span", { class: "main" }, element("strong", {}, resultText(race, result)), small(boatName(boat))), unsentMark(isUnsent), buttons);
  const behind = (boat) => race.taps.findLast((tap) => tap.entry === boat.id && tap.state === "counted" && (tap.code ? tap.code === boat.code : tap.time === boat.time));
  const recorded = race.boats.filter((boat) => boat.time || boat.code || boat.stated).sort((a, b) => b.time - a.time).map((boat) => {
    const tap = behind(boat);
    const buttons = tap ? [tap.time && quiet("rename", { tap: tap.id }, "wrongBoat"), quiet("undo", { tap: tap.id }, "undo")] : [];
    return line(boat, boat, hasUnsent(race, boat), buttons.filter(Boolean));
  });
  const unnamed = tapsIn(race, "unnamed").map((tap) =>
    line(tap, null, tap.unsent, button("startNaming", { tap: tap.id }, {}, say("name")), quiet("undo", { tap: tap.id }, "setAside")));
  const isAside = (tap) => tap.state === "undone" || (tap.state === "counted" && boatOf(race, tap.entry)?.time !== tap.time);
  const aside = race.taps.filter((tap) => tap.time && !tap.start_state && isAside(tap)).map((tap) =>
    line(tap, boatOf(race, tap.entry), tap.unsent, quiet("restore", { tap: tap.id }, "restore")));
  const refusals = screen.refused.map(({ action, cause }) => element("p", { class: "notice problem" }, `${resultText(race, action)} ${say("refused", { cause })}`));
  return [
    refusals,
    refusals.length > 0 && quiet("dismiss", {}, "dismiss"),
    tapsIn(race, "disputed").map((tap) => dispute(race, tap)),
    unnamed.length + recorded.length ? element("ul", { class: "rows" }, unnamed, recorded) : empty("nothingYet"),
    aside.length > 0 && element("details", { class: "fold" }, element("summary", {}, say("setAsideList")), element("ul", { class: "rows" }, aside)),
  ].flat();
}

export const views = { boats, start, finish, log };

export function dock(race, screen) {
  const unnamed = tapsIn(race, "unnamed");
  const toDecide = tapsIn(race, "disputed").length + screen.refused.length;
  const naming = unnamed.find((tap) => tap.id === screen.naming);
  return [
    toDecide > 0 && screen.view !== "log" && button("show", { view: "log" }, { class: "danger" }, say("toDecide", { count: toDecide })),
    naming && element("div", { class: "naming" }, element("strong", {}, say("whichBoat", { time: clockTime(naming.time, race.zone) })), quiet("stopNaming", {}, "stopNaming")),
    !naming && unnamed.length > 0 && button("startNaming", { tap: unnamed[0].id }, { class: "naming" }, say("toName", { count: unnamed.length })),
    screen.last && element("div", {}, element("span", {}, screen.last.text), button("undoLast", {}, {}, say("undo"))),
  ];
}
