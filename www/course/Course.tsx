/** The Course view: its contents, one of its lessons, a teacher's own, or the marking of homework. */

import { useLayoutEffect, useState } from "preact/hooks";
import { engines } from "../explorer/views";
import { onFileDropped, readText } from "../state/files";
import type { ViewProps } from "../state/session";
import { lazily } from "../ui/lazily";
import { Contents } from "./Contents";
import { CATALOGUE, TRACKS } from "./catalogue";
import { LessonPage } from "./LessonPage";
import { lessonLink } from "./links";
import { Inline } from "./Markdown";
import { OwnLesson } from "./OwnLesson";
import "./course.css";

const NO_LESSON =
  "That file is no lesson. To mark answers, go to “Mark homework”. To go on with your own, use “Load saved answers” on the sheet.";

const Marking = lazily(async () => (await import("./homework/Marking")).Marking);

function Onward({ place, embed }: { place: number; embed: boolean }) {
  const [previous, next] = [CATALOGUE[place - 1], CATALOGUE[place + 1]];
  return (
    <nav class="onward on-screen" aria-label="Lessons">
      {previous && (
        <a class="card" href={lessonLink(previous.name, embed)}>
          <span class="label">Previous</span> <Inline text={previous.lesson.title} />
        </a>
      )}
      <a class="card next" href={lessonLink(next?.name, embed)}>
        <span class="label">
          {next ? (next.track === CATALOGUE[place]?.track ? "Next" : "Next track") : "The end"}
        </span>{" "}
        <Inline text={next?.lesson.title ?? "Back to all lessons"} />
      </a>
    </nav>
  );
}

export function Course({ session, state: { settings, source } }: ViewProps) {
  const { lesson: name, lessonText, embed, marking } = settings;
  const [trouble, setTrouble] = useState<string>();
  // The editor stays while its text is empty, although the settings then name no lesson.
  const [editing, setEditing] = useState(source === "draft");
  useLayoutEffect(() => {
    const arrive = () => {
      setEditing(session.state.source === "draft");
      setTrouble(undefined);
    };
    addEventListener("popstate", arrive);
    return () => removeEventListener("popstate", arrive);
  }, []);

  function show(text: string, edit: boolean) {
    setTrouble(undefined);
    setEditing(edit);
    session.navigate({ lesson: "", lessonText: text, text: "", marking: false });
  }
  async function open(file: File | undefined) {
    const outcome = file && (await readText(engines.views, file));
    if (outcome?.kind === "failed") setTrouble(outcome.message);
    if (outcome?.kind !== "done") return;
    if (outcome.value.trim() === "") setTrouble(`“${file?.name}” is empty.`);
    else if (/\.(?:json|zip)$/i.test(file?.name ?? "")) setTrouble(NO_LESSON);
    else show(outcome.value, false);
  }
  useLayoutEffect(() => (marking ? undefined : onFileDropped(open)), [marking]);
  // One of the user's own documents is opened to be edited.
  useLayoutEffect(() => void (source === "draft" && setEditing(true)), [source]);

  const place = CATALOGUE.findIndex((entry) => entry.name === name);
  const entry = CATALOGUE[place];
  const track = entry && TRACKS[entry.track];
  const isOwn = lessonText !== "" || editing;
  const notice =
    trouble ?? (name && !entry && !isOwn && `The course has no lesson called “${name.slice(0, 40)}”.`);
  return (
    <div class={marking || (isOwn && editing) ? "course wide stack" : "course stack"}>
      {notice && (
        <p class="note tone-unknown" role="alert">
          {notice}
        </p>
      )}
      {marking ? (
        <Marking text={lessonText} onText={(text) => session.navigate({ lessonText: text })} />
      ) : isOwn ? (
        <OwnLesson
          {...{ embed, editing }}
          text={lessonText}
          onEditing={setEditing}
          onMark={() => session.navigate({ marking: true })}
          onText={(text) => session.edit({ lessonText: text })}
        />
      ) : entry && track ? (
        <>
          <LessonPage
            key={name}
            lesson={entry.lesson}
            embed={embed}
            place={`${track.title}, lesson ${track.entries.indexOf(entry) + 1} of ${track.entries.length}`}
          />
          <Onward place={place} embed={embed} />
          {!embed && (
            <p class="small muted on-screen">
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
