// The list of completions, and the first one's ghost in the line.

import { fill, h } from "../dom.js";
import { written } from "../text.js";

const LABELLED_KINDS = ["glossary", "memory"];

export class Offers {
  items = [];
  index = 0;
  wasMoved = false; // the user has picked one with the arrows

  /** `mirror` lies under `input` and wraps as it does, which shows the cursor's place. */
  constructor(language, input, mirror, accept) {
    Object.assign(this, { input, mirror, accept });
    const onpointerdown = (event) => event.preventDefault(); // or the editor would lose the focus
    const role = { id: "offers", role: "listbox", "aria-label": "Completions" };
    this.element = h("ul.offers", { ...role, ...written(language), hidden: true, onpointerdown });
  }

  get chosen() {
    return this.items[this.index];
  }

  show(items) {
    const kept = this.wasMoved ? items.findIndex(({ text }) => text === this.chosen?.text) : -1;
    Object.assign(this, { items, index: Math.max(0, kept), wasMoved: kept >= 0 });
    this.#draw();
  }

  move(step) {
    this.index = (this.index + step + this.items.length) % this.items.length;
    this.wasMoved = true;
    this.#draw();
  }

  #draw() {
    const { value, selectionEnd } = this.input;
    const before = value.slice(0, selectionEnd);
    const after = value.slice(selectionEnd);
    const cursor = h("span", null, "\u2060");
    fill(
      this.mirror,
      before,
      cursor,
      after || h("span.ghost", null, this.chosen?.insert),
      "\u200b",
    );
    fill(
      this.element,
      this.items.map((item, index) => this.#option(item, index)),
    );
    this.element.hidden = !this.chosen;
    if (!this.chosen) return this.input.removeAttribute("aria-activedescendant");
    this.input.setAttribute("aria-activedescendant", `offer-${this.index}`);
    const furthest = this.mirror.offsetWidth - this.element.offsetWidth;
    const start = cursor.offsetLeft - (this.element.dir === "rtl" ? this.element.offsetWidth : 0);
    this.element.style.left = `${Math.max(0, Math.min(start, furthest))}px`;
    this.element.style.top = `${cursor.offsetTop + cursor.offsetHeight}px`;
  }

  #option({ text, insert, kind, note }, index) {
    const typed = text.endsWith(insert) ? text.slice(0, text.length - insert.length) : "";
    const isChosen = index === this.index;
    return h(
      "li",
      {
        id: `offer-${index}`,
        role: "option",
        "aria-selected": String(isChosen),
        title: note,
        onclick: () => this.accept(insert),
      },
      h("span.text", null, typed, h("b", null, text.slice(typed.length))),
      LABELLED_KINDS.includes(kind) && h(`span.badge.${kind}`, { lang: "en" }, kind),
      isChosen && h("kbd", { "aria-hidden": "true" }, "Tab"),
    );
  }
}
