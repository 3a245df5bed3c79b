// The WebSocket of a page, and the bar that every page has at its top.

import { html, setText } from "./dom.js";

const SPEEDS = [0.5, 1, 2, 5, 10, 20, 50];
const RETRY_MS = 1500;
const NOTE_MS = 6000;
const REFUSED = 1008;

/**
 * Connects to the page's own `ws`, again whenever the connection is lost, and fills the page's <header>.
 * `draw` gets each frame, and null when the connection is lost. A frame has `scenario` and `pace`.
 */
export function connect(draw) {
  let socket = null;
  let pace = null;
  let noteTimer = 0;

  const send = (command) => socket?.readyState === WebSocket.OPEN && socket.send(JSON.stringify(command));
  const togglePause = () => pace && send({ do: "pause", paused: !pace.paused });

  const scenario = html("span", { class: "scenario" });
  const menu = html("nav");
  const message = html("span", { class: "note", id: "note", role: "status" });
  const time = html("span", { class: "time", title: "Simulated time" });
  const pause = html("button", { id: "pause", onclick: togglePause }, "Pause");
  const step = html("button", { id: "step", title: "Run one cycle", onclick: () => send({ do: "step" }) }, "Step");
  const speed = html("select", { id: "speed", "aria-label": "Speed of time" });
  speed.onchange = () => {
    send({ do: "speed", speed: Number(speed.value) });
    speed.blur();
  };
  document
    .querySelector("header")
    .append(html("b", {}, "etcs-spec"), scenario, menu, message, time, pause, step, speed);

  function note(text, lasting = false) {
    clearTimeout(noteTimer);
    setText(message, text);
    if (!lasting) noteTimer = setTimeout(() => setText(message, ""), NOTE_MS);
  }

  function showPace(frame) {
    if (frame.pace.speed !== pace?.speed) {
      const speeds = [...new Set([...SPEEDS, frame.pace.speed])].sort((a, b) => a - b);
      speed.replaceChildren(...speeds.map((value) => html("option", { value }, `${value}×`)));
      speed.value = frame.pace.speed;
    }
    pace = frame.pace;
    setText(scenario, frame.scenario);
    setText(time, `${Math.floor(pace.time_s / 60)}:${(pace.time_s % 60).toFixed(1).padStart(4, "0")}`);
    setText(pause, pace.paused ? "Resume" : "Pause");
    pause.classList.toggle("on", pace.paused);
  }

  function showMenu(pages) {
    const link = ([title, href]) => html("a", { href, class: href === location.pathname ? "on" : "" }, title);
    menu.replaceChildren(...Object.entries(pages).map(link));
  }

  function open() {
    socket = new WebSocket(new URL(`ws${location.search}`, location.href.replace(/^http/, "ws")));
    socket.onopen = () => note("");
    socket.onmessage = ({ data }) => {
      const { pages, error, frame } = JSON.parse(data);
      if (pages) showMenu(pages);
      if (error) note(error);
      if (frame) {
        showPace(frame);
        draw(frame);
      }
    };
    socket.onclose = ({ code }) => {
      note(code === REFUSED ? `Cut off: ${message.textContent}` : "No connection to etcs serve", true);
      draw(null);
      if (code !== REFUSED) setTimeout(open, RETRY_MS);
    };
  }

  open();
  return { send, note, togglePause };
}
