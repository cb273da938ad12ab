// The source, and beside the editor its matches in the memory and phrases for its expressions.

import { addressOf } from "../address.js";
import { button, fill, h } from "../dom.js";
import { wordsOf } from "../languages.js";
import { degraded, notice } from "../notices.js";
import { Region } from "../region.js";
import { markPicked, sentence } from "../sentence.js";
import { tagElement, tagSpans, usualTags, withTags } from "../tags.js";
import { LONGEST_SENTENCE, fitsSentence, number, spanAt, written } from "../text.js";

const EXPRESSIONS = 4; // a segment: more is more help, and more to read past
const PHRASES = 5; // for each of them

const section = (title, content) =>
  content.length > 0 && h("section", null, h("h2", null, title), content);

export class Help {
  source = h("div.source");
  matches = [];
  #answers = new Region();
  #picked = new Region();

  constructor(bench, editor, review, outbox) {
    Object.assign(this, { bench, editor, review, outbox });
    const regions = [this.#picked.element, this.#answers.element];
    this.element = h("aside.help", { "aria-label": "Help with this segment" }, regions);
  }

  open(index) {
    const { draft } = this.review;
    const segment = draft.segments[index];
    const text = segment.source;
    this.matches = [];
    this.#showSource(segment, []);
    this.#picked.show();
    this.#answers.show();
    if (!fitsSentence(text)) {
      const limit = number(LONGEST_SENTENCE);
      return this.#answers.show(
        notice(`A segment of over ${limit} characters gets no suggestions.`),
      );
    }
    this.#answers.load(async (signal) => {
      // The segment just confirmed is often the best match for this one.
      await this.outbox.sending;
      if (!this.bench.hasSources) {
        return h("p.hint", null, "Matches show here once the memory has segments.");
      }
      const contexts = [draft.contextOf(index)];
      const request = { segments: [text], contexts, expressions: EXPRESSIONS, limit: PHRASES };
      const answer = await this.bench.ask("v1/segments", request, signal);
      signal.throwIfAborted();
      const [{ matches, expressions }] = answer.segments;
      this.matches = matches;
      this.review.setMatch(index, matches[0]);
      this.#showSource(segment, expressions);
      return [
        degraded(answer),
        section(
          "Translation memory",
          matches.map((match, at) => this.#match(match, at, segment)),
        ),
        section(
          "Expressions",
          expressions.map((expression) => this.#phrases(expression, text)),
        ),
        h(
          "p.hint",
          null,
          matches.length ? "" : "No match in the memory. ",
          "Select any words of the source to look them up.",
        ),
      ];
    });
  }

  #showSource({ source: text, tags }, expressions) {
    const spans = tagSpans(text, tags).map(([start, end, tag]) => {
      const onpointerdown = (event) => event.preventDefault(); // or the editor would lose its place
      const onclick = () => this.editor.insertTag(tag);
      return [start, end, tagElement(tag, { onpointerdown, onclick })];
    });
    const pick = (words) => this.bench.hasSources && this.#pick(words, text);
    fill(this.source, sentence(this.bench.pair.source, { text, expressions }, pick, spans));
  }

  #pick(text, context) {
    markPicked(this.source, text);
    this.#picked.load(async (signal) => {
      const request = { text, context, limit: 2 * PHRASES, examples: 0 };
      const answer = await this.bench.ask("v1/suggest", request, signal);
      const phrases = this.#phrases({ ...answer, text }, context);
      return h("section.picked", null, h("h2", null, "Selected"), degraded(answer), phrases);
    });
  }

  #phrases({ text, suggestions }, context) {
    const { pair } = this.bench;
    const href = addressOf("lookup", { ...pair, text, context });
    const link = h("a", { href, target: "_blank", title: "Look up, in a new tab" }, text);
    const chips = suggestions.map((suggestion) => {
      const isMachine = suggestion.origins?.join() === "engine";
      const label = [
        suggestion.text,
        isMachine && h("span.badge.engine", { lang: "en" }, "machine"),
      ];
      const chip = button(
        label,
        () => this.editor.insertPhrase(suggestion.text),
        `chip.${suggestion.kind}`,
      );
      if (suggestion.note) chip.title = suggestion.note;
      return chip;
    });
    const offered = chips.length
      ? h("p.chips", written(pair.target), chips)
      : h("p.hint", null, "Nothing found.");
    return h("div.phrases", null, h("h3", written(pair.source), link), offered);
  }

  #match(match, at, segment) {
    const { pair } = this.bench;
    const { source, target, score, memory, in_context, approved, variant } = match;
    const details = [memory, in_context && "in context", approved && "approved", variant];
    const content = [
      h(
        "span.details",
        null,
        matchBadge(match),
        h("span.quiet", null, details.filter(Boolean).join(" · ")),
        h("kbd", { "aria-hidden": "true" }, `Ctrl ${at + 1}`),
      ),
      score < 100 &&
        h("span.quiet", written(pair.source), differing(pair.source, source, segment.source)),
      h("span", written(pair.target), withTags(target, segment.tags)),
    ];
    return button(content, () => this.editor.replace(target), "match");
  }
}

export const matchBadge = ({ score }) =>
  h(score < 100 ? "span.badge" : "span.badge.exact", null, `${score}%`);

/** A match's source, with the words marked that the segment lacks. */
function differing(language, source, segment) {
  const present = new Set(wordsOf(language, segment).map((word) => word.segment.toLowerCase()));
  const others = wordsOf(language, source).filter(
    (word) => !present.has(word.segment.toLowerCase()),
  );
  return withTags(
    source,
    usualTags(source),
    others.map((word) => spanAt(source, word.index, word.segment)),
  );
}
