import { basename } from "node:path";
import type { Command } from "commander";
import { badInput } from "../errors.js";
import { renderJson } from "../report/json.js";
import { action, type CommonFlags, type ExitCode, examples, parseDepth, wholeProjectOptions } from "./common.js";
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
  const { depth, kinds, layout } = flags;
  const options = { ...wholeProjectOptions(flags), package: name, depth, kinds };
  const preview = layout === undefined ? undefined : (await import("../api/layout-preview.js")).layoutPreview(layout);

  if (flags.interactive && isTerminal(0) && isTerminal(1) && process.env.TERM !== "dumb") {
    const { withCatalogue } = await import("../api/catalogue.js");
    const { browse } = await import("../browse/start.js");
    await withCatalogue(options, preview, (catalogue, start) =>
      browse({ catalogue, start, depth, colours: outputColours() }),
    );
  } else {
    const { previewTree } = await import("../api/tree.js");
    const { renderTree } = await import("../report/tree.js");
    const tree = previewTree(options, preview);
    print(
      flags.json ? renderJson({ tree }) : renderTree(tree, tree.name || basename(options.directory), outputColours()),
    );
  }
  return 0;
}
