// Calls to the gateway. Addresses are relative, so that the page also works under a proxy's prefix.

import { h } from "./dom.js";
import { askForKey, currentKey } from "./key.js";

const DOWNLOAD_SECONDS = 60; // that a downloaded file stays in memory, for the browser to save it

export class Problem extends Error {
  constructor(detail, code, status = 0) {
    super(detail);
    Object.assign(this, { code, status });
  }

  /** Whether the same request may succeed later. */
  get isPassing() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

/**
 * Options: `query`, `json` or `form`, `headers`, `signal`, and `onprogress(share)` for an upload.
 * Throws a Problem for anything but success.
 */
async function send(method, path, options = {}) {
  const key = currentKey();
  const response = await reach(method, path, key, options);
  if (response.ok) return response;
  if (response.status === 401 && (key !== currentKey() || (await askForKey()))) {
    return send(method, path, options);
  }
  const problem = await response.json().catch(() => ({}));
  const detail = response.status === 401 ? "This server needs an API key." : problem.detail;
  const fallback = `The server answered with status ${response.status}.`;
  throw new Problem(detail ?? fallback, problem.code, response.status);
}

async function reach(method, path, key, { query, json, form, headers = {}, signal, onprogress }) {
  const request = { method, signal, headers: new Headers(headers) };
  if (key) request.headers.set("Authorization", `Bearer ${key}`);
  if (json) {
    request.headers.set("Content-Type", "application/json");
    request.body = JSON.stringify(json);
  } else if (form) {
    request.body = new FormData();
    for (const [name, value] of Object.entries(form)) request.body.set(name, value);
  }
  const address = query ? `${path}?${new URLSearchParams(query)}` : path;
  try {
    return await (onprogress
      ? fetchWatched(address, request, onprogress)
      : fetch(address, request));
  } catch (error) {
    throw signal?.aborted ? error : new Problem("The server cannot be reached.", "unreachable");
  }
}

/** `fetch` does not tell how much of a body has gone. */
function fetchWatched(address, { method, headers, body }, onprogress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, address);
    for (const [name, value] of headers) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => onprogress(loaded / total);
    request.onload = () => resolve(new Response(request.response, { status: request.status }));
    request.onerror = reject;
    request.send(body);
  });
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
