/** A lesson from a file or a link. Its source can be edited, and is then checked as the build checks the course. */

import { useMemo } from "preact/hooks";
import { usePause } from "../explorer/verdict/useCheck";
import { Prose } from "../math/Maths";
import { saveFile } from "../state/files";
import { useAnswer } from "../ui/useAnswer";
import { counted, sentence } from "../ui/words";
import { asking } from "./checker";
import { LessonPage } from "./LessonPage";
import { readLesson } from "./lesson";
import { audit } from "./marking";

interface Props {
  text: string;
  embed: boolean;
  editing: boolean;
  onEditing: (editing: boolean) => void;
  onText: (text: string) => void;
}

function Audit({ text }: Pick<Props, "text">) {
  const { value } = useAnswer(usePause(text) ? text : undefined, async (signal) => {
    const lesson = readLesson(text);
    return { blocks: lesson.blocks.size, faults: await audit(asking(signal, "audits"), lesson) };
  });
  const tone = value ? (value.faults.length > 0 ? "tone-invalid" : "tone-valid") : "";
  return (
    <div class={`note audit ${tone}`} aria-live="polite">
      {!value && "Checking the lesson…"}
      {value?.faults.length === 0 &&
        `${counted(value.blocks, "live block")} checked: every claim and solution is right.`}
      {value?.faults.map(({ line, message }) => (
        <p>
          <strong>Line {line}:</strong> <Prose text={sentence(message)} />
        </p>
      ))}
    </div>
  );
}

export function OwnLesson({ text, embed, editing, onEditing, onText }: Props) {
  const lesson = useMemo(() => readLesson(text), [text]);
  return (
    <LessonPage lesson={lesson} embed={embed} place="A teacher's own lesson, not part of the course">
      {!embed && (
        <div class="row">
          <button type="button" class="button" aria-expanded={editing} onClick={() => onEditing(!editing)}>
            Edit and check
          </button>
          <button
            type="button"
            class="button"
            onClick={() => saveFile("lesson.md", text, "text/markdown;charset=utf-8")}
          >
            Save as Markdown
          </button>
        </div>
      )}
      {editing && (
        <div class="stack tight">
          <textarea
            class="field"
            aria-label="The lesson's Markdown"
            rows={16}
            spellcheck={false}
            value={text}
            onInput={(event) => onText(event.currentTarget.value)}
          />
          <Audit text={text} />
        </div>
      )}
    </LessonPage>
  );
}
