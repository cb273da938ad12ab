// What the server says of a draft's segments: their problems, and their best matches.

import { batches, fitsSentence } from "../text.js";

// Not a fault: the same source may rightly be put otherwise elsewhere.
const ADVICE = ["memory_mismatch"];

/** Fires `review` with a segment's `index`. */
export class Review extends EventTarget {
  #problems = new Map(); // by index: {target, problems}
  #matches = new Map();

  constructor(bench, draft, signal) {
    super();
    Object.assign(this, { bench, draft, signal });
  }

  /** Those of the translation as it now stands; null if that has not been checked. */
  problemsOf(index) {
    const { target } = this.draft.segments[index];
    const checked = this.#problems.get(index);
    if (!target.trim()) return [];
    return checked?.target === target ? checked.problems : null;
  }

  isFaulty = (index) => this.problemsOf(index)?.some(({ code }) => !ADVICE.includes(code)) ?? false;

  get faulty() {
    return [...this.#problems.keys()].filter(this.isFaulty).sort((a, b) => a - b);
  }

  matchOf = (index) => this.#matches.get(index);

  forget() {
    this.#problems.clear();
    this.#matches.clear();
  }

  async check(indices) {
    const { segments } = this.draft;
    const fits = (index) =>
      fitsSentence(segments[index].source) && fitsSentence(segments[index].target);
    const wanted = indices.filter((index) => segments[index].target.trim() && fits(index));
    for (const batch of batches(wanted)) {
      const sent = batch.map((index) => ({
        source: segments[index].source,
        target: segments[index].target,
      }));
      const answer = await this.bench.ask("v1/check", { segments: sent }, this.signal);
      batch.forEach((index, at) => {
        const { target } = sent[at];
        if (target !== segments[index].target) return;
        this.#problems.set(index, { target, problems: answer.segments[at].problems });
        this.#tell(index);
      });
    }
  }

  /** `report(share)` follows each batch. */
  async match(indices, report) {
    const { segments } = this.draft;
    const wanted = indices.filter((index) => fitsSentence(segments[index].source));
    let done = 0;
    for (const batch of this.bench.hasSources ? batches(wanted) : []) {
      const request = {
        segments: batch.map((index) => segments[index].source),
        contexts: batch.map((index) => this.draft.contextOf(index)),
        expressions: 0,
        matches: 1,
      };
      const answer = await this.bench.ask("v1/segments", request, this.signal);
      batch.forEach((index, at) => this.setMatch(index, answer.segments[at].matches[0]));
      done += batch.length;
      report?.(done / wanted.length);
    }
  }

  setMatch(index, match) {
    this.#matches.set(index, match);
    this.#tell(index);
  }

  #tell(index) {
    this.dispatchEvent(Object.assign(new Event("review"), { index }));
  }
}
