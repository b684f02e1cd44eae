// Building elements and words. Names go in as text, never as markup.

import { clockTime, dayOf, nowSeconds } from "./clock.js";

export const setup = JSON.parse(document.getElementById("setup").textContent);

export const say = (key, values = {}) => setup.texts[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);

export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined && value !== null) made.setAttribute(name, value === true ? "" : value);
  }
  made.append(...children.flat(3).filter((child) => child || child === 0));
  return made;
}

// `command` names a handler in commands.js, which gets `data`.
export function button(command, data, attributes, ...children) {
  const named = Object.entries({ do: command, ...data }).map(([name, value]) => [`data-${name}`, value]);
  return element("button", { type: "button", ...Object.fromEntries(named), ...attributes }, children);
}

export const small = (...words) => element("small", {}, words);
export const empty = (key) => element("p", { class: "empty" }, say(key));
export const quiet = (command, data, key) => button(command, data, { class: "quiet" }, say(key));

export const boatName = (boat, sail) => (boat ? `${boat.sail} ${boat.name}` : sail ? `${sail} ?` : say("noBoat"));
export const resultText = (race, { time, code, stated }) => stated || [time && clockTime(time, race.zone), code].filter(Boolean).join(" ");

export const lapsText = (count) => say(count === 1 ? "oneLap" : "laps", { count });

export function startText(race, time, state) {
  if (state !== "set") return say(state);
  if (!time) return say("noStart");
  const day = dayOf(time, race.zone);
  return say(day === dayOf(nowSeconds(), race.zone) ? "startAt" : "startOn", { day, time: clockTime(time, race.zone) });
}

// Changes only what differs, so that a finger or the keyboard never loses its element.
export function patch(parent, wanted) {
  wanted.forEach((child, index) => {
    const shown = parent.childNodes[index];
    if (!shown) parent.append(child);
    else if (shown.isEqualNode(child)) return;
    else if (shown.nodeType === Node.TEXT_NODE || shown.nodeName !== child.nodeName || child.nodeName === "SELECT") shown.replaceWith(child);
    else {
      for (const name of shown.getAttributeNames()) if (!child.hasAttribute(name) && name !== "open") shown.removeAttribute(name);
      for (const { name, value } of child.attributes) shown.setAttribute(name, value);
      patch(shown, [...child.childNodes]);
    }
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}
