/** A lesson as it is read from Markdown. Any text is a lesson: what is wrong with a block is shown in its place. */

import { type Block, type Exercise, isExercise, isKind, KINDS, readBlock } from "./block.ts";
import { parseMarkdown, type Token } from "./parser.ts";

/** Bounds on what a stranger's link can make the page draw. */
const MOST_CHARACTERS = 100_000;
const MOST_BLOCKS = 100;

export interface Fault {
  line: number;
  /** Mathematics stands between backquotes. */
  message: string;
}

export interface Lesson {
  /** Markdown of one line each: the first heading, and the paragraph under it. */
  title: string;
  summary: string;
  /** What follows them. */
  tokens: Token[];
  blocks: Map<Token, Block>;
  exercises: Exercise[];
  /** If it is the students' copy of a homework sheet: whether answers are marked as they are given. */
  homework?: { isMarked: boolean };
  /** Why none of it is shown. */
  refusal?: string;
  /** What is wrong with it, apart from what is wrong inside a block. */
  faults: Fault[];
}

/** Takes a heading or a paragraph off the front, and gives its text. */
function takeFirst(tokens: Token[], tag: string): string | undefined {
  return tokens[0]?.tag === tag ? tokens.splice(0, 3)[1]?.content : undefined;
}

const lineOf = (token: Token) => (token.map?.[0] ?? 0) + 1;
const kindOf = (token: Token) => (token.type === "fence" ? token.info.trim() : "");

/** Solutions that stand outside any block, and would be shown to all; and exercises that would share an answer. */
function faultsOf(tokens: Token[], blocks: Map<Token, Block>, exercises: Exercise[]): Fault[] {
  const strays = tokens.filter((token) => !blocks.has(token) && /^\s*solution:/m.test(token.content));
  const faults = strays.map((token) => ({
    line: lineOf(token),
    message: `“solution:” stands outside a live block here. The kinds of block are ${KINDS.join(", ")}`,
  }));
  for (const { question, line } of exercises) {
    const first = exercises.find((other) => other.question === question)?.line;
    if (first !== line)
      faults.push({ line, message: `this exercise asks the same as the one on line ${first}` });
  }
  return faults;
}

export function readLesson(text: string): Lesson {
  const fits = text.length <= MOST_CHARACTERS;
  const all = fits ? parseMarkdown(text) : [];
  const sheet = all.find((token) => kindOf(token) === "homework");
  const tokens = all.filter((token) => token !== sheet);
  const title = takeFirst(tokens, "h1");
  const summary = (title !== undefined && takeFirst(tokens, "p")) || "";
  const blocks = new Map<Token, Block>();
  for (const token of tokens) {
    const kind = kindOf(token);
    if (isKind(kind)) blocks.set(token, readBlock(kind, token.content, lineOf(token), sheet !== undefined));
  }
  const heading = { title: title || "A lesson", summary };
  if (fits && blocks.size <= MOST_BLOCKS) {
    const exercises = [...blocks.values()].filter(isExercise);
    const homework = sheet && { isMarked: /^marking: *on *$/m.test(sheet.content) };
    return { ...heading, tokens, blocks, exercises, homework, faults: faultsOf(tokens, blocks, exercises) };
  }
  const limit = fits ? `${MOST_BLOCKS} live blocks` : `${MOST_CHARACTERS.toLocaleString("en")} characters`;
  const refusal = `This lesson is past the limit of ${limit}. Split it into several.`;
  const faults = [{ line: 1, message: refusal }];
  return { ...heading, tokens: [], blocks: new Map(), exercises: [], refusal, faults };
}

/** Points have two decimals at most, so their sum has no more. */
export const sumOfPoints = (exercises: readonly Pick<Exercise, "points">[]): number =>
  exercises.reduce((sum, { points }) => sum + Math.round(100 * points), 0) / 100;
