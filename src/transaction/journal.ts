import { createHash } from "node:crypto";
import { type PkgtreeError, refusal } from "../errors.js";
import { printable } from "./path-wording.js";
import { parentOf, whyForbidden, withAncestors } from "./safe-paths.js";
import type { Attributes } from "./transfer.js";

export const JOURNAL_VERSION = 1;

/** A path and the fingerprint of the file or link there. */
export interface Placed {
  path: string;
  content: string;
}

/** Without `before` a file is created; without `after` it is deleted. */
export interface Entry {
  before?: Placed;
  after?: Placed;
}

export interface Journal {
  title: string;
  migration: number;
  files: Entry[];
  createdFolders: string[];
  removedFolders: (Attributes & { path: string })[];
  /** What Python had already left beside the changed sources, which an undo therefore keeps. */
  bytecode: Placed[];
}

export const isInPlace = ({ before, after }: Entry): boolean => before?.path === after?.path;
/** The file itself travels, through its old slot, so the vault keeps no copy of it. */
export const isPlainMove = (entry: Entry): boolean =>
  !isInPlace(entry) && entry.before?.content === entry.after?.content;

export const pathsBefore = ({ files }: Pick<Journal, "files">): string[] =>
  files.flatMap(({ before }) => before?.path ?? []);
export const pathsAfter = ({ files }: Pick<Journal, "files">): string[] =>
  files.flatMap(({ after }) => after?.path ?? []);
export const everyPath = (journal: Journal): string[] => [
  ...pathsBefore(journal),
  ...pathsAfter(journal),
  ...journal.createdFolders,
  ...journal.removedFolders.map(({ path }) => path),
];

/** Why these files and folders cannot all be in one project at once. */
export function whyImpossible(files: string[], folders: string[]): string | undefined {
  for (const path of [...files, ...folders]) {
    const reason = whyForbidden(path);
    if (reason) return `${path} ${reason}`;
  }
  const allFolders = new Set(withAncestors([...folders, ...files.map(parentOf)]));
  const seen = new Set<string>();
  for (const path of files) {
    if (allFolders.has(path)) return `${path} is named both as a file and as a folder`;
    if (seen.has(path)) return `${path} is named twice`;
    seen.add(path);
  }
  return undefined;
}

const checksumOf = (fields: object): string => createHash("sha256").update(JSON.stringify(fields)).digest("hex");

/** The title comes early, where `unfinishedWork` finds it without reading the rest. */
export function formatJournal({ title, ...rest }: Journal): string {
  const fields = { version: JOURNAL_VERSION, title, ...rest };
  return `${JSON.stringify({ ...fields, checksum: checksumOf(fields) }, null, 1)}\n`;
}

export function damaged(path: string, cause: string): PkgtreeError {
  return refusal(
    printable(`The journal ${path} is damaged: ${cause}.`),
    "Restore .pkgtree from a backup, or move it out of the project to go on without undoing. " +
      "Keep it: the old-* files in it are your originals.",
  );
}

export function parseJournal(path: string, text: string): Journal {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    throw damaged(path, "it is cut short or is not JSON");
  }
  if (!isRecord(parsed) || !isCount(parsed.version) || parsed.version === 0) throw damaged(path, "it has no version");
  if (parsed.version > JOURNAL_VERSION) {
    throw refusal(
      `The journal ${path} has version ${parsed.version}, and this pkgtree reads up to version ${JOURNAL_VERSION}.`,
      "Upgrade pkgtree, then run the command again.",
    );
  }
  const { checksum, ...fields } = parsed;
  if (!isJournal(fields)) throw damaged(path, "a field is missing or malformed");
  if (checksum !== checksumOf(fields)) throw damaged(path, "its checksum does not match");
  const removed = fields.removedFolders.map((folder) => folder.path);
  const flaw = whyImpossible(pathsBefore(fields), removed) ?? whyImpossible(pathsAfter(fields), fields.createdFolders);
  if (flaw) throw damaged(path, flaw);
  return fields;
}

const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;
const isText = (value: unknown): value is string => typeof value === "string";
const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isUint32 = (value: unknown) => isCount(value) && value < 2 ** 32;
const isListOf = (value: unknown, isItem: (item: unknown) => boolean) => Array.isArray(value) && value.every(isItem);
const isPlaced = (value: unknown) => isRecord(value) && isText(value.path) && isText(value.content);
const isFolder = (value: unknown) =>
  isRecord(value) && isText(value.path) && [value.mode, value.uid, value.gid].every(isUint32);

function isEntry(value: unknown): boolean {
  const sides = isRecord(value) ? [value.before, value.after].filter((side) => side !== undefined) : [];
  return sides.length > 0 && sides.every(isPlaced);
}

function isJournal(value: unknown): value is Journal {
  return (
    isRecord(value) &&
    isText(value.title) &&
    isCount(value.migration) &&
    isListOf(value.files, isEntry) &&
    isListOf(value.createdFolders, isText) &&
    isListOf(value.removedFolders, isFolder) &&
    isListOf(value.bytecode, isPlaced)
  );
}
