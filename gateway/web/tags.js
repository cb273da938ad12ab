// A segment's inline tags and variables, which are typed as text.

import { h } from "./dom.js";
import { marked, spanAt } from "./text.js";

// For show only, where the server has not listed a text's tags.
const USUAL_TAGS = /<\/?\w[^<>]*>|\{\{?\w*\}\}?/g;

const escaped = (text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/** Where a text has any of the tags, as [start, end, tag]. */
export function tagSpans(text, tags) {
  if (!tags.length) return [];
  const byText = new Map(tags.map((tag) => [tag.text, tag]));
  const longestFirst = [...byText.keys()].sort((a, b) => b.length - a.length);
  const matches = text.matchAll(new RegExp(longestFirst.map(escaped).join("|"), "g"));
  return [...matches].map((match) => [
    ...spanAt(text, match.index, match[0]),
    byText.get(match[0]),
  ]);
}

/** Left to right in any language, or `</b>` would read `<b/>`. */
export const tagElement = ({ text, title }, attributes) =>
  h("span.tag", { dir: "ltr", title: title || null, ...attributes }, text);

export const usualTags = (text) => (text.match(USUAL_TAGS) ?? []).map((tag) => ({ text: tag }));

/** The text with its tags set apart, and with the `highlighted` spans that lie outside them. */
export function withTags(text, tags, highlighted = []) {
  const wrap = (part, span) => (span[2] ? tagElement(span[2]) : h("mark", null, part));
  return marked(text, [...tagSpans(text, tags), ...highlighted], { wrap });
}

/** The tags that a translation still lacks, in the source's order. */
export function missingTags(target, tags) {
  const placed = tagSpans(target, tags).map((span) => span[2].text);
  return tags.filter(({ text }) => {
    const at = placed.indexOf(text);
    if (at >= 0) placed.splice(at, 1);
    return at < 0;
  });
}

/** The tag among `tags` that closes `opening`, if it is one that opens. */
export function closingOf(opening, tags) {
  const name = opening.text.match(/^<([\w:.-]+)/)?.[1];
  return name && tags.find(({ text }) => text === `</${name}>`);
}
