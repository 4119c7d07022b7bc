import { sourceFileOf } from "../resolve/module.js";
import { Resolver } from "../resolve/resolver.js";
import { type PlacedEdit, SearchPath } from "../resolve/search-path.js";
import { modulesIn } from "../scan/module-files.js";
import type { ImportGraph } from "./graph.js";
import { reachableFrom } from "./traversal.js";

/** From this offset of a file on, an edit is in force. */
type Start = [file: string, offset: number];

/**
 * `sys.path` is global, so a folder that a script adds also serves every module that loads after the edit. Returns the
 * graph in which those modules inherit it. It is the same graph unless such a folder holds a name that was missing.
 */
export function withInheritedPaths(graph: ImportGraph): ImportGraph {
  const { resolver, files } = graph;
  const groups = resolver.strategy.name === "scoped-path" ? [] : helpfulEdits(graph);
  if (groups.length === 0) return graph;
  const inheriting = (inheritedEdits: (file: string) => readonly PlacedEdit[] | undefined) =>
    new Resolver(resolver.project, { strategy: resolver.strategy.name, inheritedEdits });

  // A module in one added folder may import from another, so the way is traced with all of them in force.
  const oneOfEach = groups.flatMap((edits) => edits.slice(0, 1));
  const hopeful = inheriting(() => oneOfEach);
  const importers = importersOf(graph, groups.flat());
  const inherited = new Map<string, PlacedEdit[]>();
  for (const edits of groups) {
    const starts = edits.flatMap(({ file, holds }): Start[] => [
      [file, holds.start],
      ...(holds.end === Number.POSITIVE_INFINITY ? (importers.get(file) ?? []) : []),
    ]);
    const first = starts.flatMap((start) => loadedFiles(hopeful, ...start));
    for (const file of reachableFrom(first, (each) => loadedFiles(hopeful, each, 0))) {
      inherited.set(file, [...(inherited.get(file) ?? []), ...edits.slice(0, 1)]);
    }
  }
  return { resolver: inheriting((file) => inherited.get(file)), files };
}

/** The edits that add a folder with a missing top-level name in it. Those that add the same folders are one group. */
function helpfulEdits({ resolver, files }: ImportGraph): PlacedEdit[][] {
  const { editor, project } = resolver;
  const edits = files.flatMap((file) => editor.sysPathEditsOf(file));
  const missing = new Set<string>();
  for (const file of edits.length > 0 ? files : []) {
    for (const { target } of resolver.importsOf(file)) {
      if (target.status === "not-found" && "name" in target.miss && !target.miss.parent) missing.add(target.miss.name);
    }
  }
  const groups = new Map<string, PlacedEdit[]>();
  for (const edit of edits) {
    const { folders } = editor.apply(new SearchPath([]), [edit]);
    const key = folders.join("\0");
    const helps = (folder: string) => [...modulesIn(project.tree, folder).keys()].some((name) => missing.has(name));
    if (groups.has(key)) groups.get(key)?.push(edit);
    else if (folders.some(helps)) groups.set(key, [edit]);
  }
  return [...groups.values()];
}

/** Where the files that make the edits are imported. */
function importersOf({ resolver, files }: ImportGraph, edits: readonly PlacedEdit[]): Map<string, Start[]> {
  const importers = new Map(edits.map(({ file }): [string, Start[]] => [file, []]));
  for (const file of files) {
    for (const { statement, target } of resolver.importsOf(file)) {
      for (let at = target.status === "found" ? target.module : undefined; at; at = at.parent) {
        importers.get(at.file ?? "")?.push([file, statement.end]);
      }
    }
  }
  return importers;
}

/** The project's files that the imports after an offset load. Those in functions may run later, wherever they stand. */
export function loadedFiles(resolver: Resolver, file: string, offset: number): string[] {
  const loaded: string[] = [];
  for (const { statement, target } of resolver.importsOf(file)) {
    if (target.status !== "found" || (statement.start < offset && statement.context.scope !== "function")) continue;
    for (let at: typeof target.module | undefined = target.module; at?.origin === "project"; at = at.parent) {
      const source = sourceFileOf(at);
      if (source) loaded.push(source);
    }
  }
  return loaded;
}
