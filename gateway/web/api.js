// Calls to the gateway. Addresses are relative, so that the page also works under a proxy's prefix.

import { h } from "./dom.js";
import { askForKey, currentKey } from "./key.js";

const DOWNLOAD_SECONDS = 60; // how long a downloaded file stays in memory, for the browser to save it

export class Problem extends Error {
  constructor(detail, code, status = 0) {
    super(detail);
    Object.assign(this, { code, status });
  }
}

/** Options: `query`, `json` or `file`, `headers` and `signal`. Throws a Problem for anything but success. */
async function send(method, path, options = {}) {
  const key = currentKey();
  const response = await reach(method, path, key, options);
  if (response.ok) return response;
  if (response.status === 401 && (key !== currentKey() || (await askForKey()))) return send(method, path, options);
  const problem = await response.json().catch(() => ({}));
  const detail = response.status === 401 ? "This server needs an API key." : problem.detail;
  throw new Problem(detail ?? `The server answered with status ${response.status}.`, problem.code, response.status);
}

async function reach(method, path, key, { query, json, file, headers = {}, signal }) {
  const request = { method, signal, headers: new Headers(headers) };
  if (key) request.headers.set("Authorization", `Bearer ${key}`);
  if (json) {
    request.headers.set("Content-Type", "application/json");
    request.body = JSON.stringify(json);
  } else if (file) {
    request.body = new FormData();
    request.body.set("file", file);
  }
  try {
    return await fetch(query ? `${path}?${new URLSearchParams(query)}` : path, request);
  } catch (error) {
    throw signal?.aborted ? error : new Problem("The server cannot be reached.", "unreachable");
  }
}

export async function call(method, path, options) {
  const response = await send(method, path, options);
  return response.status === 204 ? null : response.json();
}

export const get = (path, query, signal) => call("GET", path, { query, signal });

export const post = (path, json, signal) => call("POST", path, { json, signal });

/** A plain link could not carry the key. */
export async function download(name, method, path, options) {
  const href = URL.createObjectURL(await (await send(method, path, options)).blob());
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_SECONDS * 1000);
}
