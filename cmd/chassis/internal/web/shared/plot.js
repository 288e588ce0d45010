// The two plots: cost against error, and error against an argument.

import { svg } from "./dom.js";
import { markOf, short } from "./figures.js";

/** @import { Choice, Measure, Series } from "./types.d.ts" */
/** @typedef {{share: (x: number) => number, ticks: [number, string][]}} Axis It maps a value to a share of its length, and has a label at some shares. */

const WIDTH = 320, HEIGHT = 200, LEFT = 38, RIGHT = WIDTH - 22, TOP = 10, BOTTOM = HEIGHT - 36;

/**
 * @param {number} largest
 * @returns {Axis}
 */
function axisFromZero(largest) {
  const rough = largest / 4, unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const count = Math.ceil(largest / step);
  return {
    share: (x) => x / (count * step),
    ticks: Array.from({ length: count + 1 }, (_, i) => [i / count, short(i * step)]),
  };
}

/**
 * Sampled values span hundreds of decades and both signs, so each group of points gets equal room.
 * @param {number[]} values
 * @returns {Axis}
 */
function axisByRank(values) {
  const last = Math.max(values.length - 1, 1);
  const ranks = new Set([0, 1, 2, 3, 4].map((i) => Math.round((i * (values.length - 1)) / 4)));
  return {
    share(x) {
      const above = values.findIndex((value) => value >= x);
      if (above < 0) return 1;
      return (values[above] === x ? above : Math.max(above - 0.5, 0)) / last;
    },
    ticks: [...ranks].map((rank) => [rank / last, short(values[rank])]),
  };
}

/** @param {number} share */
const across = (share) => LEFT + share * (RIGHT - LEFT);
/** @param {number} share */
const up = (share) => BOTTOM - share * (BOTTOM - TOP);
/** @type {(kind: string, points: number[][]) => Element} */
const polyline = (kind, points) => svg("polyline", { class: `line ${kind}`, points: points.join(" ") });

/** @type {(xAxis: Axis, xTitle: string, yAxis: Axis, yTitle: string, marks: Element[]) => Element} */
function frame(xAxis, xTitle, yAxis, yTitle, marks) {
  /** @type {(x: number, y: number, anchor: string, text: string, more?: Record<string, string>) => Element} */
  const label = (x, y, anchor, text, more) => svg("text", { x, y, "text-anchor": anchor, ...more }, text);
  return svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "group", "aria-label": `${yTitle} against ${xTitle}` },
    yAxis.ticks.map(([share, text]) => [
      svg("path", { class: "grid", d: `M${LEFT} ${up(share)}H${RIGHT}` }),
      label(LEFT - 6, up(share) + 3, "end", text),
    ]),
    xAxis.ticks.map(([share, text]) => [
      svg("path", { class: "grid", d: `M${across(share)} ${BOTTOM}v5` }),
      label(across(share), BOTTOM + 16, "middle", text),
    ]),
    label(across(0.5), HEIGHT - 6, "middle", xTitle),
    label(-up(0.5), 10, "middle", yTitle, { transform: "rotate(-90)" }),
    marks);
}

/** @type {Record<string, number | undefined>} */
const ARROWS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** @type {(choice: Choice, cx: number, cy: number) => [string, Record<string, number | string>]} */
function shapeOf({ kind }, cx, cy) {
  if (kind === "input") return ["rect", { x: cx - 4.5, y: cy - 4.5, width: 9, height: 9 }];
  if (kind === "own") return ["path", { d: `M${cx} ${cy - 6}l6 6l-6 6l-6 -6z` }];
  return ["circle", { cx, cy, r: kind === "best" ? 5 : 3.5 }];
}

/**
 * The plot is one stop for the Tab key, and the arrows move among its points.
 * @param {Choice[]} choices
 * @param {Measure} measure
 * @param {Choice} chosen
 * @param {(choice: Choice) => void} choose
 */
export function frontierPlot(choices, measure, chosen, choose) {
  const x = axisFromZero(Math.max(1e-3, ...choices.map((c) => c.program.cost)));
  const y = axisFromZero(Math.max(1, ...choices.map((c) => c.program[measure.field])));
  /** @type {(choice: Choice) => [number, number]} */
  const place = (c) => [across(x.share(c.program.cost)), up(y.share(c.program[measure.field]))];
  const marks = choices.map((c, i) => {
    const [tag, shape] = shapeOf(c, ...place(c));
    return svg(tag, {
      ...shape, class: `point ${c.kind}`, role: "button", "aria-pressed": c === chosen,
      ...(c === chosen && { tabindex: 0, "data-key": "point" }),
      onclick: () => choose(c),
      onkeydown(/** @type {KeyboardEvent} */ event) {
        const move = ARROWS[event.key];
        if (!move || event.altKey) return;
        event.preventDefault();
        choose(choices[i + move] ?? c);
      },
    }, svg("title", {}, markOf(c.program) ? `${c.label}, at a guessed cost` : c.label));
  });
  // The steps show the least error that each cost can buy.
  /** @type {number[][]} */
  const steps = [];
  for (const [cx, cy] of choices.filter((c) => c.kind === "best" || c.kind === "other").map(place)) {
    const level = steps.at(-1)?.[1] ?? cy;
    if (cy >= level) steps.push([cx, level], [cx, cy]);
  }
  const onTop = [...marks.filter((_, i) => choices[i].kind !== "other"), marks[choices.indexOf(chosen)]];
  const title = markOf(...choices.map((c) => c.program)) ? "cost (partly guessed)" : "cost";
  return frame(x, title, y, `${measure.name} error (bits)`, [polyline("", steps), ...marks, ...onTop]);
}

/**
 * @param {string} arg
 * @param {number[]} at The middle of each group of points.
 * @param {Series[]} series
 */
export function profilePlot(arg, at, series) {
  const x = axisByRank(at);
  const y = axisFromZero(Math.max(1, ...series.flatMap((s) => s.bits)));
  // A line from another run may have other groups, if the search set a few points aside.
  /** @type {(s: Series, i: number) => number} */
  const share = (s, i) => (s.at.length === at.length && s.at[i] === at[i] ? i / Math.max(at.length - 1, 1) : x.share(s.at[i]));
  return frame(x, arg, y, "mean error (bits)", [
    ...series.map((s) => polyline(s.kind, s.bits.map((bits, i) => [across(share(s, i)), up(y.share(bits))]))),
    ...series.flatMap((s) => s.branches ?? []).map((value) =>
      svg("path", { class: "branch", d: `M${across(x.share(value))} ${TOP}V${BOTTOM}` }, svg("title", {}, `${arg} = ${value}`))),
  ]);
}
