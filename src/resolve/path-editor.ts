import { findPathEdits } from "../python/paths/path-edits.js";
import type { Span } from "../python/source.js";
import { baseName, isOutside, parentPath, toAbsolutePath, toProjectPath } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import { readSiteAdditions } from "../scan/site-packages.js";
import { folderAsStored } from "../scan/stored-case.js";
import { folderEntry, type PlacedEdit, type SearchEntry, SearchPath } from "./search-path.js";
import type { Provenance } from "./trace.js";

const NONE: readonly PlacedEdit[] = [];

/** The edits that a module makes as it loads, and the functions that may make more. */
interface AtLoad {
  edits: readonly PlacedEdit[];
  functions: readonly Span[];
}

/** Reads what files do to `sys.path` and `__path__`, and applies it to search paths. */
export class PathEditor {
  private readonly edits = new Map<string, readonly PlacedEdit[]>();
  private readonly loading = new Map<string, AtLoad>();

  constructor(private readonly project: Project) {}

  sysPathEditsOf(file: string): readonly PlacedEdit[] {
    if (this.project.sources.get(file).sysPathEditsFrom === Number.POSITIVE_INFINITY) return NONE;
    return this.editsOf(file).filter(({ target }) => target === "sys.path");
  }

  /** Those edits that hold at an offset. */
  sysPathEditsAt(file: string, offset: number): readonly PlacedEdit[] {
    if (this.project.sources.get(file).sysPathEditsFrom > offset) return NONE;
    const { edits, functions } = this.atLoad(file);
    const isThere = ({ start, end }: Span) => start <= offset && offset < end;
    const all = functions.some(isThere) ? this.editsOf(file) : edits;
    return all.filter(({ target, holds }) => target === "sys.path" && isThere(holds));
  }

  /** Those edits that still hold once the module has loaded. */
  lastingSysPathEditsOf(file: string): readonly PlacedEdit[] {
    if (this.project.sources.get(file).sysPathEditsFrom === Number.POSITIVE_INFINITY) return NONE;
    return this.atLoad(file).edits.filter((edit) => edit.target === "sys.path" && outlastsLoading(edit));
  }

  packagePathEditsOf(file: string): readonly PlacedEdit[] {
    if (!this.edits.has(file) && !this.project.sources.get(file).mayEditPackagePath) return NONE;
    return this.atLoad(file).edits.filter((edit) => edit.target === "__path__" && outlastsLoading(edit));
  }

  /** Most files that name the path do so in a function which holds no import, and need not have that parsed. */
  private atLoad(file: string): AtLoad {
    let found = this.loading.get(file);
    if (!found) {
      const functions: Span[] = [];
      const edits = this.evaluate(file, "", ({ start, end }) => {
        functions.push({ start, end });
        return false;
      });
      // Which folder a relative path counts from is decided by all of a file's edits.
      const isSettled = baseName(file) !== "conf.py" && !edits.some(({ assumed }) => assumed);
      found = isSettled ? { edits, functions } : { edits: this.editsOf(file), functions: [] };
      this.loading.set(file, found);
    }
    return found;
  }

  private editsOf(file: string): readonly PlacedEdit[] {
    let edits = this.edits.get(file);
    if (!edits) {
      // Sphinx runs its conf.py from that file's folder. So do people, when a relative path makes sense only there.
      edits = this.evaluate(file, baseName(file) === "conf.py" ? parentPath(file) : "");
      if (!edits.every((edit) => this.isPlausible(edit))) {
        const fromOwnFolder = this.evaluate(file, parentPath(file));
        if (fromOwnFolder.every((edit) => this.isPlausible(edit))) edits = fromOwnFolder;
      }
      this.edits.set(file, edits);
    }
    return edits;
  }

  private evaluate(file: string, workingFolder: string, enters?: (definition: Span) => boolean): PlacedEdit[] {
    const { dir, sources } = this.project;
    const facts = sources.get(file);
    const edits = facts.readLazily((syntax) =>
      findPathEdits(facts.source, syntax, toAbsolutePath(dir, file), toAbsolutePath(dir, workingFolder), enters),
    );
    return (edits ?? []).map((edit) => ({ ...edit, file, workingFolder }));
  }

  private isPlausible({ assumed, change }: PlacedEdit): boolean {
    const folders = change.kind === "add" ? change.folders : change.kind === "site" ? [change.folder] : [];
    return !assumed || folders.map(this.locate).every((folder) => !isOutside(folder) && this.project.tree.list(folder));
  }

  private readonly locate = (folder: string) =>
    folderAsStored(this.project.tree, toProjectPath(this.project.dir, folder));

  /** `portions` supplies the folders that a `pkgutil` or `pkg_resources` namespace gathers. */
  apply(path: SearchPath, edits: readonly PlacedEdit[], portions: () => string[] = () => []): SearchPath {
    if (edits.length === 0) return path;
    const entries = [...path.entries];
    const { locate } = this;
    for (const { change, file, line } of edits) {
      const why: Provenance = { kind: "path-edit", file, line };
      if (change.kind === "add") {
        const added = change.folders.map((folder) => folderEntry(locate(folder), why));
        entries.splice(change.at === "end" ? entries.length : change.at, 0, ...added);
      } else if (change.kind === "site") entries.push(...this.siteEntries(locate(change.folder), why));
      else if (change.kind === "namespace") entries.push(...portions().map((folder) => folderEntry(folder, why)));
      else if (change.kind === "clear") entries.length = 0;
      else if (change.kind === "remove") {
        const at = entries.findIndex((entry) => entry.kind === "folder" && entry.folder === locate(change.folder));
        if (at >= 0) entries.splice(at, 1);
      } else if (change.kind === "drop") {
        // Our list of the other entries is a model, so its positions need not be the interpreter's.
        const kind = entries.at(change.at)?.why.kind;
        if (kind === "path-edit" || kind === "script-folder" || kind === "package") entries.splice(change.at, 1);
      }
    }
    return new SearchPath(entries, [...path.doubts, ...edits.filter(isDoubtful)]);
  }

  siteEntries(folder: string, why: Provenance): SearchEntry[] {
    const { folders, mappings } = readSiteAdditions(this.project.dir, this.project.tree, folder);
    return [
      folderEntry(folder, why),
      ...folders.map((added) => folderEntry(added.folder, { kind: "pth-file", file: added.pthFile })),
      ...mappings.map(({ name, path, pthFile, comesFirst = false }): SearchEntry => {
        const kind = pthFile.includes("editable") ? "editable-install" : "pth-file";
        return { kind: "mapping", name, path, comesFirst, why: { kind, file: pthFile } };
      }),
    ];
  }
}

function outlastsLoading(edit: PlacedEdit): boolean {
  return edit.holds.end === Number.POSITIVE_INFINITY;
}

export function isDoubtful(edit: PlacedEdit): boolean {
  const { change, assumed } = edit;
  return change.kind === "unknown" || assumed || (change.kind === "add" && change.hasPathObjects === true);
}
