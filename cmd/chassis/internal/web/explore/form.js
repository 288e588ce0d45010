// The form: its fields show the state, and some depend on what was pasted.

import { find, html, replace } from "../shared/dom.js";
import { EXAMPLES } from "./examples.js";
import { get } from "./state.js";

/** @typedef {{name: string, language: string, description: string}} Target */
/** @typedef {{name: string, language?: string, variables: string[], error?: string}} Formula */

export const form = find("form", HTMLFormElement);

/** @param {string} name */
const menu = (name) => find(`select[name=${name}]`, HTMLSelectElement);

/** @param {Target[]} targets */
export function setUpForm(targets) {
  const options = () => targets.map(({ name, description }) => html("option", { value: name, title: description }, name));
  replace(menu("target"), html("option", { value: "" }, "auto"), options());
  replace(menu("versus"), html("option", { value: "" }, "nothing"), options());
  replace(find("nav", HTMLElement), html("span", { class: "faint" }, "Examples:"),
    Object.entries(EXAMPLES).map(([title, state]) => html("a", { href: `#${new URLSearchParams(state)}` }, title)));
}

/** Sets every field from the state. */
export function fillForm() {
  for (const field of form.elements) {
    if (field instanceof HTMLInputElement && field.type === "checkbox") {
      field.checked = get(field.name) !== "";
    } else if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement || field instanceof HTMLSelectElement) {
      field.value = get(field.name);
    }
  }
}

export const hasBudget = () => get("goal").startsWith("max_");

// Fields are made again only if these change, so that one which is in use stays as it is.
let listedNames = "", listedVariables = "";

/**
 * @param {Formula[]} formulas
 * @param {Formula | undefined} formula The one that is chosen.
 * @param {string} automatic The target that suits it.
 */
export function adaptForm(formulas, formula, automatic) {
  menu("target").options[0].text = `auto: ${automatic}`;

  const names = formulas.map(({ name }, i) => name || `formula ${i + 1}`);
  if (JSON.stringify(names) !== listedNames) replace(menu("index"), names.map((name, i) => html("option", { value: i }, name)));
  listedNames = JSON.stringify(names);
  menu("index").selectedIndex = formula ? formulas.indexOf(formula) : -1;
  find("#formulas", HTMLElement).hidden = formulas.length < 2;

  if (formula?.error) return; // The ranges stay while the text is half typed.
  const variables = formula?.variables ?? [];
  /** @type {(key: string, label: string, placeholder: string) => HTMLElement} */
  const end = (key, label, placeholder) => html("input", { name: key, value: get(key), "aria-label": label, placeholder, "data-key": key });
  if (JSON.stringify(variables) !== listedVariables) {
    replace(find("#ranges", HTMLElement), variables.map((name) =>
      [end(`min.${name}`, `Least ${name}`, "−∞"), html("code", {}, `≤ ${name} ≤`), end(`max.${name}`, `Greatest ${name}`, "∞")]));
  }
  listedVariables = JSON.stringify(variables);
  find("fieldset", HTMLElement).hidden = variables.length === 0;
}
