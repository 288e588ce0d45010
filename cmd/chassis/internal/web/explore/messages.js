// Messages that point into the reader's text.

import { html } from "../shared/dom.js";
import { fixed, inputText } from "../shared/figures.js";

/** @import { Finding, Result } from "../shared/types.d.ts" */

/** The server calls each text after the command's flag for it. */
const TEXTS = { "-e": "", "--pre": "In a range or condition, ", "--alt": "In your program, " };

/**
 * The page has fields where the command has flags. Only the first line is reworded, since the next may quote the reader.
 * @param {string} advice
 */
const inFields = (advice) => advice.replace(/^.*/, (line) =>
  line.replace(/(narrower )?(:pre|--pre)\b/g, (_, narrower) => (narrower ? "narrower range" : "a range or condition")).replace("--precision", "Precision"));

/** @param {string} message */
export const placed = (message) => inFields(message.replace(/^(-e|--pre|--alt):(?:(\d+):(\d+):)? /, (_, /** @type {keyof typeof TEXTS} */ flag, line, column) =>
  TEXTS[flag] + (line ? `${TEXTS[flag] ? "line" : "Line"} ${line}, column ${column}: ` : "")));

/** Each of these characters takes one column of a terminal, by which the server counts. */
const NARROW = /^[ -\u02ff\u0370-\u047f\u2010-\u205e\u2070-\u209f\u2200-\u22ff]*$/;

/**
 * The lines after a message's first: the source, the marks under it, and a hint. The marked part is shown within the source, so that it can wrap.
 * @param {string[]} lines
 */
function markedView([source, marks = "", ...rest]) {
  const [, before, under, hint] = /^( *)(\^+) ?(.*)/.exec(marks) ?? [];
  if (!under) return [source, marks, ...rest].map((line) => line && html("p", {}, inFields(line)));
  const start = before.length, end = start + under.length;
  const shown = NARROW.test(source)
    ? [source.slice(0, start), html("mark", {}, source.slice(start, end) || " "), source.slice(end)]
    : [source, "\n", before, html("mark", {}, under)];
  return [html("pre", {}, shown), [hint, ...rest].map((line) => line && html("p", {}, inFields(line)))];
}

/** @param {string} message */
export function errorView(message) {
  const [cause, ...rest] = placed(message).split("\n");
  return html("div", { class: "finding error", role: "alert" }, html("p", { class: "bad" }, cause), markedView(rest));
}

/**
 * The most serious finding is shown, and the others are folded away.
 * @param {Finding[]} findings
 * @param {Result} result
 */
export function findingsView(findings, result) {
  const [first, ...others] = findings.map(({ message, error_bits: bits, input }) => {
    const [cause, ...rest] = placed(message).split("\n"), at = inputText(result, input);
    return html("div", { class: "finding" },
      html("p", {}, cause, bits && html("span", { class: "faint" }, `. It loses ${fixed(bits)} bits`, at && ` at ${at}`, ".")), markedView(rest));
  });
  return [first, others.length && html("details", {}, html("summary", { class: "faint", "data-key": "findings" }, `Other findings (${others.length})`), others)];
}
