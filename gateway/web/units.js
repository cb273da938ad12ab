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

/** Resolves to {total, translations, units} for a phrase, from the live memory and the pack's. */
export function searchMemories({ pair, direction, memories }, query, signal) {
  const live = memories.chosen ? { memories: memories.chosen.name } : null;
  if (!live && !direction?.memory_units) return { total: 0, translations: [], units: [] };
  return get("v1/memory", { ...pair, ...live, ...query }, signal);
}

/** The segments that hold a phrase, a few at a time. `first` is an answer from their start. */
export function unitList(bench, text, first) {
  const rows = (units) => units.map((shown) => unit(bench.pair, shown));
  async function page(offset) {
    const { total, units } = await searchMemories(bench, { text, offset, limit: PAGE });
    return { total, items: rows(units) };
  }
  return paged(
    h("ul.units"),
    { total: first.total, items: rows(first.units.slice(0, PAGE)) },
    page,
  );
}
