// Working through a draft, a segment at a time.

import { bar, fill, h, iconButton } from "../dom.js";
import { announce, failure, toast } from "../notices.js";
import { watch } from "../storage.js";
import { number } from "../text.js";
import { Editor } from "./editor.js";
import { Help } from "./help.js";
import { Outline } from "./outline.js";

const KEYS = [
  ["Tab", "accept"],
  ["Ctrl →", "one word"],
  ["↓ ↑", "choose"],
  ["Esc", "close the list"],
  ["Enter", "next untranslated"],
  ["Alt ↓ ↑", "next, previous"],
];
const STEPS = { ArrowDown: 1, ArrowUp: -1 };
const NOT_KEPT = "This browser is not storing your work, so a reload would lose it. Download the TMX before you leave.";

export class Desk {
  progress = h("span.progress");
  #index = 0;
  #place = h("h2");
  #warning = h("div");
  #previous = iconButton("previous", "Previous segment", () => this.goTo(this.#index - 1));
  #next = iconButton("next", "Next segment", () => this.goTo(this.#index + 1));

  constructor(bench, draft, signal) {
    this.draft = draft;
    this.editor = new Editor(bench, { onedit: (text) => this.#write(text), ondone: () => this.#goOn() });
    this.help = new Help(bench, this.editor);
    this.outline = new Outline(draft, (index) => this.goTo(index));
    const keys = h(
      "p.keys",
      { id: "editor-keys" },
      KEYS.map(([key, use]) => h("span", null, h("kbd", null, key), ` ${use} `)),
    );
    const heading = h("div.tools", null, this.#place, this.#previous, this.#next);
    const card = h(
      "section.card.segment",
      null,
      heading,
      this.help.source,
      this.editor.element,
      this.editor.trouble,
      keys,
    );
    const onkeydown = (event) => this.#press(event);
    this.element = h(
      "div",
      { onkeydown },
      this.#warning,
      h("div.desk", null, card, this.help.element, this.outline.element),
    );
    watch((name) => this.#absorb(name), signal);
    addEventListener("beforeunload", (event) => draft.isKept || event.preventDefault(), { signal });
    bench.glossaries.addEventListener("choice", () => this.help.open(draft.segments[this.#index].source), { signal });
  }

  goTo(index) {
    const { segments } = this.draft;
    if (!(index in segments)) return;
    this.draft.position = this.#index = index;
    this.#place.textContent = `Segment ${number(index + 1)} of ${number(segments.length)}`;
    [this.#previous.disabled, this.#next.disabled] = [index === 0, index === segments.length - 1];
    this.help.open(segments[index].source);
    this.editor.open(segments[index]);
    this.editor.input.focus();
    this.outline.select(index);
    this.#showProgress();
    announce(`${this.#place.textContent}: ${segments[index].source}`);
  }

  #press(event) {
    if (!event.altKey || !(event.key in STEPS)) return;
    event.preventDefault();
    this.goTo(this.#index + STEPS[event.key]);
  }

  /** To the next untranslated segment, round the end if need be. With none left, simply to the next. */
  #goOn() {
    const waiting = this.draft.segments.flatMap(({ target }, index) => (target.trim() ? [] : [index]));
    const next = waiting.find((index) => index > this.#index) ?? waiting[0] ?? this.#index + 1;
    if (next in this.draft.segments) this.goTo(next);
    else toast("Every segment is translated.");
  }

  #write(text) {
    this.draft.write(this.#index, text);
    this.outline.update(this.#index);
    this.#showProgress();
  }

  #absorb(name) {
    const index = this.draft.absorb(name);
    if (index < 0) return;
    if (index === this.#index) this.editor.open(this.draft.segments[index]);
    this.outline.update(index);
    this.#showProgress();
  }

  #showProgress() {
    const [done, all] = [this.draft.translated.length, this.draft.segments.length];
    fill(this.progress, bar(done / all), `${number(done)} of ${number(all)} translated`);
    if (!this.draft.isKept && !this.#warning.hasChildNodes()) fill(this.#warning, failure({ message: NOT_KEPT }));
  }
}
