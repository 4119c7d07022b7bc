import type { Command } from "commander";
import { badInput } from "../errors.js";
import { renderJson } from "../report/json.js";
import { renderResults, renderSideBySide } from "../report/resolve.js";
import { resolveQueries } from "../resolve/query.js";
import { STRATEGY_NAMES } from "../scan/settings.js";
import { action, type CommonFlags, collect, type ExitCode, examples, projectFor, warnOfProblems } from "./common.js";
import { outputColours, print, printError, warn } from "./output.js";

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
  const [{ findLoads }, { renderLoads }] = await Promise.all([
    import("../resolve/loads.js"),
    import("../report/loads.js"),
  ]);
  const project = projectFor(flags);
  const found = findLoads(project, queries, { from: flags.from, via: flags.via });
  const view = { projectDir: project.dir, colours: outputColours(), explain: flags.explain ?? false };
  const isFound = found.results.every(({ status }) => status === "found");
  if (flags.json) print(renderJson(found));
  else {
    const answers = found.results.length > 0 && (view.explain || !isFound) ? [renderResults(found.results, view)] : [];
    print([...answers, ...(found.loads.length > 0 ? [renderLoads(found, view)] : [])].join("\n"));
  }
  warnOfProblems(project);
  return isFound ? 0 : 1;
}

function runResolve(queries: string[], flags: ResolveFlags): ExitCode {
  const allStrategies = flags.strategy === "all";
  const project = projectFor(allStrategies ? { ...flags, strategy: undefined } : flags);
  const results = resolveQueries(project, queries, { from: flags.from, via: flags.via, allStrategies });
  const view = { projectDir: project.dir, colours: outputColours(), explain: flags.explain ?? false };
  if (flags.json) print(renderJson({ results }));
  else if (results.length === 0) printError("No imports there.\n");
  else print(allStrategies ? renderSideBySide(results, STRATEGY_NAMES.length, view) : renderResults(results, view));

  for (const file of new Set(results.flatMap(({ importer, line }) => (importer && line ? [importer] : [])))) {
    const line = project.sources.get(file).damagedLine;
    if (line) warn(`${file}:${line} has a syntax error, which may hide imports`);
  }
  warnOfProblems(project);
  // Side by side, a miss under some strategies is the comparison's result, not a failure.
  const count = allStrategies ? STRATEGY_NAMES.length : 1;
  const isFound = (index: number) => results.slice(index, index + count).some(({ status }) => status === "found");
  return results.every((_, index) => index % count !== 0 || isFound(index)) ? 0 : 1;
}
