// What stands beside the suggestions: the dictionaries, similar words, and the memories.

import { lookUpLink } from "../address.js";
import { get } from "../api.js";
import { h } from "../dom.js";
import { counted, number, written } from "../text.js";
import { unitList } from "../units.js";

// How much stands beside the suggestions. More is a fuller reference, and more to read past.
const WORDS = 3;
const HEADWORDS = 2;
const TRANSLATIONS = 8;
const PHRASES = 6;
const NEIGHBOURS = 8;

const section = (title, content) =>
  content.length > 0 && h("section", null, h("h2", null, title), content);

/** The entries for the whole phrase or, where it has none, for its words. */
export async function dictionary({ pair, direction }, text, signal) {
  if (!direction) return null;
  const lookUp = (words) => get("v1/dictionary", { ...pair, text: words }, signal);
  const whole = await lookUp(text);
  const needsWords = whole.lemmas.length > 1;
  const parts = needsWords ? await Promise.all(whole.lemmas.slice(0, WORDS).map(lookUp)) : [];
  const shown = (article) => headwords(pair, article.translations, TRANSLATIONS);
  const entries = [...shown(whole), ...parts.flatMap((part) => shown(part).slice(0, HEADWORDS))];
  const phrases = headwords(pair, [...whole.phrases, ...whole.examples], 2).slice(0, PHRASES);
  return [section("Dictionary", entries), section("In dictionary phrases", phrases)];
}

function headwords(pair, translations, most) {
  return [...Map.groupBy(translations, ({ source }) => source)].map(([source, entries]) => {
    const books = [...new Set(entries.flatMap(({ dictionaries }) => dictionaries))].join(", ");
    const texts = [...new Set(entries.map(({ text }) => text))].slice(0, most);
    const headword = h("b", written(pair.source), lookUpLink({ ...pair, text: source }, source));
    return h(
      "p.entry",
      { title: books },
      headword,
      " ",
      h("span", written(pair.target), texts.join(", ")),
    );
  });
}

export async function similarWords({ pair, direction }, lemmas, signal) {
  if (!direction) return null;
  const asked = lemmas
    .slice(0, WORDS)
    .map((text) => get("v1/similar", { language: pair.target, text }, signal));
  // Suggestions already say when this service is down.
  const answers = (await Promise.allSettled(asked)).flatMap(({ value }) =>
    value?.similar.length ? [value] : [],
  );
  const entries = answers.map(({ lemma, similar }) => {
    const words = similar.slice(0, NEIGHBOURS).map((neighbour) => neighbour.lemma);
    return h(
      "p.entry",
      written(pair.target),
      h("b", null, lemma),
      " ",
      h("span", null, words.join(", ")),
    );
  });
  return section("Used in similar ways", entries);
}

/** `answer` is that of /v1/memory. */
export function memory(bench, text, answer) {
  const renderings = answer.translations.map((rendering) =>
    h("span.chip", null, rendering.text, h("span.quiet", null, number(rendering.count))),
  );
  const title = h("h2", null, `In the translation memory: ${counted(answer.total, "segment")}`);
  const chips = h("p.chips", written(bench.pair.target), renderings);
  return answer.total > 0 && [title, chips, unitList(bench, text, answer)];
}
