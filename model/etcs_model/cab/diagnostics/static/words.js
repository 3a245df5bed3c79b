// Numbers and names as people read them.

const CAPITALS = /\b(eoa|svl|sbi|ebi|mrsp|sr|rbc|tsr|ma|stm|riu)\b/g;
const UNITS = [
  ["_at_m", "m"],
  ["_kmh", "km/h"],
  ["_m", "m"],
  ["_s", "s"],
];

export const number = (value, digits = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

export const metres = (value) => `${number(Math.round(value) + 0)} m`;

export function clock(seconds) {
  const tenths = Math.round(seconds * 10);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, "0")}`;
}

/** An identifier of the EVC in words. The names of the SRS, in capitals, stay as they are. */
export const spoken = (text) =>
  text
    .replace(/(?<=[a-z])_/g, " ")
    .replace(CAPITALS, (word) => (word === "svl" ? "SvL" : word.toUpperCase()))
    .replace(" -> ", " → ");

/** A named value of an event, as a label and a text with its unit. */
export function quantity([name, value]) {
  if (typeof value === "boolean") return [spoken(name), value ? "yes" : "no"];
  const [ending, unit] = UNITS.find(([each]) => name.endsWith(each)) ?? [];
  if (!unit || typeof value !== "number") return [spoken(name), spoken(String(value))];
  const label = spoken(name.slice(0, -ending.length)) + (ending === "_at_m" ? " at" : "");
  return [label, `${value.toLocaleString("en", { maximumFractionDigits: 2 })} ${unit}`];
}

/** Round values from `from` to `to`, about `count` of them. */
export function ticks(from, to, count) {
  const rough = (to - from) / Math.max(1, count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step + 0);
}

/** The stretches over which `valueOf` gives the same, each as its first sample and the one that ends it. */
export function runs(samples, valueOf) {
  const found = [];
  for (const sample of samples) {
    const last = found.at(-1);
    if (last) last.end = sample;
    if (!last || last.value !== valueOf(sample)) found.push({ value: valueOf(sample), start: sample, end: sample });
  }
  return found;
}

export const path = (points) => points.map(([x, y], n) => `${n ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
