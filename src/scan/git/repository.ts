import { existsSync, readdirSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { joinPath, pathWithin } from "../paths.js";
import { isOn, optionalBytes, personalFiles, readConfig, userFolder, withHome } from "./config.js";
import { IndexFile } from "./index-file.js";

/** A git checkout, read from its files. Git itself is never run, since its settings can name programs. */
export class Repository {
  /** Where this checkout keeps its index, and where all worktrees keep their settings. */
  private readonly own: string;
  private readonly common: string;
  /** Of the two, one is empty: the way from the checkout down to the project, and from the project down to it. */
  private readonly above: string;
  private readonly below: string;
  private indexes: IndexFile[] | undefined;

  /** The repository that holds the project, if any. */
  static around(projectDir: string): Repository | undefined {
    for (let dir = projectDir; ; dir = dirname(dir)) {
      if (existsSync(join(dir, ".git"))) return new Repository(projectDir, dir);
      if (dirname(dir) === dir) return undefined;
    }
  }

  constructor(
    projectDir: string,
    readonly dir: string,
  ) {
    const pointer = /^gitdir: *(.+)/.exec(optionalBytes(join(dir, ".git")).toString())?.[1];
    this.own = resolve(dir, pointer ?? ".git");
    this.common = resolve(this.own, optionalBytes(join(this.own, "commondir")).toString().trim());
    const way = (from: string, to: string) => (to.length > from.length ? relative(from, to).replaceAll(sep, "/") : "");
    this.above = way(dir, projectDir);
    this.below = way(projectDir, dir);
  }

  get isLinkedWorktree(): boolean {
    return /[\\/]worktrees[\\/][^\\/]+$/.test(this.own);
  }

  /** The repository's own list of ignored files, which no commit carries. */
  get excludeFile(): string {
    return join(this.common, "info/exclude");
  }

  /** Takes a project path. A folder's ends in `/`, and it counts if anything in it is tracked. */
  tracks(path: string): boolean {
    this.indexes ??= this.readIndexes();
    const inside = joinPath(this.above, pathWithin(path, this.below));
    return this.indexes.some(
      (index) => index.has(inside) || (hasComposedForm(inside) && index.has(inside.normalize())),
    );
  }

  /** What the user's and the repository's settings say about ignoring. */
  personalSettings(): { excludesFile: string; ignoresCase: boolean } {
    const values = this.settings(personalFiles());
    return {
      excludesFile: resolve(this.dir, withHome(values.get("core.excludesfile") ?? join(userFolder(), "ignore"))),
      ignoresCase: isOn(values.get("core.ignorecase")),
    };
  }

  /** Whether git may track files that are not on the disk. */
  get isSparse(): boolean {
    return isOn(this.settings().get("core.sparsecheckout"));
  }

  private settings(outer: string[] = []): Map<string, string> {
    return readConfig([...outer, join(this.common, "config"), join(this.own, "config.worktree")], this.own);
  }

  private readIndexes(): IndexFile[] {
    const index = optionalBytes(join(this.own, "index"));
    if (index.length === 0) return [];
    const format = this.settings().get("extensions.objectformat");
    // A split index keeps most entries in another file, which it names by its hash.
    const shared = readdirSync(this.own).filter(
      (name) => name.startsWith("sharedindex.") && index.includes(name.slice("sharedindex.".length), "hex"),
    );
    return [index, ...shared.map((name) => optionalBytes(join(this.own, name)))].map(
      (bytes) => new IndexFile(bytes, format === "sha256" ? 32 : 20),
    );
  }
}

/** On macOS git stores a letter with its accent as one character, however the disk does. */
function hasComposedForm(path: string): boolean {
  return /\p{M}/u.test(path);
}
