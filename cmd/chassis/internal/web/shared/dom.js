// Making elements. A string among the children becomes a text node, so it is never read as markup.

/** @typedef {Node | string | false | 0 | null | undefined | readonly unknown[]} Child Lists are flattened, and what is false is left out. */
/** @typedef {Record<string, string | number | boolean | ((event: any) => unknown)>} Attributes A function is a listener, as in onclick. */

/** @param {Child[]} children */
const nodesOf = (children) => /** @type {(Node | string)[]} */ (children.flat(/** @type {1} */ (Infinity)).filter((child) => child));

/**
 * @template {Element} E
 * @param {E} node
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, String(value));
  }
  node.append(...nodesOf(children));
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/**
 * The namespace comes from the page's legend, so that a report has no address in it.
 * @param {string} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS(find("svg", SVGElement).namespaceURI, tag), attributes, children);

/**
 * Replaces what a node holds. If that had the focus, the element with the same data-key gets it.
 * @param {Element} node
 * @param {Child[]} children
 */
export function replace(node, ...children) {
  const key = node.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  node.replaceChildren(...nodesOf(children));
  const heir = key && node.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (heir instanceof HTMLElement || heir instanceof SVGElement) heir.focus({ preventScroll: true });
}

/**
 * Finds an element that the page must have.
 * @template {Element} E
 * @param {string} selector
 * @param {new () => E} kind
 */
export function find(selector, kind) {
  const node = document.querySelector(selector);
  if (node instanceof kind) return node;
  throw new Error(`the page has no ${selector}`);
}
