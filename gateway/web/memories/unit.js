// A unit of a live memory as a row, and the dialogue that changes it.

import { call } from "../api.js";
import { ask } from "../dialog.js";
import { field, h, iconButton } from "../dom.js";
import { languageName, wordsOf } from "../languages.js";
import { attempt, failure, toast } from "../notices.js";
import { LONGEST_UNIT } from "../stores/memories.js";
import { usualTags, withTags } from "../tags.js";
import { spanAt, written } from "../text.js";

const DATE = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium" });

const dateOf = (time) => DATE.format(new Date(time)).replaceAll(" ", "\u00a0");

export function unitRow(memories, unit, search) {
  const { pair, path } = memories;
  const details = [unit.key, unit.author, unit.time && dateOf(unit.time)];
  const edit = () =>
    fillIn("Edit the segment", pair, unit, (typed) => replace(memories, unit, typed));

  async function remove() {
    await memories.edit({ remove: [unit.id] }, path);
    toast("Removed the segment.", () => memories.edit({ add: [asSent(unit)] }, path));
  }

  return h(
    "li.stored",
    null,
    h("p", written(pair.source), highlighted(pair.source, unit.source, search)),
    h("p", written(pair.target), highlighted(pair.target, unit.target, search)),
    h(
      "p.hint",
      null,
      unit.approved && [h("span.badge.glossary", null, "approved"), " "],
      details.filter(Boolean).join(" · "),
    ),
    h(
      "div.actions",
      null,
      iconButton("edit", `Edit “${unit.target}”`, edit),
      iconButton("close", `Remove “${unit.target}”`, () => attempt(remove)),
    ),
  );
}

export function addUnit(memories) {
  return fillIn("Add a segment", memories.pair, {}, async (typed) => {
    await memories.add([typed]);
    await memories.refresh();
  });
}

/** Refused if somebody has removed the unit meanwhile. Its time becomes that of the change. */
async function replace(memories, unit, typed) {
  const json = { ...asSent(unit), ...typed, time: undefined };
  await call("PUT", `${memories.path}/units/${unit.id}`, { json });
  await memories.refresh();
}

const asSent = (unit) =>
  Object.fromEntries(Object.entries(unit).filter(([name, value]) => name !== "id" && value));

/** If saving fails, the dialogue comes back with the cause and with what was typed. */
async function fillIn(title, pair, unit, save, error = null) {
  const box = (side) => {
    const rules = { name: side, rows: 3, required: true, maxlength: LONGEST_UNIT };
    const autofocus = side === (unit.source ? "target" : "source");
    const input = h("textarea", { ...written(pair[side]), ...rules, autofocus }, unit[side]);
    return field(languageName(pair[side]), input);
  };
  const approved = h("input", { type: "checkbox", name: "approved", checked: unit.approved });
  const content = [box("source"), box("target"), h("label.check", null, approved, "Approved")];
  const given = await ask(title, [error && failure(error), content], "Save");
  if (!given) return;
  const typed = { source: given.source, target: given.target, approved: "approved" in given };
  await save(typed).catch((refusal) => fillIn(title, pair, typed, save, refusal));
}

/** Marks the words that begin as those searched for do. The server also finds other forms. */
function highlighted(language, text, search) {
  const folded = ({ segment }) => segment.toLowerCase();
  const wanted = wordsOf(language, search).map(folded);
  const isWanted = (word) => wanted.some((start) => folded(word).startsWith(start));
  const words = wanted.length ? wordsOf(language, text).filter(isWanted) : [];
  return withTags(
    text,
    usualTags(text),
    words.map(({ segment, index }) => spanAt(text, index, segment)),
  );
}
