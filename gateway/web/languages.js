// What the page needs to know of a language tag. The browser's own locale data answers.

const RIGHT_TO_LEFT = ["Adlm", "Arab", "Hebr", "Nkoo", "Rohg", "Syrc", "Thaa"];
const UNSPACED = ["Hans", "Hant", "Jpan", "Khmr", "Laoo", "Mymr", "Thai"];
// Writing systems that Unicode counts as several scripts, or under another name.
const LETTERS = { Hans: ["Han"], Hant: ["Han"], Jpan: ["Han", "Hira", "Kana"], Kore: ["Hang"] };
const names = new Intl.DisplayNames("en", { type: "language", languageDisplay: "standard" });
const scripts = new Map();

/** `pt-BR` for `pt_br`; null for what is no language tag. */
export function canonical(tag) {
  try {
    const [spelled] = Intl.getCanonicalLocales(tag.split(/[.@]/)[0].replaceAll("_", "-"));
    return /^[a-z]{2,3}(-|$)/.test(spelled) ? spelled : null;
  } catch {
    return null;
  }
}

export const baseLanguage = (tag) => (canonical(tag) ?? tag).split("-")[0];

function scriptOf(tag) {
  if (!scripts.has(tag))
    scripts.set(tag, new Intl.Locale(canonical(tag) ?? "und").maximize().script);
  return scripts.get(tag);
}

export const isRightToLeft = (tag) => RIGHT_TO_LEFT.includes(scriptOf(tag));

export const isUnspaced = (tag) => UNSPACED.includes(scriptOf(tag));

/** The same language in the same script, whatever the region. */
export const isAkin = (a, b) => baseLanguage(a) === baseLanguage(b) && scriptOf(a) === scriptOf(b);

/** `pt` serves `pt-BR` and the other way round, but `pt-PT` does not. */
export function serves(offered, wanted) {
  const regions = [offered, wanted].map((tag) => new Intl.Locale(canonical(tag) ?? "und").region);
  return isAkin(offered, wanted) && (regions[0] === regions[1] || regions.includes(undefined));
}

/** Whether a relation between two tags holds on both sides of two pairs. */
export const onBothSides = (relation, a, b) =>
  relation(a.source, b.source) && relation(a.target, b.target);

/** Whether a text has any letter of a language's script. */
export function hasLettersOf(tag, text) {
  const script = scriptOf(tag) ?? "Latn";
  const classes = (LETTERS[script] ?? [script]).map((name) => `\\p{Script=${name}}`);
  return new RegExp(classes.join("|"), "u").test(text);
}

/** Each word of a text as {segment, index}, the index in UTF-16 units. */
export function wordsOf(tag, text) {
  const segmenter = new Intl.Segmenter(canonical(tag) ?? "en", { granularity: "word" });
  return [...segmenter.segment(text)].filter(({ isWordLike }) => isWordLike);
}

export const languageName = (tag) => (canonical(tag) ? names.of(canonical(tag)) : tag);

export const pairName = ({ source, target }) => `${languageName(source)} → ${languageName(target)}`;

export const pairId = ({ source, target }) => `${source}-${target}`;

export const reversed = ({ source, target }) => ({ source: target, target: source });
