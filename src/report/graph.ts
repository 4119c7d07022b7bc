import type { GraphEdge, GraphNode, ModuleGraph } from "../graph/module-graph.js";
import { printable } from "./style.js";

const CYCLE_COLOURS = { load: "#d62728", deferred: "#e69500" } as const;

/** Mermaid's defaults for `maxEdges` and `maxTextSize`, which a diagram cannot raise by itself. */
export const MERMAID_LIMITS = { edges: 500, characters: 50_000 } as const;

function labelOf({ name, moduleCount }: GraphNode): string {
  return printable(moduleCount > 1 ? `${name} (${moduleCount})` : name);
}

function cyclesByNode({ cycles, loadCycles }: ModuleGraph): Map<string, keyof typeof CYCLE_COLOURS> {
  const marks = new Map<string, keyof typeof CYCLE_COLOURS>();
  for (const name of cycles.flat()) marks.set(name, "deferred");
  for (const name of loadCycles.flat()) marks.set(name, "load");
  return marks;
}

/** Graphviz reads entities in labels, and backslashes as escapes of its own. */
function dotString(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
}

function dotId(name: string): string {
  // Doubling first keeps a control character apart from a name that spells one out.
  return dotString(printable(name.replaceAll("\\", "\\\\")));
}

export function renderDot(graph: ModuleGraph): string {
  const marks = cyclesByNode(graph);
  const attributes = (...items: (string | false)[]) =>
    items.some(Boolean) ? ` [${items.filter(Boolean).join(", ")}]` : "";
  const colour = (cycle: GraphEdge["cycle"] | undefined) => !!cycle && `color="${CYCLE_COLOURS[cycle]}"`;
  const nodes = graph.nodes.map((node) => {
    const label = dotString(labelOf(node));
    // Graphviz takes a name that starts with `%` for one of its own, and shows a number instead.
    const needsLabel = label !== dotId(node.name) || node.name.startsWith("%");
    const shape = node.kind !== "module" && "shape=folder";
    return dotId(node.name) + attributes(needsLabel && `label=${label}`, shape, colour(marks.get(node.name)));
  });
  const edges = graph.edges.map(
    ({ importer, imported, atLoad, cycle }) =>
      `${dotId(importer)} -> ${dotId(imported)}${attributes(!atLoad && "style=dashed", colour(cycle))}`,
  );
  const lines = ["rankdir=LR", 'node [shape=box, fontname="Helvetica"]', ...nodes, ...edges];
  return `digraph imports {\n${lines.map((line) => `  ${line};\n`).join("")}}\n`;
}

/** Mermaid reads HTML, Markdown, icons and directives even inside quotes, so only plain characters go unescaped. */
function mermaidString(text: string): string {
  const unsafe = /[^\p{L}\p{N}\p{M}_./() -]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=direction) /gu;
  return `"${text.replace(unsafe, (character) => `#${character.codePointAt(0)};`)}"`;
}

export function renderMermaid(graph: ModuleGraph): string {
  // Numbered, because a name such as `end` or `class` would be read as a keyword.
  const ids = new Map(graph.nodes.map(({ name }, position) => [name, `n${position}`]));
  const marks = cyclesByNode(graph);
  const nodes = graph.nodes.map((node) => {
    const mark = marks.get(node.name);
    return `${ids.get(node.name)}[${mermaidString(labelOf(node))}]${mark ? `:::${mark}Cycle` : ""}`;
  });
  const edges = graph.edges.map(
    ({ importer, imported, atLoad }) => `${ids.get(importer)} ${atLoad ? "-->" : "-.->"} ${ids.get(imported)}`,
  );
  const styles = Object.entries(CYCLE_COLOURS).flatMap(([cycle, colour]) => {
    const positions = graph.edges.flatMap((edge, position) => (edge.cycle === cycle ? [position] : []));
    const style = `stroke:${colour},stroke-width:2px`;
    return positions.length > 0 ? [`classDef ${cycle}Cycle ${style}`, `linkStyle ${positions.join(",")} ${style}`] : [];
  });
  return `flowchart LR\n${[...nodes, ...edges, ...styles].map((line) => `  ${line}\n`).join("")}`;
}
