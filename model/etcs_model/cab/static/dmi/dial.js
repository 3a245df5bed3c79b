// Area B: the speed dial, its pointer, and the gauge or the hooks around it (8.2.1).

import { redrawn, svg } from "../dom.js";
import {
  BLACK,
  DARK_BLUE,
  DARK_GREY,
  MEDIUM_GREY,
  RED,
  WHITE,
  brakingColour,
  excessColour,
  pointerColour,
} from "./colours.js";

const RANGES = [140, 180, 250, 400];
const HEADROOM_KMH = 15;
const ZERO = -144;
const FOOT = -149;
const OUTER = 137;
const INNER = 128;
const HOOK = 117;
const NEEDLE = "M-4.5 0V-82L-1.5-90V-105h3V-90L4.5-82V0Z";

/** The smallest dial on which a train's top speed and its margins fit. */
export function dialRange(maxSpeed = Infinity) {
  return RANGES.find((range) => range >= maxSpeed + HEADROOM_KMH) ?? RANGES.at(-1);
}

/** In degrees, clockwise from the top. The widest dial is compressed above 200 km/h. */
function angle(speed, range) {
  const shown = Math.min(speed, range);
  if (range !== 400) return ZERO + (288 * shown) / range;
  return shown <= 200 ? ZERO + 0.96 * shown : 48 + 0.48 * (shown - 200);
}

function point(degrees, radius) {
  const radians = (degrees * Math.PI) / 180;
  return [radius * Math.sin(radians), -radius * Math.cos(radians)].map((value) => value.toFixed(2));
}

function band(part, from, to, inner, outer, fill) {
  if (!(to > from)) return null;
  const large = to - from > 180 ? 1 : 0;
  const d = `M${point(from, outer)}A${outer} ${outer} 0 ${large} 1 ${point(to, outer)}L${point(to, inner)}A${inner} ${inner} 0 ${large} 0 ${point(from, inner)}Z`;
  return svg("path", { d, fill, class: part });
}

function hook(part, at, width, fill, height = OUTER - HOOK) {
  return svg("rect", { x: -width, y: -HOOK - height, width, height, fill, transform: `rotate(${at})`, class: part });
}

function scale(range) {
  const marks = [];
  for (let speed = 0; speed <= range; speed += 10) {
    const at = angle(speed, range);
    const long = speed % (range === 400 ? 50 : 20) === 0;
    marks.push(
      svg("path", { d: `M${point(at, 125)}L${point(at, long ? 100 : 110)}`, stroke: WHITE, "stroke-width": 1.2 }),
    );
    if (long && (range !== 400 || speed <= 200 || speed % 100 === 0)) {
      const sideways = Math.abs(Math.sin((at * Math.PI) / 180));
      const [x, y] = point(at, 91 - sideways * (String(speed).length * 4.5 - 4));
      marks.push(svg("text", { x, y, dy: 6.5, class: range === 250 ? "mark close" : "mark" }, speed));
    }
  }
  return marks;
}

function gauge(dmi, range) {
  const at = (speed) => angle(speed, range);
  const permitted = at(dmi.permitted_kmh);
  const target = Math.min(at(dmi.target_kmh ?? Infinity), permitted);
  const release = at(dmi.release_kmh ?? 0);
  const colour = dmi.target_kmh === undefined ? DARK_GREY : brakingColour(dmi);
  const excess = dmi.monitoring !== "RSM" && excessColour(dmi);
  return [
    band("steady", FOOT, target, INNER, OUTER, DARK_GREY),
    band("braking", target, permitted, INNER, OUTER, colour),
    band("release", ZERO, release, INNER, OUTER, MEDIUM_GREY),
    band("narrow", ZERO, Math.min(release, permitted), INNER, INNER + 3, colour),
    band("gap", ZERO, Math.min(release, permitted), INNER + 3, INNER + 4, DARK_BLUE),
    excess && band("excess", permitted, at(dmi.floi_kmh), HOOK, OUTER, excess),
    hook("permitted", permitted, 6, colour, permitted < release ? INNER + 3 - HOOK : undefined),
  ];
}

function hooks(dmi, range) {
  const braking = dmi.target_kmh !== undefined && dmi.mode !== "RV";
  return [
    braking && hook("target", angle(dmi.target_kmh, range), 10, MEDIUM_GREY),
    !(braking && dmi.mode === "LS") && hook("permitted", angle(dmi.permitted_kmh, range), 10, WHITE),
  ];
}

function digits(speed, colour) {
  const text = String(Math.ceil(speed - 0.01) || 0);
  const x = [...text].map((_, n) => 13.5 - 14 * (text.length - 1 - n)).join(" ");
  return svg("text", { x, y: 9, class: "digits", fill: colour === RED ? WHITE : BLACK }, text);
}

/** Gives the picture, and the function that brings it up to date. */
export function createDial() {
  const [face, limits, number] = [svg("g"), svg("g", { id: "gauge" }), svg("g", { id: "speed-digits" })];
  const pointer = svg("g", { id: "pointer" }, svg("path", { d: NEEDLE }), svg("circle", { r: 25 }));
  const picture = svg("svg", { viewBox: "-140 -150 280 300", width: 280, height: 300 }, face, limits, pointer, number);
  const drawFace = redrawn(face, (range) => range && scale(range));
  const drawLimits = redrawn(limits, (shown, range) => {
    if (shown.permitted_kmh === undefined || ["UN", "SN"].includes(shown.mode)) return null;
    return shown.mode === "FS" ? gauge(shown, range) : hooks(shown, range);
  });

  function draw(dmi, supervision, range) {
    const { mode, status, pre_indication, permitted_kmh, target_kmh, release_kmh, floi_kmh, speed_kmh } = dmi;
    const shown = speed_kmh !== undefined;
    const colour = pointerColour(dmi, supervision);
    drawFace(shown && range);
    drawLimits(
      {
        mode,
        monitoring: supervision.monitoring,
        status,
        pre_indication,
        permitted_kmh,
        target_kmh,
        release_kmh,
        floi_kmh,
      },
      range,
    );
    pointer.setAttribute("fill", shown ? colour : "none");
    pointer.style.transform = `rotate(${angle(speed_kmh ?? 0, range)}deg)`;
    number.replaceChildren(...(shown ? [digits(speed_kmh, colour)] : []));
  }

  return { picture, draw };
}
