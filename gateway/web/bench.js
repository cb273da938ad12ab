// What a view works with: a language pair, the pack's direction for it, a glossary and a memory.

import { post } from "./api.js";
import { toast } from "./notices.js";
import { Glossaries } from "./stores/glossaries.js";
import { Memories } from "./stores/memories.js";

export class Bench {
  /** It lasts until `signal` is aborted. */
  constructor(pairs, pair, signal) {
    Object.assign(this, { pairs, pair, signal });
    this.direction = pairs.inPack(pair); // null if the pack lacks the pair, or there is no pack
    this.glossaries = new Glossaries(pair);
    this.memories = new Memories(pair);
    this.stores = [this.memories, this.glossaries];
  }

  /** Whether there is anything to draw answers from. */
  get hasSources() {
    return Boolean(this.direction) || this.stores.some(({ chosen }) => chosen);
  }

  refresh() {
    return Promise.all(this.stores.map((stores) => stores.refresh()));
  }

  /** Calls `listener` when another glossary or memory is chosen, or one is filled from a file. */
  onChoice(listener, signal = this.signal) {
    for (const stores of this.stores) stores.addEventListener("choice", listener, { signal });
  }

  /** Posts with the chosen glossary and memory. Either may have been deleted from elsewhere. */
  async ask(path, body, signal) {
    const sent = new Map(this.stores.map((stores) => [stores, stores.names]));
    const named = { glossaries: sent.get(this.glossaries), memories: sent.get(this.memories) };
    try {
      return await post(path, { ...this.pair, ...named, ...body }, signal);
    } catch (error) {
      if (error.status !== 404) throw error;
      await this.refresh();
      for (const [stores, [name]] of sent) {
        if (!name || stores.chosen?.name === name) continue;
        toast(`The ${stores.noun} ${name} is no longer there.`);
        return this.ask(path, body, signal);
      }
      throw error;
    }
  }
}
