// The operator's desk: routes, emergency stops and faults.

import { html } from "/dom.js";

const FAULTS = {
  "Miss the next balise group": { do: "miss_balise" },
  "Miss one balise of it": { do: "miss_balise", balise: 1 },
  "Corrupt the next group": { do: "corrupt_balise" },
  "Lose the next message": { do: "lose_message" },
  "Delay it by 10 s": { do: "delay_message", delay_s: 10 },
  "Repeat it": { do: "repeat_message" },
  "Let the next overtake it": { do: "reorder_messages" },
  "Corrupt it": { do: "corrupt_message" },
  "Radio outage of 60 s": { do: "radio_outage", for_s: 60 },
  "Lose train integrity": { do: "lose_integrity" },
};
const VEHICLE_FAULTS = {
  "Odometer over-reads 5 %": { do: "odometry_drift", percent: 5 },
  "Service brake fails": { do: "fail_service_brake" },
  "Safety fault in the EVC": { do: "fail_evc" },
};

const options = (names) => names.map((name) => html("option", { value: name }, name));

/** `operate` gets each order, in the form of a scenario's event. */
export function createOrders(operate) {
  const panel = document.getElementById("orders");
  let [plan, train] = [];
  const signal = html("select", { id: "signal", "aria-label": "Signal" });
  const via = html("select", { id: "via", "aria-label": "Track" });
  const kind = html(
    "select",
    { id: "kind", "aria-label": "Kind of route" },
    ["normal", "on_sight", "shunting"].map((value) => html("option", { value }, value.replace("_", " "))),
  );
  const fault = html("select", { id: "fault", "aria-label": "Fault" });
  const button = (label, order, attributes) =>
    html("button", { ...attributes, onclick: () => operate(order()) }, label);
  const row = (...children) => html("div", { class: "row" }, children);

  const routes = html(
    "fieldset",
    {},
    row(signal, kind, via),
    row(
      button("Set route", () => ({ do: "set_route", signal: signal.value, kind: kind.value, via: via.value })),
      button("Cancel route", () => ({ do: "cancel_route", signal: signal.value })),
      button("Auto", () => ({ do: "set_automatic", signal: signal.value }), {
        title: "Set its routes for approaching trains",
      }),
    ),
  );
  const stops = html(
    "fieldset",
    {},
    row(
      button("Emergency stop", () => ({ do: "emergency_stop", train }), { class: "danger" }),
      button("Revoke", () => ({ do: "revoke_emergency_stop", train })),
    ),
  );
  const faults = html(
    "fieldset",
    {},
    row(
      fault,
      button("Inject", () => FAULTS[fault.value] ?? VEHICLE_FAULTS[fault.value]),
    ),
  );
  const remark = html("span", { class: "faint" });
  panel.append(html("div", { class: "bar" }, html("h2", {}, "Operator"), remark), routes, stops, faults);
  panel.hidden = false;

  function draw(newPlan, frame) {
    train = frame.train;
    faults.disabled = frame.presence !== "running";
    if (newPlan === plan) return;
    plan = newPlan;
    const signals = frame.trackside?.signals.map((each) => each.name) ?? [];
    const tracks = plan.tracks?.map((each) => each.name) ?? [];
    signal.replaceChildren(...options(signals));
    via.replaceChildren(...options(["main", ...tracks]));
    via.hidden = !tracks.length;
    fault.replaceChildren(...options(Object.keys({ ...(frame.trackside && FAULTS), ...VEHICLE_FAULTS })));
    routes.hidden = stops.hidden = !frame.trackside;
    routes.disabled = !signals.length;
    stops.disabled = !plan.zones?.some((zone) => zone.rbc !== null);
    remark.textContent = !frame.trackside
      ? "a recorded line has no routes"
      : stops.disabled
        ? "no RBC on this line"
        : "";
  }

  return { draw, pickSignal: (name) => (signal.value = name) };
}
