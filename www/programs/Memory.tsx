/** The memory at one place of a program: each case of the symbolic state with a picture, and the frame of a call. */

import { type Drawable, useView } from "../explorer/views";
import { Maths } from "../math/Maths";
import { MemoryStrips } from "../pictures/MemoryStrips";
import { Awaited } from "../ui/Awaited";
import { usePage } from "../ui/Pager";
import { counted, grouped, shortened } from "../ui/words";
import { Boxes } from "./Boxes";
import type { RowOf } from "./rows";

function Picture({ definitions, scene }: { definitions: string; scene: Drawable }) {
  const layout = useView("views", "program_layout", [definitions, scene]);
  const isOpen = scene.open;
  return (
    <Awaited asked={layout}>
      {({ strips, diagram }) => (
        <>
          {strips && <MemoryStrips strips={strips} />}
          {diagram && <Boxes diagram={diagram} />}
          <p class="small muted">
            {diagram && !scene.rest && "One of the heaps that fit."}
            {!strips && !diagram && (isOpen ? "Nothing is known of the heap." : "The heap is empty.")}
            {strips && strips.sample.length > 0 && (
              <>
                Drawn for{" "}
                <Maths
                  text={strips.sample.map(({ name, value }) => `${name} = ${shortened(value)}`).join(", ")}
                />
                .
              </>
            )}
            {(strips || diagram) && isOpen && " There may be other cells too."}
          </p>
        </>
      )}
    </Awaited>
  );
}

function Frame({ definitions, call }: { definitions: string; call: RowOf<"call"> }) {
  const [[shown], pager] = usePage("cases of the call", call.cases, 1);
  if (!shown) return null;
  return (
    <div class="stack tight">
      <h4 class="label">Before the call on line {call.line}</h4>
      <Picture definitions={definitions} scene={shown.before} />
      {shown.after && (
        <>
          <h4 class="label">After it</h4>
          <Picture definitions={definitions} scene={shown.after} />
        </>
      )}
      <p class="small muted">
        Each picture is one of the heaps that fit. The procedure cannot touch the frame.
      </p>
      {pager}
    </div>
  );
}

interface Props {
  state: RowOf<"state">;
  /** Those of the statement before it. */
  calls: readonly RowOf<"call">[];
  definitions: string;
  where: string;
}

export function Memory({ state, calls, definitions, where }: Props) {
  const { count, cases } = state;
  const [shown, pager] = usePage("cases", cases, 4);
  return (
    <section class="card padded stack memory" aria-label="Memory at the cursor">
      <div class="row spread">
        <h3>Memory {where}</h3>
        {count > 1 && <span class="tag">{counted(count, "case")}</span>}
      </div>
      {count === 0 && <p class="muted">No run gets here.</p>}
      <ul class="plain stack">
        {shown.map(({ formula, scene }) => (
          <li class="stack tight">
            <Maths text={formula.text} />
            {calls.length === 0 && <Picture definitions={definitions} scene={scene} />}
          </li>
        ))}
      </ul>
      {pager}
      {count > cases.length && (
        <p class="small muted">Only the first {grouped(cases.length)} cases are listed.</p>
      )}
      {calls.map((call) => (
        <Frame definitions={definitions} call={call} />
      ))}
    </section>
  );
}
