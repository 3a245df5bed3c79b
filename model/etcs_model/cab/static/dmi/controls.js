// Areas and buttons on the grid of 640 by 480 cells.

import { html } from "../dom.js";
import { play } from "./sounds.js";

const DELAY_MS = 2000;

export function placed(element, [x, y, width, height]) {
  Object.assign(element.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
  return element;
}

export function area(place, attributes = {}, ...children) {
  return placed(html("div", attributes, ...children), place);
}

/**
 * Makes a button act only when it is let go after two seconds (5.3.2.6.6).
 * It gets `press` and `release`, for a key that stands in for it.
 */
export function delayed(element, action) {
  let timer = 0;
  const reset = () => {
    clearTimeout(timer);
    element.classList.remove("held", "armed");
  };
  element.press = () => {
    reset();
    element.classList.add("held");
    timer = setTimeout(() => element.classList.replace("held", "armed"), DELAY_MS);
  };
  element.release = () => {
    if (element.classList.contains("armed")) action();
    else if (element.classList.contains("held")) element.dispatchEvent(new Event("tooshort", { bubbles: true }));
    reset();
  };
  element.title = "Hold for 2 seconds";
  element.onpointerdown = () => element.disabled || element.press();
  element.onpointerup = element.release;
  element.onpointerleave = element.onpointercancel = reset;
  element.onkeydown = ({ key, repeat }) => key === "Enter" && !repeat && element.press();
  element.onkeyup = ({ key }) => key === "Enter" && element.release();
  return element;
}

/** It is disabled without an action. `name` is for a button that has no text. */
export function button(place, content, action, { delay = false, name, kind = "lifted" } = {}) {
  const element = placed(html("button", { class: kind, "aria-label": name, disabled: !action }, content), place);
  if (!action) return element;
  element.addEventListener("pointerdown", () => play("click"));
  if (delay) return delayed(element, action);
  element.onclick = element.release = () => action();
  return element;
}
