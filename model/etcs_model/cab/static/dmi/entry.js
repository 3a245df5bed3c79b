// A data entry window and its validation window (10.3, 10.4).

import { html } from "../dom.js";
import { area, button } from "./controls.js";
import { wording } from "./forms.js";
import { symbol } from "./symbols.js";
import { RIGHT, closeButton, grouped, listing, pageButtons, pageTitle, subWindow } from "./window.js";

const FIELDS_A_PAGE = 4;
const KEYS = 12;
const LETTERS = ["", "abc", "def", "ghi", "jkl", "mno", "pqrs", "tuv", "wxyz"];
const SAME_KEY_MS = 2000;

const keyPlace = (n) => [RIGHT + 102 * (n % 3), 200 + 50 * Math.floor(n / 3), 102, 50];
const shown = (field) => (Array.isArray(field.keys) ? wording(field) : grouped(field.value));

export class Entry {
  /** `submit` gets the values of the fields. `changed` is called when the window must be drawn again. */
  constructor(form, submit, changed) {
    Object.assign(this, { form, submit, changed });
    this.fields = form.fields.map((field) => ({ ...field, accepted: false }));
    this.verdict = null; // While the validation window is open: the answer in its field.
    this.choose(0);
  }

  /** Selects a field. What was keyed into the last and not accepted is lost. */
  choose(index) {
    Object.assign(this, { index, keyed: undefined, keyPage: 0, lastKey: null });
  }

  get field() {
    return this.fields[this.index];
  }

  get complete() {
    return this.keyed === undefined && this.fields.every(({ value }) => value !== undefined);
  }

  accept() {
    const value = this.keyed ?? this.field.value;
    if (value === undefined || value === "") return;
    Object.assign(this.field, { value, accepted: true });
    this.choose((this.index + 1) % this.fields.length);
    if (!this.form.whole) this.finish();
  }

  confirm() {
    if (this.form.validation) this.verdict = true;
    else this.finish();
  }

  validate() {
    if (this.verdict) this.finish();
    this.verdict = null;
  }

  finish() {
    this.submit(this.fields.map(({ value }) => value));
  }

  /** Pressing a key again within two seconds steps through its characters. */
  type(characters) {
    const text = this.keyed ?? "";
    const again =
      characters.length > 1 && this.lastKey?.characters === characters && performance.now() < this.lastKey.until;
    if (again) this.keyed = text.slice(0, -1) + characters[(characters.indexOf(text.at(-1)) + 1) % characters.length];
    else if (text.length < this.field.length) this.keyed = text + characters[0];
    else return;
    this.lastKey = { characters, until: performance.now() + SAME_KEY_MS };
  }

  erase() {
    this.keyed = (this.keyed ?? this.field.value ?? "").slice(0, -1);
    this.lastKey = null;
  }

  /** A key of the computer's keyboard. It tells whether it was for this window. */
  key(key) {
    const typable = this.verdict === null && { digits: /^\d$/, letters: /^[a-z\d]$/i }[this.field.keys];
    if (key === "Enter") {
      if (this.verdict !== null) this.validate();
      else if (this.form.whole && this.complete && this.fields.every((field) => field.accepted)) this.confirm();
      else this.accept();
    } else if (typable && key === "Backspace") this.erase();
    else if (typable && typable.test(key)) this.type(key);
    else return false;
    this.changed();
    return true;
  }

  /** Wraps a change as the action of a button. */
  does(change) {
    return () => {
      change();
      this.changed();
    };
  }

  draw(close, extras) {
    if (this.verdict !== null) return this.drawValidation();
    const { title, whole, echo } = this.form;
    const [page, pages] = [Math.floor(this.index / FIELDS_A_PAGE), Math.ceil(this.fields.length / FIELDS_A_PAGE)];
    const turnTo = (other) => this.does(() => this.choose(other * FIELDS_A_PAGE))();
    return subWindow(
      pageTitle(title, page, pages),
      { whole },
      this.fields.map((field, n) => Math.floor(n / FIELDS_A_PAGE) === page && this.drawField(field, n)),
      Array.isArray(this.field.keys) ? this.drawChoices() : this.drawKeys(),
      echo && this.drawEcho(),
      whole && area([0, 350, RIGHT, 50], { class: "centred" }, `${title} entry complete?`),
      whole &&
        button([0, 400, RIGHT, 50], "Yes", this.complete && this.does(() => this.confirm()), {
          kind: "yes",
          name: "Entry complete",
        }),
      closeButton(close),
      pageButtons(page, pages, turnTo),
      extras,
    );
  }

  drawField(field, index) {
    const selected = index === this.index;
    const keyed = selected && this.keyed !== undefined;
    const cursor = keyed && !Array.isArray(field.keys) && html("i", { class: "cursor" }, "_");
    const text = html("span", {}, shown(keyed ? { ...field, value: this.keyed } : field), cursor);
    const action = this.does(() => (selected ? this.accept() : this.choose(index)));
    const options = {
      name: `Field ${field.label}`,
      kind: `field ${selected ? "selected" : field.accepted ? "accepted" : ""}`,
    };
    if (!this.form.whole) return button([RIGHT, 50, 306, 50], text, action, options);
    const y = 50 * (index % FIELDS_A_PAGE);
    const label = area([RIGHT, y, 204, 50], { class: "label", onclick: !selected && action }, field.label);
    return [label, button([RIGHT + 204, y, 102, 50], text, action, options)];
  }

  drawKeys() {
    const key = (n, digit, letters = "") =>
      button(
        keyPlace(n),
        html("span", {}, digit, letters && html("small", {}, ` ${letters}`)),
        this.does(() => this.type(digit + letters)),
        { kind: "lifted digit", name: digit },
      );
    return [
      LETTERS.map((letters, n) => key(n, String(n + 1), this.field.keys === "letters" ? letters : "")),
      button(
        keyPlace(9),
        "Del",
        this.does(() => this.erase()),
      ),
      key(10, "0"),
      button(keyPlace(11), html("b", {}, "."), null),
    ];
  }

  drawChoices() {
    const { keys } = this.field;
    const size = keys.length > KEYS ? KEYS - 1 : KEYS;
    const turn = () => (this.keyPage = (this.keyPage + 1) % Math.ceil(keys.length / size));
    const key = ([label, value], n) =>
      button(keyPlace(n), label, value !== undefined && this.does(() => (this.keyed = value)));
    return [
      keys.slice(this.keyPage * size, (this.keyPage + 1) * size).map((each, n) => each && key(each, n)),
      size < KEYS && button(keyPlace(size), symbol("more"), this.does(turn), { name: "More" }),
    ];
  }

  drawEcho() {
    return listing(
      0,
      94,
      this.fields.map((field) => [field.label, shown(field), field.accepted]),
    );
  }

  drawValidation() {
    const answer = (n, label, verdict) =>
      button(
        keyPlace(n),
        label,
        this.does(() => (this.verdict = verdict)),
      );
    return subWindow(
      this.form.validation,
      { whole: true },
      button(
        [RIGHT, 0, 306, 50],
        this.verdict ? "Yes" : "No",
        this.does(() => this.validate()),
        { kind: "field selected", name: "Field Validation" },
      ),
      answer(6, "No", false),
      answer(7, "Yes", true),
      this.drawEcho(),
      closeButton(this.does(() => (this.verdict = null))),
    );
  }
}
