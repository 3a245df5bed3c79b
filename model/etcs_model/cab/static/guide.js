// The line under the display, which tells a newcomer what the EVC is waiting for.

const ENTRIES = {
  driver_id: "Key in a driver ID, then touch the grey field or press Enter.",
  level: "Choose the level, then touch the grey field or press Enter.",
  rbc_contact: "Choose how to call the RBC. “Enter RBC data” has this line's number ready.",
  train_data: "The train's data is filled in. Touch Yes, then the grey Yes field to validate it.",
};
const MODES = {
  TR: "The train is tripped. When it stands, the trip can be acknowledged.",
  SF: "The EVC has failed. Switch the power off and on.",
  IS: "The EVC is isolated, and supervises nothing.",
};

function advice({ dmi, desk, truth }) {
  const offered = dmi.offered ?? [];
  if (desk.lever === null) return "The automatic driver is driving. Move the lever to take over.";
  if (dmi.acknowledge === "staff_responsible") return "Hold the flashing symbol, or Space, for 2 seconds.";
  if (dmi.acknowledge) return "Acknowledge: touch the flashing frame, or press Space.";
  if (dmi.enter) return ENTRIES[dmi.enter] ?? "Key in the value, then touch the grey field or press Enter.";
  if (dmi.mode === "SB" && offered.includes("start")) return "Select Start in the Main window.";
  if (dmi.mode === "SB") return offered.includes("train_data") ? "Select Train data in the Main window." : "";
  if (dmi.mode === "PT") return "Set back a little if you need to, then select Start in the Main window.";
  if (truth.speed_mps) return "";
  if (desk.signals.controller === undefined) return "Choose a direction.";
  return desk.lever <= 0 ? "Push the lever up, or press ↑, to drive." : "";
}

export function guidance(frame) {
  if (frame.presence === "waiting") return "This train has yet to come onto the line.";
  if (frame.presence === "left") return "This train has come to the end of the line, and has been taken off.";
  if (frame.collided) return "This train has run into another.";
  if (frame.desk.signals.powered === false) return "The power is off.";
  if (frame.commands.isolated) return MODES.IS;
  if (!frame.desk.signals.cab) return "The desk is closed.";
  if (frame.pace.paused) return "Paused. What you do takes effect with the next cycle.";
  return (!frame.dmi.acknowledge && MODES[frame.dmi.mode]) || advice(frame);
}
