"use strict";

// Strings among the children become text nodes, so they are never read as markup.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat().filter((child) => child));
  return node;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS(document.querySelector("svg").namespaceURI, tag), attributes, children);

const WIDTH = 320, HEIGHT = 200, LEFT = 38, RIGHT = WIDTH - 22, TOP = 10, BOTTOM = HEIGHT - 36;

function short(x) {
  const size = Math.abs(x);
  if (x !== 0 && (size < 1e-3 || size >= 1e5)) return x.toExponential(0).replace("+", "");
  return String(Number(x.toPrecision(3)));
}

// An axis maps a value to a share of its length, and has ticks as [share, label].
function axisFromZero(largest) {
  const rough = largest / 4, unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((factor) => factor * unit >= rough);
  const count = Math.ceil(largest / step);
  return {
    share: (x) => x / (count * step),
    ticks: Array.from({ length: count + 1 }, (_, i) => [i / count, short(i * step)]),
  };
}

// Sampled values span hundreds of decades and both signs, so each group of points gets equal room.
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

const across = (share) => LEFT + share * (RIGHT - LEFT);
const up = (share) => BOTTOM - share * (BOTTOM - TOP);
const polyline = (kind, points) => svg("polyline", { class: `line ${kind}`, points: points.join(" ") });

function frame(xAxis, xTitle, yAxis, yTitle, marks) {
  const label = (x, y, anchor, text, more) => svg("text", { x, y, "text-anchor": anchor, ...more }, text);
  return svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "group", "aria-label": `${yTitle} against ${xTitle}` },
    yAxis.ticks.flatMap(([share, text]) => [
      svg("path", { class: "grid", d: `M${LEFT} ${up(share)}H${RIGHT}` }),
      label(LEFT - 6, up(share) + 3, "end", text),
    ]),
    xAxis.ticks.flatMap(([share, text]) => [
      svg("path", { class: "grid", d: `M${across(share)} ${BOTTOM}v5` }),
      label(across(share), BOTTOM + 16, "middle", text),
    ]),
    label(across(0.5), HEIGHT - 6, "middle", xTitle),
    label(-up(0.5), 10, "middle", yTitle, { transform: "rotate(-90)" }),
    marks);
}

// What comes before a figure that is made of these programs' costs.
const markOf = (...programs) => (programs.some((program) => program?.guessed_costs?.length) ? "?" : "");

// Each point is {kind, label, program}; choose is called with the one that the reader picks.
function frontierPlot(points, measure, chosen, choose) {
  const x = axisFromZero(Math.max(1e-3, ...points.map((p) => p.program.cost)));
  const y = axisFromZero(Math.max(1, ...points.map((p) => p.program[measure.field])));
  const place = (p) => [across(x.share(p.program.cost)), up(y.share(p.program[measure.field]))];
  const marks = points.map((p) => {
    const [cx, cy] = place(p);
    const pick = () => {
      marks.forEach((mark, i) => mark.setAttribute("aria-pressed", points[i] === p));
      choose(p);
    };
    const shape = p.kind === "input" ? { x: cx - 4.5, y: cy - 4.5, width: 9, height: 9 } : { cx, cy, r: p.kind === "best" ? 5 : 3.5 };
    return svg(p.kind === "input" ? "rect" : "circle", {
      ...shape, class: `point ${p.kind}`, role: "button", tabindex: 0, "aria-pressed": p === chosen,
      onclick: pick, onkeydown: (event) => event.key === "Enter" && pick(),
    }, svg("title", {}, markOf(p.program) ? `${p.label}, at a guessed cost` : p.label));
  });
  // The steps show the least error that each cost can buy.
  const steps = [];
  for (const [cx, cy] of points.filter((p) => p.kind !== "input").map(place)) {
    const level = steps.at(-1)?.[1] ?? cy;
    if (cy >= level) steps.push([cx, level], [cx, cy]);
  }
  const line = polyline("", steps);
  const onTop = marks.filter((_, i) => points[i].kind === "best");
  return frame(x, markOf(...points.map((p) => p.program)) ? "cost (partly guessed)" : "cost", y, `${measure.name} error (bits)`, [line, ...marks, ...onTop]);
}

function profilePlot(profile) {
  const series = ["input", "best"].filter((kind) => profile[kind]);
  const x = axisByRank(profile.at);
  const y = axisFromZero(Math.max(1, ...series.flatMap((kind) => profile[kind])));
  const step = 1 / Math.max(profile.at.length - 1, 1);
  return frame(x, profile.arg, y, "mean error (bits)", [
    ...series.map((kind) => polyline(kind, profile[kind].map((bits, i) => [across(i * step), up(y.share(bits))]))),
    ...(profile.branches ?? []).map((at) =>
      svg("path", { class: "branch", d: `M${across(x.share(at))} ${TOP}V${BOTTOM}` }, svg("title", {}, `${profile.arg} = ${at}`))),
  ]);
}
