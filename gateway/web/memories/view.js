// Memories: search, edit, import and export the chosen live memory.

import { addressOf, go } from "../address.js";
import { get } from "../api.js";
import { button, h } from "../dom.js";
import { dropZone } from "../frame/start.js";
import { announce, attempt, empty } from "../notices.js";
import { Region, paged } from "../region.js";
import { liveSearch } from "../search.js";
import { importInto } from "../stores/importing.js";
import { manage } from "../stores/manage.js";
import { addUnit, unitRow } from "./unit.js";

const PAGE = 30;
const LARGEST_PAGE = 1000; // units that the API gives at once

export function open(root, { pair, memories, signal }) {
  const title = h("h2");
  const total = h("span.quiet");
  const status = h("div");
  const units = new Region();
  const search = (text) => go(addressOf("memories", { ...pair, text }), { replace: true });
  const input = liveSearch("Search the memory", search, signal);
  input.dataset.home = "";
  const adding = button("Add a segment", () => attempt(() => addUnit(memories), status));
  const finding = h("div.tools", { role: "search" }, input, adding);
  let text = "";

  async function page(offset, limit, signal) {
    const answer = await get(`${memories.path}/units`, { text, offset, limit }, signal);
    const items = answer.units.map((unit) => unitRow(memories, unit, text));
    return { total: answer.total, items };
  }

  async function render(limit, signal) {
    if (memories.error) await memories.refresh({ quietly: true });
    if (memories.error) throw memories.error;
    if (!memories.size) {
      const advice = "TMX, XLIFF, PO or a spreadsheet. Segments that you confirm come here too.";
      return dropZone("Drop your past translations here", advice, (file) =>
        importInto(memories, file),
      );
    }
    const first = await page(0, limit, signal);
    if (text) announce(`${memories.counted(first.total)} found`);
    if (!first.total) return empty("No segment has these words.");
    return paged(h("ul.rows"), first, (offset) => page(offset, PAGE));
  }

  function show(limit) {
    const { chosen } = memories;
    title.textContent = chosen ? `Memory: ${chosen.name}` : "Memory";
    total.textContent = chosen ? memories.counted(memories.size) : "";
    input.hidden = !memories.size;
    units.load((signal) => render(limit, signal));
  }

  // As many as before, so that an edit far down the list does not lose the user's place.
  const shown = () => Math.max(PAGE, units.element.querySelectorAll("li").length);
  memories.addEventListener("change", () => show(Math.min(shown(), LARGEST_PAGE)), { signal });
  const heading = h("div.tools.heading", null, title, total, manage(memories, status, signal));
  root.append(heading, status, finding, units.element);
  return (parameters) => {
    text = parameters.text ?? "";
    if (document.activeElement !== input) input.value = text;
    show(PAGE);
  };
}
