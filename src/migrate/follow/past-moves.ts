import { badInput } from "../../errors.js";
import { isWithinName, lineage, topName } from "../../python/names.js";
import { locationOf, type Module, sourceFileOf } from "../../resolve/module.js";
import { Resolver } from "../../resolve/resolver.js";
import { toAbsolutePath } from "../../scan/paths.js";
import { readShim } from "../../scan/shims.js";
import { checkNewName, homeOf, makeRule, type Rule } from "../moves/move-rule.js";
import { destinationAtPath, isPath } from "../moves/named-paths.js";

/** A move of a module as a flag, a layout or git gives it. Each side is a dotted name or a path. */
export interface StatedMove {
  from: string;
  to: string;
  where: string;
}

/** A move to a module that is not the project's. */
export interface LibraryMove extends StatedMove {
  /** Whether the target was found, rather than taken at the rule's word. */
  isRead: boolean;
  /** The names that the old module is taken to have. By default, any. */
  members?: string[];
}

export interface PastMoves {
  /** For each module of the project that has moved, the rule that would put it back. */
  reversals: Rule[];
  libraries: LibraryMove[];
}

/** Finds where each move has led. One that has not happened is bad input. What is `stated` overrides what git `found`. */
export function locateMoves(
  resolver: Resolver,
  stated: readonly StatedMove[],
  found: readonly StatedMove[],
): PastMoves {
  // A new package may still lack its `__init__`.
  const present = new Resolver(resolver.project, { strategy: "explicit-relative", python: resolver.standard });
  const moves: PastMoves = { reversals: [], libraries: [] };
  const distinct = new Map<string, StatedMove>();
  for (const move of stated) {
    const earlier = distinct.get(move.from);
    if (earlier && earlier.to !== move.to)
      throw badInput(
        `${move.where}: ${move.from} cannot have gone to ${move.to}, since ${earlier.where} says ${earlier.to}`,
      );
    if (move.from !== move.to) distinct.set(move.from, move);
  }
  const targets = [...distinct.values()].map(({ to, where }) => nameOf(present, to, where));
  for (const move of distinct.values()) {
    const [from, to] = [nameOf(present, move.from, move.where), nameOf(present, move.to, move.where)];
    const old = ownModule(present, from);
    const isReused = targets.some((target) => isWithinName(target, from)) || isWithinName(from, to);
    if (old && !isReused && !isLeftOver(present, old)) {
      const hint = "--follow is for moves that have happened. Leave it out to make this one.";
      throw badInput(`${move.where}: ${from} has not moved: it is still at ${locationOf(old)}`, hint);
    }
    if (isPath(move.to) || ownModule(present, topName(to))) moves.reversals.push(reversalOf(present, move, old));
    else moves.libraries.push({ from, to, where: move.where, isRead: isReadable(present, { ...move, from, to }) });
  }
  const isStated = new Set(moves.reversals.flatMap(({ module, to }) => [homeOf(module), to]));
  const others = found.map((move) => reversalOfPaths(present, move));
  moves.reversals.push(...others.filter(({ module, to }) => !isStated.has(homeOf(module)) && !isStated.has(to)));
  return moves;
}

/** A script need not have a name that could be imported. */
function reversalOfPaths(present: Resolver, { from, to, where }: StatedMove): Rule {
  const { tree, dir } = present.project;
  const module = tree.list(to) ? present.packageAt(to) : present.moduleAt(to);
  const { name, root, kind } = destinationAtPath(present.project, toAbsolutePath(dir, from), where);
  const changesKind = kind !== undefined && (kind === "module") !== (module.kind === "module");
  return { from: module.name, to: name, module, where, root, ...(changesKind && { becomes: kind }) };
}

function nameOf({ project }: Resolver, written: string, where: string): string {
  const name = (isPath(written) ? destinationAtPath(project, written, where).name : written).normalize("NFKC");
  if (!isPath(written)) checkNewName(name, where);
  return name;
}

export function ownModule(present: Resolver, name: string): Module | undefined {
  const module = present.findModule(name);
  return module?.origin === "project" && !present.isDataFolder(module) ? module : undefined;
}

export function isShim({ project }: Resolver, module: Module): boolean {
  const file = sourceFileOf(module);
  return file !== undefined && readShim(project.sources.get(file).source) !== undefined;
}

/** What stands at an old name without being the module: a shim, bytecode, or a folder with no `__init__`. */
function isLeftOver(present: Resolver, module: Module): boolean {
  return module.kind === "namespace" || /\.py[co]$/.test(module.file ?? "") || isShim(present, module);
}

function reversalOf(present: Resolver, { from, to, where }: StatedMove, old: Module | undefined): Rule {
  const { becomes, ...rule } = makeRule(present, { from: to, to: from }, where);
  if (isPath(from)) return { ...rule, ...(becomes && { becomes }) };
  // An old package that is still there shows which root the old name counted from.
  const around = old && homeOf(old) !== homeOf(rule.module) ? old : ownModule(present, topName(from));
  return { ...rule, ...(around?.base !== undefined && { root: around.base }) };
}

/** A library that is installed must have the target, unless it is still the version that has the old name. */
function isReadable(present: Resolver, { from, to, where }: StatedMove): boolean {
  if (present.findModule(to)) return true;
  const around = lineage(to)
    .map((name) => present.findModule(name))
    .findLast(Boolean);
  if (!around || around.kind === "namespace" || present.findModule(from)) return false;
  if (
    present.members.findImportable(around, to.slice(around.name.length + 1).split(".")[0] ?? "").kind !== "missing" &&
    around.origin !== "stdlib"
  )
    return false;
  throw badInput(
    `${where}: ${around.name} has no module named ${to}`,
    "Check the rule against the version that is installed.",
  );
}
