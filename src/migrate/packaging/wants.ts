import type { Build } from "../../scan/builds/build.js";
import type { BuildFolder } from "../../scan/builds/build-folder.js";
import { baseName, foldersAbove, isWithin, joinPath, parentPath, pathWithin } from "../../scan/paths.js";
import type { ModuleMap } from "../moves/module-map.js";
import { homeOf } from "../moves/move-rule.js";
import type { Arrivals } from "./arrivals.js";

/** A build as it is before the migration. */
export interface Original {
  folder: BuildFolder;
  build: Build;
}

/** What a build must make of a file after the migration. */
export interface Want {
  installed: string | undefined;
  isArchived: boolean;
  isCompiled: boolean;
  /** The build works without it: an empty `__init__.py`, whose folder is a namespace package otherwise. */
  isOptional?: boolean;
  isShim?: boolean;
}

/** What each file of the planned tree is owed, given what the build made of it before. Paths are the project's. */
export class Wants {
  private readonly known = new Map<string, Want | undefined>();
  /** For each folder in which a shipped file arrives: its place in the wheel, and whether the sdist holds such a file. */
  private readonly holders = new Map<string, Want>();

  constructor(
    private readonly map: ModuleMap,
    private readonly arrivals: Arrivals,
    private readonly original: Original,
    private readonly takers: ReadonlyMap<string, string>,
    /** After moves that have happened, a setting may be ahead of the old tree, so what it did not ship proves nothing. */
    private readonly isFollowed: boolean,
  ) {
    for (const path of arrivals.origins.keys()) this.addHolders(path, this.inherited(path));
  }

  /** Undefined where either answer is right. */
  of(path: string): Want | undefined {
    if (!this.known.has(path)) this.known.set(path, this.workOut(path));
    return this.known.get(path);
  }

  private workOut(path: string): Want | undefined {
    const isNew = this.arrivals.created.has(path) && !this.arrivals.origins.has(path);
    const inherited = isNew ? undefined : this.inherited(path);
    const holder = this.holders.get(parentPath(path));
    const name = baseName(path);
    if (!holder || !(isNew ? name.endsWith(".py") : name === "__init__.py" && !inherited?.installed)) return inherited;
    const installed = holder.installed === undefined ? undefined : joinPath(holder.installed, name);
    if (!isNew && !installed) return inherited;
    return { ...holder, installed, isOptional: !this.arrivals.created.get(path)?.length };
  }

  private inherited(path: string): Want | undefined {
    const taker = this.takers.get(path);
    if (taker === this.original.folder.path)
      return { installed: this.underRoot(path), isArchived: true, isCompiled: false };
    if (taker !== undefined) return undefined;
    const origin = this.arrivals.origins.get(path) ?? path;
    const file = this.original.folder.fromProject(origin);
    const installed = this.original.build.installs(file);
    if (!installed && this.isFollowed) return undefined;
    return {
      installed: installed && this.placeAfter(installed, origin, path),
      isShim: origin === path && this.arrivals.created.has(path),
      isArchived: this.original.build.archives(file),
      isCompiled: this.original.build.compiles?.(file) ?? false,
    };
  }

  private addHolders(path: string, want: Want | undefined): void {
    if (!want?.installed && !want?.isArchived && !want?.isCompiled) return;
    const places = foldersAbove(want.installed ?? (want.isCompiled ? this.underRoot(path) : ""));
    for (const folder of foldersAbove(path).reverse()) {
      const installed = this.holders.get(folder)?.installed ?? places.at(-1);
      const isArchived = want.isArchived || (this.holders.get(folder)?.isArchived ?? false);
      this.holders.set(folder, { installed, isArchived, isCompiled: false });
      places.pop();
    }
  }

  /** The build maps some folder to some place in the wheel. That holds as long as the file keeps its root. */
  private placeAfter(installed: string, origin: string, path: string): string {
    if (origin === path) return this.arrivals.origins.has(path) ? installed : this.renamed(installed);
    let [source, target] = [origin, installed];
    while (target !== "" && baseName(source) === baseName(target))
      [source, target] = [parentPath(source), parentPath(target)];
    const { relocation, before } = this.map;
    const base = relocation.newPath(source);
    const keepsRoot =
      relocation.newPath(rootOf(before.project.roots, origin)) === rootOf(this.map.after.project.roots, path);
    if (base === path) return this.renamed(target);
    return keepsRoot && isWithin(path, base)
      ? joinPath(this.renamed(target), pathWithin(path, base))
      : this.underRoot(path);
  }

  /** What is copied into a package from elsewhere follows that package. */
  private renamed(installed: string): string {
    const rules = this.map.relocation.rules.filter(
      ({ from, module }) =>
        module.kind !== "module" &&
        isWithin(installed, from.replaceAll(".", "/")) &&
        isWithin(homeOf(module) ?? "", this.original.folder.path),
    );
    const rule = rules.sort((a, b) => b.from.length - a.from.length)[0];
    return rule ? rule.to.replaceAll(".", "/") + installed.slice(rule.from.length) : installed;
  }

  private underRoot(path: string): string {
    return pathWithin(path, rootOf(this.map.after.project.roots, path));
  }
}

function rootOf(roots: readonly string[], path: string): string {
  return roots.reduce((best, root) => (isWithin(path, root) && root.length > best.length ? root : best), "");
}
