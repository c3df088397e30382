/** The examples on offer. A test decides each one, and finds every clause of P among them. */

export interface Example {
  title: string;
  /** Mathematics stands between backquotes. */
  sentence: string;
  text: string;
  /** A lone formula counts as valid if some state satisfies it. */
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

/** Entailments between symbolic heaps. */
export const FOR_P: readonly Shelf[] = [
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

export const BEYOND_P: readonly Shelf[] = [
  {
    title: "All connectives",
    examples: [
      valid(
        "Which states?",
        "x -> _ * true & y -> _ * true",
        "A formula alone shows states that satisfy it. Here `x` and `y` may be one cell.",
      ),
      invalid(
        "And is not star",
        "x -> 1 & y -> 1 |- x -> 1 * y -> 1",
        "With `∧` both parts describe the same cells, and with `∗` different ones.",
      ),
      invalid(
        "Records may overlap",
        "(x -> _, _) * true & (y -> _, _) * true |- x = y | (x -> _, _) * (y -> _, _) * true",
        "Two records need not be equal or apart: one can start inside the other.",
      ),
      valid(
        "A wand promises an update",
        "x -> 1 * y -> 2 |- x -> _ * (x -> 7 -* x -> 7 * y -> 2)",
        "Take the cell at `x` away, and put one back that holds 7.",
      ),
      invalid(
        "A broken promise",
        "y -> 2 |- x -> _ -* x -> 7 * y -> 2",
        "The cell that is added may hold anything.",
      ),
      invalid(
        "Every cell?",
        "x -> 0 * y -> v |- All a, w. a -> w * true => w = 0",
        "A quantifier that fails has a witness.",
      ),
    ],
  },
  {
    title: "Lists and trees",
    examples: [
      valid(
        "Append",
        "lseg(s, x, y) * list(t, y) |- list(s ++ t, x)",
        "A segment before a list is a list. Step through the induction, or prove it by hand.",
      ),
      invalid(
        "A lasso",
        "ls(x, y) * ls(y, z) |- ls(x, z)",
        "`ls` stops the first time it meets its end, and `z` may lie in the first segment.",
      ),
      valid("What a tree looks like", "tree(x)", "A predicate alone shows its smallest heaps."),
      valid(
        "Add a node at the end",
        "lseg(s, x, y) * y -> v, z |- lseg(s ++ [v], x, z)",
        "The definition adds nodes at the front, so this takes an induction.",
      ),
      invalid("Reversed?", "list(s, x) |- list(rev(s), x)", "The countermodel says what the sequence is."),
      valid(
        "Even and odd",
        "pred even(x, y) = x = y & emp | Ex z. x -> z * odd(z, y);\npred odd(x, y) = Ex z. x -> z * even(z, y);\nodd(x, y) * odd(y, z) |- even(x, z)",
        "Your own predicates may call each other.",
      ),
      valid(
        "A doubly linked list, backwards",
        "pred dll(h, p, t, n) = h = n & t = p & emp | Ex m. h -> m, p * dll(m, h, t, n);\npred back(h, p, t, n) = h = n & t = p & emp | Ex m. t -> n, m * back(h, p, m, t);\ndll(h, p, t, n) |- back(h, p, t, n)",
        "The search conjectures the lemma that it needs, and proves that too.",
      ),
    ],
  },
  {
    title: "Laws",
    examples: [
      valid(
        "The star commutes",
        "P * Q -||- Q * P",
        "It holds in both directions, whatever `P` and `Q` stand for.",
      ),
      invalid(
        "No weakening",
        "P * Q |- P",
        "Cells cannot be forgotten. The countermodel says what `P` and `Q` are.",
      ),
      valid("Modus ponens for the wand", "P * (P -* Q) |- Q", "Give the wand what it asks for."),
      invalid(
        "Half a distributive law",
        "(P & Q) * R -||- P * R & Q * R",
        "On the right, the two stars may split the heap differently.",
      ),
    ],
  },
];

/** Those from the paper come last. */
export const GALLERY = [...FOR_P.slice(0, 2), ...BEYOND_P, ...FOR_P.slice(2)];
