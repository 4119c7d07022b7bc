import type { Catalogue, Destination } from "../graph/catalogue.js";
import type { PackageNode } from "../scan/package-tree.js";
import { STRATEGY_NAMES, type StrategyName } from "../scan/settings.js";
import { searchNodes } from "./search.js";
import {
  clamp,
  type Place,
  paneHeight,
  rowsOf,
  type Search,
  type Size,
  type State,
  selectedRow,
  settle,
} from "./state.js";

export type Action = { kind: "key"; key: string } | { kind: "resize"; size: Size };

/** The next state. It asks the catalogue, and changes neither that nor the state it is given. */
export function reduce(catalogue: Catalogue, state: State, action: Action): State {
  if (state.ending) return state;
  if (action.kind === "resize") return settle({ ...state, size: action.size });
  return settle(onKey(catalogue, { ...state, notice: undefined }, action.key));
}

function onKey(catalogue: Catalogue, state: State, key: string): State {
  if (key === "ctrl-c") return { ...state, ending: "interrupt" };
  if (state.search) return onSearchKey(catalogue, state, state.search, key);
  if (key === "q") return { ...state, ending: "quit" };
  if (state.showsHelp) return { ...state, showsHelp: false };
  switch (key) {
    case "?":
      return { ...state, showsHelp: true };
    case "/":
      return { ...state, search: { query: "", matches: [], cursor: 0 } };
    case "s": {
      const next = STRATEGY_NAMES[(STRATEGY_NAMES.indexOf(state.strategy) + 1) % STRATEGY_NAMES.length];
      return { ...state, strategy: next as StrategyName, focus: "tree", link: 0 };
    }
    case "n":
    case "N":
      return toChange(catalogue, state, key === "n" ? 1 : -1);
    case "b":
    case "backspace": {
      const place = state.history.at(-1);
      if (!place) return { ...state, notice: "There is nowhere to go back to." };
      return { ...reveal(catalogue, state, place), history: state.history.slice(0, -1) };
    }
    default:
      return state.focus === "tree" ? onTreeKey(catalogue, state, key) : onDetailsKey(catalogue, state, key);
  }
}

/** How far a key moves a cursor. */
function stepOf(key: string, page: number): number | undefined {
  if (["down", "j", "ctrl-n"].includes(key)) return 1;
  if (["up", "k", "ctrl-p"].includes(key)) return -1;
  if (["page-down", "ctrl-f"].includes(key)) return page;
  if (["page-up", "ctrl-b"].includes(key)) return -page;
  if (["end", "G"].includes(key)) return Number.POSITIVE_INFINITY;
  return ["home", "g"].includes(key) ? Number.NEGATIVE_INFINITY : undefined;
}

function onTreeKey(catalogue: Catalogue, state: State, key: string): State {
  const { selected, rows } = state;
  const select = (node: PackageNode | undefined): State => (node ? { ...state, selected: node, link: 0 } : state);
  const step = stepOf(key, paneHeight(state.size));
  if (step) return select(rows[clamp(selectedRow(state) + step, 0, rows.length - 1)]?.node);
  const isLeaf = selected.children.length === 0;
  const isOpen = !isLeaf && state.unfolded.has(selected);
  switch (key) {
    case "right":
    case "l":
      if (isOpen) return select(selected.children[0]);
      return isLeaf ? enterDetails(catalogue, state) : toggleFold(catalogue, state);
    case "left":
    case "h": {
      const parent = catalogue.index.parentOf(selected);
      return isOpen ? toggleFold(catalogue, state) : select(parent === catalogue.index.top ? undefined : parent);
    }
    case " ":
      return toggleFold(catalogue, state);
    case "enter":
      return isLeaf ? enterDetails(catalogue, state) : toggleFold(catalogue, state);
    case "tab":
      return enterDetails(catalogue, state);
    default:
      return state;
  }
}

function onDetailsKey(catalogue: Catalogue, state: State, key: string): State {
  const links = linksOf(catalogue, state);
  const step = stepOf(key, Math.max(1, paneHeight(state.size) >> 1));
  if (step) return { ...state, link: clamp(state.link + step, 0, links.length - 1) };
  if (["tab", "left", "h", "escape"].includes(key)) return { ...state, focus: "tree" };
  const link = links[state.link];
  if (!link || !["enter", "right", "l"].includes(key)) return state;
  if (link.node) return jump(catalogue, state, link.node);
  return { ...state, notice: link.origin ? "That module is not in this tree." : "That import finds nothing." };
}

function onSearchKey(catalogue: Catalogue, state: State, search: Search, key: string): State {
  const closed = { ...state, search: undefined };
  const retype = (query: string): State => ({
    ...state,
    search: { query, matches: searchNodes(catalogue.index.nodes, query), cursor: 0 },
  });
  if ([...key].length === 1) return retype(search.query + key);
  const step = stepOf(key, paneHeight(state.size));
  if (step)
    return { ...state, search: { ...search, cursor: clamp(search.cursor + step, 0, search.matches.length - 1) } };
  switch (key) {
    case "escape":
      return closed;
    case "backspace":
      return search.query === "" ? closed : retype([...search.query].slice(0, -1).join(""));
    case "ctrl-u":
      return retype("");
    case "enter": {
      const match = search.matches[search.cursor];
      if (match) return jump(catalogue, closed, match);
      return search.query === "" ? closed : { ...closed, notice: `Nothing matches ${search.query}` };
    }
    default:
      return state;
  }
}

function linksOf(catalogue: Catalogue, { selected, strategy }: State): Pick<Destination, "node" | "origin">[] {
  const imports = catalogue.entryOf(selected, strategy).imports ?? [];
  const importers = catalogue.surveyOf(strategy).importers.get(selected) ?? [];
  return [
    ...imports.map(({ destination }) => destination),
    ...importers.map(({ node }) => ({ node, origin: "project" as const })),
  ];
}

function enterDetails(catalogue: Catalogue, state: State): State {
  if (linksOf(catalogue, state).length > 0) return { ...state, focus: "details" };
  return { ...state, notice: "There is no import or importer to follow." };
}

function toggleFold({ index }: Catalogue, state: State): State {
  const { selected, size } = state;
  const unfolded = new Set(state.unfolded);
  if (!unfolded.delete(selected)) unfolded.add(selected);
  // What was unfolded is brought into view, as far as its package stays there.
  const row = selectedRow(state);
  const lastRow = row + (unfolded.has(selected) ? selected.children.length : 0);
  const scroll = clamp(lastRow + 1 - paneHeight(size), state.scroll, row);
  return { ...state, unfolded, scroll, rows: rowsOf(index.top, unfolded) };
}

function reveal({ index }: Catalogue, state: State, place: Place): State {
  const unfolded = new Set([...state.unfolded, ...index.lineageOf(place.selected).slice(0, -1)]);
  return { ...state, ...place, unfolded, rows: rowsOf(index.top, unfolded) };
}

/** Selects a node anywhere in the tree, and remembers the way back. */
function jump(catalogue: Catalogue, state: State, node: PackageNode): State {
  const { selected, focus, link } = state;
  const history = [...state.history, { selected, focus, link }];
  return { ...reveal(catalogue, state, { selected: node, focus: "tree", link: 0 }), history };
}

function toChange(catalogue: Catalogue, state: State, direction: 1 | -1): State {
  const { baseline, ownChanges, isDone } = catalogue.surveyOf(state.strategy);
  if (!baseline) return { ...state, notice: "Press s to compare with another strategy." };
  const { nodes } = catalogue.index;
  const from = nodes.indexOf(state.selected);
  for (let distance = 1; distance <= nodes.length; distance++) {
    const node = nodes[(from + direction * distance + nodes.length) % nodes.length] as PackageNode;
    if (!ownChanges.has(node)) continue;
    const link = catalogue.entryOf(node, state.strategy).imports?.findIndex(({ was }) => was) ?? 0;
    return { ...jump(catalogue, state, node), focus: "details", link };
  }
  return { ...state, notice: isDone ? "No import changes under this strategy." : "No change has been found yet." };
}
