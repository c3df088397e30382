// Texts of any size against each limit on input, for the tests and the benchmark of the limits.
//
// `shapes[name](size)` is a valid entailment at the size `most`, and is refused past it with the `words`.
// The size `far`, by default 100 times `most`, is past the limit by that factor or more.

const nested = (before, core, after) => (depth) =>
  `x -> 1 |- ${before.repeat(depth)}${core}${after.repeat(depth)}`;

const listed = (count, item, between) =>
  Array.from({ length: count }, (_, index) => item(index)).join(between);

/** As many copies of a piece as fit, and then spaces, so that the text has exactly so many bytes. */
const filled =
  (before, piece, after = ") |- true") =>
  (bytes) => {
    const [room, each] = [bytes - Buffer.byteLength(before + after), Buffer.byteLength(piece)];
    return before + piece.repeat(Math.floor(room / each)) + " ".repeat(room % each) + after;
  };

export const LIMITS = [
  {
    name: "nesting",
    most: 200,
    words: "limit of 200",
    shapes: {
      brackets: nested("(", "x -> 1", ")"),
      "brackets, a line each": nested("(\n", "x -> 1", "\n)"),
      "full-width brackets": nested("（", "x ↦ 1", "）"),
      negations: nested("¬", "x > 0", ""),
      "negated brackets": nested("!(", "x > 0", ")"),
      existentials: nested("Ex y. ", "x -> y", ""),
      universals: nested("(∀y. y ≥ 0 ∧ ", "x > 0", ")"),
      "and within or": nested("(x < 1 | x > 0 & ", "true", ")"),
      implications: nested("(x > 0 => ", "true", ")"),
      stars: nested("(emp * ", "x -> 1", ")"),
      terms: (depth) => `true |- ${"2(1+".repeat(depth)}x${")".repeat(depth)} > x`,
      signs: (depth) => `true |- ${"-".repeat(depth)}x = x`,
    },
  },
  {
    name: "digits",
    most: 1000,
    words: "1,000 digits",
    shapes: {
      decimal: (digits) => `x = ${"9".repeat(digits)} |- x % 9 = 0`,
      hexadecimal: (digits) => `x = 0x${"f".repeat(digits)} |- x % 15 = 0`,
      "full-width": (digits) => `x ＝ ${"９".repeat(digits)} ⊢ x % 9 = 0`,
    },
  },
  {
    name: "atoms",
    most: 1000,
    words: "1,000 atoms",
    shapes: {
      cells: (count) => `${listed(count, (n) => `p+${n}->0`, "*")} |- Arr2(p, ${count})`,
      "cells, a line each": (count) => `${listed(count, (n) => `${n + 1}↦0`, "*\n")} ⊢ Arr2(1, ${count})`,
      "cells on the right": (count) => `false & emp |- ${listed(count, () => "p->_", "*")}`,
    },
  },
  {
    name: "bytes",
    most: 1 << 20,
    words: "1 MiB",
    shapes: {
      conjunction: filled("(x<1", " & x<1"),
      "conjunction, a line each": filled("(x<1", " &\nx<1"),
      "Unicode disjunction": filled("(𝑥≤1", " ∨ 𝑥≤1"),
      "Unicode disjunction, a line each": filled("(x₁≤1", " ∨\r\nx₁≤1"),
      LaTeX: filled("(x<1", " \\land x \\leq 1"),
      implications: filled("(x<1", " => x<1"),
      sum: filled("(x<1", " + x"),
      name: filled("(0 < é", "é"),
      comment: filled("(x<1 // ", "née ", "\n) |- true"),
    },
  },
  {
    name: "normal form",
    most: 13,
    far: 1000,
    words: "10,000 symbolic heaps",
    shapes: {
      "choices on the left": (count) => `${listed(count, () => "(emp | emp)", " * ")} |- true`,
      "choices on the right": (count) => `emp ⊢ ${listed(count, () => "(emp ∨ emp)", " ∗\n")}`,
    },
  },
];

/** Every shape of every limit: `{ limit, shape, most, far, words, text }`. */
export const SHAPES = LIMITS.flatMap(({ name, shapes, most, far = 100 * most, words }) =>
  Object.entries(shapes).map(([shape, text]) => ({ limit: name, shape, most, far, words, text })),
);
