/** Walks the calls of P in the order in which `heapfold steps` prints them, by button or by key. */

import { useEffect, useRef, useState } from "preact/hooks";
import { Icon } from "../../ui/Icon";
import { messageOf, sentence } from "../../ui/words";
import { askView, type Move, type Path, type Subject } from "../views";

interface Props {
  subject: Subject;
  path: Path;
  failing: Path | undefined;
  onStep: (path: Path) => void;
}

const PLAY_MILLIS = 1400;
const ENDS = { first: "", back: "This is the first step.", next: "This is the last step.", last: "" };

/** Whether the key was meant for a field or a control. Letters act only while the focus is in the unfolding. */
function isForOthers({ target, key, altKey, ctrlKey, metaKey, defaultPrevented }: KeyboardEvent): boolean {
  if (altKey || ctrlKey || metaKey || defaultPrevented || !(target instanceof Element)) return true;
  if (target.closest("input, select, [role=textbox]") || target.matches(".scroller")) return true;
  return !target.closest(".unfolding") && !(target === document.body && key.startsWith("Arrow"));
}

export function Stepper({ subject, path, failing, onStep }: Props) {
  const [playing, setPlaying] = useState(false);
  const [message, setMessage] = useState("");
  // Quick presses queue up, each starting where the one before it ended.
  const queue = useRef(Promise.resolve());
  const here = useRef(path);
  useEffect(() => {
    here.current = path;
    setMessage("");
  }, [path]);
  const [lifetime] = useState(() => new AbortController());
  useEffect(() => () => lifetime.abort(), []);

  function move(move: Exclude<Move, "failing">) {
    queue.current = queue.current.then(async () => {
      try {
        const found = await askView("views", "explain_move", [subject, here.current, move], lifetime.signal);
        if (!found) throw new Error(ENDS[move]);
        here.current = found;
        onStep(found);
      } catch (failure) {
        setPlaying(false);
        setMessage(messageOf(failure));
      }
    });
  }
  useEffect(() => {
    if (!playing) return;
    const timer = setInterval(() => move("next"), PLAY_MILLIS);
    return () => clearInterval(timer);
  }, [playing]);

  function play() {
    if (!playing) move(message === ENDS.next ? "first" : "next");
    setPlaying(!playing);
  }
  const toFailing = () => failing && onStep(failing);
  useEffect(() => {
    const [back, next] = [() => move("back"), () => move("next")];
    const keys: Record<string, () => void> = {
      ...{ ArrowLeft: back, b: back, ArrowRight: next, n: next, p: play, f: toFailing },
      "[": () => move("first"),
      "]": () => move("last"),
    };
    function onKey(event: KeyboardEvent) {
      const action = keys[event.key.length === 1 ? event.key.toLowerCase() : event.key];
      if (!action || isForOthers(event)) return;
      event.preventDefault();
      action();
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  });

  return (
    <div class="stepper row">
      <button type="button" class="button" aria-label="First" title="First: [" onClick={() => move("first")}>
        <Icon name="first" />
      </button>
      <button type="button" class="button" title="Back: ← or B" onClick={() => move("back")}>
        <Icon name="back" />
        Back
      </button>
      <button type="button" class="button primary" title="Next: → or N" onClick={() => move("next")}>
        Next
        <Icon name="next" />
      </button>
      <button type="button" class="button" aria-label="Last" title="Last: ]" onClick={() => move("last")}>
        <Icon name="last" />
      </button>
      <button type="button" class="button" title="Play or pause: P" onClick={play}>
        <Icon name={playing ? "pause" : "play"} />
        {playing ? "Pause" : "Play"}
      </button>
      {failing && (
        <button type="button" class="button to-failing" title="The failing leaf: F" onClick={toFailing}>
          Go to the failing leaf
        </button>
      )}
      <span class="small muted" aria-live="polite">
        {message && sentence(message)}
      </span>
      <span class="small muted stepper-keys">
        <kbd>B</kbd> <kbd>N</kbd> back, next · <kbd>[</kbd> <kbd>]</kbd> first, last · <kbd>P</kbd> play
        {failing && (
          <>
            {" · "}
            <kbd>F</kbd> failing leaf
          </>
        )}
      </span>
    </div>
  );
}
