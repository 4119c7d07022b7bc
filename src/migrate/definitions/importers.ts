import { reachableFrom } from "../../graph/traversal.js";
import { leafName } from "../../python/names.js";
import { WordSearch } from "../../references/word-search.js";
import type { ModuleNames } from "./addresses.js";

/** Which of a project's Python files may concern a module or a name. It lexes imports, and parses nothing. */
export class Importers {
  private readonly byModule = new Map<string, Set<string>>();
  private readonly byStar = new Map<string, Set<string>>();

  constructor(
    private readonly names: ModuleNames,
    readonly files: readonly string[],
  ) {
    const add = (index: Map<string, Set<string>>, module: string, file: string) =>
      index.set(module, (index.get(module) ?? new Set<string>()).add(file));
    for (const file of files) {
      let previous: unknown;
      for (const { statement, name, target } of names.resolver.importsOf(file)) {
        if (name.name === "*") add(this.byStar, names.fromOf(file, statement), file);
        if (target !== previous && target.status === "found" && target.module.origin === "project")
          add(this.byModule, names.nameOf(target.module), file);
        previous = target;
      }
    }
  }

  /** The files that import a module of the project, or a name from it. */
  of(module: string): string[] {
    return [...(this.byModule.get(module) ?? [])];
  }

  withStarOf(module: string): string[] {
    return [...(this.byStar.get(module) ?? [])];
  }

  /** Those too that get its names through the star of another. */
  withStarsLeadingTo(module: string): string[] {
    const next = (file: string) => this.withStarOf(this.names.resolver.importerOf(file).name);
    return [...reachableFrom(this.withStarOf(module), next)];
  }

  /** The files that may reach a module as an attribute of its package, or spell it in a string. */
  spelling(module: string): string[] {
    const needle = Buffer.from(module.includes(".") ? `.${leafName(module)}` : `${module}.`);
    return this.files.filter((file) => this.names.resolver.project.sources.get(file).source.bytes.includes(needle));
  }

  mentioning(words: Iterable<string>, among = this.files): string[] {
    const search = new WordSearch(words);
    const { sources } = this.names.resolver.project;
    return among.filter((file) => search.some(sources.get(file).source.bytes, () => true));
  }
}
