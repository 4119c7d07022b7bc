import { isTable, stringsIn, type TomlTable, valueAt } from "../../formats/toml-file.js";
import { lineage } from "../../python/names.js";
import { locationOf } from "../../resolve/module.js";
import type { ResolvedImport, Resolver } from "../../resolve/resolver.js";
import { isWithin } from "../../scan/paths.js";
import { type Member, memberOf, polylithRoots } from "../../scan/workspace.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Note } from "../note.js";

/** An import from one part of a workspace into another. In a shared environment it works whatever is declared. */
interface Crossing {
  key: string;
  line: number;
  message: string;
  advice: string;
}

type Judge = (resolver: Resolver, file: string, each: ResolvedImport) => Crossing | undefined;

/** Imports that a move makes cross to a member or a brick which would not be installed along with the importer. */
export function memberDependencyNotes(
  map: ModuleMap,
  final: Resolver,
  files: readonly string[],
  touched: readonly string[],
): Note[] {
  const { tree, members, settings } = map.before.project;
  const bricks = polylithRoots(tree, settings.pyproject?.table);
  if (!bricks && members.length === 0) return [];
  const judge = bricks ? betweenBricks(bricks) : betweenMembers;
  const crossings = (resolver: Resolver, file: string) =>
    resolver
      .importsOf(file)
      .flatMap((each) => (each.statement.context.typeChecking ? [] : (judge(resolver, file, each) ?? [])));
  const found = touched.flatMap((file) =>
    crossings(final, map.relocation.newPath(file)).map((each) => ({ file, ...each })),
  );
  if (found.length === 0) return [];
  const old = new Set(files.flatMap((file) => crossings(map.before, file).map(({ key }) => renamed(map, key))));
  return found.filter(({ key }) => !old.has(key)).map(({ key, ...note }) => ({ kind: "packaging", ...note }));
}

/** A brick that moves whole is still the same brick. */
function renamed({ relocation }: ModuleMap, key: string): string {
  return key
    .split("\0")
    .map((path) => relocation.newPath(path))
    .join("\0");
}

const betweenMembers: Judge = ({ project: { members } }, file, { statement, target }) => {
  const from = memberOf(members, file);
  if (!from || target.status !== "found" || target.module.origin !== "project") return undefined;
  const to = memberOf(members, locationOf(target.module) ?? "");
  const name = to && distributionOf(to);
  if (!to || !name || !distributionOf(from) || target.module.kind === "namespace") return undefined;
  if (installedWith(from, members).has(to)) return undefined;
  const isCircular = installedWith(to, members).has(from);
  return {
    key: `${from.folder}\0${to.folder}`,
    line: statement.line,
    message: `${from.folder} now imports ${target.module.name} from ${to.folder}, which it does not depend on`,
    advice: isCircular
      ? `${name} depends on ${distributionOf(from)}, so move the importer too, or leave the module where it is`
      : `add ${name} to the dependencies in ${from.folder}/pyproject.toml`,
  };
};

function betweenBricks(roots: readonly string[]): Judge {
  const brickOf = (path: string, name: string) => {
    const root = roots.find((each) => isWithin(path, each));
    const brick = lineage(name)[1];
    return root && brick ? { name: brick, folder: `${root}/${brick.replace(".", "/")}` } : undefined;
  };
  return (resolver, file, { statement, target }) => {
    const from = brickOf(file, resolver.importerOf(file).name);
    const to = target.status === "found" && brickOf(locationOf(target.module) ?? "", target.module.name);
    if (!from || !to || from.name === to.name) return undefined;
    return {
      key: `${from.folder}\0${to.folder}`,
      line: statement.line,
      message: `the brick ${from.name} now imports ${to.name}`,
      advice: "run poly sync, so that each project has the bricks that it needs",
    };
  };
}

function normalized(requirement: string): string {
  return (/^[\w.-]*/.exec(requirement)?.[0] ?? "").toLowerCase().replace(/[_.-]+/g, "-");
}

function distributionOf({ pyproject }: Member): string | undefined {
  const [name] = stringsIn(valueAt(pyproject, "project", "name") ?? valueAt(pyproject, "tool", "poetry", "name"));
  return name && normalized(name);
}

function requirementsOf(pyproject: TomlTable | undefined): string[] {
  const grouped = (...keys: string[]) => {
    const groups = valueAt(pyproject, ...keys);
    return isTable(groups) ? Object.values(groups).flat() : [];
  };
  const poetry = valueAt(pyproject, "tool", "poetry", "dependencies");
  return stringsIn([
    ...stringsIn(valueAt(pyproject, "project", "dependencies")),
    ...grouped("project", "optional-dependencies"),
    ...grouped("dependency-groups"),
    ...(isTable(poetry) ? Object.keys(poetry) : []),
  ]).map(normalized);
}

const closures = new WeakMap<Member, Set<Member>>();

/** A member, and those that installing it brings. */
function installedWith(member: Member, members: readonly Member[]): Set<Member> {
  let found = closures.get(member);
  if (found) return found;
  found = new Set([member]);
  for (const { pyproject } of found) {
    const required = requirementsOf(pyproject);
    for (const other of members) if (required.includes(distributionOf(other) ?? "")) found.add(other);
  }
  closures.set(member, found);
  return found;
}
