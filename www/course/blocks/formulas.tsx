/** The ways to answer with formulas: in the holes of an entailment or a program, alone, or one for each variable. */

import { Maths } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { useAnswer } from "../../ui/useAnswer";
import { asking } from "../checker";
import { Listing } from "../Markdown";
import { HOLE, pretty, splitDefinitions, toInstances, withoutComments } from "../notation";
import { type AnswerProps, Checked } from "./answers";
import { Pictures, Statement } from "./statements";

const TYPING = (
  <>
    Type as in the examples: <code>{"-> * & | ! != <="}</code> <code>Ex v.</code>
  </>
);

interface FieldProps {
  label: string;
  value: string;
  /** In characters. It grows with what is typed. */
  least: number;
  onValue: (value: string) => void;
}

function FormulaField({ label, value, least, onValue }: FieldProps) {
  return (
    <input
      class="field formula"
      aria-label={label}
      placeholder="?"
      autocomplete="off"
      autocapitalize="off"
      // In lower case it would set the boolean property, which any string turns on.
      autoCorrect="off"
      spellcheck={false}
      style={{ width: `${Math.max(least, value.length + 3)}ch` }}
      value={value}
      onInput={(event) => onValue(event.currentTarget.value)}
    />
  );
}

/** The answer with one part for each hole, and the field of each. */
function holesOf({ answer, onAnswer }: AnswerProps, count: number, least: number) {
  const fillings = Array.from({ length: count }, (_, at) => answer[at] ?? "");
  const fields = fillings.map((value, at) => (
    <FormulaField
      {...{ value, least }}
      label={count === 1 ? "The hole" : `Hole ${at + 1}`}
      onValue={(typed) => onAnswer(fillings.with(at, typed), false)}
    />
  ));
  return { fields, check: () => onAnswer(fillings, true) };
}

/** An array that opens right before a hole, and stays on its line. */
const OPENING = /\w+\($/;

export function HoleAnswer(props: AnswerProps) {
  const { subject, kind } = props.exercise;
  const text = withoutComments(subject.text);
  const [definitions, rest] = splitDefinitions(text);
  const parts = pretty(rest).split(HOLE);
  if (HOLE.test(definitions)) return <CodeAnswer {...props} />;
  const { fields, check } = holesOf(props, parts.length - 1, kind === "frame" ? 16 : 7);
  return (
    <Checked onCheck={check} note={TYPING} isSilent={props.isSilent}>
      {definitions && <Listing text={definitions} />}
      <p class="holes">
        {fields.map((field, at) => (
          <>
            <Maths class="statement" text={parts[at]?.replace(OPENING, "") ?? ""} />
            <span class="hole">
              <Maths class="statement" text={parts[at]?.match(OPENING)?.[0] ?? ""} />
              {field}
            </span>
          </>
        ))}
        <Maths class="statement" text={parts.at(-1) ?? ""} />
      </p>
    </Checked>
  );
}

/** The lines are numbered, since a failing run speaks of them. */
export function CodeAnswer(props: AnswerProps) {
  const { subject, isProgram } = props.exercise;
  const lines = subject.text.split("\n").map((line) => line.replace(/\s*\/\/.*/, "").split(HOLE));
  const { fields, check } = holesOf(props, lines.flat().length - lines.length, 18);
  const next = fields.values();
  return (
    <Checked onCheck={check} note={TYPING} isSilent={props.isSilent}>
      <Pictures exercise={props.exercise} />
      <ol class={`listing code-holes ${isProgram ? "numbered" : ""}`}>
        {lines.map((parts) => (
          <li>{parts.flatMap((part, at) => (at > 0 ? [next.next().value, part] : part))}</li>
        ))}
      </ol>
    </Checked>
  );
}

export function DescriptionAnswer({ exercise, answer: [value = ""], onAnswer, isSilent }: AnswerProps) {
  return (
    <Checked onCheck={() => onAnswer([value], true)} note={TYPING} isSilent={isSilent}>
      <Statement exercise={exercise} />
      <p>
        <FormulaField
          label="Your assertion"
          value={value}
          least={30}
          onValue={(typed) => onAnswer([typed], false)}
        />
      </p>
    </Checked>
  );
}

export function LawAnswer({ exercise, answer, onAnswer, isSilent }: AnswerProps) {
  const asked = useAnswer(exercise.question, (signal) =>
    asking(signal)("course_variables", exercise.subject),
  );
  const instances = toInstances(answer);
  function type(name: string, formula: string) {
    const typed = [...new Map(instances).set(name, formula)].filter(([, text]) => text !== "");
    onAnswer(
      typed.map((pair) => pair.join(" := ")),
      false,
    );
  }
  return (
    <Checked onCheck={() => onAnswer(answer, true)} note={TYPING} isSilent={isSilent}>
      <Statement exercise={exercise} />
      <Awaited asked={asked}>
        {(names) =>
          names.map((name) => (
            <p class="hole instance">
              <Maths class="statement" text={`${name} :=`} />
              <FormulaField
                label={`Formula for ${name}`}
                value={instances.get(name) ?? ""}
                least={18}
                onValue={(formula) => type(name, formula)}
              />
            </p>
          ))
        }
      </Awaited>
    </Checked>
  );
}
