import type { Stats } from "node:fs";
import { type Disk, fingerprint } from "./disk.js";
import { damaged, type Entry, isInPlace, isPlainMove, type Journal, type Placed } from "./journal.js";
import { differsOnlyInLineEnds } from "./line-ends.js";
import { findLitter, isBytecode } from "./litter.js";
import type { Pace } from "./pace.js";
import { folded } from "./safe-paths.js";
import { journalOf, newSlot, oldSlot, UNFINISHED, vacatedMark } from "./store-layout.js";
import { TreeView } from "./tree-view.js";

/** `finished`: undoing a committed write. `interrupted`: another process's unfinished work. `failed`: our own. */
export type Occasion = "finished" | "interrupted" | "failed";

/** What it takes to get from the tree as it is to the tree before the write. */
export interface Survey {
  view: TreeView;
  isVacated: boolean;
  litter: string[];
  /** What the write put in place. With a slot it is a moved original, on its way back. */
  withdrawals: { path: string; slot?: string }[];
  /** Children first. */
  emptiedFolders: string[];
  /** `replaces` is the file that may be overwritten. Without a path the slot is a spare copy. */
  returns: { slot: string; path?: string; replaces?: Stats }[];
  /** Later work that stands in the way, by path. */
  conflicts: Map<string, string>;
  /** Moved files, by their old paths, that others have deleted or edited: the vault has no copy of those. */
  notRestored: string[];
  /** What others have put into folders that the write made. It stays, and so do those folders. */
  leftBehind: string[];
  restored: number;
}

/** Reads the state of each file from the vault and the tree, so it is right wherever a write or an undo stopped. */
export async function survey(disk: Disk, journal: Journal, occasion: Occasion, pace: Pace): Promise<Survey> {
  const surveyor = new Surveyor(new TreeView(disk), journal, occasion);
  for (const [index, entry] of journal.files.entries()) {
    surveyor.inspect(entry, index);
    await pace.breathe();
  }
  return surveyor.conclude();
}

class Surveyor {
  private readonly found: Survey;
  private readonly homeward: { slot: string; home: Placed }[] = [];
  private readonly originals = new Map<string, Placed>();
  private readonly formerFolders: Set<string>;

  constructor(
    private readonly view: TreeView,
    private readonly journal: Journal,
    private readonly occasion: Occasion,
  ) {
    for (const { before } of journal.files) if (before) this.originals.set(before.path, before);
    this.formerFolders = new Set(journal.removedFolders.map(({ path }) => path));
    const mark = vacatedMark(journal.migration);
    const isVacated = view.at(mark) !== undefined;
    if (occasion === "finished" && !isVacated) throw this.damaged(`${mark} is missing`);
    this.found = {
      view,
      isVacated,
      litter: findLitter(view, journal),
      withdrawals: [],
      emptiedFolders: [],
      returns: [],
      conflicts: new Map(),
      notRestored: [],
      leftBehind: [],
      restored: 0,
    };
  }

  inspect(entry: Entry, index: number): void {
    const { before, after } = entry;
    const { found, view } = this;
    const slot = oldSlot(this.journal.migration, index);
    const saved = view.at(slot);
    if (saved && !saved.isFile() && !saved.isSymbolicLink()) throw this.damaged(`${slot} is neither a file nor a link`);
    const isSaved = saved !== undefined;
    const isStaged = this.occasion !== "finished" && view.at(newSlot(this.journal.migration, index)) !== undefined;
    if (before && !isPlainMove(entry)) this.requireIntact(slot, before, isStaged && isInPlace(entry));
    const actions = this.countActions();

    if (before && after && isInPlace(entry)) {
      if (isSaved) this.inspectEdit(before, after, slot, isStaged);
    } else if (before && after && isPlainMove(entry) && !isSaved) {
      if (found.isVacated) this.inspectMove(before, after, slot);
    } else {
      if (after && found.isVacated) this.inspectArrival(before, after, slot, isStaged || isPlainMove(entry));
      if (before && isSaved) this.homeward.push({ slot, home: before });
    }
    if (this.countActions() > actions) found.restored++;
  }

  conclude(): Survey {
    const { found, view, journal } = this;
    const staying = new Map<string, string>();
    for (const path of found.isVacated ? [...new Set(journal.createdFolders)].sort().reverse() : []) {
      if (!view.isFolder(path) || view.isLeaving(path)) continue;
      if (view.remainingIn(path).length > 0) {
        staying.set(folded(path), path);
        if (!this.formerFolders.has(path)) found.leftBehind.push(...this.strangersIn(path));
      } else {
        view.willLeave(path);
        found.emptiedFolders.push(path);
      }
    }
    for (const { path } of journal.removedFolders) {
      const twin = staying.get(folded(path)) ?? path;
      if (twin !== path && view.isSameEntry(path, twin)) this.blockedBy(twin);
      else if (this.isWayClear(path) && view.remainingAt(path) && !view.isFolder(path)) this.blockedBy(path);
    }
    for (const { slot, home } of this.homeward) {
      if (!this.isWayClear(home.path)) continue;
      const replaces = view.remainingAt(home.path);
      const isNoLoss = !replaces || this.holds(home) || (isBytecode(home.path) && replaces.isFile());
      if (isNoLoss) found.returns.push({ slot, path: home.path, replaces });
      else this.blockedBy(home.path);
    }
    return found;
  }

  private inspectEdit(before: Placed, after: Placed, slot: string, isStaged: boolean): void {
    const { path } = before;
    const replaces = this.view.at(path);
    if (!replaces) {
      if (this.occasion === "finished") this.found.conflicts.set(path, "deleted");
      else if (this.isWayClear(path)) this.found.returns.push({ slot, path });
    } else if (this.holds(after)) {
      if (this.hasOtherMode(path, slot)) this.found.conflicts.set(path, "mode changed");
      else this.found.returns.push({ slot, path, replaces });
    } else if (isStaged || this.holds(before)) {
      this.found.returns.push({ slot });
    } else {
      this.found.conflicts.set(path, "changed");
    }
  }

  private inspectMove(before: Placed, after: Placed, slot: string): void {
    if (!this.holds(after)) {
      const stats = this.isAlreadyBack(after.path) ? undefined : this.view.at(after.path);
      if (!stats && this.holds(before)) return;
      if (this.occasion === "finished" && !isBytecode(after.path)) {
        this.found.conflicts.set(after.path, stats ? "changed" : "deleted");
        return;
      }
      this.found.notRestored.push(before.path);
      if (!stats?.isFile() && !stats?.isSymbolicLink()) return;
    }
    this.withdraw(after.path, slot);
    this.homeward.push({ slot, home: before });
  }

  /** While its content still waits in the vault, a different file at the new path is not ours to judge. */
  private inspectArrival(before: Placed | undefined, after: Placed, slot: string, isWaiting: boolean): void {
    const { path } = after;
    if (!this.view.at(path)) {
      if (this.occasion === "finished" && before && !this.holds(before)) this.found.conflicts.set(path, "deleted");
    } else if (!this.holds(after)) {
      if (!isWaiting && !this.isAlreadyBack(path)) this.found.conflicts.set(path, "changed");
    } else if (this.hasOtherMode(path, slot) && !isWaiting) {
      this.found.conflicts.set(path, "mode changed");
    } else if (!this.view.isLeaving(path)) {
      this.withdraw(path);
    }
  }

  private requireIntact(slot: string, original: Placed, mayBeInUse: boolean): void {
    if (!this.found.isVacated) return;
    if (!this.view.at(slot)) throw this.damaged(`${slot}, the original of ${original.path}, is missing`);
    if (this.occasion === "failed" || mayBeInUse || this.holdsExactly({ path: slot, content: original.content }))
      return;
    throw this.damaged(`${slot}, the original of ${original.path}, has been altered`);
  }

  private withdraw(path: string, slot?: string): void {
    this.view.willLeave(path);
    this.found.withdrawals.push({ path, slot });
  }

  private isWayClear(path: string): boolean {
    const obstacle = this.view.obstacleAbove(path);
    if (obstacle === undefined || this.view.isLeaving(obstacle)) return true;
    this.blockedBy(obstacle);
    return false;
  }

  private blockedBy(path: string): void {
    if (!this.found.conflicts.has(path)) this.found.conflicts.set(path, "in the way");
  }

  /** As after a `git checkout`. In a swap, such a file must not be taken for the other one, edited. */
  private isAlreadyBack(path: string): boolean {
    if (this.view.isFolder(path)) return this.formerFolders.has(path);
    const original = this.originals.get(path);
    return original !== undefined && this.holds(original);
  }

  private strangersIn(folder: string): string[] {
    const isOurs = (path: string) => this.originals.has(path) || this.journal.createdFolders.includes(path);
    const paths = this.view.remainingIn(folder).filter((path) => !isOurs(path));
    return paths.map((path) => (this.view.isFolder(path) ? `${path}/` : path));
  }

  /** A checkout may convert line ends, which is nobody's work. */
  private holds(placed: Placed): boolean {
    const stats = this.view.at(placed.path);
    if (!stats) return false;
    return this.holdsExactly(placed) || differsOnlyInLineEnds(this.view.disk, placed.path, stats, placed.content);
  }

  private holdsExactly({ path, content }: Placed): boolean {
    const stats = this.view.at(path);
    return stats !== undefined && fingerprint(this.view.disk, path, stats) === content;
  }

  /** Only the executable bit counts, because copying a project changes the others. */
  private hasOtherMode(path: string, slot: string): boolean {
    const [now, original] = [this.view.at(path), this.view.at(slot)];
    return now !== undefined && original !== undefined && ((now.mode ^ original.mode) & 0o100) !== 0;
  }

  private countActions(): number {
    return this.found.withdrawals.length + this.found.returns.length + this.homeward.length;
  }

  private damaged(cause: string): Error {
    return damaged(this.occasion === "finished" ? journalOf(this.journal.migration) : UNFINISHED, cause);
  }
}
