// The editor's keys, as they are shown.

import { ask } from "../dialog.js";
import { h } from "../dom.js";
import { keyList } from "../notices.js";

const ALL = {
  Enter: "Confirm, and go to the next segment that is not confirmed",
  "Shift Enter": "Break the line",
  "Alt ↓, Alt ↑": "Go to the next or the previous segment",
  "F8, Ctrl ,": "Insert the next tag, or put a pair round the selection",
  "Ctrl 1, 2, 3": "Use a match",
  "Ctrl Shift S": "Copy the source",
  Tab: "Accept the completion",
  "Ctrl →": "Accept its first word",
  "↓ ↑": "Choose another completion",
  Esc: "Close the list of completions",
};

/** Those that this segment calls for. */
export const usualKeys = (hasTags) =>
  keyList({
    Enter: "confirm",
    ...(hasTags && { F8: "next tag" }),
    Tab: "complete",
    "Alt ↓ ↑": "next, previous",
  });

export function showAllKeys() {
  const rows = Object.entries(ALL).map(([key, use]) => [h("dt", null, key), h("dd", null, use)]);
  return ask("Keys", h("dl.keymap", null, rows), "Close", null);
}
