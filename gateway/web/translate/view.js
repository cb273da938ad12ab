// Translate: open a file or paste a text, work through it, and download a TMX.

import { download } from "../api.js";
import { ask } from "../dialog.js";
import { button, fileButton, fill, h } from "../dom.js";
import { attempt, empty, failure, leftOut } from "../notices.js";
import { recall, remember, watch } from "../storage.js";
import { languageName, pairId, written } from "../text.js";
import { upload } from "../upload.js";
import { Desk } from "./desk.js";
import { Draft, headName } from "./draft.js";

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
    root.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
    root.addEventListener("drop", (event) => {
      const [file] = event.dataTransfer.files;
      if (!file) return;
      event.preventDefault();
      this.#read(file);
    });
    bench.signal.addEventListener("abort", () => this.#life?.abort());
    watch((name) => name === headName(bench.pair) && this.#restore(), bench.signal);
    this.#restore();
  }

  async #restore() {
    const draft = await Draft.restore(this.bench.pair).catch((error) =>
      fill(
        this.#status,
        failure(error, () => this.#restore()),
      ),
    );
    this.#show(draft);
  }

  #show(draft) {
    this.#life?.abort();
    this.#draft = draft;
    if (this.bench.signal.aborted) return;
    if (!draft) return this.#showStart();
    this.#life = new AbortController();
    const desk = new Desk(this.bench, draft, this.#life.signal);
    const save = button("Download TMX", () => attempt(() => this.#download(), this.#status), "primary");
    const actions = h(
      "div.buttons",
      null,
      fileButton("Open a file", (file) => this.#read(file)),
      button("Close", () => this.#close()),
      save,
    );
    fill(this.#body, h("div.tools.document", null, h("b", null, draft.name), desk.progress, actions), desk.element);
    desk.goTo(draft.position);
  }

  #showStart() {
    const { pair } = this.bench;
    const name = `pasted.${pairId(pair)}`;
    const labels = { "aria-label": "Text to translate", placeholder: `Paste text in ${languageName(pair.source)}` };
    const oninput = () => remember(name, input.value || null);
    const input = h(
      "textarea",
      { ...written(pair.source), ...labels, rows: 7, required: true, "data-home": true, oninput },
      recall(name),
    );
    const onsubmit = async (event) => {
      event.preventDefault();
      await this.#read(new File([input.value], "Pasted text.txt"), { format: "text" });
      if (this.#draft) remember(name, null);
    };
    const actions = h(
      "div.buttons",
      null,
      fileButton("Open a file", (file) => this.#read(file)),
      h("button.primary", null, "Start"),
    );
    const title = empty(
      "Translate with completions as you type.",
      "Paste a text, or open or drop a TMX, XLIFF, Word or text file.",
    );
    const hint = h("p.hint", null, "Your work is kept in this browser. The server keeps none of it.");
    fill(this.#body, h("form.start", { onsubmit }, title, input, h("div.tools", null, hint, actions)));
    if (!document.activeElement.closest("#choices")) input.focus();
  }

  #read(file, options = {}) {
    return attempt(async () => {
      const answer = await upload("v1/documents/read", { ...this.bench.pair, ...options }, file);
      if (!(await this.#mayLeave())) return;
      this.#show(await Draft.create(this.bench.pair, file.name, answer.segments));
      fill(this.#status, leftOut(answer));
    }, this.#status);
  }

  async #download() {
    const draft = this.#draft;
    const segments = draft.translated;
    if (!segments.length) throw new Error("No segment is translated yet, so the TMX would be empty.");
    const sent = JSON.stringify(segments);
    const name = `${draft.name.replace(/\.\w+$/, "")}.${pairId(draft.pair)}.tmx`;
    await download(name, "POST", "v1/documents/write", { json: { ...draft.pair, segments } });
    draft.isAhead = JSON.stringify(draft.translated) !== sent;
  }

  async #close() {
    if (!(await this.#mayLeave())) return;
    await this.#draft.discard();
    fill(this.#status);
    this.#show(null);
  }

  async #mayLeave() {
    if (!this.#draft?.isAhead) return true;
    const warning = h("p", null, `${this.#draft.name} has translations that you have not downloaded.`);
    return Boolean(await ask("Discard your translations?", warning, "Discard"));
  }
}
