// Messages that point into the reader's text.

import { html } from "../shared/dom.js";
import { fixed, inputText } from "../shared/figures.js";

/** @import { Finding, Result } from "../shared/types.d.ts" */

/** The server calls each text after the command's flag for it. */
const TEXTS = { "-e": "", "--pre": "In a range or condition, ", "--alt": "In your program, " };

/** @param {string} message */
export const placed = (message) => message.replace(/^(-e|--pre|--alt):(?:(\d+):(\d+):)? /, (_, /** @type {keyof typeof TEXTS} */ flag, line, column) =>
  TEXTS[flag] + (line ? `${TEXTS[flag] ? "line" : "Line"} ${line}, column ${column}: ` : ""));

/**
 * The lines after a message's first: the source, and the marks under it.
 * @param {string[]} lines
 */
const markedView = (lines) => lines.length && html("pre", { tabindex: 0 }, lines.map((line, i) =>
  [i > 0 && "\n", i > 0 && /^ *\^/.test(line) ? html("mark", {}, line) : line]));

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
