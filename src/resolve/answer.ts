import { describeImport, type ImportedName, type ImportStatement } from "../python/lexer/import-statement.js";
import type { StrategyName } from "../scan/settings.js";
import { settledMembersOf } from "../scan/standard-library.js";
import { nearest } from "../suggest.js";
import type { Importer } from "./importer.js";
import { doubtsAbout, explainMiss } from "./misses.js";
import { locationOf, type Module, type Origin, sourceFileOf } from "./module.js";
import type { Resolver } from "./resolver.js";
import type { PlacedEdit } from "./search-path.js";
import { Trace, type TraceStep } from "./trace.js";

export interface Place {
  file: string;
  line: number;
}

/** The answer for one imported name. Its fields are those of `resolve --json`; those that do not apply are null. */
export interface ResolveResult {
  importer: string | null;
  line: number | null;
  statement: string;
  strategy: StrategyName;
  /** The imported name as it is written. */
  name: string;
  context: ImportStatement["context"];
  status: "found" | "not-found" | "no-such-name";
  module: string | null;
  file: string | null;
  origin: Origin | null;
  binds: string;
  definition: Place | null;
  searched: TraceStep[];
  shadows: string[];
  /** Why it was not found. */
  reason: string | null;
  /** The near name. */
  suggestion: string | null;
  hint: string | null;
  /** The path edits in force that could not be evaluated, or only on an assumption. */
  warnings: (Place & { message: string })[];
}

/** Resolves one imported name and says all that is known about it. `line` is null for a statement from no file. */
export function answer(
  resolver: Resolver,
  importer: Importer,
  statement: ImportStatement,
  name: ImportedName,
  line: number | null,
): ResolveResult {
  const trace = new Trace();
  const target = resolver.targetOf(importer, statement, name, trace);
  const module = target.status === "found" ? target.module : undefined;
  const result: ResolveResult = {
    importer: importer.file ?? null,
    line,
    statement: describeImport(statement),
    strategy: resolver.strategy.name,
    name: name.name,
    context: statement.context,
    status: target.status,
    module: module?.name ?? null,
    file: (module && locationOf(module)) ?? null,
    origin: module?.origin ?? null,
    binds: resolver.bindsOf(importer, statement, name),
    definition: null,
    searched: trace.steps,
    shadows: [...trace.shadows].filter((file) => file !== (module && locationOf(module))),
    reason: null,
    suggestion: null,
    hint: null,
    warnings: describeDoubts(
      doubtsAbout(resolver, importer, statement, target.status === "found" ? target.module : target.miss),
    ),
  };
  if (target.status === "not-found") {
    const { reason, suggestion, hint } = explainMiss(resolver, importer, statement, target.miss);
    return { ...result, reason, suggestion: suggestion ?? null, hint: hint ?? null };
  }
  if (name.name === "*") return result;
  if (target.isModule) return { ...result, definition: startOf(target.module) };

  const member = resolver.members.findImportable(target.module, name.name);
  if (member.kind === "module") return { ...result, definition: startOf(member.module) };
  if (member.kind === "definition") {
    const { source } = resolver.project.sources.get(member.file);
    return { ...result, definition: { file: member.file, line: source.lineOf(member.offset) } };
  }
  if (member.kind === "unknown" && !isMissingByTable(target.module, name.name)) return result;
  if (target.module.kind !== "module") resolver.finder.findChild(target.module, name.name, trace);
  const reason = `cannot import name '${name.name}' from '${target.module.name}'`;
  return {
    ...result,
    status: "no-such-name",
    reason,
    suggestion: nearestMember(resolver, target.module, name.name) ?? null,
  };
}

function startOf({ file }: Module): Place | null {
  return file === undefined ? null : { file, line: 1 };
}

/** For a standard module with no file to read. It stays out of `Members`, so that nothing else is inferred from it. */
export function isMissingByTable(module: Module, name: string): boolean {
  return !name.startsWith("_") && tabledMembers(module)?.includes(name) === false;
}

function tabledMembers({ name, file, origin }: Module): string[] | undefined {
  return origin === "stdlib" && file === undefined ? settledMembersOf(name) : undefined;
}

export function nearestMember(resolver: Resolver, module: Module, name: string): string | undefined {
  const file = sourceFileOf(module);
  const bound = file ? [...resolver.project.sources.get(file).topLevel.bindings.keys()] : (tabledMembers(module) ?? []);
  const inside = module.portions.flatMap((folder) => [...(resolver.project.tree.list(folder)?.entries.keys() ?? [])]);
  return nearest(name, [...bound, ...inside.map((entry) => entry.replace(/\..*/, ""))]);
}

export function describeDoubts(edits: readonly PlacedEdit[]): ResolveResult["warnings"] {
  const warnings = edits.map((edit) => ({ file: edit.file, line: edit.line, message: describeDoubt(edit) }));
  return [...new Map(warnings.map((warning) => [`${warning.file}:${warning.line}`, warning])).values()];
}

export function describeDoubt({ target, change, workingFolder }: PlacedEdit): string {
  if (change.kind === "unknown") return `this change to ${target} cannot be evaluated without running it`;
  if (change.kind === "add" && change.hasPathObjects)
    return `Python passes over a Path object on ${target}: it needs a str`;
  return `this change to ${target} depends on the working folder, taken to be ${workingFolder ? "that of this file" : "the project folder"}`;
}
