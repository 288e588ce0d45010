// The page's state, which lives in the address after the #, so that it never reaches a server's log.
//
// A key is the name of a field of the form, or else pick.TARGET for the program that is shown.
// Links are shared, so a key must keep its meaning.

let state = new URLSearchParams();

export function loadState() {
  state = new URLSearchParams(location.hash.slice(1));
}

/** Browsers limit how often the address may change, so this is not done for each key that is pressed. */
export function saveState() {
  history.replaceState(null, "", state.size ? `#${state}` : location.pathname);
}

/** @param {string} key */
export const get = (key) => state.get(key) ?? "";

/** @type {(key: string, value: string) => void} */
export function set(key, value) {
  if (value) state.set(key, value);
  else state.delete(key);
}

/** @param {(key: string) => boolean} unwanted */
export function drop(unwanted) {
  for (const key of [...state.keys()].filter(unwanted)) state.delete(key);
}
