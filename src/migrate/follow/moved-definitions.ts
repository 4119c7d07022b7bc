import { badInput } from "../../errors.js";
import { isGlob, matchesGlob } from "../../formats/globs.js";
import { isWithinName, leafName, topName } from "../../python/names.js";
import { type Module, sourceFileOf } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { scanProject } from "../../scan/scan.js";
import { didYouMean } from "../../suggest.js";
import { keyOf } from "../definitions/addresses.js";
import { isDunder } from "../definitions/decide/select.js";
import { destinationName } from "../definitions/new-homes.js";
import type { NameMove } from "../definitions/redirect/fates.js";
import type { Request } from "../definitions/requests.js";
import { destinationAtPath, isPath } from "../moves/named-paths.js";
import { ownModule, type PastMoves } from "./past-moves.js";

export interface MovedDefinitions {
  moves: NameMove[];
  /** The targets that could not be read, as `module:name`. */
  unread: string[];
}

/** Checks that each definition has left its module and arrived. A glob stands for what its destination has. */
export function locateDefinitions(present: Resolver, requests: readonly Request[]): MovedDefinitions {
  const moves = new Map<string, NameMove>();
  const unread: string[] = [];
  for (const request of requests.toSorted((a, b) => Number(isGlob(a.name)) - Number(isGlob(b.name)))) {
    const destination = destinationName(present, request);
    const home = present.findModule(destination);
    if (!home && ownModule(present, topName(destination)))
      throw badInput(`${request.where}: the project has no module named "${destination}"`);
    for (const name of isGlob(request.name) ? matchesOf(present, request, home) : [request.name]) {
      const move = {
        from: { module: request.module, name },
        to: { module: destination, name: request.newName ?? name },
      };
      if (moves.has(keyOf(move.from)) || keyOf(move.from) === keyOf(move.to)) continue;
      checkHasMoved(present, move, home, request.where);
      moves.set(keyOf(move.from), move);
      if (!home || (home.origin !== "stdlib" && !sourceFileOf(home))) unread.push(keyOf(move.to));
    }
  }
  return { moves: [...moves.values()], unread };
}

function definedIn({ project }: Resolver, module: Module | undefined): string[] {
  const file = module && sourceFileOf(module);
  const bindings = file === undefined ? [] : [...project.sources.get(file).topLevel.bindings];
  return bindings
    .filter(([, all]) => all.some(({ kind }) => kind === "definition") && all.every(({ kind }) => kind !== "import"))
    .map(([name]) => name);
}

function matchesOf(
  present: Resolver,
  { module, name: glob, destination, where }: Request,
  home: Module | undefined,
): string[] {
  const isRead = home !== undefined && sourceFileOf(home) !== undefined;
  const staying = new Set(definedIn(present, ownModule(present, module)));
  const names = (isRead ? definedIn(present, home) : wordsNear(present, leafName(module))).filter(
    (name) => matchesGlob(glob, name) && !isDunder(name) && !staying.has(name),
  );
  if (isRead && names.length === 0)
    throw badInput(`${where}: nothing that "${glob}" matches has come to ${destination}`);
  return names;
}

/** Whatever the project may ask of a module that cannot be read. */
function wordsNear({ project }: Resolver, leaf: string): string[] {
  const asked = new RegExp(`\\b${leaf}\\.(\\w+)`, "g");
  return scanProject(project).sources.flatMap((file) => {
    const { source, imports } = project.sources.get(file);
    const imported = imports.filter(({ from }) => from && leafName(from.module) === leaf).flatMap(({ names }) => names);
    return [
      ...imported.map(({ name }) => name),
      ...[...source.text.matchAll(asked)].map((match) => match[1] as string),
    ];
  });
}

function checkHasMoved(present: Resolver, { from, to }: NameMove, home: Module | undefined, where: string): void {
  const source = ownModule(present, from.module);
  const file = source && sourceFileOf(source);
  const isAlias = (name: string) =>
    file !== undefined &&
    present.project.sources
      .get(file)
      .bindingsOf(name)
      .some((each) => each.kind === "definition" && each.aliasOf?.endsWith(to.name));
  if (definedIn(present, source).includes(from.name) && !isAlias(from.name)) {
    const hint = "--follow is for moves that have happened. Leave it out to make this one.";
    throw badInput(`${where}: ${from.name} has not moved: ${file} still defines it`, hint);
  }
  if (home && present.members.findImportable(home, to.name).kind === "missing")
    throw badInput(`${where}: ${to.module} has no ${to.name}`, didYouMean(to.name, definedIn(present, home)));
}

/** A request names its module as it was. The project's own may have moved since. */
export function requestsByOwner(
  present: Resolver,
  { reversals }: PastMoves,
  requests: readonly Request[],
): Record<"own" | "borrowed", Request[]> {
  const named = requests.map((request) => {
    const old = isPath(request.module)
      ? destinationAtPath(present.project, request.module, request.where).name
      : request.module;
    const [move] = reversals.filter(({ to }) => isWithinName(old, to)).sort((a, b) => b.to.length - a.to.length);
    return { ...request, module: move ? move.from + old.slice(move.to.length) : old };
  });
  const isOwn = ({ module, destination }: Request) =>
    [module, destination].some((name) => isPath(name) || ownModule(present, topName(name)));
  return { own: named.filter(isOwn), borrowed: named.filter((request) => !isOwn(request)) };
}
