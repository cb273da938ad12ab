import { button, h } from "./dom.js";

/** Resolves to the form's values, or to null if the user backs out. */
export function ask(title, content, action, refusal = "Cancel") {
  return new Promise((resolve) => {
    const submit = h("button.primary", { value: "yes" }, action);
    const cancel = refusal && button(refusal, () => dialog.close());
    const heading = h("h2", null, title);
    const form = h(
      "form",
      { method: "dialog" },
      heading,
      content,
      h("div.buttons", null, cancel, submit),
    );
    const dialog = h("dialog", { "aria-label": title }, form);
    dialog.addEventListener("close", () => {
      resolve(dialog.returnValue === "yes" ? Object.fromEntries(new FormData(form)) : null);
      dialog.remove();
    });
    document.body.append(dialog);
    dialog.showModal();
  });
}
