// Look up: a phrase, or the expressions of a sentence. The address has the fields of /v1/suggest.

import { addressOf, go } from "../address.js";
import { button, h } from "../dom.js";
import { announce, degraded } from "../notices.js";
import { Region } from "../region.js";
import { markPicked, sentence } from "../sentence.js";
import { LONGEST_PHRASE, counted, points, written } from "../text.js";
import { unit } from "../units.js";
import { searchBox } from "./box.js";
import { Filters, filtersOf, requestFields } from "./filters.js";
import { addKeys } from "./keys.js";
import { nothingFound, spelling, thinCorpus, welcome } from "./messages.js";
import { dictionary, memory, similarWords } from "./reference.js";
import { suggestionList } from "./suggestions.js";

const LIMITS = [20, 60, 150, 300]; // suggestions at first, and after each "Show more"
const EXPRESSIONS = 8; // marked in a sentence: more misses fewer, and leaves less of it plain
const PHRASE_WORDS = 6; // a longer text is taken for a sentence; so is one of half as many that ends like one

function isSentence(text) {
  const words = text.split(/\s+/).length;
  const endsLikeOne = /[.!?…]["'»”)]*$/.test(text);
  return points(text).length > LONGEST_PHRASE || words > (endsLikeOne ? PHRASE_WORDS / 2 : PHRASE_WORDS);
}

export function open(root, bench) {
  const view = new LookUp(root, bench);
  return (parameters) => view.show(parameters);
}

class LookUp {
  #parameters = {};
  #shown = {}; // the sentence and the phrase that are on the page, and the sentence's first expression
  #sentence = new Region();
  #results = new Region(h("section.results", { "aria-label": "Suggestions" }));
  #memory = new Region(h("section.remembered"));
  #dictionary = new Region();
  #similar = new Region();

  constructor(root, bench) {
    this.bench = bench;
    this.root = root;
    this.box = searchBox(bench.pair, (text, context) => this.#go({ text, context }));
    this.filters = new Filters(bench.pair, (changes) => this.#go(changes));
    const aside = h("aside", { "aria-label": "Reference" }, this.#dictionary.element, this.#similar.element);
    const found = h("div", null, this.filters.element, this.#results.element, this.#memory.element);
    this.columns = h("div.columns", null, found, aside);
    this.welcome = welcome(bench);
    root.append(this.box.element, this.#sentence.element, this.columns, this.welcome);
    addKeys(root, this.box.input);
    bench.glossaries.addEventListener("choice", () => this.#again(), { signal: bench.signal });
  }

  show(parameters) {
    this.#parameters = parameters;
    const [text, context] = [parameters.text?.trim() ?? "", parameters.context?.trim() ?? ""];
    this.box.set(context || text);
    this.filters.set(parameters);
    this.welcome.hidden = Boolean(text || context);
    if (context) this.#showSentence(context, text);
    else if (isSentence(text)) this.#showSentence(text, "");
    else this.#showPhraseAlone(text);
    if (!text && !context && !document.activeElement.closest("#choices")) this.box.input.focus();
  }

  #go(changes) {
    go(addressOf("lookup", { ...this.bench.pair, ...this.#parameters, ...changes }));
  }

  #again() {
    this.#shown = {};
    this.show(this.#parameters);
  }

  #showPhraseAlone(text) {
    this.#shown.sentence = null;
    this.#sentence.show();
    this.#showPhrase(text, "");
  }

  #showSentence(whole, picked) {
    if (this.#shown.sentence === whole) return this.#showPhrase(picked || this.#shown.first, whole);
    this.#showPhrase(picked, whole);
    this.#shown.sentence = null;
    this.#sentence.load(async (signal) => {
      const request = { segments: [whole], expressions: EXPRESSIONS, limit: 1 };
      const answer = await this.bench.glossaries.obeying("v1/segments", request, signal);
      const [segment] = answer.segments;
      const element = sentence(this.bench.pair.source, segment, (text) => this.#go({ text, context: whole }));
      Object.assign(this.#shown, { sentence: whole, first: segment.expressions[0]?.text ?? "" });
      if (!picked) this.#showPhrase(this.#shown.first, whole);
      markPicked(element, this.#shown.phrase);
      return this.#sentenceCard(element, segment, degraded(answer));
    });
  }

  #sentenceCard(element, { expressions, matches }, warning) {
    const advice = expressions.length ? "Click a marked expression, or select" : "No expression stands out. Select";
    const rows = matches.map((match) => unit(this.bench.pair, match, h("span.badge", null, `${match.score}% match`)));
    const hint = h("p.hint", null, `${advice} any words to look them up.`);
    return h("div.card", null, element, hint, rows.length > 0 && h("ul.units.matches", null, rows), warning);
  }

  #showPhrase(text, context) {
    this.columns.hidden = !text;
    markPicked(this.#sentence.element, text);
    if (!text) for (const region of [this.#results, this.#memory, this.#dictionary, this.#similar]) region.show();
    else this.#results.load((signal) => this.#suggest(text, context, 0, signal));
    if (text && text !== this.#shown.phrase) {
      this.#dictionary.load((signal) => dictionary(this.bench, text, signal));
      this.#memory.load((signal) => memory(this.bench, text, signal));
    }
    this.#shown.phrase = text;
  }

  async #suggest(text, context, step, signal) {
    const request = { text, context, limit: LIMITS[step], examples: 1, ...requestFields(this.#parameters) };
    const answer = await this.bench.glossaries.obeying("v1/suggest", request, signal).catch((error) => {
      if (error.code !== "too_many_words" || request.contains) throw error;
      throw new Error("That is too many words for one phrase. Select a shorter part of it.");
    });
    const { suggestions } = answer;
    announce(`${counted(suggestions.length, "suggestion")} for ${text}`);
    this.filters.offerTagsOf(suggestions);
    if (!step) this.#similar.load((signal) => similarWords(this.bench, suggestions[0]?.lemmas ?? [], signal));
    const isFiltered = Object.keys(filtersOf(this.#parameters)).length > 0;
    const more = async () => {
      await this.#results.load((signal) => this.#suggest(text, context, step + 1, signal));
      this.root.querySelectorAll(".suggestion .phrase")[suggestions.length]?.focus({ preventScroll: true });
    };
    return [
      degraded(answer),
      spelling(answer.unknown, text, { ...this.bench.pair, ...this.#parameters }),
      context && h("h2", written(this.bench.pair.source), text),
      suggestions.length
        ? suggestionList(this.bench, text, suggestions)
        : nothingFound(isFiltered && (() => this.filters.clear())),
      suggestions.length >= LIMITS[step] && step + 1 < LIMITS.length && h("div.more", null, button("Show more", more)),
      thinCorpus(this.bench.direction),
    ];
  }
}
