// What each button does. Everything goes to the outbox first; nothing waits for the server.

import { nowSeconds } from "./clock.js";
import { boatName, clockTime, say, setup } from "./markup.js";
import { boatOf, startOf, tapsIn, unaccountedFor } from "./race.js";
import { drop, enqueue, keep, load } from "./store.js";
import { startText } from "./views.js";

const UNDO_DEPTH = 30;
const HISTORY = `last.${setup.race}`;

const act = (action) => enqueue(setup.race, action);
const undoing = (action) => ({ kind: "undo", tap: action.id });
const tapOf = (race, id) => race.taps.find((tap) => tap.id === id);
const remember = (text, ...reversal) => keep(HISTORY, [...load(HISTORY, []), { text, reversal }].slice(-UNDO_DEPTH));
const timeText = (race, time, entry) => `${clockTime(time, race.zone)} ${boatName(boatOf(race, entry))}`;

export const lastDone = () => load(HISTORY, []).at(-1);

export const commands = {
  show(race, screen, { view }) {
    Object.assign(screen, { view, naming: null, filter: "", order: [] });
    history.replaceState(null, "", `#${view}`);
    scrollTo(0, 0);
  },

  time(race, screen, data) {
    const [time, entry] = [nowSeconds(), data.entry ? Number(data.entry) : null];
    remember(timeText(race, time, entry), undoing(act({ kind: "time", time, entry })));
    if (entry) screen.filter = "";
  },

  startNaming(race, screen, { tap }) {
    commands.show(race, screen, { view: "finish" });
    screen.naming = tap;
  },

  stopNaming(race, screen) {
    screen.naming = null;
  },

  name(race, screen, data) {
    const [tap, entry] = [tapOf(race, screen.naming), Number(data.entry)];
    act({ kind: "name", tap: tap.id, entry });
    remember(timeText(race, tap.time, entry), { kind: "name", tap: tap.id, entry: null });
    screen.filter = "";
    screen.naming = tapsIn(race, "unnamed").find((other) => other.id !== tap.id)?.id ?? null;
  },

  rename(race, screen, { tap }) {
    const { time, entry } = tapOf(race, tap);
    act({ kind: "name", tap, entry: null });
    remember(timeText(race, time, null), { kind: "name", tap, entry });
    commands.startNaming(race, screen, { tap });
  },

  restore: (race, screen, { tap }) => act({ kind: "name", tap, entry: tapOf(race, tap).entry }),
  undo: (race, screen, { tap }) => act({ kind: "undo", tap }),
  accept: (race, screen, { tap }) => act({ kind: "accept", tap }),
  dismiss: () => drop(`refused.${setup.race}`),

  undoLast() {
    lastDone()?.reversal.forEach(act);
    keep(HISTORY, load(HISTORY, []).slice(0, -1));
  },

  checkIn(race, screen, data) {
    const boat = boatOf(race, Number(data.entry));
    act({ kind: "checkin", entry: boat.id, came: !boat.came });
    screen.filter = "";
  },

  code(race, screen, data) {
    const boat = boatOf(race, Number(data.entry));
    race.taps.filter((tap) => tap.entry === boat.id && tap.code && tap.state === "counted").map(undoing).forEach(act);
    if (data.code) remember(`${data.code} ${boatName(boat)}`, undoing(act({ kind: "coded", entry: boat.id, code: data.code })));
  },

  signal(race, screen, { fleet, state, after }) {
    const start = startOf(race, Number(fleet));
    // A start that is called off keeps its time, so that it can be counted after all.
    const time = after === undefined ? start.time : nowSeconds() + Number(after);
    const signal = act({ kind: "signal", fleet: start.fleet, time, state, seen_time: start.time, seen_state: start.state });
    remember(`${start.name}: ${startText(race, time, state)}`, undoing(signal));
  },

  rest(race) {
    const boats = unaccountedFor(race, nowSeconds());
    const coded = boats.map((boat) => act({ kind: "coded", entry: boat.id, code: boat.came ? "DNF" : "DNC" }));
    const dnf = boats.filter((boat) => boat.came).length;
    remember(say("restDone", { dnf, dnc: boats.length - dnf }), ...coded.map(undoing));
  },
};
