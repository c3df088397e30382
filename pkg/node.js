// The package under Node, whose `fetch` cannot read files: the module is loaded before it is asked for.

import { readFileSync } from "node:fs";
import { initSync } from "./wasm/heapfold.js";

initSync({ module: readFileSync(new URL("./wasm/heapfold_bg.wasm", import.meta.url)) });

export * from "./index.js";
