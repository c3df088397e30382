/** The verdict of a check in words: what it means, and which method and solver gave it. */

import type { ComponentChildren } from "preact";
import { Prose } from "../../math/Maths";
import { duration, sentence } from "../../ui/words";
import type { Form, Problem } from "../views";
import { Status } from "./Status";
import type { Reply } from "./solvers";
import type { Check, Run } from "./useCheck";

/** How a view words its answers. */
export interface Wording {
  valid: ComponentChildren;
  invalid: ComponentChildren;
  empty: string;
}

const ENTAILMENTS: Wording = {
  valid: "Whenever the left side holds, so does the right.",
  invalid: "There is a heap on which the left side holds and the right does not.",
  empty: "The text holds no entailment yet. Type one, or choose an example.",
};

const FORMULAS = {
  valid:
    "There are states in which this formula holds. To ask whether it entails another, write ⊢ between them.",
  invalid: "This formula holds in no state.",
};

/** What a verdict of valid or invalid means for a text of this form. */
function meaningOf(
  verdict: "valid" | "invalid",
  { backwards }: Reply,
  form: Form | undefined,
  wording: Wording,
) {
  if (form?.question === "formula") return FORMULAS[verdict];
  const [holds, fails] = backwards ? ["right", "left"] : ["left", "right"];
  const isEquivalence = form?.question === "equivalence";
  const equivalences = {
    valid: "The two sides hold in the same states.",
    invalid: `It fails from ${holds} to ${fails}: there is a heap on which the ${holds} side holds and the ${fails} does not.`,
  };
  const laws = {
    valid: " That is so whatever the assertion variables stand for.",
    invalid: " The assertion variables stand for the formulas below.",
  };
  return [(isEquivalence ? equivalences : wording)[verdict], form?.logic === "law" && laws[verdict]];
}

const METHODS = { auto: undefined, translation: "the translation P", direct: "the direct method" };

/** What the verdict rests on, and why it is not P's. */
function Remarks({ reply: { checked, overruled, handover, ofProof } }: { reply: Reply }) {
  return (
    <>
      {handover && ` ${sentence(handover)}`}
      {ofProof && " heapfold's own search found the proof, and z3 confirmed it."}
      {overruled && " z3 took it for valid, but checking that turned up a countermodel."}
      {checked && <span class="status-checked"> The proof has been checked.</span>}
      {checked === false && (
        <strong> Not checked: no proof was confirmed in time, so this rests on the solver alone.</strong>
      )}
    </>
  );
}

function Credit({ runs, reply }: Pick<Check, "runs" | "reply">) {
  const method = reply?.method && METHODS[reply.method];
  const verb = reply?.verdict === "unknown" ? "Tried" : "Decided";
  const remarks = reply && <Remarks reply={reply} />;
  const [only, other] = runs as [Run, Run?];
  if (!other) {
    const time = reply?.millis === undefined ? "" : `, in ${duration(reply.millis)}`;
    if (!reply) return <span class="status-detail">{only.solver} is at work.</span>;
    return (
      <span class="status-detail">
        {verb} {method && `by ${method} `}with {only.solver}
        {time}.{remarks}
      </span>
    );
  }
  return (
    <span class="status-detail row">
      {method && (
        <span>
          {`${verb} by ${method}.`}
          {remarks}{" "}
        </span>
      )}
      {runs.map(({ solver, reply }) => (
        <span class="status-run">
          <strong>{solver}:</strong> {reply?.verdict ?? "at work"}
          {reply?.millis !== undefined && `, ${duration(reply.millis)}`}
          {reply?.verdict === "unknown" && reply.reason && <Prose typed text={` (${reply.reason})`} />}{" "}
        </span>
      ))}
    </span>
  );
}

function placeOf(text: string, { from }: Problem): string {
  const lines = text.slice(0, from).split("\n");
  return `Line ${lines.length}, column ${[...(lines.at(-1) ?? "")].length + 1}`;
}

export function Verdict({
  check,
  live,
  wording = ENTAILMENTS,
}: {
  check: Check;
  live?: boolean;
  wording?: Wording;
}) {
  const { entries, failure, reply, runs, progress } = check;
  const entry = entries?.[check.index];
  const solvers = runs.map((run) => run.solver).join(" or ");
  const stuck = failure !== undefined || (reply?.verdict === "unknown" && reply.millis === undefined);
  const actions = (check.busy || stuck) && (
    <button
      type="button"
      class={check.busy ? "button late" : "button"}
      onClick={check.busy ? check.cancel : check.retry}
    >
      {check.busy ? "Cancel" : "Check again"}
    </button>
  );

  if (failure !== undefined || entry?.problem) {
    return (
      <Status kind="error" live={live} actions={actions}>
        <Prose typed text={sentence(entry?.problem?.message ?? failure ?? "")} />{" "}
        <span class="status-detail">
          {entry?.problem && `${placeOf(check.text, entry.problem)}. `}It was not given to {solvers}.
        </span>
      </Status>
    );
  }
  if (entries?.length === 0) {
    return <Status live={live}>{wording.empty}</Status>;
  }
  const surprise =
    entry?.expected &&
    entry.form?.question !== "formula" &&
    reply &&
    reply.verdict !== "unknown" &&
    reply.verdict !== entry.expected;
  return (
    <Status kind={reply?.verdict ?? "waiting"} form={entry?.form} live={live} actions={actions}>
      {reply &&
        (reply.verdict === "unknown" ? (
          <Prose typed text={sentence(reply.reason ?? "")} />
        ) : (
          meaningOf(reply.verdict, reply, entry?.form, wording)
        ))}{" "}
      {surprise && <strong>The RESULT comment expects the opposite. </strong>}
      {progress === undefined ? (
        <Credit runs={runs} reply={reply} />
      ) : (
        <label class="status-detail row">
          Fetching z3, once only <progress value={progress} />
        </label>
      )}
    </Status>
  );
}
