// Segments of the translation memories, side by side.

import { get } from "./api.js";
import { h } from "./dom.js";
import { paged } from "./region.js";
import { marked, written } from "./text.js";

const PAGE = 5;

export const unit = (pair, { source, target, source_spans = [], target_spans = [] }, ...more) =>
  h(
    "li.unit",
    null,
    h("p", written(pair.source), marked(source, source_spans)),
    h("p", written(pair.target), marked(target, target_spans)),
    more,
  );

/** Resolves to how the memories translate a phrase, and a list of the segments that hold it. */
export async function inMemory(pair, text, signal) {
  async function page(offset, signal) {
    const answer = await get("v1/memory", { ...pair, text, offset, limit: PAGE }, signal);
    return { ...answer, items: answer.units.map((each) => unit(pair, each)) };
  }
  const first = await page(0, signal);
  return { total: first.total, translations: first.translations, list: paged(h("ul.units"), first, page) };
}
