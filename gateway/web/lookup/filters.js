// The rankings and filters of /v1/suggest. Each has the same name in the page's address.

import { get } from "../api.js";
import { button, field, h, icon, select } from "../dom.js";
import { Region } from "../region.js";
import { written } from "../text.js";

// Words of the best suggestions whose tags are offered: more gives more tags, and rarer ones.
const TAGGED_WORDS = 25;
const SWITCHES = {
  semantic_filter: [
    "Same meaning",
    "Only words that share a semantic tag with the word they translate",
  ],
  contiguous: ["Set expressions", "Only words that begin and end a frequent expression"],
  dictionary_word: [
    "Dictionary word",
    "Only phrases that keep a dictionary translation of one word",
  ],
};
const CHOICES = {
  method: {
    learned: "Best first",
    similarity: "ASSIST, by similarity",
    frequency: "ASSIST, by frequency",
    dictionary: "Word for word",
  },
  translation_class: { reduced: "Reduced", full: "Full" },
  tags_on: {
    both: "Every word",
    either: "Any word",
    first: "The first word",
    second: "The second word",
  },
};
const NAMES = [
  ...Object.keys(SWITCHES),
  ...Object.keys(CHOICES),
  "min_frequency",
  "contains",
  "tags",
];

const listed = (tags) => tags.split(/[\s,]+/).filter(Boolean);

export const filtersOf = (parameters) =>
  Object.fromEntries(
    NAMES.filter((name) => parameters[name]).map((name) => [name, parameters[name]]),
  );

export function requestFields(parameters) {
  const { tags = "", ...rest } = filtersOf(parameters);
  return { ...rest, tags: listed(tags) };
}

export class Filters {
  #tags = new Region(h("div.chips"));
  #lemmas = [];

  constructor(pair, change) {
    this.pair = pair;
    this.change = change;
    const choice = (name, label) =>
      select({ name, "aria-label": label }, Object.entries(CHOICES[name]));
    const switches = Object.entries(SWITCHES).map(([name, [label, title]]) =>
      h("label.chip", { title }, h("input", { type: "checkbox", name }), label),
    );
    this.count = document.createTextNode("");
    this.opener = button(
      [icon("filter"), "More filters", this.count],
      () => this.#open(this.panel.hidden),
      "chip",
    );
    this.panel = h(
      "div.card.fields",
      null,
      field("Contains the word", h("input", { name: "contains", ...written(pair.target) })),
      field(
        "Least frequency",
        h("input", { name: "min_frequency", type: "number", min: 0, max: 1e6 }),
      ),
      field("ASSIST word class", choice("translation_class")),
      field("Semantic tags", h("input", { name: "tags", spellcheck: "false" })),
      field("Tags apply to", choice("tags_on")),
      button("Clear the filters", () => this.clear()),
      this.#tags.element,
    );
    const row = h("div.chips.usual", null, choice("method", "Ranking"), switches, this.opener);
    this.element = h(
      "div.filters",
      { role: "group", "aria-label": "Filters", onchange: () => this.#apply() },
      row,
      this.panel,
    );
    this.controls = Object.fromEntries(
      [...this.element.querySelectorAll("[name]")].map((control) => [control.name, control]),
    );
    this.#open(false);
  }

  set(parameters) {
    for (const name of NAMES) {
      const control = this.controls[name];
      if (name in SWITCHES) control.checked = /^(true|1)$/i.test(parameters[name]);
      else control.value = parameters[name] ?? this.#usual(name);
    }
    const { method, translation_class: wordClass } = this.controls;
    wordClass.disabled = !["similarity", "frequency"].includes(method.value);
    const hidden = NAMES.filter(
      (name) => parameters[name] && this.panel.contains(this.controls[name]),
    );
    this.count.data = hidden.length ? ` (${hidden.length})` : "";
  }

  clear() {
    this.change(Object.fromEntries(NAMES.map((name) => [name, ""])));
  }

  offerTagsOf(suggestions) {
    const lemmas = [...new Set(suggestions.flatMap((suggestion) => suggestion.lemmas))].slice(
      0,
      TAGGED_WORDS,
    );
    // While tags are narrowing the list, the others stay on offer.
    if (this.controls.tags.value && this.#lemmas.length) return;
    this.#lemmas = lemmas;
    if (!this.panel.hidden) this.#loadTags();
  }

  #usual = (name) => Object.keys(CHOICES[name] ?? {})[0] ?? "";

  #apply() {
    const value = (control) =>
      control.type === "checkbox" ? control.checked && "true" : control.value.trim();
    const values = NAMES.map((name) => [name, value(this.controls[name])]);
    this.change(
      Object.fromEntries(
        values.map(([name, given]) => [name, given === this.#usual(name) ? "" : given]),
      ),
    );
  }

  #open(isOpen) {
    this.panel.hidden = !isOpen;
    this.opener.ariaExpanded = String(isOpen);
    if (isOpen) this.#loadTags();
  }

  #loadTags() {
    if (!this.#lemmas.length) return this.#tags.show();
    this.#tags.load(async (signal) => {
      const { words } = await get(
        "v1/tags",
        { language: this.pair.target, text: this.#lemmas.join(", ") },
        signal,
      );
      const titles = new Map(
        words.flatMap(({ tags }) => tags.slice(0, 1)).map(({ tag, title }) => [tag, title]),
      );
      if (!titles.size)
        return h("span.hint", null, "This server has no semantic tags for these words.");
      return [...titles].map(([tag, title]) =>
        button([h("code", null, tag), title], () => this.#toggle(tag), "chip"),
      );
    });
  }

  #toggle(tag) {
    const input = this.controls.tags;
    const tags = listed(input.value);
    input.value = (
      tags.includes(tag) ? tags.filter((other) => other !== tag) : [...tags, tag]
    ).join(" ");
    this.#apply();
  }
}
