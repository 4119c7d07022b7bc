import { runsAtLoad } from "../python/import-context.js";
import type { ImportStatement } from "../python/import-statement.js";
import type { Importer } from "./importer.js";
import { sourceFileOf } from "./module.js";
import type { Resolver } from "./resolver.js";
import type { SearchPath } from "./search-path.js";

/** The folders that are likely, not certain, to be on the path at each import of a file. */
export class LastResorts {
  private readonly stages = new Map<string, { until: number; path: SearchPath }[]>();

  constructor(private readonly resolver: Resolver) {}

  /** The last-resort path changes only after an import of a module that edits `sys.path`. */
  at(importer: Importer, file: string, offset: number): SearchPath {
    let stages = this.stages.get(file);
    if (!stages) {
      stages = [];
      const editors: string[] = [];
      for (const statement of this.resolver.project.sources.get(file).imports) {
        const fresh = runsAtLoad(statement.context) ? this.pathEditorsLoadedBy(importer, statement) : [];
        if (fresh.every((editor) => editors.includes(editor) || editor === file)) continue;
        stages.push({ until: statement.end, path: this.resolver.sysPaths.lastResort(file, [...editors]) });
        editors.push(...fresh.filter((editor) => !editors.includes(editor) && editor !== file));
      }
      stages.push({ until: Number.POSITIVE_INFINITY, path: this.resolver.sysPaths.lastResort(file, editors) });
      this.stages.set(file, stages);
    }
    return (stages.find(({ until }) => offset < until) as (typeof stages)[number]).path;
  }

  private pathEditorsLoadedBy(importer: Importer, statement: ImportStatement): string[] {
    return this.resolver.modulesLoadedBy(importer, statement, false).flatMap((module) => {
      const file = module.origin === "project" ? sourceFileOf(module) : undefined;
      return file && this.resolver.editor.lastingSysPathEditsOf(file).length > 0 ? [file] : [];
    });
  }
}
