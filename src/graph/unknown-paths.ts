import { leafName } from "../python/names.js";
import { hasInit, isInitFile } from "../scan/module-files.js";
import { parentPath } from "../scan/paths.js";
import type { ImportGraph } from "./graph.js";
import { loadedFiles } from "./inherited-paths.js";
import { reachableFrom } from "./traversal.js";

/** What an edit of `sys.path` that cannot be evaluated may supply, beyond the file in which it stands. */
export class UnknownPaths {
  private readonly editors: Map<string, number>;
  private served: Set<string> | undefined;
  private bundled: Set<string> | undefined;

  constructor(private readonly graph: ImportGraph) {
    const { resolver, files } = graph;
    const edits = files.flatMap((file) => resolver.editor.sysPathEditsOf(file));
    const unknown = edits.filter(({ change }) => change.kind === "unknown");
    this.editors = new Map(unknown.reverse().map(({ file, holds }) => [file, holds.start]));
  }

  /** Whether a file may load after such an edit, because the file that makes it imports it. */
  serves(file: string): boolean {
    const { resolver } = this.graph;
    this.served ??= reachableFrom(
      [...this.editors].flatMap(([editor, offset]) => loadedFiles(resolver, editor, offset)),
      (each) => loadedFiles(resolver, each, 0),
    );
    return this.served.has(file);
  }

  /** Whether the project carries a library of this top-level name off the path, which is what such edits are for. */
  mayAdd(name: string): boolean {
    if (this.editors.size === 0) return false;
    this.bundled ??= new Set(this.graph.files.flatMap((file) => this.libraryOf(file) ?? []));
    return this.bundled.has(name);
  }

  /** A library lies outside any package, or else imports itself by its own top name. */
  private libraryOf(file: string): string | undefined {
    const { resolver } = this.graph;
    const home = isInitFile(file) ? parentPath(file) : file;
    if (!hasInit(resolver.project.tree, parentPath(home))) return leafName(resolver.importerOf(file).name);
    const { packageParts } = resolver.importerOf(file);
    return resolver
      .importsOf(file)
      .map(({ target }) => (target.status === "not-found" && "name" in target.miss ? target.miss.name : ""))
      .find((name) => packageParts.includes(name));
  }
}
