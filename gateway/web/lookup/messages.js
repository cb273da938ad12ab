// What Look up says when it has little or nothing to show.

import { lookUpLink } from "../address.js";
import { button, h } from "../dom.js";
import { empty, notice } from "../notices.js";
import { languageName, number, written } from "../text.js";

// Phrases that go wrong word for word, to start from.
const SAMPLES = {
  de: ["dauerhafter Frieden", "scharfe Kritik", "enge Zusammenarbeit"],
  en: ["daunting task", "strong evidence", "ease tensions"],
  fr: ["prendre une décision", "forte croissance", "tirer une leçon"],
  nl: ["een besluit nemen", "scherpe kritiek", "een rol spelen"],
  ru: ["прочный мир", "острая проблема", "крепкая дружба"],
};
const KEYS = [
  ["/", "search"],
  ["↓ ↑", "move"],
  ["Enter", "examples"],
  ["C", "copy"],
  ["G", "add to glossary"],
];

export function welcome({ pair }) {
  const samples = (SAMPLES[pair.source] ?? []).map((text) => lookUpLink({ ...pair, text }, text));
  return h(
    "div.welcome",
    null,
    empty(
      `What do ${languageName(pair.target)} writers really say?`,
      "Type a phrase that the dictionary gets wrong, or paste a sentence and click a marked expression.",
    ),
    h("p.chips", written(pair.source), samples),
    h(
      "p.keys",
      null,
      KEYS.map(([key, use]) => h("span", null, h("kbd", null, key), ` ${use}`)),
    ),
  );
}

export function spelling(unknown, text, parameters) {
  return unknown.map(({ word, near }) => {
    const links = near.map((other) => lookUpLink({ ...parameters, text: text.replace(word, () => other) }, other));
    const offers = links.flatMap((link, at) => [at ? ", " : " Did you mean ", link]);
    return notice(h("span", null, `“${word}” is not in the dictionaries.`, offers, links.length > 0 && "?"));
  });
}

export function nothingFound(clearFilters) {
  if (clearFilters) return empty("Nothing passes these filters.", button("Clear the filters", clearFilters));
  return empty("Nothing found.", "Check the direction and the spelling, or try fewer words.");
}

export function thinCorpus({ thin, target, target_words: words }) {
  const holding = `This server has only ${number(words)} words of ${languageName(target)}`;
  return thin && h("p.hint", null, `${holding}, so a phrase that is not seen in them may still be right.`);
}
