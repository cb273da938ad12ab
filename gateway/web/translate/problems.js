// Under the editor: what the checks find in the translation, with the remedy where there is one.

import { button, fill, h, icon } from "../dom.js";
import { Region } from "../region.js";
import { written } from "../text.js";
import { CONFIRMED } from "./draft.js";

// Milliseconds without a key before checking. Shorter objects to more half-typed words.
const PAUSE = 500;
// These are wrong however little has been typed. The others may only be still to come.
const WRONG_AT_ONCE = ["forbidden_term", "number", "placeholder"];

export class Problems {
  #list = h("div.problems", { role: "status" });
  #trouble = new Region();
  #index = 0;
  #timer = null;
  #drawn = "";

  constructor(review, editor, signal) {
    Object.assign(this, { review, editor, signal });
    this.element = h("div", null, this.#list, this.#trouble.element);
    review.addEventListener("review", ({ index }) => index === this.#index && this.#draw(), {
      signal,
    });
  }

  open(index) {
    this.#index = index;
    this.#drawn = "";
    fill(this.#list);
    this.#draw();
    this.#check();
  }

  /** After an edit. The old list stays until the new one comes, so that nothing jumps about. */
  follow() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.signal.aborted || this.#check(), PAUSE);
    this.#draw();
  }

  async #check() {
    clearTimeout(this.#timer);
    try {
      await this.review.check([this.#index]);
      this.#trouble.show();
    } catch (error) {
      if (!this.signal.aborted) this.#trouble.fail(error, () => this.#check());
    }
  }

  #draw() {
    const problems = this.review.problemsOf(this.#index);
    // A remedy's place is known only in the text that was checked.
    for (const remedy of this.#list.querySelectorAll("button")) remedy.disabled = !problems;
    if (!problems) return;
    this.editor.mark(problems.filter(isWrong).flatMap(({ target_spans }) => target_spans));
    const isConfirmed = this.review.draft.segments[this.#index].state === CONFIRMED;
    const content = JSON.stringify([isConfirmed, problems]);
    // Redrawing the same words would have a screen reader repeat them.
    if (content === this.#drawn) return;
    this.#drawn = content;
    fill(
      this.#list,
      problems.map((problem) => this.#row(problem, isConfirmed)),
    );
  }

  #row(problem, isConfirmed) {
    const isPressing = isWrong(problem) || (isConfirmed && problem.code !== "memory_mismatch");
    const detail = h("span", { dir: "ltr" }, problem.detail);
    return h(
      isPressing ? "p.pressing" : "p",
      null,
      icon(isPressing ? "warning" : "dot"),
      detail,
      this.#remedy(problem),
    );
  }

  #remedy({ code, detail, remedy, target_spans: [span] }) {
    if (remedy === null || (!remedy && !span)) return null;
    const { editor } = this;

    function apply() {
      if (code === "memory_mismatch") editor.replace(remedy);
      else if (span) editor.replace(remedy, span);
      else if (code === "placeholder") editor.insert(remedy);
      else editor.insertPhrase(remedy);
    }
    const replacing = remedy ? "Use" : "Remove";
    const verb = span || code === "memory_mismatch" ? replacing : "Insert";
    // The problem's own words mostly name the remedy already.
    const isSaid = code === "memory_mismatch" || (!span && detail.includes(remedy));
    const named = h(isSaid ? "bdi.unseen" : "bdi", written(editor.language), remedy);
    return button([verb, " ", named], apply, "link");
  }
}

const isWrong = ({ code, target_spans }) => WRONG_AT_ONCE.includes(code) && target_spans.length > 0;
