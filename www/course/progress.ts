/**
 * What a student has answered, in the browser's storage and in an exported file, which hold the same JSON.
 *
 * Every later release reads format 1. Fields may be added to it; any other change takes a new number and key.
 */

import { parsed, readStored, writeStored } from "../state/storage.ts";
import type { Answer } from "./notation.ts";

const FORMAT = 1;

export interface Attempt {
  /** See `Exercise.question`. */
  question: string;
  /** The title of the lesson, for a person who reads the file. */
  lesson: string;
  answer: Answer;
  /** Once true it stays so, whatever is tried afterwards. */
  solved: boolean;
  /** Whether the solution was opened before the exercise was solved. */
  sawSolution: boolean;
}

export type Attempts = ReadonlyMap<string, Attempt>;

function isAttempt(value: Partial<Attempt> | null): value is Attempt {
  const { question, lesson, answer, solved, sawSolution } = value ?? {};
  return (
    Array.isArray(answer) &&
    [question, lesson, ...answer].every((text) => typeof text === "string") &&
    [solved, sawSolution].every((flag) => typeof flag === "boolean")
  );
}

/** The attempts in a text, or why it holds none. */
export function readProgress(text: string): Attempts | string {
  const { format, exercises } = (parsed(text) ?? {}) as Record<string, unknown>;
  if (typeof format === "number" && format > FORMAT) {
    return "It comes from a later version of heapfold. Reload the page while online to update it.";
  }
  if (format !== FORMAT || !Array.isArray(exercises) || !exercises.every(isAttempt)) {
    return "It is not a progress file of heapfold, or it is damaged.";
  }
  return new Map(exercises.map((attempt) => [attempt.question, attempt]));
}

export function writeProgress(attempts: Attempts): string {
  return `${JSON.stringify({ format: FORMAT, exercises: [...attempts.values()] }, null, 1)}\n`;
}

/** Every attempt of both. Of two at one question ours stays, unless theirs alone is solved. */
export function merged(ours: Attempts, theirs: Attempts): Attempts {
  const better = [...theirs].filter(([question, { solved }]) => {
    const own = ours.get(question);
    return !own || (solved && !own.solved);
  });
  return new Map([...ours, ...better]);
}

export class Progress {
  readonly #key: string;
  /** What storage has refused, which lasts as long as the tab. */
  #unsaved: Attempts | undefined;
  #read: { text?: string; attempts: Attempts } = { attempts: new Map() };
  readonly #listeners = new Set<() => void>();

  constructor(name = "progress") {
    this.#key = `heapfold.${name}.${FORMAT}`;
  }

  /** Storage is read each time, since another tab may have written to it. */
  get attempts(): Attempts {
    const text = readStored(this.#key);
    if (text !== this.#read.text) {
      const found = readProgress(text ?? "");
      this.#read = { text, attempts: typeof found === "string" ? new Map() : found };
    }
    return this.#unsaved ?? this.#read.attempts;
  }

  get isSaved(): boolean {
    return this.#unsaved === undefined;
  }

  note(question: string, lesson: string, change: Partial<Attempt>): void {
    const attempt = {
      question,
      answer: [],
      solved: false,
      sawSolution: false,
      ...this.attempts.get(question),
    };
    this.replace(new Map(this.attempts).set(question, { ...attempt, lesson, ...change }));
  }

  replace(attempts: Attempts): void {
    this.#unsaved = writeStored(this.#key, writeProgress(attempts)) ? undefined : attempts;
    for (const listener of this.#listeners) listener();
  }

  /** Calls the listener after each change made here. The result unsubscribes it. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}

export const progress = new Progress();

/** The answers to homework, which are not solved or unsolved. The title of its sheet is part of each question. */
export const homeworkAnswers = new Progress("homework");
