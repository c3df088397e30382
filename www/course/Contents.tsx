/** The first page of the course: its lessons, the student's progress, and a teacher's way in. */

import { useState } from "preact/hooks";
import { engines } from "../explorer/views";
import { pickFile, readText, saveFile } from "../state/files";
import type { Session } from "../state/session";
import { Icon } from "../ui/Icon";
import { Popover } from "../ui/Popover";
import { counted } from "../ui/words";
import { CATALOGUE } from "./catalogue";
import { useArrival } from "./LessonPage";
import { readLesson } from "./lesson";
import { lessonLink } from "./links";
import { Inline } from "./Markdown";
import { merged, readProgress, writeProgress } from "./progress";
import template from "./template.md?raw";
import { solvedIn, useProgress } from "./useProgress";

interface Props {
  session: Session;
  onFile: (file: File | undefined) => void;
  onWrite: (text: string) => void;
}

function Keeping() {
  const progress = useProgress();
  const [message, setMessage] = useState("");
  async function bring() {
    const file = await pickFile(".json");
    const outcome = file && (await readText(engines.views, file));
    if (outcome?.kind === "failed") setMessage(outcome.message);
    if (outcome?.kind !== "done") return;
    const found = readProgress(outcome.value);
    if (typeof found === "string") return setMessage(`“${file?.name}” was not imported. ${found}`);
    progress.replace(merged(progress.attempts, found));
    setMessage(
      `Imported ${counted([...found.values()].filter(({ solved }) => solved).length, "solved exercise")}.`,
    );
  }
  return (
    <section class="stack tight">
      <h2>Your progress</h2>
      <p class="muted">
        {progress.isSaved ? "It is kept in this browser." : "This browser does not let it be stored."} Export
        it to hand it in, or to go on elsewhere.
      </p>
      <div class="row keeping">
        <button
          type="button"
          class="button"
          onClick={() =>
            saveFile("heapfold-progress.json", writeProgress(progress.attempts), "application/json")
          }
        >
          Export progress
        </button>
        <button type="button" class="button" onClick={bring}>
          Import progress
        </button>
        <Popover label="Start again" class="button">
          {(close) => (
            <>
              <p>This erases your answers in every lesson.</p>
              <button
                type="button"
                class="button"
                onClick={() => {
                  progress.replace(new Map());
                  setMessage("Your progress was erased.");
                  close();
                }}
              >
                Erase my progress
              </button>
            </>
          )}
        </Popover>
      </div>
      <p aria-live="polite">{message}</p>
    </section>
  );
}

function Teaching({ session, onFile, onWrite }: Props) {
  const drafts = session.drafts().filter(({ lessonText }) => lessonText !== "");
  return (
    <section class="stack tight">
      <h2>For teachers</h2>
      <p class="muted">A lesson is a Markdown file. Write your own, and give it to your class with Share.</p>
      <div class="row">
        <button type="button" class="button" onClick={() => onWrite(template)}>
          Write a lesson
        </button>
        <button
          type="button"
          class="button"
          onClick={async () => onFile(await pickFile(".md,.markdown,.txt"))}
        >
          Open a lesson file
        </button>
      </div>
      {drafts.map((draft) => (
        <p>
          <button type="button" class="link" onClick={() => session.restore(draft)}>
            Your draft: {readLesson(draft.lessonText).title}
          </button>
        </p>
      ))}
    </section>
  );
}

export function Contents(props: Props) {
  useProgress();
  const heading = useArrival();
  const { embed } = props.session.state.settings;
  const rows = CATALOGUE.map(({ name, lesson }) => ({
    name,
    lesson,
    solved: solvedIn(lesson),
    total: lesson.exercises.length,
  }));
  const sum = (field: "solved" | "total") => rows.reduce((count, row) => count + row[field], 0);
  const next = rows.find(({ solved, total }) => solved < total);
  return (
    <>
      <header class="stack tight">
        <h1 ref={heading} tabIndex={-1}>
          Separation logic, by doing it
        </h1>
        <p class="lead">
          From one memory cell to a decision procedure, in {rows.length} short lessons. You need some C, and
          to have met “and”, “or” and “there is” in logic.
        </p>
      </header>
      <div class="row">
        {next && (
          <a class="button primary" href={lessonLink(next.name, embed)}>
            {sum("solved") === 0
              ? "Start the first lesson"
              : `Continue with lesson ${rows.indexOf(next) + 1}`}
          </a>
        )}
        <span class="muted">
          {sum("solved")} of {sum("total")} exercises solved
        </span>
      </div>
      <ol class="plain card syllabus">
        {rows.map(({ name, lesson, solved, total }, index) => (
          <li>
            <a href={lessonLink(name, embed)} class={solved === total ? "tone-valid" : undefined}>
              <span class="syllabus-number">{solved === total ? <Icon name="valid" /> : index + 1}</span>
              <strong>
                <Inline text={lesson.title} />
              </strong>
              <span class="tag">
                {solved} of {total}
                <span class="unseen"> solved.</span>
              </span>
              <span class="muted">
                <Inline text={lesson.summary} />
              </span>
            </a>
          </li>
        ))}
      </ol>
      <Keeping />
      {!embed && <Teaching {...props} />}
    </>
  );
}
