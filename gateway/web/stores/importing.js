// Filling a memory or a glossary from a file. Progress shows above the view, and outlasts it.

import { ask } from "../dialog.js";
import { field, fill, h, iconButton, select } from "../dom.js";
import { languageFields, statedLanguages } from "../frame/languages.js";
import { isAkin, pairId } from "../languages.js";
import { failure, leftOut, notice } from "../notices.js";
import { number } from "../text.js";
import { withReadOptions } from "../upload.js";
import { Glossaries } from "./glossaries.js";
import { Memories } from "./memories.js";

const NAME_RULE = "Latin letters, digits, dots, - and _";
const LONGEST_NAME = 64;
const KINDS = [
  ["memory", "A translation memory"],
  ["glossary", "A glossary of terms"],
];
const USUALLY_TERMS = /\.(tbx|xlsx|csv|tsv)$/i;

export function nameField(value) {
  const pattern = String.raw`[A-Za-z0-9][A-Za-z0-9._\-]*`;
  const rules = { required: true, maxlength: LONGEST_NAME, pattern, title: NAME_RULE };
  const input = h("input", { name: "name", value, autocomplete: "off", ...rules });
  return [field("Name", input), h("p.hint", null, `${NAME_RULE}.`)];
}

/** Merges a file into the named store, which is then the chosen one. Resolves to whether it did. */
export async function importInto(stores, file, name = stores.chosen?.name ?? pairId(stores.pair)) {
  const place = h("div");
  const activity = document.getElementById("activity");
  activity.querySelectorAll(".ended").forEach((earlier) => earlier.remove());
  activity.append(place);
  const label = h("span");
  const progress = h("progress", { "aria-label": `Import of ${file.name}` });
  fill(place, notice(label, progress));

  function report(stage, share) {
    label.textContent = `${stage} ${file.name}…`;
    if (share === undefined) progress.removeAttribute("value");
    else progress.value = share;
  }

  function end(message, ...more) {
    message.append(iconButton("close", "Dismiss", () => place.remove()));
    place.classList.add("ended");
    fill(place, message, more);
  }

  report("Sending", 0);
  try {
    // The import itself makes a new store, so that a refused file leaves no empty one behind.
    const send = (options) => stores.importFile(name, { ...stores.pair, ...options }, file, report);
    const outcome = await withReadOptions(send);
    await stores.refresh();
    stores.choose(name);
    const added = `${stores.counted(outcome.added)} added to ${name}`;
    const summary = `${file.name}: ${added}, ${number(outcome.updated)} updated.`;
    end(notice(h("span", { role: "status" }, summary)), leftOut(outcome));
    return true;
  } catch (error) {
    end(failure(error));
    return false;
  }
}

/** Asks what a file is, and imports it. Resolves to its stores, or to null if nothing was done. */
export async function importAnything(file, bench) {
  const stated = await statedLanguages(file);
  const isStated = (tag) => stated.some((other) => isAkin(other, tag));
  const sides = bench ? Object.values(bench.pair) : [];
  const isCurrent = bench && (stated.length < 2 || sides.every(isStated));
  const guess = isCurrent ? bench.pair : { source: stated[0], target: stated[1] };
  const kind = select(
    { name: "kind" },
    KINDS,
    USUALLY_TERMS.test(file.name) ? "glossary" : "memory",
  );
  const content = [field("Import as", kind), languageFields(guess), nameField(nameAfter(file))];
  const given = await ask(`Import ${file.name}`, content, "Import");
  if (!given) return null;
  const pair = { source: given.source, target: given.target };
  const made = given.kind === "memory" ? new Memories(pair) : new Glossaries(pair);
  const isOpen = bench && pairId(pair) === pairId(bench.pair);
  const stores = isOpen ? bench[made.plural] : made;
  return (await importInto(stores, file, given.name)) ? stores : null;
}

function nameAfter(file) {
  const stem = file.name.replace(/\.\w+$/, "").replace(/[^A-Za-z0-9._-]+/g, "-");
  return stem.replace(/^[._-]+|-+$/g, "").slice(0, LONGEST_NAME) || "imported";
}
