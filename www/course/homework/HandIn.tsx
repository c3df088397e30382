/** The foot of a homework sheet: the student's name, and the one file that they hand in. */

import { useState } from "preact/hooks";
import { pickFile, saveFile } from "../../state/files";
import { counted } from "../../ui/words";
import type { Lesson } from "../lesson";
import { fileNameOf } from "../links";
import { homeworkAnswers } from "../progress";
import { keyOf, useProgress } from "../useProgress";
import { MOST_ANSWER_BYTES, MOST_NAME_CHARACTERS, writeAnswers } from "./answers";
import { collect, readPapers } from "./collecting";

/** The name and the number are kept as the answer to a question of their own. */
const WHO = "Who are you?";

export function HandIn({ lesson }: { lesson: Lesson }) {
  const store = useProgress(homeworkAnswers);
  const [message, setMessage] = useState("");
  const answerTo = (question: string) => store.attempts.get(keyOf(lesson, question))?.answer ?? [];
  const note = (question: string, answer: readonly string[]) =>
    store.note(keyOf(lesson, question), lesson.title, { answer });
  const [student = "", id = ""] = answerTo(WHO);
  const answers = new Map(lesson.exercises.map(({ question }) => [question, answerTo(question)]));
  const missing = [...answers.values()].flatMap((answer, at) => (answer.join("").trim() ? [] : at + 1));

  function save(event: Event) {
    event.preventDefault();
    if (student.trim() === "") return setMessage("Type your name first.");
    const file = new Blob([writeAnswers({ sheet: lesson.title, student, id, answers })]);
    if (file.size > MOST_ANSWER_BYTES)
      return setMessage("Your answers are past the limit of 256 KiB. Shorten one.");
    const name = fileNameOf(`${lesson.title.slice(0, 40)} ${student}`, "json");
    saveFile(name, file, "application/json");
    setMessage(`Saved as “${name}”. Nothing has been sent: hand that file in as your teacher asks.`);
  }
  async function load() {
    const file = await pickFile(".json");
    if (!file) return;
    const { papers, refused } = collect(lesson, await readPapers(file));
    const [paper] = papers;
    if (!paper) return setMessage(`“${file.name}” was not loaded. ${refused[0]?.reason}`);
    const given = [...paper.answers].filter(
      ([question, answer]) => answers.has(question) && answer.length > 0,
    );
    const differs = ([question, answer]: (typeof given)[number]) =>
      answerTo(question).length > 0 && answerTo(question).join(";") !== answer.join(";");
    const lost = given.filter(differs).length;
    if (lost > 0 && !confirm(`Replace ${counted(lost, "answer")} on this page with the file's?`)) return;
    for (const [question, answer] of given) note(question, answer);
    note(WHO, [paper.student, paper.id]);
    setMessage(`Loaded ${counted(given.length, "answer")}.`);
  }
  const field = (label: string, at: number) => (
    <label class="stack tight">
      {label}
      <input
        class="field"
        maxLength={MOST_NAME_CHARACTERS}
        autocomplete={at === 0 ? "name" : "off"}
        value={[student, id][at]}
        onInput={(event) => note(WHO, [student, id].with(at, event.currentTarget.value))}
      />
    </label>
  );
  return (
    <form class="card padded stack panel on-screen" aria-label="Hand in" onSubmit={save}>
      <h2>Hand in</h2>
      <p>
        You have answered {answers.size - missing.length} of {answers.size}.{" "}
        {missing.length > 0 && missing.length < answers.size && `Still to do: ${missing.join(", ")}. `}
        {store.isSaved
          ? "Your answers are kept in this browser as you go."
          : "This browser cannot store your answers, so save them before you leave."}
      </p>
      <div class="who">
        {field("Your name", 0)}
        {field("Student number, if you have one", 1)}
      </div>
      <div class="row">
        <button type="submit" class="button primary">
          Save my answers
        </button>
        <button type="button" class="button" onClick={load}>
          Load saved answers
        </button>
      </div>
      <p aria-live="polite">{message}</p>
    </form>
  );
}
