// The open document of one pair, kept in the browser.
//
// The file and its segments are stored once. Each edit is stored at once and under a name of its
// own, so that a reload cannot come too soon, and two tabs overwrite each other only within one
// segment.

import { pairId } from "../languages.js";
import { namesUnder, recall, recallLarge, remember, rememberLarge } from "../storage.js";
import { LONGEST_UNIT } from "../stores/memories.js";
import { points } from "../text.js";

export const UNTRANSLATED = "untranslated";
export const UNCONFIRMED = "needs-review";
export const CONFIRMED = "translated";

export const headName = (pair) => `draft.${pairId(pair)}`;

/**
 * Fires `edit` with a segment's `index`. Besides what the server gave, a segment may have
 * `isEdited`, `isFilled` (from a repetition, and untouched since) and `inMemory` (waiting, stored).
 */
export class Draft extends EventTarget {
  isKept = true; // false once the browser has refused to store something

  /** `head` is {id, name, format, caveats, options}. With no format, only a TMX can be made. */
  constructor(pair, head, segments, content) {
    super();
    Object.assign(this, { pair, caveats: [], ...head, content });
    this.segments = segments.map((segment) => ({
      ...withState(segment),
      tags: segment.tags ?? [],
    }));
  }

  /** Takes the place of the pair's earlier draft, which is removed only once this one is safe. */
  static async create(pair, { name, format, caveats, segments }, file, options) {
    const old = recall(headName(pair));
    const head = { id: `${pairId(pair)}.${Date.now()}`, name, format, caveats, options };
    // The bytes, since a file that is changed on disk can no longer be read through its handle.
    const draft = new Draft(pair, head, segments, format && (await file.arrayBuffer()));
    try {
      await rememberLarge(`file.${head.id}`, draft.content);
      await rememberLarge(`segments.${head.id}`, segments);
      draft.isKept = remember(headName(pair), head);
    } catch {
      draft.isKept = false;
    }
    if (old && draft.isKept) await erase(old.id);
    return draft;
  }

  static async restore(pair) {
    const head = recall(headName(pair));
    const segments = head && (await recallLarge(`segments.${head.id}`));
    if (!segments) return null;
    const draft = new Draft(pair, head, segments, await recallLarge(`file.${head.id}`));
    for (const name of namesUnder(`edit.${head.id}.`)) draft.absorb(name);
    return draft;
  }

  indicesOf(test) {
    return this.segments.flatMap((segment, index) => (test(segment, index) ? [index] : []));
  }

  /** Where work stopped; at first, the first segment that is not confirmed. */
  get position() {
    const first = this.segments.findIndex(({ state }) => state !== CONFIRMED);
    return recall(`state.${this.id}.position`) ?? Math.max(0, first);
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

  /** Where a segment stands, as a memory knows it. */
  contextOf(index) {
    const cut = (text = "") => points(text).slice(0, LONGEST_UNIT).join("");
    const source = (at) => cut(this.segments[at]?.source);
    return {
      key: cut(this.segments[index].key),
      before: source(index - 1),
      after: source(index + 1),
    };
  }

  /** The other segments with the same source. A message's plural forms are not each other's. */
  repetitionsOf(index) {
    const { source, plural } = this.segments[index];
    return this.indicesOf(
      (other, at) => at !== index && other.source === source && other.plural === plural,
    );
  }

  write(index, target, { state = UNCONFIRMED, isFilled = false } = {}) {
    this.isAhead = true;
    this.update(index, { target, state: target.trim() ? state : UNTRANSLATED, isFilled });
  }

  /** Writes several segments, each given as {index, target, state, isFilled}. Gives the undoing. */
  writeAll(changes) {
    const old = changes.map(({ index }) => ({ ...this.segments[index], index }));
    for (const change of changes) this.write(change.index, change.target, change);
    const isUntouched = ({ index }, at) => this.segments[index].target === changes[at].target;
    return () => this.writeAll(old.filter(isUntouched));
  }

  update(index, changes) {
    const { target, state, isFilled, inMemory } = { ...this.segments[index], ...changes };
    const edit = { target, state, isFilled, inMemory };
    this.isKept = remember(`edit.${this.id}.${index}`, edit) && this.isKept;
    this.#apply(index, edit);
  }

  /** Takes in a stored edit, if the name is that of one of this draft's. */
  absorb(name) {
    const start = `edit.${this.id}.`;
    const edit = name.startsWith(start) ? recall(name) : null;
    if (edit === null) return;
    // The first release stored the translation alone.
    this.#apply(
      Number(name.slice(start.length)),
      typeof edit === "string" ? withState({ target: edit }) : edit,
    );
  }

  async discard() {
    if (recall(headName(this.pair))?.id === this.id) remember(headName(this.pair), null);
    await erase(this.id);
  }

  #apply(index, edit) {
    Object.assign(this.segments[index], edit, { isEdited: true });
    this.dispatchEvent(Object.assign(new Event("edit"), { index }));
  }
}

const withState = (segment) => ({
  state: segment.target.trim() ? CONFIRMED : UNTRANSLATED,
  ...segment,
});

async function erase(id) {
  const names = [...namesUnder(`edit.${id}.`), ...namesUnder(`state.${id}.`)];
  for (const name of names) remember(name, null);
  // A browser that cannot store has nothing to erase.
  await Promise.allSettled(
    ["segments", "file"].map((part) => rememberLarge(`${part}.${id}`, null)),
  );
}
