import { runsAtLoad } from "../python/import-context.js";
import type { ImportStatement } from "../python/import-statement.js";
import type { Importer } from "./importer.js";
import { type Module, sourceFileOf } from "./module.js";
import type { Resolver } from "./resolver.js";
import type { SearchPath } from "./search-path.js";

const NONE: readonly string[] = [];

interface Stage {
  until: number;
  path: SearchPath;
}

/** The folders that are likely, not certain, to be on the path at each import of a file. */
export class LastResorts {
  private readonly stages = new Map<string, readonly Stage[]>();
  private readonly editors = new Map<Module, readonly string[]>();

  constructor(private readonly resolver: Resolver) {}

  /** The last-resort path changes only after an import of a module that edits `sys.path`. */
  at(importer: Importer, file: string, offset: number): SearchPath {
    let stages = this.stages.get(file);
    if (!stages) {
      stages = this.stagesOf(importer, file);
      this.stages.set(file, stages);
    }
    let index = 0;
    while (offset >= (stages[index] as Stage).until) index++;
    return (stages[index] as Stage).path;
  }

  private stagesOf(importer: Importer, file: string): Stage[] {
    const { sysPaths, project } = this.resolver;
    const stages: Stage[] = [];
    let editors = NONE;
    for (const statement of project.sources.get(file).imports) {
      const loaded = runsAtLoad(statement.context) ? this.pathEditorsLoadedBy(importer, statement) : NONE;
      const fresh = loaded.length > 0 ? loaded.filter((editor) => editor !== file && !editors.includes(editor)) : NONE;
      if (fresh.length === 0) continue;
      stages.push({ until: statement.end, path: sysPaths.lastResort(file, editors) });
      editors = [...editors, ...fresh];
    }
    return stages.concat({ until: Number.POSITIVE_INFINITY, path: sysPaths.lastResort(file, editors) });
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
