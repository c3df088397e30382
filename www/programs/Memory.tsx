/** The memory at one place of a program: each case of the symbolic state, with a picture of its atoms. */

import { type Item, type StateCase, useView } from "../explorer/views";
import { Maths } from "../math/Maths";
import { MemoryStrips } from "../pictures/MemoryStrips";
import { Awaited } from "../ui/Awaited";
import { usePage } from "../ui/Pager";
import { counted, grouped, shortened } from "../ui/words";

function Case({ text, known }: StateCase) {
  const layout = useView("views", "program_layout", [known]);
  const isOpen = text !== known;
  return (
    <li class="stack tight">
      <Maths text={text} />
      <Awaited asked={layout}>
        {({ strips }) => (
          <>
            {strips && <MemoryStrips strips={strips} />}
            <p class="small muted">
              {!strips && (isOpen ? "Nothing is known of the heap." : "The heap is empty.")}
              {strips && strips.sample.length > 0 && (
                <>
                  Drawn for{" "}
                  <Maths
                    text={strips.sample.map(({ name, value }) => `${name} = ${shortened(value)}`).join(", ")}
                  />
                  .
                </>
              )}
              {strips && isOpen && " There may be other cells too."}
            </p>
          </>
        )}
      </Awaited>
    </li>
  );
}

export function Memory({ state, where }: { state: Extract<Item, { kind: "state" }>; where: string }) {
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
        {shown.map((one) => (
          <Case {...one} />
        ))}
      </ul>
      {pager}
      {count > cases.length && (
        <p class="small muted">Only the first {grouped(cases.length)} cases are listed.</p>
      )}
    </section>
  );
}
