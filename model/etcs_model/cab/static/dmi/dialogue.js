// Which sub-level window is open (8.5, 11.7). The EVC's requests open and close windows, as the driver does.

import { html, redrawn } from "../dom.js";
import { button } from "./controls.js";
import { Entry } from "./entry.js";
import { FORMS } from "./forms.js";
import { MENUS, drawDataView, drawMenu, drawVersion, enabled } from "./menus.js";
import { symbol } from "./symbols.js";
import { RIGHT } from "./window.js";

/** Gives the windows, the function that brings them up to date, and one that takes a key of the keyboard. */
export function createDialogue(act) {
  const [selection, opened] = [html("div"), html("div")];
  const select = (choice) => act({ action: "select", choice });
  const entered = {};
  let frame = { dmi: {} };
  let stack = []; // Of { name, entry, asked }, the parents first. The EVC has `asked` for a window, or the driver.
  let awaited = null; // The window whose entry the EVC has yet to answer.
  let dataPage = 0;
  let revision = 0;
  let pressed = null; // { window }, while a finger is down.

  function changed() {
    revision++;
    show();
  }

  function open(name, asked = false) {
    const window = { name, asked };
    if (name in FORMS) {
      const stored = Object.fromEntries((frame.dmi.to_revalidate ?? []).map((each) => [each.action, each]));
      const form = FORMS[name](frame.dmi, { ...frame.papers, ...entered, ...stored });
      window.entry = new Entry(form, (values) => submit(window, form.action(values)), changed);
    }
    stack.push(window);
    revision++;
  }

  function submit(window, values) {
    const kind = window.entry.form.entry;
    if (kind === null) {
      stack.pop();
    } else if (!awaited) {
      awaited = { window, action: { ...values, action: kind }, answered: frame.answered };
      act(awaited.action);
    }
  }

  function press(item) {
    if (item.choice) select(item.choice);
    if (item.action) act(item.action);
    if (item.opens) open(item.opens);
    if (item.closes) stack = [];
    changed();
  }

  function close() {
    stack.pop();
    changed();
  }

  function follow(before, dmi) {
    if (awaited && frame.answered !== awaited.answered) {
      if (!frame.refusal) {
        entered[awaited.action.action] = awaited.action;
        stack = stack.filter((window) => window !== awaited.window || window.asked);
      }
      awaited = null;
    }
    const interrupted = dmi.mode !== before.mode || (dmi.acknowledge && dmi.acknowledge !== before.acknowledge);
    if (interrupted || dmi.enter !== before.enter) {
      const parents = interrupted ? [] : stack.filter((window) => ["main", "special"].includes(window.name));
      stack = dmi.mode === "SB" && !dmi.acknowledge ? [{ name: "main" }] : parents;
      if (dmi.enter) open(dmi.enter, true);
    }
    stack = stack.filter(({ entry, asked }) => asked || !entry?.form.entry || dmi.editable?.includes(entry.form.entry));
    if (before.data && !dmi.data) stack = stack.filter(({ name }) => name !== "version");
    if (!dmi.data) dataPage = 0;
  }

  /** An acknowledgement must not lie under a window that covers the whole display. */
  function top() {
    const window = stack.at(-1);
    return window?.entry && frame.dmi.acknowledge ? undefined : window;
  }

  function drawWindow(dmi) {
    const window = top();
    if (dmi.data) {
      const hide = () => select("hide_data");
      const turnTo = (page) => {
        dataPage = page;
        changed();
      };
      return window?.name === "version" ? drawVersion(dmi.data, hide) : drawDataView(dmi.data, dataPage, turnTo, hide);
    }
    if (!window) return null;
    const leave = window.asked ? dmi.offered?.includes("cancel_entry") && (() => select("cancel_entry")) : close;
    if (window.name === "version") return drawVersion({}, leave);
    if (window.name in MENUS) return drawMenu(window.name, dmi, press, leave);
    const extras = window.name === "driver_id" &&
      window.asked && [
        button([RIGHT + 142, 400, 82, 50], "TRN", () => press({ opens: "running_number" })),
        button([RIGHT + 224, 400, 82, 50], symbol("settings"), () => press({ opens: "settings" }), {
          name: "Settings",
        }),
      ];
    return window.entry.draw(leave, extras);
  }

  const drawOpened = redrawn(opened, drawWindow);
  const drawSelection = redrawn(selection, (shown, dataOffered) => {
    const items = [
      ["Main", "Main", { opens: "main" }],
      ["Override", "Over-\nride", { opens: "override" }],
      ["Data view", "Data\nview", dataOffered && { choice: "show_data" }],
      ["Special", "Spec", { opens: "special" }],
      ["Settings", symbol("settings"), { opens: "settings" }],
    ];
    return (
      shown &&
      items.map(([name, label, item], n) =>
        button([580, 15 + 50 * n, 60, 50], label, item && (() => press(item)), { name }),
      )
    );
  });

  function show() {
    opened.inert = Boolean(awaited); // A key would land in a window that is about to close.
    if (pressed && pressed.window === top()) return; // A button that is drawn anew loses its click.
    const { mode, offered, editable, acknowledge, data } = frame.dmi;
    drawSelection(Boolean(mode) && !top() && !data, enabled({ choice: "show_data" }, { offered }));
    drawOpened({ mode, offered, editable, acknowledge, data }, top()?.name, revision);
  }

  for (const ending of ["pointerup", "pointercancel"]) {
    addEventListener(ending, () => {
      pressed = null;
      setTimeout(show);
    }, true);
  }

  return {
    element: html("div", { onpointerdown: () => (pressed = { window: top() }) }, selection, opened),
    draw(next) {
      const before = frame.dmi;
      frame = next;
      follow(before, frame.dmi);
      show();
    },
    key: (key) => !frame.dmi.data && Boolean(top()?.entry?.key(key)),
  };
}
