// Area D: the planning information (8.3), drawn from `dmi.overview`.

import { html, redrawn, svg } from "../dom.js";
import { BLACK, DARK_GREY, GREY, MEDIUM_GREY, PASP_DARK, PASP_LIGHT, WHITE, YELLOW } from "./colours.js";
import { area, button } from "./controls.js";
import { conditionSymbol, symbol } from "./symbols.js";

const RANGES = [1000, 2000, 4000, 8000, 16000, 32000];
/** Each line of the scale: its share of the range, and where it is (tables 16 and 17). */
const LINES = [
  [0, 283],
  [1 / 40, 250],
  [2 / 40, 206],
  [3 / 40, 182],
  [4 / 40, 164],
  [1 / 8, 150],
  [1 / 4, 107],
  [1 / 2, 64],
  [1, 21],
];
const TOP = 15;
const BOTTOM = 284;
const [D2, D5, D7] = [40, 115, 147];
const D7_WIDTH = 93;
const MAX_DECREASES = 3;

const rect = (x, y, width, height, fill, part) => svg("rect", { x, y, width, height, fill, class: part });

function at(picture, x, y) {
  return picture && svg("g", { transform: `translate(${x} ${y.toFixed(1)})` }, picture);
}

/** Linear up to the second line, logarithmic from there. */
function height(distance, range) {
  const share = (40 * Math.max(0, distance)) / range;
  const y = share <= 1 ? BOTTOM - 33 * share : BOTTOM - 33 - (229 * Math.log(share)) / Math.log(40);
  return Math.max(TOP, y);
}

function scale(range) {
  return LINES.map(([share, y], n) => {
    const thick = [0, 5, 8].includes(n);
    return [
      rect(D2, y, 200, thick ? 2 : 1, thick ? MEDIUM_GREY : DARK_GREY),
      (n === 0 || n >= 5) &&
        svg("text", { x: D2 - 2, y: y + 5.5, "text-anchor": "end", fill: MEDIUM_GREY }, share * range),
    ];
  });
}

/** Each change of speed, with the speed before it. */
function changes({ speeds, ceiling_kmh }) {
  return speeds.map(([distance, speed], n) => ({ distance, speed, before: n ? speeds[n - 1][1] : ceiling_kmh }));
}

/** The profile narrows by quarters, three times at most, and not after an increase (8.3.7). */
function speedProfile(overview, y) {
  const steps = [{ distance: 0, quarters: 4 }];
  for (const { distance, speed, before } of changes(overview)) {
    if (speed > before || steps.length > MAX_DECREASES) break;
    if (speed < before)
      steps.push({ distance, quarters: Math.max(1, Math.floor((4 * speed) / overview.ceiling_kmh + 1e-9)) });
  }
  return steps.map(({ distance, quarters }, n) => {
    const top = y(steps[n + 1]?.distance ?? overview.stop_m ?? overview.length_m);
    return rect(D7, top, (D7_WIDTH * quarters) / 4, Math.max(0, y(distance) - top), PASP_LIGHT, "profile");
  });
}

function speedSymbols(overview, y) {
  const visible = changes(overview).filter(({ distance }) => y(distance) > TOP);
  const mark = (name, distance, offset) => at(symbol(name, GREY), D7 - 10, y(distance) - offset);
  return [
    visible.map(({ distance, speed, before }) => speed > before && mark("speed_increase", distance, 19)),
    visible.map(({ distance, speed, before }) => speed < before && mark("speed_decrease", distance, 4)),
    overview.stop_m !== null && y(overview.stop_m) > TOP && mark("speed_zero", overview.stop_m, 4),
  ];
}

function gradient([from, to, permille], y) {
  const [top, bottom] = [y(to), y(from)];
  const length = bottom - top;
  if (length <= 0) return null;
  const down = permille < 0;
  const label = (text, middle) =>
    svg("text", { x: D5 + 9.5, y: middle + 4.5, "text-anchor": "middle", fill: down ? WHITE : BLACK }, text);
  const sign = down ? "−" : "+";
  return [
    rect(D5, top, 18, length, down ? GREY : WHITE),
    length > 1 && rect(D5 + 1, top + 1, 17, length - 1, down ? DARK_GREY : GREY, "gradient"),
    rect(D5, bottom - 1, 18, 1, BLACK),
    permille !== 0 && length >= 13 && label(sign, top + 7),
    permille !== 0 && length >= 26 && label(sign, bottom - 7),
    length >= (permille ? 40 : 15) && label(Math.abs(Math.round(permille)), top + length / 2),
  ];
}

/** In three columns by turns, the nearest on top. */
function orders(conditions, y) {
  const placed = conditions.map(
    (each, n) =>
      y(each.distance_m) > TOP && at(conditionSymbol(each, true), D2 + 2.5 + 25 * (n % 3), y(each.distance_m) - 20),
  );
  return placed.reverse();
}

/** Gives the area, and the function that brings it up to date. */
export function createPlanning(select) {
  const [profile, lines, marks] = [svg("g"), svg("g"), svg("g")];
  const picture = svg(
    "svg",
    { viewBox: "0 0 246 300", width: 246, height: 300, id: "planning" },
    profile,
    lines,
    marks,
  );
  const buttons = html("div");
  let zoom = RANGES.indexOf(4000);
  let last = {};

  const drawScale = redrawn(lines, (range) => range && scale(range));
  const drawButtons = redrawn(buttons, (offer) => {
    const zoomed = (step) =>
      RANGES[zoom + step] &&
      (() => {
        zoom += step;
        draw(last);
      });
    if (offer === "show_overview")
      return button([0, 0, 246, 300], null, () => select(offer), { name: "Show planning", kind: "flat" });
    return (
      offer && [
        button([0, 0, 40, 30], symbol("minus"), zoomed(1), { name: "Scale down", kind: "flat high" }),
        button([0, 270, 40, 30], symbol("plus"), zoomed(-1), { name: "Scale up", kind: "flat low" }),
        button([206, 0, 40, 30], symbol("hide"), () => select(offer), { name: "Hide planning", kind: "flat high" }),
      ]
    );
  });
  const drawProfile = redrawn(
    profile,
    (overview, range) =>
      overview && [rect(D7, TOP, 99, 270, PASP_DARK), speedProfile(overview, (distance) => height(distance, range))],
  );
  const drawMarks = redrawn(marks, (overview, range) => {
    const y = (distance) => height(distance, range);
    return (
      overview && [
        overview.indication_m !== null &&
          y(overview.indication_m) > TOP &&
          rect(D7, y(overview.indication_m) - 2, D7_WIDTH, 2, YELLOW, "indication"),
        orders(overview.conditions, y),
        overview.gradients.map((each) => gradient(each, y)),
        speedSymbols(overview, y),
      ]
    );
  });

  function draw(dmi) {
    last = dmi;
    const range = RANGES[zoom];
    drawButtons(
      dmi.offered?.find((choice) => choice.endsWith("_overview")),
      zoom,
    );
    drawScale(dmi.overview && range);
    drawProfile(dmi.overview, range);
    drawMarks(dmi.overview, range);
  }

  return { element: area([334, 15, 246, 300], { class: "sunk" }, buttons, picture), draw };
}
