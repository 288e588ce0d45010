// One program: its figures, what is known of its error, and its code.

import { html } from "./dom.js";
import { MEASURES, fixed, inputText, markOf, speedUpText, upward } from "./figures.js";

/** @import { Budget, Choice, Proof, Result } from "./types.d.ts" */

/** @type {(button: HTMLElement, parts: HTMLElement[], holder: HTMLElement) => Promise<void>} */
async function copy(button, parts, holder) {
  try {
    await navigator.clipboard.writeText(parts.map((part) => part.textContent).join(""));
    button.textContent = "Copied";
  } catch { // A page served without TLS has no clipboard.
    holder.querySelector("details")?.setAttribute("open", "");
    getSelection()?.setBaseAndExtent(parts[0], 0, holder, holder.childNodes.length);
    button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
  }
}

/** @param {Choice} choice */
export function programView({ kind, label, program, result }) {
  const heading = program.heading ? [html("pre", { class: "faint", tabindex: 0 }, program.heading)] : [];
  const code = html("pre", { class: "code", tabindex: 0, "data-key": "code" }, program.code);
  const source = html("div", {},
    heading.map((comment) => html("details", {}, html("summary", { class: "faint" }, "A comment on its range and errors is copied too"), comment)), code);
  const button = html("button", { type: "button", class: "copy", "data-key": "copy", "aria-live": "polite", onclick: (event) => copy(event.target, [...heading, code], source) }, "Copy");
  const factor = speedUpText(result, program), worstAt = inputText(result, program.worst_input), flags = program.flags ?? result.flags;
  const budget = kind === "best" && result.budget;
  return html("div", { class: "program" },
    html("div", { class: "bar" },
      html("strong", {}, label),
      html("span", {}, program.size ? `size ${program.size}, ` : "", `cost ${markOf(program)}${fixed(program.cost)}`, factor && ` (${factor})`),
      html("span", {}, MEASURES.map((m) => `${m.name} ${fixed(program[m.field])}`).join(", "), " bits"),
      button),
    html("p", { class: "faint" }, worstAt && program.worst_error_bits > 0 && `The worst was found at ${worstAt}, and is not a proved bound. `,
      budget ? budgetText(budget) : reliabilityText({ program, result }),
      markOf(program, result.input) && "A figure with ? rests on a guessed cost. ",
      flags?.length && ["Build with", flags.map((flag) => [" ", html("code", { class: "flag" }, flag)])]),
    (program.caveats ?? []).map(warningView),
    program.proved && proofView(program.proved),
    source);
}

/** @param {string} warning */
export const warningView = (warning) => html("p", { class: "message warning" }, `Warning: ${warning}`);

/** @param {Pick<Choice, "program" | "result">} choice */
function reliabilityText({ program, result }) {
  const over = `over ${result.reliable_bits ?? 8} bits`, at = inputText(result, program.unreliable_input);
  if (program.reliable_sizes) return `No error ${over} found ${sizesText(program.reliable_sizes, result)}. `;
  if (program.ill_conditioned) return `The formula itself is ill-conditioned near ${at}, and ${over} are lost there. `;
  return at && html("span", { class: "warning" }, `An error ${over} was found at everyday sizes, such as ${at}. `);
}

/**
 * An end that a failure set is a power of ten. Any other is that of the format.
 * @type {(sizes: number[], result: Result) => string}
 */
function sizesText(sizes, result) {
  const [low, high] = sizes.map((x) => x.toExponential().replace("+", "")).map((text) => text.startsWith("1e") && text);
  if (low) return `for sizes from ${low} ${high ? `to ${high}` : "up"}`;
  if (high) return `for sizes up to ${high}`;
  return result.undecided ? "where the true result is decided" : "at any size";
}

/** @type {(bounds: Budget | Proof, relation: string) => string} */
const boundsText = ({ abs, rel, ulps }, relation) => Object.entries({ "absolute error": abs, "relative error": rel, ulps })
  .flatMap(([name, bound]) => (typeof bound === "number" ? [`${name} ${relation} ${upward(bound)}`] : [])).join(", ");

/** @param {Budget} budget */
const budgetText = (budget) => `It keeps within the budget at ${budget.exhaustive ? `all ${budget.inputs} inputs` : `the ${budget.inputs} inputs tried`}: ${boundsText(budget, "up to")}. `;

/** @param {Proof} proved */
function proofView(proved) {
  const bounds = boundsText(proved, "≤");
  return html("div", { class: "proof" },
    html("p", {}, html("strong", {}, bounds ? `Proved by ${proved.method}: ` : "No bound was proved."), bounds),
    (proved.assumes ?? []).map((text) => html("p", { class: "faint" }, `Assumes: ${text}`)),
    (proved.notes ?? []).map((text) => html("p", { class: "faint" }, `Note: ${text}`)));
}
