// Speed over distance: the way that the train has come, and the limits ahead of it.

import { html, redrawn, svg } from "/dom.js";
import { number, path, runs, ticks } from "./words.js";

const LIMITS = { indication: "Indication", permitted: "Permitted", warning: "Warning", sbi: "SBI", ebi: "EBI" };
const LEGEND = { driven: "Speed", braked: "Brake commanded", mrsp: "MRSP", ...LIMITS, release: "Release speed" };
const [TOP, BOTTOM] = [20, 22];
const PIXEL_STEP = 2;
const LETTER = 6.4;
const FAR_M = 1e10;

/** The speed of a target's line at a place. Between two points it is a parabola. Places grow ahead. */
function speedOn(places, speeds, place) {
  const behind = places.findIndex((each) => each <= place);
  if (behind < 0) return Infinity;
  if (behind === 0) return speeds[0];
  const share = (places[behind - 1] - place) / (places[behind - 1] - places[behind]);
  return Math.sqrt(speeds[behind - 1] ** 2 + share * (speeds[behind] ** 2 - speeds[behind - 1] ** 2));
}

/** Gives a limit's speed at a place: the lowest of the ceiling and of every target. Null where it has none. */
function envelope({ facing, mrsp, targets }, limit) {
  const lines = targets
    .filter((target) => target.limits_at_m[limit])
    .map((target) => ({ ...target, places: target.limits_at_m[limit].map((place) => place * facing) }));
  return (onLine) => {
    const place = onLine * facing;
    const ceiling = mrsp.findLast((step) => step.limits_at_m * facing <= place)?.kmh;
    const top = ceiling?.[limit] ?? ceiling?.permitted ?? Infinity;
    let lowest = top;
    for (const { places, speeds_kmh, floor_kmh, limits_to_m } of lines) {
      if (floor_kmh && place > limits_to_m * facing) continue;
      if (limit === "indication" && floor_kmh && place > places[0]) continue;
      lowest = Math.min(lowest, Math.max(speedOn(places, speeds_kmh, place), floor_kmh?.[limit] ?? 0));
    }
    return lowest === Infinity ? null : lowest;
  };
}

function limitLine(curves, limit, front, { x, place, left, right }, y) {
  const [speedAt, permittedAt] = [envelope(curves, limit), envelope(curves, "permitted")];
  const [start, end] = curves.facing > 0 ? [Math.max(left, x(front)), right] : [Math.min(right, x(front)), left];
  let [d, drawing] = ["", false];
  for (let pixel = start; (end - pixel) * curves.facing > -PIXEL_STEP; pixel += PIXEL_STEP * curves.facing) {
    const speed = speedAt(place(pixel));
    const shown = speed !== null && (limit !== "indication" || speed < permittedAt(place(pixel)));
    if (shown) d += `${drawing ? "L" : "M"}${pixel.toFixed(1)} ${y(speed).toFixed(1)}`;
    drawing = shown;
    if (speed === 0) break;
  }
  return svg("path", { class: `limit ${limit}`, d });
}

/** The MRSP from the train's rear to the end of what is supervised. Elsewhere the track is not known. */
function profile({ mrsp, facing, targets }, train) {
  const stops = targets.filter((target) => target.kind !== "MRSP").map((target) => target.at_m * facing);
  const [first, last] = [
    Math.min(train.rear_m * facing, train.at_m * facing),
    stops.length ? Math.max(...stops) : FAR_M,
  ];
  return mrsp
    .map((step, n) => [
      Math.max(first, step.at_m * facing),
      Math.min(last, n + 1 < mrsp.length ? mrsp[n + 1].at_m * facing : FAR_M),
      step.kmh,
    ])
    .filter(([start, end]) => start < end)
    .map(([start, end, kmh]) => ({ start: start * facing, end: end * facing, kmh }));
}

function profileArea(steps, { x }, y) {
  const outline = steps.flatMap(({ start, end, kmh }) =>
    [start, end].map((place) => [x(place), y(kmh?.permitted ?? 0)]),
  );
  return (
    steps.length > 0 &&
    svg("path", { class: "mrsp", d: path([[outline[0][0], y(0)], ...outline, [outline.at(-1)[0], y(0)]]) })
  );
}

/** Targets that lie too close for a label each share one. */
function targetMarks({ targets }, { x, shows }, y) {
  const shown = targets.filter((target) => shows(target.at_m)).sort((a, b) => b.at_m - a.at_m);
  const labels = [];
  for (const { kind, at_m, kmh } of shown) {
    const text = kind === "MRSP" ? `${number(kmh)} km/h` : kind === "LOA" ? `LOA ${number(kmh)} km/h` : kind;
    const last = labels.at(-1);
    if (last && x(at_m) > last.at - LETTER * last.text.length - 8) last.text = `${text} · ${last.text}`;
    else labels.push({ at: x(at_m), text });
  }
  return svg(
    "g",
    { class: "target" },
    shown.map(({ at_m, kmh }) => [
      svg("path", { d: `M${x(at_m)} ${TOP - 2}V${y(0)}` }),
      svg("circle", { cx: x(at_m), cy: y(kmh), r: 3.5 }),
    ]),
    labels.map(({ at, text }) => svg("text", { x: at + 8, y: TOP - 6 }, text)),
  );
}

function travelled(samples, { x, from, to }, y) {
  const near = samples.filter(({ at_m }) => at_m > from - 200 && at_m < to + 200);
  const line = (some, key) => path(some.map((sample) => [x(sample.at_m), y(sample[key])]));
  const part = ({ start, end }) => near.slice(near.indexOf(start), near.indexOf(end) + 1);
  const supervised = runs(near, (sample) => sample.permitted_kmh !== null).filter((run) => run.value);
  return [
    supervised.map((run) =>
      svg("path", {
        class: "was-permitted",
        d: line(
          part(run).filter((sample) => sample.permitted_kmh !== null),
          "permitted_kmh",
        ),
      }),
    ),
    svg("path", { class: "driven", d: line(near, "kmh") }),
    runs(near, (sample) => sample.brake).map(
      (run) => run.value && svg("path", { class: "braked", d: line(part(run), "kmh") }),
    ),
  ];
}

export function createCurves(picture, legend) {
  legend.append(...Object.entries(LEGEND).map(([kind, label]) => html("li", { class: kind }, label)));
  const [axes, window, plot] = [
    svg("g", { class: "axes" }),
    svg("rect", { y: 0, height: "100%" }),
    svg("g", { "clip-path": "url(#plot-window)" }),
  ];
  picture.append(svg("clipPath", { id: "plot-window" }, window), axes, plot);
  let y;

  const grid = redrawn(axes, (scale, top) => [
    ticks(0, top, (y(0) - TOP) / 30).map((speed) => [
      svg("path", { d: `M${scale.left} ${y(speed)}H${scale.right}` }),
      svg("text", { class: "speed", x: scale.left - 7, y: y(speed) + 4 }, `${speed}`),
    ]),
    ticks(scale.from, scale.to, (scale.right - scale.left) / 80).map((place) => [
      svg("path", { d: `M${scale.x(place)} ${TOP}V${y(0) + 4}` }),
      scale.x(place) < scale.right - 12 && svg("text", { x: scale.x(place), y: y(0) + 17 }, `${number(place)} m`),
    ]),
    svg("text", { class: "speed", x: scale.left - 7, y: 10 }, "km/h"),
  ]);

  function draw({ onboard, samples }, train, scale) {
    const curves = onboard?.curves;
    const way = train ? [...samples, train] : samples;
    const steps = curves ? profile(curves, train) : [];
    const highest = Math.max(
      ...steps
        .filter(({ start, end }) => scale.shows(Math.min(start, end), Math.max(start, end)))
        .map((step) => step.kmh?.ebi ?? 0),
      ...way.filter((sample) => scale.shows(sample.at_m)).map((sample) => Math.max(sample.kmh, sample.permitted_kmh)),
      40,
    );
    const [top, floor] = [20 * Math.ceil(highest / 20 + 0.1), picture.clientHeight - BOTTOM];
    y = (speed) => floor - (speed / top) * (floor - TOP);
    window.setAttribute("x", scale.left);
    window.setAttribute("width", scale.right - scale.left);
    grid(scale, top, floor);
    const release = onboard?.supervision?.release_kmh;
    const stop = release && curves.targets.findLast((target) => !target.floor_kmh);
    plot.replaceChildren(
      svg(
        "g",
        {},
        curves && [profileArea(steps, scale, y), targetMarks(curves, scale, y)],
        stop &&
          svg("path", { class: "limit release", d: `M${scale.x(train.at_m)} ${y(release)}H${scale.x(stop.at_m)}` }),
        curves && Object.keys(LIMITS).map((limit) => limitLine(curves, limit, train.at_m, scale, y)),
        travelled(way, scale, y),
        onboard && [
          svg("path", { class: "cursor", d: `M${scale.x(train.at_m)} 0V${y(0)}` }),
          svg("circle", { class: "now", cx: scale.x(train.at_m), cy: y(onboard.estimated_kmh), r: 5 }),
        ],
      ),
    );
  }

  return { draw };
}
