// One target's share of the page: what it asks, in which order, and how the answers are shown.

import { html, replace } from "../shared/dom.js";
import { MEASURES } from "../shared/figures.js";
import { choicesOf, choicesView, targetHeading, warningsOf } from "../shared/result.js";
import { Question } from "./api.js";
import { errorView, findingsView, placed } from "./messages.js";
import { get, saveState, set } from "./state.js";

/** @import { Choice, Explanation, Result } from "../shared/types.d.ts" */
/**
 * @typedef {object} Task
 * @property {string} target
 * @property {object} formula The fields of a request that say what to measure.
 * @property {object} goal Those that say what to recommend.
 * @property {string} own
 * @property {boolean} prove
 */

export class Panel {
  #section;
  #bar = html("div", { class: "bar" });
  #body = html("div");
  /** @type {Task | undefined} */
  #task;
  /** @type {unknown[]} What was last drawn. */
  #drawn = [];

  /** @type {Question<Result>} */
  #score = new Question("score", () => this.#advance());
  /** @type {Question<Explanation>} */
  #search = new Question("explain", () => this.#advance());
  /** @type {Question<Result>} */
  #own = new Question("score", () => this.#advance());
  /** @type {Question<Result>} */
  #proof = new Question("compile", () => this.#advance());
  #questions = [this.#score, this.#search, this.#own, this.#proof];

  /** @param {HTMLElement} section */
  constructor(section) {
    this.#section = section;
    section.append(this.#bar, this.#body);
  }

  /**
   * @param {Task | undefined} task
   * @param {boolean} [soon] Says that a task will follow, so what is shown may stay until then.
   */
  show(task, soon) {
    this.#task = task;
    for (const question of this.#questions) question.forgetRefusal();
    if (!soon) this.#section.hidden = !task;
    if (this.#section.hidden) replace(this.#body);
    this.#advance();
  }

  /** The quickest answer is asked for first. A question that has not changed keeps its answer. */
  #advance() {
    const task = this.#task, request = task && { ...task.formula, target: task.target, details: true };
    this.#score.ask(request);
    this.#own.ask(this.#score.settled && !!task?.own && { ...request, alts: [task.own], prove: task.prove });
    this.#search.ask(this.#score.settled && { ...request, ...task?.goal });
    this.#proof.ask(this.#search.answer?.result.status === "ok" && task?.prove && { ...request, ...task.goal, prove: true });

    // The last result stays, faded, until the first answer about the next, so that the page does not jump at each key.
    this.#section.setAttribute("aria-busy", String(!task || this.#questions.some((question) => question.pending)));
    this.#body.inert = !this.#score.settled;
    if (!task) return;
    replace(this.#bar, targetHeading(task.target, this.#score.answer), html("span", { class: "faint" }, this.#status()));
    const shown = [get("measure"), get(`pick.${task.target}`), ...this.#questions.flatMap((q) => [q.answer, q.refusal])];
    if (this.#score.settled && shown.some((part, i) => part !== this.#drawn[i])) this.#draw(task);
    this.#drawn = shown;
  }

  #status() {
    if (this.#score.pending) return "Measuring the input…";
    if (this.#search.pending) return "Searching…";
    if (this.#proof.pending) return "Proving…";
    return this.#own.pending ? "Measuring your program…" : "";
  }

  /** @param {Result | undefined} found */
  #choices(found) {
    const score = this.#score.answer, own = this.#own.answer ?? score;
    const programs = found?.frontier?.length ? choicesOf(found) : score ? choicesOf(score).filter((c) => c.kind === "input") : [];
    const written = own?.alts?.map(/** @returns {Choice} */ (program, i) => (
      { key: `own${i || ""}`, kind: "own", label: own === score ? `Alt ${i + 1}` : "Your program", program, result: own }));
    return [...programs, ...(written ?? [])];
  }

  /** @param {Task} task */
  #draw({ target }) {
    const found = this.#proof.answer ?? this.#search.answer?.result, result = found ?? this.#score.answer;
    // A search may succeed where the input cannot be run, so the score's own failure is left out.
    const errors = new Set([found?.error, this.#own.answer?.error, ...[this.#search, this.#own, this.#proof].map((q) => q.refusal)]);
    const warnings = new Set([result, this.#own.answer].flatMap((r) => r?.warnings ?? []));
    const choices = this.#choices(found), key = `pick.${target}`;
    const measure = MEASURES.find((m) => m.name === get("measure")) ?? MEASURES[0];
    replace(this.#body,
      [...errors].map((message) => message && errorView(message)),
      this.#search.answer && findingsView(this.#search.answer.findings, this.#search.answer.result),
      found?.status === "ok" && !found.input && html("p", { class: "faint" }, "The target cannot express the input as it is written."),
      choices.length && choicesView(choices, measure, get(key), (choice) => {
        set(key, choice.key);
        saveState();
      }),
      warningsOf([...warnings].map(placed), choices));
  }
}
