import { h } from "./dom.js";
import { isRightToLeft } from "./languages.js";

// The API's limits, in code points and in items.
export const LONGEST_PHRASE = 200;
export const LONGEST_SENTENCE = 2000;
export const LARGEST_BATCH = 100;

/** The API counts code points, and JavaScript's own indices count UTF-16 units. */
export const points = (text) => Array.from(text);

/** The API's [start, end] for the part of a text that begins at a JavaScript index. */
export function spanAt(text, index, part) {
  const start = points(text.slice(0, index)).length;
  return [start, start + points(part).length];
}

export const fitsSentence = (text) => points(text).length <= LONGEST_SENTENCE;

/** The text from `from` on, each [start, end] span wrapped. One that overlaps is left out. */
export function marked(text, spans, { wrap = (part) => h("mark", null, part), from = 0 } = {}) {
  const letters = points(text);
  const parts = [];
  let reached = from;
  for (const span of spans.toSorted((a, b) => a[0] - b[0] || b[1] - a[1])) {
    const [start, end] = span;
    if (start < reached) continue;
    parts.push(letters.slice(reached, start).join(""));
    parts.push(wrap(letters.slice(start, end).join(""), span));
    reached = end;
  }
  return [...parts, letters.slice(reached).join("")];
}

/** Attributes for text in a language, so that it is spoken, shaped and laid out as such. */
export const written = (code) => ({
  lang: code,
  // `auto` would turn an Arabic sentence round if it began with a tag or a Latin name.
  dir: isRightToLeft(code) ? "rtl" : "auto",
  translate: "no",
});

export const number = (value) => value.toLocaleString("en");

export const counted = (count, one, many = `${one}s`) =>
  `${number(count)} ${count === 1 ? one : many}`;

export function* batches(items, size = LARGEST_BATCH) {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
