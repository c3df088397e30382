/** The page on which a teacher drops a lesson and the files of a class. Nothing leaves the browser. */

import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { Engine } from "../../engine/engine";
import { engines } from "../../explorer/views";
import { loadDocuments, nameOf } from "../../state/documents";
import { onFileDropped, pickFile, pickFiles, readText } from "../../state/files";
import { useAnswer } from "../../ui/useAnswer";
import { counted, grouped, sentence } from "../../ui/words";
import { SECONDS } from "../block";
import { asking } from "../checker";
import { useArrival } from "../LessonPage";
import { type Lesson, readLesson, sumOfPoints } from "../lesson";
import { lessonLink } from "../links";
import { Inline } from "../Markdown";
import { type Accepted, collect, type Paper, type Refused, readPapers, unfitness } from "./collecting";
import { ResultsView } from "./ResultsView";
import { markClass } from "./results";
import "./marking.css";

const LESSON_FILES = ".md,.markdown,.txt";
const TIME_LIMITS = [1, SECONDS, 60];

/** Each starts its worker when it is first asked. */
const workers = Array.from({ length: Math.min(4, navigator.hardwareConcurrency || 2) }, () => new Engine());

interface Props {
  /** The lesson's Markdown, or empty. */
  text: string;
  onText: (text: string) => void;
}

/** A bar that moves in hundredths, so that thousands of answers do not draw it thousands of times. */
function Run({ lesson, papers, seconds }: { lesson: Lesson; papers: Accepted[]; seconds: number }) {
  const [percent, setPercent] = useState(0);
  const key = useMemo(() => String(Math.random()), [lesson, papers, seconds]);
  const { value, error, cancel, retry } = useAnswer(key, (signal) => {
    setPercent(0);
    const onProgress = (done: number, total: number) => setPercent(Math.floor((100 * done) / total));
    const asks = workers.map((worker) => asking(signal, worker));
    return markClass(asks, lesson, papers, { seconds, signal, onProgress });
  });
  if (value) return <ResultsView lesson={lesson} rows={value} />;
  return (
    <div class="row marking-progress">
      {error === undefined ? (
        <label>
          Marking {counted(papers.length, "file")}… <progress max={100} value={percent} />
        </label>
      ) : (
        <span role="alert">Marking has stopped. {sentence(error)}</span>
      )}
      <button type="button" class="button" onClick={cancel ?? retry}>
        {error === undefined ? "Cancel" : "Mark again"}
      </button>
    </div>
  );
}

function NotMarked({ refused }: { refused: Refused[] }) {
  if (refused.length === 0) return null;
  return (
    <section class="note tone-unknown stack tight" aria-label="Files that are not marked">
      <strong>{counted(refused.length, "file is", "files are")} not marked</strong>
      <ul>
        {refused.map(({ file, reason }) => (
          <li>
            <code>{file}</code>: {reason}
          </li>
        ))}
      </ul>
    </section>
  );
}

export function Marking({ text, onText }: Props) {
  const heading = useArrival();
  const [files, setFiles] = useState<(Paper | Refused)[]>([]);
  const [trouble, setTrouble] = useState<string>();
  const [seconds, setSeconds] = useState(SECONDS);
  const lesson = useMemo(() => (text ? readLesson(text) : undefined), [text]);
  const unfit = lesson && unfitness(lesson);
  const collected = useMemo(() => (lesson && !unfit ? collect(lesson, files) : undefined), [lesson, files]);
  const own = useMemo(
    () =>
      loadDocuments().filter(
        ({ settings, deleted }) => !deleted && settings.lessonText.includes("solution:"),
      ),
    [],
  );

  async function takeLesson(file: File | undefined) {
    const outcome = file && (await readText(engines.views, file));
    if (outcome?.kind === "failed") setTrouble(outcome.message);
    if (outcome?.kind === "done") onText(outcome.value);
  }
  /** A lesson among the files is taken only if there is none yet and no other, since a student may hand one in. */
  async function take(dropped: File[]) {
    const lessons = dropped.filter(({ name }) => (!lesson || unfit) && /\.(?:md|markdown)$/i.test(name));
    const chosen = lessons.length === 1 ? lessons[0] : undefined;
    setTrouble(
      lessons.length > 1 ? "Several of these files could be the lesson. Choose it below." : undefined,
    );
    const found = await Promise.all(dropped.filter((file) => file !== chosen).map(readPapers));
    setFiles((before) => [...before, ...found.flat()]);
    await takeLesson(chosen);
  }
  useLayoutEffect(() => onFileDropped((_, all) => take(all)), [lesson]);

  return (
    <>
      <p class="small muted">
        <a href={lessonLink(undefined, false)}>All lessons</a> · For teachers
      </p>
      <header class="stack tight">
        <h1 ref={heading} tabIndex={-1}>
          Mark homework
        </h1>
        <p class="lead">
          Drop your lesson and the students' files on this page. The checker marks every answer again, and
          nothing leaves your browser.
        </p>
      </header>
      {(trouble ?? unfit) && (
        <p class="note tone-unknown" role="alert">
          {trouble ?? unfit}
        </p>
      )}
      <div class="marking-inputs">
        <section class="card padded stack tight">
          <h2>1. Your lesson</h2>
          <p>
            {lesson ? (
              <>
                <Inline text={lesson.title} />: {counted(lesson.exercises.length, "exercise")},{" "}
                {counted(sumOfPoints(lesson.exercises), "point")}.
              </>
            ) : (
              "Your own copy, with the solutions."
            )}
          </p>
          <div class="row">
            <button
              type="button"
              class="button"
              onClick={async () => takeLesson(await pickFile(LESSON_FILES))}
            >
              Choose the lesson file
            </button>
            {own.length > 0 && (
              <select
                aria-label="A lesson in this browser"
                value={own.findIndex(({ settings }) => settings.lessonText === text)}
                onChange={({ currentTarget }) =>
                  onText(own[Number(currentTarget.value)]?.settings.lessonText ?? "")
                }
              >
                <option value={-1}>From this browser…</option>
                {own.map((document, at) => (
                  <option value={at}>{nameOf(document)}</option>
                ))}
              </select>
            )}
          </div>
        </section>
        <section class="card padded stack tight">
          <h2>2. The answers</h2>
          <p>
            {files.length > 0
              ? `${grouped(files.length)} so far.`
              : "Files of up to 256 KiB, or a zip of them."}
          </p>
          <div class="row">
            <button type="button" class="button" onClick={async () => take(await pickFiles(""))}>
              Add answer files
            </button>
            {files.length > 0 && (
              <button type="button" class="button" onClick={() => setFiles([])}>
                Remove all
              </button>
            )}
            <select
              aria-label="Time limit for each answer"
              value={seconds}
              onChange={({ currentTarget }) => setSeconds(Number(currentTarget.value))}
            >
              {TIME_LIMITS.map((limit) => (
                <option value={limit}>{limit} s for each answer</option>
              ))}
            </select>
          </div>
        </section>
      </div>
      <NotMarked refused={collected?.refused ?? files.filter((file) => "reason" in file)} />
      {lesson && collected && collected.papers.length > 0 && (
        <Run {...{ lesson, seconds }} papers={collected.papers} />
      )}
    </>
  );
}
