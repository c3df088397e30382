// The check of the course: every example, solution and wrong answer of every lesson is put to the wasm that the
// site will ship. Whatever is not as the lesson says fails the build.

import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { readLesson } from "../www/course/lesson.ts";
import { audit } from "../www/course/marking.ts";
import { ROOT } from "./system.mjs";

/** @import { Lesson } from "../www/course/lesson.ts" */
/** @import { Ask } from "../www/course/marking.ts" */

export const LESSONS = join(ROOT, "www", "lessons");

/** Calls the core in this thread. @returns {Promise<Ask>} */
export async function loadCore() {
  const folder = join(ROOT, "pkg", "wasm");
  /** @type {typeof import("../pkg/wasm/heapfold.js")} */
  const core = await import(pathToFileURL(join(folder, "heapfold.js")).href);
  core.initSync({ module: readFileSync(join(folder, "heapfold_bg.wasm")) });
  return async (name, ...args) =>
    /** @type {(...given: typeof args) => never} */ (/** @type {unknown} */ (core[name]))(...args);
}

/** @param {string} folder @returns {[file: string, lesson: Lesson][]} */
export function lessonsIn(folder) {
  const files = readdirSync(folder).filter((name) => name.endsWith(".md"));
  return files
    .map((name) => join(folder, name))
    .map((file) => [file, readLesson(readFileSync(file, "utf8"))]);
}

/** The Vite plugin. @returns {import("vite").Plugin} */
export function checkLessons(folder = LESSONS) {
  return {
    name: "heapfold-lessons",
    apply: "build",
    async buildStart() {
      const ask = await loadCore();
      const lines = [];
      for (const [file, lesson] of lessonsIn(folder)) {
        for (const { line, message } of await audit(ask, lesson))
          lines.push(`${relative(ROOT, file)}:${line}: ${message}`);
      }
      if (lines.length > 0)
        throw new Error(`The lessons say what the checker does not:\n${lines.join("\n")}`);
    },
  };
}
