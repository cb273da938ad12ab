// Working through a draft, a segment at a time.

import { bar, button, fill, h, icon, iconButton, isComposing } from "../dom.js";
import { announce, failure, toast } from "../notices.js";
import { watch } from "../storage.js";
import { counted, number } from "../text.js";
import { CONFIRMED, UNCONFIRMED, UNTRANSLATED } from "./draft.js";
import { Editor } from "./editor.js";
import { Help } from "./help.js";
import { showAllKeys, usualKeys } from "./keys.js";
import { Outbox } from "./outbox.js";
import { Outline } from "./outline.js";
import { Problems } from "./problems.js";
import { Review } from "./review.js";

const STEPS = { ArrowDown: 1, ArrowUp: -1 };
const NOT_KEPT =
  "This browser is not storing your work, so a reload would lose it. Download it before you leave.";

export class Desk {
  progress = h("span.progress");
  faults = button("", () => this.#goToFault(), "link.faults");
  #index = 0;
  #place = h("h2");
  #about = h("span.badges");
  #note = h("p.hint.note", { dir: "auto" });
  #keys = h("div", { id: "editor-keys" });
  #warning = h("div");
  #previous = iconButton("previous", "Previous segment", () => this.goTo(this.#index - 1));
  #next = iconButton("next", "Next segment", () => this.goTo(this.#index + 1));
  #isDrawn = true;

  constructor(bench, draft, signal) {
    this.draft = draft;
    this.review = new Review(bench, draft, signal);
    this.outbox = new Outbox(bench, draft);
    this.editor = new Editor(bench, {
      onedit: (text) => draft.write(this.#index, text),
      onsettle: () => this.problems.follow(),
      ondone: () => this.#confirm(),
    });
    this.problems = new Problems(this.review, this.editor, signal);
    this.help = new Help(bench, this.editor, this.review, this.outbox);
    this.outline = new Outline(this.review, (index) => this.goTo(index), signal);
    const parts = h("div.desk", null, this.#card(), this.help.element, this.outline.element);
    const onkeydown = (event) => this.#press(event) && event.preventDefault();
    this.element = h("div", { onkeydown }, this.#warning, this.outbox.trouble.element, parts);
    draft.addEventListener("edit", ({ index }) => this.#follow(index), { signal });
    this.review.addEventListener("review", () => this.#showProgress(), { signal });
    watch((name) => draft.absorb(name), signal);
    addEventListener("beforeunload", (event) => draft.isKept || event.preventDefault(), { signal });
    bench.onChoice(() => this.#reconsider(), signal);
    this.outbox.send();
  }

  goTo(index) {
    const { segments } = this.draft;
    if (!(index in segments)) return;
    const segment = segments[index];
    this.draft.position = this.#index = index;
    this.#place.textContent = `Segment ${number(index + 1)} of ${number(segments.length)}`;
    this.#previous.disabled = index === 0;
    this.#next.disabled = index === segments.length - 1;
    this.#describe(segment, this.draft.repetitionsOf(index).length);
    this.help.open(index);
    this.editor.open(segment);
    this.editor.input.focus();
    this.problems.open(index);
    this.outline.select(index);
    this.#showProgress();
    announce(`${this.#place.textContent}: ${segment.source}`);
  }

  /** Puts 100% matches into the empty segments. Only one in context counts as confirmed. */
  async fillExactMatches(report) {
    const { draft, review } = this;
    const empty = () => draft.indicesOf(({ state }) => state === UNTRANSLATED);
    await review.match(empty(), report);
    const exact = empty().filter((index) => review.matchOf(index)?.score === 100);
    const changes = exact.map((index) => {
      const { target, in_context } = review.matchOf(index);
      return { index, target, state: in_context ? CONFIRMED : UNCONFIRMED };
    });
    if (!changes.length) return toast("No empty segment has a 100% match.");
    toast(`Filled ${counted(changes.length, "segment")} from the memory.`, draft.writeAll(changes));
    this.outline.survey();
  }

  #card() {
    const copying = iconButton("copy", "Copy the source", () => this.#copySource());
    const keys = iconButton("keyboard", "All keys", showAllKeys);
    keys.classList.add("for-keyboard");
    const heading = h(
      "div.tools",
      null,
      h("div.place", null, this.#place, this.#about),
      keys,
      copying,
      this.#previous,
      this.#next,
    );
    const confirming = button([icon("check"), "Confirm"], () => this.#confirm());
    return h(
      "section.card.segment",
      null,
      heading,
      this.help.source,
      this.#note,
      this.editor.element,
      this.problems.element,
      this.editor.trouble.element,
      h("div.tools.footing", null, this.#keys, confirming),
    );
  }

  #describe({ key = "", note = "", plural, tags }, repetitions) {
    // The key of a plural form ends with the form's number.
    const context = plural ? key.replace(/\[\d+\]$/, "") : key;
    const labels = [
      plural && `plural form for ${plural}`,
      repetitions > 0 && `occurs ${repetitions + 1} times`,
    ];
    fill(
      this.#about,
      labels.map((label) => label && h("span.badge", null, label)),
    );
    this.#note.textContent = [context, note].filter(Boolean).join(" · ");
    fill(this.#keys, usualKeys(tags.length > 0));
  }

  /** True if the key was used. Those with Ctrl go by their place, so they work in any layout. */
  #press(event) {
    if (isComposing(event)) return false;
    const hasControl = event.ctrlKey && !event.altKey;
    const digit = hasControl && event.code.match(/^Digit([1-9])$/)?.[1];
    const match = digit && this.help.matches[digit - 1];
    if (event.altKey && event.key in STEPS) this.goTo(this.#index + STEPS[event.key]);
    else if (hasControl && event.shiftKey && event.code === "KeyS") this.#copySource();
    else if (match) this.editor.replace(match.target);
    else return false;
    return true;
  }

  #copySource() {
    this.editor.replace(this.draft.segments[this.#index].source);
  }

  #confirm() {
    const index = this.#index;
    const { draft } = this;
    const { target } = draft.segments[index];
    if (target.trim()) {
      draft.write(index, target, { state: CONFIRMED });
      const filled = this.#fillRepetitions(index);
      const stale = filled.filter((other) => draft.segments[other].inMemory);
      const checking = this.outbox
        .send([index, ...stale])
        .then(() => this.review.check([index, ...filled]));
      checking.catch(() => {}); // the editor's own check says when the server cannot be asked
    }
    this.#goOn();
  }

  /** What somebody has typed in a repetition stays, unless it is the same. Gives those filled. */
  #fillRepetitions(index) {
    const { draft } = this;
    const { target, key } = draft.segments[index];
    const changes = draft.repetitionsOf(index).flatMap((other) => {
      const old = draft.segments[other];
      // gettext gives a message a context just where it may need another translation.
      const state = draft.format === "po" && old.key !== key ? UNCONFIRMED : CONFIRMED;
      const isOpen = old.state === UNTRANSLATED || old.isFilled;
      const isDue = old.target === target ? old.state !== CONFIRMED : isOpen;
      return isDue ? [{ index: other, target, state, isFilled: true }] : [];
    });
    if (changes.length)
      toast(`Filled ${counted(changes.length, "repetition")}.`, draft.writeAll(changes));
    return changes.map((change) => change.index);
  }

  /** To the next unconfirmed segment, round the end if need be. With none, to the next. */
  #goOn() {
    const waiting = this.draft.indicesOf(({ state }) => state !== CONFIRMED);
    const next = waiting.find((index) => index > this.#index) ?? waiting[0] ?? this.#index + 1;
    if (next in this.draft.segments) return this.goTo(next);
    this.goTo(this.#index);
    toast("Every segment is confirmed.");
  }

  #goToFault() {
    const { faulty } = this.review;
    this.goTo(faulty.find((index) => index > this.#index) ?? faulty[0]);
  }

  #reconsider() {
    this.review.forget();
    this.help.open(this.#index);
    this.problems.open(this.#index);
    this.outline.survey();
    this.outbox.send();
  }

  /** The open segment may have been filled, or changed in another tab. */
  #follow(index) {
    const segment = this.draft.segments[index];
    if (index === this.#index && segment.target.replaceAll("\r", "") !== this.editor.input.value) {
      this.editor.open(segment);
      this.problems.open(index);
    }
    this.#showProgress();
  }

  /** Once for any number of changes in a row, since it goes through the whole document. */
  #showProgress() {
    if (!this.#isDrawn) return;
    this.#isDrawn = false;
    queueMicrotask(() => {
      this.#isDrawn = true;
      const { segments, isKept } = this.draft;
      const done = segments.filter(({ state }) => state === CONFIRMED).length;
      fill(
        this.progress,
        bar(done / segments.length),
        `${number(done)} of ${number(segments.length)} confirmed`,
      );
      const isLeft = (index) => index !== this.#index || segments[index].state === CONFIRMED;
      const faulty = this.review.faulty.filter(isLeft).length;
      fill(this.faults, icon("warning"), `${number(faulty)} to check`);
      this.faults.hidden = !faulty;
      if (!isKept && !this.#warning.hasChildNodes())
        fill(this.#warning, failure({ message: NOT_KEPT }));
    });
  }
}
