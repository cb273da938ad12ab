// The document's segments, a page at a time so that a long one stays quick.

import { fill, h, iconButton } from "../dom.js";
import { number, written } from "../text.js";

const PAGE = 100;

export class Outline {
  element = h("section.outline", { "aria-label": "Segments" });
  #rows = new Map();
  #current = -1;

  constructor({ pair, segments }, goTo) {
    Object.assign(this, { pair, segments, goTo });
  }

  select(index) {
    const old = this.#current;
    this.#current = index;
    if (!this.#rows.has(index)) this.#showPage(index - (index % PAGE));
    for (const each of [old, index]) this.update(each);
    const row = this.#rows.get(index);
    this.list.scrollTop = row.offsetTop - (this.list.clientHeight - row.offsetHeight) / 2;
  }

  update(index) {
    const row = this.#rows.get(index);
    if (!row) return;
    const { source, target } = this.segments[index];
    const translation = target.trim()
      ? h("span", written(this.pair.target), target)
      : h("span.quiet", null, "Not translated");
    fill(row, h("span.quiet", null, index + 1), h("span", written(this.pair.source), source), translation);
    row.ariaCurrent = index === this.#current ? "true" : null;
  }

  #showPage(start) {
    const end = Math.min(start + PAGE, this.segments.length);
    this.#rows.clear();
    for (let index = start; index < end; index++) {
      this.#rows.set(index, h("button", { type: "button", onclick: () => this.goTo(index) }));
      this.update(index);
    }
    const earlier = iconButton("previous", "Earlier segments", () => this.goTo(start - 1));
    const later = iconButton("next", "Later segments", () => this.goTo(end));
    [earlier.disabled, later.disabled] = [start === 0, end === this.segments.length];
    const pager = h("div.more", null, earlier, h("span.quiet", null, `${number(start + 1)} to ${number(end)}`), later);
    this.list = h(
      "ol",
      null,
      [...this.#rows.values()].map((row) => h("li", null, row)),
    );
    fill(this.element, this.list, this.segments.length > PAGE && pager);
  }
}
