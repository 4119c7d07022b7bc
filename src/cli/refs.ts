import type { Command } from "commander";
import { renderJson } from "../report/json.js";
import { action, type CommonFlags, type ExitCode, examples, optionsFor } from "./common.js";
import { outputColours, print } from "./output.js";

export function addRefsCommand(program: Command): void {
  program
    .command("refs")
    .description("list what refers to a module or a definition: what a move or a removal would break")
    .argument("<module>", "MODULE or MODULE:NAME; a path, or a standard or third-party module, will do too")
    .addHelpText(
      "after",
      examples("pkgtree refs shop.cart", "pkgtree refs shop/cart.py:total --json", "pkgtree refs imp"),
    )
    .action(action(runRefs));
}

async function runRefs([subject = ""]: string[], flags: CommonFlags): Promise<ExitCode> {
  const { refs } = await import("../api/refs.js");
  const { renderReferrers } = await import("../report/refs.js");
  const results = refs(subject, optionsFor(flags));
  print(flags.json ? renderJson({ results }) : renderReferrers(subject, results, outputColours()));
  return 0;
}
