// What the buttons for boats do.

import { clockTime, nowSeconds, typedMoment } from "./clock.js";
import { act, remember, undoLast, undoing } from "./history.js";
import { boatName, say, setup } from "./markup.js";
import { boatOf, closingCode, lapsDone, startOf, tapsIn, unaccountedFor } from "./race.js";
import { drop } from "./store.js";

const tapOf = (race, id) => race.taps.find((tap) => tap.id === id);
const timeText = (race, time, boat, sail) => `${clockTime(time, race.zone)} ${boatName(boat, sail)}`;
const ofBoat = (race, boat) => ({ entry: boat.id, attempt: startOf(race, boat.fleet).attempt });
const codeTaps = (race, boat) => race.taps.filter((tap) => tap.entry === boat.id && tap.code && tap.state === "counted");

function recordTime(race, time, boat, sail = "") {
  // Should a late entry be refused, her time still says whose it was.
  const whose = boat ? { ...ofBoat(race, boat), sail: typeof boat.id === "string" ? boat.sail : "" } : { entry: null, sail };
  remember(timeText(race, time, boat, sail), undoing(act({ kind: "time", time, ...whose })));
}

function giveCode(race, boat, code) {
  remember(`${code} ${boatName(boat)}`, undoing(act({ kind: "coded", ...ofBoat(race, boat), code })));
}

export const commands = {
  undoLast,

  show(race, screen, { view }) {
    if (view !== screen.view) screen.order = [];
    Object.assign(screen, { view, naming: null, panel: null, filter: "" });
    history.replaceState(null, "", `#${view}`);
    scrollTo(0, 0);
  },

  openPanel(race, screen, data) {
    screen.panel = { ...data };
    scrollTo(0, 0);
  },

  closePanel: (race, screen) => (screen.panel = null),
  showAll: (race, screen) => (screen.filter = ""),

  time: (race, screen, { entry, sail }) => recordTime(race, nowSeconds(), boatOf(race, entry), sail?.trim()),

  lap(race, screen, { entry }) {
    const boat = boatOf(race, entry);
    const [before, lap] = [lapsDone(race, boat), act({ kind: "lap", time: nowSeconds(), entry: boat.id })];
    const count = lapsDone({ ...race, laps: [...race.laps, lap] }, boat);
    remember(say(count > before ? "lapDone" : count ? "lapAgain" : "lapTooSoon", { count, boat: boatName(boat) }), undoing(lap));
  },

  typedTime(race, screen, { entry, time, sail }) {
    const [moment, boat] = [typedMoment(time, race.zone, true), boatOf(race, entry)];
    const start = boat && startOf(race, boat.fleet);
    if (moment === null) return say("badTime");
    if (moment > nowSeconds() + 60) return say("futureTime");
    if (start?.state === "set" && moment <= start.time) return say("earlyTime", { time: clockTime(start.time, race.zone) });
    recordTime(race, moment, boat, boat ? "" : sail.trim());
  },

  enterLate(race, screen, { fleet, sail, name, tap }) {
    if (!/[\p{L}\p{N}]/u.test(sail)) return say("needsSail");
    const entered = act({ kind: "enter", fleet: Number(fleet), sail: sail.trim(), name: name.trim() });
    if (tap) act({ kind: "name", tap, entry: entered.id });
    screen.filter = "";
  },

  startNaming(race, screen, { tap }) {
    commands.show(race, screen, { view: "finish" });
    screen.naming = tap;
  },

  stopNaming: (race, screen) => (screen.naming = null),

  name(race, screen, { entry }) {
    const [tap, boat] = [tapOf(race, screen.naming), boatOf(race, entry)];
    act({ kind: "name", tap: tap.id, entry: boat.id });
    remember(timeText(race, tap.time, boat), { kind: "name", tap: tap.id, entry: null });
    screen.naming = tapsIn(race, "unnamed").find((other) => other.id !== tap.id)?.id ?? null;
  },

  rename(race, screen, { tap }) {
    const { time, entry } = tapOf(race, tap);
    act({ kind: "name", tap, entry: null });
    remember(timeText(race, time), { kind: "name", tap, entry });
    commands.startNaming(race, screen, { tap });
  },

  restore: (race, screen, { tap }) => act({ kind: "name", tap, entry: tapOf(race, tap).entry }),
  undo: (race, screen, { tap }) => tap.split(" ").forEach((id) => act({ kind: "undo", tap: id })),
  accept: (race, screen, { tap }) => tap.split(" ").forEach((id) => act({ kind: "accept", tap: id })),
  dismiss: () => drop(`refused.${setup.race}`),

  checkIn(race, screen, { entry }) {
    const boat = boatOf(race, entry);
    act({ kind: "checkin", ...ofBoat(race, boat), came: !boat.came });
  },

  // A Z flag stands beside any other code.
  code(race, screen, { entry, code }) {
    const boat = boatOf(race, entry);
    const replaced = codeTaps(race, boat).filter((tap) => (code ? tap.code !== "ZFP" : tap.code === boat.code));
    replaced.map(undoing).forEach(act);
    if (code) giveCode(race, boat, code);
  },

  // A second tap lifts it, for a boat that has gone back.
  over(race, screen, { entry, code }) {
    const boat = boatOf(race, entry);
    const given = codeTaps(race, boat).filter((tap) => tap.code === code);
    if (!given.length) return giveCode(race, boat, code);
    given.map(undoing).forEach(act);
    remember(say("lifted", { code, boat: boatName(boat) }), { kind: "name", tap: given[0].id, entry: boat.id });
  },

  rest(race, screen, { fleet }) {
    const boats = unaccountedFor(race, startOf(race, fleet), nowSeconds());
    const coded = boats.map((boat) => act({ kind: "coded", ...ofBoat(race, boat), code: closingCode(boat) }));
    const dnf = boats.filter((boat) => closingCode(boat) === "DNF").length;
    remember(say("restDone", { dnf, dnc: boats.length - dnf }), ...coded.map(undoing));
  },
};
