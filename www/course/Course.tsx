/** The Course view: its contents, one of its lessons, or a teacher's own. */

import { useLayoutEffect, useState } from "preact/hooks";
import type { ViewProps } from "../app/views";
import { engines } from "../explorer/views";
import { onFileDropped, readText } from "../state/files";
import { Contents } from "./Contents";
import { CATALOGUE } from "./catalogue";
import { LessonPage } from "./LessonPage";
import { lessonLink } from "./links";
import { Inline } from "./Markdown";
import { OwnLesson } from "./OwnLesson";
import "./course.css";

function Onward({ place, embed }: { place: number; embed: boolean }) {
  const [previous, next] = [CATALOGUE[place - 1], CATALOGUE[place + 1]];
  return (
    <nav class="onward" aria-label="Lessons">
      {previous && (
        <a class="card" href={lessonLink(previous.name, embed)}>
          <span class="label">Previous</span> <Inline text={previous.lesson.title} />
        </a>
      )}
      <a class="card next" href={lessonLink(next?.name, embed)}>
        <span class="label">{next ? "Next" : "The end"}</span>{" "}
        <Inline text={next?.lesson.title ?? "Back to all lessons"} />
      </a>
    </nav>
  );
}

export function Course({ session, state: { settings } }: ViewProps) {
  const { lesson: name, lessonText, embed } = settings;
  const [trouble, setTrouble] = useState<string>();
  // The editor stays while its text is empty, although the settings then name no lesson.
  const [editing, setEditing] = useState(false);
  useLayoutEffect(() => {
    const arrive = () => {
      setEditing(false);
      setTrouble(undefined);
    };
    addEventListener("popstate", arrive);
    return () => removeEventListener("popstate", arrive);
  }, []);

  function show(text: string, edit: boolean) {
    setTrouble(undefined);
    setEditing(edit);
    session.navigate({ lesson: "", lessonText: text, text: "" });
  }
  async function open(file: File | undefined) {
    const outcome = file && (await readText(engines.views, file));
    if (outcome?.kind === "failed") setTrouble(outcome.message);
    if (outcome?.kind !== "done") return;
    if (outcome.value.trim() === "") setTrouble(`“${file?.name}” is empty.`);
    else show(outcome.value, false);
  }
  useLayoutEffect(() => onFileDropped(open), []);

  const place = CATALOGUE.findIndex((entry) => entry.name === name);
  const entry = CATALOGUE[place];
  const isOwn = lessonText !== "" || editing;
  const notice =
    trouble ?? (name && !entry && !isOwn && `The course has no lesson called “${name.slice(0, 40)}”.`);
  return (
    <div class="course stack">
      {notice && (
        <p class="note tone-unknown" role="alert">
          {notice}
        </p>
      )}
      {isOwn ? (
        <OwnLesson
          {...{ embed, editing }}
          text={lessonText}
          onEditing={setEditing}
          onText={(text) => session.edit({ lessonText: text })}
        />
      ) : entry ? (
        <>
          <LessonPage
            key={name}
            lesson={entry.lesson}
            embed={embed}
            place={`Lesson ${place + 1} of ${CATALOGUE.length}`}
          />
          <Onward place={place} embed={embed} />
          {!embed && (
            <p class="small muted">
              Teaching this?{" "}
              <button type="button" class="link" onClick={() => show(entry.text, true)}>
                Edit a copy of this lesson
              </button>
            </p>
          )}
        </>
      ) : (
        <Contents session={session} onFile={open} onWrite={(text) => show(text, true)} />
      )}
    </div>
  );
}
