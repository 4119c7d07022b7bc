import { isPkgtreeError, PkgtreeError } from "../../errors.js";
import { likelyStrategy } from "../../graph/likely-strategy.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isWithin } from "../../scan/paths.js";
import type { Project } from "../../scan/project.js";
import { scanProject } from "../../scan/scan.js";
import { Sources } from "../../scan/sources.js";
import { kindOf } from "../../scan/tree.js";
import { withContents } from "../../transaction/amend.js";
import { plural } from "../../wording.js";
import type { Migration } from "../migration.js";
import { PlannedTree, projectWith } from "../moves/planned-tree.js";
import { findHunks } from "../patch/hunks.js";
import type { Decisions } from "../rewrite/decisions.js";
import type { MovedDefinitions, Stage } from "./move-definitions.js";

function fileMoves(modules: Migration | undefined): [from: string, to: string][] {
  return (modules?.changes.files ?? []).flatMap((change) => ("to" in change ? [[change.path, change.to]] : []));
}

/** The project once the modules have moved, in which each file knows its new path. */
export function projectAfter({ projectAfter: project }: Migration): Project {
  const known = (file: string) => (project.sources.get(file).path === file ? project.sources.get(file) : undefined);
  return { ...project, sources: new Sources(project.tree, known) };
}

/** Where each file is once the modules have moved. */
export function afterModuleMoves(modules: Migration | undefined): (path: string) => string {
  const moved = new Map(fileMoves(modules));
  return (path) => moved.get(path) ?? path;
}

export type PlaceBefore = (file: string, line: number) => { file: string; line: number };

/** The file and line that the user has, for one of the tree after the modules have moved. */
export function beforeModuleMoves(project: Project, modules: Migration | undefined): PlaceBefore {
  const origins = new Map(fileMoves(modules).map(([from, to]) => [to, from]));
  return (file, line) => {
    const old = origins.get(file) ?? file;
    const tree = modules?.projectAfter.tree;
    if (!tree || kindOf(project.tree, old) !== "file" || kindOf(tree, file) !== "file") return { file, line };
    return { file: old, line: lineBefore(project.tree.read(old), tree.read(file), line) };
  };
}

export function decidingAt(placeOf: PlaceBefore, decisions: Decisions): Stage["decisions"] {
  const at = (file: string, line: number) => Object.values(placeOf(file, line)) as [string, number];
  return {
    verdictOn: (file, line, evidence) => decisions.verdictOn(...at(file, line), evidence),
    isRejected: (file, line) => decisions.isRejected(...at(file, line)),
  };
}

/** Runs the second half of a migration. Its notes and refusals then name files and lines as the user has them. */
export function inFirstTree(
  modules: Migration | undefined,
  placeOf: PlaceBefore,
  work: () => MovedDefinitions,
): MovedDefinitions {
  if (!modules) return work();
  const names = new Map(modules.moves.map(({ from, to }) => [to, from]));
  const oldName = (name: string) => {
    const to = [...names.keys()]
      .filter((each) => name.startsWith(`${each}.`) || name.startsWith(`${each}:`))
      .sort()
      .at(-1);
    return to === undefined ? name : names.get(to) + name.slice(to.length);
  };
  try {
    const moved = work();
    return {
      ...moved,
      definitions: moved.definitions.map(({ from, to }) => ({ from: oldName(from), to })),
      notes: moved.notes.map((note) => ({ ...note, ...placeOf(note.file, note.line) })),
    };
  } catch (error) {
    if (!isPkgtreeError(error)) throw error;
    const message = error.message.replace(/(\S+\.pyi?):(\d+)/g, (_, file: string, line: string) => {
      const place = placeOf(file, Number(line));
      return `${place.file}:${place.line}`;
    });
    throw new PkgtreeError(message, error.exitCode, error.hint?.replace(/(?<=--move )\S+:/g, oldName));
  }
}

function lineBefore(before: Buffer, after: Buffer, line: number): number {
  const linesOf = (bytes: Buffer) => bytes.toString("latin1").split(/\r\n?|\n/);
  let shift = 0;
  for (const { header, lines } of findHunks(linesOf(before), linesOf(after))) {
    let at = Number(/\+(\d+)/.exec(header)?.[1]);
    for (const [sign] of lines) {
      if (sign !== "-" && at++ >= line) return Math.max(1, line + shift);
      shift += sign === "-" ? 1 : sign === "+" ? -1 : 0;
    }
  }
  return Math.max(1, line + shift);
}

/** One migration, with one change set over the tree that is on the disk. */
export function joinMigrations(project: Project, modules: Migration, moved: MovedDefinitions): Migration {
  const { revision, definitions, counts } = moved;
  const { files } = moved.changes;
  const contents = new Map(
    files.flatMap((change) => (change.kind === "edit" ? [[change.path, change.after] as const] : [])),
  );
  const origins = new Map(fileMoves(modules).map(([from, to]) => [to, from]));
  const created = files.flatMap((change) => {
    if (change.kind !== "create") return [];
    const { modeOf: model, ...plain } = change;
    // A module that is split from a script is no script.
    const takesMode = model !== undefined && !revision.before.project.sources.get(model).hasShebang;
    return [takesMode ? { ...plain, modeOf: origins.get(model) ?? model } : plain];
  });
  const edited = withContents(project.tree, modules.changes, contents);
  return {
    ...modules,
    definitions,
    changes: {
      ...edited,
      title: plural(modules.moves.length + definitions.length, "move"),
      files: [...edited.files, ...created].sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path))),
      removedFolders: edited.removedFolders.filter((folder) => !created.some(({ path }) => isWithin(path, folder))),
    },
    notes: [...modules.notes, ...moved.notes],
    counts: {
      imports: modules.counts.imports + counts.imports,
      uses: modules.counts.uses + counts.uses,
      strings: modules.counts.strings + counts.strings,
      otherReferences: modules.counts.otherReferences + counts.otherReferences,
      provedImports: Math.max(modules.counts.provedImports, counts.provedImports),
    },
    proved: {
      ...modules.proved,
      definitions: moved.proved.definitions,
      names: (modules.proved.names ?? 0) + moved.proved.names,
    },
    projectAfter: projectWith(
      revision.before.project,
      new PlannedTree(revision.before.project.tree, moved.changes),
      (path) => path,
    ),
  };
}

export function nothingMoved(resolver: Resolver): Migration {
  const { project } = resolver;
  return {
    moves: [],
    definitions: [],
    changes: { title: "", files: [], createdFolders: [], removedFolders: [] },
    notes: [],
    counts: { imports: 0, uses: 0, strings: 0, otherReferences: 0, provedImports: 0 },
    proved: {},
    likelyStrategy: likelyStrategy({ resolver, files: scanProject(project).sources }),
    projectAfter: project,
  };
}
