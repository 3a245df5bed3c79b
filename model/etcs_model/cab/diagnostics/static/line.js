// The line: levels, tracks, routes, signals, balise groups, and the trains with their authorities.

import { redrawn, svg } from "/dom.js";
import { metres, path, runs, spoken } from "./words.js";

const [MAIN_Y, LANE, BELOW] = [70, 62, 42];
const TURNOUT = 16;
const LETTER = 6.4;

/** The height of each track. Tracks that do not lie side by side share one. */
function heights(tracks = []) {
  const [found, ends] = [new Map([["main", MAIN_Y]]), []];
  for (const track of [...tracks].sort((a, b) => a.from_m - b.from_m)) {
    const free = ends.findIndex((end) => end < track.from_m);
    const lane = free < 0 ? ends.length : free;
    ends[lane] = track.to_m;
    found.set(track.name, MAIN_Y + LANE * (lane + 1));
  }
  return found;
}

const titled = (text, attributes, ...children) => svg("g", attributes, svg("title", {}, text), children);
const bar = (x1, x2, y, kind) => svg("line", { x1, x2, y1: y, y2: y, class: kind });

function zone({ from_m, to_m, level, rbc }, { x, left, right, shows }) {
  if (!level || !shows(from_m, to_m)) return null;
  const [start, end] = [Math.max(left, x(from_m)), Math.min(right, x(to_m))];
  const label = `Level ${level}${rbc == null ? "" : ` · RBC ${rbc}`}`;
  return titled(
    label,
    { class: `zone level-${level}` },
    svg("rect", { x: start, y: 2, width: Math.max(0, end - start - 2), height: 17, rx: 3 }),
    end - start > LETTER * label.length + 12 && svg("text", { x: start + 7, y: 14.5 }, label),
  );
}

function zonesOf({ plan, samples, trains, wholeRun }) {
  if (plan.zones) return plan.zones.map((each, n) => ({ ...each, to_m: plan.zones[n + 1]?.from_m ?? plan.to_m }));
  const met = runs(wholeRun ?? [...samples, ...trains], (sample) => sample.level);
  return met.map(({ value, start, end }) => ({ level: value, from_m: start.at_m, to_m: end.at_m }));
}

function permanentWay(plan, ys, { x, shows }) {
  const sides = (plan.tracks ?? []).map((track) => {
    const corners = bends(track, ys.get(track.name), x);
    return [
      svg("path", { class: "rail", d: path(corners) + (track.rejoins === false ? "m0 -6v12" : "") }),
      svg("text", { class: "faint", x: corners[1][0] + 4, y: corners[1][1] - 8 }, track.name),
    ];
  });
  const groups = plan.groups
    .filter((group) => shows(group.at_m))
    .map(({ at_m, track, name, switched }) =>
      titled(
        `Balise ${name ? `group ${name} ` : ""}at ${metres(at_m)}`,
        { class: switched ? "balise switched" : "balise" },
        svg("path", { d: `M${x(at_m)} ${ys.get(track) + 4}l4 6h-8z` }),
      ),
    );
  return [bar(x(plan.from_m), x(plan.to_m), MAIN_Y, "rail"), sides, groups];
}

/** Where a track leaves the main one, comes to its own height, leaves that, and ends. */
function bends({ from_m, to_m, rejoins = true }, y, x) {
  const [start, end] = [x(from_m), x(to_m)];
  const reach = Math.min(TURNOUT, (end - start) / 3);
  return [
    [start, MAIN_Y],
    [start + reach, y],
    ...(rejoins
      ? [
          [end - reach, y],
          [end, MAIN_Y],
        ]
      : [[end, y]]),
  ];
}

function route({ name, state, kind, from_m, to_m, overlap_m, tracks }, plan, ys, { x }) {
  const sides = plan.tracks.filter((track) => tracks.includes(track.name)).sort((a, b) => a.from_m - b.from_m);
  const [start, end] = [x(from_m), x(to_m)];
  const corners = sides.flatMap((track) => bends(track, ys.get(track.name), x));
  const heightAt = (at) => corners.findLast(([corner]) => corner <= at)?.[1] ?? MAIN_Y;
  const endY = heightAt(end);
  const d = path([[start, heightAt(start)], ...corners.filter(([at]) => at > start && at < end), [end, endY]]);
  return titled(
    `Route ${name}: ${state}, ${spoken(kind)}`,
    { class: `route ${state} ${kind}` },
    svg("path", { d }),
    overlap_m > 0 && bar(x(to_m), x(to_m + overlap_m), endY, "overlap"),
  );
}

function signalling({ signals, routes, tsrs }, plan, ys, scale, pick) {
  const { x, shows } = scale;
  const labelled = new Map();
  const post = ({ name, at_m, track, aspect, leu }) => {
    const [at, y] = [x(at_m), ys.get(track)];
    const room = at - (labelled.get(y) ?? -Infinity) > LETTER * name.length + 4;
    if (room) labelled.set(y, at);
    return titled(
      `Signal ${name} at ${metres(at_m)}: ${spoken(aspect)}${leu ? `, LEU ${spoken(leu)}` : ""}`,
      { class: `signal ${aspect}`, "data-name": name, onpointerdown: () => pick(name) },
      svg("rect", { x: at - 10, y: y - 44, width: 20, height: 44 }),
      svg("path", { d: `M${at} ${y - 3}v-14` }),
      svg("circle", { cx: at, cy: y - 22, r: 5.5 }),
      room && svg("text", { x: at, y: y - 33 }, name),
    );
  };
  const restriction = ({ from_m, to_m, speed_kmh }) =>
    titled(
      `Temporary speed restriction of ${speed_kmh} km/h`,
      { class: "tsr" },
      bar(x(from_m), x(to_m), MAIN_Y - 8),
      svg("text", { x: x(from_m) + 9, y: MAIN_Y - 13 }, `TSR ${speed_kmh}`),
    );
  return [
    routes.filter((each) => shows(each.from_m, each.to_m)).map((each) => route(each, plan, ys, scale)),
    tsrs.filter((each) => shows(each.from_m, each.to_m)).map(restriction),
    signals.filter((each) => shows(each.at_m)).map(post),
  ];
}

function train(each, watched, granted, ys, { x, left, right, shows }) {
  const { name, at_m, rear_m, eoa_m, svl_m } = each;
  const y = ys.get(each.track) ?? MAIN_Y;
  const front = x(at_m);
  const rear = Math.min(x(rear_m), front - 12);
  const label = `${name} · ${each.mode} · ${Math.round(each.kmh)} km/h`;
  const half = (LETTER * label.length) / 2;
  const middle = Math.max(left + half, Math.min(right - half, (Math.max(rear, left) + front) / 2));
  const authority =
    eoa_m !== null &&
    titled(
      `Authority of ${name}: EOA at ${metres(eoa_m)}${svl_m === null ? "" : `, SvL at ${metres(svl_m)}`}`,
      { class: "authority" },
      svg("path", { d: `M${Math.min(front, x(eoa_m))} ${y + 18}H${x(eoa_m)}m0 -6v12` }),
      svl_m > eoa_m && svg("path", { class: "overlap", d: `M${x(eoa_m)} ${y + 18}H${x(svl_m)}` }),
      watched &&
        x(eoa_m) - middle - half > 100 &&
        svg("text", { x: Math.min(right, x(eoa_m)), y: y + 36 }, `EOA ${metres(eoa_m)}${x(eoa_m) > right ? " →" : ""}`),
    );
  return svg(
    "g",
    { class: `train ${watched ? "watched" : ""} ${each.brake ?? ""}` },
    authority,
    granted?.eoa_m != null &&
      titled(
        `RBC ${granted.rbc} has granted ${name} up to ${metres(granted.eoa_m)}`,
        { class: "granted" },
        svg("path", { d: `M${x(granted.eoa_m)} ${y + 13}l5 5l-5 5l-5 -5z` }),
      ),
    shows(rear_m, at_m) && [
      titled(
        `${name}: ${metres(rear_m)} to ${metres(at_m)}`,
        { class: "body" },
        svg("path", { d: `M${rear} ${y - 7}H${front - 7}q7 2 7 10v2H${rear}z` }),
      ),
      watched &&
        titled(
          "Where the EVC knows the front end to be",
          { class: "doubt" },
          svg("path", { d: `M${x(each.min_front_m)} ${y - 14}v4H${x(each.max_front_m)}v-4` }),
        ),
      svg("text", { class: "name", x: middle, y: watched ? y + 36 : y - 12 }, label),
    ],
  );
}

export function createLine(picture, pickSignal = () => {}) {
  const window = svg("rect", { y: 0, height: "100%" });
  const layers = svg("g", { "clip-path": "url(#line-window)" });
  picture.append(svg("clipPath", { id: "line-window" }, window), layers);
  let [plan, ys, scale] = [];
  const layer = (draw) => redrawn(layers.appendChild(svg("g")), draw);
  const zones = layer((list) => list.map((each) => zone(each, scale)));
  const way = layer(() => permanentWay(plan, ys, scale));
  const trackside = layer((state) => (state ? signalling(state, plan, ys, scale, pickSignal) : []));
  const trains = layer((list, watched, granted) =>
    list.map((each) =>
      train(
        each,
        each.name === watched,
        granted.find((it) => it.train === each.name),
        ys,
        scale,
      ),
    ),
  );

  function draw(frame, newScale) {
    if (frame.plan !== plan) {
      [plan, ys] = [frame.plan, heights(frame.plan.tracks)];
      picture.style.height = `${Math.max(...ys.values()) + BELOW}px`;
    }
    scale = newScale;
    window.setAttribute("x", scale.left);
    window.setAttribute("width", scale.right - scale.left);
    const { signals, routes, tsrs, authorities = [] } = frame.trackside ?? {};
    zones(zonesOf(frame), scale);
    way(frame.scenario, scale);
    trackside(signals && { signals, routes, tsrs }, scale);
    trains(frame.trains, frame.train, authorities, scale);
  }

  return { draw };
}
