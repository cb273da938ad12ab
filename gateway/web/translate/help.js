// Beside the editor: the segment's matches in the memory, and phrases for its expressions.

import { addressOf } from "../address.js";
import { button, fill, h } from "../dom.js";
import { degraded, notice } from "../notices.js";
import { Region } from "../region.js";
import { markPicked, sentence } from "../sentence.js";
import { LONGEST_SENTENCE, number, points, written } from "../text.js";

const EXPRESSIONS = 4; // a segment: more is more help, and more to read past
const PHRASES = 5; // for each of them

export class Help {
  source = h("div.source");
  #found = new Region();
  #picked = new Region();

  constructor(bench, editor) {
    Object.assign(this, { bench, editor });
    this.element = h(
      "aside.help",
      { "aria-label": "Help with this segment" },
      this.#picked.element,
      this.#found.element,
    );
  }

  open(text) {
    this.#showSource({ text, expressions: [] });
    this.#picked.show();
    this.#found.show();
    if (points(text).length > LONGEST_SENTENCE) {
      return this.#found.show(notice(`A segment of over ${number(LONGEST_SENTENCE)} characters gets no suggestions.`));
    }
    this.#found.load(async (signal) => {
      const request = { segments: [text], expressions: EXPRESSIONS, limit: PHRASES };
      const answer = await this.bench.glossaries.obeying("v1/segments", request, signal);
      const [{ matches, expressions }] = answer.segments;
      this.#showSource(answer.segments[0]);
      return [
        degraded(answer),
        matches.length > 0 &&
          h(
            "section",
            null,
            h("h2", null, "Translation memory"),
            matches.map((each) => this.#match(each)),
          ),
        expressions.length > 0 &&
          h(
            "section",
            null,
            h("h2", null, "Expressions"),
            expressions.map((each) => this.#phrases(each, text)),
          ),
        h("p.hint", null, "Select any words of the source to get phrases for them."),
      ];
    });
  }

  #showSource(segment) {
    fill(
      this.source,
      sentence(this.bench.pair.source, segment, (words) => this.#pick(words, segment.text)),
    );
  }

  #pick(text, context) {
    markPicked(this.source, text);
    this.#picked.load(async (signal) => {
      const answer = await this.bench.glossaries.obeying(
        "v1/suggest",
        { text, context, limit: 2 * PHRASES, examples: 0 },
        signal,
      );
      return h(
        "section.picked",
        null,
        h("h2", null, "Selected"),
        degraded(answer),
        this.#phrases({ ...answer, text }, context),
      );
    });
  }

  #phrases({ text, suggestions }, context) {
    const { pair } = this.bench;
    const href = addressOf("lookup", { ...pair, text, context });
    const link = h("a", { href, target: "_blank", title: "Look up, in a new tab" }, text);
    const chips = suggestions.map((each) =>
      button(each.text, () => this.editor.insertPhrase(each.text), `chip.${each.kind}`),
    );
    const offered = chips.length ? h("p.chips", written(pair.target), chips) : h("p.hint", null, "Nothing found.");
    return h("div.phrases", null, h("h3", written(pair.source), link), offered);
  }

  #match({ source, target, score }) {
    const { pair } = this.bench;
    const content = [
      h("span.badge", null, `${score}%`),
      h("span.quiet", written(pair.source), source),
      h("span", written(pair.target), target),
    ];
    return button(content, () => this.editor.replace(target), "match");
  }
}
