import type { Command } from "commander";
import { badInput } from "../errors.js";
import { renderJson } from "../report/json.js";
import { renderTree } from "../report/tree.js";
import { buildPackageTree, descendantsOf, type PackageNode } from "../scan/package-tree.js";
import { baseName } from "../scan/paths.js";
import { didYouMean } from "../suggest.js";
import { action, type CommonFlags, type ExitCode, examples, parseDepth, projectFor, warnOfProblems } from "./common.js";
import { outputColours, print } from "./output.js";

interface TreeFlags extends CommonFlags {
  depth?: number;
}

export function addTreeCommand(program: Command): void {
  program
    .command("tree")
    .description("show the packages and modules")
    .argument("[package]", "show only this package")
    .option("--depth <n>", "show this many levels", parseDepth)
    .addHelpText("after", examples("pkgtree tree --depth 2", "pkgtree tree app.web"))
    .action(action(runTree));
}

function runTree([name]: string[], flags: TreeFlags): ExitCode {
  const project = projectFor(flags);
  const top = buildPackageTree(project);
  const shown = name === undefined ? top : findNode(top, name);
  const depth = flags.depth ?? Number.POSITIVE_INFINITY;
  if (flags.json) print(renderJson({ tree: prune(shown, depth) }));
  else print(renderTree(shown, shown.name || baseName(project.dir), depth, outputColours()));
  warnOfProblems(project);
  return 0;
}

function findNode(top: PackageNode, name: string): PackageNode {
  const nodes = descendantsOf(top);
  const node = nodes.find((candidate) => candidate.name === name);
  if (node) return node;
  throw badInput(
    `the project has no package named ${name}`,
    didYouMean(
      name,
      nodes.map((each) => each.name),
    ),
  );
}

function prune(node: PackageNode, depth: number): PackageNode {
  return { ...node, children: depth > 0 ? node.children.map((child) => prune(child, depth - 1)) : [] };
}
