// What the browser remembers. If it refuses to, nothing is recalled and `remember` is false.

const PREFIX = "motjuste.1."; // the number is the format of all that is stored

export function recall(name, area = "localStorage") {
  try {
    return JSON.parse(window[area].getItem(PREFIX + name));
  } catch {
    return null;
  }
}

/** A value of null is forgotten. */
export function remember(name, value, area = "localStorage") {
  try {
    if (value === null) window[area].removeItem(PREFIX + name);
    else window[area].setItem(PREFIX + name, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function namesUnder(start) {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX + start));
    return keys.map((key) => key.slice(PREFIX.length));
  } catch {
    return [];
  }
}

/** Calls `listener` with each name that another tab changes. */
export function watch(listener, signal) {
  const heard = ({ key }) => key?.startsWith(PREFIX) && listener(key.slice(PREFIX.length));
  addEventListener("storage", heard, { signal });
}

// Local storage is written at once but holds about 5 MB, so whole documents go in IndexedDB.
export const recallLarge = (name) => transact("readonly", (store) => store.get(PREFIX + name));

export const rememberLarge = (name, value) =>
  transact("readwrite", (store) =>
    value === null ? store.delete(PREFIX + name) : store.put(value, PREFIX + name),
  );

function transact(mode, act) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("motjuste", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("values");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("values", mode);
      const request = act(transaction.objectStore("values"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}
