// A part of the page that shows the answer to its latest request, and never an earlier one's.

import { button, fill, h } from "./dom.js";
import { attempt, failure } from "./notices.js";
import { number } from "./text.js";

export class Region {
  #request = null;

  constructor(element = h("div")) {
    this.element = element;
  }

  /** `render(signal)` resolves to the content. Until then the old content stays, dimmed. */
  async load(render) {
    this.#request?.abort();
    const { signal } = (this.#request = new AbortController());
    this.element.setAttribute("aria-busy", "true");
    const content = await render(signal).catch((error) => failure(error, () => this.load(render)));
    if (!signal.aborted) this.show(content);
  }

  show(...content) {
    this.#request?.abort();
    this.element.removeAttribute("aria-busy");
    fill(this.element, content);
  }
}

/** A list with a button for its next page. `first`, and what `page(offset)` resolves to, are {total, items}. */
export function paged(list, first, page) {
  const label = h("span.quiet");
  const more = button("Show more", () => attempt(next));
  let isWaiting = false;

  function append({ total, items }) {
    list.append(...items);
    const count = list.children.length;
    label.textContent = count < total ? `${number(count)} of ${number(total)}` : "";
    more.parentElement.hidden = count >= total || !items.length;
  }

  async function next() {
    if (isWaiting) return;
    isWaiting = true;
    const found = await page(list.children.length).finally(() => (isWaiting = false));
    append(found);
    found.items[0]?.querySelector("button, a")?.focus({ preventScroll: true });
  }

  const footer = h("div.more", null, more, label);
  append(first);
  return [list, footer];
}
