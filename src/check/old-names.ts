import type { ImportGraph } from "../graph/graph.js";
import { isWithinName, leafName } from "../python/names.js";
import { stringValue } from "../python/parser/literal.js";
import type { Expression } from "../python/parser/syntax.js";
import { dottedNameOf, expressionsOf, forEachExpression, forEachStatement } from "../python/parser/walk.js";
import type { PythonFile } from "../python/python-file.js";
import { findReferences } from "../references/find.js";
import { ancestryOf } from "../resolve/module.js";
import type { Resolver, Target } from "../resolve/resolver.js";
import { findShims, isOfDefinition, type Shim } from "../scan/shims.js";

/** `oldName` and `newName` are those of the shim. */
export interface OldNameUse {
  file: string;
  line: number;
  oldName: string;
  newName: string;
}

/** Calls whose first argument starts with the name of a module. */
const NAMES_A_MODULE =
  /(?:^|\.)(?:import_module|__import__|find_spec|run_module|importorskip|import_string|resolve_name|patch|patch\.(?:multiple|dict)|monkeypatch\.(?:setattr|delattr))$/;

/** The places that would break if the shims were removed, by file and line. */
export function findOldNameUses({ resolver, files }: ImportGraph): OldNameUse[] {
  const all = findShims(resolver.project);
  const modules = all.filter((shim) => !isOfDefinition(shim));
  return [...usesOfModules(resolver, files, modules), ...usesOfDefinitions(resolver, all.filter(isOfDefinition))];
}

/** A name that its old module imports for itself needs no shim. */
function usesOfDefinitions(resolver: Resolver, shims: readonly Shim[]): OldNameUse[] {
  const nameOf = ({ oldName }: Shim) => oldName.slice(oldName.indexOf(":") + 1);
  const needed = shims.filter((shim) => !resolver.project.sources.get(shim.file).topLevel.bindings.has(nameOf(shim)));
  if (needed.length === 0) return [];
  const uses = new Map<string, OldNameUse>();
  const references = findReferences(resolver, {
    words: needed.map(nameOf),
    kinds: ["import", "use", "name"],
    prose: false,
  });
  for (const { file, line, module = "", attributes, evidence, role, kind } of references) {
    const home =
      evidence === "certain" && role !== "document" && resolver.findModule(module, resolver.importerOf(file))?.file;
    const shim = needed.find((each) => each.file === home && nameOf(each) === attributes[0]);
    // What an import binds is mended with the import.
    const isImported =
      kind === "use" &&
      shim &&
      [...uses.values()].some(
        (use) => use.file === file && use.oldName === shim.oldName && importsName(resolver, use, nameOf(shim)),
      );
    if (shim && !isImported) uses.set(`${file}:${line} ${shim.oldName}`, { ...shim, file, line });
  }
  return [...uses.values()];
}

function importsName({ project }: Resolver, { file, line }: OldNameUse, name: string): boolean {
  const { imports, source } = project.sources.get(file);
  return imports.some(({ names }) => names.some((each) => each.name === name && source.lineOf(each.start) === line));
}

function usesOfModules(resolver: Resolver, files: readonly string[], all: readonly Shim[]): OldNameUse[] {
  const shims = all.toSorted((a, b) => b.oldName.length - a.oldName.length);
  const byFile = new Map(shims.map((shim) => [shim.file, shim]));
  return (shims.length === 0 ? [] : files).flatMap((file) => {
    if (byFile.has(file)) return [];
    const uses = new Map<string, OldNameUse>();
    const add = (line: number, { oldName, newName }: Shim) =>
      uses.set(`${line} ${oldName}`, { file, line, oldName, newName });
    for (const { statement, target } of resolver.importsOf(file)) {
      const shim = shimOnTheWay(target, byFile);
      if (shim) add(statement.line, shim);
    }
    const facts = resolver.project.sources.get(file);
    for (const [offset, shim] of usesInStrings(resolver, facts, shims)) add(facts.source.lineOf(offset), shim);
    facts.release();
    return [...uses.values()].sort((a, b) => a.line - b.line);
  });
}

function shimOnTheWay(target: Target, shims: ReadonlyMap<string, Shim>): Shim | undefined {
  const reached = target.status === "found" ? target.module : "parent" in target.miss ? target.miss.parent : undefined;
  const module = reached && ancestryOf(reached).findLast(({ file }) => file !== undefined && shims.has(file));
  return shims.get(module?.file ?? "");
}

function usesInStrings(resolver: Resolver, facts: PythonFile, allShims: readonly Shim[]): [number, Shim][] {
  const { source } = facts;
  const shims = allShims.filter(({ oldName }) => ["'", '"'].some((quote) => source.bytes.includes(quote + oldName)));
  const uses: [number, Shim][] = [];
  const knownPositions = new Set<Expression | undefined>();
  const visit = (node: Expression) => {
    if (node.kind === "call" && NAMES_A_MODULE.test(dottedNameOf(node.callee) ?? "")) {
      knownPositions.add(node.args[0]?.value);
    } else if (node.kind === "subscript" && leafName(dottedNameOf(node.value) ?? "") === "modules") {
      knownPositions.add(node.index);
    }
    const name = stringValue(source, node)?.replace(":", ".");
    const shim = name !== undefined && !/\s/.test(name) && shims.find(({ oldName }) => isWithinName(name, oldName));
    if (shim && (knownPositions.has(node) || namesMember(resolver, shim, name))) uses.push([node.start, shim]);
  };
  forEachStatement(shims.length > 0 ? facts.syntax : [], (statement) =>
    forEachExpression(expressionsOf(statement), visit),
  );
  return uses;
}

function namesMember(resolver: Resolver, { oldName, newName }: Shim, name: string): boolean {
  const [member] = name.slice(oldName.length + 1).split(".");
  const module = member ? resolver.findModule(newName) : undefined;
  if (!module || !member) return false;
  const file = module.file;
  const { kind } = resolver.members.find(module, member);
  // A name imported from a package that cannot be seen is unknown, and still bound.
  const isBound = () => file !== undefined && resolver.project.sources.get(file).topLevel.bindings.has(member);
  return kind === "unknown" ? isBound() : kind !== "missing";
}
