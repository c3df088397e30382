// The SMT-LIB dialogue, against the real z3.wasm under Node.

import { afterAll, expect, test } from "vitest";
import { init, killThreads } from "z3-solver";
import { ask } from "../../www/engine/smtlib.ts";
import { evaluator } from "../../www/engine/z3-api.ts";

const { em } = await init();
const z3 = evaluator(em);

afterAll(() => killThreads(em));

test("sat comes with exact values, whatever the names", async () => {
  const { answer, model } = await ask(
    z3,
    `; a comment (with a bracket
     (declare-const |x' (1); ↦| Int) (declare-const __proto__ Int)
     (assert (= |x' (1); ↦| 123456789012345678901234567890)) (assert (= __proto__ (- 3)))`,
    30,
  );
  expect(answer).toBe("sat");
  expect(model).toEqual(
    new Map([
      ["x' (1); ↦", "123456789012345678901234567890"],
      ["__proto__", "-3"],
    ]),
  );
});

test("the script's own questions are dropped", async () => {
  const script =
    '(echo "sat") (check-sat) (assert (forall ((x Int)) (< x 0))) (check-sat) (get-model) (exit)';
  expect((await ask(z3, script, 30)).answer).toBe("unsat");
});

test("an error before the answer is no answer", async () => {
  await expect(ask(z3, "(assert (< undeclared 0))", 30)).rejects.toThrow(/unknown constant undeclared/);
  await expect(ask(z3, "(assert false) (assert (< undeclared 0))", 30)).rejects.toThrow(/undeclared/);
  const late = async () => '(error "line 3: canceled")\nunsat';
  expect((await ask(late, "(assert false)", 30)).answer).toBe("unknown");
});

test("no tactic that is tried finds a satisfiable formula about remainders unsatisfiable", async () => {
  const script = `(declare-const y Int) (assert (>= y 0))
    (assert (forall ((q Int)) (=> (>= q 0) (=> (= (mod (+ q y 1) 2) 1) (= (mod (+ q 1) 2) 1)))))`;
  const answers = [];
  async function givingUp(question) {
    answers.push((await z3(question)).split("\n")[0]);
    return "unknown";
  }
  await ask(givingUp, script, 4);
  expect(answers.length).toBeGreaterThan(1);
  expect(answers).not.toContain("unsat");
});

test("the time limit gives unknown, and does not outlive its query", async () => {
  const cubes = `(declare-const x Int) (declare-const y Int) (declare-const z Int)
    (assert (forall ((w Int)) (=> (= w 33) (= (+ (* x x x) (* y y y) (* z z z)) w))))`;
  expect(await ask(z3, cubes, 0.3)).toMatchObject({ answer: "unknown", reason: expect.any(String) });
  expect(await z3("(get-option :timeout)")).toMatch(/^4294967295/);
});

test("after unknown, the other tactics are tried", async () => {
  const replies = ['(error "tactic failed: canceled")', "unsat"];
  const tried = [];
  const evaluate = async (script) => replies[tried.push(script.match(/\(check-sat.*/)[0]) - 1];
  expect((await ask(evaluate, "(assert (exists ((x Int)) (< x x)))", 1)).answer).toBe("unsat");
  expect(tried).toEqual(["(check-sat)", "(check-sat-using qsat)"]);
});
