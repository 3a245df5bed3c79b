// The log, latest first, and the decoded fields of the row that is chosen.

import { html, setText } from "/dom.js";
import { valueList } from "./causes.js";
import { ask } from "./requests.js";
import { clock, metres, spoken } from "./words.js";

const FILTERS = {
  All: () => true,
  Messages: (row) => row.bits,
  Decisions: (row) => row.clause && !row.bits,
  Trouble: (row) => row.alarming,
};
const ARROWS = { in: "↓", out: "↑" };
const SOURCES = {
  euroradio: "link",
  balise_group: "group",
  service_brake: "brake",
  emergency_brake: "brake",
  internal_error: "error",
};

function fields({ sections, warnings }, { hex }) {
  const field = ([depth, name, raw, meaning]) =>
    html(
      "tr",
      {},
      html("td", { class: `depth-${Math.min(depth, 3)}` }, name),
      html("td", {}, raw),
      html("td", {}, meaning),
    );
  return [
    warnings.map((warning) => html("p", { class: "warning" }, warning)),
    html(
      "table",
      {},
      html("colgroup", {}, html("col"), html("col"), html("col")),
      sections.map(({ title, clause, rows }) => [
        html("tr", {}, html("th", { colspan: 3 }, title, html("span", { class: "clause" }, clause))),
        rows.map(field),
      ]),
    ),
    html("p", { class: "hex" }, hex),
  ];
}

function createDetail(panel, follow) {
  const [when, button, body] = [".faint", "button", ".scroll"].map((part) => panel.querySelector(part));
  let [wanted, shown, busy] = [undefined, null, false];
  button.onclick = follow;

  async function contentOf(row) {
    if (!row) return html("p", { class: "faint" }, "Choose a row of the log.");
    if (row.bits)
      return ask("decode", row.bits).then(
        (found) => fields(found, row.bits),
        (error) => html("p", { class: "warning" }, error.message),
      );
    return [
      html(
        "p",
        { class: "what" },
        html("b", {}, textOf(row)),
        row.clause && html("span", { class: "clause" }, row.clause),
      ),
      valueList(row.values ?? []),
    ];
  }

  async function refresh() {
    busy = true;
    while (wanted?.key !== shown?.key || shown === null) {
      const row = (shown = wanted);
      body.replaceChildren(html("div", {}, await contentOf(row)));
      setText(when, row ? `${clock(row.time_s)} · ${metres(row.at_m)}` : "");
    }
    busy = false;
  }

  return (row, pinned) => {
    wanted = row;
    button.hidden = !pinned;
    if (!busy) refresh();
  };
}

function textOf({ text, clause, bits, packets }) {
  if (packets) return `${text} · packet${packets.length > 1 ? "s" : ""} ${packets.join(" ")}`;
  return clause && !bits ? spoken(text) : text;
}

export function createLog(panel, detailPanel) {
  const list = panel.querySelector("ol");
  let [plan, rows, filter, pinned, items] = [null, [], "All", null, new Map()];
  const detail = createDetail(detailPanel, () => choose(null));
  const buttons = Object.keys(FILTERS).map((name) =>
    html("button", { onclick: () => ((filter = name), show()) }, name),
  );
  panel.querySelector("nav").append(...buttons);

  const item = (row) =>
    html(
      "li",
      { class: `${row.source} ${row.alarming ? "alarming" : ""} ${row.bits ? "bits" : ""}` },
      html(
        "button",
        { title: textOf(row), onclick: () => choose(row) },
        html("time", {}, clock(row.time_s)),
        html(
          "span",
          { class: "source" },
          `${ARROWS[row.way] ?? ""} ${SOURCES[row.source] ?? row.source} ${row.connection ?? ""}`,
        ),
        html("span", { class: "text" }, textOf(row)),
        html("span", { class: "faint" }, row.clause),
      ),
    );

  function choose(row) {
    pinned = row;
    show();
  }

  /** Rows that stay keep their elements, and so their place under the pointer. */
  function show() {
    const chosen = pinned ?? rows.findLast((row) => row.packets && row.way === "in");
    const next = new Map(rows.filter(FILTERS[filter]).map((row) => [row.key, items.get(row.key) ?? item(row)]));
    for (const [key, element] of items) if (!next.has(key)) element.remove();
    let below = null;
    for (const [key, element] of next) {
      if (!element.isConnected) list.insertBefore(element, below);
      element.classList.toggle("chosen", key === chosen?.key);
      below = element;
    }
    items = next;
    for (const button of buttons) button.classList.toggle("on", button.textContent === filter);
    detail(chosen, Boolean(pinned));
  }

  /** A new plan comes with another train or another session, whose rows have the same keys. */
  function draw(next, newPlan) {
    if (newPlan !== plan) {
      [plan, rows, pinned] = [newPlan, [], null];
      show();
    }
    if (next === rows) return;
    rows = next;
    show();
  }

  return { draw };
}
