import { baseName, parentPath } from "../../scan/paths.js";
import type { Project } from "../../scan/project.js";
import { Sources } from "../../scan/sources.js";
import { type EntryKind, type FileTree, isLink, kindOf, type Listing } from "../../scan/tree.js";
import type { ChangeSet } from "../../transaction/change-set.js";

/** The tree as it would be after some changes, held in memory. A folder that they leave empty is gone. */
export class PlannedTree implements FileTree {
  /** New path to old, for files that moved. */
  readonly origins = new Map<string, string>();
  readonly removedFolders: string[] = [];
  private readonly contents = new Map<string, Buffer>();
  private readonly listings = new Map<string, Listing | undefined>();
  /** New path to old, for links to folders that moved. */
  private readonly linkedFolders = new Map<string, string>();

  constructor(
    private readonly base: FileTree,
    changes: ChangeSet,
  ) {
    const vacated = new Set(changes.createdFolders.flatMap(({ modeOf }) => modeOf ?? []));
    for (const change of changes.files) {
      if (change.kind === "create" || change.kind === "edit") continue;
      const listing = this.editable(parentPath(change.path));
      listing.entries.delete(baseName(change.path));
      listing.links?.delete(baseName(change.path));
      vacated.add(parentPath(change.path));
    }
    this.prune(vacated);

    for (const { path } of changes.createdFolders) this.add(path, "folder", false);
    for (const change of changes.files) {
      if (change.kind === "edit") this.contents.set(change.path, change.after);
      else if (change.kind === "create") {
        this.contents.set(change.path, change.content);
        this.add(change.path, "file", false);
      } else if (change.kind !== "delete") {
        const kind = kindOf(base, change.path) ?? "other";
        this.origins.set(change.to, change.path);
        if (kind === "folder") this.linkedFolders.set(change.to, change.path);
        if (change.kind === "move" && change.rewrite) this.contents.set(change.to, change.rewrite.after);
        this.add(change.to, kind, isLink(base, change.path));
      }
    }
    for (const [folder, listing] of this.listings) if (!listing) this.removedFolders.push(folder);
  }

  list(folder: string): Listing | undefined {
    const behindLink = this.behindMovedLink(folder);
    if (behindLink !== undefined) return this.base.list(behindLink);
    return this.listings.has(folder) ? this.listings.get(folder) : this.base.list(folder);
  }

  read(file: string): Buffer {
    return this.contents.get(file) ?? this.base.read(this.unchangedFrom(file) ?? file);
  }

  /** The old path of a file whose content stays as it is. */
  unchangedFrom(file: string): string | undefined {
    return this.contents.has(file) ? undefined : (this.origins.get(file) ?? this.behindMovedLink(file) ?? file);
  }

  private behindMovedLink(path: string): string | undefined {
    for (const [link, old] of this.linkedFolders) {
      if (path === link || path.startsWith(`${link}/`)) return old + path.slice(link.length);
    }
    return undefined;
  }

  private editable(folder: string): Listing {
    let listing = this.listings.get(folder);
    if (!listing) {
      const before = this.listings.has(folder) ? undefined : this.base.list(folder);
      listing = { entries: new Map(before?.entries), links: new Set(before?.links) };
      this.listings.set(folder, listing);
    }
    return listing;
  }

  private prune(vacated: ReadonlySet<string>): void {
    for (const start of [...vacated].sort((a, b) => b.length - a.length)) {
      for (let folder = start; folder !== "" && this.list(folder)?.entries.size === 0; folder = parentPath(folder)) {
        this.listings.set(folder, undefined);
        this.editable(parentPath(folder)).entries.delete(baseName(folder));
      }
    }
  }

  private add(path: string, kind: EntryKind, asLink: boolean): void {
    if (kind === "folder" && !asLink) this.editable(path);
    if (asLink) this.editable(parentPath(path)).links?.add(baseName(path));
    for (let at = path; at !== ""; at = parentPath(at)) {
      const { entries } = this.editable(parentPath(at));
      if (at !== path && entries.has(baseName(at))) break;
      entries.set(baseName(at), at === path ? kind : "folder");
    }
  }
}

/** The project as it would be. Files that stay the same are not read or lexed again. */
export function projectWith(project: Project, tree: PlannedTree, newPath: (path: string) => string): Project {
  const sources = new Sources(tree, (file) => {
    const old = tree.unchangedFrom(file);
    return old === undefined ? undefined : project.sources.get(old);
  });
  return { ...project, tree, sources, roots: project.roots.map(newPath), strategy: "explicit-relative" };
}
