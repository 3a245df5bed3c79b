// What each data entry window asks (11.3), and the action that it makes. The EVC checks the values.
//
// A form has a title, the `entry` that must be editable, fields and an `action`. A field has a label, a
// value, and as `keys` either "digits", "letters", or a list of [label, value] in which a gap is null.

import { loudspeaker } from "./sounds.js";
import { levelName } from "./symbols.js";

const numbered = (labels) => labels.map((label, value) => [label, value]);
const NO_YES = [null, null, null, null, null, null, ["No", false], ["Yes", true]];
const PERCENT = [20, 40, 50, 60, 80, 100].map((value) => [`${value} %`, value / 100]);
const LANGUAGES = [
  ["Deutsch", "de"],
  ["English", "en"],
  ["Français", "fr"],
  ["Nederlands", "nl"],
];
const AXLE_LOADS = numbered(["A", "HS17", "B1", "B2", "C2", "C3", "C4", "D2", "D3", "D4", "D4XL", "E4", "E5"]);
const GAUGES = [
  ["G1", 1],
  ["GA", 2],
  ["GB", 3],
  ["GC", 4],
  ["Out of GC", 0],
];

/** Table 41: the name, the brake position, NC_TRAIN, and NC_CDTRAIN of each member. */
const CATEGORIES = [
  ["PASS", "passenger_P", 4, [0, 2, 3]],
  ["TILT", "passenger_P", 4, [4, 5, 6, 7, 8, 9, 10]],
  ["FP", "freight_P", 1, [0, 1, 2, 3]],
  ["FG", "freight_G", 2, [0, 1, 2, 3]],
].flatMap(([name, brake_position, nc_train, cants]) =>
  cants.map((nc_cdtrain, n) => [`${name} ${n + 1}`, { brake_position, nc_train, nc_cdtrain }]),
);

const NID_RBC_VALUES = 2 ** 14;

const digits = (label, value, length) => ({
  label,
  keys: "digits",
  length,
  value: value === null || value === undefined ? undefined : String(value),
});
const single = (title, entry, field, action) => ({ title, entry, fields: [{ label: title, ...field }], action });

/** What a field shows for a value. */
export function wording({ keys, value }) {
  return Array.isArray(keys) ? keys.find((key) => key && key[1] === value)?.[0] : value;
}

export function trainFields(train) {
  const category = CATEGORIES.find(
    ([, each]) => each.brake_position === train.brake_position && each.nc_cdtrain === train.nc_cdtrain,
  );
  return [
    { key: "category", label: "Train category", keys: CATEGORIES, value: category?.[1] },
    { key: "length_m", ...digits("Length (m)", train.length_m, 4) },
    train.brake_percentage !== null && {
      key: "brake_percentage",
      ...digits("Brake percentage", train.brake_percentage, 3),
    },
    { key: "max_speed_kmh", ...digits("Max speed (km/h)", train.max_speed_kmh, 3) },
    { key: "m_axleloadcat", label: "Axle load category", keys: AXLE_LOADS, value: train.m_axleloadcat },
    { key: "airtight", label: "Airtight", keys: NO_YES, value: train.airtight },
    { key: "m_loadinggauge", label: "Loading gauge", keys: GAUGES, value: train.m_loadinggauge },
  ].filter(Boolean);
}

export function networkName(nid_mn) {
  return nid_mn.toString(16).padStart(6, "0").replaceAll("f", "");
}

/** Each is made from the display and from `known`, which holds the latest action of each kind. */
export const FORMS = {
  driver_id: (dmi, known) =>
    single(
      "Driver ID",
      "driver_id",
      { keys: "letters", length: 16, value: known.driver_id?.driver_id },
      ([driver_id]) => ({ driver_id }),
    ),

  running_number: (dmi, known) =>
    single(
      "Train running number",
      "running_number",
      digits("Train running number", known.running_number?.number, 8),
      ([number]) => ({ number }),
    ),

  level(dmi, known) {
    const offered = dmi.levels ?? [];
    const key = (level) => [`Level ${level}`, offered.find((each) => each.level === level)];
    const keys = [..."1230"]
      .map(key)
      .concat(offered.filter((each) => each.level === "NTC").map((each) => [levelName(each), each]));
    const proposed = dmi.level ?? known.level;
    const value = proposed && offered.find((each) => levelName(each) === levelName(proposed));
    return single("Level", "level", { keys, value }, ([choice]) => choice);
  },

  radio_network: (dmi) =>
    single(
      "Radio network ID",
      "radio_network",
      { keys: (dmi.networks ?? []).map((each) => [networkName(each), each]) },
      ([nid_mn]) => ({ nid_mn }),
    ),

  rbc_data(dmi, known) {
    const { nid_c = null, nid_rbc, number } = known.rbc_contact ?? {};
    return {
      title: "RBC data",
      entry: "rbc_contact",
      whole: true,
      fields: [
        digits("RBC ID", nid_c === null ? null : nid_c * NID_RBC_VALUES + nid_rbc, 8),
        digits("RBC phone number", number, 16),
      ],
      action: ([id, phone]) => ({
        nid_c: Math.floor(id / NID_RBC_VALUES),
        nid_rbc: id % NID_RBC_VALUES,
        number: phone,
      }),
    };
  },

  train_data(dmi, known) {
    const fields = trainFields(dmi.train_data ?? known.train_data ?? {});
    function action(values) {
      const entered = fields.map(({ key, keys }, n) => [key, keys === "digits" ? Number(values[n]) : values[n]]);
      const { category, ...others } = Object.fromEntries(entered);
      return { brake_percentage: null, ...category, ...others };
    }
    return {
      title: "Train data",
      entry: "train_data",
      whole: true,
      echo: true,
      validation: "Validate train data",
      fields,
      action,
    };
  },

  sr_limits: () => ({
    title: "SR speed / distance",
    entry: "sr_limits",
    whole: true,
    echo: true,
    fields: [digits("SR speed (km/h)", null, 3), digits("SR distance (m)", null, 6)],
    action: ([speed, distance]) => ({ speed_kmh: Number(speed), distance_m: Number(distance) }),
  }),

  adhesion: (dmi) =>
    single(
      "Adhesion",
      "adhesion",
      {
        keys: [
          ["Non slippery rail", false],
          ["Slippery rail", true],
        ],
        value: Boolean(dmi.slippery),
      },
      ([slippery]) => ({ slippery }),
    ),

  language: (dmi) =>
    single("Language", "language", { keys: LANGUAGES, value: dmi.language ?? "en" }, ([language]) => ({ language })),

  set_cover: () => cover("Set", (code) => ({ nid_vbcmk: code % 64, nid_c: (code >> 6) % 1024, days: code >> 16 })),

  remove_cover: () => cover("Remove", (code) => ({ nid_c: code % 1024, nid_vbcmk: (code >> 10) % 64, days: null })),

  volume: () => setting("Volume", loudspeaker.volume, (volume) => (loudspeaker.volume = volume)),

  brightness() {
    const { style } = document.documentElement;
    return setting("Brightness", Number(style.getPropertyValue("--brightness") || 1), (value) =>
      style.setProperty("--brightness", value),
    );
  },
};

function cover(verb, order) {
  return {
    title: `${verb} VBC`,
    entry: "cover",
    whole: true,
    echo: true,
    validation: `Validate ${verb.toLowerCase()} VBC`,
    fields: [digits("VBC code", null, 8)],
    action: ([code]) => order(Number(code)),
  };
}

/** A setting of the display itself, of which the EVC is not told. */
function setting(title, value, apply) {
  return single(title, null, { keys: PERCENT, value }, ([chosen]) => apply(chosen));
}
