/** The programs on offer that have lists, trees and procedures, each with a faulty twin. */

import { failsAt, valid } from "./example.ts";

const NODE = "struct node { val; next; }";

const REVERSAL = `{ list(s, i) }
j := nil;
while i != nil
  invariant { Ex a, b. s = rev(b) ++ a & list(a, i) * list(b, j) }
do
  k := [i+1];
  [i+1] := j;
  j := i;
  i := k
od
{ list(rev(s), j) }`;

const APPEND = `${NODE}

proc append(x, y)
  requires { list(s, x) * list(t, y) }
  ensures { list(s ++ t, result) }
{
  if (x == nil) { return y; }
  r = append(x->next, y);
  x->next = r;
  return x;
}`;

const LENGTH = `${NODE}

proc length(x)
  requires { list(s, x) }
  ensures { list(s, x) & result = len(s) }
{
  if (x == nil) { return 0; }
  n = length(x->next);
  return n + 1;
}`;

const DISPOSE = `${NODE}

{ list(x) }
while (x != nil) invariant { list(x) } {
  y = x->next;
  free(x, 2);
  x = y;
}
{ emp }`;

const STACK = `${NODE}
pred stack(s, h) = Ex x. h -> x * list(s, x);

{ stack(7 :: s, a) * stack(t, b) }
n = pop(a);
push(b, n);
{ stack(s, a) * stack(7 :: t, b) }

proc push(h, v) requires { stack(s, h) } ensures { stack(v :: s, h) } {
  *h = cons(v, *h);
}

proc pop(h) requires { stack(v :: s, h) } ensures { stack(s, h) & result = v } {
  x = *h;
  n = x->val;
  *h = x->next;
  free(x, 2);
  return n;
}`;

const QUEUE = `${NODE}
struct ends { front; rear; }
pred queue(s, q) = s = [] & q -> nil, nil
  | Ex t, v, f, r. s = t ++ [v] & q -> f, r * lseg(t, f, r) * r -> v, nil;

proc enqueue(q, v) requires { queue(s, q) } ensures { queue(s ++ [v], q) } {
  x = cons(v, nil);
  if (q->rear == nil) {
    q->front = x;
  } else {
    q->rear->next = x;
  }
  q->rear = x;
}`;

const TREE = `struct fork { left; right; }

proc copy(x) requires { tree(x) } ensures { tree(x) * tree(result) } {
  if (x == nil) { return nil; }
  l = copy(x->left);
  r = copy(x->right);
  return cons(l, r);
}`;

export const RECORDS = [
  {
    title: "Lists, trees and procedures",
    examples: [
      valid("List reversal", "Reynolds' loop turns one link round at a time.", REVERSAL),
      valid("Length", "The first record is the frame of the recursive call.", LENGTH),
      valid("Append", "The call takes the tail and the second list, and gives back one.", APPEND),
      valid("Dispose a list", "The link is saved before its record goes.", DISPOSE),
      valid("Two stacks", "Each call takes one stack. The other is its frame.", STACK),
      valid("Queue", "A new record goes behind the last, unless there is none.", QUEUE),
      valid("Copy a tree", "The star says that the copy shares no cell with the original.", TREE),
    ],
  },
  {
    title: "One line wrong",
    examples: [
      failsAt(
        4,
        "Reversal, out of order",
        "The link is overwritten before it is read.",
        REVERSAL.replace("k := [i+1];\n  [i+1] := j;", "[i+1] := j;\n  k := [i+1];"),
      ),
      failsAt(5, "Length, one short", "The first record is not counted.", LENGTH.replace("n + 1", "n")),
      failsAt(
        5,
        "Append, not linked",
        "The result of the call is dropped.",
        APPEND.replace("  x->next = r;\n", ""),
      ),
      failsAt(
        6,
        "Dispose, too early",
        "The link is read from a record that is gone.",
        DISPOSE.replace("y = x->next;\n  free(x, 2);", "free(x, 2);\n  y = x->next;"),
      ),
      failsAt(
        5,
        "Pop from the wrong stack",
        "Nothing says that `t` has an element.",
        STACK.replace("pop(a)", "pop(b)"),
      ),
      failsAt(
        6,
        "Queue, with a stale rear",
        "The rear still points to the old last record.",
        QUEUE.replace("  q->rear = x;\n", ""),
      ),
      failsAt(
        3,
        "A shallow copy",
        "The two trees share a subtree.",
        TREE.replace("copy(x->right)", "x->right"),
      ),
    ],
  },
];
