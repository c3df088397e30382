/** The language of programs on one card. Assertions are as in the explorer. */

import { SECTIONS, type Sections } from "../explorer/SyntaxHelp";

const { Entailments: _, "All connectives": __, ...ASSERTIONS } = SECTIONS;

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
    [
      "p = cons(1, 2);  p = alloc(n);",
      "Give new adjacent cells with these values, or `n` with any. Neither gives `nil`.",
    ],
    ["free(p);  free(p, n);", "Release one cell, or the `n` cells from `p`."],
    ["struct node { val; next; }", "Names the offsets 0 and 1, so that p->next is *(p+1)."],
    ["if (b) { … } else { … }", "Conditions are C's: == != < <= > >= && || and !."],
    [
      "while (b) invariant { I } { … }",
      "`I` describes the whole heap. Facts about variables that the loop does not assign are kept.",
    ],
    ["assert { A };", "`A` has to hold here."],
    ["for (…; …; …) invariant { I } { … }", "As in C. A variable may be declared, as in int i = 0."],
  ],
  Procedures: [
    [
      "proc f(x) requires { A } ensures { B } { … }",
      "Is verified once, by itself. In `B`, `x` is its value at entry, and `result` is what is returned.",
    ],
    [
      "y = f(x);",
      "Takes what `A` describes, and gives back `B`. The rest of the heap is the frame, and is kept.",
    ],
  ],
  "As in the books": [
    ["x := [p];  [p] := 5;  dispose p", "Read, write and release a cell."],
    ["while b invariant { I } do … od", "A loop. In a condition, = compares."],
    ["if b then … else … fi", "A choice."],
  ],
  ...ASSERTIONS,
};
