// A sentence whose expressions can be picked: those that the server marked, and any selected.

import { h } from "./dom.js";
import { isUnspaced } from "./languages.js";
import { LONGEST_PHRASE, marked, points, written } from "./text.js";

// Milliseconds that a finger's selection must rest: shorter looks up more half-made ones.
const SETTLED = 600;
const REASONS = {
  idiom: "A set phrase",
  rare_literal: "Rarely translated word for word",
  collocation: "Words that go together",
  glossary: "In your glossary",
};

/** `pick(text)` is called with the chosen words. `tags` are [start, end, element]. */
export function sentence(language, { text, expressions }, pick, tags = []) {
  function link(words, reason) {
    const onclick = (event) => {
      event.preventDefault();
      pick(words);
    };
    // A link wraps over lines as a button cannot.
    const role = { href: "#", role: "button", draggable: "false", onclick, onkeydown };
    return h("a.expression", { ...role, title: REASONS[reason], "data-reason": reason }, words);
  }
  const isClear = ({ start, end }) => tags.every((tag) => tag[1] <= start || end <= tag[0]);
  const links = expressions.filter(isClear).map(({ start, end, reason }) => {
    const words = points(text).slice(start, end).join("");
    return [start, end, link(words, reason)];
  });
  const parts = marked(text, [...tags, ...links], { wrap: (_, span) => span[2] });
  const element = h("p.sentence", written(language), parts);
  element.addEventListener("selected", () => {
    const words = selectedIn(element, !isUnspaced(language));
    if (words) pick(words);
  });
  return element;
}

export function markPicked(element, words) {
  for (const link of element.querySelectorAll(".expression")) {
    link.ariaPressed = String(link.textContent === words);
  }
}

function onkeydown(event) {
  if (event.key !== " ") return;
  event.preventDefault();
  event.target.click();
}

/** The selection, widened to whole words where spaces show what those are. */
function selectedIn(element, isSpaced) {
  const selection = getSelection();
  if (selection.isCollapsed || !element.contains(selection.focusNode)) return "";
  const range = selection.getRangeAt(0);
  const lead = new Range();
  lead.setStart(element, 0);
  lead.setEnd(range.startContainer, range.startOffset);
  const before = lead.toString();
  const inside = range.toString();
  const after = element.textContent.slice(before.length + inside.length);
  const head = isSpaced && /^\p{L}/u.test(inside) ? before.match(/[\p{L}\p{M}]*$/u)[0] : "";
  const tail = isSpaced && /\p{L}$/u.test(inside) ? after.match(/^[\p{L}\p{M}]*/u)[0] : "";
  const words = (head + inside + tail).trim();
  return points(words).length <= LONGEST_PHRASE ? words : "";
}

function reportSelection() {
  const element = getSelection().anchorNode?.parentElement?.closest(".sentence");
  element?.dispatchEvent(new Event("selected"));
}

// A mouse has finished selecting when its button comes up. A finger drags handles that the page is
// not told about.
let isTouch = false;
let settling;
addEventListener("pointerdown", (event) => (isTouch = event.pointerType === "touch"));
addEventListener("pointerup", (event) => {
  if (!isTouch && event.target.closest?.(".sentence")) reportSelection();
});
document.addEventListener("selectionchange", () => {
  clearTimeout(settling);
  if (isTouch) settling = setTimeout(reportSelection, SETTLED);
});
