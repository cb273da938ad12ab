// The pairs on offer: the pack's, those of the user's memories and glossaries, and any chosen here.

import { addressOf, go } from "../address.js";
import { get } from "../api.js";
import { baseLanguage, canonical, isAkin, onBothSides, pairId, serves } from "../languages.js";
import { recall, remember } from "../storage.js";

const SIDES = ["source", "target"];
const bare = ({ source, target }) => ({ source, target });
const isSame = (a, b) => canonical(a) === canonical(b);

export class Pairs {
  all = [];
  #directions = [];

  async load() {
    this.#directions = (await get("v1/languages")).directions;
    this.all = this.#directions.map(bare);
    for (const pair of recall("pairs") ?? []) this.#list(pair, isSame);
    // The views say so when one of these services is down.
    const lists = await Promise.allSettled([get("v1/memories"), get("v1/glossaries")]);
    const stores = lists.flatMap(({ value }) => value?.memories ?? value?.glossaries ?? []);
    for (const store of stores) this.#list(store, serves);
  }

  /** The pack's direction that answers for a pair, or null. */
  inPack(pair) {
    const fitting = [isSame, serves, isAkin].flatMap((relation) =>
      this.#directions.filter((direction) => onBothSides(relation, direction, pair)),
    );
    return fitting[0] ?? null;
  }

  /** The listed pair that serves these languages, or else the languages themselves. */
  closest(pair) {
    const isServing = (listed) => onBothSides(serves, listed, pair);
    return (
      this.all.find((listed) => onBothSides(isSame, listed, pair)) ??
      this.all.find(isServing) ??
      bare(pair)
    );
  }

  /** The pair that an address asks for, or else the one last used among those like it. */
  fitting(parameters) {
    const given = SIDES.filter((side) => parameters[side]);
    const isAlike = (a, b) => baseLanguage(a) === baseLanguage(b);
    const isUsual = (pair) => pairId(pair) === recall("direction");
    const listed = this.all.toSorted((a, b) => isUsual(b) - isUsual(a));
    const fitting = [isSame, serves, isAlike].flatMap((relation) =>
      listed.filter((pair) => given.every((side) => relation(parameters[side], pair[side]))),
    );
    return fitting[0];
  }

  /** Goes to a view in a pair, which stays on offer in this browser. */
  open(view, pair, parameters = {}) {
    if (this.#list(pair, isSame)) remember("pairs", [...(recall("pairs") ?? []), bare(pair)]);
    go(addressOf(view, { ...bare(pair), ...parameters }));
  }

  #list(pair, relation) {
    const isNew = !this.all.some((listed) => onBothSides(relation, listed, pair));
    if (isNew) this.all.push(bare(pair));
    return isNew;
  }
}
