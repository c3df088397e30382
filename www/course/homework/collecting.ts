/** From the files that were handed in to the submissions for one lesson. A file that is none spoils no other. */

import { unzipSync } from "fflate";
import type { Lesson } from "../lesson.ts";
import { MOST_ANSWER_BYTES, readAnswers, type Submission } from "./answers.ts";

const MOST_ZIP_BYTES = 32 << 20;
const MOST_IN_ZIP = 2000;

const TOO_LARGE = "It is past the limit of 256 KiB for a file of answers.";

/** A browser's `File`, or the like. */
export interface Source {
  name: string;
  size: number;
  arrayBuffer(): Promise<ArrayBuffer>;
}

export interface Refused {
  file: string;
  reason: string;
}

export interface Paper extends Submission {
  file: string;
}

/** A submission that is to be marked, and what the teacher should know about it. */
export interface Accepted extends Paper {
  notes: string[];
}

function paperOf(file: string, bytes: Uint8Array): Paper | Refused {
  const found = readAnswers(new TextDecoder().decode(bytes));
  return typeof found === "string" ? { file, reason: found } : { ...found, file };
}

/** Nothing is unpacked beyond the size that it declares. */
function unzipped(zip: string, bytes: Uint8Array): (Paper | Refused)[] {
  const refused: Refused[] = [];
  let [count, total] = [0, 0];
  const files = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (/\/$|(?:^|\/)(?:__MACOSX\/|\.)/.test(name)) return false;
      if (originalSize > MOST_ANSWER_BYTES) refused.push({ file: `${zip}/${name}`, reason: TOO_LARGE });
      else total += originalSize;
      if (++count > MOST_IN_ZIP || total > 2 * MOST_ZIP_BYTES) throw new Error("it holds too much");
      return originalSize <= MOST_ANSWER_BYTES;
    },
  });
  const all = [...Object.entries(files).map(([name, inner]) => paperOf(`${zip}/${name}`, inner)), ...refused];
  return all.length > 0 ? all : [{ file: zip, reason: "It is empty." }];
}

/** A file of answers, or a zip of such. One that is too large is not read at all. */
export async function readPapers(source: Source): Promise<(Paper | Refused)[]> {
  const [file, isZip] = [source.name, /\.zip$/i.test(source.name)];
  if (source.size > (isZip ? MOST_ZIP_BYTES : MOST_ANSWER_BYTES)) {
    return [{ file, reason: isZip ? "It is past the limit of 32 MiB for a zip file." : TOO_LARGE }];
  }
  try {
    const bytes = new Uint8Array(await source.arrayBuffer());
    return isZip ? unzipped(file, bytes) : [paperOf(file, bytes)];
  } catch (error) {
    return [{ file, reason: `It cannot be read (${(error as Error).message}).` }];
  }
}

const folded = (name: string) => name.normalize("NFKC").toLowerCase();

/** Why a lesson cannot mark answers, if it cannot. */
export function unfitness({ refusal, blocks, exercises }: Lesson): string | undefined {
  const broken = [...blocks.values()].find((block) => block.kind === "broken");
  if (broken) return `Mend line ${broken.line} of the lesson first: ${broken.message}.`;
  if (exercises.length === 0) return refusal ?? "The lesson has no exercise.";
  if (!exercises.some(({ isWithheld }) => isWithheld)) return undefined;
  return "This is the students' copy of the lesson, which lacks some of your checks. Mark with your own.";
}

/** Sorts out those for another sheet, and copies. Two that differ are both kept, even under one name. */
export function collect(lesson: Lesson, files: readonly (Paper | Refused)[]) {
  const questions = new Set(lesson.exercises.map(({ question }) => question));
  const refused: Refused[] = [];
  const byContents = new Map<string, Accepted>();
  const byStudent = new Map<string, Accepted[]>();
  for (const paper of files) {
    if ("reason" in paper) {
      refused.push(paper);
      continue;
    }
    const { file, sheet, student, id, answers } = paper;
    const known = [...answers.keys()].filter((question) => questions.has(question)).length;
    const contents = JSON.stringify([folded(student), folded(id), [...answers].sort()]);
    const original = byContents.get(contents);
    if (known === 0 || (sheet !== lesson.title && 2 * known <= Math.max(answers.size, questions.size))) {
      refused.push({ file, reason: `It answers another sheet, “${sheet.slice(0, 80)}”.` });
    } else if (original) {
      refused.push({ file, reason: `It is a copy of “${original.file}”, which is marked.` });
    } else {
      const accepted: Accepted = { ...paper, notes: student ? [] : ["It has no name."] };
      if (known < answers.size) accepted.notes.push("It answers an exercise that the lesson does not have.");
      byContents.set(contents, accepted);
      for (const who of [`name ${folded(student)}`, ...(id ? [`number ${folded(id)}`] : [])]) {
        byStudent.set(who, [...(byStudent.get(who) ?? []), accepted]);
      }
    }
  }
  for (const [who, papers] of byStudent) {
    for (const paper of papers.length > 1 ? papers : []) {
      const other = papers.find((it) => it !== paper)?.file;
      paper.notes.push(`“${other}” has the same ${who.split(" ")[0]}.`);
    }
  }
  const papers = [...byContents.values()].sort((one, other) =>
    one.student.localeCompare(other.student, "en"),
  );
  return { papers, refused };
}
