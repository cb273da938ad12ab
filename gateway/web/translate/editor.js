// The box that a translation is typed in. Its text changes only by the user's act: an answer can
// only change the offers and the marks.

import { fill, h, isBare, isComposing } from "../dom.js";
import { isRightToLeft, isUnspaced, wordsOf } from "../languages.js";
import { announce, degraded } from "../notices.js";
import { Region } from "../region.js";
import { closingOf, missingTags, tagSpans } from "../tags.js";
import { fitsSentence, marked, points, written } from "../text.js";
import { Offers } from "./offers.js";

const MOST_OFFERS = 7; // as in TransType: more saves few keystrokes, and takes longer to read
const LEAST_SCORE = 0.01; // higher shows a shorter list, and sometimes lacks the right word
const LETTER = /^[\p{L}\p{N}]/u;
const NO_SPACE_AFTER = /(^|[\s([«“„"'‘-]|<[^/<>][^<>]*>)$/;

export class Editor {
  trouble = new Region();
  #segment = { source: "", tags: [] };
  #prefix = null; // the text before the cursor that the offers are for
  #request = null;
  #isComposing = false;

  /** `onedit(text)` follows every change, `onsettle()` one that is not half composed. */
  constructor(bench, { onedit, onsettle, ondone }) {
    Object.assign(this, { bench, ondone });
    this.language = bench.pair.target;
    this.input = h("textarea", {
      ...written(this.language),
      rows: 2,
      "aria-label": "Translation",
      "aria-autocomplete": "list",
      "aria-controls": "offers",
      "aria-describedby": "editor-keys",
      autocomplete: "off",
      enterkeyhint: "next",
      "data-home": true,
    });
    const layer = () => h("div.mirror", { ...written(this.language), "aria-hidden": "true" });
    const mirror = layer();
    this.marks = layer();
    this.offers = new Offers(this.language, this.input, mirror, (text) => this.insert(text));
    this.element = h("div.editor", null, this.marks, mirror, this.input, this.offers.element);
    const listen = (name, listener) => this.input.addEventListener(name, listener);
    listen("input", () => {
      onedit(this.input.value);
      this.mark([]);
      this.#follow();
      if (!this.#isComposing) onsettle();
    });
    listen("compositionstart", () => {
      this.#isComposing = true;
      this.#reset();
    });
    listen("compositionend", () => {
      this.#isComposing = false;
      this.#follow();
      onsettle();
    });
    for (const name of ["focus", "keyup", "click"]) listen(name, () => this.#follow());
    listen("blur", () => this.#reset());
    listen("keydown", (event) => this.#press(event) && event.preventDefault());
  }

  open(segment) {
    const { target } = (this.#segment = segment);
    this.input.value = target;
    this.input.setSelectionRange(target.length, target.length);
    this.mark([]);
    this.#reset();
    if (target) this.#prefix = target; // a translation that is only being read needs no offers
    this.#follow();
  }

  /** Shades the tags, and underlines these [start, end] spans. */
  mark(faults) {
    const { value } = this.input;
    const wrap = (part, span) => h(span[2] ? "span.shaded" : "span.fault", null, part);
    fill(this.marks, marked(value, [...faults, ...tagSpans(value, this.#segment.tags)], { wrap }));
  }

  /** At the cursor, as if typed, so that Undo takes it back. */
  insert(text) {
    this.input.focus();
    if (document.execCommand(text ? "insertText" : "delete", false, text)) return;
    this.input.setRangeText(text, this.input.selectionStart, this.input.selectionEnd, "end");
    this.input.dispatchEvent(new Event("input"));
  }

  insertPhrase(text) {
    if (isUnspaced(this.language)) return this.insert(text);
    const { value, selectionStart, selectionEnd } = this.input;
    const before = NO_SPACE_AFTER.test(value.slice(0, selectionStart)) ? "" : " ";
    this.insert(before + text + (LETTER.test(value.slice(selectionEnd)) ? " " : ""));
  }

  /** Without a tag, the next one that is missing. A pair goes round the selection. */
  insertTag(tag) {
    const { value, selectionStart, selectionEnd } = this.input;
    const missing = missingTags(value, this.#segment.tags);
    tag ??= missing[0];
    if (!tag) return announce("No tag is missing.");
    const selected = value.slice(selectionStart, selectionEnd);
    const closing = selected && closingOf(tag, missing);
    this.insert(closing ? tag.text + selected + closing.text : selected + tag.text);
  }

  /** The whole text, or a [start, end] span of it. */
  replace(text, span = [0, Infinity]) {
    const indexOf = (offset) => points(this.input.value).slice(0, offset).join("").length;
    this.input.focus();
    this.input.setSelectionRange(...span.map(indexOf));
    this.insert(text);
  }

  /** True if the key was used. */
  #press(event) {
    if (isComposing(event)) return false;
    this.#follow(); // the cursor may have moved since the last key came up
    const { chosen, wasMoved } = this.offers;
    const forward = isRightToLeft(this.language) ? "ArrowLeft" : "ArrowRight";
    if (chosen && event.key === forward && (event.ctrlKey || event.altKey) && this.#isAtEnd()) {
      this.insert(this.#firstWord(chosen.insert));
    } else if (event.key === "F8" || (event.ctrlKey && event.code === "Comma")) {
      this.insertTag();
    } else if (event.key === "Enter" && !event.shiftKey) {
      if (chosen && wasMoved && isBare(event)) this.insert(chosen.insert);
      else this.ondone();
    } else if (!isBare(event)) {
      return false;
    } else if (event.key === "Backspace" || event.key === "Delete") {
      this.#selectTag(event.key === "Backspace");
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

  #firstWord(text) {
    const [word] = isUnspaced(this.language) ? wordsOf(this.language, text) : [];
    return word ? text.slice(0, word.index + word.segment.length) : text.match(/^\s*\S*/)[0];
  }

  /** So that a tag beside the cursor is deleted whole. */
  #selectTag(isBefore) {
    const { value, selectionStart: cursor, selectionEnd } = this.input;
    const startOf = ({ text }) => (isBefore ? cursor - text.length : cursor);
    const isThere = (tag) => startOf(tag) >= 0 && value.startsWith(tag.text, startOf(tag));
    const tag = cursor === selectionEnd && this.#segment.tags.find(isThere);
    if (tag) this.input.setSelectionRange(startOf(tag), startOf(tag) + tag.text.length);
  }

  #isAtEnd = () => this.input.selectionStart === this.input.value.length;

  /** The text before the cursor; null in a selection, before a letter and in a composition. */
  #currentPrefix() {
    const { value, selectionStart, selectionEnd } = this.input;
    const isOpen = selectionStart === selectionEnd && !LETTER.test(value.slice(selectionEnd));
    const isTyping = document.activeElement === this.input && !this.#isComposing;
    return isOpen && isTyping ? value.slice(0, selectionEnd) : null;
  }

  #follow() {
    const prefix = this.#currentPrefix();
    const old = this.#prefix;
    if (prefix === old) return this.offers.show(this.offers.items);
    this.#prefix = prefix;
    // Until the answer comes, the offers that the user is typing through stay.
    const typed = old !== null && prefix?.startsWith(old) ? prefix.slice(old.length) : null;
    const isAlive = ({ insert }) => typed && insert.startsWith(typed) && insert !== typed;
    const alive = this.offers.items.filter(isAlive);
    this.#dismiss(alive.map((item) => ({ ...item, insert: item.insert.slice(typed.length) })));
    const fits = prefix !== null && fitsSentence(prefix) && fitsSentence(this.#segment.source);
    if (fits && this.bench.hasSources) this.#ask(prefix);
  }

  async #ask(prefix) {
    const { signal } = (this.#request = new AbortController());
    const options = { limit: MOST_OFFERS, min_score: LEAST_SCORE, steady: true };
    const asked = { text: this.#segment.source, prefix, ...options };
    const answer = await this.bench.ask("v1/complete", asked, signal).catch((error) => ({ error }));
    if (signal.aborted) return;
    this.#request = null;
    if (answer.error) this.trouble.fail(answer.error, () => this.#retry());
    else this.#offer(answer);
  }

  #offer(answer) {
    const warning = degraded({ degraded: answer.degraded }); // the help has the other warnings
    // Redrawing the same words would have a screen reader repeat them at every key.
    if (!warning || warning.textContent !== this.trouble.element.textContent)
      this.trouble.show(warning);
    this.offers.show(answer.completions);
  }

  #retry() {
    this.trouble.show();
    this.#reset();
    this.#follow();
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
