/** A program on offer, with what a test expects of it. */

import type { Example } from "../explorer/examples.ts";

export interface ProgramExample extends Example {
  /** The line of the obligation that fails. */
  line?: number;
}

export const valid = (title: string, sentence: string, text: string): ProgramExample => ({
  title,
  sentence,
  text,
  verdict: "valid",
});
export const failsAt = (line: number, title: string, sentence: string, text: string): ProgramExample => ({
  title,
  sentence,
  text,
  verdict: "invalid",
  line,
});
