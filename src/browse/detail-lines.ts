import type { Destination, ListedImport } from "../graph/catalogue.js";
import type { Importer } from "../graph/strategy-survey.js";
import { plural } from "../report/style.js";
import { describeFigures, KIND_COLOURS } from "../report/tree.js";
import type { PackageNode } from "../scan/package-tree.js";
import { clean, cutEnd, cutStart, gap, widthOf, wrap } from "./text.js";
import { CURSOR, centredOn, type View } from "./view.js";

/** A line that is drawn only if it turns out to be on the screen. */
type Line = () => string;

const NODE_KINDS = {
  top: "project",
  folder: "folder",
  package: "package",
  namespace: "namespace package",
  module: "module",
};

/** From this width, a statement and where it leads share a line. */
const TWO_COLUMNS = 90;

/** The part of a node's facts, imports and importers that is on the screen. */
export function detailLines(view: View, node: PackageNode): string[] {
  const { catalogue, state, colours, width, height } = view;
  const survey = catalogue.surveyOf(state.strategy);
  const { imports } = catalogue.entryOf(node, state.strategy);
  const importers = survey.importers.get(node) ?? [];
  const cursor = state.focus === "details" && !state.search ? state.link : -1;
  const lines: Line[] = factLines(view, node).map((line) => () => ` ${line}`);
  let cursorLine = 0;

  const heading = (title: string, count: number, isFinal: boolean) => {
    const text = cutEnd(`${title} (${isFinal ? count : `${count} so far`})`, width - 1);
    lines.push(
      () => "",
      () => ` ${colours.bold(text)}`,
    );
  };
  const addLinks = <Item>(items: readonly Item[], first: number, draw: (item: Item, isCurrent: boolean) => Line[]) => {
    for (const [position, item] of items.entries()) {
      if (first + position === cursor) cursorLine = lines.length;
      lines.push(...draw(item, first + position === cursor));
    }
  };
  if (node.kind !== "folder") {
    heading("Imports", imports?.length ?? 0, imports !== undefined);
    addLinks(imports ?? [], 0, (item, isCurrent) => importLines(view, item, isCurrent));
    heading("Imported by", importers.length, survey.isDone);
    addLinks(importers, imports?.length ?? 0, (item, isCurrent) => [() => importerLine(view, item, isCurrent)]);
  }

  const first = centredOn(cursorLine, lines.length, height);
  const shown = lines.slice(first, first + height).map((line) => line());
  if (first > 0) shown[0] = ` ${colours.bold(cutStart(clean(node.name), width - 4))} ${colours.dim("↑")}`;
  if (first + height < lines.length && height > 4) {
    const more = `↓ ${plural(lines.length - first - height + 1, "more line")}${cursor < 0 ? " (Tab)" : ""}`;
    shown[height - 1] = ` ${colours.dim(cutEnd(more, width - 1))}`;
  }
  return shown;
}

function factLines({ catalogue, state, colours, width }: View, node: PackageNode): string[] {
  const { summary, problem } = catalogue.entryOf(node, state.strategy);
  const { meter, importers, isDone } = catalogue.surveyOf(state.strategy);
  const cohesion = meter?.cohesionOf(node);
  const loading = meter?.loadingOf(node);
  const paragraph = (text: string | undefined, paint = (line: string) => line) =>
    text ? wrap(clean(text), width - 2, 3).map((line) => paint(line)) : [];

  const traits = [NODE_KINDS[node.kind]];
  if (node.kind !== "module") traits.push(plural(node.moduleCount, "module"));
  if (loading) traits.push(loading);
  // The importers' own list may lie far below.
  if (isDone && node.kind !== "folder") traits.push(plural(importers.get(node)?.length ?? 0, "importer"));
  const eager = cohesion && node.kind === "package" ? `, ${cohesion.eager} eager` : "";
  return [
    ...paragraph(node.name, colours.bold),
    ...paragraph(node.kind === "folder" ? undefined : node.file, colours.dim),
    ...paragraph(summary, colours.italic),
    ...paragraph(problem && `The file ${problem}`, colours.red),
    ...paragraph(traits.join(", ")),
    ...(cohesion?.kind
      ? paragraph(`${cohesion.kind}: ${describeFigures(cohesion)}${eager}`, colours[KIND_COLOURS[cohesion.kind]])
      : []),
    ...paragraph(cohesion?.loadsEverything ? "A shelf, yet __init__ loads everything" : undefined, colours.yellow),
  ];
}

function describeDestination({ origin, file }: Destination): string {
  if (origin === "project") return clean(file ?? "");
  return origin === "site-packages" ? "site-packages" : (origin ?? "not found");
}

function importLines({ colours, width }: View, item: ListedImport, isCurrent: boolean): Line[] {
  const { destination, was, deferred } = item;
  const { origin } = destination;
  const paint = origin === "project" ? colours.cyan : origin ? colours.dim : colours.red;
  const lead = `${isCurrent ? CURSOR : was ? "±" : " "}${String(item.line).padStart(4)} `;
  const room = width - lead.length - 1;
  const hasColumns = width >= TWO_COLUMNS;
  const placeColumn = hasColumns ? Math.ceil(room * 0.55) : 0;
  const place = (label: string, of: Destination) =>
    label + cutStart(describeDestination(of), room - placeColumn - label.length);
  const indent = " ".repeat(lead.length + placeColumn);
  const sharesLine = hasColumns || (origin !== "project" && room >= 36);

  const first = () => {
    const where = sharesLine ? ` ${place("→ ", destination)}` : "";
    const cells = hasColumns ? placeColumn - 1 : room - widthOf(where);
    const remark = deferred ? ` (${deferred === "type-checking" ? "types" : "deferred"})` : "";
    const note = cells - remark.length >= 12 ? remark : "";
    const text = cutEnd(clean(item.statement), cells - note.length);
    const tail = (hasColumns ? gap(cells, text, note) : "") + where;
    if (isCurrent) return colours.inverse(lead + text + note + tail + gap(width, lead, text, note, tail));
    return (was ? colours.yellow(lead + text) : colours.dim(lead) + text) + colours.dim(note) + paint(tail);
  };
  const lines = sharesLine ? [first] : [first, () => indent + paint(place("→ ", destination))];
  return was ? [...lines, () => indent + colours.yellow(place("was ", was))] : lines;
}

function importerLine({ catalogue, colours, width }: View, { node, line }: Importer, isCurrent: boolean): string {
  const lead = `${isCurrent ? CURSOR : " "}${String(line).padStart(4)} `;
  const name = cutStart(clean(catalogue.index.idOf(node)), width - lead.length - 1);
  return isCurrent ? colours.inverse(lead + name + gap(width, lead, name)) : colours.dim(lead) + name;
}
