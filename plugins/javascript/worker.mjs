// Evaluates the operators of the target javascript. docs/workers.md gives the protocol.

// Importing node:process would open the standard streams, and make them non-blocking.
import { readSync, writeSync } from "node:fs";

const CHUNK = 1 << 16;

/** @typedef {(out: Float64Array, columns: Float64Array[]) => void} Loop */

const buffer = Buffer.alloc(CHUNK);
let unread = buffer.subarray(0, 0);

/** @type {Uint8Array[]} */
let answers = [];

// While requests keep coming, answers can wait.
function refill() {
  let all = Buffer.concat(answers);
  answers = [];
  while (all.length) all = all.subarray(writeSync(1, all));
  unread = buffer.subarray(0, readSync(0, buffer));
  if (!unread.length) process.exit(0);
}

/** @param {Uint8Array} bytes */
function readInto(bytes) {
  for (let done = 0; done < bytes.length; ) {
    if (!unread.length) refill();
    const copied = unread.copy(bytes, done);
    done += copied;
    unread = unread.subarray(copied);
  }
}

/** @param {number} size */
function readText(size) {
  const bytes = Buffer.alloc(size);
  readInto(bytes);
  return bytes.toString();
}

function readLine() {
  for (let line = ""; ; refill()) {
    const end = unread.indexOf("\n");
    if (end >= 0) return line + readText(end + 1).trimEnd();
    line += unread.toString();
  }
}

/** @param {number} points */
function readColumn(points) {
  const column = new Float64Array(points);
  readInto(new Uint8Array(column.buffer));
  return column;
}

/** @param {string} line */
function say(line) {
  answers.push(Buffer.from(`${line}\n`));
}

/**
 * Each operator gets a loop of its own, which the engine can then specialise.
 * @param {string} code
 * @param {number} arity
 * @returns {Loop}
 */
function compile(code, arity) {
  const names = Array.from({ length: arity }, (_, k) => `column${k}`);
  return new Function(`"use strict"; ${code.replace(/^export /gm, "")}
    return (out, [${names}]) => {
      for (let i = 0; i < out.length; i++) out[i] = chassis_operator(${names.map((name) => `${name}[i]`)});
    };`)();
}

/** @type {Map<string, {loop: Loop, arity: number}>} */
const operators = new Map();

/**
 * @param {string} id
 * @param {string} code
 * @param {number} arity
 */
function link(id, code, arity) {
  try {
    operators.set(id, { loop: compile(code, arity), arity });
    say("ok");
  } catch (problem) {
    say(`error ${String(problem).replaceAll("\n", " ")}`);
  }
}

/**
 * @param {string} id
 * @param {number} points
 * @param {number} repeats
 */
function evaluate(id, points, repeats) {
  const operator = operators.get(id);
  if (!operator) throw new Error(`there is no operator ${id}`);
  const columns = Array.from({ length: operator.arity }, () => readColumn(points));
  const out = new Float64Array(points);
  const start = process.hrtime.bigint();
  for (let i = 0; i < repeats; i++) operator.loop(out, columns);
  say(`ok ${process.hrtime.bigint() - start}`);
  answers.push(new Uint8Array(out.buffer));
}

say("chassis-worker 1");
for (;;) {
  const [request, id, first, second, , ...formats] = readLine().split(" ");
  if (request === "link") {
    readText(Number(first)); // The code says all that the link does.
    link(id, readText(Number(second)), formats.length);
  } else {
    evaluate(id, Number(first), Number(second));
  }
}
