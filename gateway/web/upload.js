// Sending a file. Where the server cannot tell how to read it, the user is asked.

import { call } from "./api.js";
import { ask } from "./dialog.js";
import { field, h } from "./dom.js";
import { failure } from "./notices.js";

// A refusal names the option that would settle it, in backquotes.
const OPTIONS = {
  encoding: ["Encoding", "cp1251"],
  delimiter: ["Delimiter", "tab, comma or semicolon"],
  columns: ["Source and target columns", "1,2"],
  sheet: ["Sheet", ""],
};

export async function upload(path, query, file, asked = []) {
  try {
    return await call("POST", path, { query, file });
  } catch (error) {
    const named = Object.keys(OPTIONS).filter((name) => error.message.includes(`\`${name}\``));
    const names = error.code === "bad_option" ? asked : named;
    const inputs = names.map((name) => field(OPTIONS[name][0], h("input", { name, placeholder: OPTIONS[name][1] })));
    const given =
      inputs.length > 0 && (await ask("How should this file be read?", [failure(error), inputs], "Read it"));
    if (!given) throw error;
    const options = Object.entries({ ...query, ...given }).filter(([, value]) => value);
    return upload(path, Object.fromEntries(options), file, names);
  }
}
