// The view ahead: what a driver knows without the EVC. It shows the next signal and the train in front.

import { redrawn, setText, svg } from "./dom.js";

const HORIZON = 52;
const MIDDLE = 160;
const FOCUS = 420;
const EYE_M = 2.6;
const NEAREST_M = 9;
const SEEN_M = 600;
const SLEEPERS_M = 4;
const MASTS_M = 60;

/** Draws in metres from the middle of the track, at a distance. Far things are drawn larger than life. */
function at(distance, least, ...children) {
  const scale = FOCUS / (Math.max(0, distance) + NEAREST_M);
  return svg(
    "g",
    { transform: `translate(${MIDDLE} ${HORIZON + EYE_M * scale}) scale(${Math.max(scale, least)})` },
    children,
  );
}

const shape = (d, part) => svg("path", { d, class: part });

function repeated(front, spacing, count, d, part) {
  const first = spacing - (((front % spacing) + spacing) % spacing);
  return Array.from({ length: count }, (_, n) => at(first + (count - 1 - n) * spacing, 0, shape(d, part)));
}

function signal(distance, proceed) {
  const lamp = (cy, part) => svg("circle", { cx: 2.8, cy, r: 0.36, class: part });
  return at(
    distance,
    6,
    shape("M2.7 0v-3h.2v3Z", "post"),
    shape("M2.25-4.9h1.1v2h-1.1Z", "head"),
    lamp(-4.35, proceed ? "proceed" : "unlit"),
    lamp(-3.45, proceed ? "unlit" : "stop"),
  );
}

function train(distance) {
  const lamp = (cx) => svg("circle", { cx, cy: -1.3, r: 0.2, class: "stop" });
  return at(distance, 3, shape("M-1.5-.4v-3q0-.6.6-.6h1.8q.6 0 .6.6v3Z", "wagon"), lamp(-1), lamp(1));
}

const metres = (distance) => `${Math.max(0, Math.round(distance))} m`;

export function createWindscreen() {
  const drawScene = redrawn(document.getElementById("scene"), (front, sight) => {
    const near = (place) => place !== null && place - front < SEEN_M;
    return [
      repeated(front, SLEEPERS_M, 14, "M-1.3 0h2.6v.07h-2.6Z", "sleeper"),
      repeated(front, MASTS_M, 6, "M-3.3 0v-6.5h3.5v.1h-3.3V0Z", "mast"),
      sight && near(sight.train_m) && train(sight.train_m - front),
      sight && near(sight.signal_m) && signal(sight.signal_m - front, sight.proceed),
    ];
  });

  return ({ truth, sight }) => {
    const front = truth.front_m;
    drawScene(front, sight);
    const ahead = [
      sight?.signal && `${sight.signal} at ${sight.proceed ? "proceed" : "stop"} in ${metres(sight.signal_m - front)}`,
      sight && sight.train_m !== null && `train in ${metres(sight.train_m - front)}`,
    ];
    setText(document.getElementById("place"), `km ${(front / 1000).toFixed(3)}`);
    setText(document.getElementById("ahead"), ahead.filter(Boolean).join(", "));
  };
}
