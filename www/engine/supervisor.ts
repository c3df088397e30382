// Runs requests on one worker, in order, and replaces the worker whenever it cannot be trusted.
//
// Every request ends in exactly one outcome. A worker that is busy with a request nobody
// wants is terminated; the next request then starts a new one from the module that is already compiled.

import { describe, failed, type Outcome } from "./outcome.ts";
import { crashed, notStarted, type Reply, STOP } from "./protocol.ts";

export interface RunOptions {
  readonly signal?: AbortSignal;
  /** The solver's own time limit. The worker is stopped if it runs much longer. */
  readonly seconds?: number;
  /** A request cancels the earlier ones of its lane. */
  readonly lane?: string;
}

/** How to make a worker: its script, and the module that it is sent first. */
export interface Recipe {
  spawn(): Worker;
  compile(): Promise<WebAssembly.Module>;
  /** It solves on other threads, which WebKit would leave running if the worker were not told to stop them first. */
  readonly hasThreads?: boolean;
}

interface Job<Request, Value> {
  readonly request: Request;
  readonly options: RunOptions;
  /** Only the first call counts. */
  settle(outcome: Outcome<Value>): void;
}

const DEFAULT_SECONDS = 10;

/** Time for a solver that has reached its own limit to say so. */
const WATCHDOG_MARGIN_SECONDS = 2;

/** A cancelled request may run on for this long, since most end sooner than a new worker starts. */
const GRACE_MILLIS = 150;

/** A worker that has been told to stop its threads is terminated when it answers, or else after this long. */
const STOP_MILLIS = 5000;

const CANCELLED = { kind: "cancelled" } as const;

export class Supervisor<Request, Value> {
  readonly #recipe: Recipe;
  #worker: Worker | undefined;
  #phase: "absent" | "starting" | "ready" = "absent";
  #waiting: Job<Request, Value>[] = [];
  #running: Job<Request, Value> | undefined;
  #watchdog: ReturnType<typeof setTimeout> | undefined;

  constructor(recipe: Recipe) {
    this.#recipe = recipe;
  }

  run(request: Request, options: RunOptions = {}): Promise<Outcome<Value>> {
    const { signal, lane } = options;
    if (signal?.aborted) return Promise.resolve(CANCELLED);
    if (lane !== undefined) this.#cancelWhere((job) => job.options.lane === lane);
    return new Promise((resolve) => {
      const abort = () => this.#cancelWhere((other) => other === job);
      const settle = (outcome: Outcome<Value>) => {
        signal?.removeEventListener("abort", abort);
        resolve(outcome);
      };
      const job = { request, options, settle };
      signal?.addEventListener("abort", abort);
      this.#waiting.push(job);
      this.#advance();
    });
  }

  /** Cancels every request made so far. */
  cancel(): void {
    this.#cancelWhere(() => true);
  }

  #cancelWhere(chosen: (job: Job<Request, Value>) => boolean): void {
    for (const job of this.#waiting.filter(chosen)) job.settle(CANCELLED);
    this.#waiting = this.#waiting.filter((job) => !chosen(job));
    const running = this.#running;
    if (!running || !chosen(running)) return;
    running.settle(CANCELLED);
    setTimeout(() => {
      if (this.#running === running) this.#abandon(CANCELLED);
    }, GRACE_MILLIS);
  }

  #advance(): void {
    if (this.#running || this.#waiting.length === 0) return;
    if (this.#phase === "absent") void this.#start();
    if (this.#phase !== "ready") return;
    this.#running = this.#waiting.shift();
    const seconds = this.#running?.options.seconds ?? DEFAULT_SECONDS;
    const outcome = failed("time", `The time limit of ${seconds} s ran out.`);
    const millis = 1000 * (seconds + WATCHDOG_MARGIN_SECONDS);
    this.#watchdog = setTimeout(() => this.#abandon(outcome), millis);
    try {
      this.#worker?.postMessage(this.#running?.request);
    } catch (error) {
      this.#finish({ outcome: failed("refused", describe(error)) });
    }
  }

  async #start(): Promise<void> {
    this.#phase = "starting";
    let worker: Worker | undefined;
    const hear = (reply: Reply<Value>) => {
      if (this.#worker === worker) this.#finish(reply);
    };
    const die = (error: unknown) => {
      hear({ outcome: this.#phase === "ready" ? crashed(describe(error)) : notStarted(error), spent: true });
    };
    try {
      worker = this.#recipe.spawn();
      this.#worker = worker;
      worker.onmessage = ({ data }) => hear(data);
      worker.onmessageerror = () => die("its answer could not be read");
      worker.onerror = (event) => {
        event.preventDefault();
        die(event.message ?? "its script did not arrive");
      };
      worker.postMessage(await this.#recipe.compile());
    } catch (error) {
      die(error);
    }
  }

  /** Ends the running request without its answer. */
  #abandon(outcome: Outcome<Value>): void {
    const worker = this.#worker;
    if (worker && this.#recipe.hasThreads) {
      this.#worker = undefined;
      worker.onmessage = () => worker.terminate();
      setTimeout(() => worker.terminate(), STOP_MILLIS);
      worker.postMessage(STOP);
    }
    this.#finish({ outcome, spent: true });
  }

  /** Ends whatever the worker was doing: starting, or a request. */
  #finish({ outcome, spent }: Reply<Value>): void {
    clearTimeout(this.#watchdog);
    this.#running?.settle(outcome);
    this.#running = undefined;
    if (spent && this.#phase === "starting") {
      for (const job of this.#waiting.splice(0)) job.settle(outcome);
    }
    this.#phase = spent ? "absent" : "ready";
    if (spent) {
      this.#worker?.terminate();
      this.#worker = undefined;
    }
    this.#advance();
  }
}
