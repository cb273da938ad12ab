// A sentence whose expressions can be picked: those that the server marked, and any that the user selects.

import { h } from "./dom.js";
import { LONGEST_PHRASE, marked, points, written } from "./text.js";

const SETTLED = 600; // milliseconds that a finger's selection must rest: shorter looks up more half-made ones
const REASONS = {
  idiom: "A set phrase",
  rare_literal: "Rarely translated word for word",
  collocation: "Words that go together",
  glossary: "In your glossary",
};

/** `pick(text)` is called with the chosen words. */
export function sentence(language, { text, expressions }, pick) {
  function wrap(words, [, , reason]) {
    const onclick = (event) => {
      event.preventDefault();
      pick(words);
    };
    // A link wraps over lines as a button cannot.
    return h(
      "a.expression",
      {
        href: "#",
        role: "button",
        title: REASONS[reason],
        "data-reason": reason,
        draggable: "false",
        onclick,
        onkeydown,
      },
      words,
    );
  }
  const spans = expressions.map(({ start, end, reason }) => [start, end, reason]);
  const element = h("p.sentence", written(language), marked(text, spans, { wrap }));
  element.addEventListener("selected", () => {
    const words = selectedIn(element);
    if (words) pick(words);
  });
  return element;
}

export function markPicked(element, words) {
  for (const each of element.querySelectorAll(".expression")) each.ariaPressed = String(each.textContent === words);
}

function onkeydown(event) {
  if (event.key !== " ") return;
  event.preventDefault();
  event.target.click();
}

/** The selection, widened to whole words. */
function selectedIn(element) {
  const selection = getSelection();
  if (selection.isCollapsed || !element.contains(selection.focusNode)) return "";
  const [range, lead] = [selection.getRangeAt(0), new Range()];
  lead.setStart(element, 0);
  lead.setEnd(range.startContainer, range.startOffset);
  const [before, inside] = [lead.toString(), range.toString()];
  const after = element.textContent.slice(before.length + inside.length);
  const head = /^\p{L}/u.test(inside) ? before.match(/[\p{L}\p{M}]*$/u)[0] : "";
  const tail = /\p{L}$/u.test(inside) ? after.match(/^[\p{L}\p{M}]*/u)[0] : "";
  const words = (head + inside + tail).trim();
  return points(words).length <= LONGEST_PHRASE ? words : "";
}

function reportSelection() {
  getSelection().anchorNode?.parentElement?.closest(".sentence")?.dispatchEvent(new Event("selected"));
}

// A mouse has finished selecting when its button comes up. A finger drags handles that the page is not told about.
let isTouch = false;
let settling;
addEventListener("pointerdown", (event) => (isTouch = event.pointerType === "touch"));
addEventListener("pointerup", (event) => isTouch || (event.target.closest?.(".sentence") && reportSelection()));
document.addEventListener("selectionchange", () => {
  clearTimeout(settling);
  if (isTouch) settling = setTimeout(reportSelection, SETTLED);
});
