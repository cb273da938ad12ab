// What stands in place of a view when there is no pair to open it in, or nothing to answer from.

import { addressOf, currentView, follow } from "../address.js";
import { button, fileButton, h, icon } from "../dom.js";
import { canonical, pairName } from "../languages.js";
import { notice } from "../notices.js";
import { importAnything } from "../stores/importing.js";
import { acceptDrops } from "../upload.js";
import { askForPair } from "./languages.js";

/** A place to drop a file on. `onfile` also gets one that is chosen with its button. */
export const dropZone = (title, advice, onfile) =>
  h(
    "div.dropzone",
    null,
    icon("upload"),
    h("h2", null, title),
    h("p", null, advice),
    fileButton("Choose a file", onfile, "primary"),
  );

/** Takes a memory or a glossary. `bench` is null if no pair is open. */
export function invitation(pairs, bench, signal) {
  async function take(file) {
    const stores = await importAnything(file, bench);
    if (!stores || bench?.stores.includes(stores)) return;
    pairs.open(stores.noun === "memory" ? "memories" : "terms", stores.pair);
  }
  async function translate() {
    const pair = bench?.pair ?? (await askForPair());
    if (pair) pairs.open("translate", pair);
  }
  acceptDrops(take, signal);
  const zone = dropZone(
    "Drop a TMX or a spreadsheet here",
    "Your past translations or your terms. They count at once, in look-ups and as you translate.",
    take,
  );
  const building = h("code", null, "motjuste build");
  return h(
    "div.start",
    null,
    zone,
    h(
      "p",
      null,
      "Or ",
      button("start translating", translate, "link"),
      ", and a memory grows as you go.",
    ),
    h("p.hint", null, "Suggestions from dictionaries and corpora need a pack: see ", building, "."),
  );
}

export function otherPairs(pairs, { source, target, ...rest }) {
  const asked = `${source ?? "any language"} to ${target ?? "any language"}`;
  const offers = pairs.all.map((pair) => {
    const href = addressOf(currentView(), { ...pair, ...rest });
    return h("a.chip", { href, onclick: follow }, pairName(pair));
  });
  const pair = { source: canonical(source ?? ""), target: canonical(target ?? "") };
  const begin = () => pairs.open(currentView(), pair, rest);
  const isPossible = pair.source && pair.target && pair.source !== pair.target;
  return h(
    "div.start",
    null,
    notice(`This server does not translate ${asked} yet. It has:`),
    h("p.chips", null, offers),
    isPossible && h("p", null, button(`Start on ${pairName(pair)} with your own files`, begin)),
  );
}
