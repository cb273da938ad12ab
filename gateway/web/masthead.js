// The choices that all views share: the direction and the glossary.

import { fill, h, iconButton, select } from "./dom.js";
import { pairId, pairName } from "./text.js";

export function showChoices({ directions, pair, glossaries, signal }, turn) {
  const reverse = directions.find(({ source, target }) => source === pair.target && target === pair.source);
  const options = directions.map((each) => [pairId(each), pairName(each)]);
  const onchange = ({ target }) => turn(directions[target.selectedIndex]);
  const direction = select({ id: "direction", "aria-label": "Direction", onchange }, options, pairId(pair));
  const swap = reverse && iconButton("swap", "Swap the languages", () => turn(reverse));
  if (swap) swap.id = "swap";
  const glossary = h("select", { "aria-label": "Glossary", onchange: () => glossaries.choose(glossary.value) });

  function listGlossaries() {
    const none = glossaries.error ? "Glossaries unavailable" : "No glossary";
    const names = glossaries.all.map(({ name }) => h("option", { value: name }, `${name} glossary`));
    fill(glossary, names, h("option", { value: "" }, none));
    glossary.value = glossaries.chosen?.name ?? "";
    glossary.hidden = !names.length && !glossaries.error;
  }

  listGlossaries();
  glossaries.addEventListener("change", listGlossaries, { signal });
  const choices = document.getElementById("choices");
  const focused = choices.contains(document.activeElement) && document.activeElement.id;
  fill(choices, direction, swap, glossary);
  if (focused) document.getElementById(focused)?.focus();
}

export function showHoldings(direction) {
  const round = new Intl.NumberFormat("en", { notation: "compact" }).format;
  const { target_words: words, dictionary_entries: entries, memory_units: units } = direction;
  const parts = [`${round(words)} words of text`, `${round(entries)} dictionary entries`];
  if (units) parts.push(`${round(units)} translated segments`);
  document.getElementById("holdings").textContent = parts.join(" · ");
}
