import { isInitFile } from "../scan/module-files.js";
import { baseName, parentPath } from "../scan/paths.js";
import type { ImportGraph } from "./graph.js";

type FilesByKey = Map<string, string[]>;

/** Answers questions that would each take a pass over the whole project. A table is made when it is first needed. */
export class FileIndex {
  private byLeaf: FilesByKey | undefined;
  private byFolder: FilesByKey | undefined;
  private holders: FilesByKey | undefined;
  private importers: FilesByKey | undefined;

  constructor(private readonly graph: ImportGraph) {}

  /** The modules and packages whose name ends in this part. */
  named(leaf: string): readonly string[] {
    this.byLeaf ??= this.tabulate((file) =>
      file.endsWith(".py") ? [isInitFile(file) ? baseName(parentPath(file)) : baseName(file).slice(0, -3)] : [],
    );
    return this.byLeaf.get(leaf) ?? [];
  }

  inFolder(folder: string): readonly string[] {
    this.byFolder ??= this.tabulate((file) => [parentPath(file)]);
    return this.byFolder.get(folder) ?? [];
  }

  /** The files that import a module itself, rather than names from it. */
  holdersOf(module: string): readonly string[] {
    this.holders ??= this.tabulate((file) =>
      this.graph.resolver
        .importsOf(file)
        .map(({ target }) => (target.status === "found" && target.isModule ? target.module.file : undefined)),
    );
    return this.holders.get(module) ?? [];
  }

  /** The files with an import that loads a module, be it only on the way to another, or in a function. */
  importersOf(module: string): readonly string[] {
    this.importers ??= this.tabulate((file) => {
      const loaded: (string | undefined)[] = [];
      for (const { target } of this.graph.resolver.importsOf(file)) {
        for (let at = target.status === "found" ? target.module : undefined; at; at = at.parent) loaded.push(at.file);
      }
      return loaded;
    });
    return this.importers.get(module) ?? [];
  }

  private tabulate(keysOf: (file: string) => readonly (string | undefined)[]): FilesByKey {
    const table: FilesByKey = new Map();
    for (const file of this.graph.files) {
      for (const key of keysOf(file)) {
        if (key === undefined) continue;
        const files = table.get(key);
        if (!files) table.set(key, [file]);
        else if (files.at(-1) !== file) files.push(file);
      }
    }
    return table;
  }
}
