import { h } from "./dom.js";

// The API's limits, in code points.
export const LONGEST_PHRASE = 200;
export const LONGEST_SENTENCE = 2000;

/** The API counts code points, and JavaScript's own indices count UTF-16 units. */
export const points = (text) => Array.from(text);

/** The text from `from` to `to`, with each [start, end] span wrapped. A span that overlaps an earlier one is left out. */
export function marked(text, spans, { wrap = (part) => h("mark", null, part), from = 0, to } = {}) {
  const letters = points(text);
  const parts = [];
  let reached = from;
  for (const span of spans.toSorted((a, b) => a[0] - b[0] || b[1] - a[1])) {
    const [start, end] = span;
    if (start < reached) continue;
    parts.push(letters.slice(reached, start).join(""), wrap(letters.slice(start, end).join(""), span));
    reached = end;
  }
  return [...parts, letters.slice(reached, to).join("")];
}

/** Attributes for text in a language, so that it is spoken, shaped and laid out as that language. */
export const written = (code) => ({ lang: code, dir: "auto", translate: "no" });

export const number = (value) => value.toLocaleString("en");

export const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;

export const languageName = (code) => new Intl.DisplayNames("en", { type: "language" }).of(code);

export const pairName = ({ source, target }) => `${languageName(source)} → ${languageName(target)}`;

export const pairId = ({ source, target }) => `${source}-${target}`;
