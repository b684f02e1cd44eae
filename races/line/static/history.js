// Every action goes to the outbox first; nothing waits for the server. The latest can be taken back.

import { nowSeconds } from "./clock.js";
import { setup } from "./markup.js";
import { startOf } from "./race.js";
import { enqueue, keep, load } from "./store.js";

const UNDO_DEPTH = 30;
const HISTORY = `last.${setup.race}`;

// After a restore the server gives out ids again. A mark never comes back.
function seen({ entry, fleet }) {
  const race = load(`race.${setup.race}`);
  const named = entry ? race.boats.find((boat) => boat.id === entry) : fleet && startOf(race, fleet);
  return named ? { mark: named.mark ?? "", sail: named.sail } : null;
}

export const act = (action) => enqueue(setup.race, { ...action, made_at: nowSeconds(), seen: seen(action) });
export const undoing = (action) => ({ kind: "undo", tap: action.id });
export const remember = (text, ...reversal) => keep(HISTORY, [...load(HISTORY, []), { text, reversal }].slice(-UNDO_DEPTH));
export const lastDone = () => load(HISTORY, []).pop();

export function undoLast() {
  lastDone()?.reversal.forEach(act);
  keep(HISTORY, load(HISTORY, []).slice(0, -1));
}
