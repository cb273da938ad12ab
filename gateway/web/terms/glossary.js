// The chosen glossary's entries.

import { get } from "../api.js";
import { h, iconButton } from "../dom.js";
import { attempt, empty, toast } from "../notices.js";
import { Region, paged } from "../region.js";
import { liveSearch } from "../search.js";
import { LARGEST_PAGE } from "../stores/glossaries.js";
import { manage } from "../stores/manage.js";
import { written } from "../text.js";
import { EntryForm } from "./form.js";

const PAGE = 50;

export function glossaryPane({ pair, glossaries, signal }) {
  const title = h("h2");
  const total = h("span.quiet");
  const status = h("div");
  const entries = new Region();
  const input = liveSearch(
    "Search the glossary",
    () => entries.load((signal) => render(PAGE, signal)),
    signal,
  );
  const form = new EntryForm(glossaries, signal);

  async function page(offset, limit, signal) {
    const answer = await get(
      `${glossaries.path}/entries`,
      { text: input.value.trim(), offset, limit },
      signal,
    );
    return { total: answer.total, items: answer.entries.map(row) };
  }

  async function render(limit, signal) {
    if (glossaries.error) await glossaries.refresh({ quietly: true });
    if (glossaries.error) throw glossaries.error;
    const first = glossaries.chosen && (await page(0, limit, signal));
    if (first?.total) return paged(h("ul.rows"), first, (offset) => page(offset, PAGE));
    if (glossaries.chosen?.entries) return empty("No entry has this text.");
    return empty(
      "No entries yet.",
      "Accept a term, add your own, or import a file. They come first in every suggestion.",
    );
  }

  async function remove(entry) {
    const { path } = glossaries;
    await glossaries.edit({ remove: [entry] });
    toast(`Removed “${entry.target}”.`, () => glossaries.edit({ add: [entry] }, { path }));
    input.focus();
  }

  function row(entry) {
    const { source, target, note, forbidden } = entry;
    return h(
      "li.entry",
      null,
      source ? h("span", written(pair.source), source) : h("span.quiet", null, "Anywhere"),
      h(
        "span",
        null,
        h(forbidden ? "s" : "span", written(pair.target), target),
        " ",
        forbidden && h("span.badge.forbidden", null, "forbidden"),
      ),
      h(
        "div.actions",
        null,
        iconButton("edit", `Edit “${target}”`, () => form.edit(entry)),
        iconButton("close", `Remove “${target}”`, () => attempt(() => remove(entry), status)),
      ),
      note && h("span.note", { dir: "auto" }, note),
    );
  }

  function show() {
    const { chosen } = glossaries;
    title.textContent = chosen ? `Glossary: ${chosen.name}` : "Glossary";
    total.textContent = chosen ? glossaries.counted(glossaries.size) : "";
    input.hidden = !chosen?.entries && !input.value && document.activeElement !== input;
    // As many as before, so that an edit far down the list does not lose the user's place.
    const shown = entries.element.querySelectorAll("li").length;
    entries.load((signal) => render(Math.min(Math.max(PAGE, shown), LARGEST_PAGE), signal));
  }

  glossaries.addEventListener("change", show, { signal });
  show();
  const heading = h("div.tools", null, title, total);
  return h(
    "section.own",
    null,
    heading,
    manage(glossaries, status, signal),
    status,
    form.element,
    input,
    entries.element,
  );
}
