// The check-in and finish tabs, and the dock. Each takes the race and the screen's state, and returns elements.

import { clockTime } from "./clock.js";
import { logView } from "./log-view.js";
import { boatName, button, element, empty, lapsText, quiet, resultText, say, small } from "./markup.js";
import { boatOf, boatsOf, closingCode, countsLaps, hasFinished, isLateEntry, isRacing, lapsDone, matches, startOf, tapsIn, unaccountedFor } from "./race.js";
import { startView } from "./start-view.js";

const CODES = ["OCS", "UFD", "BFD", "ZFP", "DNS", "DNF", "RET", "NSC", "DNC"];

const lateEntry = (screen) => quiet("openPanel", { panel: "late", sail: screen.filter }, "lateEntry");
const showAll = (screen) => screen.filter && button("showAll", {}, {}, say("showAll"));
const standingOf = (boat) => (boat.black_flag && say("blackFlagged")) || (boat.withdrawn && say("withdrawn")) || (boat.earlier_z_flags > 0 && say("zFlagged"));

function boats(race, screen) {
  const row = (boat) => {
    const codes = [...new Set(["", ...CODES, ...(race.codes ?? []), boat.code])];
    const options = codes.map((code) => element("option", { value: code, selected: code === boat.code }, code || say("code")));
    const typed = boat.code && !race.taps.some((tap) => tap.entry === boat.id && tap.code === boat.code && tap.state === "counted");
    const remark = standingOf(boat) || (boat.unrated && say("noRating"));
    return element("li", {},
      button("checkIn", { entry: boat.id }, { class: "check", "aria-pressed": String(boat.came) },
        element("span", {}, element("strong", {}, boat.sail), small(boat.name)),
        remark && element("span", { class: "badge ended" }, remark)),
      element("select", { "data-change": "code", "data-entry": boat.id, "aria-label": say("codeFor", { boat: boatName(boat) }), disabled: Boolean(typed) }, options));
  };
  const fleets = race.starts.flatMap((start) => {
    const own = boatsOf(race, start);
    const shown = own.filter((boat) => matches(boat, screen.filter));
    const tally = say("checkedIn", { count: own.filter((boat) => boat.came).length, total: own.length });
    return shown.length ? [element("h2", {}, start.name, small(tally)), element("ul", { class: "checks" }, shown.map(row))] : [];
  });
  return [...fleets, !race.boats.length && empty("noBoats"), element("p", { class: "actions" }, showAll(screen), lateEntry(screen))];
}

function finish(race, screen) {
  const anyCame = race.boats.some((boat) => boat.came && !isLateEntry(race, boat));
  const onLaps = race.starts.some((start) => start.counts_laps);
  const tile = (boat) => {
    if (!boat) return element("span", {}); // she was removed, and the others stay where they are
    const [start, done] = [startOf(race, boat.fleet), !isRacing(race, boat)];
    const absent = !done && Boolean(boat.withdrawn || boat.black_flag || (anyCame && !boat.came));
    const calledOff = start.state !== "set" && say(start.state);
    const detail = calledOff || (done ? resultText(race, boat) : boat.code || standingOf(boat) || (absent && say("notCheckedIn")));
    const look = start.state === "abandoned" ? "off" : done ? "done" : absent && "absent";
    // A boat with a code may finish all the same. Her time is kept, for a decision if need be.
    const disabled = hasFinished(boat) || start.state === "abandoned";
    const words = detail || (countsLaps(race, boat) && !screen.naming && say("finishes"));
    return button(screen.naming ? "name" : "time", { entry: boat.id }, { class: look, disabled }, element("strong", {}, boat.sail), small(boat.name), words && small(words));
  };
  // A button of its own, and no mode to forget.
  const lapButton = (boat) => {
    const start = startOf(race, boat.fleet);
    const disabled = hasFinished(boat) || start.state !== "set" || start.time > screen.now || Boolean(screen.naming);
    const words = hasFinished(boat) ? [element("b", {}, boat.laps ? lapsText(boat.laps) : "?")] : [element("b", {}, say("lap")), small(say("lapsDone", { count: lapsDone(race, boat) }))];
    return button("lap", { entry: boat.id }, { class: "lap", disabled, title: say("lapFor", { boat: boatName(boat) }) }, words);
  };
  const withLap = (boat) => element("div", { class: "pair" }, tile(boat), boat && countsLaps(race, boat) && lapButton(boat));
  const shown = screen.order.map((entry) => boatOf(race, entry)).filter((boat) => !screen.filter || (boat && matches(boat, screen.filter)));
  const stranger = screen.filter && !screen.naming && button("time", { sail: screen.filter }, { class: "absent" }, element("b", {}, `${screen.filter} ?`), small(say("notListed")));
  const rest = race.starts.map((start) => {
    const codes = unaccountedFor(race, start, screen.now).map(closingCode);
    const dnf = codes.filter((code) => code === "DNF").length;
    const whose = race.starts.length > 1 ? `${start.name}: ` : "";
    return codes.length > 0 && button("rest", { fleet: start.fleet }, { class: "quiet" }, whose + say("rest", { dnf, dnc: codes.length - dnf }));
  });
  return [
    element("div", { class: ["tiles", screen.naming && "naming", onLaps && "on-laps"].filter(Boolean).join(" ") }, shown.map(onLaps ? withLap : tile), stranger),
    element("p", { class: "actions" }, showAll(screen), quiet("openPanel", { panel: "time" }, "typeTime"), lateEntry(screen)),
    race.boats.some((boat) => hasFinished(boat) && countsLaps(race, boat)) && element("p", { class: "help" }, say("mendLaps")),
    !race.boats.length && empty("noBoats"),
    !screen.filter && element("p", { class: "actions" }, rest),
  ];
}

export const views = { boats, start: startView, finish, log: logView };

// Always the same height, so that nothing slides under a finger that has just tapped a boat.
export function dock(race, screen) {
  const unnamed = tapsIn(race, "unnamed");
  const toDecide = tapsIn(race, "disputed").length + screen.refused.length;
  const naming = unnamed.find((tap) => tap.id === screen.naming);
  const attention =
    (naming && button("stopNaming", {}, { class: "naming" }, say("whichBoat", { time: clockTime(naming.time, race.zone) }), small(say("stopNaming")))) ||
    (toDecide > 0 && button("show", { view: "log" }, { class: "danger" }, say("toDecide", { count: toDecide }))) ||
    (unnamed.length > 0 && button("startNaming", { tap: unnamed[0].id }, { class: "naming" }, say("toName", { count: unnamed.length })));
  return [
    attention || element("span", {}, screen.last?.text),
    button("undoLast", {}, { disabled: !screen.last }, say("undo"), attention && screen.last && small(screen.last.text)),
  ];
}
