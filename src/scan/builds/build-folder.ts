import { posix } from "node:path";
import { GitView } from "../git/git-view.js";
import { isWithin, joinPath, pathWithin } from "../paths.js";
import { optionalText } from "../text-file.js";
import { type FileTree, isLink, kindOf, namesIn } from "../tree.js";
import type { Build, Fault } from "./build.js";
import { BUILD_FILES, BuildFile, firstSet, type Option } from "./build-file.js";
import { Globs, tidyPath } from "./build-globs.js";

export type Backend = (folder: BuildFolder) => Build;

/** The folder that a backend is run in, on the disk or as a migration would leave it. */
export class BuildFolder {
  private readonly files = new Map<string, BuildFile>();
  private readonly git: GitView;

  constructor(
    projectDir: string,
    readonly tree: FileTree,
    readonly path: string,
    /** The links in it that lead to folders elsewhere in the project, each with its target. */
    readonly links: readonly [link: string, target: string][] = [],
  ) {
    this.git = new GitView(projectDir, tree);
  }

  get pyproject(): BuildFile {
    return this.file("pyproject.toml");
  }

  /** The distribution's name. */
  get name(): Option {
    const { pyproject } = this;
    const name = firstSet(pyproject.option("project.name"), pyproject.option("tool.poetry.name"));
    return name.setting
      ? name
      : firstSet(this.file("setup.py").option("name"), this.file("setup.cfg").option("metadata.name"), name);
  }

  file(name: string): BuildFile {
    const file = this.files.get(name) ?? new BuildFile(this.toProject(name), this.textOf(name));
    this.files.set(name, file);
    return file;
  }

  /** Whether it may take files from outside the folder. */
  reachesOut(): boolean {
    const climbs = (name: string) => /["' ]\.\.[/"']/.test(this.textOf(name));
    return this.links.length > 0 || (this.path !== "" && Object.keys(BUILD_FILES).some(climbs));
  }

  textOf(path: string): string {
    return optionalText(this.tree, this.toProject(path)) ?? "";
  }

  toProject(path: string): string {
    for (const [link, target] of this.links) if (isWithin(path, link)) return joinPath(target, pathWithin(path, link));
    return path.startsWith("..") ? tidyPath(joinPath(this.path, path)) : joinPath(this.path, path);
  }

  fromProject(path: string): string {
    for (const [link, target] of this.links)
      if (isWithin(path, target)) return joinPath(link, pathWithin(path, target));
    return isWithin(path, this.path) ? pathWithin(path, this.path) : posix.relative(`/${this.path}`, `/${path}`);
  }

  isFile(path: string): boolean {
    return kindOf(this.tree, this.toProject(path)) === "file";
  }

  isFolder(path: string): boolean {
    return kindOf(this.tree, this.toProject(path)) === "folder";
  }

  exists(path: string): boolean {
    return kindOf(this.tree, this.toProject(path)) !== undefined;
  }

  isPackage(path: string): boolean {
    return this.isFile(joinPath(path, "__init__.py"));
  }

  namesIn(folder: string): string[] {
    return namesIn(this.tree, this.toProject(folder));
  }

  /** Whether a fresh checkout lacks it. */
  isIgnored(path: string): boolean {
    return isWithin(path, ".pkgtree") || this.git.ignores(this.toProject(path), this.isFolder(path));
  }

  /** Links to folders are not followed, and bytecode caches are left out. */
  *filesUnder(folder: string): Iterable<string> {
    for (const [name, kind] of this.tree.list(this.toProject(folder))?.entries ?? []) {
      const path = joinPath(folder, name);
      if (kind === "file") yield path;
      else if (kind === "folder" && name !== "__pycache__" && !isLink(this.tree, this.toProject(path)))
        yield* this.filesUnder(path);
    }
  }

  /** Whether a glob matches a file, or a folder that holds one. */
  holdsMatch(pattern: string, isWanted: (file: string) => boolean = () => true): boolean {
    const path = tidyPath(pattern);
    if (this.isFile(path)) return isWanted(path);
    const globs = new Globs([path]);
    for (const file of this.filesUnder(path.replace(/(?:^|\/)[^/]*[*?[].*/, ""))) {
      if (globs.covers(file) && isWanted(file)) return true;
    }
    return false;
  }

  holdsVersion(path: string): boolean {
    return /^(?:__version__|VERSION)\b[^=\n]*=\s*["']/im.test(this.textOf(tidyPath(path)));
  }

  /** A fault if the file that an option names does not give a version. */
  versionFaults({ values, place }: Option): Fault[] {
    return values.flatMap((path) =>
      this.holdsVersion(path) ? [] : { ...place, setting: "version", message: `${path} holds no version` },
    );
  }

  /** A fault for each path of these options that leads nowhere. */
  missingPaths(...options: Option[]): Fault[] {
    return options.flatMap(({ values, keys, place }) =>
      values.flatMap((path) =>
        this.holdsMatch(path) ? [] : { ...place, setting: keys.join("."), message: `there is no ${path}` },
      ),
    );
  }
}
