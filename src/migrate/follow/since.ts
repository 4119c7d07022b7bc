import type { Resolver } from "../../resolve/resolver.js";
import { compilePatterns } from "../../scan/ignore-rules.js";
import { isInitFile, isSourcePath } from "../../scan/module-files.js";
import { baseName, isWithin, joinPath, parentPath, pathWithin } from "../../scan/paths.js";
import { scanProject } from "../../scan/scan.js";
import { readShim } from "../../scan/shims.js";
import { groups, type Note } from "../note.js";
import type { History } from "./follow-modules.js";
import { GitRevision } from "./git-revision.js";
import { pairFiles } from "./pairing.js";
import type { StatedMove } from "./past-moves.js";

export interface FoundMoves {
  moves: StatedMove[];
  /** The pairings that are in doubt. */
  notes: Note[];
  history: History;
}

/** Works out the moves by comparing the working tree with a revision, whether or not git has been told of them. */
export function movesSince({ project, naming }: Resolver, written: string): FoundMoves {
  const revision = new GitRevision(project.dir, written);
  const scan = scanProject(project);
  const excluded = compilePatterns(project.exclude);
  const isShim = (file: string) => readShim(project.sources.get(file).source) !== undefined;
  const standing = new Set([...scan.sources, ...scan.ignoredSources].filter((file) => !isShim(file)));
  const old = [...revision.files.keys()].filter((file) => isSourcePath(file) && !excluded.ignores(file));
  const isThere = (file: string) =>
    standing.has(file) || (project.tree.list(parentPath(file))?.entries.has(baseName(file)) && !isShim(file));
  const gone = old.filter((file) => !isThere(file));
  const added = scan.sources.filter((file) => standing.has(file) && !revision.files.has(file));
  revision.load(gone);
  const { pairs, doubts } = pairFiles(
    new Map(gone.map((file) => [file, revision.read(file)])),
    new Map(added.map((file) => [file, project.sources.get(file).source.stored])),
  );

  const folders = pairFolders(old, new Set(gone), pairs, new Set(added));
  for (const [from, to] of folders)
    if (!naming.ofFolder(to).name || !/^\w+$/.test(baseName(from))) folders.delete(from);
  const carried = (file: string) => {
    const from = [...folders.keys()].findLast((folder) => isWithin(file, folder));
    return from === undefined ? undefined : joinPath(folders.get(from) as string, pathWithin(file, from));
  };
  const arrived = new Set(added);
  const wentAlong = (file: string) =>
    arrived.has(carried(file) ?? "") && (pairs.get(file) ?? carried(file)) === carried(file);
  const ownMoves = [...pairs].filter(([from, to]) => !wentAlong(from) && !(isInitFile(from) && isInitFile(to)));
  const byModule = groups(ownMoves, ([from]) => from.replace(/\.\w+$/, "")).map(
    (files) => files.find(([from]) => from.endsWith(".py")) ?? files[0],
  );
  const where = `--since ${written}`;
  const lines = new Map<string, Set<string>>();
  return {
    moves: [...folders, ...byModule].map(([from, to]) => ({ from, to, where })),
    notes: [...doubts]
      .filter(([from]) => !wentAlong(from))
      .map(([from, options]) => ({
        kind: "unfollowed",
        file: from,
        line: 1,
        message: `this file is gone, and may have become ${options.join(" or ")}`,
        advice: `say which, as with --move ${from}=${options[0]}`,
      })),
    history: {
      existed: (file) => revision.files.has(file),
      wasWritten(file, line) {
        const known =
          lines.get(file) ??
          new Set(
            revision
              .read(file)
              .toString()
              .split(/\r\n?|\n/)
              .map((each) => each.trim()),
          );
        lines.set(file, known);
        return known.has(line.trim());
      },
    },
  };
}

/** The packages that moved whole, outermost first. One inside another is listed only if it went its own way. */
function pairFolders(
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
