// The colours of the DMI (table 4), and those of pointer and gauge by supervision status (tables 8 and 9).

export const WHITE = "#ffffff";
export const BLACK = "#000000";
export const GREY = "#c3c3c3";
export const MEDIUM_GREY = "#969696";
export const DARK_GREY = "#555555";
export const DARK_BLUE = "#031122";
export const YELLOW = "#dfdf00";
export const ORANGE = "#ea9100";
export const RED = "#bf0002";
export const PASP_DARK = "#21314a";
export const PASP_LIGHT = "#294a6b";

const EXCESS = { overspeed: ORANGE, warning: ORANGE, intervention: RED };

/** Of the gauge beyond the permitted speed, or undefined while that part is not drawn. */
export function excessColour({ status }) {
  return EXCESS[status];
}

/** Between the target speed and the permitted speed. */
export function brakingColour({ status, pre_indication }) {
  return status === "normal" || pre_indication ? WHITE : YELLOW;
}

/** `limits` are those of the supervision: the pointer follows them even where the mode hides them. */
export function pointerColour(dmi, limits) {
  if (dmi.mode === "TR") return RED;
  if (!dmi.status) return GREY;
  const released = limits.monitoring === "RSM";
  const tooFast = dmi.speed_kmh > (released ? limits.release_kmh : limits.permitted_kmh);
  if (excessColour(dmi) && (tooFast || dmi.status !== "intervention")) return excessColour(dmi);
  if (released) return YELLOW;
  return dmi.speed_kmh >= (limits.target_kmh ?? Infinity) ? brakingColour(dmi) : GREY;
}
