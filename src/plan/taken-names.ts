import { isKeyword, leafName } from "../python/names.js";
import type { Resolver } from "../resolve/resolver.js";
import { isInitFile, toModuleName } from "../scan/module-files.js";
import type { PackageNode } from "../scan/package-tree.js";
import { parentPath } from "../scan/paths.js";
import { isStandardAnywhere } from "../scan/standard-library.js";
import { namesIn } from "../scan/tree.js";
import type { Links } from "./relations.js";

/** Folders that tools skip, ignore or treat as something else, and names that Windows keeps for devices. */
const UNWISE = new Set(
  (
    "test tests testing doc docs example examples build dist lib libs bin env venv var src tmp temp cache log logs " +
    "target instance parts eggs wheels downloads sdist cover scripts setup main con aux nul prn print exec"
  ).split(" "),
);

/** `import type.tools` would hide a built-in. */
const BUILT_INS = new Set(
  (
    "abs aiter anext apply ascii bool breakpoint buffer bytearray bytes callable chr cmp coerce compile complex dir " +
    "divmod enumerate eval exit filter float format frozenset getattr globals hasattr hash help hex input intern iter " +
    "locals long map max memoryview min oct ord pow property quit range reduce reload repr reversed setattr slice " +
    "sorted sum super type unicode vars zip"
  ).split(" "),
);

export function isUnwiseName(name: string): boolean {
  return UNWISE.has(name) || BUILT_INS.has(name) || isStandardAnywhere(name);
}

/** Each test says whether a lower-case name is unfit for a new package. */
export interface TakenNames {
  anywhere(name: string): boolean;
  /** For a package directly inside the parent, or else inside the one that is split. */
  outermost(name: string): boolean;
}

/** `into` is the parent of the new packages, with the modules that go directly into it. */
export function takenNames(
  resolver: Resolver,
  scope: PackageNode,
  links: Links,
  into?: { name: string; members: readonly string[] },
): TakenNames {
  const { project, standard, members } = resolver;
  const neighbours = scope.children.map(({ label }) => label);
  const modules = scope.children.filter(({ kind }) => kind === "module");
  for (const folder of new Set(modules.map(({ file }) => parentPath(file)))) {
    for (const entry of namesIn(project.tree, folder)) {
      neighbours.push(toModuleName(entry.replace(/\.(?:py.?|pxd|so|.*\.(?:so|pyd))$/, "")));
    }
  }
  // Some file systems do not tell case apart.
  const fold = (names: Iterable<string>) => new Set([...names].map((name) => name.toLowerCase()));
  const [beside, foreign] = [fold(neighbours), fold([...links.foreignNames, ...scope.name.split(".")])];
  const parent = isInitFile(scope.file) ? resolver.packageAt(parentPath(scope.file)) : undefined;
  const isBoundInParent = (name: string) =>
    parent !== undefined &&
    (members.find(parent, name).kind !== "missing" || project.sources.get(scope.file).topLevel.bindings.has(name));

  const anywhere = (name: string) =>
    foreign.has(name) ||
    isUnwiseName(name) ||
    isKeyword(name) ||
    standard.precedence(name) !== undefined ||
    (resolver.findModule(name)?.origin ?? "project") !== "project";
  const isBesideModules = (name: string) =>
    beside.has(name) || resolver.findModule(name) !== undefined || isBoundInParent(name);
  const isOutermost = into ? takenInside(resolver, into.name, fold(into.members.map(leafName))) : isBesideModules;
  return { anywhere, outermost: (name) => anywhere(name) || isOutermost(name) };
}

/** The parent may exist already. */
function takenInside(resolver: Resolver, parent: string, arriving: ReadonlySet<string>) {
  const module = resolver.findModule(parent);
  const present = new Set(module?.portions.flatMap((folder) => namesIn(resolver.project.tree, folder)));
  return (name: string) =>
    arriving.has(name) ||
    present.has(name) ||
    (module?.origin === "project" && resolver.members.find(module, name).kind !== "missing");
}
