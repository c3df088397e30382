/**
 * A tree of any length, of which only the rows in view, and the current one, are in the document.
 *
 * The tree itself holds the focus, so scrolling never loses it. The selection follows the arrow keys.
 */

import type { ComponentChildren } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { Icon } from "./Icon";
import { useBeforePaint } from "./useBeforePaint";
import "./tree.css";

export interface TreeRow {
  key: string;
  level: number;
  /** How far the row stands in, in pixels. */
  indent: number;
  /** Where the lines run that join it, or a row above it, to its siblings: in pixels. */
  guides: readonly number[];
  /** Its place among its siblings, from 1, and how many they are: -1 if that is not known. */
  position: number;
  siblings: number;
  /** Absent for a leaf. */
  expanded?: boolean | undefined;
}

interface Props<Row extends TreeRow> {
  label: string;
  rows: readonly Row[];
  selected: string | undefined;
  onSelect: (row: Row) => void;
  onToggle: (row: Row) => void;
  /** Told which rows are in view, so that more can be fetched. */
  onView: (rows: readonly Row[]) => void;
  children: (row: Row) => ComponentChildren;
}

const ROW_REMS = 3;
/** Rows kept ready on each side of those in view. */
const SPARE = 6;
/** The width that a row keeps however far it stands in. */
const LEAST_WIDTH = 230;
const MOST_GUIDES = 12;

export function VirtualTree<Row extends TreeRow>(props: Props<Row>) {
  const { label, rows, selected, onSelect, onToggle, onView, children } = props;
  const tree = useRef<HTMLDivElement>(null);
  const id = useId();
  const [[top, count, rowHeight], setWindow] = useState([0, 20, 16 * ROW_REMS]);
  function measure() {
    const { scrollTop = 0, clientHeight = 0 } = tree.current ?? {};
    const height = Math.round(
      ROW_REMS * Number.parseFloat(getComputedStyle(document.documentElement).fontSize),
    );
    setWindow([Math.floor(scrollTop / height), Math.ceil(clientHeight / height), height]);
  }
  useEffect(() => {
    const observer = new ResizeObserver(measure);
    observer.observe(tree.current as HTMLElement);
    return () => observer.disconnect();
  }, []);

  const at = rows.findIndex(({ key }) => key === selected);
  const current = rows[at];
  useBeforePaint(() => {
    const box = tree.current;
    if (!box || !current) return;
    const within = (value: number, least: number, most: number) => Math.min(Math.max(value, least), most);
    box.scrollTop = within(box.scrollTop, (at + 2) * rowHeight - box.clientHeight, (at - 1) * rowHeight);
    box.scrollLeft = Math.max(0, current.indent + LEAST_WIDTH - box.clientWidth);
  }, [current?.key, rowHeight]);

  const first = Math.max(0, top - SPARE);
  const inView = rows.slice(first, top + count + SPARE);
  useEffect(() => onView(inView), [rows, top, count]);
  const places = inView.map((_, offset) => first + offset);
  if (current && !places.includes(at)) places.splice(at < first ? 0 : places.length, 0, at);

  function onKeyDown(event: KeyboardEvent) {
    const go = (to: number) => {
      const row = rows[Math.min(Math.max(to, 0), rows.length - 1)];
      if (row) onSelect(row);
    };
    const toggle = () => current?.expanded !== undefined && onToggle(current);
    const parent = () =>
      rows.findLastIndex(({ level }, above) => above < at && level < (current?.level ?? 0));
    const keys: Record<string, () => void> = {
      ArrowDown: () => go(at + 1),
      ArrowUp: () => go(at - 1),
      PageDown: () => go(at + count - 1),
      PageUp: () => go(at - count + 1),
      Home: () => go(0),
      End: () => go(rows.length - 1),
      ArrowRight: () => (current?.expanded ? go(at + 1) : toggle()),
      ArrowLeft: () => (current?.expanded ? toggle() : parent() >= 0 && go(parent())),
      Enter: toggle,
      " ": toggle,
    };
    const action = keys[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  function onClick({ target }: MouseEvent) {
    const element = target as Element;
    const row = rows[Number(element.closest<HTMLElement>("[data-place]")?.dataset.place)];
    if (!row) return;
    if (row.expanded === false || (row.expanded && element.closest(".tree-twist"))) onToggle(row);
    onSelect(row);
  }

  return (
    <div
      ref={tree}
      class="tree"
      role="tree"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={current && `${id}-${at}`}
      style={{ "--rows": rows.length, "--row-height": `${rowHeight}px` }}
      {...{ onKeyDown, onClick }}
      onScroll={measure}
    >
      {places.map((place) => {
        const row = rows[place] as Row;
        return (
          // biome-ignore lint/a11y/useFocusableInteractive: the tree holds the focus, and names its active row.
          <div
            key={row.key}
            id={`${id}-${place}`}
            role="treeitem"
            data-place={place}
            aria-level={row.level}
            aria-posinset={row.position}
            aria-setsize={row.siblings}
            aria-expanded={row.expanded}
            aria-selected={place === at}
            style={{
              top: `${place * rowHeight}px`,
              paddingLeft: `${row.indent}px`,
              minWidth: `${row.indent + LEAST_WIDTH}px`,
            }}
          >
            {row.guides.slice(-MOST_GUIDES).map((left) => (
              <span class="tree-guide" style={{ left: `${left}px` }} />
            ))}
            <span class="tree-twist">{row.expanded !== undefined && <Icon name="next" />}</span>
            {children(row)}
          </div>
        );
      })}
    </div>
  );
}
