// The API key, on a server that wants one.

import { ask } from "./dialog.js";
import { field, h } from "./dom.js";
import { recall, remember } from "./storage.js";

const forget = document.getElementById("forget");
let key = recall("key", "sessionStorage") ?? recall("key");
let asking = null;

export const currentKey = () => key;

/** Resolves to whether a key was given. Requests that are refused together share one question. */
export function askForKey() {
  asking ??= question().finally(() => (asking = null));
  return asking;
}

async function question() {
  // A header cannot carry other characters than these.
  const pattern = String.raw`\s*[!-~]+\s*`;
  const input = h("input", {
    name: "key",
    type: "password",
    required: true,
    autocomplete: "off",
    pattern,
  });
  const content = [
    key && h("p.notice.error", { role: "alert" }, "The server does not know that key."),
    h(
      "p",
      null,
      "Whoever runs the server makes one with ",
      h("code", null, "motjuste keys add"),
      ".",
    ),
    field("API key", input),
    h(
      "label.check",
      null,
      h("input", { type: "checkbox", name: "keep", checked: true }),
      "Remember it in this browser",
    ),
  ];
  const given = await ask("This server needs an API key", content, "Continue");
  if (given) store(given.key.trim(), given.keep);
  return Boolean(given);
}

function store(given, lasting) {
  key = given;
  remember("key", lasting ? key : null);
  remember("key", lasting ? null : key, "sessionStorage");
  forget.hidden = !key;
}

forget.hidden = !key;
forget.addEventListener("click", () => {
  store(null);
  location.reload();
});
