/** The Markdown of lessons: CommonMark with tables and `$maths$`. HTML is text like any other. */

import markdownIt, { type StateInline, type Token } from "markdown-it";

export type { Token };

/** As in Pandoc, so that prices are left alone: no space inside either sign, and no digit after the second. */
const MATHS = /\$(?!\s)([^$]{1,2000})(?<!\s)\$(?!\d)/y;

function maths(state: StateInline, silent: boolean): boolean {
  MATHS.lastIndex = state.pos;
  const found = MATHS.exec(state.src);
  if (!found || MATHS.lastIndex > state.posMax) return false;
  if (!silent) state.push("maths", "", 0).content = found[1] ?? "";
  state.pos += found[0].length;
  return true;
}

const parser = markdownIt({ html: false });
parser.inline.ruler.after("backticks", "maths", maths);

export const parseMarkdown = (text: string): Token[] => parser.parse(text, {});
export const parseInline = (text: string): Token[] => parser.parseInline(text, {});
