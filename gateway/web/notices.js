// What the page says about itself: empty, degraded and failed states, and the outcome of an action.

import { button, fill, h } from "./dom.js";

const TOAST_SECONDS = 6; // long enough to reach Undo, short enough not to linger
const LOSSES = {
  similarity: "indirect suggestions are fewer",
  semantics: "semantic filters are not applied",
  concordance: "phrases are in dictionary form, without examples",
  terminology: "the translation memory is not consulted",
  memory: "your memory is not consulted",
  engine: "nothing is proposed by machine translation",
};
let toastTimer;

export const notice = (...content) => h("p.notice", null, content);

export const empty = (title, ...advice) =>
  h("div.empty", null, h("p.title", null, title), h("p", null, advice));

export const failure = (error, retry) =>
  h(
    "p.notice.error",
    { role: "alert" },
    h("span", null, error.message),
    retry && button("Try again", retry),
  );

/** What an answer had to do without, and what it warns of. */
export function degraded({ degraded: services = [], warnings = [] }) {
  const losses = services.map(
    (name) =>
      `The ${name} service is not answering${name in LOSSES ? `, so ${LOSSES[name]}` : ""}.`,
  );
  const lines = [...losses, ...warnings];
  return lines.length > 0 && h("p.notice.warning", { role: "status" }, lines.join(" "));
}

/** What a reader left out of a file, or was unsure of. */
export function leftOut({ skipped = {}, warnings = [] }) {
  const reasons = Object.entries(skipped).map(([reason, count]) => `${count} ${reason}`);
  const lines = [...(reasons.length ? [`Skipped: ${reasons.join(", ")}.`] : []), ...warnings];
  return lines.length > 0 && h("p.notice.warning", { role: "status" }, lines.join(" "));
}

/** `keys` maps a key to what it does. */
export function keyList(keys, attributes) {
  const items = Object.entries(keys).map(([key, use]) =>
    h("span", null, h("kbd", null, key), ` ${use} `),
  );
  return h("p.keys", attributes, items);
}

/** For screen readers alone. */
export function announce(message) {
  document.getElementById("spoken").textContent = message;
}

export function toast(message, undo) {
  const element = document.getElementById("toast");
  const undoing = () => {
    fill(element);
    attempt(undo);
  };
  fill(element, h("span", null, message), undo && button("Undo", undoing, "link"));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill(element), TOAST_SECONDS * 1000);
}

/** Runs an action. Its failure is shown in `place`, or else as a toast. */
export async function attempt(action, place) {
  if (place) fill(place);
  place?.setAttribute("aria-busy", "true");
  try {
    await action();
  } catch (error) {
    if (place) fill(place, failure(error));
    else toast(error.message);
  } finally {
    place?.removeAttribute("aria-busy");
  }
}
