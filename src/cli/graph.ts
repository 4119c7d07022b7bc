import type { Command } from "commander";
import type { ModuleGraph } from "../api/graph.js";
import { badInput } from "../errors.js";
import { listsToJson, renderJson } from "../report/json.js";
import {
  action,
  type CommonFlags,
  type ExitCode,
  examples,
  parseChoice,
  parseDepth,
  wholeProjectOptions,
} from "./common.js";
import { print, warn } from "./output.js";
import { type WithoutFlag, withoutOption } from "./without.js";

const FORMATS = ["files", "json", "dot", "mermaid"] as const;

interface GraphFlags extends CommonFlags, WithoutFlag {
  format?: string;
  depth?: number;
}

export function addGraphCommand(program: Command): void {
  program
    .command("graph")
    .description("print the import graph")
    .argument("[package]", "show only the imports inside this package")
    .option("--format <name>", `${FORMATS.join(", ")} (default: files)`)
    .option("--depth <n>", "fold what lies more than this many levels down into its package", parseDepth)
    .addOption(withoutOption())
    .addHelpText(
      "after",
      examples(
        "pkgtree graph > imports.json",
        "pkgtree graph --format dot --depth 2 | dot -Tsvg > imports.svg",
        "pkgtree graph app.web --format mermaid --depth 1",
        "pkgtree graph --format json --without type-checking,function",
      ),
    )
    .action(action(runGraph));
}

async function runGraph([name]: string[], flags: GraphFlags): Promise<ExitCode> {
  const format = parseChoice("--format", flags.format ?? (flags.json ? "json" : "files"), FORMATS);
  if (flags.json && (format === "dot" || format === "mermaid")) {
    throw badInput(`--json and --format ${format} ask for different output`, "Leave one of them out.");
  }
  if (flags.depth === 0) throw badInput("--depth 0 would fold the whole graph into one node", "Use --depth 1 or more.");
  const options = { ...wholeProjectOptions(flags), package: name, depth: flags.depth, without: flags.without };
  const { fileGraph, graph } = await import("../api/graph.js");
  if (format === "files") print(listsToJson(fileGraph(options)));
  else if (format === "json") print(renderJson(graph(options)));
  else await printDrawing(graph(options), format);
  return 0;
}

async function printDrawing(graph: ModuleGraph, format: "dot" | "mermaid"): Promise<void> {
  const { MERMAID_LIMITS, renderDot, renderMermaid } = await import("../report/graph.js");
  const text = format === "dot" ? renderDot(graph) : renderMermaid(graph);
  print(text);
  const { edges, characters } = MERMAID_LIMITS;
  if (format === "mermaid" && (graph.edges.length > edges || text.length > characters)) {
    warn(
      `Mermaid draws ${edges} edges and ${characters} characters at most by default. Name a package or add --depth.`,
    );
  }
}
