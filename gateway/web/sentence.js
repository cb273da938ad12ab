// A sentence whose expressions can be picked: those that the server marked, and any that the user selects.

import { h } from "./dom.js";
import { LONGEST_PHRASE, marked, points, written } from "./text.js";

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
  element.addEventListener("pointerup", () => {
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

function selectedIn(element) {
  const selection = getSelection();
  const isInside = element.contains(selection.anchorNode) && element.contains(selection.focusNode);
  const words = isInside ? selection.toString().trim() : "";
  return points(words).length <= LONGEST_PHRASE ? words : "";
}
