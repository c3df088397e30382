/** A lesson from a file, a link or the browser's storage, with the teacher's tools above it. */

import { useEffect, useMemo, useState } from "preact/hooks";
import { saveFile } from "../state/files";
import { lazily } from "../ui/lazily";
import { SetHomework } from "./homework/SetHomework";
import { LessonPage } from "./LessonPage";
import { readLesson } from "./lesson";
import { fileNameOf } from "./links";

const LessonEditor = lazily(async () => (await import("./writing/LessonEditor")).LessonEditor);

/** The preview waits this long for the next key. */
const PAUSE_MILLIS = 300;

interface Props {
  text: string;
  embed: boolean;
  editing: boolean;
  onEditing: (editing: boolean) => void;
  onText: (text: string) => void;
  onMark: () => void;
}

export function OwnLesson({ text, embed, editing, onEditing, onText, onMark }: Props) {
  const [isSetting, setSetting] = useState(false);
  const [still, setStill] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setStill(text), PAUSE_MILLIS);
    return () => clearTimeout(timer);
  }, [text]);
  const shown = editing ? still : text;
  const lesson = useMemo(() => readLesson(shown), [shown]);
  const isTeachers = !embed && (editing || !lesson.homework);
  const place = lesson.homework ? "Homework" : "A teacher's own lesson, not part of the course";
  return (
    <>
      {isTeachers && (
        <div class="row on-screen">
          <button type="button" class="button" aria-expanded={editing} onClick={() => onEditing(!editing)}>
            Edit and check
          </button>
          <button
            type="button"
            class="button"
            onClick={() => saveFile(fileNameOf(lesson.title, "md"), text, "text/markdown;charset=utf-8")}
          >
            Save as Markdown
          </button>
          <button
            type="button"
            class="button"
            aria-expanded={isSetting}
            onClick={() => setSetting(!isSetting)}
          >
            Set as homework
          </button>
          <button type="button" class="button" onClick={onMark}>
            Mark answers
          </button>
        </div>
      )}
      {isTeachers && isSetting && <SetHomework {...{ text, lesson }} />}
      <div class={editing ? "writing stack" : "stack"}>
        {editing && <LessonEditor {...{ text, onText }} isStill={still === text} />}
        <LessonPage {...{ lesson, embed, place }} />
      </div>
    </>
  );
}
