// The user's own wordings, scored beside the suggestions. The address has them, a line each.

import { field, h, iconButton } from "../dom.js";
import { announce } from "../notices.js";
import { Region } from "../region.js";
import { LONGEST_PHRASE, written } from "../text.js";
import { example, frequency, isOwn, scoreBar } from "./suggestions.js";

const MOST = 20; // that the API takes

export class Wordings {
  #texts = [];
  #region = new Region();

  /** `change(parameter)` is to put a new list in the address. */
  constructor(bench, change) {
    this.bench = bench;
    this.change = (texts) => change(texts.join("\n"));
    this.input = h("input", {
      ...written(bench.pair.target),
      maxlength: LONGEST_PHRASE,
      placeholder: "Type it and press Enter",
      autocomplete: "off",
      autocapitalize: "off",
      enterkeyhint: "go",
    });
    const onsubmit = (event) => {
      event.preventDefault();
      const text = this.input.value.trim();
      if (text) this.change([...new Set([text, ...this.#texts])].slice(0, MOST));
      this.input.value = "";
    };
    const form = h("form", { onsubmit }, field("Check your own wording", this.input));
    this.element = h("section.wordings", { hidden: !bench.direction }, form, this.#region.element);
  }

  /** `request` is the phrase with its context. */
  show(request, parameter = "") {
    this.#texts = parameter
      .split("\n")
      .filter((text) => text.trim())
      .slice(0, MOST);
    if (!request.text || !this.#texts.length) return this.#region.show();
    this.#region.load(async (signal) => {
      const asked = { ...request, examples: 1, wordings: this.#texts };
      const answer = await this.bench.ask("v1/suggest", asked, signal);
      const rows = answer.wordings.map((wording) => this.#row(wording, answer.suggestions));
      announce(rows[0].textContent);
      return h("ul", null, rows);
    });
  }

  #row(wording, suggestions) {
    const { target } = this.bench.pair;
    const { text, score, examples } = wording;
    const remove = () => {
      this.change(this.#texts.filter((other) => other !== text));
      this.input.focus();
    };
    return h(
      "li.wording",
      null,
      h(
        "div.tools",
        null,
        h("b", written(target), text),
        iconButton("close", `Remove “${text}”`, remove),
      ),
      h(
        "div.measures",
        null,
        scoreBar(score, true),
        h("span", null, standing(wording, suggestions)),
        frequency(wording),
      ),
      examples[0] && example(target, examples[0]),
    );
  }
}

function standing({ text, score }, suggestions) {
  const listed = suggestions.findIndex((other) => other.text.toLowerCase() === text.toLowerCase());
  if (listed >= 0) return `No. ${listed + 1} in the list`;
  const place = suggestions.findIndex((other) => !isOwn(other) && other.score < score);
  return place < 0 ? "Below the list" : `Would be no. ${place + 1}`;
}
