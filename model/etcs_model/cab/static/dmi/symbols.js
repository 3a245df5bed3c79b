// The symbols, drawn after chapter 13 of the DMI specification. A drawing has lines and areas, in cells.

import { svg } from "../dom.js";
import { DARK_BLUE, GREY, RED, YELLOW } from "./colours.js";

const ring = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0Z`;
const box = (x, y, w, h) => `M${x} ${y}h${w}v${h}h${-w}Z`;
const words = (...lines) => ({ texts: lines.map((line, n) => [line, 16, 13.5 + 15 * n, 13]) });

const WIDE = [52, 21];
const SMALL = [12, 12];
const FRAME = box(2, 2, 28, 28);
const EYE = "M5 16Q16 4 27 16Q16 28 5 16Z";
const SIGNAL = `M13 1h6l3 3v21l-3 3h-1.5v1.5H21V32H11v-2.5h3.5V28H13l-3-3V4Z${ring(16, 7, 3.2)}${ring(16, 14.5, 3.2)}${ring(16, 22, 3.2)}`;
const RAIL = "M2 29.5h28M5 20h22v6H5Z";
const TUNNEL = "M5 30V15a11 13 0 0 1 22 0v15h-5V16a6 8 0 0 0-12 0v14Z";
const INTAKE = "M3 7h15a10 9 0 0 1 0 18H3M3 12h14a5 4 0 0 1 0 8h-5";

const DRAWINGS = {
  FS: { lines: FRAME + EYE },
  LS: {
    lines: FRAME,
    areas: `${EYE}${box(15, 11, 2, 2.5)}${box(15, 14.8, 2, 2.4)}${box(15, 18.5, 2, 2.5)}${[5, 23].flatMap((x) => [5, 23].map((y) => box(x, y, 4, 4))).join("")}`,
  },
  OS: { lines: "M29 3L3 16l26 13M22 7q6 9 0 18", areas: "M24 9q-8 7 0 14q5-7 0-14Z" },
  SR: { lines: `${FRAME}${EYE}M2 2l28 28M30 2L2 30`, weight: 1.7 },
  SH: {
    areas: `M15 5h13v3h-2v8h4v10H2V16h13Z M5 21l5-3.5v2.3h4.5v2.4H10v2.3ZM27 21l-5-3.5v2.3h-4.5v2.4H22v2.3ZM5 26a3.5 3.5 0 0 0 7 0ZM20 26a3.5 3.5 0 0 0 7 0Z`,
  },
  SB: { lines: "M10 5.5a12.5 12.5 0 1 0 12 0M16 1v13", weight: 3 },
  UN: { lines: "M2 30L24 3M15 30L30 3M3 27h16M8 21h14M13 15.5h12M17 10.5h11M21 6h9", weight: 1.2 },
  SN: { lines: "M13 3.5h6l9.5 9.5v6l-9.5 9.5h-6L3.5 19v-6Z", weight: 3.5 },
  NL: {
    lines: "M1 3h4l8 10v7l-5 6H1M31 3h-4l-8 10v7l5 6h7M13 17h6",
    areas: `M1 7l5 6H1ZM31 7l-5 6h5Z${ring(4, 28, 3.2)}${ring(28, 28, 3.2)}`,
  },
  RV: { lines: "M16 3h6l8 9v10l-4 4H16", areas: `M1 14l8-6v4h7v4H9v4ZM19 7l6 6h-6Z${ring(19, 28, 3.2)}` },
  TR: { areas: SIGNAL, colour: RED, ground: GREY },
  PT: { areas: SIGNAL },
  SF: { areas: `M16 1.5L31 30H1Z${box(14.3, 11, 3.4, 10)}${box(14.3, 23.5, 3.4, 3.5)}`, colour: RED, ground: GREY },
  override: { areas: `${SIGNAL}M1 13h8v3H1ZM23 13h3V9.5l6 5l-6 5V16h-3Z` },

  brake: {
    size: WIDE,
    lines: `${ring(26, 10.5, 7.5)}M16 2.5q-6 8 0 16M36 2.5q6 8 0 16M4.5 0v21M47.5 0v21`,
    weight: 2.2,
    ground: RED,
  },
  slippery: { size: WIDE, lines: `M2 19.5h48${ring(24, 11, 7)}M6 15h7M35 15h10m-4-3l4 3l-4 3`, weight: 1.6 },
  connection_up: { size: WIDE, lines: "M6 2h4l5 5v7l-5 5H6M15 10.5h27M43 2v17", weight: 2.6 },
  connection_lost: {
    size: WIDE,
    lines: "M6 2h4l5 5v7l-5 5H6M15 10.5h9l3-5M30 15.5l3-5h9M43 2v17",
    weight: 2.6,
    colour: RED,
    ground: GREY,
  },
  hourglass: { size: [20, 20], lines: "M4 2h12v3l-5 5l5 5v3H4v-3l5-5l-5-5Z", areas: "M6 17l4-4l4 4Z", weight: 1.4 },
  reversing_allowed: {
    lines: "M1 7h3l6 6v7l-4 4H1M17 13h9a5 5 0 0 1 0 10h-3",
    areas: `M13 13l6-5v10Z${ring(3.5, 26, 2.8)}`,
  },
  level_crossing: { lines: "M5 3l22 14M27 3L5 17M16 10v21", weight: 3 },

  pantograph_down: { lines: "M7 17h18M19 17l-8 4l9 4M7 27h18", weight: 2.2 },
  lower_pantograph: {
    lines: "M3 3h26M7 19h18M19 19l-8 4l9 4M5 29h22M22 6v6",
    areas: "M17.5 11h9L22 16.5Z",
    weight: 2.2,
  },
  raise_pantograph: {
    lines: "M3 3h26M5 7.5h16M16 7.5L5 17l13 10M5 29h22M24 24v-7",
    areas: "M19.5 18h9L24 12Z",
    weight: 2.2,
  },
  neutral_section: { areas: `${box(6, 4, 4.5, 16)}${box(21.5, 4, 4.5, 16)}${box(6, 24, 20, 4.5)}` },
  neutral_section_end: { areas: "M6 4h4.5v20h11V4H26v24.5H6Z" },
  non_stopping_area: { lines: "M8 4l22 22M30 4L8 26M2 29h28M2.5 12a3 4 0 0 1 6 0v6a3 4 0 0 1-6 0Z" },
  radio_hole: {
    lines: "M16 14v16M10 7a9 9 0 0 0 0 12M22 7a9 9 0 0 1 0 12M6 3.5a14 14 0 0 0 0 19M26 3.5a14 14 0 0 1 0 19M3 29L29 3",
    areas: ring(16, 13, 2.8),
    weight: 1.7,
  },
  no_magnetic_shoe_brake: { lines: `${RAIL}M16 2v18M5 4l22 22M27 4L5 26`, weight: 1.8 },
  no_eddy_current_brake: {
    lines: "M2 29.5h28M5 18h22v4H5ZM16 2v16M5 4l22 22M27 4L5 26M11 24v3M16 24v3M21 24v3",
    weight: 1.8,
  },
  no_regenerative_brake: {
    lines: `${ring(16, 16, 9)}${ring(16, 16, 3)}M6 6q-8 10 0 20M26 6q8 10 0 20M3 3l26 26M29 3L3 29`,
    weight: 1.8,
  },
  close_intake: { lines: INTAKE, areas: "M6 20l7-4v8Z" },
  open_intake: { lines: "M3 7h15l6-4M3 27h15a10 8 0 0 0 10-9M29 8l-7 8H10", areas: "M3 16l8-5v10Z" },
  sound_horn: { areas: `${box(4, 11, 7, 10)}M11 16L28 6v20Z` },
  voltage_0: { lines: "M16 2l14 14l-14 14L2 16ZM16 9l7 7l-7 7l-7-7Z", weight: 1.6 },
  voltage_1: words("25", "kV"),
  voltage_2: words("15", "kV"),
  voltage_3: words("3000", "V"),
  voltage_4: words("1500", "V"),
  voltage_5: words("750", "V"),
  tunnel_stopping_area: { areas: TUNNEL, over: "M0 21l7-5v3.5h18V16l7 5l-7 5v-3.5H7V26Z" },

  speed_increase: { size: [20, 20], areas: `${box(2, 17, 16, 2)}M14 7l5 9H9Z` },
  speed_decrease: { size: [20, 20], areas: `${box(2, 2, 16, 2)}M14 14l5-9H9Z` },
  speed_zero: { size: [20, 20], areas: `${box(2, 2, 16, 2)}M14 14l5-9H9Z`, texts: [["0", 4, 15, 12]] },

  track_ahead_free: {
    size: [75, 46],
    lines: "M2 44L30 8M24 44L36 8M7 38h20M14 29h16M20 21h13M25 14h10M73 8L50 21l23 13",
    areas: "M65 13q-9 8 0 16q5-8 0-16Z",
    weight: 1.6,
  },
  geographical_position: {
    lines:
      "M19 2.5A14 14 0 0 1 29.5 13Q20 12 19 2.5ZM29.5 19A14 14 0 0 1 19 29.5Q20 20 29.5 19ZM13 29.5A14 14 0 0 1 2.5 19Q12 20 13 29.5ZM2.5 13A14 14 0 0 1 13 2.5Q12 12 2.5 13Z",
    areas: "M16 11.5l4.5 4.5L16 20.5L11.5 16Z",
  },
  tunnel_question: { areas: TUNNEL, texts: [["?", 16, 28, 17]] },
  hide: { size: SMALL, lines: box(1.5, 1.5, 9, 9), weight: 1.4 },
  plus: { size: SMALL, lines: "M1 6h10M6 1v10" },
  minus: { size: SMALL, lines: "M1 6h10" },
  close: { lines: "M6 6l20 20M26 6L6 26", weight: 2.6 },
  up: { areas: "M16 5l10 21H6Z" },
  down: { areas: "M16 27L6 6h20Z" },
  next: { areas: "M27 16L6 26V6Z" },
  previous: { areas: "M5 16L26 6v20Z" },
  more: { areas: [8, 16, 24].map((x) => ring(x, 17, 2)).join("") },
  settings: {
    lines: "M11 21L21 11",
    areas: "M30 7.5a6.5 6.5 0 1 1-5.5-5.5L21.5 6l1 3.5l3.5 1ZM2 24.5a6.5 6.5 0 1 1 5.5 5.5l3-4l-1-3.5l-3.5-1Z",
    weight: 4,
  },
  language: { lines: "M6 30V4M6 6q6-4 11 0t11 0v13q-6 4-11 0t-11 0" },
  volume: { lines: "M10 12h6l9-7v22l-9-7h-6ZM16 12v8M2 6h8M6 2v8M2 27h8" },
  brightness: {
    lines: `${ring(16, 16, 6.5)}M16 1v5M16 26v5M1 16h5M26 16h5M5.5 5.5L9 9M23 23l3.5 3.5M5.5 26.5L9 23M23 9l3.5-3.5`,
  },
};

const TRACKS = {
  0: { lines: box(2.5, 13.5, 47, 6), weight: 1.5 },
  1: { areas: [2, 15, 28, 41].map((x) => box(x, 13, 9, 7)).join("") },
  2: { areas: box(2, 13, 48, 7) },
  3: { areas: box(2, 13, 48, 7) },
};

function drawn(name, drawing, colour, scale = 1) {
  const { size: [width, height] = [32, 32], lines, areas, over, texts = [], weight = 2, ground } = drawing;
  const ink = colour ?? drawing.colour ?? "currentColor";
  return svg(
    "svg",
    {
      viewBox: `0 0 ${width} ${height}`,
      width: width * scale,
      height: height * scale,
      role: "img",
      "aria-label": name,
    },
    ground && !colour && svg("rect", { width, height, fill: ground }),
    areas && svg("path", { d: areas, fill: ink, "fill-rule": "evenodd" }),
    lines && svg("path", { d: lines, fill: "none", stroke: ink, "stroke-width": weight }),
    over && svg("path", { d: over, fill: ink, stroke: DARK_BLUE, "stroke-width": 2, "paint-order": "stroke" }),
    texts.map(([text, x, y, size]) =>
      svg("text", { x, y, fill: ink, "font-size": size, "text-anchor": "middle", "font-weight": "bold" }, text),
    ),
  );
}

/** In the colour of the text around it, unless it is given one. Null if there is no such symbol. */
export function symbol(name, colour, scale) {
  return name in DRAWINGS ? drawn(name, DRAWINGS[name], colour, scale) : null;
}

export function levelName({ level, nid_ntc }) {
  return level === "NTC" ? `NTC ${nid_ntc ?? ""}`.trim() : `Level ${level}`;
}

export function levelSymbol(choice, announced = false, colour = undefined) {
  const national = choice.level === "NTC";
  const track = TRACKS[choice.level] ?? {};
  const arrow = national ? "M1 9.5h7V6l6 4.5L8 15v-3.5H1Z" : "M4 5h18V1.5L30 6l-8 4.5V7H4Z";
  const text = national
    ? announced
      ? ["NTC", 34, 15.5, 14]
      : [levelName(choice), 26, 15.5, 12.5]
    : [choice.level, announced ? 41 : 26, 11, 13];
  const drawing = { size: WIDE, ...track, areas: (track.areas ?? "") + (announced ? arrow : ""), texts: [text] };
  return drawn(levelName(choice), drawing, colour);
}

/** The drawing of each condition when it is announced, active and ended. */
const CONDITIONS = {
  lower_pantograph: ["lower_pantograph", "pantograph_down", "raise_pantograph"],
  main_power_switch_off: ["neutral_section", "neutral_section", "neutral_section_end"],
  air_tightness: ["close_intake", "close_intake", "open_intake"],
  no_eddy_current_service_brake: ["no_eddy_current_brake", "no_eddy_current_brake"],
  no_eddy_current_emergency_brake: ["no_eddy_current_brake", "no_eddy_current_brake"],
};

/** Yellow where the driver is to act. The planning area shows where a condition begins as its announcement. */
export function conditionSymbol({ setting, stage, automatic }, planned = false) {
  const own = setting.condition === "traction_system" ? `voltage_${setting.m_voltage ?? 0}` : setting.condition;
  const index = stage === "ended" ? 2 : stage === "active" && !planned ? 1 : 0;
  const toAct = own === "sound_horn" || (index !== 1 && !automatic && own !== "radio_hole");
  return symbol((CONDITIONS[own] ?? [own, own])[index], toAct ? YELLOW : GREY, planned ? 20 / 32 : 1);
}
