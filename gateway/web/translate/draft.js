// The open document of one direction, kept in the browser.
//
// The file's segments are stored once. Each edit is stored at once and under a name of its own, so that a reload
// cannot come too soon, and two tabs overwrite each other only within one segment.

import { namesUnder, recall, recallLarge, remember, rememberLarge } from "../storage.js";
import { pairId } from "../text.js";

export const headName = (pair) => `draft.${pairId(pair)}`;

export class Draft {
  isKept = true; // false once the browser has refused to store something

  constructor(pair, id, name, segments) {
    Object.assign(this, { pair, id, name, segments });
  }

  /** Takes the place of the direction's earlier draft, which is removed only once this one is safe. */
  static async create(pair, name, segments) {
    const old = recall(headName(pair));
    const draft = new Draft(pair, `${pairId(pair)}.${Date.now()}`, name, segments);
    const isStored = await rememberLarge(`segments.${draft.id}`, segments).then(
      () => true,
      () => false,
    );
    draft.isKept = isStored && remember(headName(pair), { id: draft.id, name });
    if (old && draft.isKept) await erase(old.id);
    return draft;
  }

  static async restore(pair) {
    const head = recall(headName(pair));
    const segments = head && (await recallLarge(`segments.${head.id}`));
    if (!segments) return null;
    const draft = new Draft(pair, head.id, head.name, segments);
    for (const name of namesUnder(`edit.${head.id}.`)) draft.absorb(name);
    return draft;
  }

  get translated() {
    return this.segments.filter(({ target }) => target.trim());
  }

  /** Where work stopped; at first, the first segment with no translation. */
  get position() {
    return (
      recall(`state.${this.id}.position`) ??
      Math.max(
        0,
        this.segments.findIndex(({ target }) => !target),
      )
    );
  }

  set position(index) {
    remember(`state.${this.id}.position`, index);
  }

  /** Whether there are edits that no downloaded file holds. */
  get isAhead() {
    return !this.isKept || Boolean(recall(`state.${this.id}.ahead`));
  }

  set isAhead(value) {
    remember(`state.${this.id}.ahead`, value);
  }

  write(index, target) {
    this.segments[index].target = target;
    this.isKept = remember(`edit.${this.id}.${index}`, target) && this.isKept;
    this.isAhead = true;
  }

  /** Takes in a stored edit. Gives its segment's index, or -1 if the name is not that of an edit of this draft. */
  absorb(name) {
    const [start, target] = [`edit.${this.id}.`, recall(name)];
    if (!name.startsWith(start) || target === null) return -1;
    const index = Number(name.slice(start.length));
    this.segments[index].target = target;
    return index;
  }

  async discard() {
    if (recall(headName(this.pair))?.id === this.id) remember(headName(this.pair), null);
    await erase(this.id);
  }
}

async function erase(id) {
  for (const name of [...namesUnder(`edit.${id}.`), ...namesUnder(`state.${id}.`)]) remember(name, null);
  await rememberLarge(`segments.${id}`, null).catch(() => {}); // a browser that cannot store has nothing to erase
}
