/** What the Programs view shows on a first visit. */

export const FIRST_PROGRAM = `{ Arr2(a, n) }
i = 0;
while (i < n)
  invariant { i <= n & Arr2(a, n) }
{
  a[i] = 0;
  i = i + 1;
}
{ Arr2(a, n) }`;
