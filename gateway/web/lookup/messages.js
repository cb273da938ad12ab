// What Look up says when it has little or nothing to show.

import { lookUpLink } from "../address.js";
import { post } from "../api.js";
import { button, h, icon } from "../dom.js";
import { turn } from "../frame/masthead.js";
import { baseLanguage, hasLettersOf, languageName, pairName, reversed } from "../languages.js";
import { empty, keyList, notice } from "../notices.js";
import { number, written } from "../text.js";

// Phrases that go wrong word for word, to start from.
const SAMPLES = {
  de: ["dauerhafter Frieden", "scharfe Kritik", "enge Zusammenarbeit"],
  en: ["daunting task", "strong evidence", "ease tensions"],
  fr: ["prendre une décision", "forte croissance", "tirer une leçon"],
  nl: ["een besluit nemen", "scherpe kritiek", "een rol spelen"],
  ru: ["прочный мир", "острая проблема", "крепкая дружба"],
};
const KEYS = {
  "/": "search",
  "↓ ↑": "move",
  Enter: "examples",
  C: "copy",
  G: "add to glossary",
  W: "check your wording",
};

export function welcome({ pair, direction }) {
  if (!direction) {
    const advice = "Type a word or a phrase to see how your memory and your glossary translate it.";
    return h("div.welcome", null, empty("How was it translated before?", advice));
  }
  const samples = SAMPLES[baseLanguage(pair.source)] ?? [];
  return h(
    "div.welcome",
    null,
    empty(
      `What do ${languageName(pair.target)} writers really say?`,
      "Type a phrase that dictionaries get wrong, or paste a sentence and click an expression.",
    ),
    h(
      "p.chips",
      written(pair.source),
      samples.map((text) => lookUpLink({ ...pair, text }, text)),
    ),
    keyList(KEYS),
  );
}

export function spelling(unknown, text, parameters) {
  return unknown.map(({ word, near }) => {
    const mended = (other) => ({ ...parameters, text: text.replace(word, () => other) });
    const links = near.map((other) => lookUpLink(mended(other), other));
    const offers = links.flatMap((link, at) => [at ? ", " : " Did you mean ", link]);
    const lack = `No translation of “${word}” is known.`;
    return notice(h("span", null, lack, offers, links.length > 0 && "?"));
  });
}

/** Whether a text has the target's script and not the source's. */
export const isInTargetScript = ({ source, target }, text) =>
  hasLettersOf(target, text) && !hasLettersOf(source, text);

/** Whether a phrase is in the target language: by its script, or since the other way knows it. */
export async function isTurnedRound({ pairs, pair }, text, answer, signal) {
  const reverse = reversed(pair);
  if (!pairs.inPack(reverse)) return false;
  if (isInTargetScript(pair, text)) return true;
  if (!answer.unknown.length || !hasLettersOf(pair.target, text)) return false;
  const asked = { ...reverse, text, limit: 1, examples: 0 };
  const other = await post("v1/suggest", asked, signal).catch(() => null);
  return other?.suggestions.length > 0 && !other.unknown.length && other.confident !== false;
}

export function swapOffer({ pairs, pair }) {
  const reverse = pairs.closest(reversed(pair));
  const swap = button([icon("swap"), pairName(reverse)], () => turn(pairs, reverse));
  return notice(h("span", null, `This looks like ${languageName(pair.target)}.`), swap);
}

export const noGoodAnswer = () =>
  h(
    "p.notice.warning",
    null,
    "No good answer was found. These are guesses: check them before use.",
  );

export function nothingFound(clearFilters) {
  if (!clearFilters) {
    return empty("Nothing found.", "Check the direction and the spelling, or try fewer words.");
  }
  return empty("Nothing passes these filters.", button("Clear the filters", clearFilters));
}

export function thinCorpus(direction) {
  if (!direction?.thin) return null;
  const holding = `${number(direction.target_words)} words of ${languageName(direction.target)}`;
  const caution = "so a phrase that is not seen in them may still be right";
  return h("p.hint", null, `This server has only ${holding}, ${caution}.`);
}
