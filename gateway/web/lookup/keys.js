// Moving through the suggestions without a mouse.

import { isBare } from "../dom.js";

// By the key's place, not its letter, so that they work in any keyboard layout.
const ACTIONS = { KeyC: ".copy", KeyG: ".accept" };
const STEPS = { ArrowDown: 1, ArrowUp: -1 };

export function addKeys(root, box) {
  root.addEventListener("keydown", (event) => {
    if (!isBare(event) || event.target.matches("select")) return;
    const rows = [...root.querySelectorAll(".suggestion")];
    const row = event.target.closest(".suggestion");
    const leavesBox = event.target === box && event.key === "ArrowDown" && box.selectionEnd === box.value.length;
    if (row && event.code in ACTIONS) {
      row.querySelector(ACTIONS[event.code])?.click();
    } else if ((row && event.key in STEPS) || leavesBox) {
      const next = rows.indexOf(row) + STEPS[event.key];
      (next < 0 ? box : rows[next]?.querySelector(".phrase"))?.focus();
    } else {
      return;
    }
    event.preventDefault();
  });
}
