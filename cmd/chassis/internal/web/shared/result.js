// One result: its plots, and the program that the reader has picked there.

import { html, replace } from "./dom.js";
import { fixed } from "./figures.js";
import { frontierPlot, profilePlot } from "./plot.js";
import { programView, warningView } from "./program.js";

/** @import { Choice, Measure, Result, Series } from "./types.d.ts" */

/**
 * @param {string} target
 * @param {Result | undefined} result
 */
export const targetHeading = (target, result) => html("h3", {}, target, " ", html("span", { class: "faint" }, result?.precision), " ",
  result?.evaluation === "emulated" && html("span", { class: "bad" }, "emulated: not measured on the real back end"));

/**
 * Lists a result's input and frontier.
 * @param {Result} result
 * @returns {Choice[]}
 */
export function choicesOf(result) {
  const frontier = (result.frontier ?? []).map(/** @returns {Choice} */ (program, i) => {
    const preferences = Object.entries(result.preferred ?? {}).filter(([, at]) => at === i).map(([name]) => name).join(", ");
    const name = i !== result.best ? `Program ${i + 1}` : result.status === "ok" ? "Recommended" : "Nearest";
    return { key: String(i + 1), kind: i === result.best ? "best" : "other", label: preferences ? `${name} (${preferences})` : name, program, result };
  });
  return result.input ? [{ key: "input", kind: "input", label: "Input", program: result.input, result }, ...frontier] : frontier;
}

/**
 * Shows the warnings that are no program's caveats, since those are shown with their program.
 * @param {string[]} warnings
 * @param {Choice[]} choices
 */
export const warningsOf = (warnings, choices) => warnings.filter((text) => !choices.some((c) => c.program.caveats?.includes(text))).map(warningView);

/**
 * Without --details, only the input and the recommended program have a line.
 * @param {Choice} choice
 * @param {number} arg
 * @returns {Series[]}
 */
function seriesOf({ kind, program, result }, arg) {
  const profile = result.profiles?.[arg];
  const plain = { input: { bits: profile?.input }, best: { bits: profile?.best, branches: profile?.branches }, other: undefined, own: undefined };
  const curve = program.curves?.[arg] ?? plain[kind];
  return profile?.at && curve?.bits ? [{ ...curve, bits: curve.bits, kind, at: profile.at }] : [];
}

/**
 * The lines are the input, the chosen program of the frontier or else the recommended one, and the reader's own.
 * @param {Choice[]} choices
 * @param {Choice} chosen
 */
function linesOf(choices, chosen) {
  const drawable = choices.filter((c) => seriesOf(c, 0).length);
  const found = chosen.kind === "other" && drawable.includes(chosen) ? chosen : drawable.find((c) => c.kind === "best");
  return drawable.filter((c) => c === found || c.kind === "input" || c.kind === "own");
}

/**
 * @param {Choice[]} choices At least one. The first gives the axes.
 * @param {Measure} measure
 * @param {string} [key] Of the program to show first, in place of the recommended one.
 * @param {(choice: Choice) => void} [tell] Hears what the reader picks.
 */
export function choicesView(choices, measure, key, tell) {
  const view = html("div");
  /** @param {Choice} chosen */
  function draw(chosen) {
    const lines = linesOf(choices, chosen);
    // Points can hide one another, so there is a list too.
    const menu = html("select", { "aria-label": "Program", "data-key": "menu", onchange: (event) => choose(choices[event.target.selectedIndex]) }, choices.map((c) =>
      html("option", c === chosen ? { selected: "" } : {}, `${c.label}: cost ${fixed(c.program.cost)}, ${measure.name} error ${fixed(c.program[measure.field])}`)));
    replace(view,
      html("div", { class: "plots" }, frontierPlot(choices, measure, chosen, choosePoint), choices[0].result.profiles?.map(({ arg, at }, i) =>
        at?.length && profilePlot(arg, at, lines.flatMap((c) => seriesOf(c, i))))),
      html("div", { class: "bar lines" }, lines.map((c) => html("span", { class: `key ${c.kind}` }, c.label)), menu),
      programView(chosen));
  }
  /** @param {Choice} choice */
  function choose(choice) {
    draw(choice);
    tell?.(choice);
  }
  /**
   * After a click, the arrow keys go on from that point.
   * @param {Choice} choice
   */
  function choosePoint(choice) {
    choose(choice);
    /** @type {SVGElement | null} */ (view.querySelector(".point[tabindex]"))?.focus({ preventScroll: true });
  }
  draw(choices.find((c) => c.key === key) ?? choices.find((c) => c.kind === "best") ?? choices[0]);
  return view;
}
