// Taking a file from the user. Where the server cannot tell how to read it, the user is asked.

import { ask } from "./dialog.js";
import { field, h } from "./dom.js";
import { failure } from "./notices.js";

// A refusal names the option that would settle it, in backquotes.
const OPTIONS = {
  encoding: { label: "Encoding", placeholder: "cp1251" },
  delimiter: { label: "Delimiter", placeholder: "tab, comma or semicolon" },
  columns: { label: "Source and target columns", placeholder: "1,2" },
  sheet: { label: "Sheet" },
};

/** Resolves as `send(options)` does, with the options that it took for the file to be read. */
export async function withReadOptions(send, options = {}, asked = []) {
  try {
    return await send(options);
  } catch (error) {
    const named = Object.keys(OPTIONS).filter((name) => error.message.includes(`\`${name}\``));
    const names = error.code === "bad_option" ? asked : named;
    if (!names.length) throw error;
    const inputs = names.map((name) => {
      const { label, placeholder } = OPTIONS[name];
      return field(label, h("input", { name, placeholder }));
    });
    const given = await ask("How should this file be read?", [failure(error), inputs], "Read it");
    if (!given) throw error;
    const filled = Object.entries({ ...options, ...given }).filter(([, value]) => value);
    return withReadOptions(send, Object.fromEntries(filled), names);
  }
}

/** A file dropped anywhere on the page goes to `onfile`, until the signal is aborted. */
export function acceptDrops(onfile, signal) {
  const show = (isOver) => document.body.classList.toggle("dropping", isOver);
  const over = (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    show(true);
  };
  const drop = (event) => {
    show(false);
    const [file] = event.dataTransfer.files;
    if (!file) return;
    event.preventDefault();
    if (!document.querySelector("dialog[open]")) onfile(file);
  };
  addEventListener("dragover", over, { signal });
  addEventListener("dragleave", (event) => event.relatedTarget || show(false), { signal });
  addEventListener("drop", drop, { signal });
}
