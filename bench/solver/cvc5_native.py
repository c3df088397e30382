"""Times cvc5's own separation logic on entailments: one JSON request on standard input, one JSON list on standard output.

An entailment is in plain ASCII. One with an array, a quantifier or a `_` is outside cvc5's logic, and gets null. Addresses and
values are integers, nil is 0, and each cell says that its address is positive and its value natural. Only `checkSat` is
timed, on one thread, in a process of its own, which may crash.
"""

import json
import multiprocessing
import re
import sys
import time

import cvc5

TOKEN = re.compile(r"\|-|<=>|=>|->|-\*|!=|<=|>=|\w+|\S")
RELATIONS = {"=": "=", "!=": "distinct", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
# From the loosest. All of them may group to the right.
LEVELS = [{"<=>": "="}, {"=>": "=>", "-*": "wand"}, {"|": "or"}, {"&": "and"}, {"*": "sep"}]
CONSTANTS = {"true": "true", "false": "false", "emp": "sep.emp"}


class Reader:
    def __init__(self, text: str):
        self.tokens = [*TOKEN.findall(text), ""]
        self.names: set[str] = set()

    def take(self, *wanted: str) -> str | None:
        return self.tokens.pop(0) if self.tokens[0] in wanted else None

    def formula(self, level: int = 0) -> str:
        if level == len(LEVELS):
            return self.operand()
        left = self.formula(level + 1)
        operator = self.take(*LEVELS[level])
        return f"({LEVELS[level][operator]} {left} {self.formula(level)})" if operator else left

    def operand(self) -> str:
        if self.take("!"):
            return f"(not {self.operand()})"
        if constant := self.take(*CONSTANTS):
            return CONSTANTS[constant]
        if self.take("("):
            inner = self.formula()
            assert self.take(")"), self.tokens
            return inner
        left = self.term()
        if relation := self.take(*RELATIONS):
            return f"({RELATIONS[relation]} {left} {self.term()})"
        assert self.take("->"), self.tokens
        cells = []
        while not cells or self.take(","):
            address, value = f"(+ {left} {len(cells)})", self.term()
            cells.append(f"(and (pto {address} {value}) (< 0 {address}) (<= 0 {value}))")
        return cells[0] if len(cells) == 1 else f"(sep {' '.join(cells)})"

    def term(self) -> str:
        term = self.factor()
        while sign := self.take("+", "-"):
            term = f"({sign} {term} {self.factor()})"
        return term

    def factor(self) -> str:
        word = self.tokens.pop(0)
        if word == "nil" or word.isdigit():
            return "0" if word == "nil" else word
        assert word.isidentifier(), word
        self.names.add(word)
        return word


def script(entailment: str) -> str | None:
    if re.search(r"\b(_|Array|Ex|All)\b", entailment):
        return None
    reader = Reader(entailment)
    left = reader.formula()
    assert reader.take("|-"), entailment
    right = reader.formula()
    assert reader.tokens == [""], entailment
    declarations = "".join(f"(declare-const {name} Int) (assert (<= 0 {name}))" for name in sorted(reader.names))
    heap = "(set-logic QF_ALL) (declare-heap (Int Int)) (assert (= (as sep.nil Int) 0))"
    return f"{heap} {declarations} (assert {left}) (assert (not {right}))"


def solve(text: str, seconds: float, pipe) -> None:
    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    solver.setOption("incremental", "false")
    solver.setOption("tlimit-per", str(round(seconds * 1000)))
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "entailment")
    while not (command := parser.nextCommand()).isNull():
        command.invoke(solver, symbols)
    start = time.perf_counter()
    result = solver.checkSat()
    answer = "sat" if result.isSat() else "unsat" if result.isUnsat() else "unknown"
    pipe.send({"answer": answer, "micros": (time.perf_counter() - start) * 1e6})


def answer(entailment: str, seconds: float) -> dict[str, object] | None:
    text = script(entailment)
    if text is None:
        return None
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.Process(target=solve, args=(text, seconds, theirs))
    process.start()
    process.join(seconds + 2)
    process.kill()
    return ours.recv() if ours.poll() else {"answer": "unknown", "micros": seconds * 1e6}


if __name__ == "__main__":
    request = json.load(sys.stdin)
    json.dump([answer(entailment, request["seconds"]) for entailment in request["entailments"]], sys.stdout)
