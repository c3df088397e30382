/** On demand, Cooper's elimination of a leaf. Its code is fetched when it is first opened. */

import { Fold } from "../../ui/Fold";
import { lazily } from "../../ui/lazily";
import type { Path, Subject } from "../views";

export interface Leaf {
  subject: Subject;
  path: Path;
}

const Cooper = lazily<Leaf>(async () => (await import("../cooper/Cooper")).Cooper);

export function CooperFold(leaf: Leaf) {
  return (
    <Fold summary="Cooper's elimination, step by step">
      <Cooper {...leaf} />
    </Fold>
  );
}
