import type { Command } from "commander";
import { STRATEGY_NAMES } from "../api/options.js";
import { resolve } from "../api/resolve.js";
import { badInput } from "../errors.js";
import { renderJson } from "../report/json.js";
import { renderResults, renderSideBySide } from "../report/resolve.js";
import { action, type CommonFlags, collect, type ExitCode, examples, optionsFor } from "./common.js";
import { outputColours, print, printError } from "./output.js";

interface ResolveFlags extends CommonFlags {
  from?: string;
  via?: string[];
  explain?: boolean;
  loads?: boolean;
}

export function addResolveCommand(program: Command): void {
  program
    .command("resolve")
    .description("say where imports lead, and why")
    .argument("<what...>", "a dotted name, an import statement, a file, file:line, a folder or a glob")
    .option("--from <importer>", "the file, file:line or module in which the import stands")
    .option("--via <file>", "a file through which the importer was reached; repeatable", collect)
    .option("--explain", "show every place tried, and what the winner shadows")
    .option("--loads", "list what importing it executes, in order, and what is deferred")
    .addHelpText(
      "after",
      examples(
        "pkgtree resolve utils --from app/web/views.py",
        "pkgtree resolve 'from lib import Task' --explain",
        "pkgtree resolve app/web/views.py:12",
        "pkgtree resolve utils --from a.b.m --strategy all",
        "pkgtree resolve app.web.views --loads",
      ),
    )
    .action(action<ResolveFlags>((queries, flags) => (flags.loads ? runLoads : runResolve)(queries, flags)));
}

async function runLoads(queries: string[], flags: ResolveFlags): Promise<ExitCode> {
  if (flags.strategy === "all") throw badInput("--loads follows one strategy", "Name one, or leave out --strategy.");
  const [{ loads }, { renderLoads }] = await Promise.all([import("../api/loads.js"), import("../report/loads.js")]);
  const options = optionsFor(flags);
  const found = loads(queries, { ...options, from: flags.from, via: flags.via });
  const view = { projectDir: options.directory, colours: outputColours(), explain: flags.explain ?? false };
  const isFound = found.results.every(({ status }) => status === "found");
  if (flags.json) print(renderJson(found));
  else {
    const answers = found.results.length > 0 && (view.explain || !isFound) ? [renderResults(found.results, view)] : [];
    print([...answers, ...(found.loads.length > 0 ? [renderLoads(found, view)] : [])].join("\n"));
  }
  return isFound ? 0 : 1;
}

function runResolve(queries: string[], flags: ResolveFlags): ExitCode {
  const allStrategies = flags.strategy === "all";
  const options = optionsFor(allStrategies ? { ...flags, strategy: undefined } : flags);
  const onSyntaxError = (file: string, line: number) =>
    options.onWarning(`${file}:${line} has a syntax error, which may hide imports`);
  const results = resolve(queries, { ...options, from: flags.from, via: flags.via, allStrategies, onSyntaxError });
  const view = { projectDir: options.directory, colours: outputColours(), explain: flags.explain ?? false };
  if (flags.json) print(renderJson({ results }));
  else if (results.length === 0) printError("No imports there.\n");
  else print(allStrategies ? renderSideBySide(results, STRATEGY_NAMES.length, view) : renderResults(results, view));

  // Side by side, a miss under some strategies is the comparison's result, not a failure.
  const count = allStrategies ? STRATEGY_NAMES.length : 1;
  const isFound = (index: number) => results.slice(index, index + count).some(({ status }) => status === "found");
  return results.every((_, index) => index % count !== 0 || isFound(index)) ? 0 : 1;
}
