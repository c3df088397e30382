// The check of the course: every example, solution and wrong answer of every lesson is put to the wasm that the
// site will ship. Whatever is not as the lesson says fails the build.

import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { audit } from "../www/course/audit.ts";
import { readLesson } from "../www/course/lesson.ts";
import { coreIn } from "./core.mjs";
import { ROOT } from "./system.mjs";

/** @import { Lesson } from "../www/course/lesson.ts" */
/** @import { Ask } from "../www/course/marking.ts" */

export const LESSONS = join(ROOT, "www", "lessons");

/** Calls the core in this thread. */
export const loadCore = async () => (await coreIn(pathToFileURL(join(ROOT, "pkg", "wasm", "/")))).ask;

/** The same with ten minutes for each question, so that a busy machine fails no lesson. @param {Ask} ask @returns {Ask} */
export function patient(ask) {
  return (name, ...args) =>
    Reflect.apply(ask, undefined, [name, { ...args[0], seconds: 600 }, ...args.slice(1)]);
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
      const ask = patient(await loadCore());
      const lines = [];
      for (const [file, lesson] of lessonsIn(folder)) {
        for (const { line, message } of await audit(ask, lesson, true))
          lines.push(`${relative(ROOT, file)}:${line}: ${message}`);
      }
      if (lines.length > 0)
        throw new Error(`The lessons say what the checker does not:\n${lines.join("\n")}`);
    },
  };
}
