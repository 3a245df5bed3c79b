// The wording of the system status messages (chapter 15).

const NOTICES = {
  balise_read_error: "Balise read error",
  trackside_malfunction: "Trackside malfunction",
  trackside_not_compatible: "Trackside not compatible",
  communication_error: "Communication error",
  network_registration_failed: "Radio network registration failed",
  train_rejected: "Train is rejected",
  unsuitable_loading_gauge: "Route unsuitable – loading gauge",
  unsuitable_axle_load: "Route unsuitable – axle load category",
  unsuitable_traction: "Route unsuitable – traction system",
  shunting_refused: "SH refused",
  shunting_not_answered: "SH request failed",
  train_data_changed: "Train data changed",
};

const RUNAWAY = "Runaway movement";
const BRAKES = {
  roll_away: RUNAWAY,
  reverse_movement: RUNAWAY,
  standstill: RUNAWAY,
  post_trip_distance: RUNAWAY,
  moved_during_train_data_entry: RUNAWAY,
  moved_during_sr_entry: RUNAWAY,
  reversing_distance: "RV distance exceeded",
  national_service_brake: "NTC brake demand",
  national_emergency_brake: "NTC brake demand",
  national_system_failed: "NTC failed",
};

const OVERRUN = "Unauthorized passing of EOA / LOA";
const TRIPS = {
  "end of authority passed": OVERRUN,
  "signal at danger passed": OVERRUN,
  "balise group not as linked": NOTICES.balise_read_error,
  "balise group not allowed in Staff Responsible": "SR stop order",
  "stop order for Staff Responsible": "SR stop order",
  "balise group not allowed in Shunting": "SH stop order",
  "stop order for Shunting": "SH stop order",
  "no movement authority at the level transition": "No MA received at level transition",
  "shunting selected during a national trip": NOTICES.shunting_refused,
  "trip by the national system": BRAKES.national_emergency_brake,
  "radio contact lost": NOTICES.communication_error,
  "Staff Responsible distance exceeded": "SR distance exceeded",
  "trackside system version not supported": NOTICES.trackside_not_compatible,
};

/** What has no wording above is shown in the EVC's own words. */
function sentence(name) {
  return name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
}

export function statusMessages(dmi) {
  const messages = [
    dmi.entering && `Entering ${dmi.mode}`,
    dmi.emergency_stop && "Emergency stop",
    dmi.trip_reason && (TRIPS[dmi.trip_reason] ?? sentence(dmi.trip_reason)),
    ...(dmi.notices ?? []).map((notice) => NOTICES[notice] ?? sentence(notice)),
    ...(dmi.brake_causes ?? []).map((cause) => BRAKES[cause]),
  ];
  return [...new Set(messages.filter(Boolean))];
}
