// Confirmed segments on their way to the memory. One that cannot go now waits in the draft.

import { h } from "../dom.js";
import { Region } from "../region.js";
import { LONGEST_UNIT } from "../stores/memories.js";
import { batches, points } from "../text.js";
import { CONFIRMED } from "./draft.js";

export class Outbox {
  trouble = new Region();
  sending = Promise.resolve();

  constructor({ memories }, draft) {
    Object.assign(this, { memories, draft });
  }

  /** Resolves when these and any earlier ones have gone or have failed to. */
  send(indices = []) {
    for (const index of this.memories.isOff ? [] : indices)
      this.draft.update(index, { inMemory: "waiting" });
    // In turn, so that a correction cannot overtake what it corrects.
    return (this.sending = this.sending.then(() => this.#flush()));
  }

  async #flush() {
    const { draft } = this;
    const waiting = draft.indicesOf(
      ({ state, inMemory }) => state === CONFIRMED && inMemory === "waiting",
    );
    if (!waiting.length || this.memories.isOff) return;
    try {
      for (const batch of batches(waiting)) await this.#store(batch);
      this.trouble.show();
    } catch (error) {
      if (error.isPassing) return this.trouble.fail(error, () => this.send());
      const warning = `Confirmed segments are not going into the memory. ${error.message}`;
      this.trouble.show(h("p.notice.warning", { role: "status" }, warning));
      if (error.status === 404) await this.memories.refresh();
    }
  }

  async #store(indices) {
    const { segments } = this.draft;
    const units = indices.map((index) => {
      const { source, target } = segments[index];
      return { source, target, ...this.draft.contextOf(index) };
    });
    const fitting = units.filter((unit) =>
      Object.values(unit).every((text) => points(text).length <= LONGEST_UNIT),
    );
    if (fitting.length) await this.memories.add(fitting);
    indices.forEach((index, at) => {
      if (segments[index].target === units[at].target)
        this.draft.update(index, { inMemory: "stored" });
    });
  }
}
