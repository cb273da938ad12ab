// Whole glossaries and memories: new, import, export and delete.

import { call, download } from "../api.js";
import { ask } from "../dialog.js";
import { button, field, fileButton, h, select } from "../dom.js";
import { attempt } from "../notices.js";
import { acceptDrops } from "../upload.js";
import { importInto, nameField } from "./importing.js";

/** Failures are shown in `status`. A file dropped on the page is imported too. */
export function manage(stores, status, signal) {
  async function create() {
    const given = await ask(`New ${stores.noun}`, nameField(""), "Create");
    if (given) await stores.create(given.name);
  }

  async function give() {
    const { path, chosen, exportFormats } = stores;
    const choice = field("Format", select({ name: "format" }, exportFormats));
    const hasChoice = exportFormats.length > 1;
    const query = hasChoice ? await ask(`Export ${chosen.name}`, choice, "Download") : {};
    if (!query) return;
    const name = `${chosen.name}.${query.format ?? exportFormats[0][0]}`;
    await download(name, "GET", `${path}/export`, { query });
  }

  async function destroy() {
    const { path, chosen } = stores;
    const warning = h("p", null, `It has ${stores.counted(stores.size)}. This cannot be undone.`);
    if (!(await ask(`Delete ${chosen.name}?`, warning, "Delete"))) return;
    const headers = { "If-Match": `"${chosen.version}"` };
    await call("DELETE", path, { headers }).finally(() => stores.refresh());
  }

  const take = (file) => importInto(stores, file);
  const ofChosen = [
    button("Export", () => attempt(give, status)),
    button("Delete", () => attempt(destroy, status)),
  ];
  const enable = () => ofChosen.forEach((control) => (control.disabled = !stores.chosen));
  stores.addEventListener("change", enable, { signal });
  enable();
  acceptDrops(take, signal);
  const creating = button("New", () => attempt(create, status));
  return h("div.buttons", null, creating, fileButton("Import", take), ofChosen);
}
