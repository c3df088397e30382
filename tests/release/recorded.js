// What was recorded from the build of release 0.1.0. These files are never edited.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/system.mjs";

export const FOLDER = join(ROOT, "tests", "release", "fixtures", "0.1.0");

export const recorded = (name) => JSON.parse(readFileSync(join(FOLDER, `${name}.json`), "utf8"));
