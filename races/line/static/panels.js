// Small forms and menus that take the place of a tab for a moment. "Time now" stays within reach above them.

import { boatName, element, quiet, say, startText } from "./markup.js";
import { hasFinished, startOf } from "./race.js";
import { startChoices } from "./start-view.js";

const field = (key, control) => element("label", { class: "field" }, say(key), control);
const text = (name, attributes) => element("input", { type: "text", name, autocomplete: "off", ...attributes });
const clock = (key) => field(key, text("time", { inputmode: "numeric", class: "figure", placeholder: say("hhmmss") }));
const choice = (name, options) => element("select", { name }, options.map(([value, label]) => element("option", { value }, label)));
const cancel = () => quiet("closePanel", {}, "cancel");

function form(command, { panel, fleet, tap, error }, title, submit, ...fields) {
  return element("form", { class: "card", "data-submit": command, "data-fleet": fleet, "data-tap": tap, "data-panel": panel },
    element("h2", {}, title),
    fields,
    element("p", { class: "errorlist", role: "alert" }, error),
    element("div", { class: "signals" }, element("button", {}, say(submit)), cancel()));
}

const PANELS = {
  start(race, { fleet }, now) {
    const start = startOf(race, fleet);
    return element("section", { class: "card" },
      element("h2", {}, `${start.name}: ${startText(race, start.time, start.state)}`),
      element("div", { class: "signals" }, startChoices(race, start, now), cancel()));
  },

  startTime: (race, panel) => form("typedStart", panel, startOf(race, panel.fleet).name, "save", clock("startTime")),

  shorten(race, panel) {
    const start = startOf(race, panel.fleet);
    return form("shorten", panel, `${start.name}: ${say("shorten")}`, "save",
      field("finishAt", text("where", { maxlength: 60, value: start.shortened ?? "", placeholder: say("someMark") })),
      typeof start.shortened === "string" && quiet("shorten", { fleet: start.fleet }, "wholeCourse"));
  },

  // The list does not follow the taps of other devices, or it would be rebuilt while she chooses.
  time(race, panel) {
    panel.boats ??= race.boats.filter((boat) => !hasFinished(boat)).map((boat) => [boat.id, boatName(boat)]);
    return form("typedTime", panel, say("typeTime"), "save",
      clock("finishTime"),
      field("boat", choice("entry", [["", say("notListed")], ...panel.boats])),
      field("sailIfUnlisted", text("sail", { maxlength: 20, autocapitalize: "characters" })));
  },

  late: (race, panel) =>
    form("enterLate", panel, say("lateEntry"), "enter",
      field("sail", text("sail", { maxlength: 20, value: panel.sail ?? "", autocapitalize: "characters" })),
      field("nameIfKnown", text("name", { maxlength: 60 })),
      element("div", { hidden: race.starts.length === 1 }, field("fleet", choice("fleet", race.starts.map((start) => [start.fleet, start.name])))),
      element("p", { class: "help" }, say("lateHelp"))),
};

// A fleet can be removed at the desk while its panel is open.
export const panelView = (race, { panel, now }) => (!panel.fleet || startOf(race, panel.fleet) ? [PANELS[panel.panel](race, panel, now)] : [cancel()]);
