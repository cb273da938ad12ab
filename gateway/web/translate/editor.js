// The box that a translation is typed in. Its text changes only by the user's act: an answer can only change the offers.

import { fill, h, isBare } from "../dom.js";
import { degraded, failure } from "../notices.js";
import { LONGEST_SENTENCE, points, written } from "../text.js";
import { Offers } from "./offers.js";

const MOST_OFFERS = 7; // as in TransType: more saves few keystrokes, and takes longer to read
const LEAST_SCORE = 0.01; // higher shows a shorter list, and sometimes lacks the right word
const LETTER = /^[\p{L}\p{N}]/u;

export class Editor {
  #source = "";
  #prefix = null; // the text before the cursor that the offers are for
  #request = null;

  /** `onedit(text)` follows every change, and `ondone()` follows Enter. */
  constructor({ pair, glossaries }, { onedit, ondone }) {
    Object.assign(this, { glossaries, ondone });
    this.input = h("textarea", {
      ...written(pair.target),
      rows: 2,
      "aria-label": "Translation",
      "aria-autocomplete": "list",
      "aria-controls": "offers",
      "aria-describedby": "editor-keys",
      autocomplete: "off",
      enterkeyhint: "next",
      "data-home": true,
    });
    const mirror = h("div.mirror", { ...written(pair.target), "aria-hidden": "true" });
    this.offers = new Offers(pair.target, this.input, mirror, (text) => this.insert(text));
    this.element = h("div.editor", null, mirror, this.input, this.offers.element);
    this.trouble = h("div");
    this.input.addEventListener("input", () => {
      onedit(this.input.value);
      this.#follow();
    });
    for (const name of ["focus", "keyup", "click"]) this.input.addEventListener(name, () => this.#follow());
    this.input.addEventListener("blur", () => this.#reset());
    this.input.addEventListener("keydown", (event) => this.#press(event) && event.preventDefault());
  }

  open({ source, target }) {
    this.#source = source;
    this.input.value = target;
    this.input.setSelectionRange(target.length, target.length);
    this.#reset();
    if (target) this.#prefix = target; // a translation that is only being read needs no offers
    this.#follow();
  }

  /** At the cursor, as if typed, so that Undo takes it back. */
  insert(text) {
    this.input.focus();
    if (document.execCommand("insertText", false, text)) return;
    this.input.setRangeText(text, this.input.selectionStart, this.input.selectionEnd, "end");
    this.input.dispatchEvent(new Event("input"));
  }

  insertPhrase(text) {
    const { value, selectionStart, selectionEnd } = this.input;
    const before = /[^\s([«“„"'‘-]$/.test(value.slice(0, selectionStart)) ? " " : "";
    this.insert(before + text + (LETTER.test(value.slice(selectionEnd)) ? " " : ""));
  }

  replace(text) {
    this.input.select();
    this.insert(text);
  }

  /** True if the key was used. */
  #press(event) {
    if (event.isComposing) return false;
    this.#follow(); // the cursor may have moved since the last key came up
    const { chosen, wasMoved } = this.offers;
    if (chosen && event.key === "ArrowRight" && (event.ctrlKey || event.altKey) && this.#isAtEnd()) {
      this.insert(chosen.insert.match(/^\s*\S*/)[0]);
    } else if (event.key === "Enter") {
      if (chosen && wasMoved && isBare(event)) this.insert(chosen.insert);
      else this.ondone();
    } else if (!isBare(event)) {
      return false;
    } else if (event.key === "Escape") {
      this.#dismiss();
    } else if (chosen && event.key === "Tab") {
      this.insert(chosen.insert);
    } else if (chosen && (event.key === "ArrowDown" || event.key === "ArrowUp")) {
      this.offers.move(event.key === "ArrowDown" ? 1 : -1);
    } else {
      // A quick second Tab is meant for the offers on their way, not for the next control.
      return event.key === "Tab" && this.#request !== null;
    }
    return true;
  }

  #isAtEnd = () => this.input.selectionStart === this.input.value.length;

  /** The text before the cursor, or null where nothing could be put in: in a selection, or before a letter. */
  #currentPrefix() {
    const { value, selectionStart, selectionEnd } = this.input;
    const isOpen = selectionStart === selectionEnd && !LETTER.test(value.slice(selectionEnd));
    return isOpen && document.activeElement === this.input ? value.slice(0, selectionEnd) : null;
  }

  #follow() {
    const [prefix, old] = [this.#currentPrefix(), this.#prefix];
    if (prefix === old) return this.offers.show(this.offers.items);
    this.#prefix = prefix;
    // Until the answer comes, the offers that the user is typing through stay.
    const typed = prefix !== null && old !== null && prefix.startsWith(old) ? prefix.slice(old.length) : null;
    const alive = this.offers.items.filter(({ insert }) => typed && insert.startsWith(typed) && insert !== typed);
    this.#dismiss(alive.map((item) => ({ ...item, insert: item.insert.slice(typed.length) })));
    const fits = (text) => points(text).length <= LONGEST_SENTENCE;
    if (prefix !== null && fits(prefix) && fits(this.#source)) this.#ask(prefix);
  }

  async #ask(prefix) {
    const { signal } = (this.#request = new AbortController());
    const asked = { text: this.#source, prefix, limit: MOST_OFFERS, min_score: LEAST_SCORE, steady: true };
    const answer = await this.glossaries.obeying("v1/complete", asked, signal).catch((error) => ({ error }));
    if (signal.aborted) return;
    this.#request = null;
    const trouble = answer.error ? failure({ message: `No completions. ${answer.error.message}` }) : degraded(answer);
    // Redrawing the same words would have a screen reader repeat them at every key.
    if (this.trouble.textContent !== (trouble.textContent ?? "")) fill(this.trouble, trouble);
    if (!answer.error) this.offers.show(answer.completions);
  }

  #dismiss(remaining = []) {
    this.#request?.abort();
    this.#request = null;
    this.offers.show(remaining);
  }

  #reset() {
    this.#prefix = null;
    this.#dismiss();
  }
}
