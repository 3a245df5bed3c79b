// The menu windows (11.2) and the data view (11.5). A button is enabled when the EVC offers what it does.
//
// An item selects a `choice`, `opens` a window, or does an `action`; `needs` names the entry that must be
// editable for that. After an item that `closes`, the default window is shown.

import { button } from "./controls.js";
import { networkName, trainFields, wording } from "./forms.js";
import { symbol } from "./symbols.js";
import { RIGHT, closeButton, grouped, listing, pageButtons, pageTitle, subWindow } from "./window.js";

const ROWS_A_PAGE = 13;
const VOLTAGES = ["None", "AC 25 kV", "AC 15 kV", "DC 3 kV", "DC 1.5 kV", "DC 750 V"];

export const MENUS = {
  main: ({ mode }) => [
    "Main",
    [
      { label: "Start", choice: "start", closes: mode !== "SB" },
      { label: "Driver ID", opens: "driver_id", needs: "driver_id" },
      { label: "Train data", choice: "train_data" },
      null,
      { label: "Level", choice: "level" },
      { label: "Train running number", opens: "running_number", needs: "running_number" },
      mode === "SH"
        ? { label: "Exit Shunting", choice: "exit_shunting", delay: true }
        : { label: "Shunting", choice: "shunting", delay: true },
      { label: "Non-Leading", choice: "non_leading", delay: true },
      { label: "Maintain Shunting", choice: "continue_shunting", delay: true, closes: true },
    ],
  ],
  override: () => ["Override", [{ label: "EOA", choice: "override", closes: true }]],
  special: () => [
    "Special",
    [
      { label: "Adhesion", opens: "adhesion", needs: "adhesion" },
      { label: "SR speed / distance", choice: "sr_limits" },
      { label: "Train integrity", choice: "confirm_integrity", delay: true, closes: true },
    ],
  ],
  settings: () => [
    "Settings",
    [
      { label: "Language", picture: "language", opens: "language", needs: "language" },
      { label: "Volume", picture: "volume", opens: "volume" },
      { label: "Brightness", picture: "brightness", opens: "brightness" },
      { label: "System version", choice: "show_data", opens: "version" },
      { label: "Set VBC", opens: "set_cover", needs: "cover" },
      { label: "Remove VBC", opens: "remove_cover", needs: "cover" },
    ],
  ],
  rbc_contact: () => [
    "RBC contact",
    [
      { label: "Contact last RBC", choice: "last_rbc" },
      { label: "Use short number", action: { action: "rbc_contact" }, needs: "rbc_contact" },
      { label: "Enter RBC data", opens: "rbc_data", needs: "rbc_contact" },
      { label: "Radio Network ID", choice: "radio_network", delay: true },
    ],
  ],
};

/** No button is enabled while an acknowledgement is asked for. */
export function enabled({ choice, needs }, { offered = [], editable = [], acknowledge }) {
  return !acknowledge && (!choice || offered.includes(choice)) && (!needs || editable.includes(needs));
}

export function drawMenu(name, dmi, press, close) {
  const [title, items] = MENUS[name](dmi);
  const waiting =
    name === "main" && dmi.mode === "SB" && !dmi.acknowledge && !items.some((item) => item && enabled(item, dmi));
  const buttons = items.map((item, n) => {
    const place = [RIGHT + 153 * (n % 2), 50 + 50 * Math.floor(n / 2), 153, 50];
    return (
      item &&
      button(place, symbol(item.picture) ?? item.label, enabled(item, dmi) && (() => press(item)), {
        name: item.label,
        delay: item.delay,
      })
    );
  });
  return subWindow(title, { waiting }, buttons, closeButton(close));
}

function dataRows({ driver_id, running_number, train, network, rbc, axles, traction_systems = [], covers = [] }) {
  const first = [
    ["Driver ID", grouped(driver_id)],
    [],
    ["Train running number", grouped(running_number)],
    [],
    ...trainFields(train ?? {}).map((field) => [field.label, wording(field)]),
  ];
  const others = [
    ["Axles", axles],
    ...traction_systems.map(({ m_voltage }) => ["Traction system", VOLTAGES[m_voltage]]),
    [],
    ["Radio network ID", network === undefined ? "" : networkName(network)],
    ["RBC ID", grouped(String(rbc?.identity ?? ""))],
    ["RBC phone number", grouped(rbc?.number ?? "")],
    [],
    ...covers.map(([country, marker], n) => [`VBC #${n + 1}`, `${country} / ${marker}`]),
  ];
  const pages = [first];
  while (others.length) pages.push(others.splice(0, ROWS_A_PAGE));
  return pages;
}

export function drawDataView(data, page, turnTo, close) {
  const pages = dataRows(data);
  const title = pageTitle("Data view", page, pages.length);
  return subWindow(
    title,
    {},
    listing(RIGHT, 44, pages[page] ?? []),
    closeButton(close),
    pageButtons(page, pages.length, turnTo),
  );
}

export function drawVersion({ system_version: version }, close) {
  return subWindow(
    "System version",
    {},
    listing(RIGHT, 44, [["Operated system version", version && `${version.x}.${version.y}`]]),
    closeButton(close),
  );
}
