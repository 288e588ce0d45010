// Wording the numbers of a result.

/** @import { Input, Measure, Program, Result } from "./types.d.ts" */

/** @type {Measure[]} */
export const MEASURES = [
  { field: "error_bits", name: "mean" },
  { field: "everyday_error_bits", name: "everyday" },
  { field: "worst_error_bits", name: "worst" },
];

/** @param {number} x */
export const fixed = (x) => x.toFixed(2);

/** @param {number} x */
export function short(x) {
  const size = Math.abs(x);
  if (x !== 0 && (size < 1e-3 || size >= 1e5)) return x.toExponential(0).replace("+", "");
  return String(Number(x.toPrecision(3)));
}

/**
 * A bound is shown in three digits, and never as less than it is.
 * @param {number} x
 */
export function upward(x) {
  const near = Number(x.toPrecision(3));
  return String(near >= x ? near : Number((near + 10 ** (Math.floor(Math.log10(near)) - 2)).toPrecision(3)) || x);
}

/**
 * What comes before a figure that is made of these programs' costs.
 * @param {(Program | null | undefined)[]} programs
 */
export const markOf = (...programs) => (programs.some((program) => program?.guessed_costs?.length) ? "?" : "");

/**
 * @param {Result | undefined} result
 * @param {Program | undefined} program
 */
export const speedUp = (result, program) => (result?.input && program?.cost ? result.input.cost / program.cost : undefined);

/**
 * @param {Result | undefined} result
 * @param {Program | undefined} program
 */
export function speedUpText(result, program) {
  const factor = speedUp(result, program);
  return factor === undefined ? "" : `${markOf(program, result?.input)}${fixed(factor)}×`;
}

/**
 * Writes an input, with the arguments in order.
 * @param {Result} result
 * @param {Input | null | undefined} input
 */
export function inputText(result, input) {
  const given = Object.entries(input ?? {});
  return (result.args ?? []).flatMap((arg, i) => given.filter(([name]) => (result.lengths?.[i] ? name.startsWith(`${arg}[`) : name === arg)))
    .map(([name, x]) => `${name} = ${x}`).join(", ");
}
