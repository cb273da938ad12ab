import { call, get } from "../api.js";
import { toast } from "../notices.js";
import { counted } from "../text.js";
import { Stores } from "./stores.js";

export const LARGEST_PAGE = 1000; // entries that the API gives at once

export class Glossaries extends Stores {
  exportFormats = [
    ["tbx", "TBX, for Trados, memoQ and OmegaT"],
    ["xlsx", "Excel"],
    ["csv", "CSV"],
    ["tsv", "Tab-separated text"],
  ];

  constructor(pair) {
    super(pair, "glossary", "glossaries");
  }

  counted = (count) => counted(count, "entry", "entries");

  get size() {
    return this.chosen?.entries ?? 0;
  }

  /** With a `version`, the change is refused if the glossary has changed since. */
  async edit({ add = [], remove = [] }, { version, path = this.path } = {}) {
    const json = { add, remove: remove.map(({ source, target }) => ({ source, target })) };
    const headers = version ? { "If-Match": `"${version}"` } : {};
    await call("PATCH", `${path}/entries`, { json, headers }).finally(() => this.refresh());
  }

  /** Adds a pair in one click. One that is there already is left alone, or its note would go. */
  async accept(source, target) {
    await this.ensure();
    const { path, chosen } = this;
    const { entries } = await get(`${path}/entries`, { text: target, limit: LARGEST_PAGE });
    const old = entries.find((entry) => entryKey(entry) === entryKey({ source, target }));
    if (old?.forbidden) {
      throw new Error(`“${target}” is forbidden in ${chosen.name}. Change that under Terms.`);
    }
    if (old) return toast(`“${target}” is already in ${chosen.name}.`);
    await this.edit({ add: [{ source, target }] }, { path });
    const undo = () => this.edit({ remove: [{ source, target }] }, { path });
    toast(`Added “${target}” to ${chosen.name}.`, undo);
  }

  /** `report(stage, share)` follows the progress. */
  importFile(name, query, file, report) {
    const onprogress = (share) => (share < 1 ? report("Sending", share) : report("Reading"));
    return call("POST", `v1/glossaries/${name}/import`, { query, form: { file }, onprogress });
  }
}

export const entryKey = ({ source, target }) => `${source}\t${target}`.toLowerCase();
