// A saved trace: its timeline, and the way through it.

import { html, redrawn, setText, svg } from "/dom.js";
import { ask, showProblem } from "./requests.js";
import { createView } from "./view.js";
import { clock, number, path, runs } from "./words.js";

const SPEEDS = [1, 2, 5, 10, 20, 50];
const [BAND, FLOOR] = [17, 58];
const PLAY_GAP_MS = 40;

function overview({ samples, marks, from_s, to_s }, width) {
  const x = (time) => ((time - from_s) / Math.max(0.1, to_s - from_s)) * width;
  const top = Math.max(20, ...samples.map((sample) => sample.kmh));
  const y = (speed) => FLOOR - (speed / top) * (FLOOR - BAND - 6);
  const mode = ({ value, start, end }) => {
    const room = x(end.time_s) - x(start.time_s);
    return svg(
      "g",
      { class: `mode ${value}` },
      svg("rect", { x: x(start.time_s), y: 0, width: Math.max(1, room - 1), height: BAND, rx: 3 }),
      room > 24 && svg("text", { x: x(start.time_s) + 5, y: 12.5 }, value),
    );
  };
  return [
    svg("path", {
      class: "run",
      d: path([[0, FLOOR], ...samples.map((each) => [x(each.time_s), y(each.kmh)]), [width, FLOOR]]),
    }),
    runs(samples, (sample) => sample.mode).map(mode),
    marks.map(({ time_s, topic }) => svg("path", { class: `mark ${topic}`, d: `M${x(time_s)} ${FLOOR + 2}l4 8h-8z` })),
  ];
}

function about({ scenario, cycles, from_s, to_s, difference }, seek) {
  return [
    html(
      "div",
      { class: "bar" },
      html("h2", {}, "Saved trace"),
      html("span", { class: "faint" }, `${number(cycles)} cycles, ${clock(to_s - from_s)}`),
    ),
    scenario && html("p", {}, `Scenario: ${scenario}`),
    difference
      ? html(
          "p",
          { class: "warning" },
          "The replay, which is what you see, differs from the trace from ",
          html("button", { class: "link", onclick: () => seek(difference.time_s) }, clock(difference.time_s)),
          " on.",
        )
      : html("p", { class: "good" }, "The replay is identical."),
  ];
}

/** Fills the page from the trace that the server holds under `key`. */
export async function replay(key) {
  const header = document.querySelector("header");
  header.append(html("b", {}, "etcs-spec"));
  const address = `traces/${encodeURIComponent(key)}`;
  const trace = await ask(address);
  let [time, cycle, wanted, busy, playing] = [trace.from_s, 1, null, false, 0];

  /** One request is under way at a time, and only the last wish is kept. */
  async function fetchFrame(place) {
    wanted = place;
    if (busy) return;
    busy = true;
    try {
      while (wanted) {
        const asked = wanted;
        wanted = null;
        show(await ask(`${address}/frame`, asked));
      }
    } catch (error) {
      play(false);
      showProblem(error.message);
    }
    busy = false;
  }

  function show(frame) {
    time = frame.time_s;
    if (!wanted) [slider.value, cycle] = [time, frame.cycle];
    setText(timeText, clock(time));
    setText(differs, frame.difference ?? "");
    const samples = trace.samples.filter((sample) => sample.time_s < time);
    view.draw({ ...frame, plan: trace.plan, samples, wholeRun: trace.samples });
  }

  function play(on) {
    clearInterval(playing);
    let position = time < trace.to_s ? time : trace.from_s;
    let playedAt = performance.now();
    const advance = () => {
      const now = performance.now();
      position += ((now - playedAt) / 1000) * Number(speed.value);
      playedAt = now;
      seek(position);
      if (position >= trace.to_s) play(false);
    };
    playing = on ? setInterval(advance, PLAY_GAP_MS) : 0;
    setText(pause, on ? "Pause" : "Play");
  }

  const seek = (time_s) => fetchFrame({ time_ms: Math.round(time_s * 1000) });

  function go(time_s) {
    play(false);
    seek(time_s);
  }

  function step(cycles) {
    play(false);
    fetchFrame({ cycle: (cycle += cycles) });
  }

  const toMark = (mark) => mark && go(mark.time_s);
  const moves = {
    PageUp: ["Previous event", () => toMark(trace.marks.findLast((mark) => mark.time_s < time))],
    ArrowLeft: ["Back", () => step(-1)],
    ArrowRight: ["Step", () => step(1)],
    PageDown: ["Next event", () => toMark(trace.marks.find((mark) => mark.time_s > time))],
  };
  const timeText = html("span", { class: "time", title: "Time of the EVC" });
  const pause = html("button", { id: "pause", onclick: () => play(!playing) }, "Play");
  const speed = html(
    "select",
    { id: "speed", "aria-label": "Speed of time" },
    SPEEDS.map((value) => html("option", { value }, `${value}×`)),
  );
  header.append(
    html("span", { class: "scenario" }, trace.name),
    html(
      "nav",
      {},
      trace.live && [html("a", { href: "/" }, "Cab"), html("a", { href: "./" }, "Diagnostics")],
      html("a", { class: "on" }, "Trace"),
    ),
    html("span", { class: "note" }),
    timeText,
    ...Object.entries(moves).map(([key, [label, onclick]]) => html("button", { onclick, title: key }, label)),
    pause,
    speed,
  );
  document.onkeydown = (event) => {
    if (!Object.hasOwn(moves, event.key) || event.target === speed || event.altKey || event.metaKey) return;
    event.preventDefault();
    moves[event.key][1]();
  };

  const picture = svg("svg");
  const slider = html("input", {
    id: "scrub",
    type: "range",
    min: trace.from_s,
    max: trace.to_s,
    step: "any",
    "aria-label": "Time",
  });
  slider.oninput = () => go(Number(slider.value));
  const timeline = document.getElementById("timeline");
  timeline.append(html("div", {}, picture, slider));
  const drawRun = redrawn(picture, (width) => overview(trace, width));
  new ResizeObserver(() => drawRun(picture.clientWidth)).observe(picture);

  const differs = html("p", { class: "hex" });
  const panel = document.getElementById("about");
  panel.append(html("div", {}, about(trace, go), differs));
  panel.hidden = timeline.hidden = false;
  const view = createView({ seek: go });
  await fetchFrame({ cycle });
}
