import { type LoadEdge, loadEdgesOf } from "../../graph/load-edges.js";
import { shortestChain, stronglyConnected } from "../../graph/traversal.js";
import { describeImport, type ImportStatement } from "../../python/lexer/import-statement.js";
import { type EntryFailure, findCycleFailures } from "../cycle-failures.js";
import type { ChainLink, Problem } from "../finding.js";
import { isAtFootOfPackage } from "../foot-imports.js";
import type { CheckContext, Rule } from "../rule.js";

type Edges = (file: string) => readonly LoadEdge[];

/** Bounds the search for the shortest chain in a tangle of thousands of modules. */
const MOST_SEARCHED = 20_000;
/** Further failures are shown by the way that the interpreter takes, rather than the shortest. */
const MOST_SHORTENED = 30;

const headOf = (edge: LoadEdge) => edge.imported;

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
    ...[...failures.values()].map((failure, index) =>
      describeFailure(failure, index < MOST_SHORTENED ? edgesOf : () => []),
    ),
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
  const counts = (edge: LoadEdge) => inside.has(edge.imported) && !isAtFootOfPackage(context.resolver, edge);
  const fragile = new Map(members.map((file) => [file, edgesOf(file).filter(counts)]));
  const fragileOf: Edges = (file) => fragile.get(file) ?? [];
  return cyclesAmong(members, fragileOf).map((cycle) => describeWorking(cycle, fragileOf));
}

function edgesThatRun({ resolver, branches }: CheckContext, file: string): LoadEdge[] {
  const edges = (file.endsWith(".py") ? loadEdgesOf(resolver, file) : []).filter(
    ({ statement }) => !statement.context.conditional || branches.of(file, statement).runs !== false,
  );
  resolver.project.sources.get(file).releaseSyntax();
  return edges;
}

function linkOf(file: string, statement: ImportStatement): ChainLink {
  return { file, line: statement.line, statement: describeImport(statement) };
}

const linksOf = (edges: readonly LoadEdge[]) => edges.map(({ importer, statement }) => linkOf(importer, statement));

function describeFailure({ file, line, name, module, entry, isUsed, steps }: EntryFailure, edgesOf: Edges): Problem {
  const taken = steps.map((step) => linkOf(step.file, step.statement));
  const shortest = shortestChain([module.file ?? ""], edgesOf, headOf, (node) => node === file);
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
  const pair = members.find((file) =>
    edgesOf(file).some(({ imported }) => edgesOf(imported).some((back) => back.imported === file)),
  );
  let chain: ChainLink[] = [];
  let searched = 0;
  const edgesInside = (file: string) => {
    searched++;
    return edgesOf(file).filter(({ imported }) => inside.has(imported));
  };
  for (const start of pair === undefined ? members : [pair]) {
    const found = linksOf(shortestChain([start], edgesInside, headOf, (node) => node === start) ?? []);
    if (chain.length === 0 || found.length < chain.length) chain = found;
    // With no pair, none is shorter than three.
    if (chain.length <= 3 || searched > MOST_SEARCHED + members.length) break;
  }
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
