import type { Catalogue } from "../graph/catalogue.js";
import type { PackageNode } from "../scan/package-tree.js";
import type { StrategyName } from "../scan/settings.js";

export interface Size {
  columns: number;
  rows: number;
}

export interface Row {
  node: PackageNode;
  depth: number;
}

/** Where the user is; going back restores one of these. */
export interface Place {
  selected: PackageNode;
  focus: "tree" | "details";
  /** The cursor among the selected node's imports and then its importers. */
  link: number;
}

export interface Search {
  query: string;
  matches: readonly PackageNode[];
  cursor: number;
}

export interface State extends Place {
  size: Size;
  unfolded: ReadonlySet<PackageNode>;
  /** The tree as far as it is unfolded. */
  rows: readonly Row[];
  /** The first row on the screen. */
  scroll: number;
  history: readonly Place[];
  search: Search | undefined;
  strategy: StrategyName;
  showsHelp: boolean;
  /** Shown until the next key. */
  notice: string | undefined;
  /** Set when the user has asked to leave. */
  ending: "quit" | "interrupt" | undefined;
}

/** The rows left for the panes by the title, the two borders and the status line. */
export function paneHeight({ rows }: Size): number {
  return Math.max(1, rows - 4);
}

export function initialState({ index, project }: Catalogue, size: Size, start = index.top, depth?: number): State {
  const unfolded = new Set(index.lineageOf(start));
  const deepest = unfolded.size - 1 + (depth ?? 1);
  const pending = [start];
  for (const node of pending) {
    // A lone package is opened too, since there is nothing to choose.
    const isLone = depth === undefined && node.children.length === 1;
    for (const child of node.children) {
      if (child.children.length > 0 && (isLone || index.lineageOf(child).length <= deepest)) pending.push(child);
    }
    unfolded.add(node);
  }
  return settle({
    size,
    unfolded,
    rows: rowsOf(index.top, unfolded),
    scroll: 0,
    selected: start === index.top ? (start.children[0] ?? start) : start,
    focus: "tree",
    link: 0,
    history: [],
    search: undefined,
    strategy: project.strategy,
    showsHelp: false,
    notice: undefined,
    ending: undefined,
  });
}

export function rowsOf(top: PackageNode, unfolded: ReadonlySet<PackageNode>): Row[] {
  const rows: Row[] = [];
  const add = (parent: PackageNode, depth: number) => {
    for (const node of parent.children) {
      rows.push({ node, depth });
      if (unfolded.has(node)) add(node, depth + 1);
    }
  };
  add(top, 0);
  return rows;
}

export function selectedRow({ rows, selected }: State): number {
  return rows.findIndex(({ node }) => node === selected);
}

/** Scrolls so that the selection shows: by a little when it is near, and to the middle after a jump. */
export function settle(state: State): State {
  const height = paneHeight(state.size);
  const row = selectedRow(state);
  const margin = Math.min(2, (height - 1) >> 1);
  const isFar = row < state.scroll - 1 || row > state.scroll + height;
  const wanted = isFar ? row - (height >> 1) : clamp(state.scroll, row + margin + 1 - height, row - margin);
  return { ...state, scroll: clamp(wanted, 0, state.rows.length - height) };
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}
