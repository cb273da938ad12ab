// The ranked phrases.

import { copy } from "../clipboard.js";
import { bar, disclosure, h, icon, iconButton } from "../dom.js";
import { attempt } from "../notices.js";
import { counted, marked, number, points, written } from "../text.js";
import { concordance } from "./concordance.js";

const LEAD_IN = 45; // characters of an example before its phrase: more gives context, and may push the phrase out of sight
const ONE_LINE = 105; // characters of an example that fit on a wide screen, and so are not cut
const KINDS = {
  direct: "Every word is a dictionary translation",
  indirect: "No dictionary gives this word for word",
  glossary: "From your glossary",
};

export function suggestionList(bench, query, suggestions) {
  const most = Math.max(1, ...suggestions.map(({ frequency }) => frequency));
  return h(
    "ol.suggestions",
    null,
    suggestions.map((suggestion) => row(bench, query, suggestion, most)),
  );
}

function row({ pair, glossaries }, query, suggestion, most) {
  const { text, kind, examples } = suggestion;
  const phrase = h("button.phrase", { type: "button" }, icon("next"), h("span", written(pair.target), text));
  const panel = disclosure(phrase, () => [reasons(suggestion), concordance(pair.target, suggestion)]);
  const copying = iconButton("copy", `Copy “${text}”`, () => copy(text));
  const adding = iconButton("add", `Add “${text}” to the glossary`, () =>
    attempt(() => glossaries.accept(query, text)),
  );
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
      h(`span.badge.${kind}`, { title: KINDS[kind] }, kind),
      h("span.why", null, why(suggestion)),
    ),
    frequency(suggestion, most),
    h("div.actions", null, copying, adding),
    examples.length > 0 && example(pair.target, examples[0]),
    panel,
  );
}

/** The bar is logarithmic, or one common phrase would flatten all the others. */
function frequency({ frequency: count, attested }, most) {
  if (!count) return h("div.frequency", { title: "The corpus does not have this" }, attested ? "" : "not seen");
  const title = `${counted(count, "time")} in the corpus${attested ? "" : ", in other wordings"}`;
  const figure = h("span", null, number(count), h("span.unseen", null, " in the corpus"));
  return h("div.frequency", { title }, bar(Math.log1p(count) / Math.log1p(most)), figure);
}

/** The short form of `via`, whose lines read "word → translation: reason". Dictionaries are named only if that is all. */
function why({ text, via, kind, glossary, note }) {
  if (kind === "glossary") return [glossary, note].filter(Boolean).join(": ");
  const ways = via.map((line) => line.replace(/^.*? → /, ""));
  const telling = ways.filter((way) => !/: dictionary \(/.test(way));
  return telling.length || !ways.length ? telling.join(" · ").replaceAll(`${text}: `, "") : "dictionary";
}

const reasons = ({ via, note }) =>
  h(
    "ul.reasons",
    { "aria-label": "Why" },
    [...via, note].map((line) => line && h("li", null, line)),
  );

function example(language, { text, spans }) {
  const start = spans[0]?.[0] ?? 0;
  const from = start > LEAD_IN && text.length > ONE_LINE ? points(text).lastIndexOf(" ", start - LEAD_IN) + 1 : 0;
  return h("p.example", written(language), from > 0 && "… ", marked(text, spans, { from }));
}
