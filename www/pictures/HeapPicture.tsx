/** A concrete state: the store beside the heap, with an arrow for each value that is an allocated address. */

import { usePage } from "../ui/Pager";
import { counted, shortened } from "../ui/words";
import { Canvas, Caption, captionWidth, MathText, mathWidth, PAINT } from "./drawing";

/** Numbers are decimal strings. */
export interface Variable {
  name: string;
  value: string;
  /** False for a variable that is no pointer, even if its value happens to be an address. */
  pointer?: boolean;
}

/** The cells from `from` to `to`, each of which holds `value`. */
export interface Run {
  from: string;
  to: string;
  value: readonly string[];
  /** The fields that are pointers, if not every one that happens to be an address is. */
  pointers?: readonly string[];
}

interface Props {
  store: readonly Variable[];
  /** In increasing order of address. */
  heap: readonly Run[];
  /** The addresses of the cells to draw attention to. */
  marked?: readonly string[];
}

const PAGE = 10;
const TOP = 26;
const BOX = 32;
const RUN_BOX = 48;
const GAP = 22;
const ARROW_ROOM = 64;

const fields = ({ value }: Run) => value.map(shortened).join(", ");
const contents = (run: Run) => (run.value.length === 1 ? fields(run) : `(${fields(run)})`);
const sizeOf = ({ from, to }: Run) => BigInt(to) - BigInt(from) + 1n;
const holds = ({ from, to }: Run, address: string) =>
  BigInt(from) <= BigInt(address) && BigInt(address) <= BigInt(to);
const widest = (widths: number[], least: number) => Math.max(least, ...widths);
const arrowhead = (x: number, y: number, direction: 1 | -1) =>
  `M${x - 6 * direction} ${y - 4}L${x} ${y}l${-6 * direction} 4`;

function describe({ store, heap }: Props): string {
  const variables = store.map(({ name, value }) => `${name} is ${shortened(value)}`);
  const cells = heap.map((run) => {
    const [from, to] = [shortened(run.from), shortened(run.to)];
    return `${from === to ? `cell ${from} holds` : `cells ${from} to ${to} each hold`} ${contents(run)}`;
  });
  return `Store: ${variables.join(", ") || "no variables"}. Heap: ${cells.join(", ") || "empty"}.`;
}

/** Stacks the runs downwards, with a break wherever addresses are skipped. */
function stack(heap: readonly Run[]) {
  let bottom = TOP;
  return heap.map((run, index) => {
    const before = heap[index - 1];
    const apart = before !== undefined && BigInt(before.to) + 1n < BigInt(run.from);
    const y = bottom + (apart ? GAP : 0);
    const height = run.from === run.to ? BOX : RUN_BOX;
    bottom = y + height;
    return { run, y, height, apart };
  });
}

function Drawing({ store, heap, marked = [] }: Props) {
  const boxes = stack(heap);
  /** The height at which an arrow meets the cell at `address`, if that is drawn. */
  function target(address: string): number | undefined {
    const box = boxes.find(({ run }) => holds(run, address));
    if (!box) return undefined;
    if (box.height === BOX || (address !== box.run.from && address !== box.run.to))
      return box.y + box.height / 2;
    return address === box.run.from ? box.y + 11 : box.y + box.height - 11;
  }

  const nameWidth = widest(
    store.map(({ name }) => mathWidth(name)),
    8,
  );
  const valueX = nameWidth + 10;
  const valueWidth = widest(
    store.map(({ value }) => mathWidth(shortened(value)) + 18),
    40,
  );
  const addressX = store.length > 0 ? valueX + valueWidth + ARROW_ROOM : 0;
  const heapX =
    addressX +
    widest(
      heap.map(({ to }) => captionWidth(shortened(to))),
      8,
    ) +
    12;
  const sizeNote = (run: Run) => `in all ${counted(sizeOf(run), "cell")}`;
  const runWidth = (run: Run) =>
    Math.max(mathWidth(contents(run)), run.from === run.to ? 0 : captionWidth(sizeNote(run)));
  const heapWidth = widest(
    heap.map((run) => runWidth(run) + 24),
    84,
  );
  const right = heapX + heapWidth;

  const links = boxes.flatMap(({ run, y }) => {
    const ends = run.from === run.to ? [...new Set(run.pointers ?? run.value)].map(target) : [];
    return ends.flatMap((end) => (end === undefined ? [] : [{ start: y + BOX / 2 + 6, end: end - 5 }]));
  });
  const reach = ({ start, end }: (typeof links)[number]) => 30 + Math.min(Math.abs(end - start) / 4, 50);
  const last = boxes.at(-1);
  const height = Math.max(TOP + store.length * (BOX + 6), last ? last.y + last.height : TOP + BOX) + 4;

  return (
    <Canvas
      width={right + widest(links.map(reach), 4)}
      height={height}
      description={describe({ store, heap })}
    >
      {store.length > 0 && <Caption x={valueX + valueWidth / 2} y={9} text="store" anchor="middle" />}
      <Caption x={heapX + heapWidth / 2} y={9} text="heap" anchor="middle" />
      {store.map(({ name, value, pointer = true }, index) => {
        const middle = TOP + index * (BOX + 6) + BOX / 2;
        const [start, tip, end] = [valueX + valueWidth, addressX - 2, pointer ? target(value) : undefined];
        return (
          <g>
            <MathText x={nameWidth} y={middle} text={name} anchor="end" />
            <rect {...PAINT.plain} x={valueX} y={middle - BOX / 2} width={valueWidth} height={BOX} rx="5" />
            <MathText x={valueX + valueWidth / 2} y={middle} text={shortened(value)} />
            {end !== undefined && (
              <path
                {...PAINT.pointer}
                stroke-width="1.5"
                d={`M${start} ${middle}C${start + 30} ${middle} ${tip - 36} ${end} ${tip} ${end}${arrowhead(tip, end, 1)}`}
              />
            )}
          </g>
        );
      })}
      {boxes.map(({ run, y, height, apart }) => {
        const [single, centre] = [run.from === run.to, heapX + heapWidth / 2];
        return (
          <g>
            {apart && (
              <path
                {...PAINT.guide}
                d={`M${centre} ${y - GAP + 5}v${GAP - 9}`}
                stroke-width="2"
                stroke-dasharray="2 3"
              />
            )}
            <rect
              {...PAINT[single ? "cell" : "array"]}
              x={heapX}
              y={y}
              width={heapWidth}
              height={height}
              rx="3"
            />
            <Caption x={heapX - 7} y={y + (single ? BOX / 2 : 11)} text={shortened(run.from)} anchor="end" />
            <MathText x={centre} y={y + BOX / 2} text={contents(run)} />
            {!single && <Caption x={heapX - 7} y={y + height - 11} text={shortened(run.to)} anchor="end" />}
            {!single && <Caption x={centre} y={y + height - 12} text={sizeNote(run)} anchor="middle" />}
          </g>
        );
      })}
      {boxes
        .filter(({ run }) => marked.some((address) => holds(run, address)))
        .map(({ y, height }) => (
          <rect
            {...PAINT.blamed}
            x={heapX}
            y={y}
            width={heapWidth}
            height={height}
            rx="3"
            stroke-width="2.5"
          />
        ))}
      {heap.length === 0 && (
        <g>
          <rect
            {...PAINT.guide}
            x={heapX}
            y={TOP}
            width={heapWidth}
            height={BOX}
            rx="5"
            stroke-dasharray="4 3"
          />
          <Caption x={heapX + heapWidth / 2} y={TOP + BOX / 2} text="no cells" anchor="middle" />
        </g>
      )}
      {links.map((link) => {
        const [{ start, end }, far] = [link, right + reach(link)];
        const curve = `M${right} ${start}C${far} ${start} ${far} ${end} ${right + 2} ${end}`;
        return <path {...PAINT.pointer} stroke-width="1.5" d={curve + arrowhead(right + 2, end, -1)} />;
      })}
    </Canvas>
  );
}

export function HeapPicture({ store, heap, ...rest }: Props) {
  const [variables, storePager] = usePage("variables", store, PAGE);
  const [runs, heapPager] = usePage("runs of cells", heap, PAGE);
  return (
    <div class="stack tight">
      <Drawing store={variables} heap={runs} {...rest} />
      {storePager}
      {heapPager}
    </div>
  );
}
