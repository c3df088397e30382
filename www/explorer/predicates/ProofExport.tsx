/** A whole proof to take away: as a picture, as LaTeX, or as its steps. */

import { useRef, useState } from "preact/hooks";
import { standalone } from "../../export/pictures";
import { Prose } from "../../math/Maths";
import { Canvas, Caption, captionWidth, MathText, mathWidth, PAINT } from "../../pictures/drawing";
import { saveFile } from "../../state/files";
import { CopyButton } from "../../ui/CopyButton";
import { Fold } from "../../ui/Fold";
import { messageOf, sentence } from "../../ui/words";
import { askView, type ProofRow, type ProofTree, type Subject } from "../views";
import { hypothesisTag } from "./ProofRows";

const ROW = 48;
const INDENT = 24;

function captionOf(
  rows: readonly ProofRow[],
  { node, heading, rule, uses, is_hypothesis }: ProofRow,
): string {
  const tag = is_hypothesis || uses !== undefined ? `[${hypothesisTag(rows, uses ?? node)}] ` : "";
  return `${heading ? `${heading}. ` : ""}${tag}${rule.replaceAll("`", "")}`;
}

/** Each goal hangs from the one that it is a premise of. */
function TreePicture({ rows }: { rows: readonly ProofRow[] }) {
  const places = new Map(
    rows.map(({ node, depth }, at) => [node, { x: 10 + depth * INDENT, y: at * ROW + 16 }]),
  );
  const placed = rows.map((row) => ({
    row,
    x: 0,
    y: 0,
    ...places.get(row.node),
    caption: captionOf(rows, row),
  }));
  const ends = placed.map(
    ({ row, x, caption }) => x + 24 + Math.max(mathWidth(row.goal), captionWidth(caption)),
  );
  return (
    <Canvas
      width={Math.max(...ends)}
      height={rows.length * ROW}
      description={`The proof of ${rows.findLast((row) => row.parent === undefined)?.goal} as a tree`}
    >
      {placed.map(({ row: { parent }, x, y }) => {
        const above = parent === undefined ? undefined : places.get(parent);
        return above && <path {...PAINT.guide} d={`M${above.x} ${above.y}V${y}H${x}`} />;
      })}
      {placed.map(({ row, x, y, caption }) => (
        <g>
          <circle
            {...(row.is_hypothesis || row.uses !== undefined ? PAINT.changed : PAINT.plain)}
            cx={x}
            cy={y}
            r="5"
          />
          <MathText x={x + 14} y={y} text={row.goal} anchor="start" />
          <Caption x={x + 14} y={y + 20} text={caption} />
        </g>
      ))}
    </Canvas>
  );
}

interface Props {
  subject: Subject;
  steps: readonly string[];
  tree: ProofTree;
}

export function ProofExport({ subject, steps, tree: { rows, summaries } }: Props) {
  const picture = useRef<HTMLDivElement>(null);
  const [failure, setFailure] = useState("");
  function saveSvg() {
    const shown = picture.current?.querySelector("svg.picture");
    if (shown) saveFile("proof.svg", standalone(shown).svg, "image/svg+xml");
  }
  const saveLatex = () =>
    askView("searches", "proof_latex", [subject, [...steps]]).then(
      (latex) => [saveFile("proof.tex", latex), setFailure("")],
      (error: unknown) => setFailure(`Not saved. ${sentence(messageOf(error))}`),
    );
  return (
    <>
      {summaries.length > 0 && (
        <Fold summary="What a goal that closes by itself may assume" class="small">
          {summaries.map((summary) => (
            <p>
              <Prose text={summary} />
            </p>
          ))}
        </Fold>
      )}
      <Fold summary="The whole proof, to save as SVG or LaTeX" class="small">
        <div ref={picture} class="stack tight">
          <div class="row">
            <button type="button" class="button" onClick={saveSvg}>
              Save the proof as SVG
            </button>
            <button type="button" class="button" onClick={saveLatex}>
              Save the proof as LaTeX
            </button>
            <CopyButton label="Copy the steps" text={steps.join("; ")} />
            <span aria-live="polite">{failure}</span>
          </div>
          <TreePicture rows={rows} />
        </div>
      </Fold>
    </>
  );
}
