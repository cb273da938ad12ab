import { h, icon, isBare } from "../dom.js";
import { languageName } from "../languages.js";
import { LONGEST_SENTENCE, written } from "../text.js";

/** `search(text, context)`. A selected part of the box is the text, and the whole its context. */
export function searchBox(pair, search) {
  const input = h("textarea", {
    ...written(pair.source),
    rows: 1,
    maxlength: LONGEST_SENTENCE,
    placeholder: `A phrase or a sentence in ${languageName(pair.source)}`,
    "aria-label": "Phrase or sentence",
    enterkeyhint: "search",
    autocapitalize: "off",
    spellcheck: "false",
    "data-home": true,
  });
  const submit = h(
    "button.primary",
    { "aria-label": "Look up" },
    icon("search"),
    h("span", null, "Look up"),
  );
  const element = h("form.search", { role: "search" }, input, submit);
  const oneLine = (text) => text.replace(/\s+/g, " ").trim();

  function fit() {
    input.style.height = "auto";
    input.style.height = `${input.scrollHeight}px`;
  }

  element.addEventListener("submit", (event) => {
    event.preventDefault();
    const whole = oneLine(input.value);
    const part = oneLine(input.value.slice(input.selectionStart, input.selectionEnd));
    if (part && part !== whole) search(part, whole);
    else search(whole, "");
  });
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !isBare(event)) return;
    event.preventDefault();
    element.requestSubmit();
  });
  input.addEventListener("input", (event) => {
    fit();
    if (event.inputType === "insertFromPaste") element.requestSubmit();
  });

  function set(text) {
    if (oneLine(input.value) !== text) input.value = text;
    fit();
  }

  return { element, input, set };
}
