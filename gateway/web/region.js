// A part of the page that shows the answer to its latest request, and never an earlier one's.

import { button, fill, h } from "./dom.js";
import { attempt, failure } from "./notices.js";
import { number } from "./text.js";

export class Region {
  static #failed = new Set();
  #request = null;
  #message = "";
  #retry = null;

  constructor(element = h("div")) {
    this.element = element;
  }

  /** `render(signal)` resolves to the content. Until then the old content stays, dimmed. */
  async load(render) {
    this.#request?.abort();
    const { signal } = (this.#request = new AbortController());
    this.element.setAttribute("aria-busy", "true");
    try {
      const content = await render(signal);
      if (!signal.aborted) this.show(content);
    } catch (error) {
      if (!signal.aborted) this.fail(error, () => this.load(render));
    }
  }

  show(...content) {
    this.#settle();
    fill(this.element, content);
    if (Region.#failed.delete(this)) Region.#drawFailures();
  }

  /** The old content goes. A failure that several regions share is said once, in the first. */
  fail(error, retry) {
    this.#settle();
    if (!Region.#failed.has(this)) fill(this.element);
    this.#message = error.message;
    this.#retry = retry;
    Region.#failed.add(this);
    Region.#drawFailures();
  }

  static retryAll() {
    for (const region of Region.#failed) if (region.element.isConnected) region.#retry();
  }

  #settle() {
    this.#request?.abort();
    this.element.removeAttribute("aria-busy");
  }

  static #drawFailures() {
    const said = new Set();
    for (const region of [...Region.#failed].sort(inPageOrder)) {
      const { element } = region;
      const message = region.#message;
      if (!element.isConnected) Region.#failed.delete(region);
      if (said.has(message)) fill(element);
      // Redrawing the same words would have a screen reader repeat them.
      else if (!element.textContent.startsWith(message)) {
        fill(element, failure({ message }, Region.retryAll));
      }
      if (element.checkVisibility()) said.add(message);
    }
  }
}

const inPageOrder = (a, b) =>
  a.element.compareDocumentPosition(b.element) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1;

addEventListener("online", Region.retryAll);

/** A list with a button for more. `first`, and what `page(offset)` gives, are {total, items}. */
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
    const further = await page(list.children.length).finally(() => (isWaiting = false));
    append(further);
    further.items[0]?.querySelector("button, a")?.focus({ preventScroll: true });
  }

  const footer = h("div.more", null, more, label);
  append(first);
  return [list, footer];
}
