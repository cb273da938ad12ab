// Asking for a pair of languages, and guessing one from a file.

import { ask } from "../dialog.js";
import { field, h, select } from "../dom.js";
import { canonical, languageName } from "../languages.js";

const HEAD = 1 << 16; // bytes of a file in which its languages are looked for
const VARIANTS = "de-CH en-GB en-US es-419 fr-CA pt-BR pt-PT sr-Latn zh-Hans zh-Hant".split(" ");
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const STATEMENT = /\b(?:srclang|trglang|lang|source-language|target-language)=["']([\w-]+)/gi;

/** Every two-letter code that the browser has a name for, and the commonest variants. */
function knownLanguages() {
  const codes = LETTERS.flatMap((first) => LETTERS.map((second) => canonical(first + second)));
  return [...codes.filter((code) => languageName(code) !== code), ...VARIANTS];
}

/** Form fields named `source` and `target`. */
export function languageFields(pair = {}) {
  const tags = new Set([...knownLanguages(), pair.source, pair.target].filter(Boolean));
  const named = [...tags].map((tag) => [tag, languageName(tag)]);
  const options = [["", "Choose…"], ...named.sort((a, b) => a[1].localeCompare(b[1], "en"))];
  const source = select({ name: "source", required: true }, options, pair.source);
  const target = select({ name: "target", required: true }, options, pair.target);
  const onchange = () =>
    target.setCustomValidity(source.value === target.value ? "Choose two languages." : "");
  return h("div.fields", { onchange }, field("From", source), field("Into", target));
}

/** Resolves to {source, target}, or to null. */
export const askForPair = (pair) => ask("Which languages?", languageFields(pair), "Continue");

/** Those that XML's attributes, a table's header or the file's name give, the source first. */
export async function statedLanguages(file) {
  const bytes = new Uint8Array(await file.slice(0, HEAD).arrayBuffer());
  const encoding = { 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  const known = knownLanguages();
  const byName = new Map(known.map((tag) => [languageName(tag).toLowerCase(), tag]));
  const tagOf = (label) => byName.get(label.toLowerCase()) ?? canonical(label);
  const isKnown = (tag) => tag && known.includes(tag.split("-")[0]);
  const attributes = [...text.matchAll(STATEMENT)].map((match) => canonical(match[1]));
  const cells = text.split(/[\r\n]/, 1)[0].split(/[\t,;]/);
  const header = cells.map((cell) => tagOf(cell.replaceAll('"', "").trim())).filter(isKnown);
  const inName = file.name.match(/(?<![a-z])([a-z]{2})[-_]([a-z]{2})(?![a-z])/) ?? [];
  const lists = [attributes, header, inName.slice(1).filter(isKnown)];
  return lists.map((tags) => [...new Set(tags.filter(Boolean))]).find((tags) => tags[1]) ?? [];
}
