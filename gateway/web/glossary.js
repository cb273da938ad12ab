// The user's glossaries for one direction. The chosen one is obeyed by every answer, and takes what is added.

import { call, get, post } from "./api.js";
import { toast } from "./notices.js";
import { recall, remember } from "./storage.js";
import { pairId } from "./text.js";

export const LARGEST_PAGE = 1000; // entries that the API gives at once

/** Fires `choice` when another glossary is chosen, and `change` when the list or the entries may have changed. */
export class Glossaries extends EventTarget {
  all = [];
  error = null;

  constructor(pair) {
    super();
    this.pair = pair;
    this.name = recall(`glossary.${pairId(pair)}`); // "" for none; null until the user has chosen
  }

  get chosen() {
    return this.all.find(({ name }) => name === this.name) ?? (this.name === "" ? null : this.all[0]) ?? null;
  }

  get path() {
    return `v1/glossaries/${this.chosen.name}`;
  }

  /** Never throws: without glossaries the rest still works, and `error` says why they are missing. */
  async refresh() {
    try {
      const { glossaries } = await get("v1/glossaries");
      this.all = glossaries.filter((each) => pairId(each) === pairId(this.pair));
      this.error = null;
    } catch (error) {
      this.error = error;
    }
    this.dispatchEvent(new Event("change"));
  }

  choose(name) {
    this.#prefer(name);
    this.dispatchEvent(new Event("choice"));
    this.dispatchEvent(new Event("change"));
  }

  /** Posts to a route that takes `glossaries`. The chosen one may have been deleted from elsewhere meanwhile. */
  async obeying(path, body, signal) {
    const name = this.chosen?.name;
    try {
      return await post(path, { ...this.pair, ...body, glossaries: name ? [name] : [] }, signal);
    } catch (error) {
      if (!name || error.status !== 404) throw error;
      await this.refresh();
      if (this.chosen?.name === name) throw error;
      toast(`The glossary ${name} is no longer there.`);
      return this.obeying(path, body, signal);
    }
  }

  async create(name) {
    await post("v1/glossaries", { name, ...this.pair });
    this.#prefer(name);
    await this.refresh();
  }

  /** With none chosen, the one named after the direction is chosen, and made if need be. */
  async ensure() {
    if (this.chosen) return;
    const name = pairId(this.pair);
    await this.create(name).catch(async (error) => {
      this.#prefer(name);
      await this.refresh();
      if (!this.chosen) throw error;
    });
  }

  /** With a `version`, the change is refused if the glossary has changed since. */
  async edit({ add = [], remove = [] }, { version, path = this.path } = {}) {
    const json = { add, remove: remove.map(({ source, target }) => ({ source, target })) };
    const headers = version ? { "If-Match": `"${version}"` } : {};
    await call("PATCH", `${path}/entries`, { json, headers }).finally(() => this.refresh());
  }

  /** Adds a pair in one click. One that is there already is left alone, or its note would be lost. */
  async accept(source, target) {
    await this.ensure();
    const { path, chosen } = this;
    const { entries } = await get(`${path}/entries`, { text: target, limit: LARGEST_PAGE });
    const old = entries.find((entry) => entryKey(entry) === entryKey({ source, target }));
    if (old?.forbidden) throw new Error(`“${target}” is forbidden in ${chosen.name}. Change that under Terms.`);
    if (old) return toast(`“${target}” is already in ${chosen.name}.`);
    await this.edit({ add: [{ source, target }] }, { path });
    toast(`Added “${target}” to ${chosen.name}.`, () => this.edit({ remove: [{ source, target }] }, { path }));
  }

  #prefer(name) {
    this.name = name;
    remember(`glossary.${pairId(this.pair)}`, name);
  }
}

export const entryKey = ({ source, target }) => `${source}\t${target}`.toLowerCase();
