/** The examples on offer. A test decides each one, and finds every clause of P among them. */

export interface Example {
  title: string;
  /** Mathematics stands between backquotes. */
  sentence: string;
  text: string;
  verdict: "valid" | "invalid";
}

export interface Shelf {
  title: string;
  examples: readonly Example[];
}

const example = (verdict: Example["verdict"]) => (title: string, text: string, sentence: string) => ({
  title,
  text,
  sentence,
  verdict,
});
const valid = example("valid");
const invalid = example("invalid");

export const FIRST_TEXT = "Array(x, x) |- x -> 0 | Ex y. 0 < y & x -> y";

export const GALLERY: readonly Shelf[] = [
  {
    title: "First steps",
    examples: [
      valid(
        "Zero or not",
        FIRST_TEXT,
        "An array of one cell holds 0 or something greater. The paper's example (i).",
      ),
      invalid(
        "Contents are unknown",
        "Array(x, x) |- x -> 0",
        "An array says which cells exist, and nothing about what they hold.",
      ),
      valid(
        "Cells are apart",
        "x -> 1 * y -> 2 |- x != y",
        "The star `∗` splits the heap, so `x` and `y` are different addresses.",
      ),
      invalid(
        "Nothing may be left over",
        "x -> y * y -> x |- x -> y",
        "A formula describes the whole heap, so a forgotten cell is a leak.",
      ),
      valid(
        "The empty heap adds nothing",
        "emp * x -> 1 |- emp * Array(x, x) | emp",
        "`emp` owns no cell, and cannot describe a heap that has one.",
      ),
    ],
  },
  {
    title: "Arrays",
    examples: [
      valid(
        "Split at an index",
        "Array(a, a+n) & i < n |- Array(a, a+i) * Array(a+i+1, a+n)",
        "An array can be cut anywhere inside it.",
      ),
      invalid(
        "Off by one",
        "Array(a, a+n) & i <= n |- Array(a, a+i) * Array(a+i+1, a+n)",
        "When `i = n` the second part has no cell, and an array is never empty.",
      ),
      valid(
        "Focus on one cell",
        "Array(a, a+n) & 0 < i < n |- Array(a, a+i-1) * a+i -> _ * Array(a+i+1, a+n)",
        "What a verifier must show before a program reads `a[i]`.",
      ),
      invalid(
        "Two cells may differ",
        "Array(p, p+1) |- Ex v. p -> v * p+1 -> v",
        "No one value need fill the whole array.",
      ),
      invalid(
        "A billion cells",
        "Array(1, 1000000000) |- 1 -> 0 * Array(2, 1000000000)",
        "Size costs nothing: the countermodel is a few runs of equal cells.",
      ),
      valid(
        "Aligned pairs",
        "p % 8 = 0 & p -> (0, 1) * p+1 -> (2, 3) |- p % 4 = 0 & Array(p, p+1)",
        "Cells may hold tuples, and the pure part may speak of remainders.",
      ),
    ],
  },
  {
    title: "From the paper",
    examples: [
      valid(
        "Two cells make an array",
        "3 -> 10 * 4 -> 11 |- Array(3, 4)",
        "The paper's worked example: P takes one cell off the array at a time.",
      ),
      valid(
        "One array, two pieces",
        "Array(3, 5) |- Array(3, 3) * Array(4, 5)",
        "Its example for the clause (ArrArr), which cuts at the shortest array.",
      ),
      valid(
        "Example (ii)",
        "Array(1, 5) |- Ex y, y'. Array(y, y+1) * Array(y', y'+2)",
        "The pieces have known sizes, and their places are to be found.",
      ),
      valid(
        "Example (iii)",
        "Array(1, 5) |- Ex y. Array(1, 1+y) * Array(2+y, 5)",
        "A size depends on `y`, so P proves nothing, and the direct method decides.",
      ),
      valid(
        "Example (iv)",
        "Array(1, 5) |- Ex y, y'. Array(1, 1+y) * 2+y -> y' * Array(3+y, 5)",
        "A cell somewhere in the middle, which the paper leaves undecided.",
      ),
      valid(
        "What U drops",
        "2 -> 20 * 1 -> 10 |- 1 -> 10 * 2 -> 20 | 3 -> 30",
        "Most orders of these cells are impossible, and the pruning U drops them.",
      ),
      valid(
        "What F saves",
        "x -> 1 * y -> 2 * Array(p, p+1) |- y -> 2 * x -> 1 * p -> _ * p+1 -> _",
        "The frame rule F takes away the cells that both sides share.",
      ),
    ],
  },
  {
    title: "The paper's pitfalls",
    examples: [
      valid(
        "Repair 1: no cell at nil",
        "x -> v |- Ex w. 0 < x & x -> w",
        "As printed, P forgets that an allocated address is positive.",
      ),
      invalid(
        "Repair 2: same size, other place",
        "Array(1, 2) |- Array(5, 6)",
        "As printed, P compares the sizes of arrays and never their starts. Switch U off to watch.",
      ),
      invalid(
        "Repair 3: a backwards array",
        "Array(1, 1) |- Array(3, 1)",
        "An array that ends before it starts is false. Switch U off to watch P drop it.",
      ),
      invalid(
        "Why the size condition matters",
        "Array(1, 4) |- Ex y, v. v != y & Array(1, y-1) * y -> v * Array(y+1, 4)",
        "P's formula is valid here, yet every cell may hold its own address.",
      ),
    ],
  },
];
