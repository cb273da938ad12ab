// Adds an entry, or edits one. What was typed stays until it has been saved.

import { button, field, h } from "../dom.js";
import { languageName } from "../languages.js";
import { attempt, toast } from "../notices.js";
import { written } from "../text.js";

const FIELDS = ["source", "target", "note"];
const CHANGED =
  "The glossary was changed elsewhere meanwhile. " +
  "The list is now up to date: check it, then save again.";

export class EntryForm {
  #old = null; // the entry being edited
  #status = h("div");
  #submit = h("button.primary");
  #cancel = button("Cancel", () => this.edit(null));

  constructor(glossaries, signal) {
    this.glossaries = glossaries;
    const { source, target } = glossaries.pair;
    const text = (name, more) => h("input", { name, autocomplete: "off", ...more });
    const forbidden = h("input", {
      name: "forbidden",
      type: "checkbox",
      onchange: () => this.#label(),
    });
    const onsubmit = (event) => {
      event.preventDefault();
      attempt(() => this.#save(), this.#status);
    };
    this.element = h(
      "form.card",
      { "aria-label": "Entry", onsubmit },
      h(
        "div.fields",
        null,
        field(languageName(source), text("source", written(source))),
        field(languageName(target), text("target", { ...written(target), required: true })),
        field("Note", text("note", { dir: "auto" })),
      ),
      h(
        "div.tools",
        null,
        h("label.check", null, forbidden, "Forbidden: never offer it"),
        h("div.buttons", null, this.#cancel, this.#submit),
      ),
      this.#status,
    );
    this.#label();
    glossaries.addEventListener("choice", () => this.#old && this.edit(null), { signal });
  }

  edit(entry) {
    const { elements } = this.element;
    this.#old = entry;
    for (const name of FIELDS) elements[name].value = entry?.[name] ?? "";
    elements.forbidden.checked = entry?.forbidden ?? false;
    this.#label();
    (entry ? elements.target : elements.source).focus();
  }

  #label() {
    const { source, forbidden } = this.element.elements;
    source.required = !forbidden.checked;
    this.#submit.textContent = this.#old ? "Save" : "Add";
    this.#cancel.hidden = !this.#old;
  }

  #typed() {
    const { elements } = this.element;
    const texts = FIELDS.map((name) => [name, elements[name].value.trim()]);
    return { ...Object.fromEntries(texts), forbidden: elements.forbidden.checked };
  }

  async #save() {
    const entry = this.#typed();
    const old = this.#old;
    await this.glossaries.ensure();
    const version = old && this.glossaries.chosen.version;
    await this.glossaries
      .edit({ add: [entry], remove: old ? [old] : [] }, { version })
      .catch((error) => {
        throw error.status === 412 ? new Error(CHANGED) : error;
      });
    toast(`Saved “${entry.target}”.`);
    // The user may have begun the next entry meanwhile.
    if (JSON.stringify(this.#typed()) === JSON.stringify(entry)) this.edit(null);
  }
}
