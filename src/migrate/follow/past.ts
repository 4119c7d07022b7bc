import { lineage, parentName } from "../../python/names.js";
import type { Resolver } from "../../resolve/resolver.js";
import { hasInit, isInitFile } from "../../scan/module-files.js";
import { pathOfName } from "../../scan/naming.js";
import { baseName, isWithin, joinPath, parentPath } from "../../scan/paths.js";
import type { Project } from "../../scan/project.js";
import { Sources } from "../../scan/sources.js";
import { type FileTree, kindOf } from "../../scan/tree.js";
import type { FileChange } from "../../transaction/change-set.js";
import { PlannedTree } from "../moves/planned-tree.js";
import { Relocation } from "../moves/relocation.js";
import { type LibraryMove, ownModule, type PastMoves } from "./past-moves.js";

/** A root that no folder lists. It holds the stand-ins for the old modules of libraries. */
export const LIBRARY_ROOT = ".pkgtree-libraries";

/** The project with its moved files put back, in memory. Their text is today's. */
export interface Past {
  project: Project;
  /** From today's paths to the old ones. */
  reversal: Relocation;
  /** The files that stand for a library's modules. */
  standIns: ReadonlySet<string>;
  isLibraryPath(path: string): boolean;
}

/** `existed` tells, where git knows it, whether a file was there before the moves. */
export function rebuildPast(present: Resolver, moves: PastMoves, existed?: (file: string) => boolean): Past {
  const { project } = present;
  const reversal = new Relocation(present, moves.reversals, false);
  const reversed = reversal.changes("");
  const contents = new Map(
    moves.libraries.flatMap((move) => standInsFor(present, move)).sort(([, a], [, b]) => a.length - b.length),
  );
  const standIns = new Set(contents.keys());
  const removed = new Set([...leftOvers(project.tree, reversal), ...newInits(project.tree, reversal, existed)]);
  const files: FileChange[] = [
    // Only Python 2 needs an `__init__` in an old package that is gone.
    ...reversed.files.filter(
      ({ kind, path }) => kind !== "create" || present.strategy.needsInit || existed?.(path) || removed.has(path),
    ),
    ...[...removed].map((path) => ({ kind: "delete" as const, path })),
    ...[...contents].map(([path, text]) => ({ kind: "create" as const, path, content: Buffer.from(text) })),
  ];
  const tree = new PlannedTree(project.tree, { ...reversed, files });
  if (tree.list(LIBRARY_ROOT)) tree.list("")?.entries.delete(LIBRARY_ROOT);
  const sources = new Sources(tree);
  const roots = [...project.roots.map((root) => reversal.newPath(root)), LIBRARY_ROOT].filter((root) =>
    tree.list(root),
  );
  const problems = () => [...project.problems(), ...sources.problems];
  const isLibraryPath = (path: string) => standIns.has(path) || isWithin(path, LIBRARY_ROOT);
  return { project: { ...project, tree, sources, roots, problems }, reversal, standIns, isLibraryPath };
}

/** The old name becomes a package, inside what the project still has of it. */
function standInsFor(present: Resolver, { from, members }: LibraryMove): [file: string, text: string][] {
  const names = lineage(from);
  const around = lineage(parentName(from))
    .map((name) => ownModule(present, name))
    .findLast(Boolean);
  const root = around?.base ?? LIBRARY_ROOT;
  const text = members?.map((name) => `def ${name}(): ...\n`).join("") ?? "def __getattr__(name): ...\n";
  return names
    .slice(around ? around.name.split(".").length : 0)
    .map((name) => [`${pathOfName(root, name)}/__init__.py`, name === from ? text : ""]);
}

/** What stands where a module goes back to: its shim, or the caches and stray files in its old folder. */
function leftOvers(tree: FileTree, reversal: Relocation): string[] {
  const stays = (path: string) => !reversal.moveOf(path) && !reversal.staleBytecode.has(path);
  return [...reversal.pathMoves.values()].flatMap(({ from, to }) => {
    const isModule = reversal.files.has(from);
    const namesake = isModule && !isInitFile(to) ? `${to.replace(/\.\w+$/, "")}/__init__.py` : `${to}.py`;
    const paths = [namesake, ...(isWithin(from, to) ? [`${to}/__init__.py`] : filesUnder(tree, to))];
    return paths.filter((path) => kindOf(tree, path) === "file" && stays(path));
  });
}

function filesUnder(tree: FileTree, path: string): string[] {
  const entries = kindOf(tree, path) === "folder" ? [...(tree.list(path)?.entries.keys() ?? [])] : undefined;
  return entries?.flatMap((name) => filesUnder(tree, joinPath(path, name))) ?? [path];
}

/** The empty `__init__` files of packages that hold nothing but what has moved there: the migration made them. */
function newInits(tree: FileTree, reversal: Relocation, existed?: (file: string) => boolean): string[] {
  const isNew = (path: string): boolean => {
    if (reversal.moveOf(path) || baseName(path) === "__pycache__") return true;
    if (baseName(path) === "__init__.py") return tree.read(path).length === 0 && !existed?.(path);
    const names = hasInit(tree, path) ? [...(tree.list(path)?.entries.keys() ?? [])] : undefined;
    return names?.every((name) => isNew(joinPath(path, name))) ?? false;
  };
  const folders = new Set([...reversal.pathMoves.keys()].map(parentPath));
  for (const folder of folders) folders.add(parentPath(folder));
  const receives = (folder: string) => [...reversal.pathMoves.values()].some(({ to }) => isWithin(to, folder));
  return [...folders]
    .filter((folder) => folder !== "" && !reversal.moveOf(folder) && !receives(folder) && isNew(folder))
    .map((folder) => `${folder}/__init__.py`);
}
