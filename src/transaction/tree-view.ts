import type { Stats } from "node:fs";
import type { Disk } from "./disk.js";
import { folded, inFolder, parentOf } from "./safe-paths.js";

/** The project at one moment, seen without following links, and as it will be once some entries have left. */
export class TreeView {
  private readonly seen = new Map<string, Stats | undefined>();
  private readonly listings = new Map<string, Set<string>>();
  private readonly leaving = new Map<string, string[]>();

  constructor(readonly disk: Disk) {}

  /** Undefined also when the way there leads through a link or a file. */
  at(path: string): Stats | undefined {
    if (!this.seen.has(path)) this.seen.set(path, this.isFolder(parentOf(path)) ? this.disk.lstat(path) : undefined);
    return this.seen.get(path);
  }

  isFolder(path: string): boolean {
    return path === "" || this.at(path)?.isDirectory() === true;
  }

  /** Names as the disk spells them. */
  namesIn(folder: string): Set<string> {
    const names = this.listings.get(folder) ?? new Set(this.isFolder(folder) ? this.disk.readdir(folder) : []);
    this.listings.set(folder, names);
    return names;
  }

  willLeave(path: string): void {
    const key = folded(path);
    this.leaving.set(key, [...(this.leaving.get(key) ?? []), path]);
  }

  /** Where case is ignored, `Util.py` leaves with `util.py`: the two names then lead to one inode. */
  isLeaving(path: string): boolean {
    return this.leaving.get(folded(path))?.some((other) => this.isSameEntry(path, other)) ?? false;
  }

  isSameEntry(path: string, other: string): boolean {
    return path === other || (this.at(path) !== undefined && this.at(path)?.ino === this.at(other)?.ino);
  }

  remainingAt(path: string): Stats | undefined {
    return this.isLeaving(path) ? undefined : this.at(path);
  }

  remainingIn(folder: string): string[] {
    return [...this.namesIn(folder)].map((name) => inFolder(folder, name)).filter((path) => !this.isLeaving(path));
  }

  /** The link or file that stands where a folder above this path should be. */
  obstacleAbove(path: string): string | undefined {
    for (let folder = parentOf(path); folder; folder = parentOf(folder)) {
      const stats = this.at(folder);
      if (stats) return stats.isDirectory() ? undefined : folder;
    }
    return undefined;
  }

  /** The existing folders whose lists of names change when these paths come or go. */
  foldersHolding(paths: Iterable<string>): string[] {
    const folders = new Set<string>();
    for (const path of paths) {
      let folder = parentOf(path);
      while (!this.isFolder(folder)) folder = parentOf(folder);
      folders.add(folder);
    }
    return [...folders];
  }
}
