/** The first page of the course: its lessons, the student's progress, and a teacher's way in. */

import { useRef, useState } from "preact/hooks";
import { Documents } from "../documents/Documents";
import { engines } from "../explorer/views";
import { pickFile, readText, saveFile } from "../state/files";
import type { Session } from "../state/session";
import { Icon } from "../ui/Icon";
import { Popover } from "../ui/Popover";
import { counted } from "../ui/words";
import { CATALOGUE, TRACKS } from "./catalogue";
import { useArrival } from "./LessonPage";
import { lessonLink } from "./links";
import { Inline } from "./Markdown";
import { merged, readProgress, writeProgress } from "./progress";
import { solvedIn, useProgress } from "./useProgress";
import template from "./writing/template.md?raw";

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
        it to go on elsewhere.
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
  return (
    <section class="stack tight">
      <h2>For teachers</h2>
      <p class="muted">
        A lesson is a Markdown file. Write your own, set it as homework, and mark the whole class here. A
        student who was given a file opens it here too.
      </p>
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
        <a class="button" href="#marking=on">
          Mark homework
        </a>
      </div>
      <Documents session={session} lessons />
    </section>
  );
}

function Syllabus({ entries, embed }: { entries: typeof CATALOGUE; embed: boolean }) {
  return (
    <ol class="plain card syllabus">
      {entries.map(({ name, lesson }, index) => {
        const [solved, total] = [solvedIn(lesson), lesson.exercises.length];
        return (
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
        );
      })}
    </ol>
  );
}

export function Contents(props: Props) {
  useProgress();
  const heading = useArrival();
  const teaching = useRef<HTMLDivElement>(null);
  const { embed } = props.session.state.settings;
  const solved = CATALOGUE.reduce((count, { lesson }) => count + solvedIn(lesson), 0);
  const total = CATALOGUE.reduce((count, { lesson }) => count + lesson.exercises.length, 0);
  const next = CATALOGUE.find(({ lesson }) => solvedIn(lesson) < lesson.exercises.length);
  function toTeaching() {
    teaching.current?.scrollIntoView();
    teaching.current?.querySelector("button")?.focus();
  }
  return (
    <>
      <header class="stack tight">
        <h1 ref={heading} tabIndex={-1}>
          Separation logic, by doing it
        </h1>
        <p class="lead">
          {CATALOGUE.length} short lessons in two tracks. The checker marks what your answer means, and draws
          why it is wrong.
        </p>
      </header>
      <div class="row spread">
        <div class="row">
          {next && (
            <a class="button primary" href={lessonLink(next.name, embed)}>
              {solved === 0 ? "Start the first lesson" : "Continue"}
            </a>
          )}
          <span class="muted">
            {solved} of {total} exercises solved
          </span>
        </div>
        {!embed && (
          <button type="button" class="link" onClick={toTeaching}>
            For teachers
          </button>
        )}
      </div>
      {TRACKS.map(({ title, summary, entries }) => (
        <section class="stack tight">
          <h2>{title}</h2>
          <p class="muted">
            <Inline text={summary} />
          </p>
          <Syllabus {...{ entries, embed }} />
        </section>
      ))}
      <Keeping />
      <div ref={teaching}>{!embed && <Teaching {...props} />}</div>
    </>
  );
}
