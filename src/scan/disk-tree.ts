import { type Dirent, existsSync, lstatSync, readdirSync, statSync } from "node:fs";
import { isAbsolute } from "node:path";
import { badInput, causeOf, errorCode, isPkgtreeError } from "../errors.js";
import { Archive } from "./archive.js";
import { parentPath, pathWithin } from "./paths.js";
import { readWholeFile } from "./read-file.js";
import type { EntryKind, FileTree, Listing } from "./tree.js";

const ARCHIVE = /^.*?\.(?:zip|egg|whl|pyz|pex|jar)(?=\/|$)/i;

/** The disk, with each folder read once and only when asked for. A zip file can be listed like a folder. */
export class DiskTree implements FileTree {
  /** Folders that exist and could not be read, with the cause. */
  readonly unreadable = new Map<string, string>();
  private readonly listings = new Map<string, Listing | undefined>();
  private readonly archives = new Map<string, Archive>();

  constructor(private readonly projectDir: string) {}

  list(folder: string): Listing | undefined {
    let listing = this.listings.get(folder);
    if (listing === undefined && !this.listings.has(folder)) {
      listing = this.readFolder(folder);
      this.listings.set(folder, listing);
    }
    return listing;
  }

  read(file: string, room?: Buffer): Buffer {
    try {
      const zip = this.archives.size > 0 ? this.archiveAround(parentPath(file)) : undefined;
      return zip ? zip.archive.read(pathWithin(file, zip.path)) : readWholeFile(this.onDisk(file), room);
    } catch (error) {
      throw isPkgtreeError(error) ? error : badInput(`cannot be read: ${misnamed(file, error) ?? causeOf(error)}`);
    }
  }

  mayHold(path: string): boolean {
    return existsSync(this.onDisk(path));
  }

  private onDisk(path: string): string {
    return isAbsolute(path) ? path : `${this.projectDir}/${path}`;
  }

  private archiveAround(folder: string): { path: string; archive: Archive } | undefined {
    for (let path = folder; path; path = parentPath(path)) {
      const archive = this.archives.get(path);
      if (archive) return { path, archive };
    }
    return undefined;
  }

  private readFolder(folder: string): Listing | undefined {
    let found: Dirent[];
    try {
      found = readdirSync(this.onDisk(folder), { withFileTypes: true });
    } catch (error) {
      if (errorCode(error) === "ENOTDIR") return this.listArchive(folder);
      // Of a path that leads through a file, Windows says only that it is missing.
      const archive = process.platform === "win32" ? ARCHIVE.exec(folder)?.[0] : undefined;
      if (archive && kindBehindLink(this.onDisk(archive)) === "file") return this.listArchive(folder);
      const cause = errorCode(error) === "ENOENT" ? misnamed(folder, error) : causeOf(error);
      if (cause) this.unreadable.set(folder, cause);
      return undefined;
    }
    const listing: Listing = { entries: new Map() };
    for (const entry of found) {
      let kind = kindOfEntry(entry);
      if (kind === "other" && entry.isSymbolicLink()) {
        const path = `${this.onDisk(folder)}/${entry.name}`;
        if (isTrueLink(path)) listing.links = (listing.links ?? new Set<string>()).add(entry.name);
        kind = kindBehindLink(path);
      }
      listing.entries.set(entry.name, kind);
    }
    return listing;
  }

  private listArchive(folder: string): Listing | undefined {
    const path = ARCHIVE.exec(folder)?.[0];
    if (path === undefined) return undefined;
    try {
      const archive = this.archives.get(path) ?? new Archive(this.read(path));
      this.archives.set(path, archive);
      return archive.list(pathWithin(folder, path));
    } catch (error) {
      this.unreadable.set(path, causeOf(error));
      return undefined;
    }
  }
}

/** Node lists a name that is not UTF-8 with U+FFFD in it, and then cannot open it. */
function misnamed(path: string, error: unknown): string | undefined {
  return errorCode(error) === "ENOENT" && path.includes("\ufffd") ? "its name is not UTF-8" : undefined;
}

function kindOfEntry(entry: { isFile(): boolean; isDirectory(): boolean }): EntryKind {
  return entry.isFile() ? "file" : entry.isDirectory() ? "folder" : "other";
}

/** A listing on Windows also takes the files of OneDrive and its like for links. */
function isTrueLink(path: string): boolean {
  try {
    return process.platform !== "win32" || lstatSync(path).isSymbolicLink();
  } catch {
    return true;
  }
}

function kindBehindLink(path: string): EntryKind {
  try {
    return kindOfEntry(statSync(path));
  } catch {
    return "other";
  }
}
