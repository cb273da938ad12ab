// The address holds the view, the direction and the search, for links and for going back.

import { h } from "./dom.js";

const PATHS = { lookup: "./", translate: "translate", memories: "memories", terms: "terms" };

export const currentView = () =>
  Object.keys(PATHS).find((view) => location.pathname.endsWith(`/${view}`)) ?? "lookup";

export const currentParameters = () => Object.fromEntries(new URLSearchParams(location.search));

export function addressOf(view, parameters) {
  const given = Object.entries(parameters).filter(([, value]) => value);
  return PATHS[view] + (given.length ? `?${new URLSearchParams(given)}` : "");
}

export function go(address, { replace = false } = {}) {
  const isSame = new URL(address, location).href === location.href;
  history[replace || isSame ? "replaceState" : "pushState"](null, "", address);
  dispatchEvent(new Event("addresschange"));
}

/** A click handler for links within the page. A click for a new tab is left to the browser. */
export function follow(event) {
  if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  go(event.currentTarget.href);
}

export const lookUpLink = (parameters, ...label) =>
  h("a", { href: addressOf("lookup", parameters), onclick: follow }, label);
