/** From the teacher's lesson to the link and the file for students. */

import { useMemo, useState } from "preact/hooks";
import { Prose } from "../../math/Maths";
import { saveFile } from "../../state/files";
import { siteAddress } from "../../state/history";
import { CopyButton } from "../../ui/CopyButton";
import { counted, messageOf, sentence } from "../../ui/words";
import { type Lesson, sumOfPoints } from "../lesson";
import { fileNameOf, fragmentFor } from "../links";
import { Audit, useAudit } from "../writing/Audit";
import { studentsCopy } from "./sheet";

export function SetHomework({ text, lesson }: { text: string; lesson: Lesson }) {
  const [isMarked, setMarked] = useState(false);
  const audited = useAudit(text);
  const made = useMemo(() => {
    try {
      const copy = studentsCopy(text, isMarked);
      return { copy, url: siteAddress() + fragmentFor({ view: "course", lessonText: copy }) };
    } catch (error) {
      return messageOf(error);
    }
  }, [text, isMarked]);
  return (
    <section class="card padded stack panel" aria-label="Homework">
      {typeof made === "string" ? (
        <p class="note tone-unknown">
          <Prose text={sentence(made)} />
        </p>
      ) : (
        <>
          <p>
            The students' copy has {counted(lesson.exercises.length, "exercise")}, worth{" "}
            {counted(sumOfPoints(lesson.exercises), "point")}. It keeps the hints, and has no solution.
          </p>
          <Audit audited={audited} />
          <label class="switch">
            <input type="checkbox" checked={isMarked} onChange={() => setMarked(!isMarked)} />
            Mark answers as the student works
          </label>
          <input class="field" readOnly aria-label="Link for students" value={made.url} />
          <div class="row">
            <CopyButton label="Copy the link" text={made.url} />
            <button
              type="button"
              class="button"
              onClick={() => saveFile(fileNameOf(`${lesson.title} for students`, "md"), made.copy)}
            >
              Save the file for students
            </button>
            <a class="link" href={made.url} target="_blank" rel="noopener">
              See it as a student
            </a>
          </div>
          <p class="small muted">
            Keep your own copy, to mark with. The checker is public, so a student can try any answer in the
            explorer, or copy a friend's file. What they cannot do is claim a point.
          </p>
        </>
      )}
    </section>
  );
}
