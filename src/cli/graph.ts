import type { Command } from "commander";
import { badInput } from "../errors.js";
import { renderJson, toJson } from "../report/json.js";
import type { Project } from "../scan/project.js";
import {
  action,
  type CommonFlags,
  type ExitCode,
  examples,
  parseChoice,
  parseDepth,
  warnOfProblems,
  wholeProjectFor,
} from "./common.js";
import { print, warn } from "./output.js";

const FORMATS = ["files", "json", "dot", "mermaid"] as const;

type Format = (typeof FORMATS)[number];

interface GraphFlags extends CommonFlags {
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
    .addHelpText(
      "after",
      examples(
        "pkgtree graph > imports.json",
        "pkgtree graph --format dot --depth 2 | dot -Tsvg > imports.svg",
        "pkgtree graph app.web --format mermaid --depth 1",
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
  const project = wholeProjectFor(flags);
  if (format === "files" && name === undefined && flags.depth === undefined) {
    const { importedFiles } = await import("../graph/graph.js");
    print(toJson(Object.fromEntries(importedFiles(project))));
  } else await printModuleGraph(project, format, name, flags.depth);
  warnOfProblems(project);
  return 0;
}

async function printModuleGraph(project: Project, format: Format, name?: string, depth?: number): Promise<void> {
  const { indexProject, locateNode } = await import("../graph/locate-node.js");
  const { asImportedFiles, buildModuleGraph } = await import("../graph/module-graph.js");
  const { MERMAID_LIMITS, renderDot, renderMermaid } = await import("../report/graph.js");
  const { startSkimming } = await import("../graph/graph.js");

  const index = indexProject(project);
  const within = name === undefined ? index.top : locateNode(project, index, name);
  const graph = buildModuleGraph(startSkimming(project).resolver, index, within, depth);
  if (format === "files") print(toJson(Object.fromEntries(asImportedFiles(graph))));
  else if (format === "json") print(renderJson(graph));
  else if (format === "dot") print(renderDot(graph));
  else {
    const text = renderMermaid(graph);
    print(text);
    const { edges, characters } = MERMAID_LIMITS;
    if (graph.edges.length > edges || text.length > characters) {
      warn(
        `Mermaid draws ${edges} edges and ${characters} characters at most by default. Name a package or add --depth.`,
      );
    }
  }
}
