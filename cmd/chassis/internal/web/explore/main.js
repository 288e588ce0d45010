// The page of chassis serve. An edit changes the state, and update makes the rest follow from that.

import { find, html, replace } from "../shared/dom.js";
import { Question, call } from "./api.js";
import { adaptForm, fillForm, form, hasBudget, setUpForm } from "./form.js";
import { errorView } from "./messages.js";
import { Panel } from "./panel.js";
import { drop, get, loadState, saveState, set } from "./state.js";

/** @import { Formula, Target } from "./form.js" */

// Milliseconds without a key, after which the text is taken as meant.
const TYPING_PAUSE = 300;

/** Fields whose change leaves the frontier as it is, so that the program picked there stays. */
const KEEP_PICKS = ["own", "measure", "versus", "prove"];

/** @type {Target[]} */
let targets = [];
/** @type {ReturnType<typeof setTimeout> | undefined} */
let typing;

const notice = find("#notice", HTMLElement);
const panels = [...document.querySelectorAll("section")].map((section) => new Panel(section));
/** @type {Question<{formulas: Formula[]}>} */
const outline = new Question("parse", update);

/**
 * Code goes back to its own language. What reads as C++ is mostly C, and the targets for C++ need a library.
 * @param {Formula | undefined} formula
 */
function suitedTo(formula) {
  const language = formula?.language === "c++" ? "c" : formula?.language;
  const able = targets.filter((target) => target.language === language);
  return (able.find((target) => target.name === language) ?? able[0] ?? targets[0]).name;
}

/** @param {Formula} formula */
function conditionsOn({ variables }) {
  const ranges = variables.map((name) => [get(`min.${name}`), name, get(`max.${name}`)].map((part) => part.trim()).filter((part) => part));
  return [...ranges.filter((range) => range.length > 1).map((range) => range.join(" <= ")), get("pre").trim()].filter((text) => text);
}

/** The fields of a request that say what to recommend, or nothing if the budget is no number. */
function goal() {
  const limit = Number(get("limit"));
  if (!hasBudget()) return { prefer: get("goal") || undefined };
  return limit > 0 && Number.isFinite(limit) ? { [get("goal")]: limit } : undefined;
}

function update() {
  const source = get("source");
  find("#budget", HTMLElement).hidden = !hasBudget();
  outline.ask(source.trim() !== "" && { source, target: get("target") });
  if (outline.pending) {
    for (const panel of panels) panel.show(undefined, true);
    return;
  }
  const formulas = outline.answer?.formulas ?? [];
  // Helpers come before the function that uses them.
  const formula = (get("index") && formulas[Number(get("index"))]) || formulas.findLast((f) => !f.error) || formulas[0];
  adaptForm(formulas, formula, suitedTo(formula));
  find("#name", HTMLElement).textContent = formula?.name ?? "";

  const wanted = goal(), error = outline.refusal || formula?.error;
  const advice = !formula ? "Paste a formula, FPCore, or a function in Python, C, C++, Java, Rust, Go, JavaScript, Julia or Fortran. Or start from an example."
    : !wanted && "Give the worst error allowed, as a positive number such as 2 or 1e-6.";
  replace(notice, error ? errorView(error) : advice && html("p", { class: "faint" }, advice));
  const task = !error && formula && wanted && {
    formula: { source, index: formulas.indexOf(formula), pre: conditionsOn(formula), precision: get("precision") },
    goal: wanted, own: get("own").trim(), prove: get("prove") !== "",
  };
  find("aside", HTMLElement).hidden = !task;
  const names = [...new Set([get("target") || suitedTo(formula), get("versus")])];
  panels.forEach((panel, i) => panel.show(task && names[i] ? { ...task, target: names[i] } : undefined));
}

function apply() {
  clearTimeout(typing);
  saveState();
  outline.forgetRefusal();
  update();
}

/** @param {Event} event */
function edit(event) {
  const field = /** @type {HTMLInputElement} */ (event.target);
  set(field.name, field.type === "checkbox" && !field.checked ? "" : field.value);
  if (!KEEP_PICKS.includes(field.name)) drop((key) => key.startsWith("pick."));
  clearTimeout(typing);
  if (event instanceof InputEvent && event.inputType !== "insertFromPaste") typing = setTimeout(apply, TYPING_PAUSE);
  else apply();
}

function follow() {
  loadState();
  fillForm();
  update();
}

try {
  ({ targets } = await call("targets"));
  setUpForm(targets);
  form.addEventListener("input", edit);
  form.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("hashchange", follow);
  follow();
} catch (error) {
  replace(notice, errorView(error instanceof Error ? error.message : String(error)));
}
