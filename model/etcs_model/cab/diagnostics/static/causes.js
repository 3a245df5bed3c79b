// Why: the last change of mode, brake command and rejection, each with its clause and values.

import { html, redrawn } from "/dom.js";
import { clock, metres, quantity, spoken } from "./words.js";

const TOPICS = { mode: "Last mode change", brake: "Last brake", rejection: "Last rejection" };

export const valueList = (values) =>
  html(
    "dl",
    { class: "values" },
    values.map(quantity).map(([label, text]) => html("div", {}, html("dt", {}, label), html("dd", {}, text))),
  );

function explanation(topic, { time_s, at_m, kind, clause, detail, rule, values, beside }, seek) {
  const when = `${clock(time_s)} · ${metres(at_m)}`;
  const what =
    topic === "brake" ? `${spoken(kind)}: ${detail}` : topic === "mode" ? detail.replace(/ \[.*/, "") : detail;
  return [
    html(
      "div",
      { class: "bar" },
      html("h2", {}, TOPICS[topic]),
      seek
        ? html("button", { class: "link", title: "Go there", onclick: () => seek(time_s) }, when)
        : html("span", { class: "faint" }, when),
    ),
    html(
      "p",
      { class: "what" },
      html("b", {}, spoken(what)),
      html("span", { class: "clause", title: `etcs show ${clause}` }, clause),
    ),
    rule && html("p", { class: "rule" }, rule),
    valueList(
      values.filter(([name]) => !rule || name !== "condition").sort((a, b) => (a[1] === false) - (b[1] === false)),
    ),
    beside.length > 0 && html("p", { class: "rule" }, `In the same cycle: ${beside.map(spoken).join("; ")}`),
  ];
}

export function createCauses(parent, seek) {
  const cards = Object.entries(TOPICS).map(([topic, title]) => {
    const card = parent.appendChild(html("section", { id: `last-${topic}`, class: topic }));
    const nothing = () =>
      html("div", { class: "bar" }, html("h2", {}, title), html("span", { class: "faint" }, "none so far"));
    return [topic, redrawn(card, (cause) => (cause ? explanation(topic, cause, seek) : nothing()))];
  });
  return { draw: (causes) => cards.forEach(([topic, draw]) => draw(causes[topic])) };
}
