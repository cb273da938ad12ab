// The document's segments, a page at a time so that a long one stays quick.

import { fill, h, icon, iconButton } from "../dom.js";
import { liveSearch } from "../search.js";
import { withTags } from "../tags.js";
import { number, written } from "../text.js";
import { CONFIRMED, UNCONFIRMED } from "./draft.js";
import { matchBadge } from "./help.js";

const PAGE = 100;
const SEARCHABLE = 15; // segments: a shorter document is all in sight

export class Outline {
  #list = h("ol");
  #pager = h("div.more");
  #rows = new Map();
  #current = -1;
  #filter = "";

  constructor(review, goTo, signal) {
    Object.assign(this, { review, goTo, draft: review.draft });
    this.listed = [...this.draft.segments.keys()];
    const search = liveSearch("Find in the document", (text) => this.#find(text), signal);
    search.hidden = this.listed.length < SEARCHABLE;
    this.element = h(
      "section.outline",
      { "aria-label": "Segments" },
      search,
      this.#list,
      this.#pager,
    );
    this.draft.addEventListener("edit", ({ index }) => this.#update(index), { signal });
    review.addEventListener("review", ({ index }) => this.#update(index), { signal });
  }

  select(index) {
    const old = this.#current;
    this.#current = index;
    const place = this.listed.indexOf(index);
    if (!this.#rows.has(index) && place >= 0) this.#showPage(place - (place % PAGE));
    this.#update(old);
    this.#update(index);
    const row = this.#rows.get(index);
    if (row)
      this.#list.scrollTop = row.offsetTop - (this.#list.clientHeight - row.offsetHeight) / 2;
  }

  /** Asks for the rows' matches and problems. The editor's help says so if the server is down. */
  survey() {
    const indices = [...this.#rows.keys()];
    const open = indices.filter((index) => this.draft.segments[index].state !== CONFIRMED);
    Promise.allSettled([this.review.match(open), this.review.check(indices)]);
  }

  #find(text) {
    this.#filter = text.toLowerCase();
    const hasText = ({ source, target }) =>
      `${source}\n${target}`.toLowerCase().includes(this.#filter);
    this.listed = this.draft.indicesOf(hasText);
    this.#showPage(0);
    this.select(this.#current);
  }

  #update(index) {
    const row = this.#rows.get(index);
    if (!row) return;
    const { pair, segments } = this.draft;
    const { source, target, tags } = segments[index];
    fill(
      row,
      h("span.quiet", null, index + 1),
      h("span", written(pair.source), withTags(source, tags)),
      h("span", written(pair.target), withTags(target, tags)),
      h("span.state", null, this.#state(index)),
    );
    row.ariaCurrent = index === this.#current ? "true" : null;
    // One stop for Tab. Alt with an arrow moves among the others.
    row.tabIndex = index === this.#current || this.#filter ? 0 : -1;
  }

  #state(index) {
    const { state } = this.draft.segments[index];
    const sign = (name, label) =>
      h(`span.sign.${name}-sign`, { title: label }, icon(name), h("span.unseen", null, label));
    const isTyping = index === this.#current && state !== CONFIRMED;
    if (this.review.isFaulty(index) && !isTyping) return sign("warning", "Has a problem");
    if (state === CONFIRMED) return sign("check", "Confirmed");
    if (state === UNCONFIRMED) return sign("edit", "Not confirmed");
    const match = this.review.matchOf(index);
    return [match && matchBadge(match), h("span.unseen", null, "Not translated")];
  }

  #showPage(start) {
    const end = Math.min(start + PAGE, this.listed.length);
    this.#rows.clear();
    for (const index of this.listed.slice(start, end)) {
      this.#rows.set(index, h("button", { type: "button", onclick: () => this.goTo(index) }));
      this.#update(index);
    }
    const earlier = iconButton("previous", "Earlier segments", () =>
      this.goTo(this.listed[start - 1]),
    );
    const later = iconButton("next", "Later segments", () => this.goTo(this.listed[end]));
    earlier.disabled = start === 0;
    later.disabled = end === this.listed.length;
    const range = `${number(start + 1)} to ${number(end)} of ${number(this.listed.length)}`;
    fill(this.#pager, this.listed.length > PAGE && [earlier, h("span.quiet", null, range), later]);
    if (!this.listed.length) fill(this.#pager, h("span.quiet", null, "No segment has this text."));
    fill(
      this.#list,
      [...this.#rows.values()].map((row) => h("li", null, row)),
    );
    this.survey();
  }
}
