// Asks z3 one question in SMT-LIB, and reads its answer. It knows nothing of how z3 is run.
//
// An error does not stop an SMT-LIB script: z3 prints it and answers for what was left. So any error
// before the answer is a failure here, and never an answer.

export interface Z3Answer {
  readonly answer: "sat" | "unsat" | "unknown";
  /** After `sat`, the decimal value of each integer constant, by its name without bars. */
  readonly model: ReadonlyMap<string, string>;
  /** The time that z3 took, its start-up aside. */
  readonly millis: number;
  /** Why the answer is `unknown`. */
  readonly reason?: string;
}

/** Runs a script in a fresh context, and gives what it prints. */
export type Evaluate = (script: string) => Promise<string>;

type Expression = string | Expression[];

/**
 * No tactic always wins on quantifiers. Each gets an equal share of the time that is left.
 * `qe` is not among them: it answers `unsat` to some satisfiable formulas with remainders.
 */
const TACTICS = ["(check-sat)", "(check-sat-using qsat)"];

const TOKEN = /;[^\n]*|\|[^|]*\||"(?:[^"\\]|\\.)*"|[()]|[^\s()|";]+/g;

/** The commands that ask, rather than declare or assert. */
const QUESTION = /^(?:check-sat|get-|echo$|exit$)/;

/** The script without its questions and comments. */
function statements(script: string): string {
  const kept: string[] = [];
  let command: string[] = [];
  let depth = 0;
  for (const [token] of script.matchAll(TOKEN)) {
    if (token.startsWith(";")) continue;
    command.push(token);
    if (token === "(") depth++;
    if (token === ")") depth--;
    if (depth > 0) continue;
    if (!QUESTION.test(command[1] ?? "")) kept.push(command.join(" "));
    command = [];
  }
  return [...kept, ...command].join("\n");
}

function parse(text: string): Expression[] {
  const top: Expression[] = [];
  const open = [top];
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === "(") {
      const list: Expression[] = [];
      open.at(-1)?.push(list);
      open.push(list);
    } else if (token === ")") {
      open.pop();
    } else if (!token.startsWith(";")) {
      open.at(-1)?.push(token);
    }
  }
  return top;
}

/** The integer constants among `(define-fun name () Int value)`. */
function readModel(definitions: Expression[]): Map<string, string> {
  const model = new Map<string, string>();
  for (const definition of definitions) {
    const [keyword, name, parameters, , value] = definition;
    if (keyword !== "define-fun" || typeof name !== "string" || parameters?.length !== 0) continue;
    const decimal = Array.isArray(value) ? value.join("") : (value ?? "");
    if (/^-?\d+$/.test(decimal)) model.set(name.replace(/^\|(.*)\|$/s, "$1"), decimal);
  }
  return model;
}

/** Whether the script's assertions are satisfiable. Throws if z3 does not accept the script. */
export async function ask(evaluate: Evaluate, script: string, seconds: number): Promise<Z3Answer> {
  const body = statements(script);
  const tactics = /\( (?:forall|exists) /.test(body) ? TACTICS : TACTICS.slice(0, 1);
  const start = performance.now();
  const elapsed = () => performance.now() - start;
  let reason = "";
  for (const [index, tactic] of tactics.entries()) {
    const share = Math.max(1, Math.ceil((1000 * seconds - elapsed()) / (tactics.length - index)));
    const questions = `${tactic}\n(get-info :reason-unknown)\n(get-model)`;
    const printed = await evaluate(`(set-option :timeout ${share})\n${body}\n${questions}`);
    const [answer, why, model] = parse(printed);
    if (answer === "unsat") return { answer, model: new Map(), millis: elapsed() };
    if (answer === "sat" && Array.isArray(model) && model[0] !== "error") {
      return { answer, model: readModel(model), millis: elapsed() };
    }
    // A tactic that runs out of time can say so by an error, in place of `unknown`.
    const gaveUp = /^\(error "[^"]*\b(?:canceled|timeout)\b/.test(printed);
    if (answer !== "unknown" && !gaveUp) throw new Error(printed.trim().split("\n")[0]);
    reason = gaveUp ? "timeout" : String(why?.[1] ?? "");
  }
  const isLate = /timeout|canceled/.test(reason);
  reason = isLate ? "the time limit ran out" : `z3 gave up: ${reason.replaceAll('"', "")}`;
  return { answer: "unknown", model: new Map(), millis: elapsed(), reason };
}
