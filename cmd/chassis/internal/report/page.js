// The report: a table of formulas, and the results of the one that is chosen.

import { find, html, replace } from "../web/shared/dom.js";
import { MEASURES, fixed, speedUp, speedUpText, upward } from "../web/shared/figures.js";
import { choicesOf, choicesView, targetHeading, warningsOf } from "../web/shared/result.js";

/** @import { Attributes } from "../web/shared/dom.js" */
/** @import { Result } from "../web/shared/types.d.ts" */
/** @typedef {{name: string, formula: string, pre: string, results: Record<string, Result>, line: HTMLElement}} Row */
/** @typedef {{title: string, hint: string, of: (r?: Result) => number | undefined, text: (x: number, r?: Result) => string}} Figure */

/** @type {{targets: string[], rows: Row[]}} */
const { targets, rows } = JSON.parse(find("#data", HTMLScriptElement).text);

let measure = MEASURES[0];

/** @type {(row: Row, target: string) => Result | undefined} */
const resultOf = (row, target) => (Object.hasOwn(row.results, target) ? row.results[target] : undefined);
/** @param {Result} [result] */
const bestOf = (result) => (result?.status === "ok" ? result.frontier?.[result.best] : undefined);
/** @param {Row} row */
const titleOf = (row) => row.name || row.formula || `formula ${rows.indexOf(row) + 1}`;
/** @type {(n: number, noun: string) => string} */
const counted = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;

// The table.

/** @type {Figure[]} */
const FIGURES = [
  { title: "input’s mean", hint: "Mean bits of error of the input", of: (r) => r?.input?.error_bits, text: fixed },
  { title: "mean", hint: "Mean bits of error of the recommended program", of: (r) => bestOf(r)?.error_bits, text: fixed },
  { title: "everyday", hint: "The same on everyday inputs", of: (r) => bestOf(r)?.everyday_error_bits, text: fixed },
  { title: "worst", hint: "Its largest error found", of: (r) => bestOf(r)?.worst_error_bits, text: fixed },
  { title: "size", hint: "Its operations", of: (r) => bestOf(r)?.size || undefined, text: String },
  { title: "speed-up", hint: "The input's cost over its cost; ? rests on a guessed cost", of: (r) => speedUp(r, bestOf(r)), text: (_, r) => speedUpText(r, bestOf(r)) },
];

if (rows.some((row) => Object.values(row.results).some((r) => bestOf(r)?.proved))) {
  FIGURES.push({ title: "proved", hint: "The proved bound on its absolute error", of: (r) => bestOf(r)?.proved?.abs ?? undefined, text: upward });
}

/** @param {Result} [result] */
function cellsOf(result) {
  if (result && result.status !== "ok") return [html("td", { class: "first bad", colspan: FIGURES.length }, "failed")];
  return FIGURES.map((figure, i) => {
    const value = figure.of(result);
    return html("td", i ? {} : { class: "first" }, value === undefined ? "–" : figure.text(value, result));
  });
}

/** @type {(title: string, attributes: Attributes, keyOf: (row: Row) => string | number | undefined) => HTMLElement} */
function sortableHeader(title, attributes, keyOf) {
  const header = html("th", attributes, html("button", { onclick: sort }, title));
  function sort() {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    document.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const collator = new Intl.Collator(undefined, { numeric: true });
    const keyed = rows.map((row) => ({ line: row.line, key: keyOf(row) }));
    keyed.sort(({ key: a }, { key: b }) => {
      if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
      return sign * (typeof a === "string" ? collator.compare(a, String(b)) : a - Number(b));
    });
    const body = find("tbody", HTMLElement);
    body.replaceChildren();
    for (const { line } of keyed) body.append(line);
  }
  return header;
}

/** @type {(event: KeyboardEvent, line: HTMLElement) => void} */
function step(event, line) {
  if (event.key === "Enter") line.click();
  if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
  event.preventDefault();
  const sibling = event.key === "ArrowDown" ? "nextElementSibling" : "previousElementSibling";
  let next = line[sibling];
  while (next?.hasAttribute("hidden")) next = next[sibling];
  if (!(next instanceof HTMLElement)) return;
  next.focus();
  next.click();
}

function drawTable() {
  find("thead", HTMLElement).append(
    html("tr", {}, html("th"), targets.map((target) => html("th", { class: "first", colspan: FIGURES.length }, target))),
    html("tr", {}, sortableHeader("formula", {}, titleOf), targets.map((target) => FIGURES.map((figure, i) =>
      sortableHeader(figure.title, { title: figure.hint, class: i ? "" : "first" }, (row) => figure.of(resultOf(row, target)))))));
  const body = find("tbody", HTMLElement);
  for (const row of rows) {
    row.line = html("tr", { tabindex: 0, onclick: () => show(row), onkeydown: (event) => step(event, row.line) },
      html("td", {}, titleOf(row).slice(0, 200)), targets.map((target) => cellsOf(resultOf(row, target))));
    body.append(row.line);
  }
}

// The chosen formula.

/** @type {(target: string, result?: Result) => HTMLElement} */
function targetView(target, result) {
  const choices = result ? choicesOf(result) : [];
  return html("section", {}, targetHeading(target, result),
    !result && html("p", { class: "faint" }, "No result for this target."),
    result?.error && html("pre", { class: "message bad" }, result.error),
    choices.length && choicesView(choices, measure),
    warningsOf(result?.warnings ?? [], choices));
}

/** @param {Row} row */
function show(row) {
  document.querySelector("[aria-current]")?.removeAttribute("aria-current");
  row.line.setAttribute("aria-current", "true");
  history.replaceState(null, "", `#${rows.indexOf(row) + 1}`);
  const menu = html("select", { "data-key": "measure", onchange: () => { measure = MEASURES[menu.selectedIndex]; show(row); } },
    MEASURES.map((m) => html("option", m === measure ? { selected: "" } : {}, `${m.name} error`)));
  replace(find("#detail", HTMLElement),
    html("div", { class: "bar" }, html("h2", {}, row.name || `Formula ${rows.indexOf(row) + 1}`), html("label", {}, "Plot cost against ", menu)),
    html("code", { class: "formula" }, row.formula, row.pre && html("span", { class: "faint" }, ` where ${row.pre}`)),
    html("div", { class: "targets" }, targets.map((target) => targetView(target, resultOf(row, target)))));
}

function showLinked() {
  const row = rows[Number(location.hash.slice(1)) - 1] ?? rows[0];
  show(row);
  row.line.scrollIntoView({ block: "nearest" });
}

const failures = rows.flatMap((row) => Object.values(row.results)).filter((result) => result.status !== "ok").length;
find("#summary", HTMLElement).textContent =
  `${counted(rows.length, "formula")} on ${counted(targets.length, "target")}${failures ? `, ${counted(failures, "failure")}` : ""}`;
const filter = find("#filter", HTMLInputElement);
filter.addEventListener("input", () => {
  const wanted = filter.value.toLowerCase();
  for (const row of rows) row.line.hidden = !`${row.name}\n${row.formula}`.toLowerCase().includes(wanted);
});
addEventListener("hashchange", showLinked);
drawTable();
showLinked();
