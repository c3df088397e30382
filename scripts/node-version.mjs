// Whether a version of Node can build the project, by the range in package.json. Old versions must be able to read this.

// biome-ignore lint/style/useNodejsImportProtocol: Node 12 does not always know the prefix.
import { readFileSync } from "fs";

/** @type {string} */
export const RANGE = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).engines
  .node;

/** @param {string} version */
function numbers(version) {
  const [major = 0, minor = 0, patch = 0] = (version.match(/\d+/g) || []).map(Number);
  return { major, minor, rank: 1e6 * major + 1e3 * minor + patch };
}

/** For a range of alternatives that each begin with `^` or `>=`. @param {string} version @param {string} range */
export function satisfies(version, range) {
  const { major, rank } = numbers(version);
  return range
    .split("||")
    .some((it) => rank >= numbers(it).rank && (it.includes(">=") || major === numbers(it).major));
}

/** A line that says why this version will not do, or `undefined`. @param {string} version */
export function refusal(version) {
  if (satisfies(version, RANGE)) return undefined;
  const choices = RANGE.split("||").map((it) => {
    const { major, minor } = numbers(it);
    return it.includes(">=") ? `or ${major} and later` : `${major} from ${major}.${minor}`;
  });
  return `this is Node ${version}, and the build needs Node ${choices.join(", ")}: see nodejs.org`;
}
