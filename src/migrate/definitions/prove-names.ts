import { refusal } from "../../errors.js";
import { isBuiltIn } from "../../python/built-ins.js";
import { COMMA } from "../../python/bytes.js";
import {
  boundName,
  type Imported,
  isGlobal,
  type Outline,
  outlineOf,
  type TimedUse,
} from "../../python/outline/outline.js";
import type { WordSearch } from "../../references/word-search.js";
import { type Module, sourceFileOf } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { mayAccess } from "./accesses.js";
import { isProjectFile } from "./addresses.js";
import { importsIn } from "./imports/remove-imports.js";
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

/** Holds each import and each use in some files to the definition that it reached before. Returns how many it compared. */
export function proveNames(
  revision: Revision,
  files: Iterable<string>,
  words: WordSearch,
): { imports: number; uses: number } {
  const counts = { imports: 0, uses: 0 };
  for (const file of files) {
    if (file.endsWith(".pyi")) continue;
    counts.imports += proveImports(revision, file, words);
    const facts = revision.isNew(file) ? undefined : revision.before.project.sources.get(file);
    // Where only imports change, and each binds what it did, so does every use.
    if (facts && (revision.isRecoded(file) || facts.starImports.length > 0 || mayAccess(facts, words)))
      counts.uses += outlineOf(facts).uses.filter((use) => proveUse(revision, outlineOf(facts), use)).length;
  }
  return counts;
}

/** False if there is nothing to compare. */
function proveUse(revision: Revision, outline: Outline, use: TimedUse): boolean {
  const file = outline.facts.path;
  const isImported = use.variable?.bindings.some(({ imported }) => imported);
  if (use.when === "doctest" || !(isGlobal(use) || isImported) || /^(?:__\w+__|globals)$/.test(use.head.name))
    return false;
  const spot = revision.forward({ file, offset: use.head.start });
  const home = spot && revision.outline(spot.file);
  const now = spot && home?.startingAt(spot.offset);
  // It stood in a guard that is no longer needed, or has become the target of an assignment.
  if (!home || !now) return false;
  const was = meaningsOf(revision.before, outline, withAskedName(outline, use));
  const is = meaningsOf(revision.resolver, home, withAskedName(home, now));
  const isKept = is.every((meaning) => was.some((old) => isSame(revision, old, meaning)));
  if (isKept && (!isBoundAbove(use) || isBoundAbove(now))) return true;
  const written = use.chain.map(({ name }) => name).join(".");
  const outcome = isKept ? "be used before it is bound" : "no longer reach what it does now";
  throw unproved(
    `${file}:${outline.source.lineOf(use.head.start)}: in ${home.facts.path}, ${written} would ${outcome}`,
  );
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

/** No import may lose its name, whether or not anything uses it. In a file with no other edit, each binds the same. */
function proveImports(revision: Revision, file: string, words: WordSearch): number {
  const { before, resolver } = revision;
  const importsOf = ({ project }: Resolver, path: string) =>
    importsIn({ facts: project.sources.get(path) }).filter(({ name }) => name.name !== "*");
  const mustMatch = !revision.isNew(file) && !revision.isRecoded(file);
  const imports = resolver.importsOf(file).filter(({ name, target }) => {
    const from =
      target.status === "found" && target.module.origin === "project" ? sourceFileOf(target.module) : undefined;
    return (
      name.name !== "*" &&
      (!mustMatch ||
        words.test(name.name) ||
        revision.isRecoded(from ?? "") ||
        resolver.project.sources.get(from ?? file).starImports.length > 0)
    );
  });
  const earlier = mustMatch ? importsOf(before, file) : [];
  for (const imported of imports) {
    const is = ofImport(resolver, file, imported, []);
    const namesakes = earlier.filter(({ name }) => boundName(name) === boundName(imported.name));
    const isSound =
      namesakes.length > 0
        ? namesakes.some((old) => isSame(revision, ofImport(before, file, old, []), is))
        : is.kind !== "missing" ||
          [file, ...revision.changedFiles]
            .filter((path) => !revision.isNew(path))
            .some((path) =>
              importsOf(before, path).some(
                (old) => old.name.name === imported.name.name && ofImport(before, path, old, []).kind === "missing",
              ),
            );
    if (isSound) continue;
    const place = revision.placeBefore({ file, offset: imported.statement.start });
    throw unproved(`${place}: in ${file}, the import of ${imported.name.name} would no longer reach what it does now`);
  }
  return imports.length;
}

/** `getattr(util, "slug")` and `patch.object(util, "slug")` count as `util.slug`. */
function withAskedName({ source }: Outline, use: TimedUse): TimedUse {
  const { end } = use.chain.at(-1) ?? use.head;
  const [, name] =
    source.bytes[end] !== COMMA ? [] : (/^\s*,\s*(?:\w+=)?["'](\w+)["']/.exec(source.slice(end, end + 200)) ?? []);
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
