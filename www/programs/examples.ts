/** The programs on offer. A test verifies each one, and checks the line at which it fails. */

import type { Shelf } from "../explorer/examples.ts";
import { failsAt, type ProgramExample, valid } from "./example.ts";
import { FIRST_PROGRAM } from "./first.ts";
import { RECORDS } from "./records.ts";

const COPY = `{ Arr2(src, n) * Arr2(dst, n) }
i = 0;
while (i < n)
  invariant { i <= n & Arr2(src, n) * Arr2(dst, n) }
{
  x = src[i];
  dst[i] = x;
  i = i + 1;
}
{ Arr2(src, n) * Arr2(dst, n) }`;

const REVERSE = `{ Arr2(a, n) }
i = 0;
j = n - 1;
while (i < j)
  invariant { j < n & Arr2(a, n) }
{
  t = a[i];
  a[i] = a[j];
  a[j] = t;
  i = i + 1;
  j = j - 1;
}
{ Arr2(a, n) }`;

const SEARCH = `{ Arr2(a, n) }
i = 0;
while (i < n && a[i] != key)
  invariant { i <= n & Arr2(a, n) }
{
  i = i + 1;
}
{ i <= n & Arr2(a, n) }`;

const SORT = `{ Arr2(a, n) }
i = 1;
while (i < n) invariant { 1 <= i & Arr2(a, n) } {
  x = a[i];
  j = i;
  while (j > 0 && a[j-1] > x)
    invariant { j <= i & Arr2(a, n) }
  {
    a[j] = a[j-1];
    j = j - 1;
  }
  a[j] = x;
  i = i + 1;
}
{ Arr2(a, n) }`;

const BINARY_SEARCH = `{ Arr2(a, n) }
lo = 0;
hi = n;
while (lo < hi)
  invariant { lo <= hi <= n & Arr2(a, n) }
{
  mid = (lo + hi) / 2;
  if (a[mid] < key) {
    lo = mid + 1;
  } else {
    hi = mid;
  }
}
{ lo <= n & Arr2(a, n) }`;

export const PROGRAMS: readonly (Shelf & { examples: readonly ProgramExample[] })[] = [
  {
    title: "Loops over arrays",
    examples: [
      valid("Fill", "The condition `i < n` keeps every write inside the array.", FIRST_PROGRAM),
      valid("Copy", "The star says that the two arrays do not overlap.", COPY),
      valid("Reverse in place", "Only `j` needs a bound in the invariant, since `i < j`.", REVERSE),
      valid("Linear search", "The cell is read only once `i < n` has come out true.", SEARCH),
      valid("Insertion sort", "The inner loop does not assign `i`, so it keeps `i < n` unasked.", SORT),
      valid("Binary search", "The midpoint of `lo < hi` lies below `hi`.", BINARY_SEARCH),
    ],
  },
  ...RECORDS,
  {
    title: "Off by one",
    examples: [
      failsAt(
        6,
        "Fill one too many",
        "With `i ≤ n`, the last round writes past the end.",
        FIRST_PROGRAM.replace("i <= n", "i <= n + 1").replace("i < n", "i <= n"),
      ),
      failsAt(
        7,
        "Copy to a short buffer",
        "The target is one cell shorter than the source.",
        COPY.replaceAll("dst, n", "dst, n-1"),
      ),
      failsAt(
        8,
        "Reverse from the wrong end",
        "The last cell is at `n − 1`, not at `n`.",
        REVERSE.replace("n - 1", "n").replace("j < n", "j <= n"),
      ),
      failsAt(
        3,
        "Search past the end",
        "If the key is absent, the condition reads one cell too far.",
        SEARCH.replace("i < n", "i <= n"),
      ),
      failsAt(
        6,
        "Sort below the start",
        "With `j ≥ 0`, the smallest value is compared with the cell before the array.",
        SORT.replace("j > 0", "j >= 0"),
      ),
    ],
  },
  {
    title: "Cells",
    examples: [
      valid(
        "Swap",
        "What is read and written is remembered.",
        "{ x -> a * y -> b }\nt = *x;\nu = *y;\n*x = u;\n*y = t;\n{ x -> b * y -> a }",
      ),
      valid(
        "A write splits an array",
        "The cell that is written becomes an atom of its own. From the paper.",
        "{ Array(p, p+3) }\n*p = 5;\n{ p -> 5 * Array(p+1, p+3) }",
      ),
      failsAt(
        5,
        "Two indices may be one",
        "If `i = j`, the second write undoes the first.",
        "{ i < n & j < n & Arr2(a, n) }\na[i] = 1;\na[j] = 2;\nx = a[i];\n{ x = 1 }",
      ),
      valid(
        "An unknown in a cell",
        "Of the two procedures that the paper compares, only its own proves this.",
        "{ p -> _ }\ny = x + 2;\n*p = y;\nx = 2;\ny = 3;\n{ Ex a, b. b = a+1 & p -> b }",
      ),
    ],
  },
  {
    title: "malloc and free",
    examples: [
      failsAt(
        3,
        "malloc may fail",
        "It can return nil, whatever the size.",
        "{ emp }\np = malloc(4);\n*p = 1;\n{ true }",
      ),
      valid(
        "Test for nil first",
        "Each outcome is a disjunct of the postcondition.",
        "{ emp }\np = malloc(4);\nif (p != nil) {\n  p[3] = 1;\n}\n{ p = nil & emp | Array(p, p+2) * p+3 -> 1 }",
      ),
      failsAt(
        4,
        "Use after free",
        "The cell is gone under both of its names.",
        "{ p -> 1 }\nq = p;\nfree(p);\nx = *q;\n{ true }",
      ),
      failsAt(
        6,
        "A leak",
        "Each call of free releases one cell, and there were two.",
        "{ emp }\np = malloc(2);\nif (p != nil) {\n  free(p);\n}\n{ emp }",
      ),
      valid(
        "Free a whole array",
        "No array is empty, so the invariant needs a case for the end.",
        "{ Arr2(a, n) }\ni = 0;\nwhile (i < n)\n  invariant { i < n & Array(a+i, a+n-1) | i = n & emp }\n{\n  free(a + i);\n  i = i + 1;\n}\n{ emp }",
      ),
      valid(
        "An unknown size",
        "This one is outside the paper's size condition, and the direct method proves it.",
        "{ emp }\ny = x + 2;\np = malloc(y);\nx = 2;\ny = 3;\n{ Ex a, b. b = a+1 & (p = nil | Arr2(p, b)) }",
      ),
    ],
  },
];
