// The sounds of chapter 14, as tones of our own, and the changes of the display that call for them.

/** Pitch in Hz and length in seconds of each note. Pitch 0 is a rest. */
const TUNES = {
  click: [[1800, 0.015]],
  info: [
    [880, 0.09],
    [1175, 0.16],
  ],
  overspeed: [
    [1047, 0.14],
    [0, 0.04],
    [1047, 0.14],
    [0, 0.04],
    [784, 0.3],
  ],
  warning: [
    [1319, 0.15],
    [988, 0.15],
    [1319, 0.15],
    [988, 0.15],
  ],
};
const WARNING_MS = 600;
const LOUDEST = 0.3;

export const loudspeaker = { volume: 0.5, muted: false };
let audio = null;

/** Browsers allow sound only once the page has been touched. Each sound is also an event of the document. */
export function play(name) {
  document.dispatchEvent(new CustomEvent("sound", { detail: name }));
  if (loudspeaker.muted || navigator.userActivation?.hasBeenActive === false) return;
  audio ??= new AudioContext();
  let start = audio.currentTime;
  for (const [frequency, length] of TUNES[name]) {
    if (frequency) {
      const tone = new OscillatorNode(audio, { type: "triangle", frequency });
      const envelope = new GainNode(audio, { gain: 0 });
      envelope.gain.setTargetAtTime(LOUDEST * loudspeaker.volume, start, 0.002);
      envelope.gain.setTargetAtTime(0, start + 0.7 * length, 0.08 * length);
      tone.connect(envelope).connect(audio.destination);
      tone.start(start);
      tone.stop(start + length);
    }
    start += length;
  }
}

/** Gives a function to call with each display, its monitoring, and its texts of the first group. */
export function createSounds() {
  let before = null;
  let siren = 0;
  return (dmi, monitoring, important, silent) => {
    const now = { ...dmi, monitoring, important };
    const warning = dmi.status === "warning" && !silent;
    if (warning && !siren) {
      play("warning");
      siren = setInterval(() => play("warning"), WARNING_MS);
    } else if (!warning) {
      siren = clearInterval(siren);
    }
    if (before && dmi.mode) {
      const overspeed = dmi.status === "overspeed" && ["normal", "indication"].includes(before.status);
      if (overspeed && monitoring === "TSM" && !dmi.pre_indication) play("overspeed");
      const news =
        (dmi.acknowledge && dmi.acknowledge !== before.acknowledge) ||
        (dmi.status && monitoring === "TSM" && before.monitoring === "CSM") ||
        (before.braking && !dmi.braking && !before.acknowledge) ||
        important.some((text) => !before.important.includes(text));
      if (news) play("info");
    }
    before = now;
  };
}
