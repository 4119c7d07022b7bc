import type { Command } from "commander";
import { badInput } from "../errors.js";
import { renderJson } from "../report/json.js";
import { baseName } from "../scan/paths.js";
import {
  action,
  type CommonFlags,
  type ExitCode,
  examples,
  parseDepth,
  warnOfProblems,
  wholeProjectFor,
} from "./common.js";
import { isTerminal, outputColours, print } from "./output.js";

interface TreeFlags extends CommonFlags {
  depth?: number;
  layout?: string;
  kinds: boolean;
  interactive?: boolean;
}

export function addTreeCommand(program: Command): void {
  program
    .command("tree")
    .description("show the packages and modules")
    .argument("[package]", "show only this package, given by name or folder")
    .option("--depth <n>", "show this many levels", parseDepth)
    .option("--layout <file>", "show the tree as this layout file would leave it")
    .option("-i, --interactive", "browse the tree and its imports")
    .option("--no-kinds", "leave out what is measured from imports, and so read no module")
    .addHelpText(
      "after",
      examples(
        "pkgtree tree --depth 2",
        "pkgtree tree app.web",
        "pkgtree tree --layout layout.toml",
        "pkgtree tree -i",
      ),
    )
    .action(action(runTree));
}

async function runTree([name]: string[], flags: TreeFlags): Promise<ExitCode> {
  if (flags.interactive && flags.json)
    throw badInput("-i and --json ask for different output", "Leave one of them out.");
  const { indexProject, locateNode } = await import("../graph/locate-node.js");
  let project = wholeProjectFor(flags);
  if (flags.layout !== undefined) {
    const { projectAfterLayout } = await import("../migrate/preview.js");
    project = projectAfterLayout(project, flags.layout);
  }
  const index = indexProject(project);
  const shown = name === undefined ? index.top : locateNode(project, index, name);

  if (flags.interactive && isTerminal(0) && isTerminal(1) && process.env.TERM !== "dumb") {
    const { Catalogue } = await import("../graph/catalogue.js");
    const { browse } = await import("../browse/start.js");
    await browse({
      catalogue: new Catalogue(project, index),
      start: shown,
      depth: flags.depth,
      colours: outputColours(),
    });
  } else {
    const { CohesionMeter } = await import("../graph/cohesion.js");
    const { labelTree } = await import("../graph/labelled-tree.js");
    const { renderTree } = await import("../report/tree.js");
    const { startSkimming } = await import("../graph/graph.js");
    const resolver = flags.kinds ? startSkimming(project).resolver : undefined;
    const tree = labelTree(shown, resolver && new CohesionMeter(resolver, index), flags.depth);
    print(flags.json ? renderJson({ tree }) : renderTree(tree, shown.name || baseName(project.dir), outputColours()));
  }
  warnOfProblems(project);
  return 0;
}
