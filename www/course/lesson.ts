/** A lesson as it is read from Markdown. Any text is a lesson: what is wrong with a block is shown in its place. */

import { type Block, type Exercise, isExercise, isKind, readBlock } from "./block.ts";
import { parseMarkdown, type Token } from "./parser.ts";

/** Bounds on what a stranger's link can make the page draw. */
const MOST_CHARACTERS = 100_000;
const MOST_BLOCKS = 100;

export interface Lesson {
  /** Markdown of one line each: the first heading, and the paragraph under it. */
  title: string;
  summary: string;
  /** What follows them. */
  tokens: Token[];
  blocks: Map<Token, Block>;
  exercises: Exercise[];
  /** Why none of it is shown. */
  refusal?: string;
}

/** Takes a heading or a paragraph off the front, and gives its text. */
function takeFirst(tokens: Token[], tag: string): string | undefined {
  return tokens[0]?.tag === tag ? tokens.splice(0, 3)[1]?.content : undefined;
}

export function readLesson(text: string): Lesson {
  const fits = text.length <= MOST_CHARACTERS;
  const tokens = fits ? parseMarkdown(text) : [];
  const title = takeFirst(tokens, "h1");
  const summary = (title !== undefined && takeFirst(tokens, "p")) || "";
  const blocks = new Map<Token, Block>();
  for (const token of tokens) {
    const kind = token.type === "fence" ? token.info.trim() : "";
    if (isKind(kind)) blocks.set(token, readBlock(kind, token.content, (token.map?.[0] ?? 0) + 1));
  }
  const heading = { title: title || "A lesson", summary };
  if (fits && blocks.size <= MOST_BLOCKS) {
    return { ...heading, tokens, blocks, exercises: [...blocks.values()].filter(isExercise) };
  }
  const limit = fits ? `${MOST_BLOCKS} live blocks` : `${MOST_CHARACTERS.toLocaleString("en")} characters`;
  const refusal = `This lesson is past the limit of ${limit}. Split it into several.`;
  return { ...heading, tokens: [], blocks: new Map(), exercises: [], refusal };
}
