// Downloading a draft: as the file that it came from, or as a TMX.

import { download } from "../api.js";
import { ask } from "../dialog.js";
import { h } from "../dom.js";
import { pairId } from "../languages.js";
import { counted } from "../text.js";
import { UNCONFIRMED, UNTRANSLATED } from "./draft.js";

const BILINGUAL = ["xliff", "po"];
const SUFFIX = /(\.\w+)?$/;

export async function downloadFile(desk) {
  const { draft, review } = desk;
  const edited = () => draft.indicesOf(({ isEdited }) => isEdited);
  // A failed check is no reason to hold the file back.
  await review.check(edited().filter((index) => !review.problemsOf(index))).catch(() => {});
  if (!(await mayDeliver(desk))) return;
  const edits = edited().map((index) => {
    const { source, target, state } = draft.segments[index];
    return { index, source, target, state };
  });
  const form = {
    file: new File([draft.content], draft.name),
    edits: new Blob([JSON.stringify(edits)]),
  };
  // A translated text must not take the place of its original.
  const name = BILINGUAL.includes(draft.format)
    ? draft.name
    : draft.name.replace(SUFFIX, `.${draft.pair.target}$1`);
  const query = { ...draft.pair, ...draft.options };
  await delivering(draft, () => download(name, "POST", "v1/documents/save", { query, form })).catch(
    (error) => {
      const place = error.code === "bad_tags" && error.message.match(/\d[\d,]*/);
      if (place) desk.goTo(place[0].replaceAll(",", "") - 1);
      throw error;
    },
  );
}

export async function downloadTmx({ draft }) {
  const translated = draft.segments.filter(({ state }) => state !== UNTRANSLATED);
  if (!translated.length)
    throw new Error("No segment is translated yet, so the TMX would be empty.");
  const json = {
    ...draft.pair,
    segments: translated.map(({ source, target }) => ({ source, target })),
  };
  const name = draft.name.replace(SUFFIX, `.${pairId(draft.pair)}.tmx`);
  await delivering(draft, () => download(name, "POST", "v1/documents/write", { json }));
}

/** The user may type on while a download is made. */
async function delivering(draft, save) {
  const targets = () => JSON.stringify(draft.segments.map(({ target }) => target));
  const sent = targets();
  await save();
  draft.isAhead = targets() !== sent;
}

/** Says what is unfinished, if anything. Declining goes to the first such segment. */
async function mayDeliver(desk) {
  const { draft, review } = desk;
  const inState = (wanted) => draft.indicesOf(({ state }) => state === wanted);
  const isBilingual = BILINGUAL.includes(draft.format);
  const lacks = [
    { indices: review.faulty, outcome: "with problems" },
    {
      indices: inState(UNCONFIRMED),
      outcome: `not confirmed${isBilingual ? ", to be marked for review" : ""}`,
    },
    {
      indices: inState(UNTRANSLATED),
      outcome: `not translated${isBilingual ? "" : ", to stay in the source language"}`,
    },
  ].filter(({ indices }) => indices.length);
  if (!lacks.length) return true;
  const lines = lacks.map(({ indices, outcome }) =>
    h("li", null, `${counted(indices.length, "segment")} ${outcome}.`),
  );
  const isAgreed = await ask(
    "This is not finished",
    h("ul", null, lines),
    "Download anyway",
    "Go back",
  );
  if (!isAgreed) desk.goTo(lacks[0].indices[0]);
  return Boolean(isAgreed);
}
