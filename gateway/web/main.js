// Opens the view that the address names.
//
// A view is `open(root, bench)`, which returns `show(parameters)`. It lasts until `bench.signal` is
// aborted.

import { addressOf, currentParameters, currentView, follow } from "./address.js";
import { download } from "./api.js";
import { Bench } from "./bench.js";
import { fill, h, isTyping } from "./dom.js";
import { showChoices, showHoldings } from "./frame/masthead.js";
import { Pairs } from "./frame/pairs.js";
import { invitation, otherPairs } from "./frame/start.js";
import { pairId } from "./languages.js";
import { open as lookup } from "./lookup/view.js";
import { open as memories } from "./memories/view.js";
import { attempt, failure } from "./notices.js";
import { remember } from "./storage.js";
import { open as terms } from "./terms/view.js";
import { open as translate } from "./translate/view.js";

const VIEWS = { lookup, translate, memories, terms };
const TITLES = { lookup: "Look up", translate: "Translate", memories: "Memories", terms: "Terms" };

const main = document.getElementById("main");
const links = document.querySelectorAll("a[data-view]");
const lastAddresses = new Map();
const pairs = new Pairs();
let opened = null;

async function openView(view, pair, signal) {
  const bench = new Bench(pairs, pair, signal);
  showChoices(bench);
  showHoldings(bench.direction);
  remember("direction", pairId(pair));
  await bench.refresh();
  if (signal.aborted) return null;
  const root = h(`div.${view}`);
  fill(main, h("h1.unseen", null, TITLES[view]), root);
  return VIEWS[view](root, bench);
}

function showWithoutPair(parameters, signal) {
  const content = pairs.all.length
    ? otherPairs(pairs, parameters)
    : invitation(pairs, null, signal);
  fill(main, h("h1.unseen", null, "Start"), content);
  fill(document.getElementById("choices"));
  showHoldings(null);
}

function markLinks(view, pair) {
  for (const link of links) {
    const isTab = link.parentElement.matches("nav");
    const last = isTab && lastAddresses.get(`${link.dataset.view} ${pairId(pair)}`);
    link.href = last || addressOf(link.dataset.view, pair);
    link.ariaCurrent = isTab && link.dataset.view === view ? "page" : null;
  }
}

async function route() {
  const view = currentView();
  const parameters = currentParameters();
  const pair = pairs.fitting(parameters);
  const name = pair && `${view} ${pairId(pair)}`;
  if (!pair || opened?.name !== name) {
    opened?.life.abort();
    // What an import came to is of no more interest in the view after next.
    document.querySelectorAll("#activity .seen").forEach((outcome) => outcome.remove());
    document.querySelectorAll("#activity .ended").forEach(({ classList }) => classList.add("seen"));
    const life = new AbortController();
    opened = { name, life, show: pair && openView(view, pair, life.signal) };
  }
  const { life, show } = opened;
  if (!pair) return showWithoutPair(parameters, life.signal);
  lastAddresses.set(name, location.href);
  markLinks(view, pair);
  document.title = `${parameters.text || TITLES[view]} – Mot Juste`;
  const shown = await show;
  if (!life.signal.aborted) shown(parameters);
}

async function start() {
  main.setAttribute("aria-busy", "true");
  try {
    await pairs.load();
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
for (const [id, file] of Object.entries({ omegat: "motjuste.groovy", finder: "finder.xml" })) {
  document
    .getElementById(id)
    .addEventListener("click", () => attempt(() => download(file, "GET", file)));
}
start();
