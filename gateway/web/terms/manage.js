// Whole glossaries: new, import, export and delete.

import { call, download } from "../api.js";
import { ask } from "../dialog.js";
import { button, field, fileButton, fill, h, select } from "../dom.js";
import { attempt, leftOut, notice } from "../notices.js";
import { counted, number, pairId } from "../text.js";
import { upload } from "../upload.js";

const FORMATS = [
  ["tbx", "TBX, for Trados, memoQ and OmegaT"],
  ["xlsx", "Excel"],
  ["csv", "CSV"],
  ["tsv", "Tab-separated text"],
];

/** Outcomes and failures are shown in `status`. */
export function manage(glossaries, status, signal) {
  async function create() {
    const rule = "Latin letters, digits, dots, - and _";
    const input = h("input", {
      name: "name",
      required: true,
      pattern: String.raw`[A-Za-z0-9][A-Za-z0-9._\-]{0,63}`,
      title: rule,
    });
    const given = await ask("New glossary", [field("Name", input), h("p.hint", null, `${rule}.`)], "Create");
    if (given) await glossaries.create(given.name);
  }

  async function take(file) {
    // The import itself makes a first glossary, so that a file that is refused leaves no empty one behind.
    const name = glossaries.chosen?.name ?? pairId(glossaries.pair);
    const outcome = await upload(`v1/glossaries/${name}/import`, glossaries.pair, file);
    await glossaries.refresh();
    glossaries.choose(name);
    const summary = `${file.name}: ${counted(outcome.added, "entry", "entries")} added, ${number(outcome.updated)} updated.`;
    fill(status, h("div", { role: "status" }, notice(summary)), leftOut(outcome));
  }

  async function give() {
    const { path, chosen } = glossaries;
    const given = await ask(`Export ${chosen.name}`, field("Format", select({ name: "format" }, FORMATS)), "Download");
    if (given) await download(`${chosen.name}.${given.format}`, "GET", `${path}/export`, { query: given });
  }

  async function destroy() {
    const { path, chosen } = glossaries;
    const warning = h("p", null, `It has ${counted(chosen.entries, "entry", "entries")}. This cannot be undone.`);
    if (!(await ask(`Delete ${chosen.name}?`, warning, "Delete"))) return;
    await call("DELETE", path, { headers: { "If-Match": `"${chosen.version}"` } }).finally(() => glossaries.refresh());
  }

  const needy = [button("Export", () => attempt(give, status)), button("Delete", () => attempt(destroy, status))];
  const enable = () => needy.forEach((each) => (each.disabled = !glossaries.chosen));
  glossaries.addEventListener("change", enable, { signal });
  enable();
  const importing = fileButton("Import", (file) => attempt(() => take(file), status));
  return h(
    "div.buttons",
    null,
    button("New", () => attempt(create, status)),
    importing,
    needy,
  );
}
