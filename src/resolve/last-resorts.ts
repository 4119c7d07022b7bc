import { runsAtLoad } from "../python/lexer/import-context.js";
import type { ImportStatement } from "../python/lexer/import-statement.js";
import type { Project } from "../scan/project.js";
import type { Finder } from "./finder.js";
import type { Importer } from "./importer.js";
import { type Lookup, type Module, sourceFileOf } from "./module.js";
import type { PathEditor } from "./path-editor.js";
import type { PlacedEdit, SearchPath } from "./search-path.js";
import type { SysPaths } from "./sys-path.js";

const NONE: readonly string[] = [];

/** The search that falls back on the last resorts. They in turn ask it what a file's earlier imports reach without them. */
interface PlainSearch {
  project: Project;
  editor: PathEditor;
  finder: Finder;
  sysPaths: SysPaths;
  lookUp(importer: Importer, written: string, offset: number, trace: undefined, useLastResort: false): Lookup;
  lookUpFrom(importer: Importer, statement: ImportStatement, trace: undefined, useLastResort: false): Lookup;
}

/** From this offset of a file on, these modules that edit `sys.path` have been imported. */
interface Stage {
  from: number;
  editors: readonly string[];
  path: SearchPath | undefined;
}

/** A file's stages as far as its imports have been followed. */
interface Progress {
  followed: number;
  stages: Stage[];
}

/** The folders that are likely, not certain, to be on the path at each import of a file. */
export class LastResorts {
  private readonly progress = new Map<string, Progress>();
  private readonly editors = new Map<Module, readonly string[]>();
  private readonly inherited = new Map<string, PlacedEdit[]>();

  constructor(private readonly resolver: PlainSearch) {}

  inherit(file: string, edit: PlacedEdit): void {
    this.inherited.set(file, [...(this.inherited.get(file) ?? []), edit]);
    this.progress.delete(file);
  }

  /** The last-resort path changes only after an import of a module that edits `sys.path`. */
  at(importer: Importer, file: string, offset: number): SearchPath {
    const stages = this.stagesUpTo(importer, file, offset);
    let index = stages.length - 1;
    while (index > 0 && (stages[index] as Stage).from > offset) index--;
    const stage = stages[index] as Stage;
    const { editor, sysPaths } = this.resolver;
    stage.path ??= editor.apply(sysPaths.lastResort(file, stage.editors), this.inherited.get(file) ?? []);
    return stage.path;
  }

  /** Most misses are third-party names, which stand above the project's own. Those need not be followed. */
  private stagesUpTo(importer: Importer, file: string, offset: number): Stage[] {
    let progress = this.progress.get(file);
    if (!progress) {
      progress = { followed: 0, stages: [{ from: 0, editors: NONE, path: undefined }] };
      this.progress.set(file, progress);
    }
    const { stages } = progress;
    const { imports } = this.resolver.project.sources.get(file);
    while (progress.followed < imports.length) {
      const statement = imports[progress.followed] as ImportStatement;
      if (statement.end > offset) break;
      progress.followed++;
      const loaded = runsAtLoad(statement.context) ? this.pathEditorsLoadedBy(importer, statement) : NONE;
      if (loaded.length === 0) continue;
      const { editors } = stages.at(-1) as Stage;
      const fresh = loaded.filter((editor) => editor !== file && !editors.includes(editor));
      if (fresh.length > 0) stages.push({ from: statement.end, editors: [...editors, ...fresh], path: undefined });
    }
    return stages;
  }

  private pathEditorsLoadedBy(importer: Importer, statement: ImportStatement): readonly string[] {
    const { resolver } = this;
    const from = statement.from && resolver.lookUpFrom(importer, statement, undefined, false);
    if (from?.status === "not-found") return NONE;
    if (from?.module.origin === "stdlib") return NONE;
    if (from?.module.kind === "module") return this.editorsAround(from.module);
    let editors = NONE;
    for (const { name } of statement.names) {
      const lookup = from ?? resolver.lookUp(importer, name, statement.start, undefined, false);
      if (lookup.status !== "found") continue;
      const more = this.editorsAround((from && resolver.finder.findChild(from.module, name)) ?? lookup.module);
      if (more.length > 0) editors = [...new Set([...editors, ...more])];
    }
    return editors;
  }

  /** Those among a module and its packages that edit `sys.path` for good. */
  private editorsAround(module: Module): readonly string[] {
    let editors = this.editors.get(module);
    if (!editors) {
      const outer = module.parent ? this.editorsAround(module.parent) : NONE;
      const file = module.origin === "project" ? sourceFileOf(module) : undefined;
      editors = file && this.resolver.editor.lastingSysPathEditsOf(file).length > 0 ? [...outer, file] : outer;
      this.editors.set(module, editors);
    }
    return editors;
  }
}
