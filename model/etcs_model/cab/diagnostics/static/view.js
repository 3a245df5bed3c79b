// Everything that a live session and a saved trace show alike.

import { createDisplay } from "/dmi/display.js";
import { html, redrawn } from "/dom.js";
import { createCauses } from "./causes.js";
import { createCurves } from "./curves.js";
import { createLine } from "./line.js";
import { createLog } from "./log.js";
import { metres, number } from "./words.js";

const SPANS = [
  ["Whole line", Infinity],
  ["6 km", 6000],
  ["2 km", 2000],
  ["400 m", 400],
];
const LONG_LINE_M = 9000;
const [LEFT, RIGHT] = [44, 14];
const ABSENT = { waiting: "is not yet on the line", left: "has left the line" };

/** From positions to pixels, for the line and the curves alike. A stretch keeps the train in its first third. */
function scaleOf(plan, span, front, width) {
  const margin = 60 + 0.025 * (plan.to_m - plan.from_m);
  let [from, to] = [Math.min(plan.from_m, front) - margin / 3, Math.max(plan.to_m + margin, front + margin / 3)];
  if (span < to - from) {
    from = Math.max(from, Math.min(front - 0.3 * span, to - 0.6 * span));
    to = from + span;
  }
  const [left, right] = [LEFT, Math.max(LEFT + 100, width - RIGHT)];
  const perMetre = (right - left) / (to - from);
  const x = (place) => Math.max(-1e4, Math.min(1e5, left + (place - from) * perMetre));
  const shows = (start, end = start) => end >= from && start <= to;
  return { from, to, left, right, x, shows, place: (pixel) => from + (pixel - left) / perMetre };
}

function readings({ presence, train: name, onboard }, train) {
  if (!train || !onboard) return [["Train", `${name} ${ABSENT[presence] ?? ""}`]];
  const { supervision } = onboard;
  const status = supervision?.status ?? "";
  return [
    ["Mode", train.mode, train.mode === "TR" || train.mode === "SF" ? "bad" : ""],
    ["Level", train.level ?? "–"],
    ["Speed", `${number(onboard.estimated_kmh, 1)} km/h`, "wide"],
    ["Permitted", supervision ? `${number(supervision.permitted_kmh)} km/h` : "–", "wide"],
    ["Monitoring", supervision ? `${supervision.monitoring.toUpperCase()} ${status}` : "–", `wider ${status}`],
    ["Brake", train.brake ?? "–", train.brake ? "wide bad" : "wide"],
    ["Front end", metres(train.at_m), "wide"],
    ["LRBG", onboard.lrbg ?? "–"],
  ];
}

/** `draw` takes a frame with the whole of `plan`, `samples`, `log` and `causes`. Only the last is painted. */
export function createView({ watch, pickSignal, seek }) {
  const byId = (id) => document.getElementById(id);
  let [frame, span, waiting] = [null, null, false];

  const line = createLine(byId("line"), pickSignal);
  const curves = createCurves(byId("curves"), byId("legend"));
  const apart = byId("display").attachShadow({ mode: "open" }); // From this page's styles.
  apart.append(html("link", { rel: "stylesheet", href: "/shell.css" }));
  const display = createDisplay(apart);
  const causes = createCauses(byId("causes"), seek);
  const log = createLog(byId("log"), byId("decoded"));
  const choice = (label, on, onclick) =>
    html("button", { class: on ? "on" : "", "aria-pressed": `${on}`, onclick }, label);
  const trains = redrawn(byId("trains"), (names, watched) =>
    names.length > 1 ? names.map((name) => choice(name, name === watched, () => watch(name))) : [],
  );
  const zoom = redrawn(byId("zoom"), () =>
    SPANS.map(([label, value]) => choice(label, value === span, () => ((span = value), draw(frame)))),
  );
  const state = redrawn(byId("state"), (items) =>
    items.map(([label, text, kind]) => html("div", { class: kind }, html("dt", {}, label), html("dd", {}, text))),
  );

  function paint() {
    waiting = false;
    const { plan, onboard, samples } = frame;
    const train = frame.trains.find((each) => each.name === frame.train);
    span ??= plan.to_m - plan.from_m > LONG_LINE_M ? 6000 : Infinity;
    const front = (train ?? samples.at(-1))?.at_m ?? plan.from_m;
    const scale = scaleOf(plan, span, front, byId("curves").clientWidth);
    trains(plan.trains, frame.train);
    zoom(span);
    state(readings(frame, train));
    line.draw(frame, scale);
    curves.draw(frame, train, scale);
    display.draw({ ...onboard, papers: { train_data: { max_speed_kmh: plan.max_kmh } } });
    causes.draw(frame.causes);
    log.draw(frame.log, plan);
  }

  function draw(next) {
    frame = next;
    if (frame && !waiting) requestAnimationFrame(paint);
    waiting = Boolean(frame);
  }

  new ResizeObserver(() => draw(frame)).observe(byId("curves"));
  return { draw };
}
