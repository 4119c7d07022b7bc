import { type LoadEdge, loadEdgesOf } from "../../graph/load-edges.js";
import { shortestChain, stronglyConnected } from "../../graph/traversal.js";
import { describeImport, type ImportStatement } from "../../python/lexer/import-statement.js";
import { isInitFile } from "../../scan/module-files.js";
import { isWithin, parentPath } from "../../scan/paths.js";
import { type EntryFailure, findCycleFailures } from "../cycle-failures.js";
import type { ChainLink, Problem } from "../finding.js";
import type { CheckContext, Rule } from "../rule.js";

type Edges = (file: string) => readonly LoadEdge[];

/** Bounds the search for the shortest chain in a tangle of thousands of modules. */
const MOST_STARTS = 200;

/** Modules that import each other as they load. One finding stands for each tangle. */
export const importCycle: Rule = (context) => {
  const edgesByFile = new Map(context.files.map((file) => [file, edgesThatRun(context, file)]));
  const edgesOf: Edges = (file) => edgesByFile.get(file) ?? [];
  const cycles = cyclesAmong(context.files, edgesOf);

  const failures = new Map<string, EntryFailure>();
  for (const failure of findCycleFailures(context, cycles)) {
    const place = `${failure.file}:${failure.line}`;
    if (!failures.has(place)) failures.set(place, failure);
  }
  const failing = new Set([...failures.values()].map(({ file }) => file));
  return [
    ...[...failures.values()].map((failure) => describeFailure(failure, edgesOf)),
    ...cycles
      .filter((members) => !members.some((file) => failing.has(file)))
      .flatMap((members) => describeFragile(context, members, edgesOf)),
  ];
};

function cyclesAmong(files: readonly string[], edgesOf: Edges): string[][] {
  return stronglyConnected(files, (file) => edgesOf(file).map(({ imported }) => imported))
    .filter(({ length }) => length > 1)
    .map((members) => members.sort());
}

/** What is left of a tangle that works, without the imports that are harmless. */
function describeFragile(context: CheckContext, members: readonly string[], edgesOf: Edges): Problem[] {
  const inside = new Set(members);
  const counts = (edge: LoadEdge) => inside.has(edge.imported) && !isAtFootOfPackage(context, edge);
  const fragile = new Map(members.map((file) => [file, edgesOf(file).filter(counts)]));
  const fragileOf: Edges = (file) => fragile.get(file) ?? [];
  return cyclesAmong(members, fragileOf).map((cycle) => describeWorking(cycle, fragileOf));
}

/**
 * An `__init__` that defines something and then imports its members, as a Flask blueprint does. A package always
 * starts before its members, so no order of imports elsewhere can make this fail.
 */
function isAtFootOfPackage({ project }: CheckContext, { importer, imported, statement }: LoadEdge): boolean {
  if (!isInitFile(importer) || !isWithin(imported, parentPath(importer))) return false;
  return [...project.sources.get(importer).topLevel.bindings].some(
    ([name, [first]]) => first?.kind === "definition" && first.offset < statement.start && !name.startsWith("__"),
  );
}

function edgesThatRun({ resolver, branches }: CheckContext, file: string): LoadEdge[] {
  const edges = (file.endsWith(".py") ? loadEdgesOf(resolver, file) : []).filter(
    ({ statement }) => !statement.context.conditional || branches.of(file, statement).runs !== false,
  );
  resolver.project.sources.get(file).release();
  return edges;
}

function linkOf(file: string, statement: ImportStatement): ChainLink {
  return { file, line: statement.line, statement: describeImport(statement) };
}

const linksOf = (edges: readonly LoadEdge[]) => edges.map(({ importer, statement }) => linkOf(importer, statement));

function describeFailure({ file, line, name, module, entry, isUsed, steps }: EntryFailure, edgesOf: Edges): Problem {
  const taken = steps.map((step) => linkOf(step.file, step.statement));
  const shortest = shortestChain(
    [module.file ?? ""],
    edgesOf,
    (edge) => edge.imported,
    (node) => node === file,
  );
  const way = shortest && shortest.length < taken.length - 1 ? linksOf(shortest) : taken.slice(0, -1);
  return {
    severity: isUsed ? "error" : "warning",
    file,
    line,
    message: `${isUsed ? "a cycle fails" : "a cycle would fail"} when ${entry} loads first: '${name}' is needed while ${module.name} is only half loaded`,
    fix: `Move one of these imports into the function that needs it, or move ${name} to a module that both can import.`,
    chain: [...taken.slice(-1), ...way],
    about: [`${module.name}:${name}`],
  };
}

function describeWorking(members: readonly string[], edgesOf: Edges): Problem {
  const inside = new Set(members);
  const edgesInside = (file: string) => edgesOf(file).filter(({ imported }) => inside.has(imported));
  const pair = members.find((file) =>
    edgesInside(file).some(({ imported }) => edgesOf(imported).some((back) => back.imported === file)),
  );
  const chains = (pair === undefined ? members.slice(0, MOST_STARTS) : [pair]).map(
    (start) =>
      shortestChain(
        [start],
        edgesInside,
        (edge) => edge.imported,
        (node) => node === start,
      ) ?? [],
  );
  const chain = linksOf(chains.reduce((best, each) => (each.length < best.length ? each : best)));
  const { file, line } = chain[0] as ChainLink;
  const shown = members.length > chain.length ? `; the shortest cycle has ${chain.length}` : "";
  return {
    severity: "warning",
    file,
    line,
    message: `${members.length} modules import each other as they load${shown}`,
    fix: "It works for now. Move one of these imports into the function that needs it, or under if TYPE_CHECKING.",
    chain,
    about: [...members],
    isProjectWide: true,
  };
}
