// Translate: open a file or paste a text, work through it, and download the translation.

import { call } from "../api.js";
import { ask } from "../dialog.js";
import { button, fileButton, fill, h } from "../dom.js";
import { dropZone } from "../frame/start.js";
import { isAkin, languageName, onBothSides, pairId, pairName } from "../languages.js";
import { attempt, failure, leftOut, notice, toast } from "../notices.js";
import { recall, remember, watch } from "../storage.js";
import { written } from "../text.js";
import { acceptDrops, withReadOptions } from "../upload.js";
import { downloadFile, downloadTmx } from "./delivery.js";
import { Desk } from "./desk.js";
import { Draft, headName } from "./draft.js";

const FORMAT_NAMES = { xliff: "XLIFF", po: "PO", docx: "DOCX", text: "text" };
const ONLY_TMX =
  "This file comes back as a TMX. XLIFF, PO, Word and text files come back as themselves.";

export function open(root, bench) {
  new Translate(root, bench);
  return () => {};
}

class Translate {
  #draft = null;
  #life = null;
  #status = h("div");
  #body = h("div");

  constructor(root, bench) {
    this.bench = bench;
    root.append(this.#status, this.#body);
    acceptDrops((file) => this.#read(file), bench.signal);
    bench.signal.addEventListener("abort", () => this.#life?.abort());
    watch((name) => name === headName(bench.pair) && this.#restore(), bench.signal);
    this.#restore();
  }

  async #restore() {
    const report = (error) =>
      fill(
        this.#status,
        failure(error, () => this.#restore()),
      );
    this.#show(await Draft.restore(this.bench.pair).catch(report));
  }

  #show(draft) {
    this.#life?.abort();
    this.#draft = draft;
    if (this.bench.signal.aborted) return;
    if (!draft) return this.#showStart();
    this.#life = new AbortController();
    const desk = new Desk(this.bench, draft, this.#life.signal);
    const caveats = draft.format ? draft.caveats : [ONLY_TMX];
    fill(
      this.#body,
      h(
        "div.tools.document",
        null,
        h("b", null, draft.name),
        desk.progress,
        desk.faults,
        this.#actions(desk),
      ),
      caveats.length > 0 && h("p.hint.caveats", null, caveats.join(" ")),
      desk.element,
    );
    desk.goTo(draft.position);
  }

  #actions(desk) {
    const { format } = desk.draft;
    const act = (action) => () => attempt(() => action(desk), this.#status);
    const fillMatches = async () => {
      const progress = h("progress", { "aria-label": "Finding matches" });
      fill(this.#status, notice("Finding matches…", progress));
      await desk.fillExactMatches((share) => (progress.value = share));
      fill(this.#status);
    };
    return h(
      "div.buttons",
      null,
      button("Fill 100% matches", act(fillMatches)),
      fileButton("Open a file", (file) => this.#read(file)),
      button("Close", () => this.#close()),
      button("Download TMX", act(downloadTmx), format ? "plain" : "primary"),
      format && button(`Download ${FORMAT_NAMES[format]}`, act(downloadFile), "primary"),
    );
  }

  #showStart() {
    const { pair } = this.bench;
    const name = `pasted.${pairId(pair)}`;
    const attributes = {
      ...written(pair.source),
      "aria-label": "Text to translate",
      placeholder: `Or paste text in ${languageName(pair.source)}`,
      rows: 4,
      required: true,
      "data-home": true,
      oninput: () => remember(name, input.value || null),
    };
    const input = h("textarea", attributes, recall(name));
    const onsubmit = async (event) => {
      event.preventDefault();
      await this.#read(new File([input.value], "Pasted text.txt"), { format: "text" });
      if (this.#draft) remember(name, null);
    };
    const zone = dropZone(
      "Drop a file to translate",
      "XLIFF, PO, Word and text files come back as themselves, with your translations in them.",
      (file) => this.#read(file),
    );
    const hint = h(
      "p.hint",
      null,
      "Your draft stays in this browser. What you confirm goes into the memory.",
    );
    const footing = h("div.tools", null, hint, h("button.plain", null, "Start"));
    fill(this.#body, h("form.start", { onsubmit }, zone, input, footing));
    if (!document.activeElement.closest("#choices")) input.focus();
  }

  #read(file, given) {
    const { pair, pairs } = this.bench;
    const send = async (options) => {
      const query = { ...pair, ...options, any_pair: true };
      return {
        options,
        answer: await call("POST", "v1/documents/open", { query, form: { file } }),
      };
    };
    return attempt(async () => {
      const { options, answer } = await withReadOptions(send, given);
      // A bilingual file in other languages is opened in those.
      const isHere = onBothSides(isAkin, answer, pair);
      const own = isHere ? pair : pairs.closest(answer);
      if (!(await mayLeave(isHere ? this.#draft : await Draft.restore(own)))) return;
      const draft = await Draft.create(own, answer, file, options);
      if (isHere) {
        this.#show(draft);
        return fill(this.#status, leftOut(answer));
      }
      pairs.open("translate", own);
      toast(`${file.name} is ${pairName(own)}, so that direction is now chosen.`);
    }, this.#status);
  }

  async #close() {
    if (!(await mayLeave(this.#draft))) return;
    await this.#draft.discard();
    fill(this.#status);
    this.#show(null);
  }
}

async function mayLeave(draft) {
  if (!draft?.isAhead) return true;
  const warning = h("p", null, `${draft.name} has translations that you have not downloaded.`);
  return Boolean(await ask("Discard your translations?", warning, "Discard"));
}
