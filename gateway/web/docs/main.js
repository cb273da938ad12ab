// Swagger UI on this server's OpenAPI file.

import { recall } from "../storage.js";

document.documentElement.classList.toggle("dark-mode", matchMedia("(prefers-color-scheme: dark)").matches);

const spec = await (await fetch("openapi.json")).json();
const viewer = SwaggerUIBundle({
  // Under a proxy's prefix, the routes are beside this page and not at the root.
  spec: { ...spec, servers: [{ url: new URL(".", location).href.slice(0, -1) }] },
  dom_id: "#reference",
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
