// What the buttons for starts do.

import { nowSeconds, typedMoment } from "./clock.js";
import { act, remember, undoing } from "./history.js";
import { say, setup, startText } from "./markup.js";
import { boatsOf, isCalledOff, isToCome, startOf, startsAfter } from "./race.js";
import { sound } from "./sound.js";
import { keep, load } from "./store.js";

// Race signals: the sounds that go with AP, First Substitute and N.
const SOUNDS = { postponed: 2, recalled: 2, abandoned: 3 };

export const flagOf = (fleet) => load(`flags.${setup.race}`, {})[fleet] ?? "P";
export const laterStartsFollow = () => load("follow", true);

const send = (start, time, state, confirmed = false) =>
  act({ kind: "signal", fleet: start.fleet, time, state, seen_time: start.time, seen_state: start.state, confirmed });

// 29.2: the starts that come after a recalled or postponed one wait for it, and keep their intervals.
function give(race, start, time, state, confirmed) {
  const isCorrection = state === "set" && time < nowSeconds();
  const leads = laterStartsFollow() && !isCorrection && ![state, start.state].includes("abandoned");
  const later = leads ? startsAfter(race, start, nowSeconds()) : [];
  const followers = later.filter((other) => state === "set" || other.state === "set");
  const signals = [
    send(start, time, state, confirmed),
    ...followers.map((other) => (state === "set" ? send(other, other.time + time - start.time, state) : send(other, other.time, "postponed"))),
  ];
  const names = followers.length ? say("andLater", { name: start.name, count: followers.length }) : start.name;
  remember(`${names}: ${startText(race, time, state)}`, ...signals.map(undoing));
}

export const startCommands = {
  signal(race, screen, { fleet, state, after }) {
    const start = startOf(race, fleet);
    // A start that is called off keeps its time, so that it can be counted after all.
    give(race, start, after === undefined ? start.time : nowSeconds() + Number(after), state);
    sound(SOUNDS[state] ?? (after === "360" ? 1 : 0));
    screen.panel = null;
  },

  typedStart(race, screen, { fleet, time }) {
    const [start, moment] = [startOf(race, fleet), typedMoment(time, race.zone, false)];
    if (moment === null) return say("badTime");
    const isRestart = isCalledOff(start) && moment > start.time;
    if (!isRestart && boatsOf(race, start).some((boat) => boat.time && boat.time <= moment)) return say("lateStart");
    give(race, start, moment, "set", true);
  },

  shiftAll(race, screen, { by }) {
    const coming = race.starts.filter((start) => start.state === "set" && isToCome(start, nowSeconds()));
    const signals = coming.map((start) => send(start, start.time + Number(by), "set"));
    remember(say("shifted", { count: coming.length, minutes: by / 60 }), ...signals.map(undoing));
  },

  shorten(race, screen, { fleet, where }) {
    const start = startOf(race, fleet);
    const change = (to) => ({ kind: "shorten", fleet: start.fleet, attempt: start.attempt ?? 1, shortened: typeof to === "string", where: to ?? "" });
    act(change(where?.trim()));
    remember(`${start.name}: ${say(where === undefined ? "wholeCourse" : "shortened")}`, change(start.shortened));
    sound(where === undefined ? 0 : 2);
    screen.panel = null;
  },

  flag: (race, screen, { fleet, flag }) => keep(`flags.${setup.race}`, { ...load(`flags.${setup.race}`, {}), [fleet]: flag }),
  toggleFollow: () => keep("follow", !laterStartsFollow()),
  toggleSound: () => keep("silent", !load("silent", false)),
  goToBoats: (race, screen, { fleet }) => document.getElementById(`over-${fleet}`).scrollIntoView(),
};
