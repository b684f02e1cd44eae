// Every action goes to the outbox first; nothing waits for the server. The latest can be taken back.

import { nowSeconds } from "./clock.js";
import { setup } from "./markup.js";
import { enqueue, keep, load } from "./store.js";

const UNDO_DEPTH = 30;
const HISTORY = `last.${setup.race}`;

export const act = (action) => enqueue(setup.race, { ...action, made_at: nowSeconds() });
export const undoing = (action) => ({ kind: "undo", tap: action.id });
export const remember = (text, ...reversal) => keep(HISTORY, [...load(HISTORY, []), { text, reversal }].slice(-UNDO_DEPTH));
export const lastDone = () => load(HISTORY, []).at(-1);

export function undoLast() {
  lastDone()?.reversal.forEach(act);
  keep(HISTORY, load(HISTORY, []).slice(0, -1));
}
