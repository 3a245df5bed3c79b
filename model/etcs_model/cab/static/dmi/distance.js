// Areas A2 and A3: the distance to the target, as a number and as a bar (8.2.2.1, 8.2.2.2).

import { svg } from "../dom.js";
import { GREY } from "./colours.js";

const A3 = 30;
const BOTTOM = 186;
/** Where the line of each 100 m is in A3, from 0 to 1000 m (table 12). */
const LINES = [185, 152, 105, 79, 59, 45, 32, 22, 13, 6, -1];

function barHeight(distance) {
  const linear = LINES[0] - LINES[1];
  if (distance <= 100) return (linear * distance) / 100;
  return linear + (LINES[1] - LINES[10]) * Math.log10(Math.min(distance, 1000) / 100);
}

export function targetDistance(distance, mode) {
  if (distance === null || mode === "LS" || mode === "UN") return null;
  const height = barHeight(distance);
  const bar = (mode === "FS" || mode === "RV") && [
    LINES.map((y, n) =>
      svg("rect", n % 5 ? { x: 16, y: A3 + y, width: 9, height: 1 } : { x: 12, y: A3 + y, width: 13, height: 2 }),
    ),
    svg("rect", { x: 29, y: A3 + BOTTOM - height, width: 10, height, id: "target-bar" }),
  ];
  const number = svg("text", { x: 44, y: 20, "text-anchor": "end", "font-size": 14 }, Math.round(distance / 10) * 10);
  return svg("svg", { viewBox: "0 0 54 221", width: 54, height: 221, fill: GREY }, bar, number);
}
