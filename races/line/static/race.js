// Questions about the race as this device sees it.

export const RULE_OUT_A_FINISH = ["DNC", "DNS", "DNF"];
export const PENALTIES = ["ZFP", "SCP", "DPI"];
// She sails on, and may be reinstated, so her time is still wanted.
const STILL_SAILING = ["", "OCS", "UFD", "BFD", ...PENALTIES];

// A late entry goes by the id of the action that entered her, until the server has given her a number.
export const entryKey = (race, entry) => race.late?.[entry] ?? (/^\d+$/.test(entry) ? Number(entry) : entry ?? null);
export const boatOf = (race, entry) => race.boats.find((boat) => boat.id === entryKey(race, entry));
export const boatsOf = (race, start) => race.boats.filter((boat) => boat.fleet === start.fleet);
export const startOf = (race, fleet) => race.starts.find((start) => start.fleet === Number(fleet));
export const tapsIn = (race, state) => race.taps.filter((tap) => tap.state === state).sort((a, b) => a.time - b.time);

// The race as one that the server has no place for. `isLost` says which of its taps the server lacks.
export const asStranded = (race, isLost = () => true) =>
  ({ ...race, stranded: true, taps: race.taps.map((tap) => ({ ...tap, unsent: tap.state !== "undone" && isLost(tap) })) });

export const isCalledOff = (start) => ["recalled", "abandoned"].includes(start.state);
export const hasStarted = (start, now) => start.state === "set" && start.time !== null && start.time <= now;
export const hasFinished = (boat) => Boolean(boat.time || boat.stated);
export const isLateEntry = (race, boat) => typeof boat.id === "string" || Object.values(race.late ?? {}).includes(boat.id);
export const hasResult = (boat) => hasFinished(boat) || !["", ...PENALTIES].includes(boat.code);

export function contradicts(boat, tap) {
  if (PENALTIES.includes(tap.code)) return false;
  if (boat.stated && (tap.time || RULE_OUT_A_FINISH.includes(tap.code))) return true;
  if (!tap.code) return (boat.time !== null && boat.time !== tap.time) || RULE_OUT_A_FINISH.includes(boat.code);
  return !["", tap.code, ...PENALTIES].includes(boat.code) || (boat.time !== null && RULE_OUT_A_FINISH.includes(tap.code));
}

export const isRacing = (race, boat) =>
  !hasFinished(boat) && STILL_SAILING.includes(boat.code) && startOf(race, boat.fleet).state !== "abandoned";

// Boats that are racing come first, by expected finish; of those, the ones that are not expected come last.
export function inFinishingOrder(race) {
  const expected = (boat) => (startOf(race, boat.fleet).time ?? 1e11) + boat.expected_s;
  const rank = (boat) => (!isRacing(race, boat) ? 3 : boat.withdrawn || boat.black_flag ? 2 : boat.came ? 0 : 1);
  return [...race.boats].sort((a, b) => rank(a) - rank(b) || expected(a) - expected(b));
}

// As races/finishes/laps.py: taps within a minute, from whichever device, are one crossing of the line.
const SAME_CROSSING_S = 60;

export const countsLaps = (race, boat) => Boolean(startOf(race, boat.fleet).counts_laps);

// The laps that she has ended and sailed on from. Those before her start are of an earlier attempt.
export function lapsDone(race, boat, finish = Infinity) {
  const times = (race.laps ?? []).filter((lap) => lap.entry === boat.id).map((lap) => lap.time).sort((a, b) => a - b);
  let [count, last] = [0, startOf(race, boat.fleet).time ?? -Infinity];
  for (const time of times) {
    if (time - last >= SAME_CROSSING_S && finish - time >= SAME_CROSSING_S) [count, last] = [count + 1, time];
  }
  return count;
}

export const lapsAtFinish = (race, boat) => (boat.time && countsLaps(race, boat) ? lapsDone(race, boat, boat.time) + 1 : null);

export const closingCode = (boat) => (boat.came || boat.z_flag ? "DNF" : "DNC");

export const unaccountedFor = (race, start, now) =>
  hasStarted(start, now) ? boatsOf(race, start).filter((boat) => !hasResult(boat) && !boat.withdrawn && !boat.black_flag) : [];

// The starts that are still to come after this one, or with it.
export const startsAfter = (race, start, now) =>
  race.starts.filter((other) => other !== start && start.time && other.time >= start.time && isToCome(other, now));

export const isToCome = (start, now) => start.state === "postponed" || (start.state === "set" && start.time > now);

export function matches(boat, typed) {
  return boat.spellings.some((spelling) => spelling.includes(squeezed(typed)));
}

export const squeezed = (text) => text.normalize("NFKD").toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
