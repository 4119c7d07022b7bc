import { refusal } from "../../errors.js";
import { isBuiltIn } from "../../python/built-ins.js";
import {
  boundName,
  type Imported,
  isGlobal,
  type Outline,
  outlineOf,
  type TimedUse,
} from "../../python/outline/outline.js";
import type { Module } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { importsIn } from "./imports/remove-imports.js";
import { isProjectFile } from "./reach.js";
import type { Redirected } from "./redirect/redirect.js";
import type { Revision, Spot } from "./revision.js";

/** Where a dotted name leads, found by the resolver alone and with no knowledge of the moves. */
type Meaning =
  | { kind: "definition"; at: Spot; rest: string[] }
  /** A module, or something in a library or among the built-ins. */
  | { kind: "named"; name: string }
  /** A module of the project takes it from where it cannot be followed. */
  | { kind: "foreign" }
  | { kind: "local" | "missing" };

/** Holds each use in some files to the definition that it reached before. Returns how many were compared. */
export function proveNames(revision: Revision, files: Iterable<string>): number {
  const { before, resolver: after } = revision;
  const byStart = new Map<string, Map<number, TimedUse>>();
  const findUse = ({ file, offset }: Spot) => {
    const uses = byStart.get(file) ?? new Map(revision.outline(file).uses.map((use) => [use.head.start, use]));
    return byStart.set(file, uses).get(file)?.get(offset);
  };
  let count = 0;
  for (const file of files) {
    if (!file.endsWith(".pyi")) proveImports(revision, file);
    const outline = file.endsWith(".pyi") ? undefined : revision.original(file);
    for (const use of outline?.uses ?? []) {
      const isImported = use.variable?.bindings.some(({ imported }) => imported);
      if (
        !outline ||
        use.when === "doctest" ||
        !(isGlobal(use) || isImported) ||
        /^(?:__\w+__|globals)$/.test(use.head.name)
      )
        continue;
      const spot = revision.forward({ file, offset: use.head.start });
      const now = spot && findUse(spot);
      // It stood in a guard that is no longer needed, or has become the target of an assignment.
      if (!spot || !now) continue;
      const [asked, askedNow] = [withAskedName(outline, use), withAskedName(revision.outline(spot.file), now)];
      const [was, is] = [meaningsOf(before, outline, asked), meaningsOf(after, revision.outline(spot.file), askedNow)];
      const isKept = is.every((meaning) => was.some((old) => isSame(revision, old, meaning)));
      if (!isKept || (isBoundAbove(use) && !isBoundAbove(now))) {
        const written = use.chain.map(({ name }) => name).join(".");
        const outcome = isKept ? "be used before it is bound" : "no longer reach what it does now";
        throw unproved(
          `${file}:${outline.source.lineOf(use.head.start)}: in ${spot.file}, ${written} would ${outcome}`,
        );
      }
      count++;
    }
  }
  return count;
}

/** Holds each name that was rewritten in a string to exist. */
export function proveTargets({ resolver }: Revision, targets: Redirected["targets"]): number {
  for (const { module, name, file, line } of targets) {
    const found = resolver.findModule(module, resolver.importerOf(file));
    if (!isBuiltIn(name) && found?.origin === "project" && resolver.members.find(found, name).kind === "missing")
      throw unproved(`${file}:${line}: ${module}.${name} would not exist`);
  }
  return targets.length;
}

function unproved(message: string): Error {
  return refusal(
    `${message}, so nothing was changed`,
    "Move that definition too, or make this place name it more plainly first.",
  );
}

/** No import may lose its name, whether or not anything uses it. */
function proveImports(revision: Revision, file: string): void {
  const isMissing = (resolver: Resolver, path: string, imported: Imported) =>
    ofImport(resolver, path, imported, []).kind === "missing";
  const model = revision.modelOf(file);
  for (const imported of importsIn(revision.outline(file))) {
    if (imported.name.name === "*" || !isMissing(revision.resolver, file, imported)) continue;
    const origins = [model, ...revision.changedFiles.filter((each) => !revision.isNew(each))];
    const wasMissing = origins.some((path) =>
      importsIn(outlineOf(revision.before.project.sources.get(path))).some(
        (old) => old.name.name === imported.name.name && isMissing(revision.before, path, old),
      ),
    );
    if (!wasMissing)
      throw unproved(
        `${revision.placeBefore({ file, offset: imported.name.start })}: in ${file}, the import of ${imported.name.name} would fail`,
      );
  }
}

/** `getattr(util, "slug")` and `patch.object(util, "slug")` count as `util.slug`. */
function withAskedName({ source }: Outline, use: TimedUse): TimedUse {
  const { end } = use.chain.at(-1) ?? use.head;
  const [, name] = /^\s*,\s*(?:\w+=)?["'](\w+)["']/.exec(source.slice(end, end + 200)) ?? [];
  return name ? { ...use, chain: [...use.chain, { ...use.head, name }] } : use;
}

function isBoundAbove({ when, variable, head, block }: TimedUse): boolean {
  if (when !== "load" || !variable || variable.scope.parent) return true;
  return variable.bindings.some(
    ({ offset, scope }) =>
      offset <= head.start ||
      scope.parent ||
      (offset >= block.start && block.statements[0].kind === "compound" && offset <= block.end),
  );
}

function isSame(revision: Revision, was: Meaning, is: Meaning): boolean {
  if (was.kind === "missing") return true;
  if (was.kind === "foreign" || is.kind === "foreign")
    return is.kind !== "missing" && is.kind !== "local" && was.kind !== "definition";
  if (was.kind === "named") return is.kind === "named" && is.name === was.name;
  if (was.kind !== "definition" || is.kind !== "definition") return was.kind === is.kind;
  const now = revision.forward(was.at);
  const isCopy = () => revision.original(was.at.file)?.blockAt(was.at.offset).kind === "guard";
  return was.rest.join() === is.rest.join() && ((now?.file === is.at.file && now.offset === is.at.offset) || isCopy());
}

function meaningsOf(resolver: Resolver, outline: Outline, use: TimedUse): Meaning[] {
  const file = outline.facts.path;
  const names = use.chain.map(({ name }) => name);
  const imports = outline.importsBehind(use);
  const isDefined = isGlobal(use) && outline.sitesOf(use.head.name).some(({ block }) => block.kind !== "guard");
  if (imports.length > 0 && !isDefined)
    return imports.map((imported) => ofImport(resolver, file, imported, names.slice(1)));
  if (!isGlobal(use)) return [{ kind: "local" }];
  const meaning = inside(resolver, resolver.moduleAt(file), names);
  return [
    meaning.kind === "missing" && !use.variable ? { kind: "named", name: `builtins.${names.join(".")}` } : meaning,
  ];
}

function ofImport(resolver: Resolver, file: string, { statement, name }: Imported, rest: string[]): Meaning {
  const importer = resolver.importerOf(file);
  const written = statement.from || name.alias ? name.name : boundName(name);
  const lookup = statement.from
    ? resolver.lookUpFrom(importer, statement)
    : resolver.lookUp(importer, written, statement.start);
  const names = statement.from ? [name.name, ...rest] : rest;
  if (lookup.status === "found") return inside(resolver, lookup.module, names);
  if ("parent" in lookup.miss && lookup.miss.parent?.origin === "project") return { kind: "missing" };
  return { kind: "named", name: [statement.from?.module ?? written, ...names].join(".") };
}

function inside(resolver: Resolver, module: Module, names: string[]): Meaning {
  const [name, ...rest] = names;
  if (module.origin !== "project")
    return { kind: "named", name: [module.name.replace(/^__builtin__$/, "builtins"), ...names].join(".") };
  if (name === undefined) return { kind: "named", name: module.file ?? module.name };
  const member = resolver.members.find(module, name);
  if (member.kind === "module")
    return member.module.origin === "project" ? inside(resolver, member.module, rest) : { kind: "foreign" };
  if (member.kind === "missing") {
    const facts = module.file === undefined ? undefined : resolver.project.sources.get(module.file);
    const isMade = facts?.mayBind(name) && resolver.members.findImportable(module, name).kind === "unknown";
    return isMade ? { kind: "foreign" } : member;
  }
  if (member.kind === "unknown" || !isProjectFile(member.file)) return { kind: "foreign" };
  return { kind: "definition", at: member, rest };
}
