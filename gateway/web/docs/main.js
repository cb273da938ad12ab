// Swagger UI on this server's OpenAPI file.

import { recall } from "../storage.js";

const FIRST_GROUPS = ["suggest", "segments", "complete", "lookup", "memory", "glossaries"];
const place = (tag) =>
  FIRST_GROUPS.includes(tag) ? FIRST_GROUPS.indexOf(tag) : FIRST_GROUPS.length;

document.documentElement.classList.toggle(
  "dark-mode",
  matchMedia("(prefers-color-scheme: dark)").matches,
);

const spec = await (await fetch("openapi.json")).json();
const viewer = SwaggerUIBundle({
  // Under a proxy's prefix, the routes are beside this page and not at the root.
  spec: { ...spec, servers: [{ url: new URL(".", location).href.slice(0, -1) }] },
  dom_id: "#reference",
  tagsSorter: (a, b) => place(a) - place(b),
  deepLinking: true,
  tryItOutEnabled: true,
  displayRequestDuration: true,
  defaultModelsExpandDepth: 0,
  validatorUrl: null, // the default is a service on the internet
  onComplete() {
    const key = recall("key", "sessionStorage") ?? recall("key");
    if (key) viewer.preauthorizeApiKey("bearer", key);
  },
});
