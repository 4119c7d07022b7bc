import { hasInit, isTestFile } from "../scan/module-files.js";
import type { Naming } from "../scan/naming.js";
import { joinPath, parentPath } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import { kindOf } from "../scan/tree.js";
import { type Member, memberOf } from "../scan/workspace.js";
import { searchesOwnFolderFirst } from "./importer.js";
import type { PathEditor } from "./path-editor.js";
import { folderEntry, type PlacedEdit, SearchPath } from "./search-path.js";

/** Works out `sys.path` as it stands at each import. */
export class SysPaths {
  private readonly atTop = new Map<string, SearchPath>();
  /** Imports are asked about file by file. */
  private latest: { file: string; path: SearchPath; until: number } | undefined;
  private readonly shared = new Map<string, SearchPath>();
  private readonly lastResorts = new Map<SearchPath, Map<string, SearchPath>>();
  private readonly conftests = new Map<string, string[]>();
  private readonly runBefore = new Map<string, readonly PlacedEdit[]>();

  constructor(
    private readonly project: Project,
    private readonly editor: PathEditor,
    private readonly naming: Naming,
    private readonly defaultPath: SearchPath,
    /** Files that are known to run first. */
    private readonly via: readonly string[],
  ) {}

  at(file: string | undefined, offset: number): SearchPath {
    if (file === undefined) return this.edited("", this.defaultPath, this.editsOfVia());
    if (file === this.latest?.file && offset < this.latest.until) return this.latest.path;
    let path = this.atTop.get(file);
    if (!path) {
      path = this.beforeFirstLine(file);
      this.atTop.set(file, path);
    }
    this.latest = { file, path, until: this.project.sources.get(file).sysPathEditsFrom };
    const own = this.editor.sysPathEditsAt(file, offset);
    return own.length === 0 ? path : this.edited(`in ${file}`, path, own);
  }

  /**
   * Where else a module is likely to be when it is not on the path: where the modules imported before put things,
   * beside the importer, beside a `conftest.py`, and beside the importer's top package.
   */
  lastResort(file: string, importedBefore: readonly string[]): SearchPath {
    const [folder, isTest, usual] = [parentPath(file), isTestFile(file), this.at(file, 0)];
    const key = isTest || importedBefore.length > 0 ? [folder, isTest, ...importedBefore].join("\0") : folder;
    const known = this.lastResorts.get(usual) ?? new Map<string, SearchPath>();
    const path = known.get(key) ?? this.findLastResort(folder, isTest, usual, importedBefore);
    if (!known.has(key)) this.lastResorts.set(usual, known.set(key, path));
    return path;
  }

  private findLastResort(
    folder: string,
    isTest: boolean,
    usual: SearchPath,
    importedBefore: readonly string[],
  ): SearchPath {
    const { tree, rootsAreStated } = this.project;
    const inPackage = hasInit(tree, folder);
    const entries = inPackage ? [] : [folderEntry(folder, { kind: "own-folder" })];
    for (const conftest of isTest ? this.conftestsAround(folder) : []) {
      entries.push(
        folderEntry(this.naming.aboveTopPackage(parentPath(conftest)), { kind: "conftest-folder", file: conftest }),
      );
    }
    if (inPackage && (isTest || !rootsAreStated)) {
      entries.push(folderEntry(this.naming.aboveTopPackage(folder), { kind: "above-package" }));
    }
    const searched = usual.folders;
    const fresh = entries.filter((entry) => entry.kind === "folder" && !searched.includes(entry.folder));
    const edits = importedBefore.flatMap((imported) => this.editor.lastingSysPathEditsOf(imported));
    return this.editor.apply(
      new SearchPath(fresh),
      edits.filter(({ change }) => change.kind !== "clear"),
    );
  }

  private beforeFirstLine(file: string): SearchPath {
    const folder = parentPath(file);
    const conftests = this.conftestsAround(folder);
    let edits = this.editsOfPackages(folder);
    if (conftests.length > 0 && isTestFile(file)) {
      edits = conftests.flatMap((conftest) => this.editor.lastingSysPathEditsOf(conftest)).concat(edits);
    }
    if (this.via.length > 0) edits = this.editsOfVia().concat(edits);
    if (edits.length > 0) edits = edits.filter((edit) => edit.file !== file);
    const member = memberOf(this.project.members, folder);
    const usual = this.ofMember(member);
    if (folder === (member ?? this.project).roots[0] || !searchesOwnFolderFirst(this.project, file)) {
      return this.edited(member?.folder ?? "", usual, edits);
    }
    const key = `from ${folder}`;
    const path =
      this.shared.get(key) ?? new SearchPath([folderEntry(folder, { kind: "script-folder" }), ...usual.entries]);
    this.shared.set(key, path);
    return this.edited(key, path, edits);
  }

  /** A member of a workspace finds its own modules before those of the others. */
  ofMember(member: Member | undefined): SearchPath {
    if (!member) return this.defaultPath;
    const key = `member ${member.folder}`;
    const path =
      this.shared.get(key) ??
      new SearchPath([...member.roots.map((root) => folderEntry(root, { kind: "root" })), ...this.defaultPath.entries]);
    this.shared.set(key, path);
    return path;
  }

  /** Files with the same edits share one path, and so its cache of what was found. */
  private edited(pathKey: string, path: SearchPath, edits: readonly PlacedEdit[]): SearchPath {
    if (edits.length === 0) return path;
    const key = [pathKey, ...edits.map((edit) => `${edit.file}:${edit.statement.start}`)].join("\0");
    const edited = this.shared.get(key) ?? this.editor.apply(path, edits);
    this.shared.set(key, edited);
    return edited;
  }

  private editsOfVia(): PlacedEdit[] {
    return this.via.flatMap((file) =>
      this.editor.sysPathEditsOf(file).filter(({ holds }) => holds.end >= Number.MAX_VALUE),
    );
  }

  /** The `__init__` of every package around a module has run before it. */
  private editsOfPackages(folder: string): readonly PlacedEdit[] {
    let edits = this.runBefore.get(folder);
    if (!edits) {
      const init = joinPath(folder, "__init__.py");
      const own =
        this.project.tree.list(folder)?.entries.get("__init__.py") === "file"
          ? this.editor.lastingSysPathEditsOf(init)
          : [];
      edits = this.naming.ofFolder(folder).name ? [...this.editsOfPackages(parentPath(folder)), ...own] : [];
      this.runBefore.set(folder, edits);
    }
    return edits;
  }

  private conftestsAround(folder: string): string[] {
    let found = this.conftests.get(folder);
    if (!found) {
      const outer = folder === "" || folder.endsWith("..") ? [] : this.conftestsAround(parentPath(folder));
      const conftest = joinPath(folder, "conftest.py");
      found = kindOf(this.project.tree, conftest) === "file" ? [...outer, conftest] : outer;
      this.conftests.set(folder, found);
    }
    return found;
  }
}
