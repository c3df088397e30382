/** Shelves of examples, each with its sentence. */

import { Prose } from "../math/Maths";
import type { Shelf } from "./examples";

interface Props {
  shelves: readonly Shelf[];
  /** The text in the editor, so that its example is marked. */
  text: string;
  onPick: (text: string) => void;
}

export function Gallery({ shelves, text, onPick }: Props) {
  return (
    <>
      {shelves.map(({ title, examples }) => (
        <div class="shelf">
          <h3 class="label">{title}</h3>
          <ul class="plain">
            {examples.map((example) => (
              <li>
                <button
                  type="button"
                  aria-current={example.text === text}
                  onClick={() => onPick(example.text)}
                >
                  <strong>{example.title}</strong>{" "}
                  <span class="small muted">
                    <Prose text={example.sentence} />
                  </span>
                </button>
              </li>
            ))}
          </ul>
        </div>
      ))}
    </>
  );
}
