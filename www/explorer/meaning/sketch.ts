/** A drawn state as the texts of the fields that edit it. */

import type { Scene, Sketch } from "../../../pkg/wasm/heapfold";

/** A symbolic countermodel may name a bound variable as a free one is named, and after it. */
export function sketchOf({ store, heap, instances }: Scene): Sketch {
  const firsts = store.filter(({ name }, at) => store.findIndex((other) => other.name === name) === at);
  return {
    draft: {
      store: firsts.map(({ name, value }) => [name, value]),
      heap: heap.map(({ from, to, value }) => [from === to ? from : `${from}..${to}`, value.join(", ")]),
    },
    instances: instances.map(({ name, value }) => [name, value]),
  };
}
