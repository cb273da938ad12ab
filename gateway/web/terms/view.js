// Terms: the user's glossary, beside those learned from the pack's memories.

import { addressOf, go } from "../address.js";
import { button, h } from "../dom.js";
import { glossaryPane } from "./glossary.js";
import { minedPane } from "./mined.js";

const PANES = { own: "Glossary", mined: "Learned terms" };

export function open(root, bench) {
  const search = (text) => go(addressOf("terms", { ...bench.pair, text }), { replace: true });
  const mined = minedPane(bench, search);

  // A narrow screen shows one pane at a time.
  function showPane(chosen) {
    root.dataset.pane = chosen;
    for (const tab of tabs) tab.ariaPressed = String(tab.textContent === PANES[chosen]);
  }
  const tabs = Object.keys(PANES).map((pane) => button(PANES[pane], () => showPane(pane), "chip"));

  showPane("own");
  root.append(h("div.chips.panes", null, tabs), mined.element, glossaryPane(bench));
  return ({ text = "" }) => {
    if (text) showPane("mined");
    mined.show(text);
  };
}
