/** The proof outline as the books print one: assertions in braces between the lines, and a brace around a framed call. */

import type { CallCase } from "../explorer/views";
import type { Row, RowOf } from "./rows";

/** What typewriter type has for symbols that it lacks. */
const SYMBOLS: Record<string, string> = {
  "↦": "mapsto",
  "∗": "ast",
  "∧": "wedge",
  "∨": "vee",
  "¬": "neg",
  "≤": "le",
  "≥": "ge",
  "≠": "ne",
  "∃": "exists",
  "∀": "forall",
  "→": "to",
};

/** Code in typewriter type. A character that plain LaTeX has no way to print becomes its code point. */
function typed(code: string): string {
  const escaped = code.replace(/[\\{}$&#^_%~]|[^ -~]/gu, (sign) => {
    const point = sign.codePointAt(0) ?? 0;
    if (/\s/.test(sign)) return " ";
    if (point < 128) return `\\symbol{${point}}`;
    return SYMBOLS[sign] ? `$\\${SYMBOLS[sign]}$` : `<U+${point.toString(16).toUpperCase()}>`;
  });
  return `\\mbox{\\texttt{${escaped}}}`;
}

const braced = (formula: string) => `\\{\\, ${formula} \\,\\}`;
const stacked = (lines: string[]) => `\\begin{array}{@{}l@{}}\n${lines.join(" \\\\\n")}\n\\end{array}`;

function stateLines({ count, cases }: RowOf<"state">): string[] {
  const formulas = [
    ...cases.map(({ formula }) => formula.latex),
    ...(count > cases.length ? ["\\cdots"] : []),
  ];
  if (formulas.length <= 1) return [braced(formulas[0] ?? "\\mathrm{false}")];
  return formulas.map((formula, at) => {
    return `${at === 0 ? "\\{\\," : "\\ \\vee"} (${formula})${at === formulas.length - 1 ? " \\,\\}" : ""}`;
  });
}

function framed(code: string, { taken, returned, frame }: CallCase): string {
  const triple = stacked([braced(taken.latex), typed(code), braced(returned.latex)]);
  return `\\left.${triple}\\right\\} \\ast (${frame.latex})`;
}

/** For a document's text, with no package. */
export function latexOf(rows: readonly Row[]): string {
  const lines: string[] = [];
  /** The place in `lines` of the code that a call would replace. */
  let last: { at: number; text: string } | undefined;
  for (const row of rows) {
    const indented = (line: string) => (row.indent > 0 ? `\\hspace*{${row.indent / 2}em}${line}` : line);
    if (row.kind === "code") {
      last = { at: lines.length, text: row.text };
      lines.push(indented(typed(row.text)));
    } else if (row.kind === "state") {
      lines.push(...stateLines(row).map(indented));
    } else if (row.kind === "call" && last) {
      const { at, text } = last;
      lines.splice(at, 1, ...row.cases.map((one) => indented(framed(text, one))));
      last = undefined;
    }
  }
  const each = lines.map((line) => `\\mbox{$${line}$}`).join(" \\\\\n");
  return `\\begin{flushleft}\n${each}\n\\end{flushleft}\n`;
}
