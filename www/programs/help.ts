/** The language of programs on one card. Assertions are as in the explorer. */

import { SECTIONS, type Sections } from "../explorer/SyntaxHelp";

const { Entailments: _, ...ASSERTIONS } = SECTIONS;

export const HELP: Sections = {
  Triples: [
    ["{ A } … { B }", "From any state in `A`, the program makes no memory error. If it ends, `B` holds."],
    ["{ true }", "As the postcondition, it asks for memory safety alone."],
    ["A | B", "An assertion may have several cases."],
  ],
  Statements: [
    ["x = y + 1;", "Values are natural numbers, so the result must not be negative."],
    ["x = *p;", "Reads a cell. A read may stand in any expression."],
    ["*p = 5; a[i] = 5;", "Write to the cell at `p`, and at `a + i`."],
    ["p = malloc(n);", "Gives `n` new cells with any contents, or else `nil`."],
    ["free(p);", "Releases one cell."],
    ["if (b) { … } else { … }", "Conditions are C's: == != < <= > >= && || and !."],
    [
      "while (b) invariant { I } { … }",
      "`I` describes the whole heap. Facts about variables that the loop does not assign are kept.",
    ],
    ["assert { A };", "`A` has to hold here."],
  ],
  ...ASSERTIONS,
};
