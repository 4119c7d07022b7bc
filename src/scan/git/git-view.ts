import { dirname, join, relative, sep } from "node:path";
import { checkPathPattern } from "../../formats/globs.js";
import { IgnoreRules } from "../ignore-rules.js";
import { joinPath, parentPath, pathWithin, toProjectPath } from "../paths.js";
import { optionalText } from "../text-file.js";
import type { FileTree } from "../tree.js";
import { Repository } from "./repository.js";

export interface RulePlace {
  file: string;
  line: number;
}

/** One file of rules, linked to those that it outweighs. */
interface Layer {
  file: string;
  rules: IgnoreRules;
  /** Turns a project path into one that counts from the rules' folder. */
  relativize(path: string): string;
  outer: Layer | undefined;
}

export interface GitFolder {
  repository: Repository | undefined;
  /** The submodule or nested repository that it lies in, or "" for the project's own. */
  checkout: string;
  /** The rule that ignores this folder or one above it. */
  hiddenBy: RulePlace | undefined;
  layer: Layer | undefined;
}

/** What git sees of a tree: the disk, or the disk as a migration would leave it. */
export class GitView {
  private readonly folders = new Map<string, GitFolder>();
  private ignoresCase = false;

  constructor(
    private readonly projectDir: string,
    private readonly tree: FileTree,
    /** The user's own git settings decide what a commit takes, but must not change what a project is made of. */
    private readonly readsPersonalSettings = false,
  ) {}

  folder(path: string): GitFolder {
    let folder = this.folders.get(path);
    if (!folder) {
      folder = path === "" ? this.aroundProject() : this.enter(path);
      if (!folder.hiddenBy && this.tree.list(path)?.entries.has(".gitignore")) {
        folder.layer = this.readLayer(joinPath(path, ".gitignore"), (inner) => pathWithin(inner, path), folder.layer);
      }
      this.folders.set(path, folder);
    }
    return folder;
  }

  /** The rule that ignores a path, tracked or not. */
  ruleAgainst(path: string, isFolder = false, parent = this.folder(parentPath(path))): RulePlace | undefined {
    return parent.hiddenBy ?? ruleIn(parent.layer, path, isFolder);
  }

  /** Whether `git add --all` leaves a file out, or all of a folder. */
  ignores(path: string, isFolder = false, parent = this.folder(parentPath(path))): boolean {
    if (!this.ruleAgainst(path, isFolder, parent)) return false;
    const { repository } = parent;
    if (!isFolder) return !repository?.tracks(path);
    return !repository?.tracks(`${path}/`) && !(repository?.tracks(path) && this.isCheckout(path));
  }

  private isCheckout(path: string): boolean {
    return this.tree.list(path)?.entries.has(".git") ?? false;
  }

  private enter(path: string): GitFolder {
    const parent = this.folder(parentPath(path));
    if (!this.isCheckout(path)) return { ...parent, hiddenBy: this.ruleAgainst(path, true, parent) };
    const repository = new Repository(this.projectDir, join(this.projectDir, path));
    const layer = this.repositoryLayers(repository, (inner) => pathWithin(inner, path));
    return { repository, checkout: path, hiddenBy: undefined, layer };
  }

  /** The rules that the repository around the project lays on it are dropped if they ignore all of it. */
  private aroundProject(): GitFolder {
    const { projectDir } = this;
    const repository = Repository.around(projectDir);
    const top = { repository, checkout: "", hiddenBy: undefined, layer: undefined };
    if (!repository) return top;
    const from = (dir: string) => {
      const prefix = relative(dir, projectDir).replaceAll(sep, "/");
      return (path: string) => joinPath(prefix, path);
    };
    const above: string[] = [];
    for (let dir = projectDir; dir !== repository.dir; above.unshift(dir)) dir = dirname(dir);
    let layer = this.repositoryLayers(repository, from(repository.dir));
    for (const dir of above) layer = this.readLayer(toProjectPath(projectDir, ".gitignore", dir), from(dir), layer);
    return above.length > 0 && ignoresAll(layer) ? top : { ...top, layer };
  }

  private repositoryLayers(repository: Repository, relativize: Layer["relativize"]): Layer | undefined {
    const personal = this.readsPersonalSettings ? repository.personalSettings() : undefined;
    this.ignoresCase ||= personal?.ignoresCase ?? false;
    const read = (file: string, outer?: Layer) =>
      this.readLayer(toProjectPath(this.projectDir, file), relativize, outer);
    return read(repository.excludeFile, personal && read(personal.excludesFile));
  }

  private readLayer(file: string, relativize: Layer["relativize"], outer: Layer | undefined): Layer | undefined {
    const lines = optionalText(this.tree, file)?.split(/\r\n?|\n/);
    if (!lines?.some((line) => line && !line.startsWith("#"))) return outer;
    for (const [index, line] of lines.entries())
      if (!line.startsWith("#")) checkPathPattern(line, `${file}:${index + 1}`);
    return { file, rules: new IgnoreRules(lines, this.ignoresCase), relativize, outer };
  }
}

function ruleIn(innermost: Layer | undefined, path: string, isFolder: boolean): RulePlace | undefined {
  for (let layer = innermost; layer; layer = layer.outer) {
    const rule = layer.rules.ruleFor(layer.relativize(path), isFolder);
    if (rule) return rule.isNegated ? undefined : { file: layer.file, line: rule.line };
  }
  return undefined;
}

function ignoresAll(layer: Layer | undefined): boolean {
  return layer !== undefined && (layer.rules.ignores(layer.relativize("__init__.py")) || ignoresAll(layer.outer));
}
