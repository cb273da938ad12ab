// The choices that all views share: the direction, the memory and the glossary.

import { currentParameters, currentView } from "../address.js";
import { fill, h, iconButton, select } from "../dom.js";
import { pairId, pairName, reversed } from "../languages.js";
import { askForPair } from "./languages.js";

const OTHER = "other";

/** To the same view, and the same search, in another pair. */
export function turn(pairs, pair) {
  const { text, context } = currentParameters();
  pairs.open(currentView(), pair, currentView() === "lookup" ? { text, context } : {});
}

export function showChoices({ pairs, pair, stores, signal }) {
  async function onchange() {
    const chosen = pairs.all[direction.selectedIndex] ?? (await askForPair(pair));
    direction.value = pairId(pair);
    if (chosen) turn(pairs, chosen);
  }
  const listed = pairs.all.map((offered) => [pairId(offered), pairName(offered)]);
  const options = [...listed, [OTHER, "Other languages…"]];
  const attributes = { id: "direction", "aria-label": "Direction", onchange };
  const direction = select(attributes, options, pairId(pair));
  const reverse = pairs.closest(reversed(pair));
  const canSwap = pairs.all.includes(reverse);
  const swap = canSwap && iconButton("swap", "Swap the languages", () => turn(pairs, reverse));
  if (swap) swap.id = "swap";
  const choices = document.getElementById("choices");
  const focused = choices.contains(document.activeElement) && document.activeElement.id;
  const lists = stores.map((kind) => storeChoice(kind, signal));
  fill(choices, h("div", null, direction, swap), h("div", null, lists));
  if (focused) document.getElementById(focused)?.focus();
}

function storeChoice(stores, signal) {
  const { noun, plural } = stores;
  const onchange = () => stores.choose(element.value);
  const element = h("select", { "aria-label": capitalised(noun), onchange });

  function list() {
    const none = stores.error ? `${capitalised(plural)} unavailable` : `No ${noun}`;
    const names = stores.all.map(({ name }) => h("option", { value: name }, `${name} ${noun}`));
    fill(element, names, h("option", { value: "" }, none));
    element.value = stores.chosen?.name ?? "";
    element.hidden = !names.length && !stores.error;
  }

  list();
  stores.addEventListener("change", list, { signal });
  return element;
}

const capitalised = (word) => word[0].toUpperCase() + word.slice(1);

/** With no direction, the pack has nothing for the pair. */
export function showHoldings(direction) {
  const round = new Intl.NumberFormat("en", { notation: "compact" }).format;
  const counts = [
    [direction?.target_words, "words of text"],
    [direction?.dictionary_entries, "dictionary entries"],
    [direction?.memory_units, "translated segments"],
  ];
  const parts = counts.filter(([count]) => count).map(([count, unit]) => `${round(count)} ${unit}`);
  document.getElementById("holdings").textContent = parts.join(" · ");
}
