// The user's glossaries or memories for one pair. Every answer draws on the chosen one, and what is
// added goes into it.

import { get, post } from "../api.js";
import { onBothSides, pairId, serves } from "../languages.js";
import { recall, remember } from "../storage.js";

/** Fires `choice` when answers may differ, and `change` when the list or the contents may. */
export class Stores extends EventTarget {
  all = [];
  error = null;

  /** `noun` and `plural` are as the API has them. */
  constructor(pair, noun, plural) {
    super();
    Object.assign(this, { pair, noun, plural });
    this.name = recall(`${noun}.${pairId(pair)}`); // "" for none; null until the user has chosen
  }

  get chosen() {
    if (this.isOff) return null;
    return this.all.find(({ name }) => name === this.name) ?? this.all[0] ?? null;
  }

  /** Whether the user has asked for none. */
  get isOff() {
    return this.name === "";
  }

  /** As a request names them. */
  get names() {
    return this.chosen ? [this.chosen.name] : [];
  }

  get path() {
    return `v1/${this.plural}/${this.chosen.name}`;
  }

  /** Never throws: `error` says why they are missing. `quietly` fires no event for a failure. */
  async refresh({ quietly = false } = {}) {
    try {
      const listed = (await get(`v1/${this.plural}`))[this.plural];
      this.all = listed.filter((store) => onBothSides(serves, store, this.pair));
      this.error = null;
    } catch (error) {
      this.error = error;
    }
    if (!(quietly && this.error)) this.dispatchEvent(new Event("change"));
  }

  choose(name) {
    this.prefer(name);
    this.dispatchEvent(new Event("choice"));
    this.dispatchEvent(new Event("change"));
  }

  prefer(name) {
    this.name = name;
    remember(`${this.noun}.${pairId(this.pair)}`, name);
  }

  async create(name) {
    await post(`v1/${this.plural}`, { name, ...this.pair });
    this.prefer(name);
    await this.refresh();
  }

  /** With none chosen, the one named after the pair is chosen, and made if need be. */
  async ensure() {
    if (this.chosen) return;
    const name = pairId(this.pair);
    await this.create(name).catch(async (error) => {
      this.prefer(name);
      await this.refresh();
      if (!this.chosen) throw error;
    });
  }
}
