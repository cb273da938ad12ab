// Moving through the suggestions without a mouse.

import { isBare } from "../dom.js";

// By the key's place, not its letter, so that they work in any keyboard layout.
const ACTIONS = { KeyC: ".copy", KeyG: ".accept" };
const STEPS = { ArrowDown: 1, ArrowUp: -1 };

export function addKeys(root, box, wordingBox) {
  function move(from, step) {
    const rows = [...root.querySelectorAll(".suggestion")];
    const next = rows.indexOf(from) + step;
    if (next < 0) box.focus();
    else if (next < rows.length) rows[next].querySelector(".phrase").focus();
    else root.querySelector(".unfold")?.click();
  }

  root.addEventListener("keydown", (event) => {
    if (!isBare(event) || event.target.matches("select")) return;
    const row = event.target.closest(".suggestion");
    const isAtEnd = event.target === box && box.selectionEnd === box.value.length;
    if (row && event.code in ACTIONS) row.querySelector(ACTIONS[event.code])?.click();
    else if (row && event.code === "KeyW") wordingBox.focus();
    else if (row ? event.key in STEPS : isAtEnd && event.key === "ArrowDown")
      move(row, STEPS[event.key]);
    else return;
    event.preventDefault();
  });
}
