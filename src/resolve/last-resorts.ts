import { runsAtLoad } from "../python/import-context.js";
import type { ImportStatement } from "../python/import-statement.js";
import type { Importer } from "./importer.js";
import { type Module, sourceFileOf } from "./module.js";
import type { Resolver } from "./resolver.js";
import type { SearchPath } from "./search-path.js";

const NONE: readonly string[] = [];

/** The folders that are likely, not certain, to be on the path at each import of a file. */
export class LastResorts {
  private readonly stages = new Map<string, { until: number; path: SearchPath }[]>();

  private readonly editors = new Map<Module, readonly string[]>();

  constructor(private readonly resolver: Resolver) {}

  /** The last-resort path changes only after an import of a module that edits `sys.path`. */
  at(importer: Importer, file: string, offset: number): SearchPath {
    let stages = this.stages.get(file);
    if (!stages) {
      stages = [];
      const editors: string[] = [];
      for (const statement of this.resolver.project.sources.get(file).imports) {
        const fresh = runsAtLoad(statement.context) ? this.pathEditorsLoadedBy(importer, statement) : NONE;
        if (fresh.length === 0 || fresh.every((editor) => editors.includes(editor) || editor === file)) continue;
        stages.push({ until: statement.end, path: this.resolver.sysPaths.lastResort(file, [...editors]) });
        editors.push(...fresh.filter((editor) => !editors.includes(editor) && editor !== file));
      }
      stages.push({ until: Number.POSITIVE_INFINITY, path: this.resolver.sysPaths.lastResort(file, editors) });
      this.stages.set(file, stages);
    }
    return (stages.find(({ until }) => offset < until) as (typeof stages)[number]).path;
  }

  private pathEditorsLoadedBy(importer: Importer, statement: ImportStatement): readonly string[] {
    const { resolver } = this;
    const from = statement.from && resolver.lookUpFrom(importer, statement, undefined, false);
    if (from?.status === "not-found") return NONE;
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
