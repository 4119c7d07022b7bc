import type { Command } from "commander";
import { renderJson } from "../report/json.js";
import { printable } from "../report/style.js";
import { action, type CommonFlags, type ExitCode, examples, optionsFor } from "./common.js";
import { outputColours, print } from "./output.js";
import { type WithoutFlag, withoutOption } from "./without.js";

export function addWhyCommand(program: Command): void {
  program
    .command("why")
    .description("show the shortest chain of imports from one module to another")
    .argument("<importer>", "a module, a package or a file")
    .argument("<imported>", "the same, or a standard or third-party module")
    .addOption(withoutOption())
    .addHelpText("after", examples("pkgtree why app.cli app.db", "pkgtree why app/__init__.py numpy"))
    .action(action(runWhy));
}

async function runWhy([from = "", to = ""]: string[], flags: CommonFlags & WithoutFlag): Promise<ExitCode> {
  const { why } = await import("../api/graph.js");
  const { renderChain } = await import("../report/why.js");
  const chain = why(from, to, { ...optionsFor(flags), without: flags.without });
  if (flags.json) print(renderJson({ from, to, chain: chain ?? null }));
  else if (chain) print(renderChain(chain, outputColours()));
  else print(`${printable(`No chain of imports leads from ${from} to ${to}.`)}\n`);
  return chain ? 0 : 1;
}
