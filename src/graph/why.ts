import type { ImportedName, ImportStatement } from "../python/lexer/import-statement.js";
import { isDottedName, topName } from "../python/names.js";
import { locationOf, sourceFileOf } from "../resolve/module.js";
import { locatePath } from "../resolve/query.js";
import type { ResolvedImport, Resolver } from "../resolve/resolver.js";
import { projectResolver } from "../resolve/scoped-contexts.js";
import { isSourcePath } from "../scan/module-files.js";
import { descendantsOf } from "../scan/package-tree.js";
import type { Project } from "../scan/project.js";
import { isPythonScript, scanProject } from "../scan/scan.js";
import { kindOf } from "../scan/tree.js";
import type { TreeIndex } from "../scan/tree-index.js";
import { type Deferral, deferralOf, isLeftOut } from "./deferral.js";
import { findNode, indexProject, locateNode } from "./locate-node.js";
import { shortestChain } from "./traversal.js";

export interface ChainLink {
  importer: string;
  file: string;
  line: number;
  /** The statement, cut down to the name that matters. */
  statement: string;
  imported: string;
  /** Null for a module outside the project. */
  importedFile: string | null;
  deferred: Deferral | null;
}

export function spellImport({ keyword, from, context }: ImportStatement, names: readonly ImportedName[]): string {
  const source = from ? `from ${".".repeat(from.level)}${from.module} ` : "";
  return `${context.lazy ? "lazy " : ""}${source}${keyword} ${names.map(({ name, alias }) => (alias ? `${name} as ${alias}` : name)).join(", ")}`;
}

/**
 * The shortest chain of imports from one module to another. A package stands for all that is in it, and the goal may
 * lie outside the project.
 */
export function findChain(
  project: Project,
  from: string,
  to: string,
  leftOut: readonly Deferral[] = [],
): ChainLink[] | undefined {
  const index = indexProject(project);
  const { sources } = scanProject(project);
  const resolver = projectResolver(project, sources);
  let starts = filesOf(project, index, from);
  const isForeign = !findNode(project, index, to) && isDottedName(to) && isKnownElsewhere(resolver, index, sources, to);
  let goals = isForeign ? new Set<string>() : filesOf(project, index, to);
  // Where one holds the other, the outer one means the rest of itself.
  if (starts.size > goals.size) starts = without(starts, goals);
  else if (goals.size > starts.size) goals = without(goals, starts);

  const linksOf = (file: string) => {
    const links = resolver
      .importsOf(file)
      .filter(({ statement }) => !isLeftOut(statement.context, leftOut))
      .flatMap((resolved) => linkOf(resolver, file, resolved) ?? []);
    project.sources.get(file).release();
    return links.sort((a, b) => Number(a.deferred !== null) - Number(b.deferred !== null));
  };
  const isGoal = (link: ChainLink) =>
    link.importedFile === null ? isForeign && `${link.imported}.`.startsWith(`${to}.`) : goals.has(link.importedFile);
  const goal = Symbol("goal");
  return shortestChain<string | null | symbol, ChainLink>(
    starts,
    (file) => (typeof file === "string" && (isSourcePath(file) || isScript(project, file)) ? linksOf(file) : []),
    (link) => (isGoal(link) ? goal : link.importedFile),
    (head) => head === goal,
  );
}

function linkOf(resolver: Resolver, file: string, { statement, name, target }: ResolvedImport): ChainLink | undefined {
  const module = target.status === "found" ? target.module : undefined;
  const imported = module?.name ?? absoluteName(statement, name);
  if (imported === undefined || (module && sourceFileOf(module) === file)) return undefined;
  return {
    importer: resolver.importerOf(file).name,
    file,
    line: statement.line,
    statement: spellImport(statement, [name]),
    imported,
    importedFile: module?.origin === "project" ? (locationOf(module) ?? null) : null,
    deferred: deferralOf(statement.context),
  };
}

function absoluteName({ from }: ImportStatement, { name }: ImportedName): string | undefined {
  return from ? (from.level === 0 ? from.module : undefined) : name;
}

/** Whether a name outside the project is real: installed, standard, or at least imported. Else it is a typing error. */
function isKnownElsewhere(resolver: Resolver, index: TreeIndex, sources: readonly string[], name: string): boolean {
  const top = topName(name);
  if (index.nodes.some((node) => node.name === top && node.kind !== "namespace")) return false;
  const found = resolver.findModule(name);
  if (found) return found.origin !== "project";
  return sources.some((file) => {
    const facts = resolver.project.sources.get(file);
    const { imports } = facts;
    facts.release();
    return imports.some((statement) =>
      statement.names.some((each) => `${absoluteName(statement, each)}.`.startsWith(`${name}.`)),
    );
  });
}

function filesOf(project: Project, index: TreeIndex, written: string): Set<string> {
  const path = index.withName(written) ? undefined : locatePath(project, written);
  const isFile = path !== undefined && kindOf(project.tree, path) === "file";
  if (isFile && (isSourcePath(path) || isScript(project, path))) return new Set([path]);
  const node = locateNode(project, index, written);
  return new Set([node, ...descendantsOf(node)].map(({ file }) => file));
}

function isScript(project: Project, path: string): boolean {
  return kindOf(project.tree, path) === "file" && isPythonScript(project.sources.get(path).source.bytes);
}

function without(files: Set<string>, others: Set<string>): Set<string> {
  return new Set([...files].filter((file) => !others.has(file)));
}
