// The desk beside the display: its switches, the direction controller, the lever and their keys.

import { delayed } from "./dmi/controls.js";
import { loudspeaker } from "./dmi/sounds.js";
import { setText } from "./dom.js";

const NOTCH = 25;
const SETTLE_MS = 500;

const byId = (id) => document.getElementById(id);

function light(element, on) {
  element.classList.toggle("on", Boolean(on));
  if (element.tagName === "BUTTON") element.setAttribute("aria-pressed", Boolean(on));
}

/** Gives the function that brings the desk up to date, and the action of each key. */
export function createDesk(send) {
  const lever = byId("lever");
  const directions = [...document.querySelectorAll("[data-direction]")];
  const switches = [...document.querySelectorAll("[data-switch]")];
  let desk = null;
  let touched = -Infinity;
  let settling = 0;

  function move(percent) {
    lever.value = percent;
    touched = performance.now();
    send({ do: "lever", position: lever.valueAsNumber / 100 });
  }

  /** The server's word counts, but not while it may still be on its way. */
  function showLever() {
    const position = Math.round(100 * (desk.lever ?? 0));
    const wait = touched + SETTLE_MS - performance.now();
    clearTimeout(settling);
    if (wait > 0) settling = setTimeout(showLever, wait);
    else lever.value = position;
    const work = position > 0 ? `Traction ${position} %` : position < 0 ? `Brake ${-position} %` : "Coasting";
    setText(byId("effort"), desk.lever === null ? "Automatic" : work);
    lever.classList.toggle("idle", desk.lever === null);
  }

  lever.oninput = () => move(lever.valueAsNumber);
  directions.forEach((each) => (each.onclick = () => send({ do: "direction", controller: each.dataset.direction })));
  switches.forEach(
    (each) =>
      (each.onclick = () => send({ do: "switch", signal: each.dataset.switch, on: !each.classList.contains("on") })),
  );
  byId("desk").onclick = () => send({ do: "desk", open: !desk?.signals.cab });
  byId("automatic").onclick = () => send({ do: "automatic", on: desk?.lever !== null });
  byId("sound").onclick = () => {
    loudspeaker.muted = !loudspeaker.muted;
    light(byId("sound"), !loudspeaker.muted);
  };
  delayed(byId("isolate"), () => send({ do: "act", action: { action: "select", choice: "isolate" } }));

  function draw(frame) {
    desk = frame.desk;
    const signals = { powered: true, controller: "neutral", ...desk.signals };
    showLever();
    directions.forEach((each) => light(each, each.dataset.direction === signals.controller));
    switches.forEach((each) => light(each, signals[each.dataset.switch]));
    light(byId("desk"), signals.cab);
    light(byId("automatic"), desk.lever === null);
    light(byId("isolate"), frame.commands?.isolated);
    for (const lamp of document.querySelectorAll("[data-command]")) light(lamp, frame.commands?.[lamp.dataset.command]);
  }

  const notched = (steps) => () => move(NOTCH * (Math.round(lever.valueAsNumber / NOTCH) + steps));
  const keys = { arrowup: notched(1), arrowdown: notched(-1), c: () => move(0), b: () => move(-100) };
  for (const each of document.querySelectorAll("[data-key]")) keys[each.dataset.key] = () => each.click();
  return { draw, keys };
}
