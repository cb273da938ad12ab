// Look up: a phrase, or the expressions of a sentence. The address has the fields of /v1/suggest.

import { addressOf, go } from "../address.js";
import { button, fill, h } from "../dom.js";
import { invitation } from "../frame/start.js";
import { reversed, wordsOf } from "../languages.js";
import { announce, degraded } from "../notices.js";
import { Region } from "../region.js";
import { markPicked, sentence } from "../sentence.js";
import { LONGEST_PHRASE, counted, points, written } from "../text.js";
import { searchMemories, unit } from "../units.js";
import { searchBox } from "./box.js";
import { supportingUnits } from "./evidence.js";
import { Filters, filtersOf, requestFields } from "./filters.js";
import { addKeys } from "./keys.js";
import * as say from "./messages.js";
import { dictionary, memory, similarWords } from "./reference.js";
import { isOwn, suggestionList, unfoldedCount } from "./suggestions.js";
import { Wordings } from "./wordings.js";

const LIMITS = [20, 60, 150, 300]; // suggestions at first, and after each "Show more"
const EXPRESSIONS = 8; // marked in a sentence: more misses fewer, and leaves less of it plain
// A longer text is taken for a sentence; so is one of half as many words that ends like one.
const PHRASE_WORDS = 6;
// Segments of the memories that are searched for evidence. More bears out rarer suggestions too.
const EVIDENCE = 60;

function isSentence(language, text) {
  const endsLikeOne = /[.!?…。！？؟]["'»”」)]*$/.test(text);
  const most = endsLikeOne ? PHRASE_WORDS / 2 : PHRASE_WORDS;
  const words = /\s/.test(text) ? text.split(/\s+/) : wordsOf(language, text);
  return points(text).length > LONGEST_PHRASE || words.length > most;
}

export function open(root, bench) {
  const view = new LookUp(root, bench);
  return (parameters) => view.show(parameters);
}

class LookUp {
  #parameters = {};
  #shown = {}; // what is on the page: a sentence, its first expression, a phrase, a request
  #sentence = new Region();
  #results = new Region(h("section.results", { "aria-label": "Suggestions" }));
  #memory = new Region(h("section.remembered"));
  #dictionary = new Region();
  #similar = new Region();

  constructor(root, bench) {
    this.bench = bench;
    this.root = root;
    this.box = searchBox(bench.pair, (text, context) => this.#search(text, context));
    this.filters = new Filters(bench.pair, (changes) => this.#go(changes));
    this.filters.element.hidden = !bench.direction;
    this.wordings = new Wordings(bench, (wordings) => this.#go({ wordings }));
    const reference = [this.#dictionary.element, this.#similar.element];
    const aside = h("aside", { "aria-label": "Reference" }, reference);
    const answers = h(
      "div",
      null,
      this.filters.element,
      this.#results.element,
      this.#memory.element,
    );
    this.columns = h("div.columns", null, answers, h("div", null, this.wordings.element, aside));
    this.columns.classList.toggle("single", !bench.direction);
    this.welcome = say.welcome(bench);
    this.invitation = invitation(bench.pairs, bench, bench.signal);
    addKeys(root, this.box.input, this.wordings.input);
    bench.onChoice(() => this.#again());
    this.#layOut();
  }

  show(parameters) {
    this.#parameters = parameters;
    if (!this.bench.hasSources) return;
    const text = parameters.text?.trim() ?? "";
    const context = parameters.context?.trim() ?? "";
    this.box.set(context || text);
    this.filters.set(parameters);
    this.welcome.hidden = Boolean(text || context);
    if (context) this.#showSentence(context, text);
    else if (isSentence(this.bench.pair.source, text)) this.#showSentence(text, "");
    else this.#showPhraseAlone(text);
    if (!text && !context && !document.activeElement.closest("#choices")) this.box.input.focus();
  }

  #layOut() {
    const parts = [this.box.element, this.#sentence.element, this.columns, this.welcome];
    fill(this.root, this.bench.hasSources ? parts : this.invitation);
  }

  #go(changes) {
    go(addressOf("lookup", { ...this.bench.pair, ...this.#parameters, ...changes }));
  }

  #search(text, context) {
    this.#shown.request = null;
    this.#go({ text, context, wordings: "" });
  }

  #again() {
    this.#shown = {};
    this.#layOut();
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
      const answer = await this.bench.ask("v1/segments", request, signal);
      const [segment] = answer.segments;
      const element = sentence(this.bench.pair.source, segment, (text) =>
        this.#search(text, whole),
      );
      Object.assign(this.#shown, { sentence: whole, first: segment.expressions[0]?.text ?? "" });
      if (!picked) this.#showPhrase(this.#shown.first, whole);
      markPicked(element, this.#shown.phrase);
      return this.#sentenceCard(element, segment, degraded(answer));
    });
  }

  #sentenceCard(element, { text, expressions, matches }, warning) {
    const { pair, pairs } = this.bench;
    const isTurned = say.isInTargetScript(pair, text) && pairs.inPack(reversed(pair));
    const advice = expressions.length ? "Click a marked expression, or select" : "Select";
    const hint = h("p.hint", null, `${advice} any words to look them up.`);
    const rows = matches.map((match) =>
      unit(pair, match, h("span.badge", null, `${match.score}% match`)),
    );
    const list = rows.length > 0 && h("ul.units.matches", null, rows);
    return h("div.card", null, element, isTurned ? say.swapOffer(this.bench) : hint, list, warning);
  }

  #showPhrase(text, context) {
    this.columns.hidden = !text;
    markPicked(this.#sentence.element, text);
    this.wordings.show({ text, context, limit: LIMITS[0] }, this.#parameters.wordings);
    const request = { text, context, examples: 1, ...requestFields(this.#parameters) };
    if (!text) {
      for (const region of [this.#results, this.#memory, this.#dictionary, this.#similar])
        region.show();
    } else if (JSON.stringify(request) !== this.#shown.request) {
      this.#load(request, 0);
      this.#dictionary.load((signal) => dictionary(this.bench, text, signal));
    }
    Object.assign(this.#shown, { phrase: text, request: JSON.stringify(request) });
  }

  #load(request, step) {
    return this.#results.load(async (signal) => {
      try {
        return await this.#suggest(request, step, signal);
      } catch (error) {
        if (signal.aborted) throw error;
        for (const region of [this.#memory, this.#similar]) region.show();
        if (error.code !== "too_many_words" || request.contains) throw error;
        throw new Error("That is too many words for one phrase. Select a shorter part of it.");
      }
    });
  }

  async #suggest(request, step, signal) {
    const { bench } = this;
    const { text, context } = request;
    const [answer, remembered] = await Promise.all([
      bench.ask("v1/suggest", { ...request, limit: LIMITS[step] }, signal),
      this.#remembered(text, signal),
    ]);
    const isTurned = !remembered.total && (await say.isTurnedRound(bench, text, answer, signal));
    signal.throwIfAborted();
    const { suggestions } = answer;
    announce(`${counted(suggestions.length, "suggestion")} for ${text}`);
    this.filters.offerTagsOf(suggestions);
    if (!step) {
      this.#memory.show(memory(bench, text, remembered));
      const lemmas = isTurned ? [] : (suggestions[0]?.lemmas ?? []);
      this.#similar.load((signal) => similarWords(bench, lemmas, signal));
    }
    // What translators have written answers for itself, whatever the dictionaries lack.
    const isKnown = remembered.total > 0 || suggestions.some(isOwn);
    const unknown = isKnown || isTurned ? [] : answer.unknown;
    const support = supportingUnits(bench.pair.target, suggestions, remembered.units);
    const isBorneOut = suggestions.some(isOwn) || support.get(suggestions[0])?.length > 0;
    const isDoubtful = answer.confident === false && suggestions.length > 0 && !isBorneOut;
    return [
      degraded(answer),
      isTurned && say.swapOffer(bench),
      say.spelling(unknown, text, { ...bench.pair, ...this.#parameters }),
      context && h("h2", written(bench.pair.source), text),
      isDoubtful && !isTurned && say.noGoodAnswer(),
      suggestions.length
        ? [this.#list(request, step, answer, support), say.thinCorpus(bench.direction)]
        : !isTurned && this.#nothing(isKnown),
    ];
  }

  /** Suggestions stand without the memories, and say themselves when a service is down. */
  async #remembered(text, signal) {
    try {
      return await searchMemories(this.bench, { text, limit: EVIDENCE }, signal);
    } catch {
      return { total: 0, translations: [], units: [] };
    }
  }

  #list(request, step, answer, support) {
    const { suggestions } = answer;
    const showMore = async () => {
      await this.#load(request, step + 1);
      const phrases = this.root.querySelectorAll(".suggestion .phrase");
      phrases[suggestions.length]?.focus({ preventScroll: true });
    };
    const hasMore = suggestions.length >= LIMITS[step] && step + 1 < LIMITS.length;
    const isChance = (request.method ?? "learned") === "learned";
    return suggestionList(this.bench, request.text, suggestions, {
      support,
      isChance,
      unfolded: isChance && !step ? unfoldedCount(answer) : suggestions.length,
      more: hasMore && h("div.more", null, button("Show more", showMore)),
    });
  }

  #nothing(isInMemory) {
    const isFiltered = Object.keys(filtersOf(this.#parameters)).length > 0;
    if (isFiltered) return say.nothingFound(() => this.filters.clear());
    return !isInMemory && say.nothingFound();
  }
}
