import { h } from "../dom.js";
import { LONGEST_PHRASE } from "../text.js";

const PAUSE = 150; // milliseconds without a key before searching: shorter feels quicker, and asks more often

/** A box that calls `search(text)` as the user types. */
export function liveSearch(label, search, signal) {
  const input = h("input", {
    type: "search",
    "aria-label": label,
    placeholder: label,
    maxlength: LONGEST_PHRASE,
    dir: "auto",
  });
  let timer;
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => signal.aborted || search(input.value.trim()), PAUSE);
  });
  return input;
}
