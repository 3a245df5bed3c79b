// The cab's page. It draws what the server sends and passes on what the driver does.

import { createDesk } from "./desk.js";
import { createDisplay } from "./dmi/display.js";
import { html, redrawn, setText } from "./dom.js";
import { guidance } from "./guide.js";
import { connect } from "./link.js";
import { createWindscreen } from "./windscreen.js";

const { send, note, togglePause } = connect(draw);
const display = createDisplay(document.getElementById("display"), (action) => send({ do: "act", action }));
const desk = createDesk(send);
const drawWindscreen = createWindscreen();
const drawTrains = redrawn(
  document.getElementById("trains"),
  (trains, own) =>
    trains.length > 1 &&
    trains.map((name) =>
      html("a", { href: `?train=${encodeURIComponent(name)}`, class: name === own && "on" }, `Train ${name}`),
    ),
);
const keys = { ...desk.keys, p: togglePause };
let answered = null;

/** Without a connection the display goes dark, rather than show a speed that may be stale. */
function draw(frame) {
  document.querySelector("aside").inert = !frame;
  display.draw(frame?.presence === "running" ? frame : {});
  setText(document.getElementById("guide"), frame ? guidance(frame) : "");
  if (!frame) return;
  desk.draw(frame);
  drawWindscreen(frame);
  drawTrains(frame.trains, frame.train);
  if (frame.refusal && answered !== null && frame.answered !== answered) note(frame.refusal);
  answered = frame.answered;
}

addEventListener("tooshort", () => note("Hold this button for 2 seconds, then let go."));

// A button that was clicked does not keep the focus, which would give it the next Enter.
addEventListener(
  "click",
  (event) => event.detail && document.activeElement.matches("button") && document.activeElement.blur(),
);

addEventListener("keydown", (event) => {
  const own = event.target.matches("select") || (event.key === "Enter" && event.target.matches("button, a"));
  if (own || event.ctrlKey || event.metaKey || event.altKey) return;
  const action = keys[event.key.toLowerCase()];
  if (event.key === " ") {
    if (!event.repeat) display.acknowledgement()?.press?.();
  } else if (!display.key(event.key)) {
    if (!action) return;
    if (!event.repeat || event.key.startsWith("Arrow")) action();
  }
  event.preventDefault();
});

addEventListener("keyup", (event) => {
  if (event.key !== " " || event.target.matches("select")) return;
  event.preventDefault();
  display.acknowledgement()?.release();
});
