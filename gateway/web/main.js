// Opens the view that the address names.
//
// A view is `open(root, bench)`, which returns `show(parameters)`. It lasts until `bench.signal` is aborted.

import { addressOf, currentParameters, currentView, follow, go } from "./address.js";
import { download, get } from "./api.js";
import { fill, h, isTyping } from "./dom.js";
import { Glossaries } from "./glossary.js";
import { open as lookup } from "./lookup/view.js";
import { showChoices, showHoldings } from "./masthead.js";
import { attempt, failure, notice } from "./notices.js";
import { recall, remember } from "./storage.js";
import { open as terms } from "./terms/view.js";
import { pairId, pairName } from "./text.js";
import { open as translate } from "./translate/view.js";

const VIEWS = { lookup, translate, terms };
const TITLES = { lookup: "Look up", translate: "Translate", terms: "Terms" };

const main = document.getElementById("main");
const links = document.querySelectorAll("a[data-view]");
const lastAddresses = new Map();
let directions = [];
let opened = null;

/** `ru-RU`, `RU` and `ru_RU` are all `ru`. */
const base = (tag) => tag.split(/[-_@.]/)[0].toLowerCase();

/** The directions that fit the address, the one last used first. */
function fitting(parameters) {
  const fits = (each) =>
    ["source", "target"].every((side) => !parameters[side] || base(parameters[side]) === each[side]);
  const isUsual = (each) => pairId(each) === recall("direction");
  return directions.filter(fits).sort((a, b) => isUsual(b) - isUsual(a));
}

function turn({ source, target }) {
  const { text, context } = currentParameters();
  const kept = currentView() === "lookup" ? { text, context } : {};
  go(addressOf(currentView(), { source, target, ...kept }));
}

async function openView(view, direction, life) {
  const pair = { source: direction.source, target: direction.target };
  const bench = { directions, direction, pair, glossaries: new Glossaries(pair), signal: life.signal };
  showChoices(bench, turn);
  showHoldings(direction);
  remember("direction", pairId(pair));
  await bench.glossaries.refresh();
  if (life.signal.aborted) return null;
  const root = h(`div.${view}`);
  fill(main, h("h1.unseen", null, TITLES[view]), root);
  return VIEWS[view](root, bench);
}

function refuse({ source = "any language", target = "any language", ...rest }) {
  const offers = directions.map((each) => {
    const href = addressOf(currentView(), { source: each.source, target: each.target, ...rest });
    return h("a.chip", { href, onclick: follow }, pairName(each));
  });
  fill(main, notice(`This server does not translate ${source} to ${target}. It has:`), h("p.chips", null, offers));
}

function markLinks(view, { source, target }) {
  for (const link of links) {
    const isTab = link.parentElement.matches("nav");
    const last = isTab && lastAddresses.get(`${link.dataset.view} ${source} ${target}`);
    link.href = last || addressOf(link.dataset.view, { source, target });
    link.ariaCurrent = isTab && link.dataset.view === view ? "page" : null;
  }
}

async function route() {
  const [view, parameters] = [currentView(), currentParameters()];
  const [direction] = fitting(parameters);
  const name = direction && `${view} ${direction.source} ${direction.target}`;
  if (opened?.name !== name) {
    opened?.life.abort();
    const life = new AbortController();
    opened = direction && { name, life, show: openView(view, direction, life) };
  }
  if (!direction) return refuse(parameters);
  lastAddresses.set(name, location.href);
  markLinks(view, direction);
  document.title = `${parameters.text || TITLES[view]} – Mot Juste`;
  const { life, show } = opened;
  const shown = await show;
  if (!life.signal.aborted) shown(parameters);
}

async function start() {
  main.setAttribute("aria-busy", "true");
  try {
    ({ directions } = await get("v1/languages"));
  } catch (error) {
    return fill(main, failure(error, start));
  } finally {
    main.removeAttribute("aria-busy");
  }
  for (const link of links) link.addEventListener("click", follow);
  for (const event of ["popstate", "addresschange"]) addEventListener(event, route);
  route();
}

addEventListener("keydown", (event) => {
  const box = event.key === "/" && !isTyping(event) && main.querySelector("[data-home]");
  if (!box) return;
  event.preventDefault();
  box.focus();
  if (box.closest("[role=search]")) box.select();
});
document
  .getElementById("finder")
  .addEventListener("click", () => attempt(() => download("finder.xml", "GET", "finder.xml")));
start();
