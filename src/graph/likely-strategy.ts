import { describeImport } from "../python/lexer/import-statement.js";
import { topName } from "../python/names.js";
import { Branches } from "../resolve/branches.js";
import { type ResolvedImport, Resolver } from "../resolve/resolver.js";
import { projectResolver } from "../resolve/scoped-contexts.js";
import { modulesIn } from "../scan/module-files.js";
import { joinPath, parentPath } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import type { StrategyName } from "../scan/settings.js";
import { PYTHON_2, StandardLibrary } from "../scan/standard-library.js";
import type { ImportGraph } from "./graph.js";
import { MissingPackages } from "./missing-packages.js";

export interface LikelyStrategy {
  strategy: StrategyName;
  /** The imports that fail under the strategy in force and work under this one. */
  evidence: { file: string; line: number; statement: string }[];
}

interface PlacedImport extends ResolvedImport {
  file: string;
}

/** Of two that explain equally much, the commoner wins. */
const COMMONEST_FIRST: StrategyName[] = ["explicit-relative", "implicit-relative", "scoped-path", "expanding"];
const ONLY_PYTHON_3 = /^[ \t]*(?:async def |nonlocal |def [^\n]{0,400}\) *->)|[ (=]f["'][^"'\n{]{0,200}\{/m;
const ONLY_PYTHON_2 = /^[ \t]*(?:print +["'\w]|except [\w.]+ *, *\w+ *:)/m;
/** One failing import among this many working ones is a slip rather than a way of writing. */
const WORKING_PER_SLIP = 20;
/** One file in Python 2 among more than this many in Python 3 was left behind by a port. */
const MODERN_PER_LEFTOVER = 3;

/** The strategy that the project looks written for, if that is not the one in force. */
export function likelyStrategy(graph: ImportGraph, known?: MissingPackages): LikelyStrategy | undefined {
  const failed = failedImports(graph);
  if (failed.length === 0) return undefined;
  const missing = known ?? new MissingPackages(graph);
  const branches = new Branches(graph.resolver);
  let best: { strategy: StrategyName; repaired: PlacedImport[]; score: number } | undefined;
  let working: PlacedImport[] | undefined;
  for (const strategy of COMMONEST_FIRST) {
    const other = strategy === graph.resolver.strategy.name ? undefined : rivalResolver(graph, strategy, failed);
    const repaired = other ? failed.filter((each) => worksUnder(other, each, missing) && isMeant(branches, each)) : [];
    if (!other || repaired.length <= (best?.score ?? 0)) continue;
    working ??= workingImports(graph);
    if (repaired.length * WORKING_PER_SLIP < working.length && areSlips(graph, strategy, repaired)) continue;
    let score = repaired.length;
    for (const { file, statement, name } of working) {
      if (other.targetOf(other.importerOf(file), statement, name).status !== "found" && --score === 0) break;
    }
    if (score > (best?.score ?? 0)) best = { strategy, repaired, score };
  }
  if (!best) return undefined;
  const statements = new Map(best.repaired.map(({ statement, file }) => [statement, file]));
  const evidence = [...statements].map(([statement, file]) => {
    return { file, line: statement.line, statement: describeImport(statement) };
  });
  return { strategy: best.strategy, evidence };
}

/** A few imports that happen to work under another strategy, in a project that was not written for it. */
function areSlips({ resolver: { project }, files }: ImportGraph, strategy: StrategyName, few: readonly PlacedImport[]) {
  if (strategy !== "implicit-relative") return strategy === "expanding";
  // Much Python 2 code spells out most of its imports, so here the language decides.
  const old = new Set(
    few.map(({ file }) => file).filter((file) => ONLY_PYTHON_2.test(project.sources.get(file).source.text)),
  );
  let allowance = old.size * MODERN_PER_LEFTOVER;
  return files.some((file) => usesPython3Syntax(project, file) && allowance-- <= 0);
}

/** An import in a branch for another Python, or for another way of running the file, is no evidence. */
function isMeant(branches: Branches, { file, statement }: PlacedImport): boolean {
  if (!statement.context.conditional) return true;
  const { runs, isSystemSpecific } = branches.of(file, statement);
  return runs ?? !isSystemSpecific;
}

export function usesPython3Syntax({ sources }: Project, file: string): boolean {
  return file.endsWith(".py") && ONLY_PYTHON_3.test(sources.get(file).source.text);
}

/** Imports that are allowed to fail say nothing: code for both Pythons is full of them. */
function failedImports({ resolver, files }: ImportGraph): PlacedImport[] {
  const failed: PlacedImport[] = [];
  for (const file of files) {
    for (const each of resolver.importsOf(file)) {
      if (each.target.status === "found" || each.statement.from?.level) continue;
      const { guarded, fallback, typeChecking, mainOnly } = each.statement.context;
      if (!guarded && !fallback && !typeChecking && !mainOnly) failed.push({ ...each, file });
    }
  }
  return failed;
}

function rivalResolver({ resolver, files }: ImportGraph, strategy: StrategyName, failed: readonly PlacedImport[]) {
  if (strategy !== "scoped-path") return new Resolver(resolver.project, { strategy });
  const addsPackages = (file: string) =>
    resolver.project.sources.get(file).source.bytes.includes("addpack") &&
    resolver.editor.packagePathEditsOf(file).some(({ change }) => change.kind === "addpack");
  return [...new Set(failed.map(({ file }) => file))].some(addsPackages)
    ? projectResolver(resolver.project, files, strategy)
    : undefined;
}

function worksUnder(other: Resolver, { file, statement, name }: PlacedImport, missing: MissingPackages): boolean {
  const searchesNearby = other.strategy.name === "expanding" || other.strategy.name === "implicit-relative";
  const top = topName(statement.from?.module ?? name.name);
  // Most failures are packages that are not installed, and need no second search.
  if (searchesNearby && top !== "__" && !other.standard.has(top) && !standsNearby(other.project, file, top))
    return false;
  const target = other.targetOf(other.importerOf(file), statement, name);
  if (target.status !== "found" || other.isDataFolder(target.module)) return false;
  const { module, isModule } = target;
  if (module.origin !== "project") {
    // Only a name that one of the two Pythons never had says which Python this is.
    const opposite = new StandardLibrary(other.standard.isPython2 ? undefined : PYTHON_2);
    return (
      module.origin === "stdlib" &&
      !statement.context.conditional &&
      !opposite.has(module.name) &&
      !opposite.isAliased(module.name)
    );
  }
  if (other.strategy.name === "expanding" && missing.unknownPaths.mayAdd(top)) return false;
  if (module.file === file || (searchesNearby && top !== "__" && missing.isThirdParty(top))) return false;
  return isModule || name.name === "*" || other.members.findImportable(module, name.name).kind !== "missing";
}

function standsNearby({ tree, platform }: Project, file: string, name: string): boolean {
  for (let folder = parentPath(file); ; folder = parentPath(folder)) {
    if (modulesIn(tree, folder).has(name) || (platform && modulesIn(tree, joinPath(folder, platform)).has(name)))
      return true;
    if (folder === "") return false;
  }
}

/** The imports that reach the project's own modules now. */
function workingImports({ resolver, files }: ImportGraph): PlacedImport[] {
  return files.flatMap((file) =>
    resolver
      .importsOf(file)
      .filter(({ target }) => target.status === "found" && target.module.origin === "project")
      .map(({ statement, name, target }) => ({ file, statement, name, target })),
  );
}
