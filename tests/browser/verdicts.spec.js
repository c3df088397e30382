// Which method gives the verdict, what it rests on, and entailments that once got a wrong one.

import { FOR_P } from "../../www/explorer/examples.ts";
import { star } from "./explorer-handles.js";
import { expect, linkTo, test } from "./fixtures.js";
import { button, status, VALID, waitForP } from "./handles.js";

const OUTSIDE = ["Example (iii)", "Example (iv)", "Why the size condition matters"];

/** z3's tactic `qe` finds this valid. */
const PARITY = "(∀q. (q+y+1) % 2 = 1 => (q+1) % 2 = 1) & emp |- false";

const PITFALLS = [
  ["Invalid", "x->1 * Array(1,25) |- Ex y,v. x->y * y->v * y+1->v * Array(y+2,25)"],
  ["Invalid", "n>2 & x->p * Array(p,p+n-1) |- Ex y,v,w. v<=w & x->y * y->v * y+1->w * Array(y+2,y+n-1)"],
  [
    "Invalid",
    "n>1 & m>1 & x->p * z->q * Array(p,p+n-1) * Array(q,q+m-1) |- Ex a,b,v. x->a * z->b * a->v * b->v * Array(a+1,a+n-1) * Array(b+1,b+m-1)",
  ],
  ["Invalid", PARITY],
];

/** Opens the texts together, and looks at the verdict of each in turn. */
async function expectEach(page, cases, rest) {
  await page.goto(linkTo(cases.map(([, text]) => text).join(";\n"), rest));
  for (const [at, [line, text]] of cases.entries()) {
    await expect(page.getByText(`${at + 1} of ${cases.length}`)).toBeVisible();
    await expect(status(page), text).toHaveText(new RegExp(`^${line}`));
    await button(page, "Show the one below").click();
  }
}

/** Stands in for a worker's answer to the calls with this name. */
function changeAnswers(page, name, patch) {
  return page.addInitScript(
    ([name, patch]) => {
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (message) {
        const hear = this.onmessage;
        if (name === (message.script ? "z3" : message.name)) {
          this.onmessage = (event) => {
            this.onmessage = hear;
            Object.assign(event.data.outcome.value, patch);
            hear(event);
          };
        }
        post.call(this, message);
      };
    },
    [name, patch],
  );
}

for (const solver of ["Cooper", "z3"]) {
  const chosen = `&solver=${solver.toLowerCase()}`;

  test(`with ${solver}, P decides each example inside the size condition, and valid is checked`, async ({
    page,
  }) => {
    await waitForP(page);
    const cases = FOR_P.flatMap(({ examples }) => examples).map(({ title, text, verdict }) => {
      const credit = OUTSIDE.includes(title)
        ? `the direct method with ${solver}.*P proves nothing here`
        : `the translation P with ${solver}`;
      return [
        verdict === "valid" ? `Valid.*${credit}.*The proof has been checked` : `Invalid.*${credit}`,
        text,
      ];
    });
    await expectEach(page, cases, `${chosen}&seconds=120`);
  });

  test(`with ${solver}, the direct method takes over from a slow P, and says so`, async ({ page }) => {
    await page.goto(
      linkTo(`${star(14, (x) => `${x} -> 0`)} |- ${star(14, (x) => `${x} -> _`)}`, `${chosen}&seconds=120`),
    );
    await expect(status(page)).toHaveText(/^Valid.*by the direct method.*P was not done after 200\sms/);
  });
}

test("guessed witnesses, accents and remainders get the right verdict", async ({ page }) => {
  await expectEach(page, PITFALLS, "&seconds=60");
  const triple =
    "{ n > 2 & x -> p * Arr2(p,n) } skip; { Ex b,v,w. v <= w & x -> b * b -> v * b+1 -> w * Array(b+2, b+n-1) }";
  await page.goto(linkTo(triple, "&view=programs&seconds=60"));
  await expect(status(page)).toHaveText(/^Invalid Line 1/);
});

test("with z3, none of those gets a wrong one", async ({ page }) => {
  const cases = PITFALLS.map(([verdict, text]) => [`(${verdict}|Unknown).*with z3`, text]);
  await expectEach(page, cases, "&solver=z3");
});

test("a wrong unsat from z3 is overruled", async ({ page }) => {
  await changeAnswers(page, "z3", { answer: "unsat" });
  await page.goto(linkTo(PARITY, "&solver=z3"));
  await expect(status(page)).toHaveText(/^Invalid.*z3 took it for valid/);
  await expect(page.getByRole("region", { name: "Countermodel" })).toBeVisible();
});

test("when z3 gives up on P's formula, it gets the direct method's", async ({ page }) => {
  await waitForP(page);
  await changeAnswers(page, "explain_query", { allowance: 1 });
  await changeAnswers(page, "z3", { answer: "unknown" });
  await page.goto(linkTo(VALID, "&solver=z3"));
  await expect(status(page)).toHaveText(/^Unknown.*Tried by the direct method with z3.*P was not done/);
});

for (const [view, text, call] of [
  ["explorer", VALID, "explain_ruling"],
  ["programs", "{ x -> 1 } *x = 2; { x -> 2 }", "program_proof"],
]) {
  test(`in the view ${view}, the verdict says whether its proof was checked`, async ({ page }) => {
    await page.goto(linkTo(text, `&view=${view}`));
    await expect(status(page)).toHaveText(/^Valid.*The proof has been checked/);
    await changeAnswers(page, call, { checked: false });
    await page.reload();
    await expect(status(page)).toHaveText(/^Valid.*Not checked/);
    await expect(status(page)).not.toContainText("has been checked");
  });
}
