/** The marks of a class: a table by student and exercise, what is left for the teacher, and the commonest mistakes. */

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Prose } from "../../math/Maths";
import { saveFile } from "../../state/files";
import { usePage } from "../../ui/Pager";
import { Scroller } from "../../ui/Scroller";
import { counted, sentence } from "../../ui/words";
import { askOf } from "../blocks/kinds";
import { type Lesson, sumOfPoints } from "../lesson";
import { fileNameOf } from "../links";
import { Inline } from "../Markdown";
import { answersCsv, marksCsv } from "./csv";
import { commonestWrong, pointsFor, type Result, type Row } from "./results";

const STUDENTS_AT_A_TIME = 50;
const MOST_WRONG = 3;
const MOST_CHARACTERS = 400;

const OUTCOMES = {
  right: { tone: "valid", word: "right" },
  wrong: { tone: "invalid", word: "wrong" },
  blank: { tone: "plain", word: "no answer" },
  open: { tone: "unknown", word: "left for you" },
};

interface Props {
  lesson: Lesson;
  rows: Row[];
}

const nameIn = ({ student, file }: Row) => student || file;
const clipped = (text: string) =>
  text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;

function Given({ result: { answer, message } }: { result: Result }) {
  return (
    <>
      {answer.length > 0 && <code>{clipped(answer.join("; "))}</code>}
      {answer.length > 0 && <br />}
      <span class="muted">
        <Prose text={sentence(clipped(message))} />
      </span>
    </>
  );
}

function Student({ row }: { row: Row }) {
  const card = useRef<HTMLElement>(null);
  useLayoutEffect(() => card.current?.focus(), [row]);
  return (
    <section ref={card} tabIndex={-1} class="card padded stack tight" aria-label="The answers of one student">
      <h3>{nameIn(row)}</h3>
      <p class="small muted">{[row.id, row.file].filter(Boolean).join(" · ")}</p>
      <ol class="given">
        {row.results.map((result) => (
          <li>
            <span class={`tag tone-${OUTCOMES[result.outcome].tone}`}>{OUTCOMES[result.outcome].word}</span>{" "}
            {result.outcome !== "blank" && <Given result={result} />}
          </li>
        ))}
      </ol>
    </section>
  );
}

function Table({ lesson: { exercises }, rows }: Props) {
  const [shown, pager] = usePage("students", rows, STUDENTS_AT_A_TIME);
  const [chosen, setChosen] = useState<Row>();
  return (
    <>
      <Scroller label="Marks" class="card">
        <table class="marks">
          <thead>
            <tr>
              <th scope="col">Student</th>
              <th scope="col">Total of {sumOfPoints(exercises)}</th>
              {exercises.map((_, at) => (
                <th scope="col">
                  <span class="unseen">Exercise </span>
                  {at + 1}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr>
                <th scope="row">
                  <button type="button" class="link" onClick={() => setChosen({ ...row })}>
                    {nameIn(row)}
                  </button>
                  {row.notes.length > 0 && <span class="small muted">{row.notes.join(" ")}</span>}
                </th>
                <td>
                  <strong>{row.total}</strong>
                </td>
                {row.results.map((result, at) => (
                  <td class={`tone-${OUTCOMES[result.outcome].tone}`} title={OUTCOMES[result.outcome].word}>
                    {result.outcome === "blank" ? "–" : (pointsFor(result, exercises[at]) ?? "?")}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <p class="small muted">
        A dash is no answer, and “?” is left for you. Choose a name to see the answers.
      </p>
      {pager}
      {chosen && <Student row={chosen} />}
    </>
  );
}

function LeftOpen({ rows }: Pick<Props, "rows">) {
  const open = rows.flatMap((row) =>
    row.results.flatMap((result, at) => (result.outcome === "open" ? { row, result, at } : [])),
  );
  const [shown, pager] = usePage("open answers", open, 10);
  if (open.length === 0) return null;
  return (
    <section class="stack tight">
      <h2>Left for you</h2>
      <p>
        The checker did not decide {counted(open.length, "answer")}. Such an answer is not in the total, and
        its cell of the CSV is empty for you to fill. A longer time limit may settle it.
      </p>
      <ul class="given">
        {shown.map(({ row, result, at }) => (
          <li>
            {nameIn(row)}, exercise {at + 1}: <Given result={result} />
          </li>
        ))}
      </ul>
      {pager}
    </section>
  );
}

export function ResultsView({ lesson, rows }: Props) {
  const save = (label: string, what: string, write: typeof marksCsv, look = "") => (
    <button
      type="button"
      class={`button ${look}`}
      onClick={() =>
        saveFile(fileNameOf(`${lesson.title} ${what}`, "csv"), write(lesson, rows), "text/csv;charset=utf-8")
      }
    >
      {label}
    </button>
  );
  return (
    <>
      <section class="stack tight">
        <div class="row spread">
          <h2>{counted(rows.length, "file")} marked</h2>
          <div class="row">
            {save("Save the marks as CSV", "marks", marksCsv, "primary")}
            {save("Save every answer as CSV", "answers", answersCsv)}
          </div>
        </div>
        <Table {...{ lesson, rows }} />
      </section>
      <LeftOpen rows={rows} />
      <section class="stack">
        <h2>The commonest wrong answers</h2>
        {lesson.exercises.map((exercise, at) => {
          const wrong = commonestWrong(rows, at).slice(0, MOST_WRONG);
          const right = rows.filter(({ results }) => results[at]?.outcome === "right").length;
          return (
            <div class="stack tight">
              <h3>
                Exercise {at + 1}: {right} of {rows.length} right
              </h3>
              <p class="small muted">
                <Inline text={askOf(exercise)} />
              </p>
              {wrong.length > 0 && (
                <ul class="given">
                  {wrong.map((result) => (
                    <li>
                      <strong>{result.count} ×</strong> <Given result={result} />
                    </li>
                  ))}
                </ul>
              )}
            </div>
          );
        })}
      </section>
    </>
  );
}
