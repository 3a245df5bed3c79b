// The driver's display: the touch screen of the ERA's DMI specification, version 3.3.0.

import { html } from "../dom.js";
import { area } from "./controls.js";
import { createDial, dialRange } from "./dial.js";
import { createDialogue } from "./dialogue.js";
import { createIndicators } from "./indicators.js";
import { createPlanning } from "./planning.js";
import { createSounds } from "./sounds.js";
import { createTexts } from "./texts.js";

const WIDTH = 640;

/**
 * Puts a display into `parent`, as wide as that is. `act` gets the driver's actions. Without it, the
 * display is a silent picture.
 *
 * `draw` takes an object with `dmi` and, if there is one, `supervision` of the EVC's outputs.
 */
export function createDisplay(parent, act = null) {
  const select = (choice) => act({ action: "select", choice });
  const acknowledge = (what) => act({ action: "acknowledge", what });
  const dial = createDial();
  const planning = createPlanning(select);
  const indicators = createIndicators(select, acknowledge);
  const texts = createTexts(acknowledge, (up) => act({ action: "scroll", up }));
  const dialogue = createDialogue(act);
  const sounds = createSounds();
  const screen = html(
    "div",
    { class: "screen", inert: !act },
    area([54, 15, 280, 300], { class: "sunk" }, dial.picture),
    [planning, indicators, texts, dialogue].map((part) => part.element),
  );
  const holder = html("div", { class: "dmi" }, screen);
  parent.append(html("link", { rel: "stylesheet", href: new URL("display.css", import.meta.url) }), holder);
  new ResizeObserver(() => (screen.style.transform = `scale(${holder.clientWidth / WIDTH})`)).observe(holder);

  function draw(frame) {
    const dmi = frame.dmi ?? {};
    const supervision = frame.supervision ?? dmi;
    screen.classList.toggle("dark", !dmi.mode);
    screen.dataset.status = dmi.status ?? "";
    dial.draw(dmi, supervision, dialRange(frame.papers?.train_data.max_speed_kmh));
    planning.draw(dmi);
    indicators.draw(dmi);
    const important = texts.draw(dmi);
    dialogue.draw({ ...frame, dmi });
    if (act) sounds(dmi, supervision.monitoring, important, frame.pace?.paused);
  }

  return { draw, key: dialogue.key, acknowledgement: () => screen.querySelector("button.ack") };
}
