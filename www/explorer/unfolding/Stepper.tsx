/** Walks the calls of P, or the goals of a proof, in the order in which `heapfold steps` prints them, by button or by key. */

import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Waiting } from "../../ui/Awaited";
import { Icon } from "../../ui/Icon";
import { messageOf, sentence } from "../../ui/words";
import type { Move, Path } from "../views";

interface Props {
  /** The step that a move leads to, if there is one. */
  destination: (from: Path, move: Exclude<Move, "failing">, signal: AbortSignal) => Promise<Path | undefined>;
  path: Path;
  failing: Path | undefined;
  presenting: boolean;
  /** Absent where the browser has no full screen. */
  onPresent: (() => void) | undefined;
  onStep: (path: Path) => void;
}

const PLAY_MILLIS = 2000;
const ENDS = { first: "", back: "This is the first step.", next: "This is the last step.", last: "" };

/** Whether the key was meant for a field or a control. Letters act only while the focus is in the unfolding. */
function isForOthers({ target, key, altKey, ctrlKey, metaKey, defaultPrevented }: KeyboardEvent): boolean {
  if (altKey || ctrlKey || metaKey || defaultPrevented || !(target instanceof Element)) return true;
  if (target.closest("input, select, [role=textbox]") || target.matches(".scroller")) return true;
  return !target.closest(".unfolding") && !(target === document.body && key.startsWith("Arrow"));
}

export function Stepper({ destination, path, failing, presenting, onPresent, onStep }: Props) {
  const [playing, setPlaying] = useState(false);
  const [message, setMessage] = useState("");
  // Quick presses queue up, each starting where the one before it ended.
  const queue = useRef(Promise.resolve());
  const here = useRef(path);
  useLayoutEffect(() => {
    here.current = path;
    setMessage("");
  }, [path]);
  const [moving, setMoving] = useState(false);
  const running = useRef(new AbortController());
  useLayoutEffect(() => () => running.current.abort(), []);
  function stop() {
    running.current.abort();
    running.current = new AbortController();
  }

  function move(move: Exclude<Move, "failing">) {
    const { signal } = running.current;
    queue.current = queue.current.then(async () => {
      setMoving(true);
      try {
        const found = await destination(here.current, move, signal);
        if (!found) throw new Error(ENDS[move]);
        here.current = found;
        onStep(found);
      } catch (failure) {
        setPlaying(false);
        setMessage(messageOf(failure));
      }
      setMoving(false);
    });
  }
  useEffect(() => {
    if (!playing || moving) return;
    const timer = setTimeout(() => move("next"), PLAY_MILLIS);
    return () => clearTimeout(timer);
  }, [playing, moving]);

  function play() {
    if (!playing) move(message === ENDS.next ? "first" : "next");
    setPlaying(!playing);
  }
  const toFailing = () => failing && onStep(failing);
  useLayoutEffect(() => {
    const [back, next] = [() => move("back"), () => move("next")];
    const keys: Record<string, () => void> = {
      ...{ ArrowLeft: back, b: back, ArrowRight: next, n: next, p: play, f: toFailing },
      "[": () => move("first"),
      "]": () => move("last"),
      // A presenter's remote sends these.
      ...(presenting && { PageUp: back, PageDown: next }),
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
      {moving && <Waiting onCancel={stop} />}
      <span class="small muted" aria-live="polite">
        {message && sentence(message)}
      </span>
      <span class="small muted stepper-keys">
        <kbd>B</kbd> back · <kbd>N</kbd> next · <kbd>P</kbd> play
        {failing && (
          <>
            {" · "}
            <kbd>F</kbd> failing leaf
          </>
        )}
      </span>
      {onPresent && (
        <button
          type="button"
          class="button present"
          title="The steps alone, in large type"
          onClick={onPresent}
        >
          <Icon name="present" />
          {presenting ? "Leave" : "Present"}
        </button>
      )}
    </div>
  );
}
