// Which of the memories' segments bear out which suggestion.

import { wordsOf } from "../languages.js";
import { spanAt } from "../text.js";

// Letters at the end of a word that may be its inflection. More finds more forms, and more words
// that only begin alike.
const LONGEST_ENDING = 3;
const SHORTEST_STEM = 3;

/**
 * A map from suggestions to the units that translate the phrase with their words. A unit goes to
 * the suggestion that it fits best, with those words as its `target_spans`.
 */
export function supportingUnits(language, suggestions, units) {
  const wordings = suggestions.map((suggestion) => wordingOf(language, suggestion));
  const support = new Map(suggestions.map((suggestion) => [suggestion, ownUnits(suggestion)]));
  for (const unit of units) {
    const words = folded(wordsOf(language, unit.target));
    const fits = wordings.map((wording) => bestFit(wording, words, unit));
    const best = fits.reduce((a, b) => ((b?.merit ?? 0) > (a?.merit ?? 0) ? b : a), null);
    const list = best && support.get(suggestions[fits.indexOf(best)]);
    if (list?.every(({ target }) => target !== unit.target)) {
      list.push({ ...unit, target_spans: [best.span] });
    }
  }
  for (const list of support.values()) list.sort((a, b) => a.target.length - b.target.length);
  return support;
}

/** An example from a live memory comes with what it translates. */
const ownUnits = ({ examples }) =>
  examples
    .filter(({ original }) => original)
    .map(({ text, spans, original, original_spans }) => ({
      source: original,
      source_spans: original_spans,
      target: text,
      target_spans: spans,
    }));

const folded = (words) => words.map((word) => ({ ...word, form: word.segment.toLowerCase() }));

/** Its words from the first content word on: an article may differ from sentence to sentence. */
function wordingOf(language, { text, lemmas }) {
  const forms = folded(wordsOf(language, text)).map(({ form }) => form);
  const isContent = (form) => lemmas.some((lemma) => isSameWord(form, lemma.toLowerCase()));
  return forms[0]?.length <= SHORTEST_STEM && forms.length > lemmas.length && !isContent(forms[0])
    ? forms.slice(1)
    : forms;
}

/** The wording's place among the words that the server marked as the phrase's translation. */
function bestFit(wording, words, { target, target_spans }) {
  if (!wording.length) return null;
  for (let at = 0; at + wording.length <= words.length; at++) {
    const run = words.slice(at, at + wording.length);
    if (!run.every(({ form }, step) => isSameWord(form, wording[step]))) continue;
    const last = run.at(-1);
    const stretch = target.slice(run[0].index, last.index + last.segment.length);
    const span = spanAt(target, run[0].index, stretch);
    if (!target_spans.some(([start, end]) => start < span[1] && span[0] < end)) continue;
    const exact = run.filter(({ form }, step) => form === wording[step]).length;
    return { span, merit: wording.length + exact / (wording.length + 1) };
  }
  return null;
}

function isSameWord(a, b) {
  if (a === b) return true;
  let common = 0;
  while (common < a.length && a[common] === b[common]) common++;
  const isPrefix = common === Math.min(a.length, b.length);
  const hasStem = common > SHORTEST_STEM || (common === SHORTEST_STEM && isPrefix);
  return hasStem && Math.max(a.length, b.length) - common <= LONGEST_ENDING;
}
