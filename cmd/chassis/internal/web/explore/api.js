// Asking the server.

// A busy server is asked so many times before the reader is told to try later.
const TRIES = 5;

/**
 * @param {string} route
 * @param {string} [body] JSON to post.
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function call(route, body, signal) {
  const request = body ? { method: "POST", headers: { "Content-Type": "application/json" }, body, signal } : {};
  for (let tries = 1; ; tries++) {
    const response = await fetch(`api/v1/${route}`, request).catch(() => {
      throw new Error("The server does not answer. Is chassis serve still running?");
    });
    const answer = await response.json().catch(() => ({ error: `The server's answer, with status ${response.status}, is not JSON.` }));
    if (!answer.error || answer.status) return answer; // A result that has failed is still an answer.
    if (response.status !== 503 || tries === TRIES) throw new Error(answer.error);
    await new Promise((wake) => { setTimeout(wake, 1000 * Number(response.headers.get("Retry-After"))); });
  }
}

/**
 * The latest request of one kind. A new one aborts the last, which ends the server's work on that.
 * @template T
 */
export class Question {
  /** @type {T | undefined} */
  answer;
  /** Why there is no answer. */
  refusal = "";

  #route;
  #changed;
  /** @type {string | undefined} */
  #body;
  #controller = new AbortController();

  /**
   * @param {string} route
   * @param {() => void} changed Is called when an answer or a refusal has come.
   */
  constructor(route, changed) {
    this.#route = route;
    this.#changed = changed;
  }

  get settled() { return this.answer !== undefined || this.refusal !== ""; }
  get pending() { return this.#body !== undefined && !this.settled; }

  /**
   * Does nothing if this has been asked already.
   * @param {object | false | undefined} request Anything but an object withdraws the question.
   */
  ask(request) {
    const body = request ? JSON.stringify(request) : undefined;
    if (body === this.#body) return;
    this.#controller.abort();
    const { signal } = (this.#controller = new AbortController());
    [this.#body, this.answer, this.refusal] = [body, undefined, ""];
    if (!body) return;
    /** @type {(answer: T | undefined, refusal: string) => void} */
    const settle = (answer, refusal) => {
      if (signal.aborted) return;
      [this.answer, this.refusal] = [answer, refusal];
      this.#changed();
    };
    call(this.#route, body, signal).then((answer) => settle(answer, ""), (error) => settle(undefined, error.message));
  }

  /** Lets a request that was refused be asked again. */
  forgetRefusal() {
    if (this.refusal) this.ask(undefined);
  }
}
