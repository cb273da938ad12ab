// The ranked phrases: the likely ones with their evidence, and the weak ones folded away.

import { copy } from "../clipboard.js";
import { bar, button, disclosure, h, icon, iconButton } from "../dom.js";
import { attempt } from "../notices.js";
import { counted, marked, number, points, written } from "../text.js";
import { unit } from "../units.js";
import { concordance } from "./concordance.js";

// Characters of an example before its phrase: more gives context, and may push it out of sight.
const LEAD_IN = 45;
const ONE_LINE = 105; // characters of an example that fit on a wide screen, and so are not cut
// A suggestion is weak below this share of the best one's score. Higher folds more right answers.
const WEAK = 0.12;
const MOST_UNFOLDED = 7;
const ALTERNATIVES = 3; // so many stay in sight beside a sure answer, if the corpus has them
const GUESSES = 3; // shown when none is good
const MOST_UNITS = 5; // in a suggestion's panel
const BADGES = {
  glossary: { label: "glossary", title: "From your glossary" },
  memory: { label: "memory", title: "Translators have put it so" },
  engine: { label: "machine", title: "Proposed by machine translation" },
  composed: { label: "composed", title: "Put together word by word" },
  indirect: { label: "indirect", title: "No dictionary gives this word for word" },
};

export const isOwn = ({ kind }) => kind === "glossary" || kind === "memory";

/** How many of an answer's suggestions are worth reading first. */
export function unfoldedCount({ suggestions, confident }) {
  const best = suggestions.find((suggestion) => !isOwn(suggestion))?.score;
  const isWeak = (suggestion) => !isOwn(suggestion) && suggestion.score < WEAK * best;
  const isAlternative = ({ attested }, at) => attested && at < ALTERNATIVES;
  const fold = suggestions.findIndex((item, at) => isWeak(item) && !isAlternative(item, at));
  const strong = fold < 0 ? suggestions.length : fold;
  const own = suggestions.filter(isOwn).length;
  return Math.min(strong, own + (confident === false ? GUESSES : MOST_UNFOLDED));
}

/**
 * `support` maps a suggestion to its bilingual examples. `isChance` says that scores are chances,
 * as the published rankings' are not. `unfolded` rows show at first, and `more` under them all.
 */
export function suggestionList(bench, query, suggestions, { support, isChance, unfolded, more }) {
  const scale = isChance ? 1 : Math.max(...suggestions.map(({ score }) => score));
  let share = 1;
  const rows = suggestions.map((suggestion) => {
    // A glossary's or a memory's wording leads whatever its score, and the bar follows the order.
    share = Math.min(share, isOwn(suggestion) ? 1 : suggestion.score / scale);
    return row(bench, query, suggestion, support.get(suggestion), scoreBar(share, isChance));
  });
  const list = h("ol.suggestions", null, rows.slice(0, unfolded));
  const weak = rows.slice(unfolded);
  if (!weak.length) return [list, more];

  function unfold() {
    list.append(...weak);
    folding.replaceWith(more || "");
    weak[0].querySelector(".phrase").focus({ preventScroll: true });
  }
  const label = `Show ${counted(weak.length, "weaker guess", "weaker guesses")}`;
  const folding = h("div.more", null, button(label, unfold, "link.unfold"));
  return [list, folding];
}

/** The root of a chance, or all but the first two bars would look empty. */
export function scoreBar(share, isChance) {
  const element = bar(isChance ? Math.sqrt(share) : Math.max(share, 0));
  element.title = isChance ? `Score: ${Math.round(100 * share)} of 100` : "Score, beside the best";
  return element;
}

function row(bench, query, suggestion, units, score) {
  const { pair, glossaries } = bench;
  const { text, kind, examples } = suggestion;
  const phrase = h(
    "button.phrase",
    { type: "button" },
    icon("next"),
    h("span", written(pair.target), text),
  );
  const panel = disclosure(phrase, () => [
    reasons(suggestion),
    h(
      "ul.units",
      null,
      units.slice(0, MOST_UNITS).map((shown) => unit(pair, shown)),
    ),
    bench.direction && concordance(pair.target, suggestion),
  ]);
  const copying = iconButton("copy", `Copy “${text}”`, () => copy(text));
  const accept = () => attempt(() => glossaries.accept(query, text));
  const adding = iconButton("add", `Add “${text}” to the glossary`, accept);
  copying.classList.add("copy");
  adding.classList.add("accept");
  adding.disabled = kind === "glossary";
  return h(
    "li.suggestion",
    null,
    h(
      "div.head",
      null,
      phrase,
      h("span.badges", null, badges(suggestion, units)),
      h("span.why", null, why(suggestion)),
    ),
    h("div.measures", null, frequency(suggestion, units), score),
    h("div.actions", null, copying, adding),
    units.length ? bilingual(pair, units[0]) : examples[0] && example(pair.target, examples[0]),
    panel,
  );
}

/** What is worth knowing of where it comes from. A plain dictionary translation has no badge. */
function badges({ kind, origins = [], variant }, units) {
  const isTranslated = kind === "memory" || origins.includes("memory") || units.length > 0;
  const isReady = isTranslated || kind === "glossary" || origins.includes("dictionary");
  const shown = {
    glossary: kind === "glossary",
    memory: isTranslated && kind !== "glossary",
    engine: origins.includes("engine"),
    composed: origins.includes("composed") && !isReady,
    indirect: kind === "indirect" && !isTranslated && !origins.length,
  };
  const names = Object.keys(BADGES).filter((name) => shown[name]);
  return [
    names.map((name) => h(`span.badge.${name}`, { title: BADGES[name].title }, BADGES[name].label)),
    variant && h("span.badge.warning", { title: "Of another region than you asked for" }, variant),
  ];
}

export function frequency({ frequency: count, attested }, units = []) {
  if (!count) {
    const isSeen = attested || units.length > 0;
    return h(
      "span.frequency",
      { title: "The corpus does not have this" },
      isSeen ? "" : "not seen",
    );
  }
  const title = `${counted(count, "time")} in the corpus${attested ? "" : ", in other wordings"}`;
  const unitName = h("span.unseen", null, " in the corpus");
  return h("span.frequency", { title }, attested ? "" : "≈ ", `${number(count)}×`, unitName);
}

/** The short form of `via`, whose lines read "word → translation: reason". */
function why({ text, via, kind, glossary, note }) {
  if (kind === "glossary") return [glossary, note].filter(Boolean).join(": ");
  const ways = via.map((line) => line.replace(/^.*? → /, ""));
  const telling = ways.filter((way) => !/: dictionary \(/.test(way));
  if (ways.length && !telling.length) return "dictionary";
  return telling.join(" · ").replaceAll(`${text}: `, "");
}

function reasons({ via, note }) {
  const lines = [...via, note].filter(Boolean).map((line) => h("li", null, line));
  return h("ul.reasons", { "aria-label": "Why" }, lines);
}

const bilingual = (pair, { source, source_spans, target, target_spans }) =>
  h(
    "div.bilingual",
    null,
    example(pair.source, { text: source, spans: source_spans }),
    example(pair.target, { text: target, spans: target_spans }),
  );

export function example(language, { text, spans }) {
  const start = spans[0]?.[0] ?? 0;
  const isCut = start > LEAD_IN && text.length > ONE_LINE;
  const wordStart = points(text).indexOf(" ", start - LEAD_IN) + 1;
  const from = !isCut ? 0 : wordStart && wordStart <= start ? wordStart : start - LEAD_IN;
  return h("p.example", written(language), from > 0 && "… ", marked(text, spans, { from }));
}
