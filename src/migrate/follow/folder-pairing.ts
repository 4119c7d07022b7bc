import { isInitFile } from "../../scan/module-files.js";
import { baseName, isWithin, joinPath, parentPath, pathWithin } from "../../scan/paths.js";
import { groups } from "../note.js";

/** The packages that moved whole, outermost first. One inside another is listed only if it went its own way. */
export function pairFolders(
  old: readonly string[],
  gone: ReadonlySet<string>,
  pairs: ReadonlyMap<string, string>,
  added: ReadonlySet<string>,
): Map<string, string> {
  const staying = new Set(old.filter((file) => !gone.has(file)).map(parentPath));
  for (const folder of staying) staying.add(parentPath(folder));
  const packages = [...gone].filter((file) => isInitFile(file) && !staying.has(parentPath(file))).map(parentPath);
  const folders = new Map<string, string>();
  for (const folder of [...new Set(packages)].sort((a, b) => a.split("/").length - b.split("/").length)) {
    const outer = [...folders.keys()].findLast((each) => isWithin(folder, each));
    const inherited =
      outer === undefined ? undefined : joinPath(folders.get(outer) as string, pathWithin(folder, outer));
    const to = newFolderOf(folder, inherited, pairs, added);
    if (to !== undefined && to !== inherited && ![...folders.values()].includes(to)) folders.set(folder, to);
  }
  return folders;
}

/** Where its `__init__` went; or else most of its files; or else the one new package of its name. */
function newFolderOf(
  folder: string,
  inherited: string | undefined,
  pairs: ReadonlyMap<string, string>,
  added: ReadonlySet<string>,
): string | undefined {
  const init = pairs.get(`${folder}/__init__.py`);
  if (init !== undefined) return isInitFile(init) ? parentPath(init) : undefined;
  const inits = new Set(pairs.values());
  const isFree = (to: string) => added.has(`${to}/__init__.py`) && !inits.has(`${to}/__init__.py`);
  if (inherited !== undefined && isFree(inherited)) return inherited;
  const votes = [...pairs].flatMap(([from, to]) => {
    const inner = `/${pathWithin(from, folder)}`;
    return isWithin(from, folder) && to.endsWith(inner) ? to.slice(0, -inner.length) : [];
  });
  const namesakes = [...added]
    .filter(isInitFile)
    .map(parentPath)
    .filter((to) => baseName(to) === baseName(folder));
  const weight = (all: string[]) => all.length + Number(baseName(all[0] ?? "") === baseName(folder)) * votes.length;
  const [best, second] = groups([...votes, ...namesakes].filter(isFree), (to) => to).sort(
    (a, b) => weight(b) - weight(a),
  );
  return best && weight(best) > (second ? weight(second) : 0) ? best[0] : undefined;
}
