import type { Stats } from "node:fs";
import { sep } from "node:path";
import { type PkgtreeError, refusal } from "../errors.js";
import type { ChangeSet, FileChange } from "./change-set.js";
import { type Disk, fileFingerprint, fingerprint, linkFingerprint, tolerating } from "./disk.js";
import { type Entry, everyPath, type Journal, type Placed, whyImpossible } from "./journal.js";
import { existingBytecode } from "./litter.js";
import type { Pace } from "./pace.js";
import { listed, printable } from "./path-wording.js";
import { nameOf, parentOf, whyForbidden, withAncestors } from "./safe-paths.js";
import { type Attributes, attributesOf } from "./transfer.js";
import { TreeView } from "./tree-view.js";

/** A journal entry, with what only the write itself needs. */
export interface Step extends Entry {
  original?: Stats;
  /** A file's bytes, or a link's target. */
  content?: Buffer | string;
  attributes?: Attributes;
}

export interface Prepared {
  journal: Journal;
  steps: Step[];
  /** Parents first. */
  newFolders: { path: string; attributes?: Attributes }[];
}

export function stale(path: string, what: string): PkgtreeError {
  return refusal(printable(`${path} ${what} since the migration was planned.`), "Run the command again to plan anew.");
}

/** Checks the changes against the disk, changing nothing. */
export async function prepare(disk: Disk, changes: ChangeSet, migration: number, pace: Pace): Promise<Prepared> {
  const sources = changes.files.flatMap((change) => (change.kind === "create" ? [] : change.path));
  const destinations = changes.files.flatMap((change) => destinationOf(change) ?? []);
  const wantedFolders = changes.createdFolders.map(({ path }) => path);
  const flaw = whyImpossible(sources, changes.removedFolders) ?? whyImpossible(destinations, wantedFolders);
  if (flaw) throw refusal(printable(`Cannot write this migration: ${flaw}.`), "Check the moves that you asked for.");

  const view = new TreeView(disk);
  const steps: Step[] = [];
  for (const change of changes.files) {
    const step = toStep(view, change);
    if (step.content !== undefined || step.before?.path !== step.after?.path) steps.push(step);
    await pace.breathe();
  }
  for (const path of sources) view.willLeave(path);
  const removedFolders = foldersToRemove(view, changes.removedFolders);
  const newFolders = foldersToCreate(view, changes, [...wantedFolders, ...destinations.map(parentOf)]);
  for (const path of destinations) if (view.remainingAt(path)) throw stale(path, "has appeared");

  const files = steps.map(({ before, after }) => ({ before, after }));
  const createdFolders = newFolders.map(({ path }) => path);
  const bytecode = existingBytecode(view, { files, createdFolders });
  const journal = { title: changes.title, migration, files, createdFolders, removedFolders, bytecode };
  const rewritten = steps.flatMap(({ before, content }) => (before && Buffer.isBuffer(content) ? before.path : []));
  requireWritable(disk, [...view.foldersHolding(everyPath(journal)), ...rewritten]);
  return { journal, steps, newFolders };
}

export function requireWritable(disk: Disk, paths: string[]): void {
  const readOnly = paths.filter((path) => !tolerating(["EACCES", "EPERM"], () => disk.assertWritable(path)));
  if (readOnly.length === 0) return;
  throw refusal(
    `These would have to change, but are read-only (permission denied):${listed(readOnly.map((path) => path || "."))}`,
    "Make them writable, then run the command again.",
  );
}

function destinationOf(change: FileChange): string | undefined {
  if (change.kind === "delete") return undefined;
  return "to" in change ? change.to : change.path;
}

function toStep(view: TreeView, change: FileChange): Step {
  const { path } = change;
  switch (change.kind) {
    case "create":
      return { ...arrival(path, change.content), attributes: attributesAt(view, change.modeOf) };
    case "edit":
      return { ...departure(view, path, change.before), ...arrival(path, change.after) };
    case "relink":
      // The journal must hold the target as the system will give it back.
      return { ...departure(view, path, change.before), ...arrival(change.to, change.after.replaceAll("/", sep)) };
    case "delete":
      return departure(view, path, change.before);
    case "move": {
      const leaving = departure(view, path, change.rewrite?.before);
      const after = { path: change.to, content: leaving.before.content };
      const moved = change.rewrite ? arrival(change.to, change.rewrite.after) : undefined;
      return { ...leaving, ...(moved && moved.after.content !== after.content ? moved : { after }) };
    }
  }
}

const fingerprintOf = (content: Buffer | string): string =>
  typeof content === "string" ? linkFingerprint(content) : fileFingerprint(content);

function arrival(path: string, content: Buffer | string): Step & { after: Placed } {
  return { after: { path, content: fingerprintOf(content) }, content };
}

function departure(view: TreeView, path: string, expected?: Buffer | string): Step & { before: Placed } {
  const original = view.at(path);
  if (!original) {
    const obstacle = view.obstacleAbove(path);
    throw obstacle ? notAFolder(view, obstacle) : stale(path, "has vanished");
  }
  if (original.isSymbolicLink() && Buffer.isBuffer(expected)) throw throughLink(path);
  const content = fingerprint(view.disk, path, original);
  if (!content) {
    throw refusal(printable(`${path} is neither a file nor a link.`), "Move it away, then run the command again.");
  }
  if (expected !== undefined && content !== fingerprintOf(expected)) throw stale(path, "has changed");
  return { before: { path, content }, original, attributes: attributesOf(original) };
}

function attributesAt(view: TreeView, path: string | undefined): Attributes | undefined {
  const stats = path === undefined || whyForbidden(path) ? undefined : view.at(path);
  return stats && !stats.isSymbolicLink() ? attributesOf(stats) : undefined;
}

function throughLink(path: string): PkgtreeError {
  return refusal(
    printable(`${path} is a link, and pkgtree never writes through one.`),
    "Leave it out with --exclude, or migrate the place that it leads to.",
  );
}

function notAFolder(view: TreeView, path: string): PkgtreeError {
  if (view.at(path)?.isSymbolicLink()) return throughLink(path);
  return refusal(printable(`${path} is a file, where a folder is needed.`), "Rename it, or choose another name.");
}

/** Children first. */
function foldersToRemove(view: TreeView, paths: string[]): Journal["removedFolders"] {
  return [...new Set(paths)]
    .sort()
    .reverse()
    .flatMap((path) => {
      const stats = view.at(path);
      if (!stats) return [];
      if (!stats.isDirectory()) throw notAFolder(view, path);
      const [stranger] = view.remainingIn(path);
      if (stranger) throw stale(stranger, "has appeared");
      view.willLeave(path);
      return { path, ...attributesOf(stats) };
    });
}

function foldersToCreate(view: TreeView, changes: ChangeSet, needed: string[]): Prepared["newFolders"] {
  const models = new Map(changes.createdFolders.map(({ path, modeOf }) => [path, modeOf]));
  return withAncestors(needed).flatMap((path) => {
    const stats = view.remainingAt(path);
    if (!stats) {
      return { path, attributes: attributesAt(view, models.get(path) ?? (view.isFolder(path) ? path : undefined)) };
    }
    if (!stats.isDirectory()) throw notAFolder(view, path);
    const names = view.namesIn(parentOf(path));
    const name = nameOf(path);
    if ([name, name.normalize("NFC"), name.normalize("NFD")].some((spelling) => names.has(spelling))) return [];
    // Python compares the case of names even where the file system does not.
    throw refusal(
      printable(`${path} differs only in case from a folder that stays, and this file system ignores case.`),
      "Move all of that folder, or choose another name.",
    );
  });
}
