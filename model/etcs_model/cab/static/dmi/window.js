// The parts that all sub-level windows have (10.2, 10.3.5).

import { html } from "../dom.js";
import { area, button } from "./controls.js";
import { symbol } from "./symbols.js";

/** Where the areas D, F and G begin. Places in a window count from its top edge. */
export const RIGHT = 334;

/** A window over D, F and G, or with `whole` over all of the display. */
export function subWindow(title, { whole = false, waiting = false }, ...children) {
  const heading = area(
    whole ? [0, 0, RIGHT, 24] : [RIGHT, 0, 306, 24],
    { class: "title" },
    title,
    waiting && symbol("hourglass"),
  );
  const ground = area(whole ? [0, 0, 640, 450] : [RIGHT, 0, 306, 450], { class: "ground" });
  return area(
    [0, 15, 640, 450],
    { class: whole ? "window whole" : "window", role: "dialog", "aria-label": title },
    ground,
    heading,
    children,
  );
}

export function closeButton(close) {
  return button([RIGHT, 400, 82, 50], symbol("close"), close, { name: "Close" });
}

export function pageTitle(title, page, pages) {
  return pages > 1 ? `${title} (${page + 1}/${pages})` : title;
}

export function pageButtons(page, pages, turnTo) {
  return (
    pages > 1 && [
      button([RIGHT + 82, 400, 82, 50], symbol("previous"), page > 0 && (() => turnTo(page - 1)), { name: "Previous" }),
      button([RIGHT + 164, 400, 82, 50], symbol("next"), page + 1 < pages && (() => turnTo(page + 1)), {
        name: "Next",
      }),
    ]
  );
}

/** Long data in groups of four, and lines of eight (5.1.5). */
export function grouped(data = "") {
  const line = (part) => (part.length > 5 ? `${part.slice(0, 4)} ${part.slice(4)}` : part);
  return (data.match(/.{1,8}/g) ?? []).map(line).join("\n");
}

/** Rows of [label, value, bright] that meet at x = 204 (10.3.3, 10.5.1). An empty row parts two topics. */
export function listing(x, y, rows) {
  const row = ([label, value, bright]) =>
    html("p", { class: bright && "accepted" }, html("span", {}, label), html("span", {}, value));
  return area([x, y, 306, 400 - y], { class: "listing" }, rows.map(row));
}
