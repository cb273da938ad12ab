// The terms that the memories hold, with their evidence.

import { get } from "../api.js";
import { button, disclosure, fill, h, icon } from "../dom.js";
import { pairName } from "../languages.js";
import { announce, attempt, empty, notice } from "../notices.js";
import { Region, paged } from "../region.js";
import { liveSearch } from "../search.js";
import { LARGEST_PAGE, entryKey } from "../stores/glossaries.js";
import { counted, number, written } from "../text.js";
import { searchMemories, unit, unitList } from "../units.js";

const PAGE = 30;
const UNTAGGED = "One of these languages has no tagger, so its terms are not always noun phrases.";

export function minedPane(bench, search) {
  const { pair, direction, glossaries, signal } = bench;
  const input = liveSearch("Search the terms", search, signal);
  input.dataset.home = "";
  const total = h("span.quiet");
  const terms = new Region();
  const heading = h("div.tools", null, h("h2", null, "Learned from the memory"), total);
  const element = h(
    "section.mined",
    null,
    heading,
    h("div", { role: "search", "aria-label": "Terms" }, input),
    terms.element,
  );
  const accepted = new Accepted(glossaries, element, signal);

  async function page(text, offset, signal) {
    const answer = await get("v1/terms", { ...pair, text, offset, limit: PAGE }, signal);
    return { ...answer, items: answer.terms.map((term) => row(bench, term, accepted)) };
  }

  async function render(text, signal) {
    const first = await page(text, 0, signal);
    total.textContent = counted(first.total, "term");
    announce(total.textContent);
    if (first.total)
      return [
        !first.tagged && notice(UNTAGGED),
        paged(h("ul.rows"), first, (offset) => page(text, offset)),
      ];
    return text
      ? empty("No term has these words.")
      : empty("No terms were found.", "The memory is too small to repeat any.");
  }

  function show(text) {
    if (input.value.trim() !== text && document.activeElement !== input) input.value = text;
    input.hidden = !direction?.memory_units;
    if (direction?.memory_units) return terms.load((signal) => render(text, signal));
    const advice = `Terms are learned when a pack is built with a memory for ${pairName(pair)}.`;
    terms.show(empty("No learned terms.", advice));
  }

  return { element, show };
}

function row(bench, term, accepted) {
  const { pair } = bench;
  const opener = h(
    "button.phrase",
    { type: "button" },
    icon("next"),
    h("span", written(pair.source), term.text),
  );
  const count = h(
    "span.quiet",
    { title: `${counted(term.count, "time")} in the memory` },
    number(term.count),
  );
  const chips = term.translations.map((translation) => accepted.chip(term, translation));
  const panel = disclosure(opener, () => evidence(bench, term));
  return h("li.term", null, h("div.head", null, opener, count), h("div.chips", null, chips), panel);
}

function evidence(bench, term) {
  const region = new Region();
  region.load(async (signal) => {
    const first = await searchMemories(bench, { text: term.text }, signal);
    if (first.total) return unitList(bench, term.text, first);
    return h("ul.units", null, unit(bench.pair, term.example));
  });
  return region.element;
}

/** Makes the buttons that accept a translation, and ticks those that the glossary has. */
class Accepted {
  #keys = new Set();
  #latest = 0;

  constructor(glossaries, root, signal) {
    Object.assign(this, { glossaries, root });
    glossaries.addEventListener("change", () => this.#refresh(), { signal });
    this.#refresh();
  }

  chip(term, { text, count }) {
    const label = [
      h("span.tick"),
      h("span", written(this.glossaries.pair.target), text),
      h("span.quiet", null, number(count)),
    ];
    const chip = button(
      label,
      () => attempt(() => this.glossaries.accept(term.text, text)),
      "chip",
    );
    chip.dataset.key = entryKey({ source: term.text, target: text });
    chip.title = `The translation in ${number(count)} of ${number(term.count)} cases`;
    this.#tick(chip);
    return chip;
  }

  #tick(chip) {
    const isIn = this.#keys.has(chip.dataset.key);
    chip.classList.toggle("glossary", isIn);
    fill(
      chip.firstChild,
      icon(isIn ? "check" : "add"),
      h("span.unseen", null, isIn ? "In the glossary: " : "Accept "),
    );
  }

  /** Only the first page is read. Beyond it a tick may be missing, which does no harm. */
  async #refresh() {
    const turn = ++this.#latest;
    const query = { limit: LARGEST_PAGE, forbidden: false };
    const page =
      this.glossaries.chosen &&
      (await get(`${this.glossaries.path}/entries`, query).catch(() => null));
    if (turn !== this.#latest) return;
    this.#keys = new Set(page?.entries.map(entryKey));
    for (const chip of this.root.querySelectorAll("[data-key]")) this.#tick(chip);
  }
}
