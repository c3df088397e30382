"""Times native z3 on SMT-LIB scripts: one JSON request on standard input, one JSON list on standard output.

Only `check` is timed: not start-up, not making the context, not parsing. z3 solves on one thread.
"""

import json
import sys
import time

import z3

SOLVERS = {
    "default": lambda context, logic: z3.Solver(ctx=context),
    "logic": lambda context, logic: z3.SolverFor(logic, ctx=context),
    "smt": lambda context, logic: z3.SimpleSolver(ctx=context),
    "qsat": lambda context, logic: z3.Then("simplify", "qe-light", "qsat", ctx=context).solver(),
    "qe": lambda context, logic: z3.Then("simplify", "qe-light", "qe", "smt", ctx=context).solver(),
}


def solve(script: str, configuration: str, seconds: float) -> dict[str, object]:
    context = z3.Context()
    solver = SOLVERS[configuration](context, "QF_LIA" if "(set-logic QF_LIA)" in script else "LIA")
    solver.set("timeout", round(seconds * 1000))
    solver.add(z3.parse_smt2_string(script, ctx=context))
    start = time.perf_counter()
    answer = solver.check()
    return {"answer": str(answer), "micros": (time.perf_counter() - start) * 1e6}


if __name__ == "__main__":
    request = json.load(sys.stdin)
    json.dump([solve(script, request["configuration"], request["seconds"]) for script in request["scripts"]], sys.stdout)
