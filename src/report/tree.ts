import type { PackageNode } from "../scan/package-tree.js";
import { type Colours, plural, printable } from "./style.js";

export function renderTree(top: PackageNode, title: string, depth: number, colours: Colours): string {
  const lines = [describe(top, title, colours)];
  const draw = (node: PackageNode, indent: string, level: number) => {
    for (const [index, child] of level < depth ? node.children.entries() : []) {
      const isLast = index === node.children.length - 1;
      lines.push(colours.dim(indent + (isLast ? "└── " : "├── ")) + describe(child, child.label, colours));
      draw(child, indent + (isLast ? "    " : "│   "), level + 1);
    }
  };
  draw(top, "", 0);
  return `${lines.join("\n")}\n`;
}

function describe(node: PackageNode, label: string, colours: Colours): string {
  if (node.kind === "module") return printable(label);
  const facts = [plural(node.moduleCount, "module"), ...(node.kind === "namespace" ? ["namespace"] : [])];
  const paint = node.kind === "package" ? colours.bold.blue : node.kind === "namespace" ? colours.cyan : colours.bold;
  return `${paint(printable(label))} ${colours.dim(`(${facts.join(", ")})`)}`;
}
