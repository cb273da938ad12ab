// Elements are only ever built here, from text nodes, so no text can become markup.

const SVG = "http://www.w3.org/2000/svg";
const ICONS = {
  add: "M12 5v14M5 12h14",
  check: "M5 13l4 4L19 7",
  close: "M6 6l12 12M18 6L6 18",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  dot: "M10 12a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
  edit: "M4 20l1-5L16 4l4 4L9 19zM13 7l4 4",
  filter: "M4 6h16M7 12h10M10 18h4",
  keyboard: "M3 6h18v12H3zM7 10h.01M12 10h.01M17 10h.01M8 14h8",
  next: "M9 6l6 6-6 6",
  previous: "M15 6l-6 6 6 6",
  search: "M4 11a7 7 0 1 0 14 0a7 7 0 1 0-14 0M16 16l5 5",
  swap: "M4 8h15l-4-4M20 16H5l4 4",
  upload: "M12 16V4M7 9l5-5 5 5M4 15v5h16v-5",
  warning: "M12 4L2.5 20h19zM12 10v4M12 17h.01",
};

const shown = (children) => children.flat(Infinity).filter((child) => child || child === 0);

/** `h("a.quiet", {href, onclick}, ...children)`. What is false, null or undefined is left out. */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null)
      element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...shown(children));
  return element;
}

export function fill(element, ...children) {
  element.replaceChildren(...shown(children));
}

export function icon(name) {
  const svg = document.createElementNS(SVG, "svg");
  const path = document.createElementNS(SVG, "path");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  return svg;
}

export const button = (label, onclick, kind = "plain") =>
  h(`button.${kind}`, { type: "button", onclick }, label);

export const iconButton = (name, label, onclick) =>
  h("button.icon", { type: "button", "aria-label": label, title: label, onclick }, icon(name));

/** `options` are [value, label] pairs. */
export function select(attributes, options, chosen) {
  const items = options.map(([value, label]) =>
    h("option", { value, selected: value === chosen }, label),
  );
  return h("select", attributes, items);
}

export const field = (label, control) => h("label.field", null, h("span", null, label), control);

/** A button that asks for a file. */
export function fileButton(label, onfile, kind) {
  const input = h("input", { type: "file", hidden: true });
  input.addEventListener("change", () => {
    const [file] = input.files;
    input.value = ""; // or the same file could not be chosen twice
    if (file) onfile(file);
  });
  return [button(label, () => input.click(), kind), input];
}

/** Makes `control` open and close a panel, which `build` fills when it is first opened. */
export function disclosure(control, build) {
  const panel = h("div.panel", { hidden: true });
  control.setAttribute("aria-expanded", "false");
  control.addEventListener("click", () => {
    if (!panel.hasChildNodes()) fill(panel, build());
    panel.hidden = !panel.hidden;
    control.setAttribute("aria-expanded", String(!panel.hidden));
  });
  return panel;
}

/** Shows a share, from 0 to 1, to the eye only. */
export function bar(share) {
  const filled = h("span");
  filled.style.width = `${Math.round(100 * share)}%`;
  return h("span.bar", { "aria-hidden": "true" }, filled);
}

/** An input method is using the key. Safari says so only by the key's code, for the last one. */
export const isComposing = (event) => event.isComposing || event.keyCode === 229;

/** No modifier is held, and no input method is using the key. */
export const isBare = (event) =>
  !(event.ctrlKey || event.metaKey || event.altKey || event.shiftKey || isComposing(event));

export const isTyping = (event) => event.target.matches("input, textarea, select");
