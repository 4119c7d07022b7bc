import type { Resolver } from "../../resolve/resolver.js";
import { compilePatterns } from "../../scan/ignore-rules.js";
import { isInitFile, isSourcePath } from "../../scan/module-files.js";
import { baseName, isWithin, joinPath, pathWithin } from "../../scan/paths.js";
import type { Project } from "../../scan/project.js";
import { scanProject } from "../../scan/scan.js";
import { readShim } from "../../scan/shims.js";
import { asStored } from "../../scan/stored-accents.js";
import { kindOf } from "../../scan/tree.js";
import { groups, type Note } from "../note.js";
import { pairFolders } from "./folder-pairing.js";
import type { History } from "./follow-modules.js";
import { GitRevision } from "./git-revision.js";
import { isReplaced, pairFiles } from "./pairing.js";
import type { StatedMove } from "./past-moves.js";
import { importedNames } from "./stated-moves.js";

export interface FoundMoves {
  moves: StatedMove[];
  /** The files that are gone, and could not be paired. */
  notes: Note[];
  history: History;
}

/** The sources that differ from a revision. One whose path holds something else now is both gone and added. */
interface Differences {
  old: string[];
  gone: string[];
  added: string[];
}

/** Works out the moves by comparing the working tree with a revision, whether or not git has been told of them. */
export function movesSince(present: Resolver, written: string): FoundMoves {
  const { project, naming } = present;
  const revision = new GitRevision(project.dir, written, (path) => asStored(project.tree, path));
  const { old, gone, added } = differencesFrom(project, revision);
  const { pairs, doubts } = pairFiles(
    new Map(gone.map((file) => [file, revision.read(file)])),
    new Map(added.map((file) => [file, project.sources.get(file).source.stored])),
  );
  const vanished = new Set(gone.filter((file) => pairs.has(file) || !added.includes(file)));
  const arrived = new Set(added);
  const folders = pairFolders(old, vanished, new Map([...pairs, ...movedData(project, revision)]), arrived);
  for (const [from, to] of folders)
    if (!naming.ofFolder(to).name || !/^\w+$/.test(baseName(from))) folders.delete(from);

  const wentAlong = (file: string) => {
    const from = [...folders.keys()].findLast((folder) => isWithin(file, folder));
    const to = from && joinPath(folders.get(from) as string, pathWithin(file, from));
    return to !== undefined && arrived.has(to) && (pairs.get(file) ?? to) === to;
  };
  const alone = [...pairs].filter(([from, to]) => !wentAlong(from) && !(isInitFile(from) && isInitFile(to)));
  // A stub or a Cython source is part of the module beside it.
  const modules = groups(alone, ([from]) => from.replace(/\.\w+$/, "")).map(
    (files) => files.find(([from]) => from.endsWith(".py")) ?? files[0],
  );
  const split = [...pairs].filter(([from, to]) => isInitFile(from) && isInitFile(to) && !wentAlong(from));
  const lost = [...vanished].filter((file) => !pairs.has(file) && !wentAlong(file));
  return {
    moves: [...folders, ...modules].map(([from, to]) => ({ from, to, where: `--since ${written}` })),
    notes: [...notesOnLost(present, lost, doubts), ...split.map(noteOnSplitPackage)],
    history: historyOf(revision),
  };
}

function differencesFrom(project: Project, revision: GitRevision): Differences {
  const excluded = compilePatterns(project.exclude);
  const sourceOf = (file: string) => project.sources.get(file).source;
  const isThere = (file: string) => kindOf(project.tree, file) === "file" && !readShim(sourceOf(file));
  const old = [...revision.files.keys()].filter((file) => isSourcePath(file) && !excluded.ignores(file));
  const gone = old.filter((file) => !isThere(file));
  const standing = scanProject(project).sources.filter(isThere);
  const edited = standing.filter((file) => revision.files.has(file) && !revision.holds(file, sourceOf(file).stored));
  revision.load([...gone, ...edited]);
  const replaced = edited.filter((file) => isReplaced(revision.read(file), sourceOf(file).stored));
  return {
    old,
    gone: [...gone, ...replaced],
    added: [...standing.filter((file) => !revision.files.has(file)), ...replaced],
  };
}

/** The other files that have moved unchanged. They show where a package of data went. */
function movedData(project: Project, revision: GitRevision): [from: string, to: string][] {
  const added = scanProject(project).others.filter((file) => !revision.files.has(file));
  const byName = new Map(groups(added, baseName).map((files) => [baseName(files[0]), files]));
  return [...revision.files.keys()].flatMap((from) => {
    const namesakes = byName.has(baseName(from)) && !kindOf(project.tree, from) ? byName.get(baseName(from)) : [];
    const [to, another] = namesakes?.filter((file) => revision.holds(from, project.tree.read(file))) ?? [];
    return to !== undefined && another === undefined ? [[from, to]] : [];
  });
}

/** A module that was simply deleted needs no word, unless something still imports it. */
function notesOnLost(present: Resolver, lost: readonly string[], doubts: ReadonlyMap<string, string[]>): Note[] {
  const imported = new Set(lost.length > 0 ? importedNames(present) : []);
  return lost.flatMap((file) => {
    const options = doubts.get(file);
    const { name } = present.naming.ofFile(file);
    if (!options && (!imported.has(name) || present.findModule(name))) return [];
    const message = options
      ? `this file is gone, and may have become ${options.join(" or ")}`
      : "this file is gone and still imported, and no new file is like it";
    const advice = `say where it went, as with --move ${file}=${options?.[0] ?? "NEW"}`;
    return { kind: "unfollowed", file, line: 1, message, advice };
  });
}

function noteOnSplitPackage([file, to]: [string, string]): Note {
  const message = `this file has become ${to}, while part of its package has stayed`;
  return { kind: "unfollowed", file, line: 1, message, advice: "update the references to the package itself by hand" };
}

function historyOf(revision: GitRevision): History {
  const lines = new Map<string, Set<string>>();
  const linesOf = (file: string) =>
    revision
      .read(file)
      .toString()
      .split(/\r\n?|\n/);
  return {
    existed: (file) => revision.files.has(file),
    wasWritten(file, line) {
      const known = lines.get(file) ?? new Set(linesOf(file).map((each) => each.trim()));
      lines.set(file, known);
      return known.has(line.trim());
    },
  };
}
