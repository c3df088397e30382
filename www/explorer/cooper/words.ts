/** The name of each step of Cooper's elimination, and a sentence on it, with mathematics between backquotes. */

import { grouped, shortened } from "../../ui/words";
import type { CooperRound, CooperStep } from "../views";

type Words = [name: string, sentence: string];
type Step<Kind> = Extract<CooperStep, { kind: Kind }>;

const MOST_MODULI = 6;

function ofBounds({ period, moduli }: Step<"bounds">, tested: string): string {
  if (period === "1") {
    return `No remainder mentions ${tested}, so the period is 1: try the number just above each lower bound.`;
  }
  const listed =
    moduli.slice(0, MOST_MODULI).map(shortened).join(", ") + (moduli.length > MOST_MODULI ? ", …" : "");
  const why = moduli.length > 1 ? `, the least common multiple of ${listed}` : "";
  return `The remainders repeat with period ${shortened(period)}${why}: try that many numbers above each lower bound.`;
}

function ofPoints({ points, equation, omitted }: Step<"points">, tested: string): Words {
  if (equation)
    return ["Test point", `The equation leaves ${tested} one value. Put it in, and drop the \`∃\`.`];
  if (points.length === 0) {
    return [
      "Test points",
      `There are ${grouped(omitted)}, too long a list to write out. The solver finds that none can hold.`,
    ];
  }
  const rest =
    omitted === "0" ? "" : ` The solver finds that the rest, ${grouped(omitted)} in all, add nothing.`;
  return points.length === 1
    ? ["Test point", `Put it in place of ${tested}, and drop the \`∃\`.${rest}`]
    : [
        "Test points",
        `Put each in place of ${tested}. If any value works, one of these does, so the \`∃\` becomes a \`∨\`.${rest}`,
      ];
}

export function described(step: CooperStep, round: CooperRound): Words {
  const { variable } = round;
  const tested = `\`${round.tested}\``;
  switch (step.kind) {
    case "leaf":
      return ["The leaf", "It must hold for all values of its variables."];
    case "negate":
      return ["Negate", "The leaf fails exactly if this is true."];
    case "dual":
      return ["Rewrite ∀", "“For all” is “there is none for which it fails”."];
    case "pick":
      return [
        "Pick a part",
        `Work on an innermost \`∃\` alone: this one, from ${step.owner ?? "the left side"}.`,
      ];
    case "normalise": {
      const natural = step.natural ? ` It is a natural number, so add \`−1 < ${variable}\`.` : "";
      return [
        "Normalise",
        `Gather the facts about \`${variable}\` under its \`∃\`, with \`${variable}\` alone on one side and no \`≤\`.${natural}`,
      ];
    }
    case "scale":
      return ["Scale", `Multiply each fact so that all have \`${shortened(step.multiple)}${variable}\`.`];
    case "rename": {
      const multiple = shortened(step.multiple);
      return [
        "Rename",
        `Write ${tested} for \`${multiple}${variable}\`. It must be a multiple of ${multiple}.`,
      ];
    }
    case "bounds":
      return ["Bounds and period", ofBounds(step, tested)];
    case "points":
      return ofPoints(step, tested);
    case "simplify":
      return ["Simplify", "Work out the numbers, push `¬` inwards, and combine facts about the same terms."];
    case "putBack":
      return ["Put it back", "The whole formula, with that in place of the part."];
  }
}
