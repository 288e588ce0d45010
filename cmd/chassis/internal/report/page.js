
const { targets, rows } = JSON.parse(document.getElementById("data").textContent);

const MEASURES = [
  { field: "error_bits", name: "mean" },
  { field: "everyday_error_bits", name: "everyday" },
  { field: "worst_error_bits", name: "worst" },
];
let measure = MEASURES[0];

const resultOf = (row, target) => (Object.hasOwn(row.results, target) ? row.results[target] : undefined);
const bestOf = (result) => (result?.status === "ok" ? result.frontier?.[result.best] : undefined);
const titleOf = (row) => row.name || row.formula || `formula ${rows.indexOf(row) + 1}`;
const fixed = (x) => x.toFixed(2);
const counted = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;

function speedUp(result, program) {
  return result?.input && program?.cost > 0 ? result.input.cost / program.cost : undefined;
}

function speedUpText(result, program) {
  return `${markOf(program, result.input)}${fixed(speedUp(result, program))}×`;
}

// The table.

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

function cellsOf(result) {
  if (result && result.status !== "ok") return [html("td", { class: "first bad", colspan: FIGURES.length }, "failed")];
  return FIGURES.map((figure, i) => {
    const value = figure.of(result);
    return html("td", i ? {} : { class: "first" }, value === undefined ? "–" : figure.text(value, result));
  });
}

function sortableHeader(title, attributes, keyOf) {
  const header = html("th", attributes, html("button", { onclick: sort }, title));
  function sort() {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    document.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const collator = new Intl.Collator(undefined, { numeric: true });
    const keyed = rows.map((row) => ({ line: row.line, key: keyOf(row) }));
    keyed.sort(({ key: a }, { key: b }) => {
      if (a === undefined || b === undefined) return (a === undefined) - (b === undefined);
      return sign * (typeof a === "string" ? collator.compare(a, b) : a - b);
    });
    const body = document.querySelector("tbody");
    body.replaceChildren();
    for (const { line } of keyed) body.append(line);
  }
  return header;
}

function step(event, line) {
  const sibling = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
  if (event.key === "Enter") line.click();
  if (!sibling) return;
  event.preventDefault();
  do line = line[sibling]; while (line?.hidden);
  line?.focus();
  line?.click();
}

function drawTable() {
  document.querySelector("thead").append(
    html("tr", {}, html("th"), targets.map((target) => html("th", { class: "first", colspan: FIGURES.length }, target))),
    html("tr", {}, sortableHeader("formula", {}, titleOf), targets.flatMap((target) => FIGURES.map((figure, i) =>
      sortableHeader(figure.title, { title: figure.hint, class: i ? "" : "first" }, (row) => figure.of(resultOf(row, target)))))));
  for (const row of rows) {
    row.line = html("tr", { tabindex: 0, onclick: () => show(row), onkeydown: (event) => step(event, row.line) },
      html("td", {}, titleOf(row).slice(0, 200)), targets.flatMap((target) => cellsOf(resultOf(row, target))));
    document.querySelector("tbody").append(row.line);
  }
}

// The chosen formula.

async function copy(button, code) {
  try {
    await navigator.clipboard.writeText(code.textContent);
    button.textContent = "Copied";
  } catch { // A page served without TLS has no clipboard.
    getSelection().selectAllChildren(code);
    button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
  }
}

function programView(result, { label, program }) {
  const code = html("pre", {}, program.code);
  const factor = speedUp(result, program);
  const elements = (arg, i) => (result.lengths?.[i] ? Object.keys(program.worst_input ?? {}).filter((name) => name.startsWith(`${arg}[`)) : [arg]);
  const worstAt = (result.args ?? []).flatMap(elements).filter((arg) => Object.hasOwn(program.worst_input ?? {}, arg))
    .map((arg) => `${arg} = ${program.worst_input[arg]}`).join(", ");
  return [
    html("div", { class: "bar" },
      html("strong", {}, label),
      html("span", {}, program.size ? `size ${program.size}, ` : "", `cost ${markOf(program)}${fixed(program.cost)}`, factor && ` (${speedUpText(result, program)})`),
      html("span", {}, MEASURES.map((m) => `${m.name} ${fixed(program[m.field])}`).join(", "), " bits"),
      html("button", { class: "copy", onclick: (event) => copy(event.target, code) }, "Copy")),
    html("p", { class: "faint" }, worstAt && program.worst_error_bits > 0 && `Worst at ${worstAt}. `,
      program.reliable_sizes && `No error over ${result.reliable_bits ?? 8} bits found for sizes from ${program.reliable_sizes.map((x) => x.toExponential(0)).join(" to ")}. `,
      markOf(program, result.input) && "A figure with ? rests on a guessed cost. ",
      result.flags?.length && `Build with ${result.flags.join(" ")}.`),
    proofView(program.proved),
    code,
  ];
}

// A bound is shown in three digits, and never as less than it is.
function upward(x) {
  const near = Number(x.toPrecision(3));
  return String(near >= x ? near : Number((near + 10 ** (Math.floor(Math.log10(near)) - 2)).toPrecision(3)) || x);
}

function proofView(proved) {
  if (!proved) return "";
  const bounds = [["absolute error", proved.abs], ["relative error", proved.rel], ["ulps", proved.ulps]]
    .filter(([, bound]) => typeof bound === "number").map(([name, bound]) => `${name} ≤ ${upward(bound)}`);
  return html("div", { class: "proof" },
    html("p", {}, html("strong", {}, bounds.length ? `Proved by ${proved.method}: ` : "No bound was proved."), bounds.join(", ")),
    (proved.assumes ?? []).map((text) => html("p", { class: "faint" }, `Assumes: ${text}`)),
    (proved.notes ?? []).map((text) => html("p", { class: "faint" }, `Note: ${text}`)));
}

function targetView(target, result) {
  const view = html("section", {}, html("h3", {}, target, " ",
    html("span", { class: "faint" }, result?.precision), " ",
    result?.evaluation === "emulated" && html("span", { class: "bad" }, "emulated")));
  if (!result) return fill(view, {}, [html("p", { class: "faint" }, "No result for this target.")]);
  if (result.error) view.append(html("pre", { class: "message bad" }, result.error));

  const points = (result.frontier ?? []).map((program, i) =>
    ({ program, kind: i === result.best ? "best" : "other", label: i === result.best ? "Recommended" : `Program ${i + 1}` }));
  if (result.input) points.unshift({ program: result.input, kind: "input", label: "Input" });
  if (points.length) {
    const program = html("div", { class: "program" });
    const choose = (point) => program.replaceChildren(...programView(result, point));
    const first = points.find((p) => p.kind === "best") ?? points[0];
    const profiles = (result.profiles ?? []).filter((profile) => profile.at?.length).map(profilePlot);
    view.append(html("div", { class: "plots" }, frontierPlot(points, measure, first, choose), profiles), program);
    choose(first);
  }
  return fill(view, {}, (result.warnings ?? []).map((warning) => html("p", { class: "message faint" }, `Warning: ${warning}`)));
}

function show(row) {
  document.querySelector("[aria-current]")?.removeAttribute("aria-current");
  row.line.setAttribute("aria-current", "true");
  history.replaceState(null, "", `#${rows.indexOf(row) + 1}`);
  const menu = html("select", { onchange: () => { measure = MEASURES[menu.selectedIndex]; show(row); } },
    MEASURES.map((m) => html("option", m === measure ? { selected: "" } : {}, `${m.name} error`)));
  document.getElementById("detail").replaceChildren(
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
document.getElementById("summary").textContent =
  `${counted(rows.length, "formula")} on ${counted(targets.length, "target")}${failures ? `, ${counted(failures, "failure")}` : ""}`;
document.getElementById("filter").addEventListener("input", (event) => {
  const wanted = event.target.value.toLowerCase();
  for (const row of rows) row.line.hidden = !`${row.name}\n${row.formula}`.toLowerCase().includes(wanted);
});
addEventListener("hashchange", showLinked);
drawTable();
showLinked();
