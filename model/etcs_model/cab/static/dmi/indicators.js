// The areas that show one symbol or number each, and those that are touched to show or hide something.

import { html, redrawn } from "../dom.js";
import { YELLOW } from "./colours.js";
import { area, button } from "./controls.js";
import { targetDistance } from "./distance.js";
import { conditionSymbol, levelSymbol, symbol } from "./symbols.js";

/** From the top left corner of the display (6.3). */
const AREAS = {
  A1: [0, 15, 54, 54],
  A23: [0, 69, 54, 221],
  A4: [0, 290, 54, 25],
  B3: [140, 271, 36, 36],
  B4: [176, 271, 36, 36],
  B5: [212, 271, 36, 36],
  B6: [62, 271, 36, 36],
  B7: [290, 271, 36, 36],
  C234: [54, 315, 111, 50],
  C1: [165, 315, 58, 50],
  C5: [223, 315, 37, 50],
  C6: [260, 315, 37, 50],
  C7: [297, 315, 37, 50],
  C8: [0, 315, 54, 25],
  C9: [0, 340, 54, 25],
  E1: [0, 365, 54, 25],
  E2: [0, 390, 54, 25],
  E3: [0, 415, 54, 25],
  E4: [0, 440, 54, 25],
  G11: [334, 415, 63, 50],
  G12: [397, 415, 120, 50],
  G13: [517, 415, 63, 50],
};
const TOGGLES = [
  ["limits", [0, 15, 334, 300], "speed limits"],
  ["tunnel_stops", AREAS.C234, "tunnel stopping area"],
  ["position", AREAS.G12, "geographical position"],
];
const MODES_TO_ACKNOWLEDGE = {
  train_trip: "TR",
  staff_responsible: "SR",
  unfitted: "UN",
  national_system: "SN",
  on_sight: "OS",
  limited_supervision: "LS",
  shunting: "SH",
  reversing: "RV",
};

const isTunnel = (each) => each.setting.condition === "tunnel_stopping_area";

function tunnel(shown, hidden) {
  if (!shown) return hidden && symbol("tunnel_question");
  const distance = shown.distance_m === undefined ? "" : Math.round(shown.distance_m);
  return html("div", { class: "tunnel" }, conditionSymbol(shown), html("span", {}, distance));
}

function kilometre(metres, hidden) {
  if (metres === undefined) return hidden && symbol("geographical_position");
  const whole = Math.abs(metres);
  const kilometres = `${metres < 0 ? "−" : ""}${Math.floor(whole / 1000)}`;
  return html(
    "div",
    { class: "kilometre" },
    html("span", {}, `${kilometres} `, html("small", {}, String(whole % 1000).padStart(3, "0"))),
  );
}

function request(what, level, acknowledge) {
  const ask = (place, picture, kind = "flat ack") =>
    button(place, picture, () => acknowledge(what), {
      name: `Acknowledge ${what.replaceAll("_", " ")}`,
      kind,
      delay: what === "staff_responsible",
    });
  if (what === "brake_release") return ask([0, 315, 54, 75], null, "flat ack middle");
  if (what === "level_transition") return ask(AREAS.C1, level && levelSymbol(level, true, YELLOW));
  const mode = MODES_TO_ACKNOWLEDGE[what];
  return mode && ask(AREAS.C1, symbol(mode, YELLOW, mode === "SR" ? 46 / 32 : 1));
}

function trackAheadFree(select) {
  return [
    area([334, 65, 162, 50], { class: "question" }, symbol("track_ahead_free")),
    button([496, 65, 82, 50], "Yes", select && (() => select("track_ahead_free")), { kind: "yes" }),
  ];
}

/** Gives the areas, and the function that brings them up to date. */
export function createIndicators(select, acknowledge) {
  const cells = Object.fromEntries(
    Object.entries(AREAS).map(([id, place]) => [id, area(place, { id, class: "sunk centred" })]),
  );
  const [toggles, question, asking] = [html("div"), html("div"), html("div")];
  const slots = ["B3", "B4", "B5"].map((id) =>
    redrawn(cells[id], (each) => each && (each.setting ? conditionSymbol(each) : symbol(each))),
  );
  const plain = (id) => redrawn(cells[id], (name) => name && symbol(name));
  const show = {
    distance: redrawn(cells.A23, targetDistance),
    slippery: plain("A4"),
    release: redrawn(cells.B6, (speed) => speed),
    mode: redrawn(cells.B7, (mode) => mode && (symbol(mode) ?? mode)),
    announced: redrawn(cells.C1, (level) => level && levelSymbol(level, true)),
    tunnel: redrawn(cells.C234, tunnel),
    reversing: plain("C6"),
    override: plain("C7"),
    level: redrawn(cells.C8, (level) => level && levelSymbol(level)),
    brake: plain("C9"),
    connection: plain("E1"),
    kilometre: redrawn(cells.G12, kilometre),
    time: redrawn(cells.G13, (time) => time),
    request: redrawn(asking, (what, level) => what && request(what, level, acknowledge)),
    question: redrawn(question, (asked, offered) => asked && trackAheadFree(offered && select)),
    toggles: redrawn(toggles, (choices) =>
      choices.map((choice, n) => {
        const [, place, name] = TOGGLES[n];
        return (
          choice &&
          button(place, null, () => select(choice), {
            name: `${choice.startsWith("show") ? "Show" : "Hide"} ${name}`,
            kind: "flat",
          })
        );
      }),
    ),
  };

  function draw(dmi) {
    const { offered = [], track_conditions: conditions = [], acknowledge: what } = dmi;
    const orders = conditions.filter((each) => !isTunnel(each) && conditionSymbol(each));
    slots.forEach((slot, n) => slot([...orders, ...(dmi.level_crossing ? ["level_crossing"] : [])][n]));
    show.distance(dmi.target_distance_m ?? null, dmi.mode);
    show.slippery(dmi.slippery && "slippery");
    show.release(dmi.release_kmh && Math.floor(dmi.release_kmh + 0.01));
    show.mode(dmi.mode);
    show.announced(what !== "level_transition" && !MODES_TO_ACKNOWLEDGE[what] && dmi.announced_level);
    show.tunnel(conditions.find(isTunnel), offered.includes("show_tunnel_stops"));
    show.reversing(dmi.reversing_allowed && "reversing_allowed");
    show.override(dmi.override && "override");
    show.level(dmi.level);
    show.brake((dmi.braking || what === "brake_release") && "brake");
    show.connection(dmi.connection);
    show.kilometre(dmi.geographical_m, offered.includes("show_position"));
    show.time(dmi.local_time?.slice(11));
    show.request(what, what === "level_transition" && (dmi.announced_level ?? dmi.level));
    show.question(dmi.track_ahead_free, offered.includes("track_ahead_free"));
    show.toggles(
      TOGGLES.map(([subject]) =>
        offered.find((choice) => choice === `show_${subject}` || choice === `hide_${subject}`),
      ),
    );
  }

  return { element: html("div", {}, Object.values(cells), toggles, question, asking), draw };
}
