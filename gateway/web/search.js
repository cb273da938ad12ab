import { h } from "./dom.js";
import { LONGEST_PHRASE } from "./text.js";

// Milliseconds without a key before searching: shorter feels quicker, and asks more often.
const PAUSE = 150;

/** A box that calls `search(text)` as the user types, but not while a word is being composed. */
export function liveSearch(label, search, signal) {
  const input = h("input", {
    type: "search",
    "aria-label": label,
    placeholder: label,
    maxlength: LONGEST_PHRASE,
    dir: "auto",
  });
  let timer;
  for (const name of ["input", "compositionend"]) {
    input.addEventListener(name, ({ isComposing }) => {
      clearTimeout(timer);
      if (!isComposing)
        timer = setTimeout(() => signal.aborted || search(input.value.trim()), PAUSE);
    });
  }
  return input;
}
