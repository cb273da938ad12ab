// A phrase's sentences, lined up on the phrase.

import { get } from "../api.js";
import { h, select } from "../dom.js";
import { Region, paged } from "../region.js";
import { counted, marked, points, written } from "../text.js";

const PAGE = 10;
const SORTS = [
  ["corpus", "In the corpus's order"],
  ["left", "By the word before"],
  ["right", "By the word after"],
];

export function concordance(language, { text, examples }) {
  const lines = new Region();
  const total = h("span.quiet");
  const sort = select(
    { "aria-label": "Order of the examples", onchange: () => lines.load(render) },
    SORTS,
  );
  const whole = h("input", {
    type: "checkbox",
    onchange: () => element.classList.toggle("whole", whole.checked),
  });
  const tools = h(
    "div.tools",
    { hidden: true },
    total,
    h("label.check", null, whole, "Whole sentences"),
    sort,
  );
  const element = h("div.concordance", null, tools, lines.element);

  async function page(offset, signal) {
    const answer = await get(
      "v1/concordance",
      { language, text, offset, limit: PAGE, sort: sort.value },
      signal,
    );
    return { total: answer.total, items: answer.lines.map((shown) => line(language, shown)) };
  }

  async function render(signal) {
    const first = await page(0, signal);
    total.textContent = counted(first.total, "example");
    tools.hidden = !first.total;
    if (first.total) return paged(h("ul.lines"), first, page);
    // A phrase that only a memory has comes with its example.
    if (examples.some(({ original }) => !original))
      return h(
        "ul.lines",
        null,
        examples.map((shown) => line(language, shown)),
      );
    return h("p.hint", null, "The corpus has no sentence with this phrase.");
  }

  lines.load(render);
  return element;
}

function line(language, { text, spans, source }) {
  const from = spans[0]?.[0] ?? 0;
  const before = h("span.before", null, h("span", null, points(text).slice(0, from).join("")));
  const after = h("span.after", null, marked(text, spans, { from }));
  return h(
    "li",
    null,
    h("span.line", { ...written(language), title: text }, before, after),
    h("cite", null, source),
  );
}
