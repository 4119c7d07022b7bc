import { fingerprint, tolerating } from "./disk.js";
import { type Journal, type Placed, pathsAfter, pathsBefore } from "./journal.js";
import { inFolder, nameOf, parentOf } from "./safe-paths.js";
import { PARTIAL } from "./store-layout.js";
import type { TreeView } from "./tree-view.js";

type Changes = Pick<Journal, "files" | "createdFolders">;

const CACHE = "__pycache__";
/** What Finder and Explorer leave in a folder that someone has looked at. */
const VIEW_SETTINGS = [".DS_Store", "Thumbs.db", "desktop.ini"];

export const isBytecode = (path: string): boolean => /\.py[co]$/.test(path);

/** The bytecode of the changed sources and of created folders, each cache folder after its files. */
function findBytecode(view: TreeView, changes: Changes): string[] {
  const changed = new Set([...pathsBefore(changes), ...pathsAfter(changes)]);
  const created = new Set(changes.createdFolders);
  const sources = [...changed].filter((path) => path.endsWith(".py"));
  const found: string[] = [];
  for (const folder of new Set([...sources.map(parentOf), ...created])) {
    const isOfChangedSource = (name: string) => changed.has(inFolder(folder, `${name.split(".")[0]}.py`));
    const collect = (parent: string, belongs: (name: string) => boolean) => {
      for (const name of view.namesIn(parent)) {
        if (isBytecode(name) && belongs(name) && view.at(inFolder(parent, name))?.isFile()) {
          found.push(inFolder(parent, name));
        }
      }
    };
    const cache = inFolder(folder, CACHE);
    tolerating(["EACCES"], () => {
      collect(folder, (name) => changed.has(inFolder(folder, name.slice(0, -1))));
      collect(cache, (name) => created.has(folder) || isOfChangedSource(name));
      if (view.isFolder(cache)) found.push(cache);
    });
  }
  return found.filter((path) => !changed.has(path));
}

function describe(view: TreeView, path: string): string {
  const stats = view.at(path);
  let content = "folder";
  if (stats?.isFile()) {
    content = "unreadable";
    tolerating(["EACCES", "ENOENT"], () => {
      content = fingerprint(view.disk, path, stats) ?? content;
    });
  }
  return content;
}

export function existingBytecode(view: TreeView, changes: Changes): Placed[] {
  return findBytecode(view, changes).map((path) => ({ path, content: describe(view, path) }));
}

/**
 * What is nobody's work, and goes in an undo: half-made copies, view settings, and bytecode compiled since the write,
 * which would keep created folders alive and could mask a restored source of the same size and time.
 * Marks it as leaving in the view.
 */
export function findLitter(view: TreeView, journal: Journal): string[] {
  const existing = new Map(journal.bytecode.map(({ path, content }) => [path, content]));
  const folders = new Set([...pathsBefore(journal), ...pathsAfter(journal)].map(parentOf));
  const partials = [...folders].map((folder) => inFolder(folder, PARTIAL));
  const moved = new Set(pathsAfter(journal));
  const views = journal.createdFolders
    .flatMap((folder) => VIEW_SETTINGS.map((name) => inFolder(folder, name)))
    .filter((path) => !moved.has(path));
  const litter: string[] = [];
  for (const path of [...partials, ...views, ...findBytecode(view, journal)]) {
    if (!view.at(path) || (existing.has(path) && existing.get(path) === describe(view, path))) continue;
    if (view.isFolder(path) && (nameOf(path) !== CACHE || view.remainingIn(path).length > 0)) continue;
    view.willLeave(path);
    litter.push(path);
  }
  return litter;
}
