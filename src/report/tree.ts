import type { LabelledNode } from "../graph/labelled-tree.js";
import type { Cohesion } from "../graph/package-kind.js";
import type { PackageNode } from "../scan/package-tree.js";
import { type Colours, plural, printable } from "./style.js";

export const LOADING_MARKS = { eager: "●", deferred: "○" } as const;

export const KIND_COLOURS = { taxonomy: "magenta", ecology: "green", both: "cyan" } as const;

export function renderTree(top: LabelledNode, title: string, colours: Colours): string {
  const lines = [describe(top, title, colours)];
  let hasMarks = false;
  let hasKinds = Boolean(top.cohesion?.kind);
  const draw = (node: LabelledNode, indent: string) => {
    for (const [index, child] of node.children.entries()) {
      const isLast = index === node.children.length - 1;
      const branch = colours.dim(indent + (isLast ? "└── " : "├── "));
      const mark = child.loading ? `${paintMark(child.loading, colours)} ` : "";
      lines.push(branch + mark + describe(child, child.label, colours));
      hasMarks ||= mark !== "";
      hasKinds ||= Boolean(child.cohesion?.kind);
      draw(child, indent + (isLast ? "    " : "│   "));
    }
  };
  draw(top, "");
  if (hasMarks || hasKinds) lines.push("");
  if (hasMarks) lines.push(colours.dim("● eager: the package's __init__ loads it   ○ deferred"));
  if (hasKinds) lines.push(colours.dim("used: members that another member imports"));
  return `${lines.join("\n")}\n`;
}

export function paintMark(loading: keyof typeof LOADING_MARKS, colours: Colours): string {
  return (loading === "eager" ? colours.yellow : colours.dim)(LOADING_MARKS[loading]);
}

export function paintFor(kind: PackageNode["kind"], colours: Colours): (text: string) => string {
  if (kind === "module") return (text) => text;
  return kind === "package" ? colours.bold.blue : kind === "namespace" ? colours.cyan : colours.bold;
}

/** The figures that decided the kind. */
export function describeFigures({ kind, members, used, core, independent }: Cohesion): string {
  return kind === "both" ? `core of ${core}, ${independent} of ${members} independent` : `${used} of ${members} used`;
}

function describe({ kind, moduleCount, cohesion }: LabelledNode, label: string, colours: Colours): string {
  const name = paintFor(kind, colours)(printable(label));
  if (kind === "module") return name;
  const size = `(${plural(moduleCount, "module")}${kind === "namespace" ? ", namespace" : ""})`;
  if (!cohesion?.kind) return `${name} ${colours.dim(size)}`;
  const verdict = colours[KIND_COLOURS[cohesion.kind]](cohesion.kind) + colours.dim(`: ${describeFigures(cohesion)}`);
  const flag = cohesion.loadsEverything ? colours.yellow(", yet __init__ loads everything") : "";
  return `${name} ${colours.dim(size)} ${verdict}${flag}`;
}
