// Areas E5 to E11: the text messages (8.2.3.4).

import { html, redrawn } from "../dom.js";
import { area, button } from "./controls.js";
import { statusMessages } from "./messages.js";
import { symbol } from "./symbols.js";

const LIST = [54, 365, 234, 100];
const LINE = 20;

/** Gives the area, and the function that brings it up to date. That gives the texts of the first group. */
export function createTexts(acknowledge, scrolled) {
  const list = area(LIST, { id: "texts", class: "sunk texts", role: "log" });
  const buttons = html("div");
  let appeared = new Map();
  let count = 0;

  const drawButtons = redrawn(buttons, (asks) => [
    asks && button(LIST, null, () => acknowledge("text"), { name: "Acknowledge text", kind: "flat ack" }),
  ]);
  function scroll(up) {
    list.scrollBy(0, up ? -LINE : LINE);
    scrolled(up);
  }
  const arrows = html("div");
  const drawArrows = redrawn(arrows, (up, down) => [
    button([288, 365, 46, 50], symbol("up"), up && (() => scroll(true)), { name: "Scroll up" }),
    button([288, 415, 46, 50], symbol("down"), down && (() => scroll(false)), { name: "Scroll down" }),
  ]);
  const showArrows = () => drawArrows(list.scrollTop > 1, list.scrollTop + list.clientHeight < list.scrollHeight - 1);
  list.onscroll = showArrows;

  const drawList = redrawn(list, (messages) => {
    queueMicrotask(() => {
      list.scrollTop = 0;
      showArrows();
    });
    return messages.map(({ text, important, time }) =>
      html("p", {}, html("time", {}, time), html(important ? "b" : "span", {}, text)),
    );
  });

  function draw(dmi) {
    const shown = [...statusMessages(dmi).map((text) => ({ text, important: true })), ...(dmi.texts ?? [])];
    const fresh = () => ({ time: dmi.local_time?.slice(11, 16) ?? "", order: count++ });
    appeared = new Map(shown.map(({ text }) => [text, appeared.get(text) ?? fresh()]));
    const messages = shown.map((each) => ({ ...each, ...appeared.get(each.text) }));
    const question = messages.find((each) => each.to_acknowledge);
    const listed = messages
      .filter((each) => !each.to_acknowledge)
      .sort((a, b) => b.important - a.important || b.order - a.order);
    const asking = dmi.acknowledge === "text" && question;
    drawList(asking ? [{ ...question, important: false }] : listed);
    drawButtons(Boolean(asking));
    return messages.filter((each) => each.important).map((each) => each.text);
  }

  return { element: html("div", {}, list, arrows, buttons), draw };
}
