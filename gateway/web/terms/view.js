// Terms: those learned from the memories, beside the user's glossary.

import { addressOf, go } from "../address.js";
import { glossaryPane } from "./glossary.js";
import { minedPane } from "./mined.js";

export function open(root, bench) {
  const mined = minedPane(bench, (text) => go(addressOf("terms", { ...bench.pair, text }), { replace: true }));
  root.append(mined.element, glossaryPane(bench));
  return ({ text = "" }) => mined.show(text);
}
