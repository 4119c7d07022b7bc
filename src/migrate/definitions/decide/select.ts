import { badInput, refusal } from "../../../errors.js";
import { isGlob, matchesGlob } from "../../../formats/globs.js";
import { type Outline, outlineOf } from "../../../python/outline/outline.js";
import { forEachStatement } from "../../../python/parser/walk.js";
import type { Resolver } from "../../../resolve/resolver.js";
import { didYouMean } from "../../../suggest.js";
import { isProjectFile, ModuleNames } from "../addresses.js";
import { type Departure, definitionsByName, type Exodus } from "../exodus.js";
import type { Home } from "../new-homes.js";
import type { Request } from "../requests.js";

/** A request whose modules have been found. */
export interface PlacedRequest extends Request {
  from: Home;
  to: Home;
}

type Choice = Departure & { where: string };

/** The definitions that the requests for one module name, with those that cannot be parted from them. */
export function selectDefinitions(resolver: Resolver, requests: readonly [PlacedRequest, ...PlacedRequest[]]): Exodus {
  const [{ from }] = requests;
  const outline = outlineOf(resolver.project.sources.get(from.file));
  const { problem, damagedLine } = outline.facts;
  if (problem || damagedLine !== undefined)
    throw refusal(
      problem ? `${from.file} ${problem}` : `${from.file}:${damagedLine} has a syntax error`,
      "Fix that first.",
    );
  const defined = definitionsByName(outline);
  const chosen = new Map<string, Choice>();
  for (const request of requests.filter(({ name }) => !isGlob(name))) {
    const { name, to, newName = name, where } = request;
    checkMovable(resolver, outline, request);
    const earlier = chosen.get(name);
    if (earlier && (earlier.to.file !== to.file || earlier.newName !== newName))
      throw badInput(
        `${where}: ${name} cannot go to ${to.module}, since ${earlier.where} sends it to ${earlier.to.module}`,
      );
    chosen.set(name, { to, newName, where });
  }
  addInseparable(outline, from, chosen);
  // As among modules, a name in full goes before a glob. So does the first glob before the next.
  for (const { name: glob, to, newName, where } of requests.filter(({ name }) => isGlob(name))) {
    if (newName !== undefined) throw badInput(`${where}: a glob cannot be given one new name`);
    const matches = [...defined.keys()].filter(
      (name) => matchesGlob(glob, name) && !isDunder(name) && !isAlsoImported(outline, name),
    );
    if (matches.length === 0) throw badInput(`${where}: no definition in ${from.module} matches "${glob}"`);
    for (const name of matches) if (!chosen.has(name)) chosen.set(name, { to, newName: name, where });
    addInseparable(outline, from, chosen);
  }
  const changes = [...chosen].filter(([name, { to, newName }]) => to.file !== from.file || newName !== name);
  return { from, departures: new Map(changes) };
}

export function isDunder(name: string): boolean {
  return /^__\w+__$/.test(name);
}

export function isAlsoImported(outline: Outline, name: string): boolean {
  const own = definitionsByName(outline).get(name)?.blocks ?? [];
  return outline.blocksBinding(name).some((block) => !own.includes(block));
}

function addInseparable(outline: Outline, from: Home, chosen: Map<string, Choice>): void {
  const defined = definitionsByName(outline);
  for (const [name, { to, where }] of chosen) {
    if (to.file === from.file) continue;
    const { names, blocks } = defined.get(name) ?? { names: [], blocks: [] };
    const cases = [...defined].filter(([other, { follows }]) => follows === name && !chosen.has(other));
    for (const other of [...names, ...cases.map(([each]) => each)]) {
      const rival = chosen.get(other) ?? { to, newName: other, where };
      if (rival.to.file !== to.file) {
        const shared = blocks.find((block) => outline.namesBoundBy(block).length > 1);
        throw refusal(
          `${from.file}:${outline.source.lineOf(shared?.statements[0].start ?? 0)}: one statement makes ${name} and ${other}, so they cannot go to different modules`,
          "Send them to the same module, or part the statement first.",
        );
      }
      chosen.set(other, rival);
    }
  }
}

function checkMovable(resolver: Resolver, outline: Outline, request: PlacedRequest): void {
  const { from, name, where } = request;
  const defined = definitionsByName(outline);
  if (!defined.has(name)) throw notDefined(resolver, outline, request);
  if (["__all__", "__path__", "__getattr__", "__dir__", "__doc__"].includes(name))
    throw badInput(`${where}: ${name} speaks of ${from.module} itself, and cannot move`);
  if (!isAlsoImported(outline, name) || request.to.file === from.file) return;
  const other = outline.blocksBinding(name).find((block) => !defined.get(name)?.blocks.includes(block));
  throw refusal(
    `${from.file}:${outline.source.lineOf(other?.statements[0].start ?? 0)}: this binds ${name} too, and cannot go along`,
    "Give the two their own names first.",
  );
}

function notDefined(resolver: Resolver, outline: Outline, { from, name, where, to }: PlacedRequest): Error {
  const defined = [...definitionsByName(outline).keys()];
  const member = resolver.members.find(resolver.moduleAt(from.file), name);
  const imported = outline.variable(name)?.bindings.find((binding) => binding.imported)?.imported;
  if (member.kind === "module") {
    const hint =
      member.module.origin === "project" ? `Move it as one: --move ${member.module.name}=NEW_NAME` : undefined;
    return badInput(`${where}: ${name} in ${from.module} is the module ${member.module.name}`, hint);
  }
  if (imported || (member.kind === "definition" && member.file !== from.file)) {
    const place = imported ? ` (${from.file}:${imported.statement.line})` : ", with a star";
    const owner =
      member.kind === "definition" && isProjectFile(member.file) ? resolver.moduleAt(member.file) : undefined;
    const origin = imported?.statement.from
      ? new ModuleNames(resolver).fromOf(from.file, imported.statement)
      : "elsewhere";
    const hint = owner
      ? `Move it from where it is defined: --move ${owner.name}:${imported?.name.name ?? name}=${to.module}`
      : `It comes from ${origin}, and only the project's own definitions can be moved.`;
    return badInput(`${where}: ${from.module} only imports ${name}${place}`, hint);
  }
  const outer = name.includes(".") ? defined.find((each) => name.startsWith(`${each}.`)) : enclosingName(outline, name);
  if (outer)
    return badInput(
      `${where}: ${name} is nested in ${outer}, and only top-level definitions can be moved`,
      `Move the whole of it: --move ${from.module}:${outer}=${to.module}`,
    );
  const listed = `${from.module} defines ${defined.slice(0, 12).join(", ") || "nothing"}${defined.length > 12 ? " and more" : ""}.`;
  return badInput(`${where}: ${from.module} defines no "${name}"`, didYouMean(name, defined) ?? listed);
}

function enclosingName(outline: Outline, name: string): string | undefined {
  let outer: string | undefined;
  forEachStatement(outline.syntax, (statement, owner) => {
    const bound = "name" in statement ? [statement.name] : statement.kind === "assign" ? statement.targets : [];
    if (owner && bound.some((each) => each.kind === "name" && each.name === name))
      outer ??= outline.namesBoundBy(outline.blockAt(statement.start))[0];
  });
  return outer;
}
