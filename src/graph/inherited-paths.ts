import { sourceFileOf } from "../resolve/module.js";
import type { Resolver } from "../resolve/resolver.js";
import { type PlacedEdit, SearchPath } from "../resolve/search-path.js";
import { modulesIn } from "../scan/module-files.js";
import type { ImportGraph } from "./graph.js";
import { reachableFrom } from "./traversal.js";

/** From this offset of a file on, an edit is in force. */
type Start = [file: string, offset: number];

/** Edits that add the same folders, with the files that miss a name which those hold. */
interface Group {
  edits: [PlacedEdit, ...PlacedEdit[]];
  needy: Set<string>;
}

/** `sys.path` is global, so a folder that a script adds also serves every module that loads after the edit. */
export function inheritPathEdits(graph: ImportGraph): void {
  const { resolver } = graph;
  const served = new Map<string, Set<string>>();
  // A module that one added folder supplies may import from another, so it takes several rounds.
  for (let isSettled = resolver.strategy.name === "scoped-path"; !isSettled; ) {
    isSettled = true;
    const groups = helpfulEdits(graph, served);
    const importers = importersOf(
      graph,
      [...groups.values()].flatMap(({ edits }) => edits),
    );
    for (const [key, { edits, needy }] of groups) {
      const starts = edits.flatMap(({ file, holds }): Start[] => [
        [file, holds.start],
        ...(holds.end === Number.POSITIVE_INFINITY ? (importers.get(file) ?? []) : []),
      ]);
      const first = new Set<string>();
      for (const start of starts) for (const file of loadedFiles(resolver, ...start)) first.add(file);
      reachableFrom(first, (file) => {
        if (needy.delete(file)) {
          resolver.inherit(file, edits[0]);
          served.set(key, (served.get(key) ?? new Set<string>()).add(file));
          isSettled = false;
        }
        return needy.size > 0 ? loadedFiles(resolver, file, 0) : [];
      });
    }
  }
}

function helpfulEdits(graph: ImportGraph, served: ReadonlyMap<string, Set<string>>): Map<string, Group> {
  const { editor, project } = graph.resolver;
  const edits = graph.files.flatMap((file) => editor.sysPathEditsOf(file));
  const missing = edits.length > 0 ? missingTopNames(graph) : undefined;
  const groups = new Map<string, Group>();
  for (const edit of edits) {
    const { folders } = editor.apply(new SearchPath([]), [edit]);
    const key = folders.join("\0");
    if (groups.get(key)?.edits.push(edit)) continue;
    const names = folders.flatMap((folder) => [...modulesIn(project.tree, folder).keys()]);
    const needy = names.flatMap((name) => missing?.get(name) ?? []).filter((file) => !served.get(key)?.has(file));
    groups.set(key, { edits: [edit], needy: new Set(needy) });
  }
  return new Map([...groups].filter(([, { needy }]) => needy.size > 0));
}

/** The files that miss each. */
function missingTopNames({ resolver, files }: ImportGraph): Map<string, string[]> {
  const missing = new Map<string, string[]>();
  for (const file of files) {
    for (const { target } of resolver.importsOf(file)) {
      if (target.status === "found" || !("name" in target.miss) || target.miss.parent) continue;
      missing.get(target.miss.name)?.push(file) ?? missing.set(target.miss.name, [file]);
    }
  }
  return missing;
}

/** Where the files that make the edits are first imported by each other file. */
function importersOf({ resolver, files }: ImportGraph, edits: readonly PlacedEdit[]): Map<string, Start[]> {
  const importers = new Map(edits.map(({ file }): [string, Start[]] => [file, []]));
  for (const file of edits.length > 0 ? files : []) {
    for (const { statement, target } of resolver.importsOf(file)) {
      for (let at = target.status === "found" ? target.module : undefined; at; at = at.parent) {
        const starts = importers.get(at.file ?? "");
        if (starts && starts.at(-1)?.[0] !== file) starts.push([file, statement.end]);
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
